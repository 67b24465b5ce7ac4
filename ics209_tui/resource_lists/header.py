"""Finding a list's headings: below any title, and over one row or two."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from ..errors import Ics209Error
from .account import ResourceList
from .days import names_day
from .guessing import hints
from .kinds import grade_of, is_known_kind
from .sheets import MAX_TITLE_LINES, Line
from .words import RESOURCES_NUMBER, Role, half_named, heading_role, is_figure, words_of

_LIST_ROLES = (Role.KIND, Role.TYPE, Role.CATEGORY, Role.NAME)
_RULE = re.compile(r"[-=_`*]{3,}")


class Table(NamedTuple):
    headings: list[str]
    body: list[Line]
    titles: tuple[Line, ...] = ()  # each lone cell that stands right over the headings, or over a repeat of them


def _is_wordy(line: Line) -> bool:
    return not any(map(is_figure, line.cells))


def _agency_column(line: Line) -> int | None:
    roles = [heading_role(cell) if cell else None for cell in line.cells]
    for role in (Role.AGENCY, Role.HOME):
        if role in roles:
            return roles.index(role)
    return None


def _known_headings(line: Line) -> int:
    """How many of its cells are headings that we know."""
    return len([cell for cell in line.filled if heading_role(cell) or is_known_kind(cell)])


def _count_roles(line: Line) -> int:
    return len([cell for cell in line.filled if heading_role(cell) and not cell.endswith(":")])


def _count_figures(line: Line) -> int:
    return len([cell for cell in line.cells if is_figure(cell)])


def header_index(lines: list[Line]) -> int | None:
    """A title may hold "Agency:" too, so the row with the most known headings wins."""
    top = lines[:MAX_TITLE_LINES]
    headed = [
        index
        for index, line in enumerate(top)
        if len(line.filled) > 1 and _agency_column(line) is not None and _mostly_words(line)
    ]
    if headed:
        return max(headed, key=lambda index: _known_headings(top[index]))
    if days := [index for index, line in enumerate(top) if _heads_days(line)]:
        return days[0]
    known = [index for index, line in enumerate(top) if _is_wordy(line) and _count_roles(line) > 1]
    if known:
        return max(known, key=lambda index: _known_headings(top[index]))
    first_figures = next((index for index, line in enumerate(top) if not _is_wordy(line)), 0)
    wordy = [index for index in range(first_figures) if len(top[index].filled) > 1 or not top[index].at(0)]
    return max(wordy, key=lambda index: _merit(top[index]), default=None)


def _merit(line: Line) -> tuple[bool, int]:
    """Where no heading is known, the first of the fullest rows wins, unless it has labels like "Incident:"."""
    return not any(cell.endswith(":") for cell in line.cells), len(line.filled)


def _mostly_words(line: Line) -> bool:
    """An agency may be called "Department", but then figures follow it. Days may head columns."""
    return _heads_days(line) or _count_figures(line) * 2 < len(line.filled) - 1


def _heads_days(line: Line) -> bool:
    """Whether it has a word for the agency, and figures that are all days. Alone, 1/12 may be a cell of the table."""
    days = [cell for cell in line.filled if is_figure(cell)]
    is_headed = any(re.fullmatch(hints.AGENCY, words_of(cell)) for cell in line.filled)
    is_headed = is_headed or (words_of(line.filled[0]) == "unit" and len(days) > 1)
    return is_headed and len(line.filled) > 2 and bool(days) and all(map(names_day, days))


def _joined(upper: Line, lower: Line, width: int) -> list[str]:
    """Headings from two rows. A merged cell in the upper one stands over the blanks to its right."""
    headings = []
    group = ""
    for column in range(width):
        above, below = upper.at(column), lower.at(column)
        group = above or group
        is_over_kind = bool(group) and heading_role(group) is None and not words_of(group).startswith(RESOURCES_NUMBER)
        if not below:
            headings.append(above)
        elif heading_role(group) is Role.PEOPLE and heading_role(below) in (Role.NUMBER, Role.QUANTITY, Role.TOTAL):
            headings.append(group)
        elif is_over_kind and grade_of(below):
            headings.append(f"Type {grade_of(below)} {group}")
        elif is_over_kind and (half := _half_below(lower, column)):
            headings.append(group if half is Role.QUANTITY else f"{group} personnel")
        else:
            headings.append(below)
    return headings


def _half_below(lower: Line, column: int) -> Role | None:
    """Whether a column is one of a pair, resources and then personnel, in a grid."""
    if any(heading_role(cell) in (Role.KIND, Role.TYPE) for cell in lower.filled):
        return None

    def half_at(place: int) -> Role | None:
        label = lower.at(place)
        return Role.QUANTITY if heading_role(label) is Role.NUMBER else half_named(label)

    start = column if half_at(column) is Role.QUANTITY else column - 1
    pair = [half_at(start), half_at(start + 1)] if start >= 0 else []
    return half_at(column) if pair == [Role.QUANTITY, Role.PEOPLE] else None


def _continues_header(header: Line, line: Line) -> bool:
    agency_column = _agency_column(header)
    if agency_column is None or line.at(agency_column) or not _is_wordy(line):
        return False
    for cell in header.filled:
        if heading_role(cell) in _LIST_ROLES and not words_of(cell).startswith(RESOURCES_NUMBER):
            return any(map(heading_role, line.filled))
    return True


def _headings_at(lines: list[Line], index: int) -> tuple[list[str], list[Line]]:
    """Each column's heading, and the one or two rows that they come from."""
    width = max(len(line.cells) for line in lines[index:])
    header = lines[index]
    headings = [header.at(column) for column in range(width)]
    if index + 1 < len(lines) and _continues_header(header, lines[index + 1]):
        below = lines[index + 1]
        return _joined(header, below, width), [header, below]
    if index and _stands_over(lines[index - 1], header):
        above = lines[index - 1]
        joined = _joined(above, header, width)
        if joined != headings:
            return joined, [above, header]
    return headings, [header]


