"""A filled form as plain data, and the added pages that take what does not fit on FEMA's."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from .....errors import Ics209Error
from .....form.topics import Topic
from ...drawing import LEFT, WIDTH
from ...fonts import BOLD, PLAIN
from ..continuation import Subject, piece_name
from ..opening import MAX_PAGES
from ..slots import Rect, Style
from .fitting import LINE_SPACING, SIZES, Room, Setting, break_lines, font_of, shown

TOO_LARGE = "The report is too large for FEMA's form: it would take more than {}. Leave the form out to print it."

_PADDING = 2
_NARROW_PADDING = 0.5
_NARROW = 50  # points
_BODY_TOP = 716
_BODY_BOTTOM = 66
_TITLE_HEIGHT = 13
_GAP = 5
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
    topic: Topic | None
    title: str
    text: str


class AddedPages:
    """Appends to `sheets`."""

    def __init__(self, sheets: list[Sheet]) -> None:
        self.sheets = sheets
        self._top: float = _BODY_BOTTOM

    def add(self, overflow: Overflow) -> int:
        """Gives the number of the page on which it starts."""
        size = SIZES[0]
        font = font_of(overflow.text)
        lines = list(break_lines(overflow.text, font, size, WIDTH - 2 * _PADDING))
        pages = []
        starts_mid_word = False
        while lines:
            if self._lines_left(size) < min(len(lines), _FEWEST_LINES):
                self._new_page()
            pages.append(len(self.sheets))
            here = lines[: self._lines_left(size)]
            del lines[: len(here)]
            name = piece_name(overflow.subject, len(pages), starts_mid_word=starts_mid_word)
            title = overflow.title if len(pages) == 1 else f"{overflow.title}, from page {pages[-2]}"
            self._place(name, title, "".join(here), Setting(tuple(map(shown, here)), font, size))
            starts_mid_word = not here[-1][-1].isspace()
        return pages[0]

    def _lines_left(self, size: float) -> int:
        """One is kept spare, for a viewer that breaks lines otherwise, or a person who adds a few words."""
        return int((self._top - _TITLE_HEIGHT - _BODY_BOTTOM) / (size * LINE_SPACING)) - 1

    def _new_page(self) -> None:
        if len(self.sheets) >= MAX_PAGES:
            raise Ics209Error(TOO_LARGE.format(f"{MAX_PAGES} pages"))
        self.sheets.append(Sheet(form_page=None))
        self._top = _BODY_TOP

    def _place(self, name: str, title: str, text: str, setting: Setting) -> None:
        sheet = self.sheets[-1]
        field_top = self._top - _TITLE_HEIGHT
        bottom = field_top - (len(setting.lines) + 1) * setting.size * LINE_SPACING
        rect = Rect(LEFT, bottom, LEFT + WIDTH, field_top)
        sheet.frames.append(rect._replace(top=self._top))
        sheet.labels.append(Label(f"{title}:", LEFT + _PADDING, field_top + 3.5, font=BOLD))
        sheet.boxes.append(Box(name, rect, text, tooltip=title, is_multiline=True, setting=setting))
        self._top = bottom - _GAP
