"""The form as other people and programs fill it."""

import io
import zlib

import pytest
from PIL import Image
from pypdf import PdfReader
from pypdf.annotations import FreeText
from pypdf.generic import ByteStringObject, NameObject, NumberObject, StreamObject, TextStringObject
from reportlab.pdfgen.canvas import Canvas

from ics209_tui import check, render
from ics209_tui.errors import Ics209Error
from ics209_tui.form.keys import AGENCIES, additional_key
from ics209_tui.form.rolling import next_report
from ics209_tui.reports.pdf.fillable import MAX_PDF_BYTES, Unrelated, read_form
from ics209_tui.reports.pdf.fillable.checklist import read_box
from tests.support.fema_form import (
    BY_HAND,
    dictionary,
    fields_of,
    opened,
    printed,
    saved,
    stand_in,
    tables,
    typed_into,
    widgets_by_slot,
)
from tests.support.samples import flood

PDFIUM_ID = b"/ID[<%s><%s>]" % (b"A" * 32, b"B" * 32)
AS_READ = {
    "format": 1,
    "edition": "fema",
    "incident": {
        "name": "Elm Street Fire",
        "number": "26-0412",
        "version": "update",
        "report_number": 3,
        "start": "2026-08-12 14:30 PDT",
        "size": "1,200 acres",
        "percent_contained": 15,
        "period_from": "2026-08-13 06:00 PDT",
        "period_to": "2026-08-13 18:00 PDT",
    },
    "routing": {"submitted_at": "2026-08-13 18:10 PDT"},
    "location": {"latitude": "43.75", "longitude": "-122.46"},
    "summary": {"events": "Crossed the road.\nTwo barns burned."},
    "public": {"injured": {"period": 2}, "evacuated": {"period": "300 est."}},
    "safety": {"active": ["evacuation_in_progress"], "other": ["Boil water"]},
    "needs": {"h12": "2 crews"},
    "outlook": {"cost_to_date": 1200000},
    "resources": {
        "kinds": ["Engines"],
        "agencies": [{"name": "County FD", "committed": {"Engines": "3/9"}, "additional_personnel": 4}],
    },
}


def read(changes):
    return read_form(typed_into(stand_in(), BY_HAND | changes))


@pytest.mark.parametrize("way", [{}, {"drawn": True}, {"drawn": True, "incremental": True}], ids=str)
def test_a_form_filled_by_another_program(way, either_form):
    report, notices = read_form(typed_into(either_form.read_bytes(), BY_HAND, **way))
    assert (tables(report), notices) == (AS_READ, [])
    assert (report.record.id, report.record.sequence, report.submitted) == ("", None, True)


def test_the_last_of_several_incremental_saves_counts():
    first = typed_into(stand_in(), BY_HAND, drawn=True, incremental=True)
    second = typed_into(first, {"incident.size": "2000 ac"}, drawn=True, incremental=True)
    assert second.startswith(first)
    assert read_form(second).report["incident.size"] == "2,000 acres"


def as_pdfium_adds(data, number, text):
    """One more save, of one field, with the index that PDFium writes: it has no type, and no end."""
    reader = PdfReader(io.BytesIO(data.replace(PDFIUM_ID, b"/Type/XRef".ljust(len(PDFIUM_ID)))))
    field = reader.get_object(number)
    field[NameObject("/V")] = TextStringObject(text)
    body = io.BytesIO()
    field.write_to_stream(body)
    change = b"%d 0 obj\r\n%s\r\nendobj\r\n" % (number, body.getvalue())
    previous = int(data.rpartition(b"startxref")[2].split()[0])
    root, size = reader.trailer.raw_get("/Root").idnum, reader.trailer["/Size"]
    index = b"%d 0 obj <</Root %d 0 R /Size %d/Prev %d%s" % (size, root, size + 1, previous, PDFIUM_ID)
    index += b"/W[0 4 1]/Index[%d 1 ]/Length 5>>stream\r\n%s\0\r\nendstream" % (number, len(data).to_bytes(4))
    return data + change + index + b"\r\nstartxref\r\n%d\r\n%%%%EOF\r\n" % len(data + change)


