"""Whose report counts, and the user's say in it."""

import re
import shlex
from datetime import timedelta
from pathlib import Path

import pytest

from ics209_tui import load
from ics209_tui.desk.receiving.receiver import receive
from ics209_tui.desk.workspace import Workspace
from tests.support.posts import CONSENT, NAME, Post, clashing_posts, edit, message, two_posts
from tests.support.samples import FLOOD, NOW


def follow_advice(post, result):
    """Runs each command that a message names."""
    commands = re.findall(r"`ics209 ([^`]+)`|: ics209 (.+)$", result.err, re.M)
    assert commands, result.err
    return [post.ok(*shlex.split(quoted or bare)) for quoted, bare in commands]


def test_ours_stands_against_another_posts_revision():
    ours, theirs = clashing_posts()
    theirs.draft("revise", "20 acres")
    theirs.submit()
    assert "CLASH" in theirs.send(ours).err
    assert (ours.rows()[0]["size"], ours.size(), ours.size(f"{NAME}@2")) == ("15 acres",) * 3
    assert "CLASH" in ours.ok("list").out
    started = ours.ok("next", NAME)
    assert (load(started.out.strip())["incident.size"], "CLASH" in started.err) == ("15 acres", True)


def test_a_draft_can_be_submitted_knowing_that_its_number_is_taken():
    ours, theirs = two_posts()
    ours.draft("next", "15 acres")
    theirs.draft("next", "19 acres")
    theirs.submit()
    assert "draft of report 2 here too" in theirs.send(ours).err
    findings = ours("check", NAME).out
    assert "Another post has filed a report 2" in findings and "overlaps" not in findings
    assert "Another post has filed" in ours("submit", NAME, "--incomplete").err
    submitted = ours.submit()
    assert "as report 2" in submitted.err and "CLASH" in submitted.err
    assert "15 acres -> 19 acres" in follow_advice(ours, submitted)[0].out


def test_a_draft_that_goes_on_from_the_other_posts_report_takes_the_next_number():
    ours, theirs = two_posts()
    draft = ours.draft("next", "15 acres")
    theirs.draft("next", "19 acres")
    theirs.submit()
    theirs.send(ours)
    edit(draft, {"incident.period_from": "2026-04-03 18:00 EDT", "incident.period_to": "2026-04-04 06:00 EDT"})
    assert "as report 3" in ours.submit().err
    assert "CLASH" not in ours.ok("list").out


@pytest.mark.parametrize("back_home", [False, True])
def test_a_received_draft_of_a_revision_does_not_stand_in(back_home):
    ours, theirs = two_posts()
    ours.draft("revise", "1 acre")
    post = ours if back_home else theirs
    ours.send(post)
    assert post.size(f"{NAME}@1") == "14 sq mi (est.)" == post.rows()[0]["size"]
    assert post.size(f"{NAME}@1r1") == "1 acre"


def test_a_later_received_draft_is_not_the_boards_figure():
    post = Post("data")
    post.receive(message("1 acre", sequence=1) + message("2 acres", draft=True))
    assert (post.rows()[0]["size"], post.rows()[0]["state"]) == ("1 acre", "submitted")
    assert "DRAFT" in post.ok("render", f"{NAME}@2").out
    assert load(post.ok("next", NAME).out.strip())["incident.size"] == "1 acre"


@pytest.mark.parametrize("options", [(), ("--withhold-sensitive",), ("--format", "brief", "--link", "js8call")])
def test_our_own_report_coming_back_is_no_clash(options):
    ours, _ = two_posts()
    assert ours.receive(ours.ok("render", NAME, *options).data).status == 0
    assert "CLASH" not in ours.ok("list").out


def test_of_two_other_posts_the_last_to_arrive_counts():
    post = Post("data")
    post.receive(message("1 acre"))
    assert "the last to arrive stands" in post.receive(message("2 acres")).err
    post.receive(message("1 acre", withhold=True))  # a second copy is no later word
    assert post.size() == "2 acres"


def test_a_revision_in_a_clash_corrects_the_report_that_its_preparer_wrote():
    post = Post("data")
    north = {"routing__prepared_by": "N. Invented"}
    for text in (message("1 acre", **north), message("2 acres", revision=1, **north), message("3 acres")):
        post.receive(text)
    assert (post.size(), post.states()) == ("3 acres", ["CLASH, stands", "CLASH", "superseded"])


@pytest.mark.parametrize("draft", [True, False])
def test_the_later_to_arrive_is_shown_when_the_clock_goes_back(draft):
    for hours, size in ((5, "1 acre"), (0, "2 acres"), (0, "3 acres"), (2, "4 acres")):
        workspace = Workspace(Path("data"), clock=lambda hours=hours: NOW + timedelta(hours=hours))
        (report,) = receive(workspace, [message(size, draft=draft)]).reports
        assert Post("data").size() == size
    assert report.record.received.startswith("2026-04-03 12:05")


