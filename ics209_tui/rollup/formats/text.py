"""The roll-up as plain text: ASCII, in 72 columns."""

from __future__ import annotations

from collections.abc import Iterator

from ...reports.ascii import transliterate
from ...reports.framing import harmless
from ...reports.phrases import wrap_prose
from ...values.kinds import squeeze
from ..lead import WIDTH
from ..model import Rollup
from ..outline import outline
from ..parts import Cover, Heading, Item, Lead, Notice, Part, Prose, Story, Table
from ..tables import column_groups

_LEAST_WIDTH = 20  # in fewer columns, an indent would leave no room for its text
_STACKED = "Resp."
_WIDEST_NAME = 40
_LEAST_NAME = 12


def write(rollup: Rollup, cover: Cover) -> bytes:
    return "".join(f"{line}\n" for line in lines_of(rollup, cover)).encode("ascii")


def lines_of(rollup: Rollup, cover: Cover, width: int = WIDTH) -> list[str]:
    width = max(width, _LEAST_WIDTH)
    lines: list[str] = []
    previous: Part | None = None
    for part in outline(rollup, cover, is_narrow=True):
        if previous is not None and not _runs_on(previous, part):
            lines.append("")
        lines += _laid_out(part, width)
        previous = part
    return lines


def _runs_on(previous: Part, part: Part) -> bool:
    """Whether the part follows with no blank line."""
    if isinstance(previous, Heading):
        return not isinstance(part, Heading)
    return type(previous) is type(part) and isinstance(part, Item | Notice)


def _laid_out(part: Part, width: int) -> list[str]:
    match part:
        case Heading(text, level=3):
            return [f"{text}:"]
        case Heading(text, level=1):  # with no rule under it, so that the first lines are all news
            return _wrapped(text.upper(), width)
        case Heading(text):
            return [text.upper(), "-" * len(text)]
        case Lead(statements):
            return [line for statement in statements for line in _wrapped(statement, width)]
        case Notice(text) | Prose(text):
            return _wrapped(text, width)
        case Item(lead, text):
            return _item(lead, text, width)
        case Story(heading, text):
            return _wrapped(heading, width, rest="    ") + _wrapped(text, width, first="  ", rest="  ")
        case Table():
            return list(_TableLayout(part, width).lines())


def _item(lead: str, text: str, width: int) -> list[str]:
    entries = [line for line in text.split("\n") if line.strip()]
    if len(entries) == 1:
        return _wrapped(f"{lead}: {text}" if lead else text, width, first="- ", rest="  ")
    lines = _wrapped(f"{lead}:", width, first="- ", rest="  ")
    for entry in entries:
        lines += _wrapped(entry, width, first="    ", rest="      ")
    return lines


def _ascii(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text, _approximated = transliterate(text)
    return harmless(squeeze(text))


def _wrapped(text: str, width: int, *, first: str = "", rest: str = "") -> list[str]:
    return wrap_prose(_ascii(text), width, first=first, rest=rest)


class _TableLayout:
    """Columns that do not fit go on in another table, under the same names."""

    def __init__(self, table: Table, width: int) -> None:
        self._table = table
        self._width = width
        is_grouped = any(len(row) == 1 for row in table.rows)
        indent = "  " if is_grouped else ""
        self._rows = [[indent + _ascii(row[0]), *row[1:]] if len(row) > 1 else row for row in table.rows]
        # A heading such as "Resp. hurt" is stacked on two lines.
        self._upper = [_STACKED if heading.startswith(_STACKED) else "" for heading in table.headings]
        self._lower = [heading.removeprefix(_STACKED).strip() for heading in table.headings]
        full_rows = [row for row in (self._upper, self._lower, *self._rows) if len(row) > 1]
        self._widths = [max(len(cell) for cell in column) for column in zip(*full_rows, strict=True)]
        self._widths[0] = min(self._widths[0], _WIDEST_NAME)

    def lines(self) -> Iterator[str]:
        room = self._width - min(self._widths[0], _LEAST_NAME)
        for number, columns in enumerate(column_groups(self._table, [width + 1 for width in self._widths], room=room)):
            if number > 0:
                yield ""
            yield from self._lines_for(columns)

    def _span(self, columns: list[int], gap: int) -> int:
        return sum(self._widths[column] + gap for column in columns)

    def _lines_for(self, columns: list[int]) -> Iterator[str]:
        gap = 2 if self._widths[0] + self._span(columns, gap=2) <= self._width else 1
        name_width = min(self._widths[0], self._width - self._span(columns, gap))
        rows = [self._lower, *self._rows]
        if any(self._upper[column] for column in columns):
            rows.insert(0, self._upper)
        if self._table.has_total:
            rows.insert(-1, ["", *("-" * width for width in self._widths[1:])])
        for name, *cells in rows:
            if not cells:
                yield name
                continue
            figures = "".join(cells[column - 1].rjust(self._widths[column] + gap) for column in columns)
            line = (" " * name_width + figures).rstrip()
            if len(name) > self._width or line[: len(name) + 1].strip():  # no name is cut: it gets a line of its own
                yield from _wrapped(name, self._width, rest="  ")
                name = ""
            yield name + line[len(name) :]
