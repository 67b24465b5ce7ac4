"""What an EOC meets over several mornings: a renamed incident, a late member of a complex, a released death."""

import pytest

from ics209_tui.store.incidents.likeness import Likeness
from tests.support.commands import ics209, ok
from tests.support.console import opened
from tests.support.incidents import file, hours_from_now, report, rolled_up, rollup
from tests.support.keys import menu
from tests.support.samples import flood
from tests.support.transit import sent

HURT, DEAD = "public.injured.to_date", "public.fatalities.to_date"


def told(*options):
    return " ".join(rollup(*options).out.split())


@pytest.mark.parametrize(
    ("other", "may_be"),
    [
        (Likeness("memphis windstorm", county="scotland"), True),
        (Likeness("december windstorm", county="knox scotland"), True),
        (Likeness("memphis windstorm", county="knox"), False),
        (Likeness("memphis windstorm"), False),
        (Likeness("memphis windstorm", number="8", county="scotland"), False),
        (Likeness("memphis windstorm", exercise=True, county="scotland"), False),
        (Likeness("oak fire", county="scotland"), False),
    ],
)
def test_what_may_be_the_same_incident_under_another_name(other, may_be):
    assert Likeness("memphis wind fire", number="7", county="scotland").may_be_renamed(other) is may_be


def a_member_that_joins_late(workspace):
    file(workspace, report("Mill", {HURT: "2"}, ends=-24, people=35))
    first, second = report("Rim Complex", {HURT: "1"}, ends=-24, people=55), report("Rim Complex", {HURT: "3"})
    file(workspace, first, second)


def test_a_member_is_not_put_in_a_report_too_small_to_include_it(workspace):
    a_member_that_joins_late(workspace)
    assert "from its report 2 on" in ok("part-of", "Mill", "Rim Complex").err
    before = rolled_up(at=hours_from_now(-20))["totals"]
    assert (before["injured"], before["personnel"]) == (3, 90)
    assert "The changes here include what Mill had already reported." in told()


async def test_the_board_asks_which_report_is_the_first_to_include_it(workspace):
    a_member_that_joins_late(workspace)
    async with opened(workspace) as console:
        assert "first to include it? Its latest is 2" in await console.type("Mill" + menu("part of a") + "<enter>")
        await console.type("3<enter>")
        await console.until("until that files its report 3")


def test_an_incident_that_has_just_ended_is_told_with_its_dead(workspace):
    final = report("Harlan", {DEAD: "3", HURT: "14", "incident.version": "final"})
    file(workspace, report("Harlan", {DEAD: "3", HURT: "12"}, ends=-9), final)
    assert "Harlan: has ended; 3 dead in all, 14 injured or ill (up 2)." in told()


@pytest.mark.parametrize(("hurt", "is_correction"), [("9", False), ("8", True)])
def test_a_released_death_is_no_correction(workspace, hurt, is_correction):
    incident = file(workspace, report("Tank", {"public.fatalities.period": "pending", DEAD: "pending", HURT: "9"}))
    rollup("--issue")
    revision = report("Tank", {DEAD: "1", HURT: hurt})
    record = revision.record
    record.id, record.sequence, record.revision, record.submitted = incident.id, 1, 1, True
    incident.file(revision)
    text = told("--since", "issued")
    assert "Tank: its count of dead is no longer pending" in text
    assert ("was corrected" in text, "It corrects" in text) == (is_correction, is_correction)


def test_withheld_needs_are_not_called_none(workspace):
    file(workspace, report("Tank", {"needs.h12": "1 evidence team"}))
    ok("sensitive", "Tank", "39")
    assert "--- The needs of these are withheld: Tank. No others are reported." in told()


def test_changes_that_wait_name_the_incident_if_it_is_known(workspace):
    identifier = file(workspace, report("Route 9")).id
    base = flood({"record.id": identifier})
    changes = sent(flood({"record.id": identifier, "incident.report_number": "3"}), "brief", since=base)
    ics209("receive", "-", stdin=changes.encode())
    assert "Waiting for report 2 of Route 9 in full" in ok("list").err


def test_someone_trapped_when_an_incident_was_closed_is_not_said_to_be_trapped_now(workspace):
    file(workspace, report("Silo", {"public.trapped.to_date": "1", "public.trapped.now": "1"}, ends=-30))
    ok("close", "Silo")
    assert "has left 1 trapped when last reported." in told()


def test_evacuees_do_not_cover_the_acres(workspace):
    fields = {"public.evacuated.to_date": "9", "public.evacuated.now": "9", "incident.size": "5 acres"}
    file(workspace, report("Oak", fields))
    file(workspace, report("Elm", fields))
    assert "Now 18 are evacuated. The incidents cover 10 acres." in told()


def suspected():
    return sorted(one["name"] for one in rolled_up()["cautions"] if one["reason"] == "member")


