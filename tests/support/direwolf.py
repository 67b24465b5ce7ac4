"""Two real Direwolfs at 1200 baud, and the air between them: half duplex, in real time, and with fades."""

import fcntl
import os
import subprocess
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from tests.support.namespace import refuse_a_real_network
from tests.support.needs import program
from tests.support.network import wait_for

RATE = 22050  # samples a second, of two bytes each
BYTES_A_SECOND = 2 * RATE
_TICK = 0.04
_SOUND_CARD_BUFFER = 16384  # bytes
_END_OF_A_TRANSMISSION = 0.15  # seconds with no audio. Less may only mean that the machine is busy.
_SILENCE = bytes(BYTES_A_SECOND // 10 * 2)  # after a transmission, or the other's carrier detect would stick


class Station:
    def __init__(self, folder, call_sign, port, inside):
        self.call_sign = call_sign
        self.port = port
        self.fades = []  # stretches of what it transmits that nobody hears, each (from, to) in its seconds of audio
        self.seconds_sent = 0.0
        self.is_transmitting = False
        self._last_sound = 0.0
        self._odd_byte = b""
        folder = Path(folder).resolve()
        folder.mkdir(parents=True)
        os.mkfifo(folder / "tx")
        self._audio = os.open(folder / "tx", os.O_RDWR | os.O_NONBLOCK)
        fcntl.fcntl(self._audio, fcntl.F_SETPIPE_SZ, _SOUND_CARD_BUFFER)
        (folder / ".asoundrc").write_text(f'pcm.air {{ type file; slave.pcm null; file "{folder}/tx"; format raw }}\n')
        (folder / "dw.conf").write_text(
            f"ADEVICE stdin air\nARATE {RATE}\nACHANNELS 1\nCHANNEL 0\nMYCALL {call_sign}\nMODEM 1200\n"
            f"AGWPORT 0\nKISSPORT {port}\n"
        )
        self.log = folder / "log"
        # Later releases announce themselves through the machine's D-Bus, which no network namespace shuts out.
        environment = {"HOME": str(folder), "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder}/none"}
        command = [*inside, program("stdbuf"), "-oL", program("direwolf"), "-t", "0", "-c", "dw.conf"]
        with self.log.open("wb") as log:
            self._process = subprocess.Popen(
                command, cwd=folder, env=environment, stdin=subprocess.PIPE, stdout=log, stderr=log, bufsize=0
            )

    def is_ready(self):
        assert self._process.poll() is None, self.log.read_text(errors="replace")
        return b"Ready to accept KISS TCP" in self.log.read_bytes()

    def frames(self, *, heard=False):
        """Those that it has transmitted, or decoded, as `N0AAA>N0BBB:text`."""
        lines = self.log.read_text(errors="replace").splitlines()
        marked = [line.partition("] ") for line in lines if line.startswith("[0")]
        return [frame for mark, _, frame in marked if (mark != "[0L") == heard]

    def sound(self, seconds):
        """What it has put on the air in that time."""
        data = self._odd_byte
        with suppress(BlockingIOError):
            data += os.read(self._audio, max(2, 2 * round(seconds * RATE)))
        whole = len(data) // 2 * 2
        data, self._odd_byte = data[:whole], data[whole:]
        if data:
            self.is_transmitting = True
            self._last_sound = time.monotonic()
            is_faded = any(start <= self.seconds_sent < end for start, end in self.fades)
            self.seconds_sent += len(data) / BYTES_A_SECOND
            return bytes(len(data)) if is_faded else data
        if self.is_transmitting and time.monotonic() - self._last_sound > _END_OF_A_TRANSMISSION:
            self.is_transmitting = False
            return _SILENCE
        return b""

    def hear(self, sound):
        if sound:
            with suppress(BrokenPipeError):
                self._process.stdin.write(sound)

    def close(self):
        self._process.kill()
        self._process.wait()
        self._process.stdin.close()
        os.close(self._audio)


def _carry(pairs, stop):
    before = time.monotonic()
    while not stop.wait(_TICK):
        now = time.monotonic()
        for one, other in pairs:
            sounds = [station.sound(now - before) for station in (one, other)]
            if one.is_transmitting and other.is_transmitting:
                sounds = [bytes(len(sound)) for sound in sounds]
            other.hear(sounds[0])
            one.hear(sounds[1])
        before = now


@contextmanager
def channels(folder, inside, count=1, first_port=8001):
    """Gives that many pairs of stations, N0AAA and N0BBB, each pair on a channel of its own.

    `inside` comes from `private_network`. It is empty for a program that runs there already.
    """
    refuse_a_real_network(inside)
    with ExitStack() as stack:
        stations = []
        for index, call_sign in enumerate(["N0AAA", "N0BBB"] * count):
            stations.append(Station(Path(folder, str(index)), call_sign, first_port + index, inside))
            stack.callback(stations[-1].close)
        wait_for(lambda: all(station.is_ready() for station in stations), 120)
        pairs = list(zip(stations[::2], stations[1::2], strict=True))
        stop = threading.Event()
        air = threading.Thread(target=_carry, args=[pairs, stop], daemon=True)
        air.start()
        stack.callback(air.join)
        stack.callback(stop.set)
        yield pairs
