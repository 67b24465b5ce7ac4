"""A roll-up is the same whatever a withheld block held, and says which of its figures are not for release."""

import pytest

from ics209_tui.desk.marking import set_sensitive
from ics209_tui.figures.measures import LACKING, MEASURES
from ics209_tui.figures.record import figures_of
from ics209_tui.form.holding import with_deaths_held
from ics209_tui.form.topics import Topic
from ics209_tui.form.totals import NOTHING
from ics209_tui.store.incidents.marks import change_marks
from tests.support.incidents import file, report, rolled_up, rollup, start_draft
from tests.support.morning import people
from tests.support.samples import NOW, changed, flood, wildfire

FORMATS = ("text", "markdown", "json", "csv", "geojson")
SECRET = {"sensitive": "31"}


def everything(*options):
    results = [rollup(*options, format=format) for format in FORMATS]
    return "".join(result.out + result.err for result in results)


def told_by(figures):
    """Less what another block may give too: its position, its number and its zone."""
    return figures._replace(position=(), sequence=0, sensitive=(), texts=figures.texts | {"incident.zone": ""})


@pytest.mark.parametrize("sample", [flood, wildfire])
def test_no_figure_tells_what_a_withheld_block_held(sample):
    whole = changed(sample(), {"sensitive": "", "public.injured.to_date": "3 or 4"})
    whole["public.fatalities.period"] = "pending"
    for block in sorted(whole.filled_blocks() - {0}):
        marked = changed(whole, {"sensitive": str(block)})
        here, received = figures_of(marked).for_release(), figures_of(marked.without(marked.sensitive))
        assert not here.sensitive and told_by(here) == told_by(received), block


@pytest.mark.parametrize("version", ["initial", "final"])
def test_a_withheld_version_is_not_told(version):
    figures = figures_of(report("Oak", {"incident.version": version, "sensitive": "3"})).for_release()
    assert not figures.is_initial and not figures.is_final


@pytest.mark.parametrize(("block", "is_shown"), [("22", False), ("23", False), ("26", False), ("31", True)])
def test_any_block_that_gives_the_position_withholds_it(block, is_shown):
    assert bool(figures_of(flood({"sensitive": block})).for_release().position) is is_shown


def test_a_withheld_block_lacks_its_terms_but_for_who_is_out_now():
    figures = figures_of(report("Oak", SECRET | people(missing=(3, 1)))).for_release()
    names = ("missing", "missing_now", "acres")
    assert [figures.amount(MEASURES[name]) for name in names] == [LACKING, NOTHING, NOTHING]
    assert [figures.given_amounts().get(name) for name in names] == [LACKING, None, None]


def test_a_block_is_marked_once_and_never_if_it_is_withheld():
    figures = figures_of(report("Oak", {"sensitive": "7\n31"}).without(frozenset([31])))
    marked = figures.marked([Topic.SIZE, Topic.PUBLIC, Topic.NEEDS])
    assert (marked.sensitive, marked.withheld) == ([Topic.SIZE, Topic.NEEDS], [Topic.PUBLIC])
    assert marked.for_release().withheld == [Topic.PUBLIC, Topic.SIZE, Topic.NEEDS]


def test_a_count_that_is_typed_over_a_held_one_is_in_no_figure():
    held = with_deaths_held(report("Oak", people(fatalities=7)), None)
    assert figures_of(changed(held, people(fatalities=8))) == figures_of(held)


def test_a_name_that_only_the_draft_marks_is_in_no_format(workspace):
    for name in ("Oak Complex", "oak complex"):
        county = {"location.county": "Brown" if name.islower() else "Lane"}
        file(workspace, report(name, county))
        start_draft(workspace, report(name, county | {"sensitive": "1"}, ends=12))
    assert not any(words in everything().lower() for words in ("oak", "(name withheld) ("))
    assert "NOT FOR RELEASE: block 1." in " ".join(rollup("--include-sensitive").out.split())


@pytest.mark.parametrize("options", [(), ("--since", "20h")])
def test_no_change_tells_what_an_earlier_report_withheld(workspace, options):
    earlier = [report("Oak", SECRET | people(injured=777), ends=ends) for ends in (-24, -12)]
    file(workspace, *earlier, report("Oak", people(injured=7)))
    assert not any(figure in everything(*options) for figure in ("777", "770"))
    assert rolled_up(*options, "--include-sensitive")["by_name"]["Oak"]["sensitive"] == [31]


