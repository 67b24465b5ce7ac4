"""How each incident counts: in full, by its tolls, through its complex, or not at all; and what is said of it."""

from datetime import UTC

import pytest

from ics209_tui.desk.rolling_up import Request, current_figures, roll_up
from ics209_tui.form.rhythm import Schedule
from ics209_tui.rollup.counting import gather
from ics209_tui.rollup.model import Scope
from ics209_tui.store.incidents.marks import change_marks
from tests.support.incidents import AT, file, hours_from_now, report, start_draft
from tests.support.morning import people
from tests.support.samples import NOW

HOUR = 3600
RECEIVED = "2026-04-03 06:01 EDT"


def rolled(workspace, *, after=None, **asked):
    """`after` is the roll-up that was last issued."""
    issued = {"since": "issued", "issued": after.snapshot} if after else {}
    return roll_up(workspace, Request(**{"at": AT} | issued | asked))


def final(name, fields=None, **more):
    return report(name, {"incident.version": "final"} | (fields or {}), **more)


def close(incident, *, hours):
    change_marks(incident.folders, closed_after=len(incident.filed()), closed_at=NOW.timestamp() + hours * HOUR)


def make_part(member, whole, *, from_report=1):
    change_marks(member.folders, part_of=whole.id, included_from=from_report)


def spoil(path):
    path.unlink()
    path.write_text("= cut short")


def named(entries):
    return [entry.name for entry in entries]


def reasons(remarks):
    return [f"{remark.name} {remark.reason}" for remark in remarks]


def stood(rollup, *incidents):
    return [rollup.snapshot.by_folder()[incident.id][1] for incident in incidents]


# What is in no total


def test_what_is_left_out_is_counted_by_its_reason(workspace):
    file(workspace, report("Oak"), report("Oak", ends=12))
    file(workspace, report("Elm"))
    file(workspace, report("Drill", {"exercise": "true"}))
    start_draft(workspace, report("Gone", {"exercise": "true"})).discard()
    rollup = rolled(workspace)
    assert (named(rollup.entries), rollup.later, rollup.other_kind) == (["Elm", "Oak"], 1, 1)
    assert rollup.not_counted == rollup.missing == []


def test_an_unreadable_report_is_missing_from_the_totals_but_a_draft_is_not(workspace):
    filed, drafted = file(workspace, report("Oak")), start_draft(workspace, report("Elm"))
    spoil(filed.folder / "0001.toml")
    spoil(drafted.draft_path)
    rollup = rolled(workspace)
    assert (rollup.unreadable, len(rollup.not_counted)) == (1, 2)
    assert reasons(rollup.missing) == [f"Incident {filed.id} damaged"]


def test_what_the_totals_lack_is_named_in_order(workspace):
    file(workspace, report("Yew"), received=RECEIVED, unverified=True)
    file(workspace, report("pine", {"public.fatalities.period": "pending"}))
    file(workspace, report("Oak"), report("Oak", ends=-12))
    spoil(file(workspace, report("Elm", ends=-12), report("Elm")).folder / "0002.toml")
    file(workspace, report("Fir"), received=RECEIVED, unverified=True)
    file(workspace, report("Fir"))  # which overtakes it
    file(workspace, report("Ash"))
    file(workspace, report("Ash"), received=RECEIVED, unverified=True, sequence=1, revision=1)
    rollup = rolled(workspace)
    assert reasons(rollup.missing) == ["Ash unverified", "Elm damaged", "Oak order", "pine pending", "Yew unverified"]
    assert "Yew unverified" in reasons(rollup.not_counted)


@pytest.mark.parametrize(
    ("last", "is_missed"), [(report("Oak"), True), (final("Oak"), True), (final("Oak", ends=-200), False)]
)
def test_an_incident_that_was_in_the_last_issue_does_not_drop_out_unsaid(workspace, last, is_missed):
    file(workspace, last)
    issued = rolled(workspace)
    assert rolled(workspace, after=issued).missing == []
    before_its_report = Request(at=hours_from_now(-300), since="issued", issued=issued.snapshot._replace(at=0))
    assert reasons(roll_up(workspace, before_its_report).missing) == ["Oak gone"] * is_missed


