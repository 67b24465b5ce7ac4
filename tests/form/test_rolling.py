from datetime import timedelta

import pytest

from ics209_tui.editing.shorthand import enter
from ics209_tui.form.editions import FEMA
from ics209_tui.form.holding import fatalities_to_clear, new_fatalities
from ics209_tui.form.report import Report
from ics209_tui.form.rolling import next_report
from ics209_tui.form.tables import to_tables
from tests.support.samples import NOW, changed, flood


def test_the_next_report_is_the_next_update_with_a_period_as_long():
    incident = to_tables(next_report(flood({"incident.version": "final"})))["incident"]
    assert (incident["version"], incident["report_number"]) == ("update", 3)
    assert (incident["period_from"], incident["period_to"]) == ("2026-04-03 06:00 EDT", "2026-04-03 18:00 EDT")


@pytest.mark.parametrize("version", ["initial", "initial+final"])
@pytest.mark.parametrize("start", ["2026-04-03 03:15 EDT", "2026-04-03 06:00 EDT", ""])
def test_an_initials_length_sets_no_pattern(version, start):
    initial = flood({"incident.version": version, "incident.period_from": start})
    assert next_report(initial)["incident.period_to"] == "2026-04-04 06:00 EDT"
    assert next_report(initial, timedelta(hours=8))["incident.period_to"] == "2026-04-03 14:00 EDT"


def test_it_clears_the_signers_the_events_and_this_period_and_keeps_the_rest():
    last = flood()
    report = next_report(last)
    cleared = {field.key for block in (12, 13, 14, 28) for field in FEMA.numbered(block).fields}
    cleared |= {key for key in last.values if key.endswith(".period")}
    moved_on = {"incident.report_number", "incident.period_from", "incident.period_to"}
    assert {key for key in last.values if not report[key]} == cleared
    assert {key for key in last.values if report[key] != last[key]} == cleared | moved_on


def test_this_period_sets_the_total_unless_the_total_was_typed():
    report = next_report(flood())

    def type_in(key, text):
        return changed(report, enter(report, key, text, flood(), NOW, report[key]).changes)

    report = type_in("public.injured.period", "2")
    assert report["public.injured.to_date"] == "13"
    report = type_in("public.injured.period", "3")
    assert report["public.injured.to_date"] == "14"
    report = type_in("public.injured.to_date", "20")
    report = type_in("public.injured.period", "4")
    assert report["public.injured.to_date"] == "20"


def test_fatalities_are_new_only_when_they_rise():
    assert new_fatalities(flood(), None)
    assert not new_fatalities(flood(), flood())
    assert new_fatalities(flood({"responders.fatalities.to_date": "1"}), flood())


def test_a_previous_report_with_no_total_counts_from_its_period():
    previous = flood({"public.injured.to_date": ""})
    changes = enter(next_report(previous), "public.injured.period", "1", previous, NOW).changes
    assert changes["public.injured.to_date"] == "5"


@pytest.mark.parametrize(
    ("start", "previous", "totals"),
    [
        (next_report(flood()), flood(), ["22", "11", "12", "11"]),
        (next_report(flood()), None, ["22", "11", "12", "11"]),
        (changed(next_report(flood()), {"public.injured.to_date": "40"}), flood(), ["40"] * 4),
        (Report({"incident.version": "initial"}), None, ["11", "", "1", ""]),
        (Report({"incident.version": "update"}), None, [""] * 4),
    ],
    ids=["next", "previous not at hand", "total typed in a text editor", "initial", "nothing to add to"],
)
def test_the_total_follows_each_correction_of_the_period(start, previous, totals):
    report, key = start, "public.injured.period"
    for typed, total in zip(["11", "1o", "1", ""], totals, strict=True):
        report = changed(report, enter(report, key, typed, previous, NOW, report[key]).changes)
        assert report["public.injured.to_date"] == total


def test_plus_adds_to_the_carried_value_when_the_previous_report_is_not_at_hand():
    entry = enter(next_report(flood()), "outlook.cost_to_date", "+1000", None, NOW, "185000")
    assert entry.changes == {"outlook.cost_to_date": "186000"}


def test_a_withheld_block_stays_withheld_until_it_is_filled_in():
    report = next_report(flood().without(frozenset({28, 31, 45})))
    assert (report.withheld, changed(report, {"outlook.cost_to_date": "5"}).withheld) == ({31, 45}, {31})


def test_a_revision_needs_clearance_only_for_more_deaths():
    cleared = flood({"record.fatalities_cleared": "true"})
    assert not fatalities_to_clear(flood(), None, revised=cleared)
    assert fatalities_to_clear(flood(), None, revised=flood())
    assert fatalities_to_clear(flood({"public.fatalities.to_date": "2"}), None, revised=cleared)
    assert fatalities_to_clear(flood({"responders.fatalities.period": "1"}), None, revised=cleared)
