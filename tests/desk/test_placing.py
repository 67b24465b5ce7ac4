"""Which incident a report belongs to: drafts with no id, PDFs, and joins."""

from pathlib import Path

import pytest

from ics209_tui import load
from tests.support.fema_form import BY_HAND, stand_in, typed_into
from tests.support.old_release import old_release as old_release
from tests.support.posts import NAME, Post, edit, message
from tests.support.samples import AWKWARD, FLOOD, flood
from tests.support.transit import sent

OAK = {"incident.name": "Oak Flood", "incident.number": "001"}
PINE = {"incident.name": "Pine Fire", "incident.number": "001"}
CREEK = {"incident.name": "Creek Fire", "incident.number": ""}
NEVADA = {"location.state": "NV"}


@pytest.fixture
def post():
    return Post("data")


@pytest.mark.parametrize("at_once", [False, True])
@pytest.mark.parametrize(
    ("one", "other"),
    [
        (OAK, PINE),
        (CREEK, CREEK | NEVADA),
        (OAK, OAK | NEVADA),
        (OAK | {"incident.number": "N/A"}, PINE | {"incident.number": "N/A"}),
    ],
)
def test_drafts_with_no_id_stay_apart_where_name_or_state_differs(post, one, other, at_once):
    texts = [
        sent(flood(changes | {"incident.size": size})) for size in ("1 acre", "2 acres") for changes in (one, other)
    ]
    for text in ["".join(texts)] if at_once else texts:
        assert post.receive(text).status == 0
    assert [row["size"] for row in post.rows()] == ["2 acres", "2 acres"]


@pytest.mark.parametrize("later", [{"location.state": "Indiana"}, {"location.state": "IN, KY"}, {"location.state": ""}])
def test_another_spelling_of_the_state_is_the_same_incident(post, later):
    post.receive(sent(flood()))
    post.receive(sent(flood(later), "brief").upper())
    assert len(post.rows()) == 1


def test_changes_reach_the_draft_that_was_kept_apart(post):
    post.receive(sent(flood(OAK)))
    assert "kept apart" in post.receive(sent(flood(PINE))).err
    assert post.receive(sent(flood(PINE | {"incident.size": "2 acres"}), since=flood(PINE))).status == 0
    assert (post.size("Pine Fire"), post.size("Oak Flood")) == ("2 acres", "14 sq mi (est.)")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("draft", [FLOOD, AWKWARD])
def test_a_draft_with_no_id_and_its_submitted_report_are_one_incident(post, draft, order):
    sender = Post("sender")
    loose = sender.ok("render", draft).data
    submitted = sender.ok("render", sender.submit(draft).out.strip()).data
    results = [post.receive(text) for text in (loose, submitted)[::order]]
    assert "is joined to incident" in results[1].err
    assert [(row["id"], row["reports"]) for row in post.rows()] == [(sender.rows()[0]["id"], 1)]
    assert "DRAFT" not in post.ok("render", post.rows()[0]["id"]).out


@pytest.mark.parametrize(
    "at_first",
    [{"incident.number": ""}, {"incident.start": ""}, {"incident.number": "", "incident.name": "Cañón Flood"}],
)
def test_they_are_one_though_more_was_filled_in_between(post, at_first):
    sender = Post("sender")
    post.receive(sent(flood(at_first)))
    finished = at_first if "incident.name" in at_first else {}
    sender.send(post, sender.submit(edit("draft.toml", finished)).out.strip())
    assert len(post.rows()) == 1


def test_they_are_one_when_release_1_0_0_sent_both(post, old_release):
    post.receive(old_release.ok("render", FLOOD).data)
    old_release.ok("--data-dir", "sender", "submit", FLOOD, "--fatalities-cleared")
    post.receive(old_release.ok("--data-dir", "sender", "render", NAME).data)
    assert [row["state"] for row in post.rows()] == ["submitted"]


def test_the_submitted_report_joins_only_its_own_draft(post):
    sender = Post("sender")
    post.receive(sent(flood(OAK)) + sent(flood(PINE)))
    sender.submit(edit("pine.toml", PINE))
    sender.send(post, "Pine Fire")
    assert sorted((row["name"], row["state"]) for row in post.rows()) == [
        ("Oak Flood", "draft"),
        ("Pine Fire", "submitted"),
    ]


def test_our_own_draft_coming_back_does_not_become_a_second_incident(post):
    post.receive(sent(flood()))
    post.submit(FLOOD)
    assert [row["state"] for row in post.rows()] == ["submitted"]


def test_a_join_that_was_undone_is_not_made_again(post):
    post.receive(message("1 acre", sequence=1))
    part = post.receive(sent(flood())).err.split()[-1]
    post.ok("join", "--undo", part)
    post.receive(sent(flood({"incident.size": "2 acres"})) + message("3 acres"))
    assert sorted(row["size"] for row in post.rows()) == ["2 acres", "3 acres"]


LATER = {"incident.period_from": "2026-04-03 06:00 EDT", "incident.period_to": "2026-04-03 18:00 EDT"}


@pytest.mark.parametrize(
    ("changes", "by"), [({"incident.name": "Renamed"}, "its number"), ({"incident.number": ""}, "its name")]
)
def test_submit_says_which_incident_a_draft_with_no_id_joined(post, changes, by):
    post.submit(FLOOD)
    said = post.submit(edit("later.toml", LATER | changes)).err
    assert f'joined "{NAME}"' in said and by in said
    assert [row["reports"] for row in post.rows()] == [2]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (CREEK, CREEK | NEVADA),
        (OAK, PINE | NEVADA),
        (OAK | {"incident.number": "N/A"}, PINE | {"incident.number": "n/a"}),
    ],
)
def test_submit_does_not_join_what_only_shares_a_name_or_a_number(post, one, other):
    post.submit(edit("one.toml", one))
    post.submit(edit("other.toml", other))
    assert len(post.rows()) == 2


