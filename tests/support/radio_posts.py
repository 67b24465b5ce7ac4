"""A post with a radio, whose commands run as programs of their own."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.support.network import LOOPBACK, wait_for
from tests.support.posts import Post


class RadioPost(Post):
    """Its own home holds its settings. What is called on it runs in this process, and has none of them."""

    def __init__(self, call_sign, way, port, inside=()):
        super().__init__(call_sign)
        self.way = way
        self._inside = inside
        self._home = Path(f"{call_sign}-home").resolve()
        self.settings = self._home / ".config/ics209/settings.toml"
        self.settings.parent.mkdir(parents=True)
        self.settings.write_text(
            f'call_sign = "{call_sign}"\nradio_replies = "on"\n{way}_host = "{LOOPBACK}"\n{way}_port = {port}\n'
        )

    @contextmanager
    def running(self, *arguments):
        """Gives the process, and a function that gives all that it has printed."""
        log = self._home / f"{arguments[0]}.log"
        command = [*self._inside, sys.executable, "-m", "ics209_tui", "--data-dir", self.folder, *arguments]
        environment = os.environ | {"HOME": str(self._home), "PYTHONPATH": str(Path(__file__).parents[2])}
        with log.open("wb") as file, subprocess.Popen(command, env=environment, stdout=file, stderr=file) as process:
            try:
                yield process, log.read_text
            finally:
                process.kill()

    @contextmanager
    def watching(self):
        with self.running("fetch", "--watch") as (_, printed):
            wait_for(lambda: (self.folder / "radio" / f"{self.way}.lock").exists(), 120)
            yield printed

    def sending(self, report, to, *more):
        return self.running("send", report, "--via", self.way, "--to", to, *more)

    def has_the_same(self, other, report):
        ours, theirs = (post("render", report, "--format", "brief", "--withhold-sensitive") for post in (self, other))
        return ours.status == 0 and ours.out == theirs.out
