"""Each part of the benchmark prints one table."""

import itertools
import os
import shutil
import statistics
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from benchmarks.measuring import (
    ICS209,
    delays,
    interleaved,
    p95,
    peak_megabytes,
    started,
    table,
    time_to_run,
    time_to_show,
    yardstick,
)
from ics209_tui import load, render
from ics209_tui.form.editions import FEMA
from ics209_tui.store.draft_file import dump
from ics209_tui.values.kinds import NARRATIVE
from tests.support.keys import goto
from tests.support.samples import FLOOD, changed, flood, series, with_table
from tests.support.terminal import Terminal

SENTENCE = "The road is open again, and crews go door to door in the lower town. "
RATIO_HEAD = ["", "ms", "Yardstick", "Its ms", "Ratio", "Limit"]


def ratio_row(name, seconds, against, base, limit):
    return [name, f"{seconds * 1000:,.1f}", against, f"{base * 1000:,.1f}", f"{seconds / base:.2f}", str(limit or "")]


def editing(name, report=None):
    """The flood as it is kept by hand, with its comments, which is the slower kind of file to save."""
    Path(name).write_bytes(dump(report) + b"# edited by hand\n" if report else FLOOD.read_bytes())
    return [*ICS209, "edit", name]


def ten_times_the_flood():
    report = flood()
    longer = {field.key: " ".join([report[field.key]] * 10) for field in FEMA.fixed_fields if field.kind is NARRATIVE}
    return with_table(changed(report, longer), 30, 10)


def bytes_sent():
    Path("page.txt").write_bytes(render(flood()))
    subjects = {
        "ics209": (editing("bytes.toml"), "^Q quit", "", "<pgdn>" * 8),
        "nano": (["nano", "-I", "page.txt"], "INCIDENT", "<enter><up>", "<pgdn>" * 4),
        "vim": (["vim", "-u", "DEFAULTS", "-i", "NONE", "-n", "page.txt"], "INCIDENT", "O", "<pgdn>" * 4),
        "Stock Textual form": (yardstick("form"), "ready", "", "<pgdn>" * 3),
    }
    rows = []
    for name, (command, words, to_type, pages) in subjects.items():
        if not shutil.which(command[0]):
            rows.append([name, "not installed"])
            continue
        with Terminal(command) as terminal:
            terminal.until(words).settle(0.3)
            start = len(terminal.output)
            terminal.cost(to_type)
            character = statistics.median(terminal.cost(SENTENCE[:30]))
            page = max(terminal.cost(pages))
            terminal.cost("<pgup>" * 8 * (name == "ics209"))
            tab = statistics.median(terminal.cost("<tab>" * (135 if name == "ics209" else 5)))
            terminal.settle(0.3)
            idle = sum(len(terminal.read(0.1)) for _ in range(30))
        rows.append([name, start, character, tab, page, idle])
    head = ["Bytes", "Start", "Character (median)", "Tab (median)", "Section or page (most)", "Idle, 3 s"]
    table(head, [*rows, ["Limit", 2500, 8, 150, 1500, 0]])


def start_up():
    times = interleaved(
        {
            "empty": partial(time_to_show, yardstick("empty"), "ready"),
            "First frame, a full report": partial(time_to_show, editing("start.toml"), "quit"),
            "First frame, a new report": partial(time_to_show, [*ICS209, "new"], "quit"),
            "First frame, the board": partial(time_to_show, ICS209, "quit"),
            "check": partial(time_to_run, [*ICS209, "check", FLOOD]),
            "render": partial(time_to_run, [*ICS209, "render", FLOOD]),
        }
    )
    empty = times.pop("empty")
    limits = {"check": 0.6, "render": 0.8}
    rows = [ratio_row(name, one, "Empty app", empty, limits.get(name, 1.7)) for name, one in times.items()]
    for name, report in (("usual size", None), ("10 times", ten_times_the_flood())):
        with started(editing(f"{name}.toml", report), "^Q quit") as terminal:
            turns = delays({name: (terminal, ("<pgdn>" * 8 + "<pgup>" * 8) * 3)})[name]
        rows.append(ratio_row(f"Section change, {name} (95th)", p95(turns), "Empty app", empty, 0.33))
    table(RATIO_HEAD, rows)


def keys():
    cells = "12/34<bs><bs><bs><bs><bs>" * 20
    subjects = {
        "bare": (yardstick("input"), "ready", "", SENTENCE * 3),
        "Key, usual size": (editing("usual.toml"), "^Q quit", goto(28), SENTENCE * 3),
        "Key, 10 times": (editing("large.toml", ten_times_the_flood()), "^Q quit", goto(28), SENTENCE * 3),
        "Key, 200 by 100 table": (editing("table.toml", with_table(flood(), 200, 100)), "^Q quit", goto(49), cells),
        "Tab, 200 by 100 table": (
            editing("tab.toml", with_table(flood(), 200, 100)),
            "^Q quit",
            goto(49),
            "<tab>" * 200,
        ),
    }
    rows, memory = [], []
    for name, subject in list(subjects.items())[1:]:
        with ExitStack() as stack:
            pair = {one: subjects[one] for one in ("bare", name)}
            typists = {one: (stack.enter_context(started(*how[:3])), how[3]) for one, how in pair.items()}
            found = delays(typists)
            memory.append(
                [name.partition(", ")[2], peak_megabytes(typists[name][0]), peak_megabytes(typists["bare"][0])]
            )
        limit = 2 if subject[2] == goto(28) else None
        rows.append(ratio_row(f"{name} (95th)", p95(found[name]), "Bare Input", p95(found["bare"]), limit))
    table(RATIO_HEAD, rows)
    table(["Peak memory", "MB", "Bare Input's MB", "Ratio"], [[*row, f"{row[1] / row[2]:.2f}"] for row in memory[:3]])


def saving():
    """These two are deadlines and not speeds, so they are given as times."""
    rows = []
    for name, report in (("usual size", None), ("200 by 100 table", with_table(flood(), 200, 100))):
        command, to_disk, to_other = editing(f"{name}.toml", report), [], []
        with started(command, "^Q quit", goto(47)) as typist, started(command, "^Q quit", goto(47)) as other:
            for number in range(20):
                word, began = f"w{number}x", time.perf_counter()
                typist.type(f" {word}")
                typist.until(lambda: word in Path(command[-1]).read_text())  # noqa: B023
                to_disk.append(time.perf_counter() - began)
                other.until(word)
                to_other.append(time.perf_counter() - began)
        rows.append([name, max(to_disk) * 1000, max(to_other) * 1000])
    table(["Slowest of 20, ms", "Key to disk", "Key to another's screen"], [*rows, ["Limit", 1000, 2000]])


def message_sizes():
    folder = os.environ.get("ICS209_REAL_REPORTS")
    if not folder:
        print("\nMessage sizes need ICS209_REAL_REPORTS, the folder of real reports.")
        return
    pairs = [pair for paths in series(Path(folder)).values() for pair in itertools.pairwise(map(load, paths))]

    def mean(format, changes_only):
        messages = (render(new, format, since=old if changes_only else None, summary=False) for old, new in pairs)
        return statistics.mean(map(len, messages))

    limits = {"text": (4000, ""), "brief": (2500, 1700), "packed": (1500, 650)}
    rows = [
        [format, mean(format, False), whole, mean(format, True), since] for format, (whole, since) in limits.items()
    ]
    table([f"Mean bytes of {len(pairs)} updates", "Whole", "Limit", "With --since", "Limit"], rows)
