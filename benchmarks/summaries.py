"""The summary: its size, how far a reader goes for the news, and what it adds to the time of a text report."""

import os
import statistics
import timeit
from functools import partial
from itertools import pairwise
from pathlib import Path

from benchmarks.measuring import interleaved, table
from ics209_tui import load, render
from ics209_tui.reports.summary import MAX_BYTES
from tests.support.samples import flood, series


def first_line_with(text, *words):
    return next(number for number, line in enumerate(text.split("\n"), 1) if any(word in line for word in words))


def summaries():
    report = flood()
    writers = {summary: partial(render, report, summary=summary) for summary in (False, True)}
    times = interleaved({summary: partial(timeit.timeit, writer, number=20) for summary, writer in writers.items()})
    rows = []
    for summary, writer in writers.items():
        text = writer().decode()
        death = first_line_with(text, "1 dead", "Fatalities")
        need = first_line_with(text, "500 gal diesel")
        rows.append(["With" if summary else "Without", death, need, f"{times[summary] / times[False]:.2f}"])
    table(["The flood's text report, and its summary", "Line of the death", "Line of the first need", "Time"], rows)

    folder = os.environ.get("ICS209_REAL_REPORTS")
    if not folder:
        print("\nThe summary's size needs ICS209_REAL_REPORTS, the folder of real reports.")
        return
    pairs = [pair for paths in series(Path(folder)).values() for pair in pairwise(map(load, paths))]
    sizes = [len(render(later, "summary", previous=earlier)) for earlier, later in pairs]
    table(
        [f"Bytes, over {len(pairs)} updates", "Mean", "Largest", "Limit"],
        [["summary", statistics.mean(sizes), max(sizes), MAX_BYTES]],
    )
