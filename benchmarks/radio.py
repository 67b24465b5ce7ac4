"""The real updates between real Direwolfs at 1200 baud, from the key to the receipt.

It runs in real time, so many pairs of stations work at once, each on a channel of its own.
"""

import itertools
import os
import random
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir, closing, suppress
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import table
from ics209_tui import load
from ics209_tui.desk.radios import KISS
from ics209_tui.desk.receiving.fetching.radio import RadioSource
from ics209_tui.desk.receiving.receiver import receive
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.desk.sending.parcels import Attempt, Parcel, State
from ics209_tui.desk.sending.ways import WAYS
from ics209_tui.desk.workspace import Workspace
from ics209_tui.form.identity import digest
from ics209_tui.links.radio.frames import KissReader, in_kiss
from ics209_tui.links.receipts import code_of
from tests.support.direwolf import channels
from tests.support.namespace import private_network
from tests.support.network import LOOPBACK, wait_for
from tests.support.samples import PROJECT, series
from tests.support.transit import content, sent

CHANNELS = 44
CASES = [  # a name, the format, whether only changes go, the share of frames lost, and the limit in seconds
    ("Packed changes, clean", "packed", True, 0.0, 8),
    ("Packed changes, 1 frame in 10 lost", "packed", True, 0.1, None),
    ("Whole text, clean", "text", False, 0.0, None),
    ("Whole text, 1 frame in 10 lost", "text", False, 0.1, None),
]
WAY = WAYS["kiss"]


class Measured(NamedTuple):
    audio: float  # seconds, of both stations
    elapsed: float
    size: int
    is_filed: bool  # at the far end, with every value as it was
    is_confirmed: bool


class Fading:
    """Stands between a program and its Direwolf, and loses some of the frames that the Direwolf has decoded."""

    def __init__(self, port, share, seed):
        self.heard = self.lost = 0
        self._tnc_port, self._share, self._random = port, share, random.Random(seed)
        self._listener = socket.create_server((LOOPBACK, 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while True:
                program, _ = self._listener.accept()
                tnc = socket.create_connection((LOOPBACK, self._tnc_port))
                threading.Thread(target=self._carry_down, args=[tnc, program], daemon=True).start()
                with program, tnc, suppress(OSError):
                    while data := program.recv(4096):
                        tnc.sendall(data)
                    tnc.shutdown(socket.SHUT_RDWR)

    def _carry_down(self, tnc, program):
        reader = KissReader()
        with suppress(OSError):
            while data := tnc.recv(4096):
                for packet in reader.packets(data):
                    self.heard += 1
                    if self._random.random() < self._share:
                        self.lost += 1
                    else:
                        program.sendall(in_kiss(packet))

    def close(self):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()


def updates(folder):
    """Each real report after an incident's first, as submitted, with the one before it."""
    for name, paths in series(folder).items():
        reports = [load(path) for path in paths]
        for sequence, report in enumerate(reports, start=1):
            report.record.id, report.record.sequence, report.record.submitted = digest(name, 8), sequence, True
        yield from itertools.pairwise(reports)


def workspace_at(folder, station, fading):
    """It keeps these settings when the next one changes the file."""
    workspace = Workspace(folder)
    settings = {"call_sign": station.call_sign, "kiss_host": LOOPBACK, "kiss_port": fading.port, "radio_replies": "on"}
    for key, value in settings.items():
        workspace.settings.change(key, str(value))
    return workspace


def listen(workspace, stop):
    with closing(RadioSource(workspace, KISS)) as source:
        while not stop.is_set():
            list(source.fetch(None))


def send_one(pair, near, far, earlier, report, format, changes_only):
    receive(Workspace(far.library.root), [sent(earlier)])  # the report before is there already, and is not timed
    audio_before, began = sum(station.seconds_sent for station in pair), time.monotonic()
    composed = compose(report, Choice(format, WAY.link), earlier if changes_only else None)
    outgoing = composed.outgoing
    parcel = Parcel("", tuple(composed.parts), "", reference=outgoing.header.reference, code=code_of(outgoing))
    outcome = WAY.carrier.deliver(near, parcel, pair[1].call_sign, Attempt())
    elapsed = time.monotonic() - began
    wait_for(lambda: not any(station.is_transmitting for station in pair))
    audio = sum(station.seconds_sent for station in pair) - audio_before
    filed = Workspace(far.library.root).open(f"{report.record.id}@{report.sequence}").report
    return Measured(
        audio, elapsed, composed.byte_count, content(filed) == content(report), outcome.state is State.RECEIVED
    )


def work_one_channel(delay, pair, near, far, its_updates, format, changes_only):
    stop = threading.Event()
    listener = threading.Thread(target=listen, args=[far, stop])
    listener.start()
    try:
        time.sleep(delay)
        return [send_one(pair, near, far, *update, format, changes_only) for update in its_updates]
    finally:
        stop.set()
        listener.join()


def measure(pairs, all_updates, name, format, changes_only, share, limit):
    fadings, jobs = [], []
    for index, pair in enumerate(pairs):
        ends = []
        for station in pair:
            fadings.append(Fading(station.port, share, seed=f"{name} {station.port}"))
            ends.append(workspace_at(Path("radio", digest(name, 4), str(station.port)).resolve(), station, fadings[-1]))
        delay = 2 + index / 4  # so that the channels do not all want the processor at once
        jobs.append((delay, pair, *ends, all_updates[index :: len(pairs)], format, changes_only))
    with ThreadPoolExecutor(len(pairs)) as pool:
        found = [one for results in pool.map(lambda job: work_one_channel(*job), jobs) for one in results]
    for fading in fadings:
        fading.close()
    return [
        name,
        statistics.mean(one.size for one in found),
        f"{statistics.mean(one.audio for one in found):.1f}",
        str(limit or ""),
        f"{max(one.audio for one in found):.1f}",
        f"{statistics.mean(one.elapsed for one in found):.1f}",
        f"{sum(one.lost for one in fadings)} of {sum(one.heard for one in fadings):,}",
        sum(one.is_filed for one in found),
        sum(one.is_confirmed for one in found),
    ]


def radio():
    if not os.environ.get("ICS209_REAL_REPORTS"):
        print("\nThe seconds on the air need ICS209_REAL_REPORTS, the folder of real reports.")
        return
    sys.stdout.flush()
    with private_network() as inside:
        environment = os.environ | {"PYTHONPATH": str(PROJECT)}
        subprocess.run([*inside, sys.executable, "-m", "benchmarks.radio"], env=environment, check=True)


def in_private_network():
    """With a home of its own, since it changes the settings."""
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        os.environ["HOME"] = os.environ["XDG_CONFIG_HOME"] = scratch
        all_updates = list(updates(Path(os.environ["ICS209_REAL_REPORTS"])))
        head = [f"{len(all_updates)} updates", "Bytes", "Audio, mean s", "Limit", "Longest", "By the clock, mean s"]
        with channels("stations", inside=[], count=CHANNELS) as pairs:
            rows = (measure(pairs, all_updates, *case) for case in CASES)
            table([*head, "Frames lost", "Filed", "Confirmed"], rows)


if __name__ == "__main__":
    in_private_network()
