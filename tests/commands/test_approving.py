"""`approve`, and holding and releasing from the command line."""

from pathlib import Path

import pytest

from ics209_tui import load
from ics209_tui.store.draft_file import dump
from tests.support.commands import ics209, ok
from tests.support.samples import flood
from tests.support.storm import STORM, counts, edit, file_first, file_next, revise, start_next, write

NAME = "Dana Example"
DEATH = counts("fatalities", period=1, to_date=1)
TOLD = {"summary.events": "Lines are down. One resident died, kin not told."}


def submitted(*flags):
    return ics209("submit", "storm.toml", "--accept-warnings", *flags)


def test_a_signed_draft_is_submitted_as_it_stands():
    ok("approve", write(), "--signature", NAME)
    report = load(submitted().out.strip())
    assert (report["routing.signature"], bool(report.record.approved_at), report.record.approved) == (NAME, True, [])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"summary.events": "Power is back."}, "block 28 (Significant Events)"),
        ({"routing.approved_by": "B. Sample"}, "block 14"),
        ({"safety.weather": "Sleet."}, "block 35"),
        ({"sensitive": "31"}, "marks for sensitive"),
        (counts("injured", period=4, to_date=4), "to date (was blank, is 4)"),
    ],
)
def test_any_change_voids_the_signature_and_is_named(change, words):
    ok("approve", write(), "--signature", NAME)
    edit("storm.toml", change)
    refused = submitted()
    assert (refused.status, words in refused.err) == (1, True)
    assert "is void" in ics209("check", "storm.toml").out
    assert ok("render", "storm.toml", "--format", "json").json["routing"].get("signature", "") == ""
    assert submitted("--signature", NAME).status == 0


def test_a_change_to_a_resource_voids_it_and_another_spelling_does_not():
    with write().open("a") as file:
        file.write('[[resources.agencies]]\nname = "City FD"\ncommitted = { Engine = "2/8" }\n')
    ok("approve", "storm.toml", "--signature", NAME)
    text = Path("storm.toml").read_text()
    Path("storm.toml").write_text(text.replace("2/8", "3/12"))
    assert "block 48 (Resources)" in submitted().err
    Path("storm.toml").write_text(text.replace("2/8", "2 / 8").replace("2026-03-29 18:00", "3/29/26 1800"))
    assert submitted().status == 0


def test_a_signature_written_in_the_file_is_taken_as_it_is():
    ok("approve", write(), "--signature", NAME, "--by", "radio")
    edit("storm.toml", {"summary.events": "Power is back.", "routing.signature": "/s/ D. Example"})
    assert load(submitted().out.strip()).record.approved_how == ""


def test_approve_prints_what_changed_and_records_who_took_it():
    file_first()
    start_next()
    ok("settings", "preparer", "E. Invented")
    assert "Crews are out." in ok("approve", STORM, "--signature", NAME, "--by", "phone").out
    report = load(ok("submit", STORM, "--accept-warnings").out.strip())
    assert report["routing.signature"] == f"{NAME} (by phone, taken by E. Invented)"


def test_a_shared_account_must_say_who_took_it():
    ok("settings", "shared_account", "on")
    call = ("approve", write(), "--signature", NAME, "--by", "phone")
    assert "--taken-by" in ics209(*call).err
    assert "taken by N. Shift" in ok(*call, "--taken-by", "N. Shift").err


@pytest.mark.parametrize("signature", ["y", " ", "Yes", "123"])
def test_what_is_no_name_signs_nothing(signature):
    assert ics209("approve", write(), "--signature", signature).status == 2
    assert load("storm.toml")["routing.signature"] == ""


def test_approve_says_when_the_name_is_not_the_approvers():
    assert "is not the approver" in ok("approve", write(), "--signature", "B. Sample").err


def test_a_filed_report_is_not_signed_again():
    assert ics209("approve", file_first().out.strip(), "--signature", NAME).status == 2


@pytest.mark.parametrize("flag", ["--hold-fatalities", "--fatalities-cleared"])
def test_settling_the_deaths_keeps_the_signature(flag):
    ok("approve", write(DEATH | TOLD), "--signature", NAME)
    assert load(submitted(flag).out.strip())["routing.signature"] == NAME


def test_a_signature_on_a_held_death_does_not_cover_its_release():
    file_first(DEATH, "--hold-fatalities")
    start_next()
    ok("approve", STORM, "--signature", NAME)
    assert "is void" in ics209("submit", STORM, "--accept-warnings", "--fatalities-cleared").err


def test_both_flags_are_a_wrong_call():
    write(DEATH)
    assert submitted("--hold-fatalities", "--fatalities-cleared").status == 2


def test_holding_takes_the_sentences_too_and_names_them():
    answered = dict.fromkeys(("state", "county", "city", "jurisdiction"), "N/A")
    write(DEATH | TOLD | {f"location.{name}": text for name, text in answered.items()})
    assert "One resident died" in ics209("submit", "storm.toml", "--hold-fatalities").err
    assert "One resident died" in submitted("--hold-fatalities").err
    assert "died" not in ok("render", STORM).out


def test_the_next_report_is_refused_until_it_says_held_or_cleared():
    file_first(DEATH | TOLD, "--hold-fatalities")
    start_next()
    assert "still held" in ics209("submit", STORM, "--accept-warnings").err
    ok("submit", STORM, "--accept-warnings", "--hold-fatalities")
    assert "died" not in ok("render", STORM).out
    file_next({}, "--fatalities-cleared")
    text = ok("render", STORM).out
    assert ("1 dead" in text, "One resident died" in text) == (True, True)


def test_revise_releases_only_when_asked_and_the_deaths_still_want_clearing():
    file_first(DEATH | TOLD, "--hold-fatalities")
    revise(1, {"incident.size": "3 sq mi"}, "--hold-fatalities")
    assert "died" not in ok("render", STORM).out
    ok("revise", STORM, "--release")
    assert ics209("submit", STORM, "--accept-warnings").status == 1
    ok("submit", STORM, "--accept-warnings", "--fatalities-cleared")
    assert "One resident died" in ok("render", STORM).out
    assert "nothing to release" in ics209("revise", STORM, "--release").err


def test_a_script_is_told_of_the_newer_warnings_and_not_refused():
    Path("flood.toml").write_bytes(dump(flood(TOLD | {"incident.version": "final"})))
    told = ok("submit", "flood.toml", "--fatalities-cleared").err
    assert ("where block 31 is withheld" in told, "Evacuation(s) in Progress" in told) == (True, True)


@pytest.mark.parametrize(("signature", "is_told"), [("y", True), ("B. Sample", True), ("/s/ D. Example", False)])
def test_a_script_is_told_when_its_signature_is_not_the_approvers(signature, is_told):
    write()
    result = submitted("--signature", signature)
    assert (result.status, "is not the approver" in result.err) == (0, is_told)


def test_withholding_deaths_names_the_words_that_still_tell_of_them():
    write(DEATH | TOLD | {"sensitive": "31"})
    assert "Not withheld: words in block 28" in ok("render", "storm.toml", "--link", "packet").err
    assert "Not withheld" not in ok("render", "storm.toml").err


def test_a_filed_report_that_took_up_a_correction_is_not_faulted_for_it():
    file_first(counts("injured", period=14, to_date=14))
    file_next(counts("injured", period=2, to_date=16))
    revise(1, counts("injured", period=4, to_date=4))
    file_next(counts("injured", to_date=6))
    assert "Injuries" not in ok("check", f"{STORM}@3").out
