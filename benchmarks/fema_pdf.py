"""Filling and reading FEMA's PDF, against pypdf doing the least that it could with the same file."""

import io
import os
import statistics
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

from pypdf import PdfReader

from benchmarks.measuring import interleaved, table
from ics209_tui import Ics209Error, load, render
from ics209_tui.reports.pdf.fillable import MAX_PDF_BYTES, read_form
from tests.support.fema_form import filled, opened, saved, tables
from tests.support.samples import flood, series


def timer(job):
    def timed():
        began = time.process_time()
        with suppress(Ics209Error):
            job()
        return time.process_time() - began

    return timed


def speed(form):
    blank = form.read_bytes()
    report = flood()
    ours = filled(report, form)
    locked = opened(ours)
    locked.encrypt("secret", algorithm="RC4-128")
    refused = {
        "flattened": render(report, "pdf"),
        "encrypted": saved(locked),
        "oversized": ours + bytes(MAX_PDF_BYTES),
    }
    copying = "pypdf copying the blank form"
    listing = "pypdf listing its fields"
    jobs = {
        copying: lambda: saved(opened(blank)),
        listing: lambda: PdfReader(io.BytesIO(ours)).get_fields(),
        "Filling the flood": lambda: filled(report, form),
        "Reading it": lambda: read_form(ours),
    }
    for name, data in refused.items():
        jobs[f"Refusing a file that is {name}"] = lambda data=data: read_form(data)
    seconds = interleaved({name: timer(job) for name, job in jobs.items()})
    rows = []
    for name in list(jobs)[2:]:
        against = copying if name.startswith("Filling") else listing
        ratio = f"{seconds[name] / seconds[against]:.2f}"
        rows.append([name, seconds[name] * 1000, against, seconds[against] * 1000, ratio])
    table(["", "ms of processor", "Yardstick", "Its ms", "Ratio"], rows)


def coming_back(form, folder):
    whole = 0
    sizes = []
    page_counts = Counter()
    for paths in series(folder).values():
        for path in paths:
            report = load(path)
            data = filled(report, form)
            sizes.append(len(data))
            page_counts[len(PdfReader(io.BytesIO(data)).pages)] += 1
            if tables(read_form(data).report) == tables(report):
                whole += 1
    spread = ", ".join(f"{count} of {pages}" for pages, count in sorted(page_counts.items()))
    row = [len(sizes), whole, spread, statistics.median(sizes) / 1000]
    table(["Real reports filled in", "Read back whole", "Pages", "Median kB"], [row])


def fema_pdf():
    folder = Path(os.environ.get("ICS209_REAL_REPORTS", ""))
    form = folder.parent / "forms" / "fema-ics209-v3.pdf"
    if not form.is_file():
        print("\nSkipped: FEMA's form is not in ../forms beside ICS209_REAL_REPORTS.")
        return
    speed(form)
    coming_back(form, folder)
