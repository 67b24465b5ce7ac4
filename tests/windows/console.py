"""ics209 in a Windows console of its own, with pyte as the screen.

Keys go into the console's input queue as the characters that a console in virtual-terminal mode makes of them. What
the driver writes is copied to pyte, because Wine's console neither makes those characters nor draws escape sequences.
"""

import ctypes
import subprocess
import sys
import threading
import time
from multiprocessing.connection import Client, Listener
from pathlib import Path

from tests.support.keys import each_key

_KEY_EVENT = 1
_CTRL_C_EVENT = 0
_STANDARD_INPUT = -10


class WindowsConsole:
    def __init__(self, *arguments):
        import pyte

        self.screen = pyte.Screen(80, 24)
        self._stream = pyte.Stream(self.screen)
        with Listener(family="AF_PIPE") as listener:
            command = [sys.executable, "-m", __name__, listener.address, str(Path.cwd()), *map(str, arguments)]
            project = Path(__file__).parents[2]
            self.process = subprocess.Popen(command, cwd=project, creationflags=subprocess.CREATE_NO_WINDOW)
            self._link = listener.accept()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self._link.close()

    def type(self, script):
        """In one burst."""
        units = memoryview(b"".join(each_key(script)).decode().encode("utf-16-le")).cast("H")
        self._link.send([(unit, 0) for unit in units])
        return self

    def press(self, *virtual_key_codes):
        self._link.send([(0, code) for code in virtual_key_codes])
        return self

    def interrupt(self):
        """The one control event that Wine can send. The closing of a window reaches the same handler."""
        self._link.send(None)

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def _read(self):
        try:
            while self._link.poll(0.05):
                self._stream.feed(self._link.recv().replace("\x1b[<u", ""))  # beyond pyte
        except (EOFError, OSError):  # the program has ended
            time.sleep(0.05)

    def until(self, condition, seconds=60):
        """Waits for words on the screen, or for a function to be true."""
        deadline = time.monotonic() + seconds
        while not (condition() if callable(condition) else condition in " ".join(self.text.split())):
            assert time.monotonic() < deadline, f"{condition!r} never came:\n{self.text}"
            self._read()
        return self

    def exit_status(self):
        self.until(lambda: self.process.poll() is not None)
        return self.process.returncode


# The rest runs inside the console.


def _type_all_that_comes(link):
    from textual.drivers import win32

    while True:
        keys = link.recv()
        if keys is None:
            win32.KERNEL32.GenerateConsoleCtrlEvent(_CTRL_C_EVENT, 0)
            continue
        records = (win32.INPUT_RECORD * len(keys))()
        for record, (unit, code) in zip(records, keys, strict=True):
            record.Event.KeyEvent.wVirtualKeyCode = code
            record.EventType = _KEY_EVENT
            record.Event.KeyEvent.bKeyDown = True
            record.Event.KeyEvent.wRepeatCount = 1
            record.Event.KeyEvent.uChar.UnicodeChar = chr(unit)
        written = ctypes.c_ulong()
        win32.KERNEL32.WriteConsoleInputW(
            win32.GetStdHandle(_STANDARD_INPUT), ctypes.byref(records), len(records), ctypes.byref(written)
        )


def _run_inside(address, folder, *arguments):
    import os

    from textual.drivers.windows_driver import WindowsDriver

    from ics209_tui.__main__ import main

    link = Client(address, family="AF_PIPE")
    write = WindowsDriver.write

    def write_and_copy(driver, text):
        write(driver, text)
        link.send(text)

    WindowsDriver.write = write_and_copy
    threading.Thread(target=_type_all_that_comes, args=(link,), daemon=True).start()
    os.chdir(folder)
    os.environ.update(COLUMNS="80", LINES="24")
    sys.argv[1:] = arguments
    main()


if __name__ == "__main__":
    _run_inside(*sys.argv[1:])