def test_saves_that_pdfium_has_added():
    data = typed_into(stand_in(), BY_HAND)
    numbers = {name: field.indirect_reference.idnum for name, field in PdfReader(io.BytesIO(data)).get_fields().items()}
    for slot, text in (("incident.size", "2000 ac"), ("location.city", "Elmton")):
        data = as_pdfium_adds(data, numbers[widgets_by_slot(stand_in())[slot].name], text)
    report = read_form(data).report
    assert (report["incident.size"], report["location.city"]) == ("2,000 acres", "Elmton")


def test_a_file_cut_short_in_its_last_save_is_not_read_as_the_save_before():
    first = typed_into(stand_in(), BY_HAND)
    second = typed_into(first, {"incident.size": "2000 ac"}, drawn=True, incremental=True)
    with pytest.raises(Ics209Error, match="cut short"):
        read_form(second[: len(first) + 100])


def test_boxes_that_a_merging_program_has_cut_off_from_their_field_are_named():
    writer = opened(typed_into(stand_in(), BY_HAND))
    del writer.pages[0]["/Annots"][0].get_object()["/Parent"]
    assert read_form(saved(writer)).notices == [
        "Some boxes of block 1 have lost their fields, and may show what cannot be read."
    ]


def test_bytes_around_the_file_do_no_harm():
    assert tables(read_form(b"\r\n" + typed_into(stand_in(), BY_HAND) + b"\0" * 500).report) == AS_READ


def as_stream(data):
    stream = StreamObject()
    stream.set_data(data)
    return stream


@pytest.mark.parametrize(
    "value",
    [
        ByteStringObject(b"Ca\xf1\xf3n \x85 2"),
        ByteStringObject("\ufeffCañón – 2".encode("utf-16-be")),
        ByteStringObject("\ufeffCañón – 2".encode("utf-16-le")),
        ByteStringObject("\ufeffCañón – 2".encode()),
        as_stream("\ufeffCañón – 2".encode("utf-16-be")),
    ],
    ids=["pdf", "utf-16-be", "utf-16-le", "utf-8", "stream"],
)
def test_each_way_to_store_a_text(value):
    assert read({"location.city": value}).report["location.city"] == "Cañón – 2"


def test_a_number_stored_as_one():
    assert read({"public.missing.period": NumberObject(7)}).report["public.missing.period"] == "7"


def test_a_value_that_cannot_be_read_is_kept_as_typed():
    changes = {"public.missing.period": "a few", "incident.period_to": "tonight", "cell.0.0.personnel": "lots"}
    report, notices = read(changes | {"version.final": True})
    assert (report["public.missing.period"], report["incident.period_to"]) == ("a few", "tonight")
    assert report["incident.version"] == "update+final"
    assert tables(report)["resources"]["agencies"][0]["committed"] == {"Engines": "3/lots"}
    assert notices[0] == "What cannot be read in blocks 3, 11, 31, 49 is kept as it was typed."


def test_what_tidying_drops_is_said():
    report, notices = read({"outlook.completion_date": "8/20/26 1800"})
    assert report["outlook.completion_date"] == "2026-08-20"
    assert notices[0].startswith('Block 43: "8/20/26 1800" takes a date only, so the time is dropped.')


@pytest.mark.parametrize(
    ("date", "time", "zone", "start", "incident_zone"),
    [
        ("8/12/26", "1430", "Pacific", "2026-08-12 14:30 PDT", "US/Pacific"),
        ("Aug 12, 2026", "1430 PDT", "", "2026-08-12 14:30 PDT", ""),
        ("8/12/26", "1430 PDT", "PDT", "2026-08-12 14:30 PDT", "PDT"),
        ("8/12/26 1430", "", "UTC", "2026-08-12 14:30 UTC", ""),
        ("8/12/26", "", "PDT", "8/12/26", "PDT"),
        ("8/12/26", "1430", "ours", "8/12/26 1430", "ours"),
    ],
)
def test_the_starts_three_boxes(date, time, zone, start, incident_zone):
    report = read({"start.date": date, "start.time": time, "start.zone": zone}).report
    assert (report["incident.start"], report["incident.zone"]) == (start, incident_zone)


