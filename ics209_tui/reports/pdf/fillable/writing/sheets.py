"""A filled form as plain data, and the added pages that take what does not fit on FEMA's."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import groupby, takewhile
from typing import NamedTuple

from .....errors import Ics209Error
from .....form.topics import Topic
from ...drawing import LEFT, WIDTH
from ...fonts import BOLD, ITALIC, PLAIN
from ...lines import TICK_ROOM
from ..continuation import MID_WORD, NEW_LINE, VALUE, Subject, piece_name
from ..opening import MAX_PAGES
from ..slots import Rect, Style
from .fitting import LINE_SPACING, SIZES, Room, Setting, break_lines, font_of, set_within, shown

TOO_LARGE = "The report is too large for FEMA's form: it would take more than {}. Leave the form out to print it."

_PADDING = 2
_NARROW_PADDING = 0.5
_NARROW = 50  # points
_BODY_TOP = 716
_BODY_BOTTOM = 66
_TITLE_HEIGHT = 13
_GAP = 5
_MOST_ABREAST = 3
_COLUMN_WIDTH = WIDTH / _MOST_ABREAST
_SIZE = SIZES[0]
_LINE_HEIGHT = _SIZE * LINE_SPACING
_FEWEST_LINES = 3  # at the foot of a page, of a text that has more


@dataclass
class Box:
    """A field's place on a sheet. Boxes with one name are one field."""

    name: str
    rect: Rect
    text: str = ""
    style: Style = Style.TEXT
    tooltip: str = ""
    is_multiline: bool = False
    covers_print: bool = False  # it is white, to hide what the page has under it
    is_hidden: bool = False
    tick: bool | None = None  # of a check box that is drawn before a note, since the note covers the printed one
    setting: Setting | None = None

    @property
    def padding(self) -> float:
        is_narrow = self.rect.width < _NARROW and self.style is not Style.SIDEWAYS
        return _NARROW_PADDING if is_narrow else _PADDING

    @property
    def size(self) -> tuple[float, float]:
        """Along the text, and across it."""
        if self.style is Style.SIDEWAYS:
            return self.rect.height, self.rect.width
        return self.rect.width, self.rect.height

    @property
    def room(self) -> Room:
        along, across = self.size
        if self.tick is not None:
            along -= TICK_ROOM
        return Room(along - 2 * self.padding, across - _NARROW_PADDING)


class Label(NamedTuple):
    """Printed words."""

    text: str
    left: float
    baseline: float
    font: str = PLAIN
    size: float = 8


@dataclass
class Sheet:
    form_page: int | None  # which page of the form lies under it; None for an added page
    boxes: list[Box] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    frames: list[Rect] = field(default_factory=list)


class Overflow(NamedTuple):
    subject: Subject
    topic: Topic
    title: str
    part: str  # which value it is, of several under one title
    text: str

    @property
    def full_title(self) -> str:
        return f"{self.title}, {self.part}" if self.part else self.title


class AddedPages:
    """Appends to `sheets`."""

    def __init__(self, sheets: list[Sheet]) -> None:
        self.sheets = sheets
        self.starts: dict[Subject, int] = {}  # the number of the page on which each begins
        self._top: float = _BODY_BOTTOM

    def add(self, overflows: list[Overflow]) -> None:
        """Short values under one title stand side by side, as a table's row does on the form."""
        for _, alike in groupby(overflows, key=lambda overflow: overflow.title):
            waiting = list(alike)
            while waiting:
                row = list(takewhile(_is_short, waiting[:_MOST_ABREAST]))
                if row:
                    self._add_row(row)
                else:
                    self._add_text(waiting[0])
                del waiting[: len(row) or 1]

    def _add_row(self, row: list[Overflow]) -> None:
        if self._lines_left() < 2:
            self._new_page()
        sheet = self.sheets[-1]
        top = self._top - _TITLE_HEIGHT - _LINE_HEIGHT  # under the captions
        bottom = top - _LINE_HEIGHT - _PADDING
        for column, overflow in enumerate(row):
            left = LEFT + column * _COLUMN_WIDTH
            sheet.labels.append(Label(f"{overflow.part}:", left + _PADDING, top + 2.5, font=ITALIC))
            rect = Rect(left, bottom, left + _COLUMN_WIDTH, top)
            sheet.boxes.append(Box(piece_name(overflow.subject), rect, overflow.text, tooltip=overflow.full_title))
            self.starts[overflow.subject] = len(self.sheets)
        self._frame(row[0].title, bottom)

    def _add_text(self, overflow: Overflow) -> None:
        font = font_of(overflow.text)
        joint = NEW_LINE if overflow.text.startswith("\n") else ""
        lines = list(break_lines(overflow.text.removeprefix("\n"), font, _SIZE, WIDTH - 2 * _PADDING))
        title = overflow.full_title
        number = 0
        while lines:
            if self._lines_left() < min(len(lines), _FEWEST_LINES):
                self._new_page()
            self.starts.setdefault(overflow.subject, len(self.sheets))
            here = lines[: self._lines_left()]
            del lines[: len(here)]
            number += 1

            top = self._top - _TITLE_HEIGHT
            bottom = top - (len(here) + 1) * _LINE_HEIGHT
            box = Box(
                piece_name(overflow.subject, number, joint=joint),
                Rect(LEFT, bottom, LEFT + WIDTH, top),
                text="".join(here),
                tooltip=title,
                is_multiline=True,
                setting=Setting(tuple(shown(line) for line in here), font, _SIZE),
            )
            self.sheets[-1].boxes.append(box)
            self._frame(title, bottom)
            title = f"{overflow.full_title}, from page {len(self.sheets)}"
            joint = "" if box.text[-1].isspace() else MID_WORD

    def _lines_left(self) -> int:
        """One is kept spare, for a viewer that breaks lines otherwise, or a person who adds a few words."""
        return int((self._top - _TITLE_HEIGHT - _BODY_BOTTOM) / _LINE_HEIGHT) - 1

    def _new_page(self) -> None:
        if len(self.sheets) >= MAX_PAGES:
            raise Ics209Error(TOO_LARGE.format(f"{MAX_PAGES} pages"))
        self.sheets.append(Sheet(form_page=None))
        self._top = _BODY_TOP

    def _frame(self, title: str, bottom: float) -> None:
        """Around what has just been placed."""
        sheet = self.sheets[-1]
        sheet.frames.append(Rect(LEFT, bottom, LEFT + WIDTH, self._top))
        sheet.labels.append(Label(f"{title}:", LEFT + _PADDING, self._top - _TITLE_HEIGHT + 3.5, font=BOLD))
        self._top = bottom - _GAP


def _is_short(overflow: Overflow) -> bool:
    room = Room(_COLUMN_WIDTH - 2 * _PADDING, height=_LINE_HEIGHT + 1)
    is_whole_value = overflow.subject.sort == VALUE and bool(overflow.part)
    return is_whole_value and set_within(overflow.text, room, sizes=(_SIZE,)) is not None