def test_no_change_tells_what_an_issued_rollup_or_a_rival_withheld(workspace):
    file(workspace, report("Oak", SECRET | people(injured=777), ends=-12))
    rollup("--issue", "--include-sensitive")
    file(workspace, report("Oak", people(injured=7) | {"location.county": "Brown"}))
    rival = report("Oak", people(injured=888) | {"sensitive": "17\n31", "location.county": "Lane"})
    file(workspace, rival, sequence=2, received="2026-04-03 06:01 EDT")
    assert not any(secret in everything("--since", "issued") for secret in ("777", "770", "888", "Lane"))
    assert "888" not in everything("--include-sensitive")  # a clash's line bears no mark


def test_a_block_that_the_eoc_marks_is_withheld_from_every_report(workspace):
    incident = file(workspace, report("Oak", people(injured=555), ends=-12), report("Oak", people(injured=777)))
    set_sensitive(workspace.library, incident, [31])
    assert not any(figure in everything() for figure in ("555", "777", "222"))


def test_a_withheld_period_is_not_told_by_when_it_was_due_or_ended(workspace):
    file(workspace, report("Oak", {"sensitive": "11"}))
    file(workspace, report("Elm", {"sensitive": "11", "incident.version": "final"}))
    file(workspace, report("Ash", {"incident.version": "final"}))
    incidents = rolled_up()["by_name"]
    assert (incidents["Oak"]["due"], incidents["Elm"]["ended_at"]) == (None, None)
    assert incidents["Ash"]["ended_at"] == "2026-04-03T06:00:00-04:00"


def test_what_is_not_withheld_stays():
    fields = {"public.fatalities.period": "pending", "public.injured.to_date": "3 or 4", "sensitive": "28"}
    for version, resources in (("initial+final", {"Engine strike team": "1/21"}), ("update", None)):
        figures = figures_of(report("Oak", fields | {"incident.version": version}, resources=resources))
        assert figures.has_strike_teams is bool(resources)
        assert figures.for_release() == figures._replace(sensitive=(), withheld=[Topic.EVENTS])


def test_the_resource_table_is_withheld_whole_and_tells_of_no_strike_team():
    marked = report("Oak", {"sensitive": "50"}, resources={"Engine strike team": "1/21"})
    assert not figures_of(marked).for_release().has_strike_teams
    assert Topic.AGENCIES in figures_of(report("Oak", {"record.withheld": "50"})).withheld


def test_a_withheld_period_is_told_by_no_closing_but_the_eocs_own_time_is(workspace):
    incident = file(workspace, report("Oak", {"sensitive": "11"}))
    change_marks(incident.folders, closed_after=1, closed_at=NOW.timestamp())
    assert rolled_up()["ended"][0]["ended_at"] == "2026-04-03T06:05:00-04:00"


@pytest.mark.parametrize("marked_in", ["report", "draft"])
def test_a_namesake_is_not_told_apart_by_a_county_that_is_withheld(workspace, marked_in):
    lane = report("Oak", {"location.county": "Lane", "sensitive": "17" if marked_in == "report" else ""})
    incident = file(workspace, lane)
    start_draft(workspace, changed(lane, {"sensitive": "17" if marked_in == "draft" else ""}))
    file(workspace, report("oak", {"location.county": "Brown"}))
    assert f"Oak ({incident.id})" in rollup().out and "Oak (Lane" not in rollup().out and "oak (Brown)" in rollup().out


def test_a_clash_does_not_tell_whether_a_withheld_count_is_the_higher(workspace):
    file(workspace, report("Oak", SECRET | people(injured=9)))
    file(workspace, report("Oak", people(injured=5)), sequence=1, received="2026-04-03 06:01 EDT")
    assert rolled_up()["clashes"][0]["text"].endswith("another gives injured or ill 5")


def test_a_members_sensitive_block_marks_the_whole_rollup(workspace):
    member = file(workspace, report("Oak", SECRET | people(injured=9), ends=-30))
    whole = file(workspace, report("Rim", ends=-12), report("Rim"))
    change_marks(member.folders, part_of=whole.id, included_from=1)
    assert "NOT FOR RELEASE" in rollup("--include-sensitive").out.partition("\n\n")[0]
