"""A PDF's pages as the fields on them, or the reason why it cannot be had. All that reads with pypdf is here."""

from __future__ import annotations

import codecs
import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import pypdf
from pypdf.errors import LimitReachedError
from pypdf.generic import ByteStringObject, DictionaryObject, NameObject, StreamObject, TextStringObject

from ....errors import Ics209Error, MissingExtra
from . import MAX_PDF_BYTES, Unrelated, is_pdf
from .slots import Rect

MAX_PAGES = 300
MAX_FIELDS = 20_000
MAX_CHARACTERS = 2_000_000
MULTILINE = 1 << 12  # among a field's flags
TICKED = "X"

_DEEPEST_FIELD = 20
_LONGEST_PAGE_SEARCHED = 300_000  # bytes of drawing
_LIMITS: dict[str, Any] = {
    "zlib_maximum_output_length": MAX_PDF_BYTES,
    "lzw_maximum_output_length": MAX_PDF_BYTES,
    "run_length_maximum_output_length": MAX_PDF_BYTES,
    "brotli_maximum_output_length": MAX_PDF_BYTES,
    "array_based_stream_maximum_output_length": MAX_PDF_BYTES,
    "array_maximum_element_count": 2 * MAX_FIELDS,
    "page_tree_maximum_entries": 2 * MAX_PAGES,
}
_OBJECT = re.compile(rb" 0 obj\b")
_ID_IN_PDFIUM_INDEX = re.compile(rb"/ID\[<[0-9A-F]{4,64}><[0-9A-F]{4,64}>](?=/W\[0 4 1]/Index\[)")
_DAMAGED = "The PDF is damaged or cut short, and cannot be read. Get another copy."
_ENCRYPTED = "It is encrypted. Save a copy with no password or other security, and use that."
_NO_MARKS = (None, "/Widget", "/Link", "/Popup", "/PrinterMark", "/TrapNet")  # any other annotation is someone's mark
_KINDS_OF_MARK = {
    "/Text": "comments",
    "/FreeText": "typed text",
    "/StrikeOut": "struck-out text",
    "/Caret": "inserted text",
    "/Highlight": "highlighting",
    "/Underline": "underlining",
    "/Stamp": "stamps",
    "/FileAttachment": "attached files",
}
_FILL_AND_SIGN = "/ADBE_FillSign"  # Acrobat's tool of that name draws into the page itself

# pypdf logs each flaw that it works around, and with no handler that would reach the user's screen.
logging.getLogger("pypdf").addHandler(logging.NullHandler())


class Widget(NamedTuple):
    """A field's box on a page. One field may have several."""

    name: str  # the field's, with its parents' before it
    rect: Rect
    text: str
    is_signature: bool = False
    is_multiline: bool = False
    tooltip: str = ""


class Page(NamedTuple):
    number: int  # in the file, from 1
    widgets: list[Widget]
    marks: list[str]  # the kinds of note, drawing and the like that lie on it
    source: pypdf.PageObject


@contextmanager
def reading_pdf() -> Iterator[None]:
    """pypdf reads late, so this goes around every use of a file's objects."""
    try:
        with pypdf.apply_configuration(**_LIMITS), warnings.catch_warnings(action="ignore"):
            yield
    except Ics209Error:
        raise
    except pypdf.errors.DependencyError as error:
        raise MissingExtra("Reading an encrypted PDF", extra="pdf") from error
    except LimitReachedError as error:
        raise Ics209Error(
            f"It is too large inside: the limits are {MAX_PAGES} pages, and {MAX_PDF_BYTES // 10**6} MB unpacked."
        ) from error
    except Exception as error:  # on a damaged file, pypdf lets through whatever Python raises
        raise Ics209Error(_DAMAGED) from error


def entry(dictionary: Any, key: str) -> Any:
    """The object itself, where the dictionary refers to it. None if there is none."""
    if not isinstance(dictionary, DictionaryObject) or key not in dictionary:
        return None
    value = dictionary[key]
    return None if isinstance(value, pypdf.generic.NullObject) else value


