"""A form that we filled, read again: as it left, and after someone has edited it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf.generic import NameObject

from ics209_tui import load
from ics209_tui.errors import Ics209Error
from ics209_tui.form.keys import AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS, cell_key, name_key
from ics209_tui.reports.pdf.fillable import read_form
from ics209_tui.reports.pdf.fillable.opening import open_pages
from ics209_tui.reports.wire.envelope import header_of
from tests.support.fema_form import fields_of, filled, opened, saved, tables, typed_into, widgets_by_slot
from tests.support.samples import awkward, flood, from_toml, series, wildfire, with_table
from tests.support.strategies import TRAPS, reports

LONG = " ".join(f"{number}w" for number in range(400))
EDITED = "It was edited after ics209 filled it, and is read as it now stands."
POINTERS = ["(continued on page 5)", "(see page 5)", "p.5", "X - ", "not active", "N/A", "no, "]
TEXTS = st.lists(st.sampled_from([*TRAPS, *POINTERS, LONG[:700], "y" * 700]), max_size=8).map("".join)


def crowded():
    report = with_table(
        flood({"summary.events": LONG * 20, "needs.h12": "a\nb  \n\n c\nd", "incident.name": LONG}), 20, 23
    )
    for number in range(5):
        row = report.add_row(OTHER_RESPONDERS, f"Status {number} " + LONG[: number * 40])
        report[report.row_keys(OTHER_RESPONDERS, row)[2]] = str(number)
        report.add_row(OTHER_THREATS, "The same measure")
    agencies, kinds = report.items(AGENCIES), report.items(KINDS)
    for kind, cell in zip(
        kinds, ("unknown/9", "3/unknown", "unknown", "N/A", "7", "a few/some", "1/123456"), strict=False
    ):
        report[cell_key(agencies[0], kind)] = cell
    report[name_key(AGENCIES, agencies[1])] = report[name_key(AGENCIES, agencies[2])] = LONG[:300].strip()
    report[name_key(KINDS, kinds[22])] = LONG[:200].strip()
    return report


def sparse():
    report = with_table(flood(), 140, 0)
    for number, agency in enumerate(report.items(AGENCIES)[::2]):
        report[cell_key(agency, report.add_row(KINDS, f"Kind {number}"))] = "1/3"
    return report


SAMPLES = {
    "flood": flood,
    "awkward": awkward,
    "wildfire": wildfire,
    "crowded": crowded,
    "sparse": sparse,
    "indiana": lambda: flood({"edition": "indiana"}),
    "name only": lambda: from_toml('[incident]\nname = "A"'),
    "one long word": lambda: flood({"outlook.remarks": "x" * 20_000, "routing.signature": LONG}),
    "both versions": lambda: flood({"incident.version": "initial+final"}),
    "no threats": lambda: from_toml('[safety]\nactive = "N/A"'),
    "unticked note": lambda: flood({"safety.notes.no_likely_threat": LONG, "safety.active": "dragons\nN/A"}),
    "unreadable": lambda: flood(
        {"incident.version": "third", "incident.start": "at dawn", "public.injured.period": "?x"}
    ),
    "unreadable zone": lambda: flood({"incident.zone": "Mars"}),
    "offset": lambda: flood({"incident.start": "2026-04-02 03:40 UTC+05:30", "incident.zone": ""}),
}


@pytest.mark.parametrize(
    ("sample", "form"),
    [*((sample, "stand_in_form") for sample in SAMPLES), ("flood", "femas_form"), ("crowded", "femas_form")],
)
def test_it_comes_back_whole(sample, form, request):
    sent = SAMPLES[sample]()
    report, notices = read_form(filled(sent, request.getfixturevalue(form)))
    assert tables(report) == tables(sent)
    assert header_of(report) == header_of(sent)
    assert [notice for notice in notices if not notice.startswith("What cannot be read")] == []


@settings(max_examples=12)
@given(sent=reports(TEXTS))
def test_any_report_comes_back_whole(sent, stand_in_form):
    for key, text in list(sent.values.items()):
        sent[key] = text.strip()
    assert tables(read_form(filled(sent, stand_in_form)).report) == tables(sent)


def test_each_fires_longest_report_comes_back_whole(femas_form, real_reports):
    paths = [max(paths, key=lambda path: path.stat().st_size) for paths in series(real_reports).values()]
    assert len(paths) == 5
    for path in paths:
        sent = load(path)
        assert tables(read_form(filled(sent, femas_form)).report) == tables(sent), path


def test_the_marks_come_back(stand_in_form):
    sent = flood({"incident.commanders": "", "sensitive": "3\n6\n14\n31\n32\n34\n49"})
    sent.record.id = "MTNPQ96G"
    sent.record.sequence = 7
    sent.record.revision = 2
    sent.record.submitted = True
    sent.record.incomplete = True
    sent.record.missing = {4}
    sent.record.unverified = True
    report, notices = read_form(filled(sent, stand_in_form, withhold=True))
    public = sent.without(sent.sensitive)
    assert (header_of(report), tables(report), notices) == (header_of(public), tables(public), [])
    assert report.withheld == {3, 6, 14, 31, 32, 34, 48, 49, 50, 51, 52}


@pytest.fixture(scope="module")
def ours(stand_in_form):
    """With block 28 on an added page, a second resource page, and blocks 31 and 33 withheld."""
    report = with_table(flood({"summary.events": LONG}), 2, 22)
    report.record.revision = 1
    return filled(report, stand_in_form, withhold=True)


def rest_field(data):
    return next(widget for widget in open_pages(data)[-1].widgets if " rest " in widget.name)


@pytest.mark.parametrize("way", [{}, {"drawn": True}, {"drawn": True, "incremental": True}], ids=str)
def test_an_edit_wins(way, ours):
    edits = {
        "incident.size": "20 sq mi",
        "summary.hazards": "",
        "version.update": False,
        "version.final": True,
        "threat.evacuation_in_progress": "",
        "added threat.1.label": "Curfew",
        "added threat.1.tick": "x",
        "agency.0.name": "Renamed",
    }
    report, notices = read_form(typed_into(ours, edits, **way))
    assert (report["incident.size"], report["summary.hazards"], report["incident.version"]) == ("20 sq mi", "", "final")
    assert report.items("safety.active") == ["notifications_completed", "area_restriction"]
    assert list(report.names(OTHER_THREATS).values()) == ["Boil water advisory", "Curfew"]
    assert list(report.names(AGENCIES).values()) == ["Renamed", "Agency 2"]
    assert header_of(report) == header_of(read_form(ours).report)
    assert notices == [EDITED]


def test_an_edit_on_either_side_of_a_pointer_is_kept(ours):
    edits = {"summary.events": "Start (continued on page 6) and end", rest_field(ours).name: "middle"}
    assert read_form(typed_into(ours, edits)).report["summary.events"] == "Start middle and end"


def test_a_rewritten_box_wins_over_its_old_rest_and_that_is_said(ours):
    report, notices = read_form(typed_into(ours, {"summary.events": "All quiet."}))
    assert report["summary.events"] == "All quiet."
    assert "Block 28: Its box was rewritten and no longer points to the added page" in notices[0]


def test_a_withheld_block_that_is_filled_in_is_withheld_no_longer(ours):
    report = read_form(typed_into(ours, {"safety.remarks": "Nobody is hurt."})).report
    assert (report["safety.remarks"], report.record.withheld) == ("Nobody is hurt.", {31})


def test_an_edited_zone_wins_over_the_one_remembered(ours):
    assert read_form(ours).report["incident.zone"] == "America/Indiana/Indianapolis"
    report = read_form(typed_into(ours, {"start.zone": "PDT"})).report
    assert (report["incident.start"], report["incident.zone"]) == ("2026-04-02 03:40 PDT", "")


@pytest.mark.parametrize("slot", ["incident.report_number", "incident.period_to"])
def test_a_form_reused_for_the_next_report_keeps_only_its_incident(slot, ours):
    report, notices = read_form(typed_into(ours, {slot: "3"}))
    assert (report.record.id, report.record.sequence, report.revision) == (read_form(ours).report.record.id, None, 0)
    assert "so it is taken as another report" in notices[0]
    assert report.exercise  # its pages still say so


@pytest.mark.parametrize("slot", ["incident.name", "incident.number", "start.date"])
def test_a_form_reused_for_another_incident_forgets_its_id(slot, ours):
    report = read_form(typed_into(ours, {slot: "04/09/2026"})).report
    assert (report.record.id, report.record.sequence) == ("", None)


def test_a_figure_edited_without_its_total_is_a_warning(ours):
    notices = read_form(typed_into(ours, {"responders.injured.to_date": "5"})).notices
    assert "Block 32: The PDF gives 6 as the total to date, but its figures add up to 8. Ask the sender." in notices


def test_a_lost_added_page_is_said_and_its_pointer_stays(ours):
    writer = opened(ours)
    writer.remove_page(len(writer.pages) - 1)
    report, notices = read_form(saved(writer))
    assert report["summary.events"] == widgets_by_slot(ours)["summary.events"].text
    assert notices[0] == "It has lost 1 page since ics209 filled it. Ask for the whole file."


def test_clearing_the_form_keeps_the_marks(ours):
    writer = opened(ours)
    for field in fields_of(writer).values():
        field.pop("/V", None)
        if "/DV" in field:
            field[NameObject("/V")] = field["/DV"]
    report = read_form(typed_into(saved(writer), {"incident.name": "Another"})).report
    assert (report.title, report.exercise, report.record.id) == ("Another", True, "")


def test_marks_that_are_gone_or_damaged_are_never_passed_over(ours):
    assert "its marks are gone" in read_form(typed_into(ours, {"ics209 memo": ""})).notices[0]
    for damaged in ("{", "[]", '{"header": "x"}'):
        with pytest.raises(Ics209Error, match="its marks are damaged"):
            read_form(typed_into(ours, {"ics209 memo": damaged}))
