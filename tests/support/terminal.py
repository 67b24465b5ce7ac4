"""A program in a real pseudo-terminal, with pyte as the screen."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress

import pyte

from tests.support.keys import each_key
from tests.support.rules import without_rules

ICS209 = [sys.executable, "-m", "ics209_tui"]
_DIM = 2
_ITALICS = 3


class Screen(pyte.Screen):
    """pyte fails on the private forms of these, which vim and tmux send."""

    def select_graphic_rendition(self, *attributes, private=False):
        if not private:  # nor does it know dim, which is kept as italics
            super().select_graphic_rendition(*(_ITALICS if code == _DIM else code for code in attributes))

    def report_device_status(self, mode, private=False):
        if not private:
            super().report_device_status(mode)


def _take_the_terminal():
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


class Terminal:
    def __init__(self, command, size=(80, 24), answers=True, **environment):
        self.screen = Screen(*size)
        self.screen.write_process_input = lambda text: answers and self.write(text.encode())
        self._stream = pyte.ByteStream(self.screen)
        self.output, self._shown = bytearray(), 0
        self.master, self.slave = os.openpty()
        self.resize(*size)
        self.modes_before = termios.tcgetattr(self.slave)
        settings = {
            **os.environ,
            "TERM": "xterm-256color",
            "LANG": "C.UTF-8",
            "LC_ALL": "",
            "LC_CTYPE": "",
            **environment,
        }
        self.process = subprocess.Popen(
            list(map(str, command)),
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            env={name: value for name, value in settings.items() if value},
            start_new_session=True,
            preexec_fn=_take_the_terminal,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self.hang_up()

    def resize(self, width, height):
        self.screen.resize(height, width)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", height, width, 0, 0))

    def hang_up(self):
        for handle in filter(None, (self.master, self.slave)):
            os.close(handle)
        self.master = self.slave = None

    def write(self, data):
        while data:
            data = data[os.write(self.master, data) :]

    def type(self, script):
        """In one burst."""
        self.write(b"".join(each_key(script)))

    def read(self, seconds, show=True):
        """What comes within that time, returning as soon as anything does."""
        data = b""
        if select.select([self.master], [], [], seconds)[0]:
            data = os.read(self.master, 65536)
            self.output += data
        if show:
            pending, self._shown = bytes(self.output[self._shown :]), len(self.output)
            self._stream.feed(pending)
        return data

    def settle(self, quiet=0.15):
        """Reads until nothing more comes, and returns how many bytes did."""
        before = len(self.output)
        while self.read(quiet):
            pass
        return len(self.output) - before

    @property
    def text(self):
        return "\n".join(without_rules(line) for line in self.screen.display)

    def until(self, condition, seconds=60):
        """Waits for words on the screen, or for a function to be true."""
        deadline = time.monotonic() + seconds
        while not (condition() if callable(condition) else condition in " ".join(self.text.split())):
            assert time.monotonic() < deadline, f"{condition!r} never came:\n{self.text}"
            self.read(0.02)
        return self

    def until_raw(self):
        while termios.tcgetattr(self.slave)[3] & termios.ICANON:
            assert self.process.poll() is None
            time.sleep(0.001)

    def until_delivered(self):
        """A hang-up discards what the kernel still holds, as a dropped link does what is on its way."""
        time.sleep(0.1)
        while any(fcntl.ioctl(self.slave, termios.FIONREAD, bytes(4))):
            time.sleep(0.01)

    def exit_status(self):
        self.until(lambda: self.process.poll() is not None)
        self.settle(0.02)
        return self.process.returncode

    @property
    def restored(self):
        return termios.tcgetattr(self.slave) == self.modes_before

    def cost(self, script):
        """The bytes that each key causes, when each waits for the screen."""
        costs = []
        for key in each_key(script):
            self.write(key)
            costs.append(len(self.read(5)) + self.settle(0.03))
        return costs