def test_once_one_open_incident_says_who_is_out_now_the_rest_are_asked(workspace):
    file(workspace, report("Oak", people(missing=(3, 1), evacuated=5)))
    file(workspace, report("Elm", people(missing=2)))
    file(workspace, final("Ash", people(evacuated=(9, 4))))
    sums = rolled(workspace).sums
    assert [str(sums[name].total) for name in ("missing_now", "evacuated_now")] == ["at least 1", ""]


# Incidents that have ended


def test_an_ended_incident_has_a_paragraph_for_a_day_and_then_only_its_tolls(workspace):
    incidents = [
        file(workspace, report("Open", length=1)),
        file(workspace, final("Day old", ends=-24)),
        file(workspace, final("older", ends=-25)),
        file(workspace, final("Past", ends=-60)),
        file(workspace, final("Long ago", ends=-200)),
    ]
    close(file(workspace, report("Closed")), hours=-1)
    rollup = rolled(workspace, at=hours_from_now(0))
    assert (named(rollup.entries), named(rollup.ended_entries)) == (["Open", "Day old"], ["Closed", "older", "Past"])
    assert (stood(rollup, *incidents), rollup.earlier) == (["open", "ended", "ended", "ended", "earlier"], 1)


@pytest.mark.parametrize(("start", "counted"), [(-200, ["Elm"]), (-199, [])])
def test_the_totals_may_begin_at_a_chosen_time(workspace, start, counted):
    file(workspace, final("Elm", ends=-200))
    assert named(rolled(workspace, start=hours_from_now(start)).counted) == counted


def test_a_final_inside_a_long_window_is_in_the_totals(workspace):
    file(workspace, final("Elm", ends=-200))
    close(file(workspace, report("Closed", ends=-400)), hours=-390)
    assert named(rolled(workspace, since=hours_from_now(-200)).counted) == ["Elm"]
    assert named(rolled(workspace, since=hours_from_now(-500)).counted) == ["Elm"]
    assert rolled(workspace, since=hours_from_now(-199)).counted == []
    assert rolled(workspace, after=rolled(workspace, at=hours_from_now(-300))).counted == []


@pytest.mark.parametrize(("is_busy", "ends", "is_named"), [(0, -72, 1), (0, -73, 0), (1, -1, 1), (1, -2, 0)])
def test_a_clash_over_an_old_final_is_named_if_the_other_side_is_recent(workspace, is_busy, ends, is_named):
    if is_busy:
        file(workspace, report("Open", ends=-1))
    file(workspace, final("Elm", ends=-200))
    for rival in (report("Elm", ends=ends), report("Elm", ends=-300)):
        file(workspace, rival, sequence=1, received=RECEIVED)
    assert reasons(rolled(workspace, at=hours_from_now(0)).clashes) == ["Elm clash"] * is_named


def test_news_of_an_incident_that_is_in_no_total_is_told_once(workspace):
    def news(**asked):
        return [remark.text.partition(", but")[0] for remark in rolled(workspace, **asked).not_counted]

    file(workspace, report("Open"))
    first = rolled(workspace)
    file(workspace, final("Elm", ends=-200))
    assert news() == news(since="issued") == []
    assert news(after=first) == ["a late report has come"]
    second = rolled(workspace)
    assert news(after=second) == []
    file(workspace, final("Elm", people(fatalities=2), ends=-200), sequence=1, revision=1)
    assert news(after=second) == ["a correction has come (fatalities 2)"]
    file(workspace, final("Elm", ends=-190))
    assert news(after=second) == ["a late report has come"]
    assert current_figures(workspace, workspace.library.index.fresh(), exercise=False).not_counted == []


def test_a_correction_of_such_an_incident_is_told_if_it_came_since_the_time_asked_for(workspace):
    file(workspace, final("Elm", ends=-200), received="2026-03-27 06:00 UTC")
    file(workspace, final("Elm", people(fatalities=2), ends=-200), sequence=1, revision=1, received=RECEIVED)
    assert reasons(rolled(workspace, since="10h").not_counted) == ["Elm earlier"]


