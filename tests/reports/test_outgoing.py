"""Deciding what a message holds: what is withheld, what changes build on, and which rows are said to be gone."""

import pytest

from ics209_tui.editing.approval import sign
from ics209_tui.errors import Ics209Error
from ics209_tui.figures.changes import changes
from ics209_tui.figures.wording import change_words
from ics209_tui.form.identity import fingerprint, incident_id
from ics209_tui.form.keys import AGENCIES, KINDS, OTHER_RESPONDERS
from ics209_tui.form.record import HELD
from ics209_tui.form.report import Report
from ics209_tui.reports.outgoing import may_quote, prepare
from ics209_tui.reports.removals import removal_sentence, removed_rows
from ics209_tui.reports.wire import text
from ics209_tui.reports.wire.envelope import Outgoing, common_ground, header_of
from ics209_tui.reports.wire.sheet import to_sheet
from ics209_tui.values.kinds import TEXT_RECORD
from tests.support.samples import NOW, changed

DEAD = "public.fatalities.to_date"
FIRST = Report({"record.id": "ABCDEFGH", "record.sequence": "1", "incident.name": "Ice", DEAD: "2"})


def second(fields=None, first=FIRST):
    return changed(first, {"record.sequence": "2"} | (fields or {}))


def with_rows(report, table, *names):
    report = report.copy()
    for name in names:
        report.add_row(table, name)
    return report


def filed_by_the_first_release(report):
    """Its text record spells a slashed zero as the letter O, and all that is sent from it keeps to that."""
    report = changed(report, {"routing.sent_to": "KØABC", "record.submitted": "true"})
    old = changed(report, {"routing.sent_to": "KOABC"})
    sheet = to_sheet(old)
    written = text.write_as_first_released(Outgoing(header_of(old), old, sheet, base={}, changes=sheet))
    return changed(report, {"record.text": fingerprint(written.encode()), TEXT_RECORD: written})


# Withholding


@pytest.mark.parametrize("filed", [lambda report: report, filed_by_the_first_release])
@pytest.mark.parametrize("withhold", [True, False])
def test_a_sensitive_block_goes_unless_it_is_withheld(filed, withhold):
    out = prepare(filed(changed(FIRST, {"sensitive": "31"})), withhold=withhold)
    assert ("31D" in out.sheet, out.report.filled(DEAD)) == (not withhold, not withhold)
    assert (out.header.sensitive, out.header.withheld) == ({31}, {31} if withhold else set())
    assert not out.report.filled(TEXT_RECORD)


def test_a_report_is_spelled_as_its_text_record_is_whole_and_as_a_base():
    filed = filed_by_the_first_release(FIRST)
    assert prepare(filed).sheet["15"] == prepare(second(), filed).base["15"] == ("KOABC",)


def test_what_goes_is_tidy_and_has_nothing_of_this_machine():
    local = {"record.sender": "a@example.org", "record.arrival": "1", "record.ready": "A", "incident.cause": "Human"}
    report = changed(FIRST, local | {"incident.size": "3 ac", "record.source": "hash"})
    for withhold in (True, False):
        ready = prepare(report, withhold=withhold).report
        assert [key for key in local if ready[key]] == []
        assert (ready["incident.size"], ready["record.source"]) == ("3 acres", "hash")


def test_a_loose_draft_keeps_its_id_and_number_when_they_are_withheld():
    draft = Report({"incident.name": "Ice", "incident.report_number": "4", "sensitive": "1\n3"})
    header = prepare(draft, withhold=True).header
    assert (header.incident, header.sequence) == (incident_id(draft), 4)


def test_a_held_count_is_masked_in_the_report_and_in_its_base():
    held = changed(FIRST, {HELD: f'["{DEAD}", "7", "", "", "1"]', DEAD: "7"})
    assert prepare(held).sheet["31D"] == ("pending", "1")
    assert prepare(second(), held).base["31D"] == ("unknown", "1")


def test_a_void_signature_is_in_neither_the_report_nor_its_base():
    signed = FIRST.copy()
    sign(signed, "A. Example", NOW)
    void = changed(signed, {DEAD: "3"})
    assert "14" in prepare(signed).sheet
    assert "14" not in prepare(void).sheet | prepare(second(), void).base
    assert void["routing.signature"] == "A. Example"


# Changes


@pytest.mark.parametrize("marks", [{"sensitive": "31"}, {"record.withheld": "31", DEAD: ""}])
@pytest.mark.parametrize("marked", ["earlier", "later"])
def test_a_block_that_either_report_marks_is_no_common_ground(marks, marked):
    earlier = changed(FIRST, marks if marked == "earlier" else {})
    later = second(marks if marked == "later" else {})
    assert common_ground(header_of(later), earlier, to_sheet(FIRST)) == {"1": ("Ice",)}


def test_the_resource_table_is_marked_whole():
    first = with_rows(changed(FIRST, {"sensitive": "50"}), AGENCIES, "County FD")
    out = prepare(second(first=first), first)
    assert ("48.1" in out.base, out.header.same) == (False, {48})


def test_a_sensitive_block_is_sent_whole_if_it_changed_and_named_if_it_did_not():
    first = changed(FIRST, {"sensitive": "31", "public.injured.to_date": "5", "public.missing.to_date": "1"})
    same = prepare(second(first=first), first)
    assert (same.changes, same.sheet, same.header.same) == ({}, {"1": ("Ice",)}, {31})
    renamed = prepare(second({"incident.name": "Sleet"}, first), first)
    assert same.header.same_fingerprint == renamed.header.same_fingerprint != ""
    out = prepare(second({DEAD: "3", "public.missing.to_date": ""}, first), first)
    assert (out.changes, out.header.same_fingerprint) == ({"31D": ("", "3"), "31E": ("", "5"), "31G": ()}, "")


