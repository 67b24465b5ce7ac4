import errno
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from ics209_tui.form.conflicts import conflicts
from ics209_tui.form.keys import AGENCIES, KINDS, additional_key
from ics209_tui.form.tables import to_tables
from ics209_tui.store.draft_file import load
from ics209_tui.store.locks import locked
from ics209_tui.store.shared_draft import SharedDraft
from tests.support.commands import ok, submit
from tests.support.samples import FLOOD


@pytest.fixture
def path(tmp_path):
    (tmp_path / "draft.toml").write_bytes(FLOOD.read_bytes())
    return tmp_path / "draft.toml"


@pytest.fixture
def pair(path):
    drafts = SharedDraft(path, user="clerk"), SharedDraft(path, user="situation")
    yield drafts
    for draft in drafts:
        draft.close()


def exchange(*drafts):
    for draft in drafts * 2:
        assert draft.flush()


def test_each_save_writes_only_that_persons_changes(path, pair):
    clerk, situation = pair
    clerk.report.add_row(AGENCIES, "Red Cross")
    situation.report["summary.events"] = "Falling."
    situation.report.add_row(KINDS, "Pump")
    exchange(*pair)
    for report in (clerk.report, situation.report, load(path).report):
        tables = to_tables(report)
        assert tables["summary"]["events"] == "Falling."
        assert (tables["resources"]["agencies"][-1]["name"], tables["resources"]["kinds"][-1]) == ("Red Cross", "Pump")
    assert (clerk.others, situation.others) == (["situation"], ["clerk"])


def test_two_changes_to_one_field_are_both_kept(path, pair):
    for draft, size in zip(pair, ("20 sq mi", "30 sq mi"), strict=True):
        draft.report["incident.size"] = size
    exchange(*pair)
    report = load(path).report
    assert (report["incident.size"], conflicts(report)) == ("30 sq mi", [("incident.size", "20 sq mi")])


def test_a_row_deleted_while_someone_types_in_it_comes_back(path, pair):
    clerk, situation = pair
    clerk.report.set_items(AGENCIES, clerk.report.items(AGENCIES)[1:])
    situation.report[additional_key(situation.report.items(AGENCIES)[0])] = "9"
    exchange(*pair)
    rows = {row["name"]: row for row in to_tables(load(path).report)["resources"]["agencies"]}
    assert (rows["City FD"]["additional_personnel"], len(rows["City FD"]["committed"])) == (9, 2)


def test_a_text_editors_change_merges(path, pair):
    pair[0].report["incident.size"] = "20 sq mi"
    path.write_text(path.read_text().replace("Columbus", "Hope"))
    exchange(pair[0])
    assert (pair[0].report["location.city"], load(path).report["incident.size"]) == ("Hope", "20 sq mi")


def test_a_file_broken_meanwhile_is_not_overwritten(path, pair):
    path.write_text("format = 1\nname = oops\n")
    pair[0].report["incident.size"] = "20 sq mi"
    assert not pair[0].flush()
    assert ("line 2" in pair[0].save_error, path.read_text()) == (True, "format = 1\nname = oops\n")
    path.write_bytes(FLOOD.read_bytes())
    exchange(pair[0])
    assert load(path).report["incident.size"] == "20 sq mi"


def test_a_failed_write_leaves_the_old_file_and_no_litter(path, pair, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    pair[0].report["incident.size"] = "20 sq mi"
    assert not pair[0].flush()
    assert (pair[0].save_error, path.read_bytes()) == ("No space left on device", FLOOD.read_bytes())
    assert not list(path.parent.glob(".*.tmp"))


def test_a_killed_process_leaves_no_lock_and_no_presence(path, pair):
    holder = (
        "import pathlib, sys; from ics209_tui.store import locks, shared_draft\n"
        "shared_draft.SharedDraft(pathlib.Path(sys.argv[1]), user='ghost').flush()\n"
        "with locks.locked(pathlib.Path(sys.argv[1]).parent): print(flush=True); input()"
    )
    with subprocess.Popen([sys.executable, "-c", holder, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as ghost:
        ghost.stdout.readline()
        ghost.kill()
    with locked(path.parent):
        pass
    exchange(pair[0])
    assert pair[0].others == []


def modes(root):
    return {stat.S_IMODE(one.stat().st_mode) & 0o077 for one in root.rglob("*") if not one.name.startswith("0001")}


def test_a_personal_data_folder_is_private(tmp_path):
    submit(FLOOD)
    ok("next", "Mill Creek Flood")
    assert modes(tmp_path / "data") == {stat.S_IMODE((tmp_path / "data").stat().st_mode) & 0o077} == {0}


def test_a_groups_data_folder_stays_the_groups_whatever_the_umask(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data").chmod(0o2770)
    umask = os.umask(0o077)
    try:
        filed = Path(submit(FLOOD).out.strip())
        ok("next", "Mill Creek Flood")
    finally:
        os.umask(umask)
    assert modes(tmp_path / "data") == {0o060, 0o070}
    assert stat.S_IMODE(filed.stat().st_mode) == 0o440
