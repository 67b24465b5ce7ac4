"""Each rule, with a change to the clean flood report that trips it and a near one that does not."""

import pytest

from ics209_tui.checks import comparisons
from ics209_tui.checks import rules as checks
from ics209_tui.checks.rules import Neighbour, check
from ics209_tui.form.conflicts import conflict_list
from ics209_tui.form.editions import FEMA
from ics209_tui.form.keys import AGENCIES, name_key
from ics209_tui.form.record import CARRIED, CONFLICTS
from ics209_tui.form.rolling import next_report
from tests.support.samples import changed, flood, from_toml

E, W = "error", "warning"
INDIANA = {"edition": "indiana"}
NO_REMARKS = {"outlook.remarks": ""}


def blank(block):
    return {field.key: "" for field in FEMA.numbered(block).fields}


def one(key, bad, good, **setting):
    return key, {key: bad} | setting.get("given", {}), {key: good} | setting.get("given", {})


REQUIRED = [
    *("incident.name", "incident.version", "incident.commanders", "incident.start", "incident.definition"),
    *("incident.period_from", "incident.period_to", "routing.prepared_by", "routing.prepared_position"),
    *("routing.approved_by", "routing.approved_position", "routing.sent_to", "location.description", "summary.events"),
]
NOBODY_HARMED = blank(31) | blank(32) | {"public.evacuated.to_date": "5", "safety.remarks": ""}
ALONE = [
    *(("required_blocks", E, key, {key: " "}, {"incident.number": ""}) for key in REQUIRED),
    *(("applicable_blocks", W, *one(f"location.{name}", "", "N/A")) for name in ("state", "county", "city", "jurisdiction")),
    ("applicable_blocks", W, "public.fatalities.period", blank(31), blank(31) | {"public.missing.to_date": "N/A"}),
    ("completion_date_given", W, "outlook.completion_date", blank(43), blank(43) | {"incident.version": "final"}),
    ("values_can_be_read", E, *one("public.injured.period", "12o", "unk")),
    ("values_can_be_read", E, *one("incident.percent_completed", "101", "100")),
    ("values_can_be_read", E, *one("location.latitude", "91 N", "39.2014")),
    ("values_can_be_read", E, *one("location.longitude", "181 W", "-85.9214")),
    ("values_can_be_read", E, *one("location.usng", "16S AA 9313 3968", "16SEJ93133968")),
    ("values_can_be_read", E, *one("location.utm", "61S 593134 4339681", "16 593134 4339681")),
    ("values_can_be_read", E, *one("safety.active", "dragons", "N/A")),
    ("values_can_be_read", E, *one("sensitive", "54", "all")),
    ("marks_fit_the_edition", W, "routing.approved_by", {"sensitive": "13"}, {"sensitive": "14"}),
    ("values_can_be_read", W, *one("incident.size", "14", "14 sq mi")),
    ("values_can_be_read", W, *one("outlook.final_size", "15", "two counties")),
    ("values_can_be_read", W, *one("location.utm", "593134 4339681", "16S 593134 4339681")),
    ("values_can_be_read", W, *one("location.longitude", "85.9214", "85.9214 W")),
    ("conflicts_are_settled", E, "incident.size", {CONFLICTS: conflict_list([("incident.size", "9 acres")])}, {}),
    ("period_runs_forward", E, *one("incident.period_to", "2026-04-02 17:30 EDT", "2026-04-02 17:30 CDT")),
    ("period_fits_incident", W, *one("incident.period_from", "2026-04-02 03:39 EDT", "2026-04-02 03:40 EDT")),
    ("period_fits_incident", W, "incident.period_from", {"incident.version": "initial"}, {"incident.version": "initial"} | INDIANA),
    ("prepared_before_submitted", W, *one("routing.prepared_at", "2026-04-03 06:06 EDT", "2026-04-03 06:05 EDT")),
    ("zones_are_in_season", W, *one("incident.start", "2026-04-02 03:40 EST", "2026-04-02 03:40 CDT")),
    *(("estimates_are_allowed", E, *one(f"public.{row}.to_date", "20e", "20")) for row in ("fatalities", "immunized", "quarantined")),
    ("estimates_are_allowed", E, "responders.injured.to_date", {"responders.injured.to_date": "3e"} | INDIANA, {"public.injured.to_date": "11e"}),
    *(
        ("estimates_are_allowed", E, key, {key: "3e"}, {key: "3e"} | INDIANA)
        for key in (f"responders.{row}.to_date" for row in ("missing", "sheltering_in_place", "need_immunization"))
    ),
    ("counts_are_not_negative", E, *one("public.injured.to_date", "-1", "11")),
    ("counts_are_not_negative", W, *one("public.injured.period", "-1", "0")),
    ("period_within_total", W, *one("public.injured.period", "12", "11")),
    ("now_within_total", W, *one("public.missing.now", "3", "2")),
    ("start_is_past", W, *one("incident.start", "2026-04-03 05:46 EDT", "2026-04-03 05:45 EDT")),
    ("harm_is_explained", W, "safety.remarks", NOBODY_HARMED | {"public.trapped.to_date": "1"}, NOBODY_HARMED),
    ("threats_agree", W, *one("safety.active", "no_likely_threat\nevacuation_in_progress", "no_likely_threat")),
    ("threats_agree", W, *one("safety.active", "no_evacuation_imminent\nevacuation_in_progress", "no_evacuation_imminent")),
    ("one_percentage", W, "incident.percent_completed", {"incident.percent_contained": "0"}, {"incident.percent_contained": "N/A"}),
    ("projections_cover_today", W, *one("outlook.final_size", "8,000 acres", "9,000 acres")),
    ("projections_cover_today", W, *one("outlook.final_cost", "184999", "185000")),
    ("dates_lie_ahead", W, *one("outlook.completion_date", "2026-04-02", "2026-04-03")),
    ("dates_lie_ahead", W, *one("outlook.demobilization_date", "2026-04-02", "2026-04-03")),
    ("needs_are_argued", W, "outlook.strategy", blank(40), blank(40) | blank(39) | {"needs.h12": "None."}),
    ("complex_is_listed", W, "outlook.remarks", {"incident.name": "Mill Complex"} | NO_REMARKS, {"incident.name": "Mill Complex"}),
    ("cooperators_are_others", W, *one("resources.cooperators", "Red Cross, state dnr (boats)", "Red Cross, State Police")),
    ("stated_totals_agree", W, "resources.agencies", {"record.stated_totals": "personnel = 110"}, {"record.stated_totals": "personnel = 105"}),
    ("places_agree", W, *one("location.usng", "16S EJ 9413 3968", "16S EJ 93 39")),
    ("places_are_in_the_state", W, *one("location.longitude", "-8.59214", "-85.9214")),
]  # fmt: skip


