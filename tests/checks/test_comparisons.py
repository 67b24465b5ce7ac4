"""The warnings that come of comparing a report with the one before."""

import pytest

from ics209_tui.checks import comparisons
from ics209_tui.checks.rules import check
from ics209_tui.form.editions.fema_rows import PUBLIC, RESPONDERS
from ics209_tui.form.holding import with_deaths_held
from ics209_tui.form.keys import OTHER_RESPONDERS
from ics209_tui.form.rolling import next_report
from tests.support.samples import changed, flood

RULES = {rule.__name__ for rule in comparisons.RULES}
PUBLIC_ROWS = [row.name for row in PUBLIC.rows]
RESPONDER_ROWS = [row.name for row in RESPONDERS.rows]
ROWS = [f"public.{row}" for row in PUBLIC_ROWS] + [f"responders.{row}" for row in RESPONDER_ROWS]
ONLY_GROW = [f"{table}.{row}" for table in ("public", "responders") for row in ("fatalities", "injured", "immunized")]


def compared(report, previous):
    return [finding for finding in check(report, previous) if finding.rule in RULES]


def warned(changes, last=None):
    previous = flood(last)
    findings = compared(changed(next_report(previous), changes), previous)
    assert all(finding.level == "warning" for finding in findings)
    return [finding.field for finding in findings]


def row_warned(row, last, period, total, last_period=""):
    before = {f"{row}.to_date": last, f"{row}.period": last_period}
    return warned({f"{row}.period": period, f"{row}.to_date": total}, before)


def test_the_next_report_starts_with_none():
    assert warned({}) == []


def test_two_missing_people_are_found():
    assert warned({"public.missing.period": "0", "public.missing.to_date": "0"}) == []


@pytest.mark.parametrize("row", ROWS)
@pytest.mark.parametrize(
    ("period", "total"), [("0", "0"), ("", "3"), ("2", "6"), ("N/A", "4"), ("unk", "4"), ("", ""), ("", "N/A")]
)
def test_a_lower_total_warns_once_and_only_in_rows_that_cannot_fall(row, period, total):
    assert row_warned(row, "5", period, total) == ([f"{row}.to_date"] if row in ONLY_GROW else [])


@pytest.mark.parametrize("row", ROWS)
def test_a_higher_total_warns_in_every_row(row):
    for period in ("2", "", "N/A"):
        assert row_warned(row, "5", period, "8") == [f"{row}.to_date"]
    assert row_warned(row, "5", "3", "8") == []


@pytest.mark.parametrize(("last", "period", "total"), [("unk", "1", "9"), ("5", "unk", "9"), ("5", "1", "unk")])
def test_an_unknown_term_leaves_no_sum_to_check(last, period, total):
    assert row_warned("public.injured", last, period, total) == []


@pytest.mark.parametrize("row", ["public.fatalities", "public.injured"])
def test_a_count_with_no_total_last_time_is_the_least_that_the_total_can_be(row):
    assert row_warned(row, "", "0", "2", last_period="3") == [f"{row}.to_date"]
    assert row_warned(row, "", "0", "4", last_period="3") == []


@pytest.mark.parametrize(("total", "fields"), [("0", []), ("1", []), ("2", ["responders.other[0].to_date"])])
def test_an_added_row_may_fall_too(total, fields):
    report = next_report(flood())
    report[report.row_keys(OTHER_RESPONDERS, report.items(OTHER_RESPONDERS)[0])[-1]] = total
    assert [finding.field for finding in compared(report, flood())] == fields


def test_only_destroyed_structures_may_not_fall():
    assert warned({"structures.residences.threatened": "0", "structures.residences.damaged": "3"}) == []
    for fewer in ("5", "", "N/A"):
        assert warned({"structures.residences.destroyed": fewer}) == ["structures.residences.destroyed"]


@pytest.mark.parametrize(
    ("remarks", "explains"),
    [
        ("One. Two. Three. Mapped again.", True),
        ("Mapped again", True),
        ("One. Three.", False),
        ("Three.\nOne.", False),
        ("N/A", False),
        ("None.", False),
        ("", False),
    ],
)
def test_only_something_new_in_the_remarks_explains_a_smaller_size(remarks, explains):
    fields = warned({"incident.size": "9 sq mi", "outlook.remarks": remarks}, {"outlook.remarks": "One. Two. Three."})
    assert fields == ([] if explains else ["incident.size"])


def test_withheld_remarks_may_hold_the_explanation():
    report = changed(next_report(flood()), {"incident.size": "9 sq mi"})
    assert compared(report.without(frozenset({47})), flood()) == []


def test_a_block_withheld_last_time_is_not_compared():
    report = changed(next_report(flood()), {"public.fatalities.to_date": "0"})
    assert compared(report, flood().without(frozenset({31}))) == []


def test_a_name_that_lost_its_accent_on_a_link_has_not_changed():
    assert warned({"incident.name": "Cañon Flood"}, {"incident.name": "CANON FLOOD"}) == []


def test_indiana_allows_a_gap_but_no_overlap():
    indiana = {"edition": "indiana"}
    assert warned({"incident.period_from": "2026-04-03 08:00 EDT"}, indiana) == []
    assert warned({"incident.period_from": "2026-04-03 04:00 EDT"}, indiana) == ["incident.period_from"]


@pytest.mark.parametrize(
    ("changes", "warns"),
    [
        ({}, True),
        ({"public.fatalities.period": "0"}, True),
        ({"public.fatalities.period": "pending"}, False),
        ({"public.fatalities.period": "2", "public.fatalities.to_date": "3"}, False),
        ({"public.fatalities.to_date": "3"}, False),
        ({"outlook.remarks": "The two were found alive."}, False),
    ],
)
def test_a_draft_that_did_not_carry_a_held_death_on_is_warned_of_it(changes, warns):
    two_more = flood({"public.fatalities.period": "2", "public.fatalities.to_date": "3"})
    previous = with_deaths_held(two_more, flood())
    assert compared(next_report(previous), previous) == []
    as_an_older_release_starts_it = changed(next_report(flood()), changes)
    rules = [finding.rule for finding in compared(as_an_older_release_starts_it, previous)]
    assert ("held_deaths_are_not_dropped" in rules) == warns
