import io
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader
from pypdf.generic import StreamObject

from ics209_tui.errors import Ics209Error
from ics209_tui.form.keys import AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS, cell_key
from ics209_tui.reports.outgoing import prepare
from ics209_tui.reports.pdf.fillable import fill_form, read_form
from ics209_tui.reports.pdf.fillable.opening import open_pages
from ics209_tui.values.kinds import squeeze
from tests.support.fema_form import (
    BY_HAND,
    INSTRUCTIONS,
    filled,
    opened,
    printed,
    saved,
    stand_in,
    tables,
    typed_into,
    widgets_by_slot,
)
from tests.support.needs import program
from tests.support.samples import FLOOD, flood, wildfire, with_table

LONG = " ".join(f"{number}w" for number in range(3000))


def shown(data):
    return {slot: widget.text for slot, widget in widgets_by_slot(data).items()}


def printed_text(data):
    """Of each page, without its fields."""
    return [squeeze(page.extract_text()) for page in PdfReader(io.BytesIO(data)).pages]


def as_poppler_shows(data):
    Path("shown.pdf").write_bytes(data)
    result = subprocess.run([program("pdftotext"), "-raw", "shown.pdf", "-"], capture_output=True, check=True)
    assert result.stderr == b""
    return [squeeze(page) for page in result.stdout.decode().split("\f")[:-1]]


def everything_in(data):
    """Every object in the file, whether or not anything refers to it, with its streams unpacked."""
    reader = PdfReader(io.BytesIO(data))
    objects = [reader.get_object(number) for number in range(1, reader.trailer["/Size"])]
    streams = [one.get_data().decode("latin-1") for one in objects if isinstance(one, StreamObject)]
    return repr(objects) + "".join(streams)


def test_each_value_is_in_its_box(either_form):
    boxes = shown(filled(flood(), either_form))
    expected = {
        "incident.name": "Mill Creek Flood",
        "version.initial": "",
        "version.update": "X",
        "start.date": "04/02/2026",
        "start.time": "0340",
        "start.zone": "EDT",
        "routing.submitted_at": "04/03/2026 0505\nCDT",
        "location.longitude": "85.9214 W",
        "public.evacuated.to_date": "1,200 est.",
        "total.public.to_date": "1,609 est.",
        "added responder.0.label": "Decontaminated",
        "threat.no_likely_threat": "",
        "threat.evacuation_in_progress": "X",
        "threat.area_restriction": "X - Roads closed south of 3rd St",
        "added threat.0.label": "Boil water advisory",
        "added threat.1.label": "",
        "added threat.1.tick": "",
        "outlook.cost_to_date": "$185,000",
        "kind.1.name": "Type 1 Engine",
        "cell.0.1.resources": "11",
        "cell.0.1.personnel": "44",
        "agency.0.total": "59",
        "kind.0.total": "6",
        "total.personnel": "105",
        "page count": "4",
        "page number": "4 of 4",
    }
    assert {slot: boxes[slot] for slot in expected} == expected


def test_it_keeps_every_field_fillable_and_drops_the_instructions(either_form):
    blank = PdfReader(either_form)
    ours = PdfReader(io.BytesIO(filled(flood(), either_form)), strict=True)
    assert (len(blank.pages), len(ours.pages)) == (23, 4)
    fields = ours.get_fields()
    assert set(blank.get_fields()) <= set(fields)
    assert [name for name, field in fields.items() if field.get("/Ff", 0) & 1] == ["ics209 memo"]


def test_no_page_of_instructions_is_left_inside(stand_in_form):
    assert INSTRUCTIONS in everything_in(stand_in())
    assert INSTRUCTIONS not in everything_in(filled(flood(), stand_in_form))


def test_poppler_shows_every_word(either_form):
    data = filled(with_table(flood({"outlook.remarks": LONG, "incident.commanders": "Иванов"}), 18, 22), either_form)
    for page, text in zip(open_pages(data), as_poppler_shows(data), strict=True):
        typed = {word for widget in page.widgets if widget.name != "ics209 memo" for word in widget.text.split()}
        assert {word for word in typed - {"X", "-"} if word not in text} == set()


def test_a_long_text_goes_on_and_its_box_says_where(stand_in_form):
    written = fill_form(prepare(flood({"summary.events": LONG})), stand_in_form)
    box = shown(written.data)["summary.events"]
    assert box.startswith("0w 1w ")
    assert box.endswith(" (continued on page 5)")
    pages = printed_text(written.data)
    assert "Page 5 has more of block 28." in pages[0]
    assert "28. Significant Events for the Time Period Reported (continued):" in pages[4]
    assert f"Page {len(pages)} of {len(pages)}" in pages[-1]
    assert shown(written.data)["page count"] == str(len(pages))
    assert written.notices == [
        f"The form has too little room in block 28. The rest is on {len(pages) - 4} added pages."
    ]


