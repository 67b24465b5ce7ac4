"""Timing and counting what a program does in an 80x24 pseudo-terminal."""

import re
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from tests.support.keys import each_key
from tests.support.terminal import Terminal

ICS209 = [Path(sys.executable).with_name("ics209")]
ROUNDS = 9


def yardstick(kind):
    return [sys.executable, Path(__file__).with_name("yardsticks.py"), kind]


def time_to_show(command, words):
    began = time.perf_counter()
    with Terminal(command) as terminal:
        while words.encode() not in terminal.output:
            assert terminal.read(60, show=False), terminal.output
        return time.perf_counter() - began


def time_to_run(command):
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began


def interleaved(timers):
    """Medians over rounds in which each takes its turn, so that a busy moment slows them all. One round warms up."""
    rounds = [{name: timer() for name, timer in timers.items()} for _ in range(ROUNDS + 1)][1:]
    return {name: statistics.median(one[name] for one in rounds) for name in timers}


@contextmanager
def started(command, words, keys=""):
    with Terminal(command) as terminal:
        terminal.until(words).type(keys)
        while terminal.read(0.3):
            pass
        yield terminal


def delay(terminal, key, quiet=0.04):
    """From a key to the last byte that it causes."""
    terminal.read(0)
    began = ended = time.perf_counter()
    terminal.write(key)
    wait = 10
    while terminal.read(wait, show=False):
        ended, wait = time.perf_counter(), quiet
    terminal.read(0)
    return ended - began


def delays(typists):
    """`typists` maps a name to a terminal and its keys. They take turns, key by key."""
    keys = {name: each_key(script) for name, (_, script) in typists.items()}
    found = {name: [] for name in typists}
    for turn in range(max(map(len, keys.values()))):
        for name, (terminal, _) in typists.items():
            found[name] += [delay(terminal, key) for key in keys[name][turn : turn + 1]]
    return found


def p95(values):
    return statistics.quantiles(values, n=20)[-1]


def peak_megabytes(terminal):
    status = Path(f"/proc/{terminal.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024 / 1e6


def table(head, rows):
    print("\n| " + " | ".join(head) + " |\n|" + "---|" * len(head))
    for row in rows:
        print(
            "| " + " | ".join(f"{cell:,.0f}" if isinstance(cell, int | float) else cell for cell in row) + " |",
            flush=True,
        )