# Complexes


def test_a_member_counts_only_through_the_outermost_complex(workspace):
    oak, elm, rim = (file(workspace, report(name, people=10, ends=-40)) for name in ("Oak", "elm", "Rim"))
    make_part(oak, elm)
    make_part(elm, rim)
    file(workspace, report("Oak", ends=12))  # so that the replay works out when it was due
    rollup = rolled(workspace)
    assert named(rollup.members) == named(rollup.entries[0].members) == ["elm", "Oak"]
    assert {(member.part_of, member.due, member.overdue) for member in rollup.members} == {("Rim", None, False)}
    assert (rollup.sums["personnel"].total.number, stood(rollup, oak, rim)) == (10, ["member", "open"])


def test_a_member_counts_by_itself_until_a_report_of_the_complex_includes_it(workspace):
    make_part(file(workspace, report("Oak")), file(workspace, report("Rim")), from_report=2)
    make_part(file(workspace, report("Elm")), start_draft(workspace, report("Unreported")))
    assert named(rolled(workspace).counted) == ["Elm", "Oak", "Rim"]


def test_in_a_ring_of_complexes_each_counts_by_itself(workspace):
    oak, elm, ash = (file(workspace, report(name)) for name in ("Oak", "Elm", "Ash"))
    for member, whole in ((oak, elm), (elm, oak), (ash, oak)):
        make_part(member, whole)
    rollup = rolled(workspace)
    assert named(rollup.counted) == ["Elm", "Oak"]
    assert [(member.name, member.part_of) for member in rollup.members] == [("Ash", "Oak")]


def test_a_member_ends_with_its_complex(workspace):
    oak = file(workspace, report("Oak", ends=-210))
    make_part(oak, file(workspace, final("Rim", ends=-200)))
    rollup = rolled(workspace)
    assert (rollup.earlier, rollup.tolls_from, stood(rollup, oak)) == (2, None, ["earlier"])


@pytest.mark.parametrize(("from_report", "change"), [(2, 0), (1, 60)])
@pytest.mark.parametrize("is_issued", [False, True])
def test_joining_a_complex_is_no_rise_in_the_totals(workspace, from_report, change, is_issued):
    oak = file(workspace, report("Oak", people=60, ends=-30))
    make_part(oak, file(workspace, report("Rim", people=50, ends=-12)), from_report=from_report)
    issued = rolled(workspace) if is_issued else None
    file(workspace, report("Rim", people=110))
    assert rolled(workspace, after=issued).sums["personnel"].moved.number == change


def test_joining_is_judged_by_what_was_issued_and_a_new_complex_takes_over_its_members(workspace):
    oak = file(workspace, report("Oak", people=60, ends=-30))
    rim = file(workspace, report("Rim", people=110))
    issued = rolled(workspace)
    make_part(oak, rim)
    assert rolled(workspace, after=issued).sums["personnel"].moved.number == -60
    assert rolled(workspace).sums["personnel"].moved.number == 50


def test_an_incident_that_is_joined_to_a_member_leaves_the_totals(workspace):
    oak, twin = file(workspace, report("Oak", people=60)), file(workspace, report("Twin", people=7))
    make_part(oak, file(workspace, report("Rim", people=110)))
    issued = rolled(workspace)
    workspace.library.joins.join(twin.id, oak.id)
    assert rolled(workspace, after=issued).sums["personnel"].moved.number == -7


def test_only_namesakes_in_several_counties_have_a_subtotal(workspace):
    def flood(name, county, **more):
        return report(name, {"location.county": county} | people(injured=1), **more)

    for name in ("Yew", "Ash"):
        file(workspace, flood(name, "Lane", people=9 if name == "Yew" else 2))
        file(workspace, flood(name.upper(), "Brown"))
    for one in (flood("Elm", "Lane"), flood("ELM", "Brown", ends=12), flood("Oak", "Lane"), flood("OAK", "Lane")):
        file(workspace, one)
    subtotals = rolled(workspace).subtotals
    assert [(one.name, one.sums["injured"].total.number) for one in subtotals] == [("Ash", 2), ("Yew", 2)]


