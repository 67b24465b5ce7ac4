"""Which page of the form a PDF's page is, and which slot each of its fields lies in."""

from __future__ import annotations

import math
import re
from functools import cache
from itertools import product
from typing import NamedTuple

from ....errors import Ics209Error
from ...recognising import opens_as_a_rollup
from . import Unrelated
from .opening import Page, Widget, words_on
from .slots import DIGITAL_SIGNATURE, PAGES, RESOURCE_PAGE, Slot

OURS = "ics209 "  # starts the name of each field that we add
GRID_FIELD = OURS + "grid "

_TOLERANCE = 5  # points between centres, which is under half the distance of the closest two
_SHARE_NEEDED = 0.8
_TITLE = re.compile(r"INCIDENT\s*STATUS\s*SUMMARY|ICS\W*209", re.I)


class FormPage(NamedTuple):
    form_page: int  # its index in `PAGES`
    page: Page
    widgets: dict[str, Widget]  # by slot


def _square(x: float, y: float) -> tuple[int, int]:
    return math.floor(x / _TOLERANCE), math.floor(y / _TOLERANCE)


@cache
def _slots_near(index: int) -> dict[tuple[int, int], list[Slot]]:
    """A page's slots, under each small square that they are near."""
    near: dict[tuple[int, int], list[Slot]] = {}
    for slot in PAGES[index]:
        column, row = _square(*slot.rect.centre)
        for square in product((column - 1, column, column + 1), (row - 1, row, row + 1)):
            near.setdefault(square, []).append(slot)
    return near


def _slot_of(widget: Widget, index: int) -> str | None:
    if widget.is_signature:
        return DIGITAL_SIGNATURE if index == 0 else None
    x, y = widget.rect.centre
    if not math.isfinite(x + y):
        return None
    for slot in _slots_near(index).get(_square(x, y), ()):
        slot_x, slot_y = slot.rect.centre
        if abs(x - slot_x) <= _TOLERANCE and abs(y - slot_y) <= _TOLERANCE:
            return slot.name
    return None


def _as_form_page(page: Page, index: int) -> FormPage:
    located = FormPage(index, page, widgets={})
    for widget in page.widgets:
        if slot := _slot_of(widget, index):
            located.widgets.setdefault(slot, widget)
    return located


def _locate(page: Page) -> FormPage | None:
    if any(widget.name.startswith(GRID_FIELD) for widget in page.widgets):  # our copies have only the rows in use
        return _as_form_page(page, RESOURCE_PAGE)
    for index, slots in enumerate(PAGES):
        needed = _SHARE_NEEDED * len(slots)
        if len(page.widgets) >= needed:
            located = _as_form_page(page, index)
            if len(located.widgets) >= needed:
                return located
    return None


def _refusal(pages: list[Page], advice: str) -> Ics209Error:
    """For a PDF with no page of the form: what it seems to be, by its first page."""
    words = words_on(pages[0]) if pages else ""
    widgets = [widget for page in pages for widget in page.widgets]
    # Flattening may leave a signature, or what is hidden.
    has_fields = any(not widget.is_signature and not widget.name.startswith(OURS) for widget in widgets)
    if words is None and not has_fields:
        return Ics209Error(f"It is a scan: a picture, with no form fields. {advice}")
    is_209 = bool(words and _TITLE.search(words) and not opens_as_a_rollup(words))
    if has_fields:
        cause = "It is another form: its fields are not where FEMA's ICS 209 (v3) has them."
    elif is_209:
        cause = "It has no form fields: it has been flattened, printed to PDF or scanned."
    else:
        cause = "It has no form fields, and does not look like an ICS 209."
    return Ics209Error(f"{cause} {advice}") if is_209 else Unrelated(f"{cause} {advice}")


def form_pages(pages: list[Page], advice: str) -> list[FormPage]:
    """Those that are pages of the form, in the file's order. `advice` ends a refusal."""
    located = [found for page in pages if (found := _locate(page))]
    if not located:
        raise _refusal(pages, advice)
    if not any(found.form_page == 0 for found in located):
        raise Ics209Error(f"It lacks page 1 of the form, or that page's fields. {advice}")
    return located
