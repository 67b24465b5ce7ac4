"""From sheets to a file.

Only the print of the form's four pages is taken from the user's copy. The fields are made anew, under their old
names, so nothing that the copy held can come through.
"""

from __future__ import annotations

import codecs
import io
from typing import Any

import pypdf
from pypdf.generic import (
    ArrayObject,
    BooleanObject,
    ByteStringObject,
    DictionaryObject,
    FloatObject,
    IndirectObject,
    NameObject,
    NumberObject,
    PdfObject,
    StreamObject,
    TextStringObject,
)

from ...drawing import PAGE
from ..opening import MULTILINE, entry, reading_pdf
from ..slots import Style
from .artwork import Artwork
from .sheets import Box, Sheet

MARGINS = "/ICS209Margins"  # the drawing on each page that has the marks

_READ_ONLY = 1  # among a field's flags
_HIDDEN = 2  # among a widget's
_PRINTED = 4
_CENTRED = 1
_BLANK_SIZE = 9  # of the font that a viewer types in
_BLANK_SIZE_IF_NARROW = 7
_NARROW = 20


def _text(text: str) -> PdfObject:
    if text.isascii() and text.isprintable():
        return TextStringObject(text)
    return ByteStringObject(codecs.BOM_UTF16_BE + text.encode("utf-16-be", "replace"))


def _object(value: Any) -> Any:
    """Python's values as PDF's. A plain string is a name."""
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, bool):
        return BooleanObject(value)
    if isinstance(value, int):
        return NumberObject(value)
    if isinstance(value, float):
        return FloatObject(value)
    if isinstance(value, str):
        return NameObject(value)
    if isinstance(value, dict):
        return DictionaryObject({NameObject(key): _object(item) for key, item in value.items()})
    return ArrayObject(_object(item) for item in value)


def _field_entries(boxes: list[Box]) -> dict[str, Any]:
    """What a field has once, however many boxes show it."""
    box = boxes[0]
    entries: dict[str, Any] = {"/FT": "/Tx"}
    if box.tooltip:
        entries["/TU"] = _text(box.tooltip)
    if box.style is Style.SIGNATURE:
        return entries | {"/FT": "/Sig"}
    if box.style is Style.TICK:
        return entries | {"/FT": "/Btn", "/V": "/Yes" if box.text else "/Off"}
    if box.text:
        entries["/V"] = _text(box.text)
    if box.is_hidden:
        entries["/Ff"] = _READ_ONLY
        entries["/DV"] = entries["/V"]  # clearing the form leaves the marks on its pages, so it must leave this too
    elif any(other.is_multiline for other in boxes):
        entries["/Ff"] = MULTILINE
    return entries


def _typing_style(box: Box) -> PdfObject:
    if box.style is Style.TICK:
        return _text(f"/ZaDb {_BLANK_SIZE} Tf 0 g")
    blank_size = _BLANK_SIZE_IF_NARROW if box.rect.width < _NARROW else _BLANK_SIZE
    return _text(f"/Helv {box.setting.size if box.setting else blank_size} Tf 0 g")


