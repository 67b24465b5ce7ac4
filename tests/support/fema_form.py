"""A stand-in for FEMA's fillable PDF, which is not in the project, and someone typing into either."""

import io
import tomllib
from functools import cache

from pypdf import PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    StreamObject,
    TextStringObject,
)
from reportlab.pdfgen.canvas import Canvas

from ics209_tui.reports.outgoing import prepare
from ics209_tui.reports.pdf.fillable import fill_form
from ics209_tui.reports.pdf.fillable.locating import form_pages
from ics209_tui.reports.pdf.fillable.opening import open_pages
from ics209_tui.reports.pdf.fillable.slots import NAME, NUMBER, PAGES, Style
from ics209_tui.store.draft_file import dump

INSTRUCTIONS = "How to fill this in"
FIELD_TYPES = {Style.TICK: "/Btn", Style.SIGNATURE: "/Sig"}


def dictionary(**entries):
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def saved(writer):
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def opened(data, **options):
    if options:
        return PdfWriter(PdfReader(io.BytesIO(data)), **options)
    return PdfWriter(clone_from=io.BytesIO(data))


def printed(*pages):
    """A PDF with one line on each page."""
    file = io.BytesIO()
    canvas = Canvas(file, (612, 792), invariant=True)
    for words in pages:
        canvas.drawString(170, 748, words)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _shared_field(slot):
    """As on FEMA's form, the head of every page is one field, and so are the checklist's spare rows."""
    if slot.name.startswith("added threat"):
        return "Spare " + slot.name.rpartition(".")[2]
    return {NAME: "Name", NUMBER: "Number"}.get(slot.name)


@cache
def stand_in():
    """It has a field in every slot, under a name that says nothing."""
    writer = opened(printed(*["INCIDENT STATUS SUMMARY (ICS 209)"] * len(PAGES), *[INSTRUCTIONS] * 19))
    fields = ArrayObject()
    shared = {}
    blank = writer._add_object(StreamObject())
    typing_style = TextStringObject("/Helv 9 Tf 0 g")
    for page, slots in zip(writer.pages, PAGES, strict=False):
        page[NameObject("/Annots")] = ArrayObject()
        for slot in slots:
            rect = ArrayObject(FloatObject(edge) for edge in slot.rect)
            widget = dictionary(Type=NameObject("/Annot"), Subtype=NameObject("/Widget"), Rect=rect, DA=typing_style)
            reference = writer._add_object(widget)
            page["/Annots"].append(reference)
            field_type = NameObject(FIELD_TYPES.get(slot.style, "/Tx"))
            if slot.style is Style.TICK:
                widget.update(dictionary(AP=dictionary(N=dictionary(Off=blank, Yes=blank))))
            if name := _shared_field(slot):
                if name not in shared:
                    parent = dictionary(T=TextStringObject(name), FT=field_type, Kids=ArrayObject())
                    shared[name] = writer._add_object(parent)
                    fields.append(shared[name])
                shared[name].get_object()["/Kids"].append(reference)
                widget.update(dictionary(Parent=shared[name]))
            else:
                widget.update(dictionary(T=TextStringObject(f"Text{len(fields)}"), FT=field_type))
                fields.append(reference)
    font = dictionary(Type=NameObject("/Font"), Subtype=NameObject("/Type1"), BaseFont=NameObject("/Helvetica"))
    form = dictionary(Fields=fields, DA=typing_style, DR=dictionary(Font=dictionary(Helv=writer._add_object(font))))
    writer.root_object.update(dictionary(AcroForm=writer._add_object(form)))
    return saved(writer)


@cache
def widgets_by_slot(data):
    """Where a slot is on several pages, its first."""
    widgets = {}
    for page in form_pages(open_pages(data), ""):
        widgets = page.widgets | widgets
    return widgets


def fields_of(writer):
    """Each widget's field, by its dotted name."""
    fields = {}
    for page in writer.pages:
        for reference in page.get("/Annots", ArrayObject()).get_object():
            widget = reference.get_object()
            field = widget if "/T" in widget else widget["/Parent"]
            names, ancestor = [], field
            while ancestor is not None:
                names.insert(0, ancestor["/T"])
                ancestor = ancestor["/Parent"] if "/Parent" in ancestor else None  # noqa: SIM401 (`get` leaves a reference)
            fields[".".join(names)] = field
    return fields


def typed_into(data, texts, *, drawn=False, incremental=False):
    """`texts` go by slot, or else by field name, and True ticks a check box. `drawn` gives them appearances."""
    widgets = widgets_by_slot(data)
    by_name = {widgets[slot].name if slot in widgets else slot: text for slot, text in texts.items()}
    by_name = {name: "/Yes" if text is True else "/Off" if text is False else text for name, text in by_name.items()}
    writer = opened(data, incremental=True) if incremental else opened(data)
    if drawn:
        writer.update_page_form_field_values(list(writer.pages[:4]), by_name, auto_regenerate=False)
        return saved(writer)
    fields = fields_of(writer)
    for name, text in by_name.items():
        if isinstance(text, str) and not hasattr(text, "write_to_stream"):
            text = NameObject(text) if fields[name].get("/FT") == "/Btn" else TextStringObject(text)
        fields[name][NameObject("/V")] = text
    return saved(writer)


# Invented, and spelled as a person might.
BY_HAND = {
    "incident.name": "Elm Street Fire",
    "incident.number": "26-0412",
    "version.update": True,
    "incident.report_number": "3",
    "start.date": "8/12/26",
    "start.time": "2:30 pm",
    "start.zone": "PDT",
    "incident.size": "1200 ac",
    "incident.percent_contained": "15 %",
    "incident.period_from": "8/13 0600",
    "incident.period_to": "8/13 1800",
    "routing.submitted_at": "8/13/26 1810\rPDT",
    "location.longitude": "-122.46",
    "location.latitude": "43.75",
    "summary.events": "Crossed the road.\rTwo barns burned.",
    "public.injured.period": "2",
    "public.evacuated.period": "~300",
    "total.public.period": "302",
    "threat.evacuation_in_progress": "x",
    "added threat.0.label": "Boil water",
    "added threat.0.tick": "X",
    "needs.h12": "2 crews",
    "outlook.cost_to_date": "1.2m",
    "kind.0.name": "Engines",
    "agency.0.name": "County FD",
    "cell.0.0.resources": "3",
    "cell.0.0.personnel": "9",
    "agency.0.additional": "4",
    "agency.0.total": "13",
    "kind.0.total": "3",
    "total.personnel": "13",
}


def filled(report, form, *, withhold=False):
    """The file that we make from a form at that path."""
    return fill_form(prepare(report, withhold=withhold), form).data


def tables(report):
    """All that a draft of it holds, but for its record."""
    held = tomllib.loads(dump(report.tidied()).decode())
    held.pop("record", None)
    held.setdefault("edition", "fema")
    return held