@pytest.mark.parametrize(
    ("text", "is_ticked", "note", "is_guess"),
    [
        *((text, True, "", False) for text in ("X", "x", "XX", "[x]", "✓", "✔️", "Yes", "y", "Active", "1")),
        *((text, False, "", False) for text in ("", "No", "n", "N/A", "-", "0", "Off", "none", "☐")),
        ("X north side", True, "north side", False),
        ("Yes, north side", True, "north side", False),
        ("No - tomorrow", False, "tomorrow", False),
        ("X-ray van", True, "X-ray van", True),
        ("North side", True, "North side", True),
        ("not yet", False, "not yet", True),
        ("?", False, "?", True),
    ],
)
def test_what_people_write_in_a_check_box(text, is_ticked, note, is_guess):
    assert read_box(text) == (is_ticked, note, is_guess)


def test_a_guess_at_a_check_box_is_said():
    report, notices = read({"threat.area_restriction": "Roads closed"})
    assert "area_restriction" in report.items("safety.active")
    assert notices == [
        'Block 34: Area Restriction in Effect has "Roads closed". It is taken as active, with that note.'
    ]


def test_a_spare_measure_with_no_tick_does_not_pass_for_active():
    report, notices = read({"added threat.0.tick": ""})
    assert tables(report)["safety"]["other"] == ["Boil water (not ticked)"]
    assert "A spare row has no tick" in notices[0]


@pytest.mark.parametrize(
    ("upper", "lower", "cell"),
    [("3", "", "3"), ("", "9", "unknown/9"), ("3/9", "", "3/9"), ("n/a", "N/A", "N/A"), ("two", "TBD", "2/unknown")],
)
def test_a_cells_two_halves(upper, lower, cell):
    report = read({"cell.0.0.resources": upper, "cell.0.0.personnel": lower}).report
    assert tables(report)["resources"]["agencies"][0]["committed"] == {"Engines": cell}


def test_columns_with_no_heading_or_the_same_one_are_kept_apart():
    changes = {"kind.3.name": "engines", "cell.0.3.resources": "1", "cell.16.20.resources": "2"}
    report, notices = read(changes)
    assert tables(report)["resources"]["kinds"] == ["Engines", "engines (2)", "Column 21"]
    assert tables(report)["resources"]["agencies"][1]["committed"] == {"Column 21": "2"}
    assert notices[:2] == [
        'Block 49: Column 4 has the heading of another, and is kept as "engines (2)".',
        'Block 49: Column 21 has no heading, and is kept as "Column 21".',
    ]


@pytest.mark.parametrize(
    ("slot", "text", "warning"),
    [
        ("total.public.period", "310", "31: The PDF gives 310 as the total this period, but its figures add up to 302"),
        ("total.responders.to_date", "4", "32: The PDF gives 4 as the total to date, but it has no figures to add up"),
        ("agency.0.total", "9", "51: The PDF gives 9 as the total for County FD, but its figures add up to 13"),
        ("kind.0.total", "4/9", "52: The PDF gives 4/9 as the total for Engines, but its figures add up to 3"),
        ("total.additional", "5", "52: The PDF gives 5 as the total of additional personnel, but its figures add"),
        ("total.personnel", "lots", '52: The PDF gives "lots" as the total of personnel, but its figures add up to 13'),
    ],
)
def test_a_total_that_disagrees_is_a_warning_that_check_repeats(slot, text, warning):
    report, (notice,) = read({slot: text})
    assert notice.startswith(f"Block {warning}")
    assert [finding.level for finding in check(report) if finding.message == notice] == ["warning"]


def test_no_notice_holds_what_a_terminal_would_obey():
    notices = read(dict.fromkeys(("agency.0.name", "agency.0.total", "threat.no_likely_threat"), "a\x1b[2Jb")).notices
    assert ["a?[2Jb" in notice for notice in notices] == [True, True]


def test_totals_that_claim_nothing_else_draw_no_warning():
    totals = {"total.public.period": "~302", "total.public.to_date": "0", "total.additional": "N/A"}
    assert read(totals | {"kind.0.total": "3/9", "agency.5.total": "0"}).notices == []


def test_the_warning_goes_with_its_cause_and_is_never_passed_on():
    def warnings(report):
        return [finding for finding in check(report) if "The PDF gives" in finding.message]

    report = read({"total.personnel": "14"}).report
    assert len(warnings(report)) == 1
    assert warnings(next_report(report)) == []
    assert report.without(frozenset({49})).record.stated_totals == []
    report[additional_key(report.items(AGENCIES)[0])] = "5"
    assert warnings(report) == []


def joined(first, second, pages):
    writer = opened(first)
    writer.append(io.BytesIO(second), pages=pages)
    return saved(writer)


