import itertools
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from ics209_tui import load
from ics209_tui.form.conflicts import conflict_list, conflicts
from ics209_tui.form.record import CONFLICTS
from ics209_tui.form.tables import to_tables
from ics209_tui.store.draft_file import dump
from tests.support.commands import ics209, ok, submit
from tests.support.samples import FLOOD, changed, flood

NAME = "Mill Creek Flood"


def edit(path, changes):
    path = Path(str(path).strip())
    path.write_bytes(dump(changed(load(path) if path.exists() else flood(), changes)))
    return path


def second_draft():
    submit(FLOOD)
    signers = {f"routing.{who}_{what}": "X" for who in ("prepared", "approved") for what in ("by", "position")}
    return edit(ok("next", NAME).out, signers | {"summary.events": "Falling."})


@pytest.mark.parametrize(
    ("changes", "flags", "needed"),
    [
        ({}, [], "--fatalities-cleared"),
        ({"location.city": ""}, ["--fatalities-cleared"], "--accept-warnings"),
        ({"summary.events": ""}, ["--fatalities-cleared", "--accept-warnings"], "--incomplete"),
    ],
)
def test_submit_names_the_flag_that_it_needs(changes, flags, needed):
    refused = ics209("submit", edit("d.toml", changes), *flags)
    assert (refused.status, needed in refused.err, ok("list", "--json").json) == (1, True, [])
    ok("submit", "d.toml", *flags, needed)


def test_no_flag_submits_a_wrong_value():
    draft = edit("d.toml", {"incident.percent_completed": "135"})
    assert ics209("submit", draft, "--incomplete", "--accept-warnings", "--fatalities-cleared").status == 1


def test_an_incomplete_report_says_what_is_missing():
    submit(edit("d.toml", {"summary.events": "", "routing.sent_to": ""}), "--incomplete")
    assert "INCOMPLETE: blocks 15, 28 missing." in ok("render", NAME).out


def test_submit_tidies_stamps_and_freezes_with_the_text():
    draft = edit("d.toml", {"incident.size": "14 SQ MI", "routing.submitted_at": "", "routing.prepared_at": ""})
    before, filed = draft.read_bytes(), Path(submit(draft).out.strip())
    tables = tomllib.loads(filed.read_text())
    assert (tables["incident"]["size"], tables["record"]["submitted"]) == ("14 sq mi", True)
    assert tables["routing"]["prepared_at"] == tables["routing"]["submitted_at"] != ""
    assert filed.with_suffix(".txt").read_bytes() == ok("render", NAME, "--no-summary").data
    assert draft.read_bytes() == before


@pytest.mark.parametrize("suffix", [".toml", ".txt"])
def test_a_change_to_the_record_is_noticed(suffix):
    path = Path(submit(FLOOD).out.strip()).with_suffix(suffix)
    path.chmod(0o600)
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert ics209("check", NAME).status == 0
    path.write_bytes(path.read_bytes().replace(b"14 sq", b"41 sq"))
    assert (ics209("check", NAME).status, "changed after it was filed" in ok("render", NAME).err) == (1, True)
    assert "DAMAGED" in ok("list").out


def test_a_submitted_report_is_not_submitted_again():
    filed = submit(FLOOD).out.strip()
    for report in (FLOOD, filed):
        assert ics209("submit", report, "--accept-warnings", "--fatalities-cleared").status == 1


def test_a_correction_is_a_marked_revision_that_keeps_the_original():
    original = Path(submit(FLOOD).out.strip())
    before = original.read_bytes()
    edit(ok("revise", NAME).out, {"incident.size": "12 sq mi"})
    submit(NAME)
    text = ok("render", f"{NAME}@1").out
    assert "REVISION 1" in text and "12 sq mi" in text and original.read_bytes() == before
    assert "14 sq mi" in ok("render", f"{NAME}@1r0").out


def test_next_takes_the_preparer_from_the_settings_and_overwrites_nothing():
    ok("settings", "preparer", "D. Invented")
    ok("next", FLOOD, "-o", "next.toml")
    assert load("next.toml")["routing.prepared_by"] == "D. Invented"
    assert ics209("next", FLOOD, "-o", "next.toml").status == 2
    second_draft()
    assert ics209("next", NAME).status == 2


def test_a_loose_next_draft_is_filed_under_its_incident():
    submit(FLOOD)
    ok("next", NAME, "-o", "next.toml")
    submit(edit("next.toml", {"incident.name": "Renamed", "incident.number": ""}), "--incomplete")
    assert [(row["name"], row["reports"]) for row in ok("list", "--json").json] == [("Renamed", 2)]


@pytest.mark.parametrize("loose", [False, True])
def test_people_submitting_at_once_get_one_report(loose):
    report = FLOOD if loose else second_draft()
    command = [sys.executable, "-m", "ics209_tui", "submit", report, "--accept-warnings", "--fatalities-cleared"]
    rivals = [subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for _ in range(4)]
    assert [rival.wait() for rival in rivals].count(0) == 1
    assert [row["reports"] for row in ok("list", "--json").json] == [1 if loose else 2]


DIE_AT_STEP = """
import os, sys
from ics209_tui.cli import run
left = int(sys.argv[1])
def count(event, arguments):
    global left
    touches_disk = event in ("open", "os.rename", "os.remove", "os.chmod", "os.mkdir")
    if touches_disk and "incidents" in str(arguments[0]) and (left := left - 1) < 0:
        os.kill(os.getpid(), 9)
sys.addaudithook(count)
sys.exit(run(sys.argv[2:]))
"""


def test_a_submit_killed_at_any_step_leaves_the_draft_or_the_whole_report(tmp_path):
    draft = to_tables(load(second_draft()))
    (tmp_path / "data").rename("start")
    states = set()
    for step in itertools.count():
        shutil.rmtree("data", ignore_errors=True)
        shutil.copytree("start", "data")
        command = [sys.executable, "-c", DIE_AT_STEP, str(step), "submit", NAME, "--accept-warnings"]
        if subprocess.run(command, capture_output=True).returncode == 0:
            break
        (row,) = ok("list", "--json").json
        states.add((row["state"], row["reports"], row["damage"]))
        if row["state"] == "draft":
            assert ok("render", NAME, "--format", "json").json["summary"] == draft["summary"]
            submit(NAME)
        assert ics209("check", f"{NAME}@2").status == 0
        ok("next", NAME)
    assert states == {("draft", 1, ""), ("submitted", 2, "")}


def test_a_draft_that_comes_back_as_a_revision_keeps_its_comments_and_conflicts(workspace):
    draft = edit(second_draft(), {CONFLICTS: conflict_list([("incident.size", "9 acres")])})
    draft.write_text("# Ask the night shift.\n" + draft.read_text())
    incident = workspace.library.named(NAME)
    incident.discard()
    ok("next", NAME)
    submit(NAME, "--incomplete")
    workspace.bring_back(incident)
    assert (load(draft).revision, conflicts(load(draft))) == (1, [("incident.size", "9 acres")])
    assert draft.read_text().startswith("# Ask the night shift.\n")


def test_a_revision_asks_only_about_deaths_that_were_not_cleared():
    submit(FLOOD)
    for size in ("15 sq mi", "16 sq mi"):
        edit(ok("revise", NAME).out, {"incident.size": size})
        ok("submit", NAME, "--accept-warnings")
    edit(ok("revise", NAME).out, {"public.fatalities.to_date": "2"})
    assert "--fatalities-cleared" in ics209("submit", NAME, "--accept-warnings").err