def test_choosing_and_taking_it_back():
    ours, _ = clashing_posts()
    assert "19 acres" in ours.ok("compare", NAME).out
    ours.ok("choose", f"{NAME}@2.2")
    assert (ours.size(), ours.states()[:2]) == ("19 acres", ["chosen", "not chosen"])
    assert "CLASH" not in ours.ok("list").out
    ours.ok("choose", "--undo", f"{NAME}@2")
    assert (ours.size(), "CLASH" in ours.ok("list").out) == ("15 acres", True)


def test_a_choice_follows_its_report_until_we_correct_ours():
    ours, theirs = clashing_posts()
    ours.ok("choose", f"{NAME}@2.2")
    theirs.draft("revise", "20 acres")
    theirs.submit()
    theirs.send(ours)
    assert (ours.size(), "CLASH" in ours.ok("list").out) == ("20 acres", False)
    refused = ours("revise", NAME)
    assert refused.status == 2
    edit(follow_advice(ours, refused)[0].out, {"incident.size": "16 acres"})
    assert "revision 1" in ours.submit().err
    assert (ours.size(), "CLASH" in ours.ok("list").out) == ("16 acres", True)


def test_a_new_rival_opens_a_settled_clash_and_leaves_the_choice_standing():
    post = Post("data")
    post.receive(message("1 acre") + message("2 acres"))
    post.ok("choose", f"{NAME}@2.1")
    assert "the one that was chosen stands" in post.receive(message("3 acres")).err
    assert (post.size(), "CLASH" in post.ok("list").out) == ("1 acre", True)


def test_setting_aside_takes_every_copy_of_the_report_and_can_be_undone():
    post = Post("data")
    post.receive(message("1 acre", sequence=1) + message("2 acres", withhold=True) + message("2 acres"))
    done = post.ok("set-aside", f"{NAME}@2")
    assert (post.size(), post.rows()[0]["reports"], post.rows()[0]["damage"]) == ("1 acre", 1, "")
    assert "It is set aside" in post.receive(message("2 acres")).err
    follow_advice(post, done)
    assert (post.size(), post.states()) == ("2 acres", ["rx submitted", "superseded", "rx submitted"])


def test_an_incident_with_everything_set_aside_leaves_the_list_and_can_come_back():
    post = Post("data")
    post.receive(message("2 acres"))
    post.ok("set-aside", f"{NAME}@2")
    assert post.rows() == []
    follow_advice(post, post("render", NAME))
    post.ok("set-aside", "--undo", f"{NAME}@2")
    assert post.size() == "2 acres"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("set-aside", f"{NAME}@1"), "submitted here"),
        (("set-aside", NAME), "Name one report"),
        (("set-aside", "--undo", f"{NAME}@2"), "is set aside"),
        (("choose", f"{NAME}@1"), "no clash"),
        (("choose", f"{NAME}@2.9"), "no report 2.9"),
        (("choose", f"{NAME}@2.0"), "no report 2.0"),
        (("choose", "--undo", f"{NAME}@2"), "No choice"),
        (("choose", FLOOD), "not in the data folder"),
        (("join", NAME, NAME), "one incident already"),
        (("join", NAME), "Name two"),
        (("join", "--undo", NAME), "nothing to undo"),
    ],
)
def test_a_decision_that_cannot_be_made_says_why(arguments, cause):
    result = clashing_posts()[0](*arguments)
    assert (result.status, cause in result.err) == (2, True), result.err


def test_a_damaged_file_of_choices_is_named_and_choosing_mends_it():
    ours, _ = clashing_posts()
    ours.ok("choose", f"{NAME}@2.2")
    (path,) = ours.folder.glob("incidents/*/choices.toml")
    path.write_text("[[choice]]\nreport = []\n")
    assert (ours.size(), "choices.toml" in ours.rows()[0]["damage"]) == ("15 acres", True)
    ours.ok("choose", f"{NAME}@2.2")
    assert (ours.size(), ours.rows()[0]["damage"]) == ("19 acres", "")


def test_a_draft_of_a_report_that_we_have_submitted_meanwhile_becomes_its_revision():
    ours, _ = two_posts()
    ours.ok("next", NAME, "-o", "loose.toml")
    ours.draft("next", "15 acres")
    ours.submit("loose.toml")
    refused = ours("submit", NAME, *CONSENT)
    assert refused.status == 1
    follow_advice(ours, refused)
    assert ("revision 1" in ours.submit().err, ours.size()) == (True, "15 acres")


def test_no_advice_about_a_received_report_says_to_revise_it():
    _, theirs = two_posts()
    for command in ("submit", "revise", "edit"):
        result = theirs(command, NAME)
        assert (result.status > 0, "ics209 revise" in result.err) == (True, False)
        assert "Only the post that wrote it" in result.err
    follow_advice(theirs, result)