def _decoded(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF16_LE)):
        return raw.decode("utf-16", "replace")
    if raw.startswith(codecs.BOM_UTF8):
        return raw.decode("utf-8-sig", "replace")
    try:
        return str(pypdf.generic.decode_pdfdocencoding(raw))
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace")


def _text_of(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, TextStringObject | ByteStringObject):
        text = _decoded(value.original_bytes)
    elif isinstance(value, StreamObject):
        text = _decoded(value.get_data())
    elif isinstance(value, list):
        text = "\n".join(str(item.get_object()) for item in value)
    else:  # a name or a number
        text = str(value).removeprefix("/")
    return re.sub("\r\n?", "\n", text)


def _lineage(annotation: DictionaryObject) -> list[DictionaryObject]:
    """The widget, then the fields that it inherits from."""
    lineage = [annotation]
    while len(lineage) < _DEEPEST_FIELD and isinstance(parent := entry(lineage[-1], "/Parent"), DictionaryObject):
        lineage.append(parent)
    return lineage


def _inherited(lineage: list[DictionaryObject], key: str) -> Any:
    for field in lineage:
        if (value := entry(field, key)) is not None:
            return value
    return None


def _value_of(lineage: list[DictionaryObject]) -> str:
    value = _inherited(lineage, "/V")
    field_type = _inherited(lineage, "/FT")
    if field_type == "/Btn":
        state = _text_of(entry(lineage[0], "/AS") if value is None else value)
        return "" if state.lower() in ("", "off", "no", "false") else TICKED
    if field_type == "/Sig" and isinstance(value, DictionaryObject):
        signer = _text_of(entry(value, "/Name"))
        return f"Digitally signed by {signer}" if signer else "Digitally signed"
    for field in lineage:  # a program may leave a blank on the widget, and put the text on its field
        if text := _text_of(entry(field, "/V")):
            return text
        if "/T" in field and "/V" in field:
            break
    return ""


def _widget(annotation: DictionaryObject) -> Widget | None:
    corners = entry(annotation, "/Rect")
    if not isinstance(corners, list) or len(corners) != 4:
        return None
    x1, y1, x2, y2 = (float(number.get_object()) for number in corners)
    lineage = _lineage(annotation)
    names = [_text_of(field["/T"]) for field in reversed(lineage) if "/T" in field]
    return Widget(
        name=".".join(names),
        rect=Rect(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)),
        text=_value_of(lineage),
        is_signature=_inherited(lineage, "/FT") == "/Sig",
        is_multiline=bool(int(_inherited(lineage, "/Ff") or 0) & MULTILINE),
        tooltip=_text_of(_inherited(lineage, "/TU")),
    )


def _has_fill_and_sign(page: pypdf.PageObject) -> bool:
    drawings = entry(entry(page, "/Resources"), "/XObject")
    if isinstance(drawings, DictionaryObject) and any(
        entry(entry(drawings, name), _FILL_AND_SIGN) is not None for name in drawings
    ):
        return True
    contents = entry(page, "/Contents")
    for reference in contents if isinstance(contents, list) else [contents]:
        with suppress(Exception):  # the fields can be read even if the page's drawing cannot
            if _FILL_AND_SIGN.encode() in reference.get_object().get_data():
                return True
    return False


