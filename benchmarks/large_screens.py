"""Keys where the screen has most to do: in a 200 by 100 resource table, and beside the live summary."""

import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import ICS209, delay, p95, started, table, yardstick
from ics209_tui import load
from ics209_tui.store.draft_file import dump
from tests.support.commands import ok, submit
from tests.support.keys import each_key, goto
from tests.support.samples import flood, with_table
from tests.support.terminal import Terminal

LIMIT = 2
LIMIT_IN_A_SAVE = 5.2
LIMIT_AT_A_CELLS_END = 5.0
SENTENCE = "The road is open again, and crews go door to door in the lower town. "
DRAFT = Path("large.toml")
SAVE_LEAD = 0.01  # seconds; a save has been at work for longer than this when it writes the file


class Timing(NamedTuple):
    key: bytes
    ours: float
    bare: float  # a character in the bare Input, just before
    in_a_save: bool


def _type_in_turns(report, place, script, size=(80, 24)):
    DRAFT.write_bytes(dump(report) + b"# edited by hand, which is the slower kind of file to save\n")
    timings = []
    with started(yardstick("input"), "ready") as bare, Terminal([*ICS209, "edit", DRAFT], size=size) as ours:
        ours.until("^Q quit").type(place)
        ours.settle(1)
        for number, key in enumerate(each_key(script)):
            base = delay(bare, SENTENCE[number % len(SENTENCE)].encode())
            began = time.time()
            taken = delay(ours, key)
            in_a_save = began <= DRAFT.stat().st_mtime <= began + taken + SAVE_LEAD
            timings.append(Timing(key, ours=taken, bare=base, in_a_save=in_a_save))
    return timings


def _row(name, timings, counts=lambda timing: True, limit=LIMIT):
    chosen = [timing.ours for timing in timings if counts(timing)]
    if len(chosen) < 2:
        return [name, len(chosen), "too few"]
    ours = p95(chosen)
    bare = p95([timing.bare for timing in timings])
    return [name, len(chosen), f"{ours * 1000:.1f}", f"{bare * 1000:.1f}", f"{ours / bare:.2f}", str(limit)]


def _update_of(report):
    """Its next report, in which every cell is compared with the last."""
    DRAFT.write_bytes(dump(report))
    submit(DRAFT)
    ok("next", report.title, "-o", "next.toml")
    return load("next.toml")


def large_screens():
    large = with_table(flood(), 200, 100)
    digits = _type_in_turns(large, goto(49), "12/34<bs><bs><bs><bs><bs>" * 80)
    tabs = _type_in_turns(large, goto(49), "<tab>" * 200)
    filling = _type_in_turns(_update_of(large), goto(49), "3/9<tab>" * 100)
    beside_summary = _type_in_turns(flood(), goto(28), SENTENCE * 3, size=(160, 45))
    rows = [
        _row("200 by 100 table: a digit", digits),
        _row("The same, during a save", digits, lambda timing: timing.in_a_save, LIMIT_IN_A_SAVE),
        _row("A Tab", tabs),
        _row("Typing over an update's cells: any key", filling),
        _row(
            "The same, only the Tabs that end a cell", filling, lambda timing: timing.key == b"\t", LIMIT_AT_A_CELLS_END
        ),
        _row("160x45, with the live summary: a character", beside_summary),
    ]
    table(["95th percentile", "Keys", "ms", "Bare Input's ms", "Ratio", "Limit"], rows)