def test_submit_joins_a_later_report_to_an_incident_that_was_received(post):
    post.receive(message("1 acre", sequence=1))
    assert "as report 2" in post.submit(edit("later.toml", LATER)).err


def test_joining_and_undoing_it_loses_nothing(post):
    post.receive(message("1 acre", sequence=1, identifier="AAAAAAAA") + message("2 acres", identifier="BBBBBBBB"))
    assert "join --undo BBBBBBBB" in post.ok("join", "BBBBBBBB", "AAAAAAAA").err
    post.receive(message("3 acres", sequence=3, identifier="BBBBBBBB"))
    assert [(row["id"], row["reports"], row["size"], row["damage"]) for row in post.rows()] == [
        ("AAAAAAAA", 3, "3 acres", "")
    ]
    assert (post.size("BBBBBBBB@1"), post("check", f"{NAME}@2").err.count("changed after")) == ("1 acre", 0)
    assert (
        post.ok("rollup", "--exercise", "--format", "json", "--since", "2026-04-01 00:00 UTC").json["totals"]["acres"]
        == 3
    )
    post.ok("join", "--undo", "BBBBBBBB")
    assert sorted((row["id"], row["reports"]) for row in post.rows()) == [("AAAAAAAA", 1), ("BBBBBBBB", 2)]


def test_joined_reports_of_one_number_clash_and_ours_can_still_be_revised(post):
    post.receive(message("1 acre", sequence=1))
    post.submit(edit("ours.toml", OAK))
    ours = post.ok("history", "Oak Flood", "--json").json[0]["reference"].partition("@")[0]
    assert "CLASH" in post.ok("join", "Oak Flood", NAME).err
    post.draft("revise", "2 acres", "Oak Flood")
    revision = load(post.submit("Oak Flood").out.strip())
    assert (revision.record.id, post.size("ABCDEFGH")) == (ours, "2 acres")


def test_the_incident_with_a_draft_keeps_its_id_and_two_drafts_are_refused(post):
    post.receive(message("1 acre", identifier="AAAAAAAA") + message("2 acres", identifier="BBBBBBBB"))
    post.ok("next", "BBBBBBBB")
    post.ok("join", "BBBBBBBB", "AAAAAAAA")
    assert [(row["id"], row["state"]) for row in post.rows()] == [("BBBBBBBB", "draft")]
    post.ok("join", "--undo", NAME)
    post.ok("next", "AAAAAAAA")
    assert "Both have a draft" in post("join", "BBBBBBBB", "AAAAAAAA").err


def test_an_exercise_is_not_joined_to_a_real_incident(post):
    post.receive(message("1 acre", identifier="AAAAAAAA") + message("1 acre", identifier="BBBBBBBB", exercise=""))
    assert "exercise" in post("join", "BBBBBBBB", "AAAAAAAA").err
    assert len(post.rows()) == 2


@pytest.mark.parametrize("damage", ["[[[", 'AAAAAAAA = "../x"', 'AAAAAAAA = "BBBBBBBB"\nBBBBBBBB = "AAAAAAAA"'])
def test_a_damaged_list_of_joins_hides_nothing_and_is_not_overwritten(post, damage):
    post.receive(message("1 acre", identifier="AAAAAAAA") + message("2 acres", identifier="BBBBBBBB"))
    Path("data/joins.toml").write_text(damage)
    assert (len(post.rows()), "joins.toml" in post.ok("list").err) == (2, True)
    assert (post("join", "AAAAAAAA", "BBBBBBBB").status, Path("data/joins.toml").read_text()) == (2, damage)


@pytest.fixture(scope="module")
def form():
    return typed_into(stand_in(), BY_HAND)


@pytest.mark.parametrize("exercise", ["", "true"])
def test_a_pdf_joins_the_incident_with_its_name_number_and_start_day(post, form, exercise):
    assert post.receive(form, "-o", "form.toml").status == 0
    read = load("form.toml")
    same = {
        key.replace(".", "__"): read[key]
        for key in ("incident.name", "incident.number", "incident.start", "location.state")
    }
    earlier_number = str(read.value("incident.report_number") - 1)
    post.receive(message("1 acre", sequence=7, exercise=exercise, incident__report_number=earlier_number, **same))
    assert "joined to incident ABCDEFGH" in post.receive(form).err
    assert [(row["reports"], row["size"]) for row in post.rows()] == [(2, read.spelled("incident.size"))]
    entry = post.ok("history", "ABCDEFGH", "--json").json[0]
    assert (entry["sequence"], entry["from_pdf"], entry["counts"]) == (8, True, True)
    assert "Already filed" in post.receive(form).err


def test_a_pdf_of_another_day_stays_apart_and_an_unreadable_one_is_refused(post, form):
    post.receive(form, "-o", "form.toml")
    read = load("form.toml")
    same = {"incident__name": read["incident.name"], "incident__number": read["incident.number"]}
    post.receive(message("1 acre", exercise="", incident__start="2020-01-01 00:00 EST", **same))
    assert (post.receive(form).status, len(post.rows())) == (0, 2)
    assert post.receive(form[:500]).status == 2