def test_changes_are_in_the_forms_order():
    first = changed(FIRST, {"summary.events": "Rain", "sensitive": "28"})
    later = second({"summary.events": "", DEAD: "3", "incident.name": "Sleet"}, first)
    assert list(prepare(later, first).changes) == ["1", "28", "31D"]


def test_a_withheld_block_is_neither_cleared_nor_said_to_be_unchanged():
    first = changed(FIRST, {"sensitive": "31"})
    out = prepare(second(first=first), first, withhold=True)
    assert (out.changes, out.header.same) == ({}, set())


def test_a_block_that_has_lost_its_mark_is_sent_again():
    assert prepare(second(), changed(FIRST, {"sensitive": "31"})).changes == {"31D": ("", "2")}


def test_changes_build_on_an_earlier_report_in_this_ones_edition():
    first = changed(FIRST, {"routing.approved_by": "A"})
    assert prepare(second({"edition": "wildland"}, first), first).changes == {}


def test_changes_go_under_the_id_of_whichever_report_has_one():
    loose, other_loose = changed(FIRST, {"record.id": ""}), second({"record.id": "", "incident.name": "Sleet"})
    assert prepare(other_loose, FIRST).header.incident == prepare(second(), loose).header.incident == "ABCDEFGH"
    assert prepare(other_loose, loose).header.incident == incident_id(other_loose)


@pytest.mark.parametrize(
    ("later", "earlier", "cause"),
    [
        ({"record.id": "ZZZZZZZZ"}, {}, "another incident"),
        ({"record.unverified": "true"}, {}, "can only go whole"),
        ({}, {"record.unverified": "true"}, "no changes can build on it"),
    ],
)
def test_changes_that_are_refused(later, earlier, cause):
    with pytest.raises(Ics209Error, match=cause):
        prepare(second(later), changed(FIRST, earlier))


@pytest.mark.parametrize(
    ("later", "earlier", "allowed"),
    [
        ({}, {}, True),
        ({}, {"record.unverified": "true"}, False),
        ({"record.withheld": "48"}, {}, False),
        ({}, {"sensitive": "50"}, False),
        ({"sensitive": "51"}, {"sensitive": "50"}, True),
    ],
)
def test_when_an_earlier_value_may_be_quoted(later, earlier, allowed):
    assert may_quote(second(later), changed(FIRST, earlier), AGENCIES) is allowed


# Rows that are gone


def test_rows_that_are_gone_are_named_only_in_changes():
    first = with_rows(with_rows(FIRST, AGENCIES, "Cañon FD", " City  FD", "City FD", ""), OTHER_RESPONDERS, "Resting")
    later = with_rows(second(), AGENCIES, "CANON FD")
    out = prepare(later, first)
    assert removal_sentence(out, removed_rows(out, first)) == (
        'No longer listed since report 1: "Resting" (block 32); "City FD" (block 48).'
    )
    assert removed_rows(prepare(later), first) == removed_rows(out, None) == {}


def test_a_kind_that_is_only_spelled_anew_is_not_gone_but_an_agency_is():
    for table, gone in ((KINDS, {}), (AGENCIES, {48: ["Type 3 Engine"]})):
        first = with_rows(FIRST, table, "Type 3 Engine")
        assert removed_rows(prepare(with_rows(second(), table, "Engine, Type 3"), first), first) == gone


@pytest.mark.parametrize(("earlier", "later"), [("48", ""), ("", "48")])
def test_no_row_of_a_sensitive_table_is_named(earlier, later):
    first = with_rows(changed(FIRST, {"sensitive": earlier}), AGENCIES, "City FD")
    assert removed_rows(prepare(second({"sensitive": later}), first, withhold=True), first) == {}


@pytest.mark.parametrize(("count", "ending"), [(12, '"A11" (block 48).'), (13, '"A11" and 1 more (block 48).')])
def test_only_so_many_are_named(count, ending):
    first = with_rows(FIRST, AGENCIES, *(f"A{number}" for number in range(count)))
    out = prepare(second(), first)
    assert removal_sentence(out, removed_rows(out, first)).endswith(ending)


# What changes build on, where the remarks carry a sensitive count

NOW_COUNTS = {"public.missing.now": "1", "safety.remarks": "Cold.", "sensitive": "31"}


@pytest.mark.parametrize(("withhold", "remarks"), [(True, ("Cold.",)), (False, None)])
def test_no_base_has_a_sensitive_count_of_who_is_out_now(withhold, remarks):
    first = changed(FIRST, NOW_COUNTS)
    assert prepare(second({"sensitive": ""}, first), first, withhold=withhold).base.get("33") == remarks


def test_remarks_that_are_marked_for_a_counts_sake_are_always_sent():
    first = changed(FIRST, NOW_COUNTS)
    out = prepare(second(first=first), first)
    assert (list(out.changes), out.header.same) == (["33"], {31})


# A copy with blocks withheld


def test_a_withheld_copy_is_tidy_and_keeps_no_trace_of_its_blocks():
    traces = {"record.source": "hash", "record.carried": DEAD, "incident.cause": "of another edition"}
    report = changed(FIRST, traces | {"incident.size": "3 ac", "record.withheld": "28", "record.missing": "5\n31"})
    rest = report.without(frozenset([31]))
    assert [key for key in (DEAD, *traces) if rest[key]] == []
    assert (rest["incident.size"], rest.withheld, rest.record.missing) == ("3 acres", {28, 31}, {5})


def test_changes_name_a_block_as_withheld_once():
    earlier = FIRST.without(frozenset([28]))
    (change,) = changes(earlier, second(first=earlier).without(frozenset([31])))
    assert (change.block, change_words(change)) == (31, ("", "(withheld)"))