def test_a_list_is_cut_between_its_lines(stand_in_form):
    boxes = shown(filled(flood({"needs.h12": "2 crews\n3 engines\n1 dozer"}), stand_in_form))
    assert boxes["needs.h12"] == "2 crews\n3 engines (continued on page 5)"


def test_a_figure_stays_with_what_it_counts(stand_in_form):
    report = flood({"summary.events": "Took 1 2 3 4 5 6 7 8 9 people. " * 50})
    box = shown(filled(report, stand_in_form))["summary.events"]
    assert box.endswith(("Took (continued on page 5)", "people. (continued on page 5)"))


def test_a_figure_is_never_cut(stand_in_form):
    report = flood({"public.evacuated.to_date": "123456789012 est."})
    report[cell_key(report.items(AGENCIES)[0], report.items(KINDS)[0])] = "52/104000"
    boxes = shown(filled(report, stand_in_form))
    assert boxes["public.evacuated.to_date"] == "(see page 5)"
    assert (boxes["cell.0.0.resources"], boxes["cell.0.0.personnel"]) == ("52", "p.5")


def test_the_last_spare_row_says_that_there_are_more(stand_in_form):
    report = flood()
    for number in range(4):
        report.add_row(OTHER_RESPONDERS, f"Status {number}")
        report.add_row(OTHER_THREATS, f"Measure {number}")
    data = filled(report, stand_in_form)
    assert shown(data)["added threat.3.label"] == "(more rows on the added pages)"
    assert shown(data)["added responder.1.label"] == "Status 0"
    assert "More on page 5. The totals count all rows." in printed_text(data)[1]


def test_an_editions_own_rows_take_the_spare_ones_and_the_boxes_say_what_has_no_field(stand_in_form):
    report = wildfire({"record.from_pdf": "true"})
    data = filled(report, stand_in_form)
    boxes = shown(data)
    assert [boxes[f"added responder.0.{part}"] for part in ("label", "to_date")] == ["Evacuated", "20"]
    assert all(words in printed_text(data)[0] for words in ("In decimal degrees", "FROM A PDF"))
    copy = read_form(data).report
    assert copy["responders.evacuated.to_date"] == "20"
    assert list(copy.names(OTHER_RESPONDERS).values()) == ["Resting after heat"]


@pytest.mark.parametrize("note", ["Spur Road", LONG[:400]], ids=["short", "continued"])
def test_a_note_is_drawn_beside_its_tick(stand_in_form, note):
    def drawing(active):
        report = flood({"safety.active": active, "safety.notes.planning_evacuation": note})
        pages = PdfReader(io.BytesIO(filled(report, stand_in_form))).pages
        name = widgets_by_slot(stand_in())["threat.planning_evacuation"].name
        (widget,) = [one for one in pages[1]["/Annots"] if name in (one.get("/T"), one.get("/Parent", {}).get("/T"))]
        return widget["/AP"]["/N"].get_data()

    ticked, unticked = drawing("planning_evacuation"), drawing("")
    assert b" 7 7 re S" in ticked and b" 7 7 re S" in unticked
    assert (ticked.count(b" l\n"), unticked.count(b" l\n")) == (2, 0)


def test_pending_deaths_and_counts_for_now_are_shown_and_read_back(stand_in_form):
    counts = {"public.fatalities.period": "pending", "public.fatalities.to_date": "2", "public.missing.now": "1"}
    report = flood(counts | {"sensitive": "31"}).tidied()
    data = filled(report, stand_in_form)
    assert shown(data)["public.fatalities.to_date"] == "at least 2"
    assert shown(data)["safety.remarks"].endswith("Right now (sensitive), public: missing 1.")
    copy = read_form(data).report
    assert {key: copy[key] for key in counts} == counts
    assert (copy["safety.remarks"], copy.sensitive) == (report["safety.remarks"], {31})


def test_a_large_table_goes_on_over_copies_of_the_resource_page(stand_in_form):
    assert len(printed_text(filled(with_table(flood(), 17, 21), stand_in_form))) == 4
    pages = printed_text(filled(with_table(flood(), 18, 22), stand_in_form))
    assert len(pages) == 7
    assert all("Continued over pages 4-7. Blocks 50-52 count all of them." in page for page in pages[3:])


def test_a_report_too_large_for_the_form_is_refused(stand_in_form):
    with pytest.raises(Ics209Error, match="too large for FEMA's form: it would take more than 20,000 fields"):
        filled(with_table(flood(), 500, 21), stand_in_form)


