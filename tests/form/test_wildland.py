"""The wildland edition: its blocks, its drafts, its warnings and its next report."""

import tomllib

import pytest

from ics209_tui import check, resource_lists
from ics209_tui.figures.changes import news
from ics209_tui.form.editions import WILDLAND
from ics209_tui.form.keys import KINDS
from ics209_tui.form.rolling import next_report
from ics209_tui.form.topics import Topic
from ics209_tui.store.draft_file import dump
from tests.support.commands import ok
from tests.support.samples import WILDFIRE, changed, from_toml, wildfire

STRATEGY = "incident.strategy."
FULL = STRATEGY + "full_suppression"
NO_STRATEGY = {STRATEGY + name: "" for name in ("monitor", "confine", "point_zone", "full_suppression")}


def found(report, rule, previous=None):
    return [(finding.level, finding.field) for finding in check(report, previous) if finding.rule == rule]


def test_a_kind_under_both_its_code_and_its_name():
    report = wildfire()
    report.add_row(KINDS, "HEL1")
    assert found(report, "kinds_are_listed_once") == []
    report.add_row(KINDS, "eng3")
    assert found(report, "kinds_are_listed_once") == [("warning", "resources.kinds[7]")]


def test_the_example_is_clean_and_full():
    report = wildfire()
    fields = [field for field in WILDLAND.fixed_fields if field.part not in ("note", "now")]
    blank = [field.key for field in fields if not report.filled(field.key)]
    assert (check(report), blank) == ([], ["incident.percent_completed"])


def test_rows_have_the_papers_letters():
    def letters(topic):
        return {field.row: field.key.split(".")[1] for field in WILDLAND.block(topic).row_fields}

    assert letters(Topic.DAMAGE) == {"E": "residences", "F": "multiple", "G": "mixed", "H": "commercial", "I": "minor"}
    assert letters(Topic.RESPONDERS) == letters(Topic.PUBLIC)


def test_a_blank_report_draws_the_papers_stars():
    findings = check(from_toml('edition = "wildland"'))
    assert {one.block for one in findings if one.is_error} == {1, 3, 4, 6, 9, 11, 12, 13, 15, 25, 28}
    assert {one.block for one in findings if not one.is_error} == {2, 16, 17, 21, 22, 34, 36, 38, 43, 45}


def test_not_applicable_answers_every_star():
    keys = ["incident.number", "location.ownership", "location.latitude", "activity.h12", "outlook.cost_to_date"]
    assert check(wildfire(dict.fromkeys(keys, "N/A") | {"location.longitude": ""})) == []


def test_lists_are_lists_in_a_draft_and_in_json():
    report = from_toml('edition = "wildland"\n[summary]\nfuels = [10, 6]\ncharacteristics = "running"')
    summary = tomllib.loads(dump(report.tidied()).decode())["summary"]
    assert summary == {
        "characteristics": ["Running"],
        "fuels": ["Timber (Litter and Understory)", "Dormant Brush, Hardwood Slash"],
    }
    tables = ok("render", WILDFIRE, "--format", "json").json
    assert tables["incident"]["strategy"] == {"monitor": 5, "confine": 15, "point_zone": 10, "full_suppression": 70}
    assert tables["summary"]["characteristics"] == ["Uphill Runs", "Group Torching", "Short-range Spotting"]
    assert tables["totals"]["responders"] == {"period": 29, "to_date": 30}


