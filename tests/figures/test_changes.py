from decimal import Decimal

import pytest

from ics209_tui.figures.changes import WITHHELD, changes, news
from ics209_tui.form.editions import FEMA
from ics209_tui.form.keys import ACTIVE, AGENCIES, KINDS, cell_key, name_key
from ics209_tui.form.rolling import next_report, revision_of
from tests.support.samples import changed, flood

FILED = {"record.sequence": "2"}


def following(typed):
    return changes(flood(), changed(next_report(flood()), typed))


def corrected(typed):
    return changes(flood(FILED), changed(revision_of(flood(FILED)), typed))


def test_what_every_new_report_brings_is_no_change():
    assert following({}) == []
    assert following({"routing.prepared_at": "2026-04-03 17:00 EDT", "public.injured.period": "0"}) == []
    initial = flood({"incident.version": "initial"})
    assert changes(initial, next_report(initial)) == []


def test_news_comes_first_and_the_dead_before_the_hurt():
    in_order = {
        "responders.fatalities.to_date": "1",
        "public.injured.to_date": "12",
        "structures.residences.destroyed": "7",
        "incident.size": "15 sq mi",
        "needs.h12": "2 teams",
        "needs.h24": "1 pump",
        "incident.version": "final",
        "outlook.cost_to_date": "200k",
        "summary.events": "Falling.",
        "outlook.planned_actions": "Pump.",
        "incident.commanders": "D. Invented",
        "routing.prepared_by": "E. Invented",
    }
    assert [change.key for change in following(in_order)] == list(in_order)
    later = changed(next_report(flood()), in_order)
    assert [change.key for change in news(flood(), later)] == list(in_order)[:-2]


def test_only_the_routine_fields_can_change_unseen():
    unseen = [field.key for field in FEMA.fixed_fields if not following({field.key: "7"})]
    assert unseen == [
        *("edition", "exercise"),  # unreadable, so they mean what they did
        *("incident.report_number", "incident.period_from", "incident.period_to"),
        *("routing.prepared_at", "routing.submitted_at", "routing.signature"),
    ]


def test_the_same_count_as_last_period_is_news():
    (change,) = following({"public.injured.period": "4", "public.injured.to_date": "15"})
    assert (change.before, change.after, change.this_period, change.difference) == ("11", "15", "4", 4)
    assert change.label == "Public: With Injuries/Illness, to date"


@pytest.mark.parametrize("count", ["2", "unknown"])
def test_a_count_is_told_though_its_total_stands(count):
    (change,) = following({"public.missing.period": count})
    assert (change.before, change.after, change.this_period) == ("2", "2", count)


@pytest.mark.parametrize(
    ("key", "text", "difference"),
    [
        ("incident.size", "9,000 acres", 40),
        ("incident.size", "30 blocks", None),
        ("incident.percent_completed", "30.5", Decimal("-4.5")),
        ("outlook.cost_to_date", "200k", 15000),
        ("outlook.cost_to_date", "unk", None),
        ("outlook.cost_to_date", "", None),
    ],
)
def test_figures_give_their_difference(key, text, difference):
    assert [change.difference for change in following({key: text})] == [difference]


def test_another_spelling_is_no_change():
    assert following({"outlook.cost_to_date": "185k", "incident.name": "MILL CREEK  FLOOD"}) == []


def test_each_tick_is_told():
    found = following({ACTIVE: "area_restriction\nnotifications_completed\nrepopulation_in_progress"})
    assert [(change.label, change.after) for change in found] == [
        ("Evacuation(s) in Progress", ""),
        ("Repopulation in Progress", "ticked"),
    ]


def test_resources_match_by_name_in_any_order():
    later = next_report(flood())
    agency, kind = later.items(AGENCIES)[0], later.items(KINDS)[0]
    later.set_items(AGENCIES, reversed(later.items(AGENCIES)))
    later[name_key(AGENCIES, agency)] = "city fd"
    later[cell_key(agency, kind)] = "3/12"
    later.add_row(AGENCIES, "BLM")
    assert [(change.label, change.before, change.after) for change in changes(flood(), later)] == [
        ("Total personnel", "105", "109"),
        ("Agency", "", "BLM"),
        ("city fd, Rescue Boat", "2/8", "3/12"),
    ]


def test_a_withheld_block_is_one_line_and_shows_no_value():
    found = changes(flood(), next_report(flood()).without(frozenset({31, 49})))
    assert [(change.block, change.before, change.after) for change in found] == [(31, "", WITHHELD), (48, "", WITHHELD)]
    (change,) = changes(flood().without(frozenset({7})), next_report(flood()))
    assert (change.before, change.difference) == (WITHHELD, None)


@pytest.mark.parametrize(
    "typed",
    [
        {"incident.period_to": "2026-04-03 07:00 EDT"},
        {"public.injured.period": ""},
        {"summary.events": ""},
        {"incident.name": "Mill creek Flood"},
    ],
)
def test_in_a_revision_anything_but_the_stamp_is_a_correction(typed):
    assert corrected({}) == []
    assert [change.key for change in corrected(typed)] == list(typed)


def test_a_new_draft_is_no_correction_of_another_posts_report_of_its_number():
    assert changes(flood(FILED), changed(next_report(flood()), FILED)) == []