def find_table(lines: list[Line], result: ResourceList) -> Table:
    index = header_index(lines)
    if index is None and all(map(_is_wordy, lines[:MAX_TITLE_LINES])):
        wide = [place for place, line in enumerate(lines[:MAX_TITLE_LINES]) if len(line.filled) > 1]
        index = max(wide, key=lambda place: _merit(lines[place]), default=None)
    if index is None:
        raise Ics209Error("No header row was found. Head one column Agency, and the others with kinds of resource.")
    headings, header_lines = _headings_at(lines, index)
    for line in lines[:index]:
        result.rows[line.number] = "left out: above the headings"
        if _count_figures(line) * 2 >= len(line.filled) > 2:
            result.warnings.append(f"Row {line.number} has figures, but is above the headings and is left out.")
    for line in header_lines:
        result.use_row(line.number, "as headings")
    repeats = [[words_of(cell) for cell in line.filled] for line in header_lines]
    body = []
    for line in lines[index + 1 :]:
        if all(_RULE.fullmatch(cell) for cell in line.filled):
            result.rows[line.number] = "left out: only a ruled line"
        elif list(map(words_of, line.filled)) not in repeats:
            body.append(line.with_cells(line.merged) if line.merged else line)
        elif line not in header_lines:
            result.rows[line.number] = "left out: the headings again"
    if not body:
        raise Ics209Error(f"Row {lines[index].number} has headings, and there is nothing below it.")
    lone = [(line, below) for line, below in pairwise(lines) if len(line.filled) == 1]
    return Table(headings, body, tuple(line for line, below in lone if list(map(words_of, below.filled)) in repeats))


def _stands_over(upper: Line, header: Line) -> bool:
    """Whether the row above is part of the headings, and no title."""
    is_title = len(upper.filled) == 1 and bool(upper.at(0))
    return upper.number == header.number - 1 and _is_wordy(upper) and not is_title
