"""The PDF of a resource table at its limits, 1,000 agencies by 500 kinds, with one cell in each row."""

import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks.measuring import interleaved, table, time_to_run
from ics209_tui.form.keys import AGENCIES, KINDS, MAX_ROWS, cell_key
from ics209_tui.form.report import Report
from ics209_tui.store.draft_file import dump
from tests.support.terminal import ICS209

LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def sparse_table(edition):
    report = Report({"edition": edition})
    kinds = [report.add_row(KINDS, f"Kind {number}") for number in range(MAX_ROWS[KINDS])]
    for number in range(MAX_ROWS[AGENCIES]):
        agency = report.add_row(AGENCIES, f"Agency {number}")
        report[cell_key(agency, kinds[number % len(kinds)])] = "1/3"
    return report


def peak_megabytes_of(command):
    # A child's peak starts at its parent's size, so a small process launches the command.
    launched = subprocess.run([sys.executable, "-c", LAUNCHER, *command], check=True, capture_output=True)
    return int(launched.stdout) * 1024 / 1e6


def printing():
    rows = []
    for edition in ("fema", "wildland"):
        Path("sparse.toml").write_bytes(dump(sparse_table(edition)))
        commands = {format: [*ICS209, "render", "sparse.toml", "--format", format] for format in ("text", "pdf")}
        commands["pdf"] += ["-o", "sparse.pdf"]
        times = interleaved({format: partial(time_to_run, command) for format, command in commands.items()})
        memory = {format: peak_megabytes_of(command) for format, command in commands.items()}
        ratios = [f"{figures['pdf'] / figures['text']:.1f}" for figures in (times, memory)]
        rows.append([edition, times["pdf"] * 1000, ratios[0], memory["pdf"], ratios[1]])
    table(["PDF of a sparse table", "ms", "Against its text report", "MB", "Against its text report"], rows)