def found(report, rule, *more, **options):
    return [(finding.level, finding.field) for finding in check(report, *more, **options) if finding.rule == rule]


def test_the_flood_is_clean():
    assert check(flood()) == []


@pytest.mark.parametrize(("rule", "level", "field", "tripping", "passing"), ALONE)
def test_rule(rule, level, field, tripping, passing):
    assert (level, field) in found(flood(tripping), rule)
    assert found(flood(passing), rule) == []


def second(changes):
    """A clean report that follows the flood."""
    return changed(next_report(flood()), {CARRIED: "", "summary.events": "More."} | changes)


SINCE_FINAL, EXPLAINED = {"incident.version": "final"}, {"outlook.remarks": "Mapped again."}
AGAINST_PREVIOUS = [
    ("periods_adjoin", *one("incident.period_from", "2026-04-03 04:59 EDT", "2026-04-03 05:00 EDT")),
    ("periods_adjoin", *one("incident.period_from", "2026-04-03 07:01 EDT", "2026-04-03 06:00 CDT")),
    ("periods_adjoin", "incident.period_from", {"incident.period_from": "4/3/26 0800"}, {"incident.period_from": "4/3/26 0800"} | INDIANA),
    ("numbers_run_on", *one("incident.report_number", "4", "3")),
    ("versions_run_on", *one("incident.version", "initial", "final")),
    *(
        ("surprises_are_explained", key, {key: text}, {key: text} | EXPLAINED)
        for key, text in {"incident.name": "Other", "incident.size": "13 sq mi", "outlook.cost_to_date": "5"}.items()
    ),
    ("surprises_are_explained", "outlook.final_cost", {"outlook.final_cost": "1m"} | INDIANA, {"outlook.final_cost": "1m"}),
    ("totals_run_on", *one("public.injured.to_date", "12", "13", given={"public.injured.period": "2"})),
    ("losses_do_not_shrink", *one("public.fatalities.to_date", "0", "1")),
    ("losses_do_not_shrink", *one("public.fatalities.to_date", "", "unk")),
    ("losses_do_not_shrink", *one("structures.residences.destroyed", "5", "7")),
]  # fmt: skip