CASES = [
    ("number_is_a_fires", "incident.number", {"incident.number": "000412"}, {"incident.number": "ID-SCF-006336"}),
    (
        "number_is_a_fires",
        "incident.number",
        {"incident.number": "2025-WA-797"},
        {"incident.number": "2025-AKFAS-A11797"},
    ),
    ("wildfire_is_described", "incident.cause", {"incident.cause": ""}, {"incident.cause": "Undetermined"}),
    ("wildfire_is_described", FULL, NO_STRATEGY, NO_STRATEGY | {"incident.definition": "Flood"}),
    ("wildfire_is_described", "summary.behavior", {"summary.behavior": ""}, {"summary.characteristics": ""}),
    ("strategies_add_up", FULL, {FULL: "60"}, NO_STRATEGY | {FULL: "100"}),
    ("strategies_add_up", FULL, {FULL: "70.5"}, {FULL: "70.5", STRATEGY + "monitor": "4.5"}),
    ("strategies_add_up", FULL, {FULL: "90", STRATEGY + "monitor": "unk"}, {STRATEGY + "monitor": "unk"}),
    ("strategies_add_up", FULL, NO_STRATEGY | {FULL: "0"}, NO_STRATEGY | {FULL: "0", "incident.definition": "Flood"}),
    (
        "strategy_is_a_wildfires",
        STRATEGY + "monitor",
        {"incident.definition": "Flood"},
        {"incident.definition": "WILDFIRE"},
    ),
]


@pytest.mark.parametrize(("rule", "field", "tripping", "passing"), CASES)
def test_a_warning_of_its_own(rule, field, tripping, passing):
    assert found(wildfire(tripping), rule) == [("warning", field)]
    assert found(wildfire(passing), rule) == []


def test_every_rule_is_tried():
    assert {rule.__name__ for rule in WILDLAND.checks} == {case[0] for case in CASES} | {"kinds_are_listed_once"}


def test_the_two_percentages_are_not_compared():
    assert check(wildfire({"incident.percent_contained": "90", "incident.percent_perimeter": "20"})) == []


def test_a_new_strategy_needs_new_remarks():
    rule = "new_strategy_is_explained"
    same = next_report(wildfire())
    other = changed(same, NO_STRATEGY | {FULL: "100"})
    assert found(other, rule, wildfire()) == [("warning", FULL)]
    assert found(changed(other, {"outlook.remarks": "Crews can reach the cliffs."}), rule, wildfire()) == []
    assert found(same, rule, wildfire()) == found(other, rule, wildfire(NO_STRATEGY)) == []


def test_fewer_destroyed_in_a_new_row_is_noticed():
    fewer = changed(next_report(wildfire()), {"structures.mixed.destroyed": "1"})
    before = wildfire({"structures.mixed.destroyed": "2"})
    assert found(fewer, "losses_do_not_shrink", before) == [("warning", "structures.mixed.destroyed")]


def test_behavior_is_cleared_and_fuels_and_cause_carry_over():
    last = wildfire()
    report = next_report(last)
    for key in ("summary.behavior", "summary.characteristics", "responders.evacuated.period", "routing.approved_by"):
        assert report[key] == ""
    for key in ("summary.fuels", "incident.cause", FULL, "incident.percent_perimeter", "responders.evacuated.to_date"):
        assert report.spelled(key) == last.spelled(key) != ""


def test_behavior_is_news_even_if_it_is_the_same():
    report = changed(next_report(wildfire()), {"summary.behavior": "Active", FULL: "75", STRATEGY + "monitor": "0"})
    assert [(change.label, change.after, change.difference) for change in news(wildfire(), report)] == [
        ("Strategy, monitor", "0%", -5),
        ("Strategy, full suppression", "75%", 5),
        ("Fire behavior", "Active", None),
    ]


def test_a_resource_list_by_code_finds_the_editions_kinds():
    report = wildfire()
    report.add_row(KINDS, "Tender, Water (Support)")
    sheet = resource_lists.sheet_of_text("Agency,ENG3,WTDS,HEL1,CR2IA\nUSFS,1/5,2/2,1/3,1/20\n")
    listed = resource_lists.read_sheets([sheet], report, {})
    after = resource_lists.replaced(report, listed).after
    names = ["Engine, Type 3", "Tender, Water (Support)", "Helicopter, Type 1", "Crew, Type 2IA"]
    assert list(after.names(KINDS).values()) == names
    assert [line.partition("used as the kind ")[2] for line in listed.account()[-4:]] == [
        f'"{name}".' for name in names
    ]
    assert len(set(after.items(KINDS)) - set(report.items(KINDS))) == 1
