"""Receiving and listing at size, beside release 1.0.0, and a key on a board that has no cache."""

import resource
import shutil
import statistics
import subprocess
import sys
import time
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import table
from ics209_tui.form.identity import digest
from ics209_tui.store.incidents.facts_cache import CACHE_FOLDER
from ics209_tui.values.times import moment_reading
from tests.support.old_release import COMMIT
from tests.support.samples import PROJECT, changed, flood
from tests.support.terminal import Terminal
from tests.support.transit import sent

ROUNDS = 3
MANY = 1000
COPIES = 30  # beside 1.0.0, which takes half a minute over 100
IN_A_FILE = 250  # messages, which keeps a file under the limit
NOW = [sys.executable, "-m", "ics209_tui"]


class Cost(NamedTuple):
    processor: float  # seconds
    elapsed: float


@cache
def release_1_0_0():
    folder = Path("release-1.0.0").resolve()
    folder.mkdir()
    archive = subprocess.run(["git", "archive", COMMIT, "ics209_tui"], cwd=PROJECT, capture_output=True, check=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    command = ["env", f"PYTHONPATH={folder}", sys.executable, "-P", "-m", "ics209_tui"]
    for program in (command, NOW):  # so that neither is timed while it compiles
        run(program, "warm", "receive", *messages("reports", 1))
        run(program, "warm", "list")
    return command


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


def run(program, folder, *arguments):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    began = time.perf_counter()
    subprocess.run([*program, "--data-dir", folder, *arguments], check=True, capture_output=True)
    elapsed = time.perf_counter() - began
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return Cost(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, elapsed)


def forget_caches(folder):
    Path(folder, ".board-cache.json").unlink(missing_ok=True)
    shutil.rmtree(Path(folder, CACHE_FOLDER), ignore_errors=True)


def receive_and_list(program, kind, count):
    """What receiving costs, the first `list` with no cache, and `list` after one more report."""
    shutil.rmtree("posts", ignore_errors=True)
    receiving = run(program, "posts", "receive", *messages(kind, count))
    forget_caches("posts")
    listing = run(program, "posts", "list")
    if kind != "reports":
        return {"receive": receiving, "first list": listing}
    run(program, "posts", "receive", *messages(kind, 1, first=count))
    return {"receive": receiving, "first list": listing, "list after one more": run(program, "posts", "list")}


def medians(jobs):
    """`jobs` maps a name to the arguments of `receive_and_list`. They take turns."""
    rounds = [{name: receive_and_list(*job) for name, job in jobs.items()} for _ in range(ROUNDS)]
    costs = {}
    for name, steps in rounds[0].items():
        for step in steps:
            columns = zip(*(one[name][step] for one in rounds), strict=True)
            costs[name, step] = Cost._make(statistics.median(column) for column in columns)
    return costs


def beside_1_0_0():
    rows = []
    for kind, count in (("incidents", MANY), ("reports", MANY), ("copies", COPIES)):
        costs = medians({"old": (release_1_0_0(), kind, count), "now": (NOW, kind, count)})
        for step in [step for name, step in costs if name == "now"]:
            old, now = costs["old", step], costs["now", step]
            ratios = [f"{ours / theirs:.2f}" for ours, theirs in zip(now, old, strict=True)]
            limit = "0.33" if count == MANY or step == "receive" else ""
            rows.append([f"{count:,} {kind}: {step}", f"{now.processor:.2f}", f"{old.processor:.2f}", *ratios, limit])
    table(["", "Processor s", "1.0.0's", "Ratio", "Ratio of elapsed", "Limit"], rows)


def growth():
    """The cost of one report alone, which is mostly starting up, is taken off."""
    rows = []
    for kind in ("incidents", "reports", "copies"):
        costs = medians({count: (NOW, kind, count) for count in (1, MANY // 4, MANY)})
        for step in ("receive", "first list"):
            each = [(costs[n, step].processor - costs[1, step].processor) / (n - 1) for n in (MANY // 4, MANY)]
            rows.append([f"{kind}: {step}", *(f"{cost * 1000:.2f}" for cost in each), f"{each[1] / each[0]:.2f}"])
    table(["Processor ms a report", f"Of {MANY // 4:,}", f"Of {MANY:,}", "Ratio (linear is 1)"], rows)


def answer_time(program, folder, key, words, *, cached):
    """From a key that is pressed as soon as the board has a row, to its answer."""
    if cached:
        run(program, folder, "list")
    else:
        forget_caches(folder)
    with Terminal([*program, "--data-dir", folder]) as terminal:
        while b"Flood" not in terminal.output:
            assert terminal.read(60, show=False), terminal.output
        seen = len(terminal.output)
        began = time.perf_counter()
        terminal.write(key)
        while words not in terminal.output[seen:]:
            assert terminal.read(120, show=False), terminal.output
        return time.perf_counter() - began


def key_with_no_cache():
    run(NOW, "board", "receive", *messages("incidents", MANY))
    rows = []
    for name, key, words in (("A letter of the filter", b"Z", b"Z"), ("The history (Ctrl+E)", b"\x05", b"History")):
        cases = ((NOW, False), (NOW, True), (release_1_0_0(), False))
        rounds = [
            [answer_time(one, "board", key, words, cached=cached) for one, cached in cases] for _ in range(ROUNDS)
        ]
        rows.append([name, *(statistics.median(times) * 1000 for times in zip(*rounds, strict=True))])
    table([f"ms to answer, {MANY:,} incidents", "No cache", "With its cache", "1.0.0, no cache"], rows)


def receiving():
    beside_1_0_0()
    growth()
    key_with_no_cache()
