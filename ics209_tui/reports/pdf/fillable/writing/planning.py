"""Which text goes in which box of which sheet, and what goes on from there."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from .....errors import Ics209Error
from .....form.editions import FEMA
from .....form.keys import STATUS_COLUMNS
from .....form.report import Report
from .....form.topics import Topic
from .....form.totals import narrow_total
from .....values.kinds import NARRATIVE, TEXT
from .. import continuation, grid
from ..locating import GRID_FIELD, OURS
from ..opening import MAX_FIELDS, MAX_PAGES, TICKED, Widget
from ..slots import (
    DIGITAL_SIGNATURE,
    NAME,
    NUMBER,
    PAGE_NUMBER,
    PAGES,
    RESOURCE_PAGE,
    SIGNATURE_BESIDE_TYPED,
    SLOTS,
    TYPED_SIGNATURE,
    Slot,
    Style,
)
from ..texts import Texts
from .fitting import PROSE_SIZES, SIZES, longest_head, set_anyhow, set_within
from .sheets import TOO_LARGE, AddedPages, Box, Overflow, Sheet

Blank = list[dict[str, Widget]]  # the fields of the user's copy, by page and slot

_WIDEST_PAGE_NUMBER = 888
_ROOM_FOR_LONG_POINTER = 120  # points
_MOST_COPIES_WITH_BLANKS = 6  # past that many resource pages, a blank cell on a copy gets no field
_ON_EVERY_COPY = (NAME, NUMBER, "resources.cooperators", PAGE_NUMBER)
_NUMBERED_SLOT = re.compile(r"(added responder|added threat|agency|kind|cell)\.([0-9]+)\.(?:([0-9]+)\.)?(\w+)")
_ADDED_ROW_TOPICS = {"added responder": Topic.RESPONDERS, "added threat": Topic.THREAT_MANAGEMENT}


class Plan(NamedTuple):
    sheets: list[Sheet]
    continued: dict[Topic, int]  # the first added page of each block that goes on
    has_narrow_totals: bool


class _Cut(NamedTuple):
    """A field that holds only the start of its text."""

    field: str
    head: str
    pointer: str  # with a place for the page's number
    overflow: Overflow


def _topic_of(slot: str, report: Report) -> Topic | None:
    if slot in SLOTS:
        return SLOTS[slot].topic
    return _ADDED_ROW_TOPICS.get(slot.partition(".")[0]) or report.edition.topic_of(slot)


def _title_of(slot: str, report: Report, page: int = 0) -> str:
    """What an added page calls it: by FEMA's numbers, as the other pages do, and in none of the user's words."""
    topic = _topic_of(slot, report)
    assert topic
    block = FEMA.block(topic)
    title = f"{block.number}. {block.title}"
    if match := _NUMBERED_SLOT.fullmatch(slot):
        sort, first, second, part = match.groups()
        if sort in _ADDED_ROW_TOPICS:
            return f"{title}, an added row's {STATUS_COLUMNS.get(part, part)}".replace("'s this", "'s count this")
        place = f"{'column' if sort == 'kind' else 'row'} {int(first) + 1}"
        if second:
            place += f", column {int(second) + 1}"
        return f"{title}, page {page}, {place}, {part}"
    if box := FEMA.threats.get(slot.removeprefix("threat.")):
        return f"{title}, {box}"
    field = report.edition.field(slot)
    if field and len(report.edition.block(topic).fields) > 1:
        return f"{title}, {field.label}"
    return title


class _Planner:
    def __init__(self, report: Report, texts: Texts, blank: Blank) -> None:
        self.report = report
        self.texts = texts
        self.blank = blank
        self.sheets: list[Sheet] = []
        self.shown: dict[str, str] = {}  # the text of each field so far
        self.cuts: list[_Cut] = []
        self.has_narrow_totals = False

    def plan(self) -> Plan:
        for index in range(RESOURCE_PAGE):
            self._add_form_page(index)
        self._add_resource_pages()
        continued = self._add_pages()
        self._number_pages()
        for sheet in self.sheets:
            for box in sheet.boxes:
                if box.text and box.setting is None and box.style is not Style.TICK:
                    box.setting = set_anyhow(box.text, box.room)
                    box.is_multiline = box.is_multiline or len(box.setting.lines) > 1
        return Plan(self.sheets, continued, self.has_narrow_totals)

    # FEMA's pages

    def _add_form_page(self, index: int) -> None:
        self.sheets.append(Sheet(form_page=index))
        names: set[str] = set()
        for slot in PAGES[index]:
            name = self.blank[index][slot.name].name
            if name in names or not name:  # the checklist's spare rows share one field, and each needs its own
                name = f"{OURS}page {index + 1} {slot.name.replace('.', ' ')}"
            names.add(name)
            box = self._add_box(slot, name, self.texts.get(slot.name, ""))
            if slot.name == DIGITAL_SIGNATURE and TYPED_SIGNATURE.name in self.texts:
                box.rect = SIGNATURE_BESIDE_TYPED
                typed_name = continuation.piece_name(continuation.value_of(TYPED_SIGNATURE.name))
                self._add_box(TYPED_SIGNATURE, typed_name, self.texts[TYPED_SIGNATURE.name])
            elif slot.name == DIGITAL_SIGNATURE:
                box.rect = slot.rect

    def _add_resource_pages(self) -> None:
        tiles = grid.tiles_of(self.report)
        if len(tiles) > MAX_PAGES - RESOURCE_PAGE:
            raise Ics209Error(TOO_LARGE.format(f"{MAX_PAGES} pages"))
        keeps_blanks = len(tiles) <= _MOST_COPIES_WITH_BLANKS
        names: dict[str, str] = {}  # of the field for each thing in the table
        for number, page in enumerate(grid.pages_of(self.report, tiles)):
            self.sheets.append(Sheet(form_page=RESOURCE_PAGE))
            for slot in PAGES[RESOURCE_PAGE]:
                entry = page.get(slot.name)
                text = self.texts.get(slot.name) or (entry.text if entry else "")
                own_name = self.blank[RESOURCE_PAGE][slot.name].name or GRID_FIELD + slot.name.replace(".", "-")
                if number == 0:
                    names[entry.field if entry else own_name] = own_name
                    self._add_box(slot, own_name, text)
                elif slot.name == PAGE_NUMBER:
                    self._add_box(slot, f"{GRID_FIELD}page {len(self.sheets)}", "")
                elif slot.name in _ON_EVERY_COPY:
                    self._add_box(slot, own_name, text)
                elif entry and (text or keeps_blanks or not slot.name.startswith("cell.")):
                    self._add_box(slot, names.get(entry.field, GRID_FIELD + entry.field.replace(".", " ")), text)
            self._check_field_count()

    def _check_field_count(self) -> None:
        if sum(len(sheet.boxes) for sheet in self.sheets) >= MAX_FIELDS:
            raise Ics209Error(TOO_LARGE.format(f"{MAX_FIELDS:,} fields"))

    def _add_box(self, slot: Slot, name: str, text: str) -> Box:
        sheet = self.sheets[-1]
        assert sheet.form_page is not None
        box = Box(name, slot.rect, style=slot.style)
        if original := self.blank[sheet.form_page].get(slot.name):
            box.tooltip = original.tooltip
            box.is_multiline = original.is_multiline
            box.rect = original.rect
            if text and slot.topic is Topic.RESOURCES and not set_within(text, box.room, SIZES[2:3]):
                box.rect = slot.rect  # the printed column is wider than FEMA's field
        is_over_square = slot.topic is Topic.THREAT_MANAGEMENT and slot.style is Style.FIGURE
        box.covers_print = slot.name == PAGE_NUMBER or (is_over_square and text not in ("", TICKED))
        if name not in self.shown:
            self.shown[name] = self._fitted(slot, box, text) if text and slot.style is not Style.TICK else text
        box.text = self.shown[name]
        sheet.boxes.append(box)
        return box

    def _fitted(self, slot: Slot, box: Box, text: str) -> str:
        """What the box can show. A text that has to go on is noted, and shown once its page is known."""
        field = self.report.edition.field(slot.name)
        is_prose = field is not None and field.kind is NARRATIVE
        is_figure = slot.style in (Style.FIGURE, Style.TOTAL) and slot.topic is not Topic.THREAT_MANAGEMENT
        room = box.room
        if is_figure:  # on two lines, it would read as two
            room = room._replace(height=min(room.height, 2 * SIZES[-1]))
        if set_within(text, room, PROSE_SIZES if is_prose else SIZES):
            return text
        if slot.style is Style.TOTAL and set_within(narrow_total(text), room):
            self.has_narrow_totals = True
            return narrow_total(text)

        pointer = continuation.CONTINUED if room.width > _ROOM_FOR_LONG_POINTER else continuation.SEE
        head = ""
        if not is_figure and (field is None or field.kind in (TEXT, NARRATIVE)):  # a date or a size is never cut
            head = longest_head(text, room, pointer.format(_WIDEST_PAGE_NUMBER))
        title = _title_of(slot.name, self.report, page=len(self.sheets))
        if head:
            title += " (continued)"
        elif set_within(continuation.SEE.format(_WIDEST_PAGE_NUMBER), room):
            pointer = continuation.SEE
        else:
            pointer = continuation.SHORTEST
        overflow = Overflow(continuation.rest_of(box.name), slot.topic, title, text[len(head) :])
        self.cuts.append(_Cut(box.name, head, pointer, overflow))
        return ""

    # The added pages

    def _without_a_box(self) -> Iterable[Overflow]:
        for slot, text in self.texts.items():
            if slot not in SLOTS:
                topic = _topic_of(slot, self.report)
                yield Overflow(continuation.value_of(slot), topic, _title_of(slot, self.report), text)

    def _add_pages(self) -> dict[Topic, int]:
        form_sheets = len(self.sheets)
        overflows = [cut.overflow for cut in self.cuts]
        overflows += self._without_a_box()
        overflows.sort(key=lambda overflow: FEMA.number(overflow.topic) if overflow.topic else 0)
        added = AddedPages(self.sheets)
        pages = {overflow.subject: added.add(overflow) for overflow in overflows}

        for cut in self.cuts:
            self.shown[cut.field] = cut.head + cut.pointer.format(pages[cut.overflow.subject])
        for sheet in self.sheets[:form_sheets]:
            for box in sheet.boxes:
                box.text = self.shown[box.name]
        for sheet in self.sheets[form_sheets:]:
            heads = [self.blank[1][slot] for slot in (NAME, NUMBER)]
            sheet.boxes[:0] = [
                Box(head.name, head.rect, self.shown.get(head.name, ""), tooltip=head.tooltip) for head in heads
            ]
        self._check_field_count()

        continued: dict[Topic, int] = {}
        for overflow in overflows:
            if overflow.topic:
                continued.setdefault(overflow.topic, pages[overflow.subject])
        return continued

    def _number_pages(self) -> None:
        count = len(self.sheets)
        for number, sheet in enumerate(self.sheets, 1):
            if sheet.form_page is not None:
                box = sheet.boxes[-1]
                box.text = f"{number} of {count}" if sheet.form_page == RESOURCE_PAGE else str(count)


def plan(report: Report, texts: Texts, blank: Blank) -> Plan:
    return _Planner(report, texts, blank).plan()
