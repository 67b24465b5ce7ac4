"""What is releasable tells nothing of a held fact, and holding never changes the report that it is given."""

import pytest

from ics209_tui.form import holding
from ics209_tui.form.death_words import Sentence
from ics209_tui.form.held_list import held_in
from ics209_tui.form.report import Report

PERIOD, TOTAL = holding.death_keys("public")
EVENTS = "summary.events"


def dead(count, more=None):
    return Report({PERIOD: count, TOTAL: count, EVENTS: "Rain. One died. Roads are open."} | (more or {}))


def held(report):
    return holding.with_deaths_held(report, None)


def test_no_hash_of_a_held_fact_is_releasable():
    hashes = {"record.source": "of the draft", "record.seal": "of the file", "record.text": "of what went out"}
    public = holding.releasable(held(dead("1", hashes)))
    assert [key for key in hashes if public[key]] == ["record.text"] and not public.is_holding


def test_a_count_typed_over_an_earlier_reports_held_one_has_not_gone_out():
    previous = held(dead("1"))
    previous[TOTAL] = "1"
    report = Report({TOTAL: "1"})
    assert holding.new_fatalities(report, previous) and holding.uncleared_tables(report, previous) == ["public"]
    assert not holding.new_fatalities(report, dead("1"))


def test_holding_again_keeps_one_count():
    once = held(dead("1"))
    once[TOTAL] = "2"
    twice = held(once)
    assert [(fact.field, fact.value) for fact in held_in(twice)] == [(PERIOD, "2"), (TOTAL, "2")]
    assert holding.held_passages(twice) == []


def test_only_the_counts_that_were_given_are_remembered_as_cleared():
    assert holding.with_deaths_cleared(dead("2")).record.cleared == [f"{PERIOD} 2", f"{TOTAL} 2"]


@pytest.mark.parametrize(
    ("report", "change"),
    [
        (dead("1"), held),
        (dead("1"), holding.with_deaths_cleared),
        (held(dead("1")), holding.with_deaths_released),
        (dead("1"), lambda report: holding.with_passage_held(report, EVENTS, 6, 15)),
    ],
)
def test_the_report_that_is_given_stays_as_it_was(report, change):
    before = dict(report.values)
    assert change(report).values != before == report.values


@pytest.mark.parametrize("key", [EVENTS, "incident.cause"])
def test_a_passage_is_held_without_the_space_around_it(key):
    report = holding.with_passage_held(Report({key: "Rain. One died. Roads are open."}), key, 5, 16)
    assert ([passage.text for passage in holding.held_passages(report)], report[key]) == (
        ["One died."],
        "Rain. Roads are open.",
    )


@pytest.mark.parametrize(
    ("edited", "whole"),
    [
        ("Wind. Rain. Roads are open.", "Wind. Rain. One died. Roads are open."),
        ("Snow.\n", "Snow. One died."),
    ],
)
def test_a_passage_finds_its_place_in_a_text_that_was_edited(edited, whole):
    report = holding.with_passage_held(dead("0"), EVENTS, 6, 15)
    report[EVENTS] = edited
    assert holding.released(report)[EVENTS] == whole


def test_a_name_that_tells_of_a_death_is_not_cut_out():
    report = dead("1", {"incident.name": "Fatal Crash"})
    sentences = [Sentence("incident.name", 0, 11, "Fatal Crash", can_be_held=False), Sentence(EVENTS, 6, 15, "")]
    report = holding.with_sentences_held(report, sentences)
    assert (report["incident.name"], report[EVENTS]) == ("Fatal Crash", "Rain. Roads are open.")
