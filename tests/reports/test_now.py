"""How many there are now: in drafts, in every format, and read back."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ics209_tui import render
from ics209_tui.form.editions import WILDLAND
from ics209_tui.form.now import REMARKS, from_paper, now_key, on_paper, without_sensitive_now
from ics209_tui.form.report import Report
from ics209_tui.form.rolling import carried_keys, next_report
from ics209_tui.reports.summary import summarise
from ics209_tui.reports.wire.incoming import find_messages
from ics209_tui.store.draft_file import dump
from tests.support.samples import changed, flood, from_toml

MISSING, EVACUATED, TRAPPED = "public.missing.now", "public.evacuated.now", "responders.trapped.now"
NOW_KEYS = [field.key for field in WILDLAND.fields if field.part == "now"]
FILED = {"record.id": "ABCDEFGH", "record.sequence": "2", "record.submitted": "true", "sensitive": ""}
COUNTS = {MISSING: "1", "public.missing.to_date": "3", EVACUATED: "66", "public.evacuated.to_date": "126"}
COUNTS |= {"public.missing.period": "0", "public.evacuated.period": "0"}
SENTENCE = "Right now, public: missing 1, evacuated 66."
WIRE = ["text", "brief", "packed"]


def counts(report):
    return {key: report[key] for key in NOW_KEYS if report[key]}


def received(data, *bases):
    (message,) = find_messages(data.decode())
    return message.report(bases)


def people(report, previous=None):
    return [line for line in summarise(report, previous).splitlines() if line.startswith(("Public", "Outcome"))]


def test_a_draft_holds_it_as_a_third_key():
    report = from_toml("[public]\nmissing = { period = 0, to_date = 3, now = 1 }\ninjured = { now = 1 }")
    assert b"missing = { period = 0, to_date = 3, now = 1 }" in dump(report)
    assert [stray.key for stray in report.strays] == ["public.injured.now"]
    assert [now_key(report, key) for key in ("public.missing.period", "public.injured.period")] == [MISSING, ""]
    assert json.loads(render(report, "json"))["public"]["missing"] == {"period": 0, "to_date": 3, "now": 1}
    assert json.loads(render(report, "json"))["totals"]["public"] == {"period": 0, "to_date": 3}


def test_the_next_report_keeps_it_as_carried_over():
    for last in (flood(COUNTS), on_paper(flood(COUNTS))):  # the second is as release 1.1.0 files it
        draft = next_report(last)
        assert (counts(draft), draft[REMARKS]) == (counts(flood(COUNTS)), flood().tidied()[REMARKS])
        assert {MISSING, EVACUATED} <= set(carried_keys(draft))
        assert MISSING not in carried_keys(changed(draft, {MISSING: "0"}))


def test_a_message_has_it_as_one_sentence_and_markdown_as_a_column():
    report = flood(FILED | COUNTS)
    assert SENTENCE in render(report, "text").decode()
    markdown = render(changed(report, {REMARKS: "", TRAPPED: "2"}), "markdown").decode()
    assert "| Missing | 0 | 3 | 1 |" in markdown
    assert "| This period | To date | Now |" in markdown
    assert "Right now" not in markdown
    assert "### 33." not in markdown


def test_markdown_changes_show_a_count_for_now_that_alone_has_changed():
    first = flood(FILED | COUNTS | {REMARKS: ""})
    markdown = render(changed(first, {MISSING: "0", "record.sequence": "3"}), "markdown", since=first).decode()
    assert "| Missing | 0 | 3 | 0 |" in markdown
    assert "### 33." not in markdown


@pytest.mark.parametrize("format", WIRE)
@pytest.mark.parametrize("count", ["0", "1200 est.", "unknown", "N/A", "-1", "3 or 4"])
def test_it_is_read_back(format, count):
    report = flood(FILED | {"edition": "wildland"} | dict.fromkeys(NOW_KEYS, count)).tidied()
    copy = received(render(report, format))
    assert (counts(copy), copy[REMARKS]) == (counts(report), report[REMARKS])


def test_it_is_read_back_in_upper_case():
    report = flood(FILED | COUNTS | {TRAPPED: "unknown", "sensitive": "31"})
    copy = received(render(report, "text").upper())
    assert (counts(copy), copy.sensitive) == (counts(report), {31})


@pytest.mark.parametrize(
    "remarks",
    [
        "Right now, public: missing 1, and more are feared.",
        "Right now the river is high.",
        f"{SENTENCE}\nMore follows.",
        f"Earlier we said: {SENTENCE}",
        "Right now, responders: evacuated 4.",
        "Right now (sensitive), public: missing 1.",
    ],
)
def test_a_remark_that_only_looks_like_it_stays_a_remark(remarks):
    assert from_paper(Report({REMARKS: remarks})).values == {REMARKS: remarks}


def test_a_reports_own_counts_come_before_a_remark():
    report = Report({REMARKS: SENTENCE, MISSING: "2"})
    assert from_paper(report).values == report.values
    assert from_paper(on_paper(report)).values == report.values


@pytest.mark.parametrize("format", [*WIRE, "markdown", "json", "summary"])
def test_it_is_withheld_with_its_own_block(format):
    one, other = (flood(FILED | {"sensitive": "31", MISSING: count, TRAPPED: "2"}) for count in ("1", ""))
    assert render(one, format, withhold_sensitive=True) == render(other, format, withhold_sensitive=True)


def test_the_remarks_are_marked_for_its_sake_only_in_a_message():
    report = flood(FILED | COUNTS | {"sensitive": "31"})
    assert "SENSITIVE: blocks 31, 33," in render(report, "text").decode()
    assert "SENSITIVE: block 31," in render(report, "markdown").decode()
    assert received(render(report, "brief")).sensitive == {31}
    assert received(render(changed(report, {"sensitive": "31\n33"}), "brief")).sensitive == {31, 33}
    assert "SENSITIVE: block 32," in render(changed(report, {"sensitive": "32"}), "text").decode()


def test_it_goes_when_the_remarks_are_withheld():
    data = render(flood(FILED | COUNTS | {"sensitive": "33"}), "text", withhold_sensitive=True)
    assert "Right now (other remarks withheld), public:" in " ".join(data.decode().split())
    copy = received(data)
    assert (counts(copy), copy[REMARKS], copy.withheld) == ({MISSING: "1", EVACUATED: "66"}, "", {33})


STATES = st.fixed_dictionaries(
    {
        "sensitive": st.sets(st.sampled_from(["31", "32", "33"])).map(lambda marks: "\n".join(sorted(marks))),
        MISSING: st.sampled_from(["", "0", "1"]),
        TRAPPED: st.sampled_from(["", "2"]),
        REMARKS: st.sampled_from(["", "One hurt.", "Two hurt."]),
    }
)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(before=STATES, after=STATES, withheld=st.tuples(st.booleans(), st.booleans()), format=st.sampled_from(WIRE))
def test_changes_arrive_whichever_copies_were_sent(before, after, withheld, format):
    small = Report(FILED | {"incident.name": "Ice", "public.injured.to_date": "1", "responders.injured.to_date": "1"})
    first = changed(small, before)
    second = changed(small, after | {"record.sequence": "3"})
    base = received(render(first, format, withhold_sensitive=withheld[0]))
    copy = received(render(second, format, since=first, withhold_sensitive=withheld[1]), base)
    expected = second.without(copy.withheld)
    assert (counts(copy), copy[REMARKS], copy.sensitive) == (counts(expected), expected[REMARKS], second.sensitive)
    if withheld[0] == withheld[1] or not first.sensitive:
        assert copy.withheld == (second.sensitive if withheld[1] else frozenset())
    assert copy.withheld <= second.sensitive


def test_the_summary_leads_with_it():
    now, to_date = people(flood(COUNTS))
    assert now == "Public now: 1 missing, of 3; 66 evacuated, of 126."
    assert "missing" not in to_date


@pytest.mark.parametrize(
    ("now", "to_date", "before", "said"),
    [
        ("0", "3", None, "Public now: none missing, of 3."),
        ("0", "", {MISSING: "1"}, "Public now: none missing."),
        ("0", "", {MISSING: "1", "sensitive": "31"}, None),
        ("0", "0", None, None),
        ("3", "3", None, "Public now: 3 missing."),
        ("unk", "3", None, "Public now: number missing unknown, of 3."),
        ("N/A", "3", None, "Public, to date: 3 missing."),
        ("", "0", {"public.missing.to_date": "3"}, "Public, to date: none now missing (down from 3)."),
        ("", "", {"public.missing.to_date": "3"}, None),
    ],
)
def test_the_summary_says_when_a_count_has_come_down_to_none(now, to_date, before, said):
    report = changed(Report(), {MISSING: now, "public.missing.to_date": to_date})
    assert people(report, Report(before) if before else None) == ([said] if said else [])


def test_a_finals_summary_gives_the_outcome():
    final = flood(COUNTS | {"incident.version": "final", EVACUATED: "0", "outlook.final_cost": "2m"})
    outcome = people(final)[0]
    assert outcome.startswith("Outcome for the public: ")
    assert "3 were missing (still 1 now)" in outcome
    assert "126 were evacuated (none now)" in outcome
    assert "after it began" in summarise(final)
    assert "DRAFT FINAL ICS 209" in render(final, "eml").decode()


# The sentence, and the mark that it lends the remarks


@pytest.mark.parametrize(
    ("fields", "remarks"),
    [
        ({MISSING: "1e"}, "Right now, public: missing 1 est."),
        ({MISSING: '3  or\n"4"', REMARKS: "One hurt. \n"}, "One hurt.\nRight now, public: missing \"3 or '4'\"."),
        ({REMARKS: " One hurt. "}, " One hurt. "),
    ],
)
def test_the_sentence_is_one_line_after_the_remarks(fields, remarks):
    assert on_paper(Report(fields))[REMARKS] == remarks


@pytest.mark.parametrize(
    ("marks", "on_the_paper"),
    [
        ({"sensitive": "31"}, {31, 33}),
        ({"sensitive": "31\n32"}, {31, 32, 33}),
        ({"sensitive": "32"}, {32}),
        ({"sensitive": "31", "record.withheld": "33"}, {31}),
    ],
)
def test_paper_marks_the_remarks_if_they_have_a_sensitive_count(marks, on_the_paper):
    assert on_paper(Report({MISSING: "1"} | marks)).sensitive == on_the_paper


def test_a_sentence_that_was_broken_into_lines_is_read_back():
    assert counts(from_paper(Report({REMARKS: "Right now, public: missing\n1."}))) == {MISSING: "1"}


def test_a_copy_for_the_radio_keeps_only_the_counts_of_tables_that_are_not_marked():
    report = Report({MISSING: "1", TRAPPED: "2", "sensitive": "31"})
    assert counts(without_sensitive_now(report)) == counts(without_sensitive_now(on_paper(report))) == {TRAPPED: "2"}
    assert report[MISSING] == "1"


@pytest.mark.parametrize("withhold", [False, True])
@pytest.mark.parametrize("marks", ["31", ""])
def test_changes_arrive_on_a_base_that_was_sent_as_they_are(withhold, marks):
    first = Report(FILED | {"incident.name": "Ice", MISSING: "1", TRAPPED: "2", REMARKS: "Cold.", "sensitive": "31"})
    second = changed(first, {"record.sequence": "3", "sensitive": marks})
    base = received(render(first, "brief", withhold_sensitive=withhold))
    copy = received(render(second, "brief", since=first, withhold_sensitive=withhold), base)
    assert (counts(copy), copy[REMARKS]) == (counts(second.without(copy.withheld)), "Cold.")
    assert copy.withheld == (second.sensitive if withhold else set())
