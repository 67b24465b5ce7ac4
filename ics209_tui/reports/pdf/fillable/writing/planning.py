"""Which text goes in which box of which sheet, and what goes on from there."""

from __future__ import annotations

from typing import NamedTuple

from .....errors import Ics209Error
from .....form.editions import FEMA
from .....form.report import Report
from .....form.topics import Topic
from .....form.totals import narrow_total
from .....values.kinds import NARRATIVE, TEXT
from .. import continuation, grid
from ..checklist import note_in, read_box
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
from .fitting import FIGURE_SIZES, PROSE_SIZES, SIZES, cut_to_fit, set_anyhow, set_within
from .sheets import TOO_LARGE, AddedPages, Box, Overflow, Sheet
from .titles import overflow_of

Blank = list[dict[str, Widget]]  # the fields of the user's copy, by page and slot

_WIDEST_PAGE_NUMBER = 888
_ROOM_FOR_LONG_POINTER = 120  # points
_CELL_SIZE = 8
_ONE_LINE = 11  # points: enough for the largest size, and too little for two of the smallest
_MOST_COPIES_WITH_BLANKS = 6  # past that many resource pages, a blank cell on a copy gets no field
_ON_EVERY_COPY = (NAME, NUMBER, "resources.cooperators", PAGE_NUMBER)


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
                    box.setting = set_anyhow(box.text if box.tick is None else note_in(box.text), box.room)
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
                self._add_box(TYPED_SIGNATURE, continuation.TYPED_SIGNATURE_FIELD, self.texts[TYPED_SIGNATURE.name])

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
            if slot.name not in (PAGE_NUMBER, DIGITAL_SIGNATURE):  # white over a rule; perhaps narrowed before
                box.rect = original.rect
            if text and slot.topic is Topic.RESOURCES and not set_within(text, box.room, sizes=(_CELL_SIZE,)):
                box.rect = slot.rect  # the printed column is wider than FEMA's field
        is_over_square = slot.topic is Topic.THREAT_MANAGEMENT and slot.style is Style.FIGURE
        box.covers_print = slot.name == PAGE_NUMBER or (is_over_square and text not in ("", TICKED))
        if name not in self.shown:
            self.shown[name] = self._fitted(slot, box, text) if text and slot.style is not Style.TICK else text
        if is_over_square and box.covers_print and (noted := read_box(text)).note:
            box.tick = noted.is_ticked
        box.text = self.shown[name]
        sheet.boxes.append(box)
        return box

    def _fitted(self, slot: Slot, box: Box, text: str) -> str:
        """What the box can show. A text that has to go on is noted, and shown once its page is known."""
        field = self.report.edition.field(slot.name)
        kind = field.kind if field else TEXT
        is_figure = slot.style in (Style.FIGURE, Style.TOTAL) and slot.topic is not Topic.THREAT_MANAGEMENT
        room = box.room
        sizes: tuple[float, ...] = PROSE_SIZES if kind is NARRATIVE else SIZES
        if is_figure:  # on two lines, it would read as two
            room = room._replace(height=min(room.height, _ONE_LINE))
            sizes = FIGURE_SIZES
        if set_within(text, room, sizes):
            return text
        if slot.style is Style.TOTAL and set_within(narrow_total(text), room, sizes):
            self.has_narrow_totals = True
            return narrow_total(text)

        pointer = continuation.CONTINUED if room.width > _ROOM_FOR_LONG_POINTER else continuation.SEE
        head, rest = "", text
        if not is_figure and kind in (TEXT, NARRATIVE):  # a date or a size is never cut
            head, rest = cut_to_fit(text, room, ending=pointer.format(_WIDEST_PAGE_NUMBER), size=sizes[-1])
        subject = continuation.rest_of(box.name)
        overflow = overflow_of(slot.name, subject, rest, self.report.edition, page=len(self.sheets))
        if head:
            overflow = overflow._replace(title=f"{overflow.full_title} (continued)", part="")
        elif set_within(continuation.SEE.format(_WIDEST_PAGE_NUMBER), room):
            pointer = continuation.SEE
        else:
            pointer = continuation.SHORTEST
        self.cuts.append(_Cut(field=box.name, head=head, pointer=pointer, overflow=overflow))
        return ""

    # The added pages

    def _add_pages(self) -> dict[Topic, int]:
        form_sheets = len(self.sheets)
        overflows = [cut.overflow for cut in self.cuts]
        for slot, text in self.texts.items():
            if slot not in SLOTS:
                overflows.append(overflow_of(slot, continuation.value_of(slot), text, self.report.edition))
        overflows.sort(key=lambda overflow: FEMA.number(overflow.topic))
        added = AddedPages(self.sheets)
        added.add(overflows)
        pages = added.starts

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
