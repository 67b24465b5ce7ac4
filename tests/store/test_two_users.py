"""Two real Unix users, whose only bond is a group."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.support.samples import FLOOD

GROUP, FIRST, SECOND, OUTSIDER = 60209, 60001, 60002, 60003
# Python itself may lie where only root can read, so a rehearsal imports everything before root is given up.
AS_USER = """
import os, sys
from pathlib import Path
from ics209_tui import cli
from ics209_tui.desk.drafting.editing import Editing
from ics209_tui.desk.workspace import Workspace

def job(data, step):
    os.environ["ICS209_DATA_DIR"] = data
    if step == "start":
        return cli.run(["submit", "flood.toml", "--fatalities-cleared"]) or cli.run(["next", "001084"])
    if step == "finish":
        return cli.run(["submit", "001084", "--incomplete", "--accept-warnings"])
    if step == "look":
        return cli.run(["render", "001084"])
    workspace = Workspace(Path(data))
    editing = Editing(workspace, workspace.library.locate("001084"))
    editing.change({"summary.events": editing.report["summary.events"] + step}, "summary.events")
    return not editing.draft.flush()

user, group, data, step = sys.argv[1:]
for rehearsed in ("start", "x", "finish", "look"):
    job(f"rehearsal-{os.getpid()}", rehearsed)
os.environ["HOME"] = "/nonexistent"
os.setgroups([int(group)]), os.setgid(int(user)), os.setuid(int(user)), os.umask(0o077)
print("FOR REAL", flush=True)
sys.exit(job(data, step))
"""

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="only root can be several users")


@pytest.fixture
def server():
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o1777)
        Path(folder, "flood.toml").write_bytes(FLOOD.read_bytes())

        def as_user(user, step, group=GROUP):
            command = [sys.executable, "-c", AS_USER, str(user), str(group), "data", step]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            assert "Traceback" not in done.stderr, done.stderr
            return done.returncode, done.stdout.partition("FOR REAL")[2]

        yield Path(folder, "data"), as_user


def test_a_group_shares_a_folder_and_an_outsider_does_not(server):
    data, as_user = server
    data.mkdir()
    os.chown(data, 0, GROUP)
    data.chmod(0o2770)
    for user, step in ((FIRST, "start"), (SECOND, "One. "), (FIRST, "Two."), (SECOND, "finish")):
        assert as_user(user, step)[0] == 0
    assert "28. Significant Events: One. Two." in as_user(FIRST, "look")[1]
    assert as_user(OUTSIDER, "look", OUTSIDER) == (2, "\n")


def test_a_personal_folder_is_closed_even_to_the_group(server):
    _, as_user = server
    assert [as_user(FIRST, "start")[0], as_user(SECOND, "look")[0], as_user(FIRST, "look")[0]] == [0, 2, 0]