def test_every_page_bears_the_marks(stand_in_form):
    report = with_table(flood({"summary.events": LONG}), 18, 2)
    report.record.revision = 1
    report.record.incomplete = True
    report.record.missing = {4}
    report.record.from_pdf = True
    pages = printed_text(filled(report, stand_in_form, withhold=True))
    assert len(pages) > 6
    for page in pages:
        for mark in ("EXERCISE", "DRAFT", "INCOMPLETE: block 4", "REVISION 1", "SENSITIVE", "WITHHELD: blocks 31, 33"):
            assert mark in page
        assert "FROM A PDF" in page


def test_another_editions_blocks_go_by_femas_numbers(stand_in_form):
    pages = printed_text(filled(wildfire({"sensitive": "13"}), stand_in_form))
    assert "SENSITIVE: block 14," in pages[0]
    assert "Filled in as NWCG" in pages[0]
    assert "30. Damage Assessment Information, Multiple Residences:" in pages[4]


def test_a_row_that_means_something_else_in_the_edition_is_pointed_out(stand_in_form):
    pages = printed_text(filled(flood({"edition": "indiana"}), stand_in_form))
    assert 'Read "Other" as "Critical Infrastructure".' in pages[0]
    assert 'Read "12 hours" as "Next operational period".' in pages[2]


def test_withheld_blocks_are_nowhere_in_the_file(either_form):
    secrets = {
        "safety.remarks": "Quillon " * 900,
        "public.evacuated.to_date": "987654321",
        "sensitive": "6\n31\n33\n48",
    }
    words = ("Quillon", "987,654,", "State DNR", "Rescue Boat", "Indianapolis", "(0340)")
    whole = everything_in(filled(flood(secrets), either_form))
    assert [word for word in words if word not in whole] == []
    data = filled(flood(secrets), either_form, withhold=True)
    assert [word for word in words if word in everything_in(data)] == []
    boxes = shown(data)
    for slot in ("safety.remarks", "public.fatalities.to_date", "total.public.to_date", "total.personnel"):
        assert boxes[slot] == "(withheld)"


def test_nothing_comes_through_from_a_copy_that_was_not_blank(either_form):
    Path("used.pdf").write_bytes(typed_into(either_form.read_bytes(), BY_HAND, drawn=True))
    report = flood({"needs.h12": ""})
    written = fill_form(prepare(report), Path("used.pdf"))
    assert written.notices == ["The copy of the form was not blank. What it held is left out."]
    assert "Elm Street" not in everything_in(written.data)
    assert tables(read_form(written.data).report) == tables(report)


def test_our_own_filled_form_serves_as_a_copy(either_form):
    Path("used.pdf").write_bytes(filled(with_table(flood({"safety.remarks": "Quillon " * 900}), 18, 2), either_form))
    report = flood({"exercise": "", "routing.signature": ""})
    data = filled(report, Path("used.pdf"))
    assert [word for word in ("Quillon", "EXERCISE", "Agency 18") if word in everything_in(data)] == []
    assert [page.count("DRAFT") for page in printed_text(data)] == [1, 1, 1, 1]
    assert tables(read_form(data).report) == tables(report)


def without_page(index):
    writer = opened(stand_in())
    writer.remove_page(index)
    return saved(writer)


def without_a_field():
    writer = opened(stand_in())
    del writer.pages[1]["/Annots"][10]
    return saved(writer)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: FLOOD.read_bytes(), "It is not a PDF."),
        (lambda: printed("Lunch menu"), "no form fields, and does not look like an ICS 209"),
        (lambda: without_page(3), "It lacks page 4 of the form"),
        (without_a_field, "Its page 2 lacks 1 field that FEMA's has."),
    ],
)
def test_another_file_is_refused_by_name_with_the_cause(make, cause):
    Path("other.pdf").write_bytes(make())
    with pytest.raises(Ics209Error) as refusal:
        filled(flood(), Path("other.pdf"))
    assert str(refusal.value).startswith("other.pdf: ")
    assert cause in str(refusal.value)


def test_the_wildland_form_is_refused(femas_form):
    with pytest.raises(Ics209Error, match="Name a copy of FEMA's fillable form"):
        filled(flood(), femas_form.with_name("nwcg-ics209-wf.pdf"))


def test_a_missing_file_is_named():
    with pytest.raises(Ics209Error, match=r"absent\.pdf: No such file"):
        filled(flood(), Path("absent.pdf"))


@pytest.mark.parametrize("library", ["pypdf", "reportlab"])
def test_without_a_library_it_says_how_to_install_it(library, stand_in_form):
    script = f"import sys; sys.modules['{library}'] = None; from ics209_tui.cli import run; sys.exit(run())"
    command = [sys.executable, "-c", script, "render", FLOOD, "--format", "pdf", "--form", stand_in_form, "-o", "o.pdf"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 2
    assert "pip install reportlab pypdf" in result.stderr
