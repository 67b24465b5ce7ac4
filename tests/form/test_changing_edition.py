"""Changing a draft's edition loses nothing, and marks follow their blocks."""

import itertools

import pytest

from ics209_tui import check, render
from ics209_tui.checks.editions import edition_notices
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.editing.merging import merge
from ics209_tui.form.changing_edition import in_edition
from ics209_tui.form.editions import EDITIONS, FEMA, WILDLAND
from ics209_tui.form.rolling import next_report
from ics209_tui.form.tables import to_tables
from ics209_tui.store.draft_file import dump, read_draft
from tests.support.samples import changed, flood, from_toml, wildfire


def saved_and_read(report):
    return read_draft(dump(report), "draft.toml")


@pytest.mark.parametrize(("sample", "edition"), list(itertools.product([flood, wildfire], EDITIONS.values())))
def test_there_and_back_through_a_file(sample, edition):
    report = sample({"sensitive": "13\n31"})
    back = in_edition(saved_and_read(in_edition(report, edition).tidied()), report.edition)
    assert to_tables(back.tidied()) == to_tables(report.tidied())


def test_each_value_with_no_place_is_named_in_a_warning():
    findings = check(saved_and_read(in_edition(wildfire(), FEMA)))
    assert {(finding.level, finding.rule) for finding in findings} == {("warning", "values_have_a_place")}
    assert len(findings) == 20
    by_field = {finding.field: finding for finding in findings}
    assert by_field["incident.cause"].message.startswith(
        'Block 9: Cause ("Lightning/Natural") has no place on ICS 209,'
    )
    assert all(FEMA.field(finding.key) for finding in findings)  # so that the review can go to it

    lost = [one.field for one in check(in_edition(flood(), WILDLAND)) if one.rule == "values_have_a_place"]
    assert lost == [f"structures.other.{column}" for column in ("threatened", "damaged", "destroyed")]


@pytest.mark.parametrize("format", ["text", "brief", "markdown", "json"])
@pytest.mark.parametrize("withhold", [False, True])
def test_no_report_says_what_is_set_aside(format, withhold):
    report = in_edition(wildfire({"responders.evacuated.to_date": "7777", "sensitive": "32"}), FEMA)
    text = render(report, format, withhold_sensitive=withhold).decode()
    assert [word for word in ("7777", "7,777", "Lightning", "Uphill") if word in text] == []


def test_a_sensitive_block_follows_its_content():
    report = in_edition(flood({"sensitive": "14\n33", "routing.approved_by": "Z. Hidden"}), WILDLAND)
    assert report.sensitive == {13, 33}
    text = render(report, withhold_sensitive=True).decode()
    assert "Z. Hidden" not in text
    assert "Date/Time Submitted" in text
    assert in_edition(flood({"sensitive": "all"}), WILDLAND)["sensitive"] == "all"


@pytest.mark.parametrize(
    ("sample", "edition", "marks", "advice"),
    [
        (flood, "wildland", "14\n31", ["mark 13."]),
        (wildfire, "fema", "13", ["mark 14."]),
        (wildfire, "indiana", "13", ["mark 14."]),
        (flood, "wildland", "13\n14", []),
        (flood, "wildland", "all", []),
        (flood, "wildland", "31", []),
        (flood, "ism", "14", []),
    ],
)
def test_a_mark_that_a_text_editor_left_behind_draws_a_warning(sample, edition, marks, advice):
    findings = check(sample({"edition": edition, "sensitive": marks}))
    assert [one.message[-8:] for one in findings if one.rule == "marks_fit_the_edition"] == advice


def test_a_withheld_block_stays_withheld():
    assert in_edition(flood().without(frozenset({14})), WILDLAND).withheld == {13}


def test_a_mark_made_while_another_user_changes_the_edition():
    base = flood({"sensitive": ""})
    marked = changed(base, {"sensitive": "14"})
    moved = in_edition(base, WILDLAND)
    for merged in (merge(base, marked, moved), merge(base, moved, marked)):
        assert (merged.edition, merged.sensitive) == (WILDLAND, {13})


def test_old_news_does_not_come_back_with_the_edition():
    report = in_edition(next_report(in_edition(wildfire(), FEMA)), WILDLAND)
    assert (report["summary.behavior"], report["responders.evacuated.period"]) == ("", "")
    assert report["incident.cause"] == "Lightning/Natural"


def test_reports_of_two_editions_are_compared():
    for last, edition in ((in_edition(wildfire(), FEMA), WILDLAND), (wildfire(), FEMA)):
        findings = check(in_edition(next_report(last), edition), last)
        assert [one.message for one in findings if one.rule in ("losses_do_not_shrink", "totals_run_on")] == []


def test_a_key_that_only_shares_another_editions_name_is_unknown():
    findings = check(from_toml('[incident]\nstrategy = "Hold it"\ncause = { a = 1 }'))
    assert [(one.field, one.level) for one in findings if not one.is_blank] == [
        ("incident.strategy", "warning"),
        ("incident.cause", "warning"),
    ]


def test_notices_for_whoever_sends_a_report_unchecked():
    report = wildfire({"edition": "fema", "sensitive": "13"})
    left_out, marks = edition_notices(report, withholding=True)
    assert left_out == "Left out for want of a place on ICS 209: 20 values, in blocks 8, 9, 28-30, 32."
    assert marks.startswith("Block 14: The approver is not marked sensitive")
    assert edition_notices(report, withholding=False) == [left_out]
    assert edition_notices(wildfire(), withholding=True) == []


def test_a_composed_report_brings_those_notices():
    report = wildfire({"edition": "fema", "sensitive": "13"})
    assert compose(report, Choice(withhold=True)).notices[1:3] == edition_notices(report, withholding=True)