@pytest.mark.parametrize(("county", "names"), [("Linn", []), ("Tama", ["Derecho"])])
def test_a_name_that_is_only_the_kind_of_storm_makes_no_member_of_another_county(workspace, county, names):
    file(workspace, report("Derecho", {"location.county": county}))
    file(workspace, report("River Complex", {"incident.definition": "Derecho", "location.county": "Tama, Iowa"}))
    assert suspected() == names


@pytest.mark.parametrize(
    ("events", "names"),
    [
        ("The complex takes in Ammonia Leak. Crews came from Barge.", ["Ammonia Leak"]),
        ("Barge is now part of the complex.", ["Barge"]),
        ("The complex lent two boats to Barge.", []),
    ],
)
def test_a_complex_may_name_its_members_in_its_events(workspace, events, names):
    for one in (report("Ammonia Leak"), report("Barge"), report("River Complex", {"summary.events": events})):
        file(workspace, one)
    assert suspected() == names


def test_a_phoned_report_stays_in_the_past_when_the_posts_own_first_is_days_later(workspace):
    phoned = report("Cedar", {HURT: "3"}, ends=-48)
    incident = file(workspace, phoned, received=hours_from_now(-48), taken_by="Pat Example")
    rollup("--issue", at=hours_from_now(-47))
    own = report("Cedar", {HURT: "4"})
    record = own.record
    record.id, record.sequence, record.submitted, record.received = incident.id, 1, True, hours_from_now(0)
    incident.file(own)
    assert [rolled_up(at=hours_from_now(hours))["totals"]["injured"] for hours in (-24, 1)] == [3, 4]
    text = told("--since", "issued")
    assert "Cedar: 4 injured or ill (up 1)." in text
    assert "correct" not in text


@pytest.mark.parametrize(("hurt", "dead_later", "is_named"), [("9", "1", False), ("8", "1", True), ("9", "0", True)])
def test_a_release_that_a_later_report_counts_is_not_called_uncounted(workspace, hurt, dead_later, is_named):
    held = report("Tank", {"public.fatalities.period": "pending", DEAD: "pending", HURT: "9"}, ends=-24)
    incident = file(workspace, held)
    rollup("--issue", at=hours_from_now(-23))
    revision = report("Tank", {DEAD: "1", HURT: hurt, "routing.submitted_at": hours_from_now(-12)}, ends=-24)
    record = revision.record
    record.id, record.sequence, record.revision, record.submitted = incident.id, 1, 1, True
    incident.file(revision)
    file(workspace, report("Tank", {DEAD: dead_later, HURT: "9"}))
    assert ("a correction has come" in told("--since", "issued")) is is_named


async def test_a_short_last_page_of_the_board_says_what_is_above(workspace):
    for name in "ABCDEFGH":
        file(workspace, report(name))
    async with opened(workspace) as console:
        await console.until("8 in all")
        assert "more above" not in await console.type("<down>")
        assert "(7 more above)" in await console.type("<down>" * 6)


@pytest.mark.parametrize(
    ("released", "words"), [("1", "3 more dead (1 from a count that was pending)."), ("0", "2 more dead.")]
)
def test_only_the_dead_that_were_pending_are_called_so(workspace, released, words):
    held = report("Tank", {"public.fatalities.period": "pending", DEAD: "pending"}, ends=-12)
    file(workspace, held, report("Tank", {DEAD: released}))
    file(workspace, report("Silo", {DEAD: "1"}, ends=-12), report("Silo", {DEAD: "3"}))
    assert words in told()


@pytest.mark.parametrize(
    ("released", "silo", "words"),
    [
        ("0", "1", "1 more dead (a correction)"),
        ("0", "3", "3 more dead (1 from a correction)"),
        ("1", "1", "2 more dead (1 from a count that was pending, 1 from a correction)"),
    ],
)
def test_deaths_that_a_correction_adds_are_not_told_as_new(workspace, released, silo, words):
    held = report("Tank", {"public.fatalities.period": "pending", DEAD: "pending"}, ends=-12)
    incidents = {"Tank": file(workspace, held), "Silo": file(workspace, report("Silo", {DEAD: "1"}, ends=-12))}
    ended = file(workspace, report("Mill", {DEAD: "2", "incident.version": "final"}, ends=-12))
    rollup("--issue")
    revision = report("Mill", {DEAD: "3", "incident.version": "final"}, ends=-12)
    record = revision.record
    record.id, record.sequence, record.revision, record.submitted = ended.id, 1, 1, True
    ended.file(revision)
    for name, dead in (("Tank", released), ("Silo", silo)):
        later = report(name, {DEAD: dead})
        incident = incidents[name]
        later.record.id, later.record.sequence, later.record.submitted = incident.id, 2, True
        incident.file(later)
    assert words in told("--since", "issued")