@pytest.mark.parametrize(("rule", "field", "tripping", "passing"), AGAINST_PREVIOUS)
def test_comparison(rule, field, tripping, passing):
    assert found(second(tripping), rule, flood()) == [(W, field)]
    assert found(second(passing), rule, flood()) == []


def test_every_rule_is_tried():
    tried = {case[0] for case in ALONE + AGAINST_PREVIOUS} | {"keys_are_known", "rows_are_named_once"}
    tried.add("values_have_a_place")  # in tests/form/test_changing_edition.py
    tried.add("held_deaths_are_not_dropped")  # in test_comparisons.py
    tried.add("signature_stands")  # in tests/commands/test_approving.py
    tried.remove("start_is_past")  # it is given the time, so it is not among RULES
    assert {rule.__name__ for rule in (*checks.RULES, *comparisons.RULES)} == tried


def test_a_report_after_a_final():
    assert found(second({}), "versions_run_on", flood(SINCE_FINAL)) == [(W, "incident.version")]


@pytest.mark.parametrize(("block", "answer"), [(32, "responders.injured.to_date"), (34, "safety.active")])
def test_a_blank_table_is_answered_by_any_entry(block, answer):
    assert block in [finding.block for finding in check(from_toml(""))]
    assert block not in [finding.block for finding in check(changed(from_toml(""), {answer: "N/A"}))]


def test_carried_blocks_draw_one_warning_until_changed():
    report = next_report(flood())
    (finding,) = [finding for finding in check(report, flood()) if finding.rule == "carried_text_is_confirmed"]
    assert "27, 33-36, 38, 39, 41, 47" in finding.message
    report["safety.weather"] = "Clearing."
    assert any("27, 33, 34, 36, 38" in finding.message for finding in check(report, flood()))
    assert found(second({}), "carried_text_is_confirmed", flood()) == []


@pytest.mark.parametrize("name", ["city  fd", ""])
def test_each_agency_is_named_and_only_once(name):
    report = flood()
    assert found(report, "rows_are_named_once") == []
    report[name_key(AGENCIES, report.items(AGENCIES)[1])] = name
    assert found(report, "rows_are_named_once") == [(E, "resources.agencies[1].name")]


@pytest.mark.parametrize(("kind", "count"), [("15", 1), ("2/8", 1), ("4x4", 0), ("747 Tanker", 0)])
def test_a_count_typed_as_the_name_of_a_kind_is_noticed(kind, count):
    assert len(found(from_toml(f'[resources]\nkinds = ["{kind}"]'), "rows_are_named_once")) == count


def test_a_bad_cell_is_named_by_its_toml_key():
    report = from_toml('[[resources.agencies]]\nname = "A"\ncommitted = { "Type 1 Engine" = "8-Mar" }')
    assert found(report, "values_can_be_read") == [(E, 'resources.agencies[0].committed."Type 1 Engine"')]


def test_an_unknown_key_names_the_nearest():
    (finding,) = [one for one in check(from_toml('[incident]\nnmae = "x"')) if one.rule == "keys_are_known"]
    assert (finding.block, finding.level) == (None, W)
    assert "incident.name" in finding.message


@pytest.mark.parametrize(("year", "fields"), [(2026, ["incident.name", "incident.number"]), (2025, [])])
def test_names_and_numbers_are_unique_within_a_year(year, fields):
    others = [Neighbour("mill creek flood", "", year), Neighbour("Other", "001084", year)]
    assert found(flood(), "name_is_unique", neighbours=others) == [(W, field) for field in fields]


def test_fatalities_by_radio_must_be_marked():
    unmarked = flood({"sensitive": ""})
    assert found(unmarked, "fatalities_are_marked", by_radio=True) == [(W, "public.fatalities.to_date")]
    assert found(unmarked, "fatalities_are_marked") == found(flood(), "fatalities_are_marked", by_radio=True) == []


def test_a_withheld_block_is_not_a_blank_one():
    assert check(flood().without(frozenset({28, 31}))) == []


def test_each_message_names_its_block():
    for _, _, _, tripping, _ in ALONE:
        for finding in check(flood(tripping)):
            assert finding.message.startswith(f"Block {finding.block}: " if finding.block else "sensitive")
