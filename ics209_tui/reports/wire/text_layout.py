"""The text report's line breaks and spacing, which are for people alone: a program reads only its words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..phrases import phrases
from .words import spell_out, wrap, wrap_units

WIDTH = 72
_INDENT = "  "
_COLUMN_GAP = 2
_MIN_ROWS_IN_COLUMNS = 3  # two agencies and the totals
_MIN_KINDS_IN_COLUMNS = 4
_FULL_TABLE = 0.75  # of its cells
_MAX_IN_A_COLUMN = 44  # a longer pair would leave room for nothing else
_MAX_UNBROKEN_CELL = 44  # a longer one is prose, and may start wherever there is room


class Paragraph(NamedTuple):
    """A title or label, and the cells after it. A cell may hold line breaks."""

    head: str
    cells: Sequence[str] = ()


class Pair(NamedTuple):
    kind: str
    figure: str

    def __str__(self) -> str:
        return f"{self.kind} = {self.figure}"


class TableRow(NamedTuple):
    """An agency, or the totals: its `kind = count` pairs, and then its people."""

    head: str
    pairs: Sequence[Pair]
    people: Sequence[str]

    def as_paragraph(self) -> Paragraph:
        return Paragraph(self.head, [*map(str, self.pairs), *self.people])


Piece = Paragraph | TableRow
BLANK_LINE = Paragraph("")


def laid_out(pieces: Sequence[Piece], forbidden: str = "") -> list[str]:
    """`forbidden` holds the characters that the link cannot carry."""
    pieces = [_spelled_out(piece, forbidden) for piece in pieces] if forbidden else pieces
    columns = _Columns([piece for piece in pieces if isinstance(piece, TableRow)])
    lines: list[str] = []
    for piece in pieces:
        if isinstance(piece, TableRow):
            lines += columns.lines(piece)
        else:
            lines += _paragraph_lines(piece)
    return lines


def in_first_layout(pieces: Iterable[Piece]) -> list[str]:
    """As release 1.0.0 broke the lines. The hash of a text record that it filed rests on that."""
    lines: list[str] = []
    for piece in pieces:
        head, cells = piece.as_paragraph() if isinstance(piece, TableRow) else piece
        for line in f"{head} {'; '.join(cells)}".strip(" ").split("\n"):
            lines += wrap(line, WIDTH, indent=" ")
    return lines


def prose(text: str) -> list[str]:
    """The lines of a paragraph that stands outside the envelope."""
    return _filled(phrases(text))


def _spelled_out(piece: Piece, forbidden: str) -> Piece:
    def spelled(texts: Iterable[str]) -> list[str]:
        return [spell_out(text, forbidden) for text in texts]

    head = spell_out(piece.head, forbidden)
    if isinstance(piece, Paragraph):
        return Paragraph(head, spelled(piece.cells))
    return TableRow(head, [Pair(*spelled(pair)) for pair in piece.pairs], spelled(piece.people))


def _with_separators(cells: Sequence[str]) -> list[str]:
    return [f"{cell};" for cell in cells[:-1]] + list(cells[-1:])


def _is_a_list(text: str) -> bool:
    items = text.split("; ")
    return len(items) > 1 and all(len(item) <= _MAX_UNBROKEN_CELL for item in items)


def _paragraph_lines(paragraph: Paragraph, *, whole_cells: bool = False) -> Iterator[str]:
    runs = [paragraph.head]
    has_several = len(paragraph.cells) > 1
    for cell in _with_separators(paragraph.cells):
        first, *more = cell.split("\n")
        if whole_cells or (has_several and len(first) <= _MAX_UNBROKEN_CELL):
            runs.append(first.strip())
        elif _is_a_list(first):
            runs += _with_separators(first.strip().split("; "))
        else:
            runs += phrases(first)
        for line in more:
            yield from _filled(runs)
            runs = phrases(line)
    yield from _filled(runs)


def _filled(runs: Iterable[str], first_indent: str = "") -> list[str]:
    """As many runs to a line as fit. Only one that no line can hold is broken."""
    units = (unit for run in runs if run for unit in _units(run))
    return wrap_units(units, WIDTH, first_indent=first_indent, indent=_INDENT)


def _units(run: str) -> list[str]:
    """The run itself, or if it is too long for a line its phrases, or failing that its words."""
    room = WIDTH - len(_INDENT)
    if len(run) <= room:
        return [run]
    units = []
    for phrase in phrases(run):
        units += [phrase] if len(phrase) <= room else phrase.split()
    return units


class _Columns:
    """Sets the resource table's pairs in columns. Their = signs stand under one another, through all its rows."""

    def __init__(self, rows: Sequence[TableRow]) -> None:
        pairs = [pair for row in rows for pair in row.pairs if len(str(pair)) <= _MAX_IN_A_COLUMN]
        # The totals come last, and have every kind.
        kinds = dict.fromkeys(pair.kind for row in reversed(rows) for pair in row.pairs)
        self.places = {kind: place for place, kind in enumerate(kinds)}
        self.kind_width = max((len(pair.kind) for pair in pairs), default=0)
        figure_width = max((len(pair.figure) for pair in pairs), default=0)
        self.width = self.kind_width + len(" = ;") + figure_width + _COLUMN_GAP
        self.across = (WIDTH - len(_INDENT) + _COLUMN_GAP) // self.width
        # Columns cost bytes, and repay them only where there are agencies to compare and more than a few kinds.
        lengths = [len(row.pairs) for row in rows if row.pairs]
        self.is_wanted = len(lengths) >= _MIN_ROWS_IN_COLUMNS and max(lengths) >= _MIN_KINDS_IN_COLUMNS
        # In a full table a kind keeps to its column. In a sparse one, that would leave pairs adrift among gaps.
        self.is_full = sum(lengths) >= _FULL_TABLE * len(lengths) * len(kinds)

    def lines(self, row: TableRow) -> list[str]:
        run_on = _paragraph_lines(row.as_paragraph(), whole_cells=True)
        if not (self.is_wanted and self.across):
            return list(run_on)
        if len(row.pairs) < 2:  # nothing to line up
            return ["", *run_on]
        cells = _with_separators(row.as_paragraph().cells)
        lines = ["", *_paragraph_lines(Paragraph(row.head))]
        first_free = self.across  # column of the last line
        for pair, cell in zip(row.pairs, cells, strict=False):
            if len(str(pair)) > _MAX_IN_A_COLUMN:
                lines += _filled([cell], first_indent=_INDENT)
                first_free = self.across
                continue
            column = (self.places[pair.kind] if self.is_full else first_free) % self.across
            if column < first_free:
                lines.append("")
            start = len(_INDENT) + column * self.width + self.kind_width - len(pair.kind)
            lines[-1] = lines[-1].ljust(start) + cell
            first_free = column + 1
        if row.people:
            lines += _filled(cells[len(row.pairs) :], first_indent=_INDENT)
        return lines