def _read_pages(reader: pypdf.PdfReader) -> list[Page]:
    if len(reader.pages) > MAX_PAGES:
        raise Ics209Error(f"It has more than {MAX_PAGES} pages, which is the limit.")
    annotations = [entry(source, "/Annots") or [] for source in reader.pages]
    if sum(map(len, annotations)) > MAX_FIELDS:
        raise Ics209Error(f"It has more than {MAX_FIELDS:,} fields, which is the limit.")
    pages = []
    characters = 0
    for index, source in enumerate(reader.pages):
        widgets = []
        marks = []
        for reference in annotations[index]:
            annotation = reference.get_object()
            subtype = entry(annotation, "/Subtype")
            if subtype not in _NO_MARKS:
                marks.append(_KINDS_OF_MARK.get(str(subtype), "drawings"))
            elif subtype == "/Widget" and (widget := _widget(annotation)):
                widgets.append(widget)
                characters += len(widget.text)
                if characters > MAX_CHARACTERS:
                    raise Ics209Error(f"Its fields hold more than {MAX_CHARACTERS:,} characters, which is the limit.")
        if widgets and _has_fill_and_sign(source):
            marks.append("Fill & Sign text")
        pages.append(Page(number=index + 1, widgets=widgets, marks=marks, source=source))
    return pages


def _mended(data: bytes) -> bytes:
    """The file from its header on, as pypdf can read it.

    When PDFium adds a save to FEMA's file, its index lacks a type. That takes the place of the file's id, which only
    encryption needs, so that nothing moves.
    """
    data = data[data.index(b"%PDF-") :]
    if _OBJECT.search(data, data.rfind(b"%%EOF") + 1):  # pypdf would go back to the save before, and say nothing
        raise Ics209Error(_DAMAGED)
    return _ID_IN_PDFIUM_INDEX.sub(lambda match: b"/Type/XRef".ljust(len(match[0])), data)


def open_pages(data: bytes) -> list[Page]:
    if len(data) > MAX_PDF_BYTES:
        raise Ics209Error(f"It is over {MAX_PDF_BYTES // 10**6} MB, which is the limit for a PDF.")
    if not is_pdf(data):
        raise Unrelated("It is not a PDF.")
    with reading_pdf():
        try:
            reader = pypdf.PdfReader(io.BytesIO(_mended(data)))
        except NotImplementedError as error:  # it tries the empty password at once
            raise Ics209Error(_ENCRYPTED) from error
        if reader.is_encrypted and not reader.decrypt(""):  # with only an owner's password, any viewer opens it
            raise Ics209Error(_ENCRYPTED)
        return _read_pages(reader)


def words_on(page: Page) -> str | None:
    """What is printed on it. None if it is only a picture."""
    with reading_pdf():
        drawing = page.source.get_contents()
        if drawing is not None and len(drawing.get_data()) > _LONGEST_PAGE_SEARCHED:
            return ""
        words = page.source.extract_text()
        has_picture = bool(entry(entry(page.source, "/Resources"), "/XObject"))
    return None if has_picture and not words.strip() else words


def _fill_and_sign_words(page: pypdf.PageObject) -> str:
    drawing = page.get_contents()
    if drawing is None or len(drawing.get_data()) > _LONGEST_PAGE_SEARCHED:
        return ""
    kept = []
    depth = 0
    for operands, operator in drawing.operations:
        if operator in (b"BMC", b"BDC") and (depth or operands[:1] == [_FILL_AND_SIGN]):
            depth += 1
        if depth:
            kept.append((operands, operator))
            depth -= operator == b"EMC"
    drawing.operations = kept
    alone = pypdf.PageObject(page.pdf)
    alone.update(page)
    alone[NameObject("/Contents")] = drawing
    return alone.extract_text()


def written_over(page: Page) -> list[str]:
    """The words of its marks, as far as they have any."""
    with reading_pdf():
        annotations = [reference.get_object() for reference in entry(page.source, "/Annots") or []]
        marks = [one for one in annotations if entry(one, "/Subtype") not in _NO_MARKS]
        texts = [_text_of(entry(mark, "/Contents")) for mark in marks]
        if _has_fill_and_sign(page.source):
            with suppress(Exception):  # the rest can be read even if the page's drawing cannot
                texts += _fill_and_sign_words(page.source).splitlines()
    return [text.strip() for text in texts if text.strip()]