def test_a_second_resource_page_adds_to_the_table():
    more = {"agency.0.name": "State", "cell.0.0.resources": "1", "agency.0.additional": "", "agency.0.total": "9"}
    second = typed_into(stand_in(), BY_HAND | more | {"kind.0.total": "1", "total.personnel": "9"})
    report, notices = read_form(joined(typed_into(stand_in(), BY_HAND), second, pages=[3]))
    assert tables(report)["resources"]["agencies"][1] == {"name": "State", "committed": {"Engines": "1/9"}}
    assert notices == []


def test_two_reports_in_one_file_are_refused():
    second = typed_into(stand_in(), BY_HAND | {"incident.size": "2000 ac"})
    with pytest.raises(Ics209Error, match="page 1 of the form twice"):
        read_form(joined(typed_into(stand_in(), BY_HAND), second, pages=[0, 1, 2, 3]))


def test_what_is_not_read_is_said():
    writer = opened(joined(typed_into(stand_in(), BY_HAND), printed("A map"), pages=[0]))
    writer.remove_page(2)
    stray = fields_of(writer)[widgets_by_slot(stand_in())["outlook.objectives"].name]
    stray.update(dictionary(V=TextStringObject("Moved"), Rect=writer.pages[0].mediabox))
    writer.add_annotation(0, FreeText(text="Two more hurt", rect=(50, 200, 200, 220)))
    assert read_form(saved(writer)).notices == [
        "It lacks page 3 of the form, so those blocks are blank.",
        'The report has no place for 1 field, left out: "Moved".',
        "Marks on page 1 are not read: typed text. Look at them.",
        "Nothing is read from pages 4-23, for lack of form fields.",
    ]


def test_a_digital_signature_is_noted_and_not_vouched_for():
    report, notices = read({"digital signature": dictionary(Name=TextStringObject("A. Example"))})
    assert report["routing.signature"] == "Digitally signed by A. Example"
    assert notices == ["Block 14: The digital signature is noted, and not verified."]


def test_a_name_that_suggests_an_exercise_is_pointed_out():
    report, notices = read({"incident.name": "*EXERCISE* Elm Street"})
    assert not report.exercise
    assert "suggests an exercise" in notices[0]


def scan():
    file = io.BytesIO()
    Image.new("L", (850, 1100), "white").save(file, "PDF")
    return file.getvalue()


def flattened():
    writer = opened(typed_into(stand_in(), BY_HAND))
    for page in writer.pages[:4]:
        page["/Annots"][:] = [widget for widget in page["/Annots"] if widget.get_object().get("/FT") == "/Sig"]
    return saved(writer)


def encrypted(password):
    writer = opened(typed_into(stand_in(), BY_HAND))
    writer.encrypt(password, "owner", algorithm="RC4-128")
    return saved(writer)


def another_form():
    file = io.BytesIO()
    canvas = Canvas(file)
    canvas.acroForm.textfield(name="Incident Name", value="Elm Street", x=119, y=724, width=186, height=14)
    canvas.showPage()
    canvas.save()
    return file.getvalue()


def swelling():
    value = StreamObject()
    value.set_data(zlib.compress(b"x" * 2 * MAX_PDF_BYTES))
    value[NameObject("/Filter")] = NameObject("/FlateDecode")
    return typed_into(stand_in(), {"summary.events": value})


REFUSED = {
    "It is a scan": scan,
    "it has been flattened": flattened,
    "printed to PDF": lambda: render(flood(), "pdf"),
    "It is encrypted": lambda: encrypted("secret"),
    "It is over 10 MB": lambda: stand_in() + bytes(MAX_PDF_BYTES),
    "more than 300 pages": lambda: printed(*["A page"] * 301),
    "too large inside": swelling,
    "It is another form": another_form,
    "does not look like an ICS 209": lambda: printed("Lunch menu"),
    "nothing is filled in": stand_in,
    "damaged or cut short": lambda: stand_in()[:50_000],
    "It is not a PDF": lambda: b"",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_read_is_refused_with_its_cause(cause, capsys):
    data = REFUSED[cause]()
    with pytest.raises(Ics209Error, match=cause) as refusal:
        read_form(data)
    is_unrelated = cause in ("It is another form", "does not look like an ICS 209", "It is not a PDF")
    assert isinstance(refusal.value, Unrelated) == is_unrelated
    assert capsys.readouterr().err == ""