# Order


def test_the_late_come_first_then_the_new_then_the_largest_and_the_ended_last(workspace):
    in_order = [
        [report("Very late", ends=-50)],
        [report("Late", ends=-40)],
        [report("New", people=1)],
        [report("Big", ends=-12), report("Big", people=90)],
        [report("ash", ends=-6), report("ash", people=5, ends=0)],
        [report("Elm", ends=-12), report("Elm", people=5, ends=-1)],
        [report("Done", ends=-12), final("Done", people=900)],
    ]
    for reports in in_order:
        file(workspace, *reports)
    assert named(rolled(workspace).entries) == [reports[0]["incident.name"] for reports in in_order]


def test_the_order_of_namesakes_does_not_depend_on_the_boards(workspace):
    ids = sorted(file(workspace, report(name)).id for name in ("Oak", "OAK"))
    rows = workspace.library.index.fresh(thorough=True)
    for order in (rows, rows[::-1]):
        assert [entry.id for entry in gather(workspace.library, order, Scope(NOW, UTC), Schedule()).entries] == ids


# What its changes are against


def test_a_report_is_not_late_at_the_minute_that_it_is_due(workspace):
    file(workspace, report("Oak", ends=-24, length=24))
    (entry,) = rolled(workspace, at=hours_from_now(0)).entries
    assert (entry.due, entry.overdue) == (NOW.timestamp() - 300, False)


def test_a_report_with_no_time_is_early_enough_for_any_replay(workspace):
    file(workspace, report("Oak", {"incident.period_from": "", "incident.period_to": ""}))
    assert named(rolled(workspace, at=hours_from_now(-100)).entries) == ["Oak"]


def test_a_report_that_is_found_unreadable_gives_way_to_the_one_before(workspace):
    incident = file(workspace, *(report("Oak", ends=12 * place) for place in range(-1, 3)))
    library = workspace.library
    rows = library.index.fresh(thorough=True)
    spoil(incident.folder / "0002.toml")
    rollup = gather(library, rows, Scope(NOW, UTC, is_replay=True), Schedule())
    assert ([entry.figures.sequence for entry in rollup.entries], reasons(rollup.missing)) == ([1], ["Oak damaged"])


@pytest.mark.parametrize("how", ["final", "closed"])
@pytest.mark.parametrize("is_issued", [False, True])
def test_an_incident_that_opens_again_brings_back_all_its_personnel(workspace, how, is_issued):
    incident = file(workspace, (final if how == "final" else report)("Oak", people=40, ends=-12))
    if how == "closed":
        close(incident, hours=-11)
    issued = rolled(workspace) if is_issued else None
    file(workspace, report("Oak", people=50))
    (entry,) = rolled(workspace, after=issued).entries
    assert (entry.moved["personnel"].number, entry.is_reopened) == (50, how == "closed")


def test_closing_an_incident_does_not_reopen_it(workspace):
    close(file(workspace, report("Oak", ends=-30)), hours=-1)
    assert [entry.is_reopened for entry in rolled(workspace).counted] == [False]


def test_an_incident_that_was_in_no_total_brings_all_its_dead(workspace):
    file(workspace, final("Oak", people(fatalities=2), ends=-200))
    issued = rolled(workspace)
    file(workspace, report("Oak", people(fatalities=3)))
    assert rolled(workspace, after=issued).sums["fatalities"].moved.number == 3


def test_only_a_clash_over_the_report_that_is_used_says_what_the_other_gives(workspace):
    for sequence in (1, 2, 3):
        ends = 12 * (sequence - 2)
        file(workspace, report("Oak", people(injured=5), ends=ends))
        file(workspace, report("Oak", people(fatalities=2, injured=1), ends=ends), sequence=sequence, received=RECEIVED)
    told = [remark.text.partition("is used")[2] for remark in rolled(workspace).clashes]
    assert told == ["", "; another gives fatalities 2"]
