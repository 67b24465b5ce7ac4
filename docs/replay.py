"""Follows the tutorial in the real program, from the page itself.

In a numbered step, bold words are keys, code is typed, and words in quotes must be on screen when the step is done.
"""

import re
import sys
import tempfile
from pathlib import Path

from tests.support.terminal import Terminal

TUTORIAL = Path(__file__).with_name("tutorial.md")
_STEP_OR_PICTURE = re.compile(r"^\d+\. (.*(?:\n +\S.*)*)|^!\[(.*)\]\((.*)\)$", re.M)
# The clock stands still, so that the pictures are the same each time.
_PROGRAM = """
from datetime import UTC, datetime
from pathlib import Path
from ics209_tui.commands.screen import _show
from ics209_tui.desk.workspace import Workspace
_show(Workspace(Path("practice").resolve(), clock=lambda: datetime(2026, 4, 2, 18, 30, tzinfo=UTC)))
"""


def _script(step):
    """As tests/support/keys.py spells keys."""
    script = ""
    for key, typed in re.findall(r"\*\*(.+?)\*\*|`(.+?)`", step):
        script += f"<{key.lower().replace('ctrl+', 'c-')}>" if len(key) > 1 else key + typed
    return script


def pictured_screens():
    """Yields each picture's path and description, and the screen as it stands there."""
    with tempfile.TemporaryDirectory() as folder:
        private = {"HOME": folder, "XDG_CONFIG_HOME": folder, "XDG_STATE_HOME": folder}
        command = [sys.executable, "-c", f"import os; os.chdir({folder!r}){_PROGRAM}"]
        with Terminal(command, NO_COLOR="", **private) as terminal:
            terminal.until("^Q quit")
            for step, description, path in _STEP_OR_PICTURE.findall(TUTORIAL.read_text(encoding="utf-8")):
                if path:
                    terminal.until("^Q quit").settle(1.5)  # long enough for the title to say "saved"
                    yield TUTORIAL.parent / path, description, terminal.screen
                terminal.type(_script(step))
                for words in re.findall(r'"(.+?)"', " ".join(step.split())):
                    terminal.until(words)
