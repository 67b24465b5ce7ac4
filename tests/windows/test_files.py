"""What Windows does differently with files: it will not replace one that is open or read-only, nor lock a folder."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from ics209_tui.errors import Ics209Error
from ics209_tui.store import files, locks

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="make test-windows runs it")

PATH = Path("a.toml")


def other_process(code):
    """It runs the code, says so, and then waits to be killed."""
    script = f"from pathlib import Path; from ics209_tui.store.locks import *; {code}; print(flush=True); input()"
    process = subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert process.stdout.readline()
    return process


def test_a_file_is_replaced_once_another_process_lets_go(monkeypatch):
    monkeypatch.setattr(files, "_IN_USE_PATIENCE", 60)
    PATH.write_bytes(b"old")
    with other_process("held = open('a.toml')") as reader:
        threading.Timer(0.3, reader.kill).start()
        files.write_atomic(PATH, b"new")
    assert PATH.read_bytes() == b"new"


@pytest.mark.parametrize("frozen", [False, True])
def test_one_that_stays_open_is_left_whole_with_the_cause(monkeypatch, frozen):
    monkeypatch.setattr(files, "_IN_USE_PATIENCE", 0.1)
    PATH.write_bytes(b"old")
    with PATH.open(), pytest.raises(Ics209Error, match="Another program has it open"), files.writing(PATH):
        files.write_atomic(PATH, b"new", frozen=frozen)
    assert (PATH.read_bytes(), [name for name in os.listdir() if "toml" in name]) == (b"old", ["a.toml"])


def test_a_frozen_file_can_be_written_again_and_removed():
    for data in (b"old", b"new"):
        files.write_atomic(PATH, data, frozen=True)
    assert (PATH.read_bytes(), os.access(PATH, os.W_OK)) == (b"new", False)
    files.remove_file(PATH)
    assert not PATH.exists()


def test_a_folder_is_not_called_a_file_in_use():
    with pytest.raises(Ics209Error, match="Is a directory"):
        files.read_bytes(Path.cwd())


def test_a_lock_keeps_another_process_out_until_its_holder_dies(monkeypatch):
    monkeypatch.setattr(locks, "PATIENCE", 0.2)
    with other_process("held = locked(Path.cwd()); held.__enter__()") as holder:
        with pytest.raises(TimeoutError, match="held the folder's lock"), locks.locked(Path.cwd()):
            pass
        holder.kill()
    monkeypatch.setattr(locks, "PATIENCE", 60)
    with locks.locked(Path.cwd()):
        pass


def test_who_has_a_draft_open_is_known_until_they_die():
    ours = locks.Presence(PATH.absolute(), "Ana")
    with other_process("theirs = Presence(Path('a.toml').absolute(), 'Bo'); theirs.others()") as other:
        assert ours.others() == ["Bo"]
        other.kill()
    assert ours.others() == []
    ours.leave()
    assert not [name for name in os.listdir() if "open" in name]
