"""What a revision tells its reader that it corrects."""

import pytest

from ics209_tui import render
from ics209_tui.form import holding
from ics209_tui.form.keys import AGENCIES, additional_key
from ics209_tui.form.rolling import next_report, revision_of
from ics209_tui.reports.corrections import corrections
from ics209_tui.reports.summary import summarise
from tests.support.samples import changed, flood

PERIOD, TOTAL = "public.injured.period", "public.injured.to_date"
FILED = {"record.id": "ABCDEFGH", "record.sequence": "2", "record.submitted": "true", "sensitive": ""}
FIRST = flood(FILED | {PERIOD: "14", TOTAL: "14", "location.county": "Browne", "public.missing.now": "2"}).tidied()


def revised(changes, first=FIRST):
    return changed(revision_of(first), changes)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({PERIOD: "4", TOTAL: "4"}, ["Injured: 4, not 14"]),
        ({PERIOD: "4"}, ["Injured this period: 4, not 14"]),
        ({PERIOD: "4", TOTAL: "5"}, ["Injured this period: 4, not 14", "Injured to date: 5, not 14"]),
        ({"public.missing.now": "1"}, ["Missing now: 1, not 2"]),
        ({"responders.trapped.now": "1"}, ["Responders trapped now: 1, which was blank"]),
        (
            {"location.county": "Brown", TOTAL: ""},
            ["Injured to date: taken out", "County/parish/borough: Brown, not Browne"],
        ),
        ({"summary.events": "Other words."}, ["Significant events: reworded"]),
        ({"summary.events": FIRST["summary.events"] + " More."}, ["Significant events: added to"]),
        ({}, []),
    ],
)
def test_each_correction_in_a_few_words(changes, said):
    assert corrections(revised(changes), FIRST) == said


def test_the_summary_and_markdown_say_it():
    revision = revised({PERIOD: "4", TOTAL: "4"})
    assert "\nCorrected. Injured: 4, not 14.\n" in summarise(revision, revised=FIRST)
    assert b"Corrected. Injured: 4, not 14." in render(revision, "text", since=FIRST)
    markdown = render(revision, "markdown", previous=FIRST, summary=False).decode()
    assert "## What this revision corrects\n\n- Injured: 4, not 14\n" in markdown


def test_only_a_revision_of_that_report_corrects_it():
    assert "Corrected" not in summarise(changed(next_report(FIRST), {TOTAL: "4"}), FIRST, revised=FIRST)
    assert "Corrected" not in summarise(revised({TOTAL: "4"}, next_report(FIRST)), FIRST)
    assert "Corrected" not in summarise(changed(FIRST, {TOTAL: "4"}), FIRST)


def test_the_summary_counts_the_corrections_that_it_has_no_room_for():
    many = {f"needs.{frame}": "Sand" for frame in ("h12", "h24", "h48", "h72", "later")}
    many |= {f"threats.{frame}": "Ice" for frame in ("h12", "h24", "h48", "h72", "later")}
    line = next(line for line in summarise(revised(many), revised=FIRST).splitlines() if line.startswith("Corrected"))
    assert line.endswith(f"; and {10 - line.count(';')} more.")


@pytest.mark.parametrize("format", ["summary", "markdown", "text"])
@pytest.mark.parametrize(("marked_before", "marked_now"), [("31\n48", "31\n48"), ("", "31\n48")])
def test_a_withheld_block_gives_away_nothing_not_even_that_it_changed(format, marked_before, marked_now):
    first = changed(FIRST, {"sensitive": marked_before})
    people = additional_key(first.items(AGENCIES)[0])
    one, other = (revised({"sensitive": marked_now} | changes, first) for changes in ({}, {TOTAL: "4", people: "99"}))
    copies = [render(report, format, previous=first, withhold_sensitive=True) for report in (one, other)]
    assert copies[0] == copies[1]


def test_a_value_that_was_sensitive_is_not_quoted_by_a_revision_without_the_mark():
    first = changed(FIRST, {"sensitive": "31\n48"})
    people = additional_key(first.items(AGENCIES)[0])
    said = corrections(revised({"sensitive": "", TOTAL: "4", people: "99"}, first), first)
    assert [words.partition(":")[0] for words in said] == ["Sensitive blocks"]


def test_a_revision_that_releases_a_death_says_so():
    period, total = holding.death_keys("public")
    first = holding.with_deaths_held(changed(FIRST, {period: "1", total: "1"}), None)
    assert corrections(revision_of(first), first) == []
    assert corrections(holding.released(revision_of(first)), first) == ["Dead: 1, which was pending"]
