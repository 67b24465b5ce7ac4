"""The one wording of a place, time, count, total, need, mark and change."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest

from ics209_tui.figures import wording
from ics209_tui.figures.changes import Change, Subject
from ics209_tui.figures.measures import ACRES, COST, PERSONNEL
from ics209_tui.figures.wording import PERIOD_FROM, PERIOD_TO, PREPARED_AT
from ics209_tui.form.totals import Total
from ics209_tui.values.numbers import SIZE

HOUR = 3600


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (("Columbus", "Bartholomew", "IN"), "Columbus, Bartholomew County, IN"),
        (("N/A", "Brown Co.", "Indiana"), "Brown Co., Indiana"),
        (("", "Lane/Douglas", "OR"), "Lane/Douglas, OR"),
        (("", "Lane and Douglas", "OR"), "Lane and Douglas, OR"),
        (("", "Orleans", "LA"), "Orleans, LA"),
        (("", "Kenora", "Ontario"), "Kenora, Ontario"),
        (("", "n/a", "OR"), "OR"),
    ],
)
def test_a_county_is_called_one_only_where_it_is(names, words):
    assert wording.place_words(*names) == words


@pytest.mark.parametrize(
    ("hours", "looks_ahead", "told"),
    [
        ({PERIOD_TO: 18, PREPARED_AT: 16}, False, ("as of", PERIOD_TO)),
        ({PERIOD_TO: 18, PREPARED_AT: 7.5}, False, ("prepared", PREPARED_AT)),
        ({PERIOD_TO: 18}, False, ("as of", PERIOD_TO)),
        ({PREPARED_AT: 7}, False, ("prepared", PREPARED_AT)),
        ({PERIOD_FROM: 6, PERIOD_TO: 18, PREPARED_AT: 5}, True, ("for the period from", PERIOD_FROM)),
        ({PERIOD_FROM: 6}, False, None),
    ],
)
def test_a_report_tells_of_no_time_long_after_it_was_prepared(hours, looks_ahead, told):
    times = {key: hour * HOUR for key, hour in hours.items()}
    assert wording.telling_time(times, looks_ahead=looks_ahead) == told


def test_times_and_spans():
    moment = datetime(2026, 4, 3, 6, 5, tzinfo=UTC)
    assert wording.spell_time(moment) == wording.spell_time(moment, this_year=2027) == "04/03/2026 0605 UTC"
    assert wording.spell_time(moment, this_year=2026) == wording.without_year("04/03/2026 0605 UTC") == "04/03 0605 UTC"
    assert wording.without_year("04/03/2026 0605 UTC", keep_zone=False) == "04/03 0605"
    assert wording.without_year("some time soon") == "some time soon"
    assert [wording.spell_span(hours * HOUR) for hours in (0, 0.99, 47.9, 71)] == ["1 min", "59 min", "47 h", "2 days"]


def test_counts_and_totals():
    assert wording.count_words("3", "dead") == "3 dead"
    assert wording.count_words("unknown", "missing") == "number missing unknown"
    assert wording.personnel_words(Total(1, known=1)) == "1 person"
    assert wording.personnel_words(Total(44, known=1, lacking=1)) == "at least 44 personnel"
    assert wording.personnel_words(Total(lacking=1)) == ""
    assert wording.spell_total(ACRES, Total(124_049, known=1, lacking=1, estimates=1)) == "at least 1,240 est."
    assert wording.spell_total(ACRES, Total(25, known=1)) == "0.25"
    assert wording.narrow(COST, Total(370_400_000, known=1, lacking=1)) == "$3.7M+"


@pytest.mark.parametrize(
    "text",
    [
        *("", " - ", "N/A", "0", "nil", "NONE", "- None.", "None additional", "None identified", "Nothing further"),
        *("No further resources are needed", "None anticipated at this time.", "No critical resource needs"),
        *("No immediate needs", "No additional\nresources needed", "None currently", "No unmet needs identified."),
        *("N/A at this time", "Not needed", "There are no critical resource needs", "None for the next 12 hours"),
    ],
)
def test_words_that_only_say_none_are_no_need(text):
    assert wording.is_no_need(text)


@pytest.mark.parametrize(
    "text",
    [
        *("5 Type 3 engines", "No engines available, need 2", "None, unless the levee fails: then 2 boats"),
        *("No fuel", "No available resources", "0 of 3 crews", "None\n2 boats", "unknown", "船"),
        *("No water resources", "No fuel need resources", "None. More resources needed", "No change"),
    ],
)
def test_all_else_is_a_need(text):
    assert wording.real_needs({"h12": "None", "h24": text}) == {"h24": text}


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ("500 acres", "1600 acres", "up 1,100"),
        ("4 sq mi est", "3 sq mi", "down 1 est."),
        ("2340 acres", "5 sq mi", "up from 2,340 acres"),
        ("640 acres", "1 sq mi", "no change"),
        ("3 buildings", "5 acres", ""),
    ],
)
def test_a_change_of_size_claims_no_more_than_is_known(before, after, words):
    assert wording.size_change_words(SIZE.read(before).value, SIZE.read(after).value) == words


def test_changes_of_totals_and_percentages():
    assert wording.percent_change_words(40, 35) == "down from 40%"
    assert wording.total_change_words(PERSONNEL, -1200, estimate=True) == "down 1,200 est."
    assert [wording.signed_change(ACRES, number) for number in (0, 50, -110_000)] == ["0", "+0.5", "-1,100"]


def test_a_changed_field_never_reads_as_itself_again():
    injured = Change(Subject.CASUALTIES, 31, "public.injured.to_date", "Injured", before="1", after="1")
    assert wording.change_words(injured._replace(this_period="1")) == ("still ", "1; 1 this period")
    assert wording.change_words(injured._replace(after="3", difference=Decimal(2))) == ("1 -> ", "3 (+2)")
    assert wording.change_words(injured._replace(after="")) == ("1 -> ", "(blank)")


def test_marks_have_one_order():
    assert wording.report_marks(unverified=True, exercise=True, revision=True) == ["EXERCISE", "REVISION", "UNVERIFIED"]
