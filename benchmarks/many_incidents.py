"""A thousand incidents: opening the board, rolling them up, and holding a key down."""

import random
import shutil
import statistics
import time
from datetime import UTC, datetime, timedelta
from functools import cache, partial
from pathlib import Path

from benchmarks.measuring import ICS209, interleaved, table, time_to_run, time_to_show
from benchmarks.parts import RATIO_HEAD, ratio_row
from ics209_tui.form.identity import digest
from ics209_tui.form.keys import AGENCIES, additional_key
from ics209_tui.store.incidents.facts_cache import CACHE_FOLDER
from ics209_tui.store.incidents.library import Library
from ics209_tui.values.times import moment_reading
from tests.support.commands import ok
from tests.support.keys import each_key
from tests.support.samples import changed, flood
from tests.support.terminal import Terminal

INCIDENTS = 1000
REPORTS_EACH = 10
IN_FOLDER = [*ICS209, "--data-dir", "many"]
HELD_KEYS = 300
REPEATS_A_SECOND = 30
PLACES = ["Mill", "Cedar", "Little Otter", "Bear", "Saint Marys", "Dry", "Hollow Oak", "Pine", "Wabash", "Elk"]
FEATURES = ["Creek", "River", "Fork", "Run", "Valley", "Bottoms", "Lake"]


@cache
def file_many():
    """Each is the example flood with a name, figures and times of its own, so that no two rows look alike."""
    library = Library(Path("many"))
    chance = random.Random(209)
    sample = flood({"exercise": ""})
    sample.record.submitted = True
    for number in range(INCIDENTS):
        incident = library.incident(digest(str(number), 8))
        incident.create()
        name = f"{chance.choice(PLACES)} {chance.choice(FEATURES)} Flood {number}"
        last_end = datetime.now(UTC) - timedelta(minutes=chance.randrange(14 * 60))
        size = 0
        for sequence in range(1, REPORTS_EACH + 1):
            end = (last_end - timedelta(hours=12 * (REPORTS_EACH - sequence))).astimezone(sample.context.zone)
            size += chance.randrange(2000)
            own = {
                "incident.name": name,
                "incident.size": f"{size} acres",
                "incident.percent_completed": str(chance.randrange(100)),
                "incident.period_from": moment_reading(end - timedelta(hours=12)).stored,
                "incident.period_to": moment_reading(end).stored,
                additional_key(sample.items(AGENCIES)[0]): str(chance.randrange(1500)),
            }
            report = changed(sample, own)
            report.record.id = incident.id
            report.record.sequence = sequence
            incident.file(report)


def forget_caches():
    Path("many/.board-cache.json").unlink(missing_ok=True)
    shutil.rmtree(Path("many", CACHE_FOLDER), ignore_errors=True)


def board():
    file_many()

    def first_sight():
        forget_caches()
        return time_to_show(IN_FOLDER, "Flood")

    empty = partial(time_to_show, [*ICS209, "--data-dir", "none"], "quit")
    cold = interleaved({"empty": empty, "full": first_sight})
    ok("--data-dir", "many", "list")
    warm = interleaved(
        {
            "empty": empty,
            "Board of 1,000 incidents, 10,000 reports": partial(time_to_show, IN_FOLDER, "Flood"),
            "The demo, to its board": partial(time_to_show, [*ICS209, "demo"], "Cedar Gap"),
        }
    )
    empty_seconds = warm.pop("empty")
    rows = [ratio_row(name, seconds, "Empty board", empty_seconds, 2) for name, seconds in warm.items()]
    rows.append(ratio_row("The 1,000 with no cache, to the first rows", cold["full"], "Empty board", cold["empty"], 2))
    table(RATIO_HEAD, rows)


def rollup():
    file_many()
    assert ok("--data-dir", "many", "rollup", "--format", "json").json["totals"]["incidents"] == INCIDENTS
    variants = [["--format", name] for name in ("text", "markdown", "csv", "json", "geojson")]
    variants += [["--since", "48h"], ["--at", "48h"]]
    timers = {"list": partial(time_to_run, [*IN_FOLDER, "list"])}
    for options in variants:
        timers[f"`rollup {' '.join(options)}`"] = partial(time_to_run, [*IN_FOLDER, "rollup", *options])
    times = interleaved(timers)
    listing = times.pop("list")
    table(RATIO_HEAD, [ratio_row(name, seconds, "`list`", listing, 3) for name, seconds in times.items()])


def held_key_cost(size):
    """The mean bytes a key while Down repeats, and the bytes once it rests. The terminal takes every frame."""
    (down,) = each_key("<down>")
    with Terminal(IN_FOLDER, size=size) as terminal:
        terminal.until("In all").settle(0.5)
        costs = []
        for _ in range(HELD_KEYS):
            before = len(terminal.output)
            terminal.write(down)
            next_key_at = time.monotonic() + 1 / REPEATS_A_SECOND
            while (wait := next_key_at - time.monotonic()) > 0:
                terminal.read(wait)
            costs.append(len(terminal.output) - before)
        at_rest = terminal.settle(0.6)
        assert "Critical needs" in terminal.text
    return statistics.mean(costs), statistics.median(costs), at_rest


def held_key():
    file_many()
    ok("--data-dir", "many", "list")
    rows = [[f"{width}x{height}", *held_key_cost((width, height))] for width, height in ((80, 24), (160, 45))]
    table(["Bytes, holding Down", "A key (mean)", "A key (median)", "At rest"], [*rows, ["Limit", 150, "", ""]])
