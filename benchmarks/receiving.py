"""Receiving and listing at size, and a key on a board that has no cache."""

import resource
import shutil
import statistics
import subprocess
import time
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

from benchmarks.measuring import ICS209, table
from ics209_tui.form.identity import digest
from ics209_tui.store.incidents.facts_cache import CACHE_FOLDER
from ics209_tui.values.times import moment_reading
from tests.support.keys import each_key
from tests.support.samples import changed, flood
from tests.support.terminal import Terminal
from tests.support.transit import sent

ROUNDS = 3
MANY = 1000
IN_A_FILE = 250  # messages, which keeps a file under the limit


@cache
def messages(kind, count, first=0):
    """Files of text reports that differ in size and period: of many incidents, many reports, or copies of one."""
    sample = flood({"record.submitted": "true"})
    start = datetime(2026, 4, 2, 18, tzinfo=sample.context.zone)
    texts = []
    for number in range(first, first + count):
        end = start + timedelta(hours=number + 1)
        own = {
            "incident.size": f"{number + 2} acres",
            "incident.period_from": moment_reading(end - timedelta(hours=1)).stored,
            "incident.period_to": moment_reading(end).stored,
            "incident.name": f"Flood {number}" if kind == "incidents" else "Flood",
        }
        report = changed(sample, own)
        report.record.id = digest(own["incident.name"], 8)
        report.record.sequence = number + 1 if kind == "reports" else 1
        texts.append(sent(report))
    paths = []
    for place in range(0, count, IN_A_FILE):
        paths.append(Path(f"{kind}-{first}-{count}-{place}.txt"))
        paths[-1].write_text("".join(texts[place : place + IN_A_FILE]))
    return paths


def run(folder, *arguments):
    """Gives its seconds of processor."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([*ICS209, "--data-dir", folder, *arguments], check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def forget_caches(folder):
    Path(folder, ".board-cache.json").unlink(missing_ok=True)
    shutil.rmtree(Path(folder, CACHE_FOLDER), ignore_errors=True)


def receive_and_list(kind, count):
    """What receiving costs, and the first `list` with no cache."""
    shutil.rmtree("posts", ignore_errors=True)
    receiving = run("posts", "receive", *messages(kind, count))
    forget_caches("posts")
    return {"receive": receiving, "first list": run("posts", "list")}


def growth():
    """The cost of one report alone, which is mostly starting up, is taken off."""
    counts = (1, MANY // 4, MANY)
    rows = []
    for kind in ("incidents", "reports", "copies"):
        rounds = [{count: receive_and_list(kind, count) for count in counts} for _ in range(ROUNDS)]
        for step in ("receive", "first list"):
            cost = {count: statistics.median(one[count][step] for one in rounds) for count in counts}
            few, many = ((cost[count] - cost[1]) / (count - 1) for count in counts[1:])
            rows.append([f"{kind}: {step}", f"{few * 1000:.2f}", f"{many * 1000:.2f}", f"{many / few:.2f}"])
    table(["Processor ms a report", f"Of {MANY // 4:,}", f"Of {MANY:,}", "Ratio (linear is 1)"], rows)


def answer_time(folder, key, words, *, cached):
    """From a key that is pressed as soon as the board has a row, to its answer."""
    if cached:
        run(folder, "list")
    else:
        forget_caches(folder)
    with Terminal([*ICS209, "--data-dir", folder]) as terminal:
        while b"Flood" not in terminal.output:
            assert terminal.read(60, show=False), terminal.output
        seen = len(terminal.output)
        began = time.perf_counter()
        terminal.write(key)
        while words not in terminal.output[seen:]:
            assert terminal.read(120, show=False), terminal.output
        return time.perf_counter() - began


def key_with_no_cache():
    run("board", "receive", *messages("incidents", MANY))
    (f3,) = each_key("<f3>")
    rows = []
    for name, key, words in (("A letter of the filter", b"Z", b"Z"), ("The history", f3, b"History")):
        rounds = [[answer_time("board", key, words, cached=cached) for cached in (False, True)] for _ in range(ROUNDS)]
        rows.append([name, *(statistics.median(times) * 1000 for times in zip(*rounds, strict=True))])
    table([f"ms to answer, {MANY:,} incidents", "No cache", "With its cache"], rows)


def receiving():
    growth()
    key_with_no_cache()