class _Assembler:
    def __init__(self, prints: list[pypdf.PageObject]) -> None:
        self.prints = prints
        self.writer = pypdf.PdfWriter()
        self.writer.pdf_header = "%PDF-1.7"
        self.roots = ArrayObject()  # the fields that have no parent
        self.groups: dict[str, IndirectObject] = {}  # by their dotted names

    def add(self, value: Any) -> IndirectObject:
        return self.writer._add_object(_object(value))  # pypdf has no public way to add an object

    def assemble(self, sheets: list[Sheet], title: str) -> bytes:
        artwork = Artwork()
        margins = [artwork.margins(sheet) for sheet in sheets]
        looks = [[self._draw(artwork, box) for box in sheet.boxes] for sheet in sheets]
        drawings = artwork.finish(self.writer)

        fields: dict[str, list[tuple[Box, IndirectObject]]] = {}
        for sheet, margin, names in zip(sheets, margins, looks, strict=True):
            page = self._add_page(sheet, drawings[margin])
            widgets = []
            for box, states in zip(sheet.boxes, names, strict=True):
                widgets.append(self._add_widget(box, page, [drawings[name] for name in states]))
                fields.setdefault(box.name, []).append((box, widgets[-1]))
            page[NameObject("/Annots")] = _object(widgets)
        for name, members in fields.items():
            self._add_field(name, members)

        self._add_form()
        self.writer.add_metadata({"/Title": title, "/Producer": "ics209"})
        file = io.BytesIO()
        self.writer.write(file)
        return file.getvalue()

    def _draw(self, artwork: Artwork, box: Box) -> list[str]:
        """A check box has two drawings, and a blank box none."""
        if box.style is Style.TICK:
            return [artwork.tick(box, is_ticked=False), artwork.tick(box, is_ticked=True)]
        return [artwork.text(box)] if box.setting else []

    def _stream(self, operators: str) -> IndirectObject:
        stream = StreamObject()
        stream.set_data(operators.encode())
        return self.add(stream)

    def _add_page(self, sheet: Sheet, margins: IndirectObject) -> pypdf.PageObject:
        page = self.writer.add_blank_page(*PAGE)
        contents: list[IndirectObject] = []
        resources: dict[str, Any] = {}
        drawings: dict[str, Any] = {}
        had_margins = False  # on a copy that we filled before, ours take the place of the old
        if sheet.form_page is not None:
            with reading_pdf():
                source = self.prints[sheet.form_page]
                streams = entry(source, "/Contents")
                for stream in streams if isinstance(streams, list) else [streams]:
                    contents.append(stream.get_object().clone(self.writer).indirect_reference)
                for key, value in (entry(source, "/Resources") or {}).items():
                    if key != "/XObject":
                        resources[key] = value.clone(self.writer)
                for key, value in (entry(entry(source, "/Resources"), "/XObject") or {}).items():
                    if key == MARGINS:
                        had_margins = True
                    else:
                        drawings[key] = value.clone(self.writer)
        if not had_margins:
            contents = [self._stream("q\n"), *contents, self._stream(f"\nQ q {MARGINS} Do Q\n")]
        page[NameObject("/Contents")] = _object(contents)
        page[NameObject("/Resources")] = _object(resources | {"/XObject": drawings | {MARGINS: margins}})
        return page

    def _add_widget(self, box: Box, page: pypdf.PageObject, drawings: list[IndirectObject]) -> IndirectObject:
        widget: dict[str, Any] = {
            "/Type": "/Annot",
            "/Subtype": "/Widget",
            "/Rect": [round(float(edge), 4) for edge in box.rect],
            "/P": page.indirect_reference,
            "/F": _HIDDEN if box.is_hidden else _PRINTED,
            "/DA": _typing_style(box),
        }
        if box.style is Style.TICK:
            off, on = drawings
            widget["/AP"] = {"/N": {"/Off": off, "/Yes": on}}
            widget["/AS"] = "/Yes" if box.text else "/Off"
            widget["/MK"] = {"/BC": [0], "/BG": [1], "/CA": _text("8")}  # a cross, in ZapfDingbats
        elif drawings:
            widget["/AP"] = {"/N": drawings[0]}
        if box.style in (Style.FIGURE, Style.TOTAL):
            widget["/Q"] = _CENTRED
        if box.style is Style.SIDEWAYS:
            widget["/MK"] = {"/R": 90}
        if box.covers_print:
            widget["/MK"] = {"/BG": [1]}
        return self.add(widget)

    def _add_field(self, name: str, members: list[tuple[Box, IndirectObject]]) -> None:
        """A field with one box is one object with its widget."""
        boxes = [box for box, _ in members]
        widgets = [widget for _, widget in members]
        reference = widgets[0]
        if len(widgets) > 1:
            reference = self.add({"/Kids": widgets, "/DA": _typing_style(boxes[0])})
            for widget in widgets:
                _dictionary(widget)[NameObject("/Parent")] = reference
        _dictionary(reference).update(_object(_field_entries(boxes)))
        self._name(reference, name)

    def _name(self, field: IndirectObject, dotted: str) -> None:
        """What stands before the last dot is a group that the field belongs to."""
        group, dot, own = dotted.rpartition(".")
        _dictionary(field)[NameObject("/T")] = _text(own)
        if not dot:
            self.roots.append(field)
            return
        if group not in self.groups:
            self.groups[group] = self.add({"/Kids": []})
            self._name(self.groups[group], group)
        _dictionary(self.groups[group])["/Kids"].append(field)
        _dictionary(field)[NameObject("/Parent")] = self.groups[group]

    def _add_form(self) -> None:
        font = {"/Type": "/Font", "/Subtype": "/Type1"}
        fonts = {
            "/Helv": self.add(font | {"/BaseFont": "/Helvetica", "/Encoding": "/WinAnsiEncoding"}),
            "/ZaDb": self.add(font | {"/BaseFont": "/ZapfDingbats"}),
        }
        form = {"/Fields": self.roots, "/DA": _text("/Helv 0 Tf 0 g"), "/DR": {"/Font": fonts}}
        self.writer.root_object.update(_object({"/AcroForm": self.add(form), "/Lang": _text("en")}))


def _dictionary(reference: IndirectObject) -> Any:
    return reference.get_object()


def assemble(sheets: list[Sheet], prints: list[pypdf.PageObject], title: str) -> bytes:
    """`prints` are the form's four pages."""
    return _Assembler(prints).assemble(sheets, title)
