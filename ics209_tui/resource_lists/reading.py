"""From sheets or a paste to a list of resources."""

from __future__ import annotations

from collections.abc import Mapping

from ..errors import Ics209Error
from ..form.keys import AGENCIES, KINDS, additional_key, cell_key, name_key, rows_in
from ..form.report import Report
from .account import ResourceList, quoted
from .check_in import CheckInList
from .grid import Grid
from .grid_columns import halves_column
from .header import LIST_ROLES, NO_AGENCY, Table, find_table, header_index
from .kinds import kind_key_of
from .sheets import Line, Sheet, check_size, sheet_of_text, split_lines
from .words import Role, heading_role, is_figure, name_key_of

_SHEET_LETTERS = "123456789"


def _is_check_in(table: Table) -> bool:
    if halves_column(table) is not None:
        return False
    for column, heading in enumerate(table.headings):
        values = table.values(column)
        holds_words = not values or not all(map(is_figure, values))
        if column != table.agency_column and heading_role(heading) in LIST_ROLES and holds_words:
            return True
    return False


def _read_table(table: Table, report: Report, result: ResourceList) -> ResourceList:
    if _is_check_in(table):
        CheckInList(table, result).read()
    else:
        agencies = set(map(name_key_of, report.names(AGENCIES).values()))
        kinds = {kind_key_of(name) for name in report.names(KINDS).values() if name}
        Grid(table, agencies, kinds, result).read()
    if not result.agencies and not result.cells and not result.questions:
        raise Ics209Error(" ".join(["No agency could be read.", *result.left_out[-2:]]))
    return result


def _read_sheet(sheet: Sheet, report: Report, answers: Mapping[str, str]) -> ResourceList:
    if not sheet.lines:
        raise Ics209Error("The list is empty.")
    result = ResourceList(report.edition, answers)
    _read_table(find_table(sheet.lines, result), report, result)
    if not result.cells and not result.questions:
        raise Ics209Error("No column is headed with a kind of resource, or Kind, or Additional personnel.")
    return result


def read_sheets(sheets: list[Sheet], report: Report, answers: Mapping[str, str]) -> ResourceList:
    """Reads the one sheet that holds a list, or asks which. `report` has the names that are known already."""
    shown = [sheet for sheet in sheets if sheet.lines and not sheet.hidden]
    lists: list[tuple[Sheet, ResourceList]] = []
    failures = []
    for sheet in shown:
        try:
            lists.append((sheet, _read_sheet(sheet, report, answers)))
        except Ics209Error as error:
            failures.append(f"Sheet {quoted(sheet.name)}: {error}" if len(shown) > 1 else str(error))
    if not lists:
        raise Ics209Error(" ".join(failures[:3]) or "The list is empty.")
    chosen, result = lists[0]
    if len(lists) > 1:
        offered = dict(zip(_SHEET_LETTERS, lists[-len(_SHEET_LETTERS) :], strict=False))
        choices = {letter: f"Read {quoted(sheet.name)}" for letter, (sheet, _) in offered.items()}
        asking = ResourceList(report.edition, answers)
        chosen, result = offered[asking.ask("sheet", f"{len(lists)} sheets hold a list. Which one?", choices)]
        result.questions = asking.questions | result.questions
    others = [quoted(sheet.name) for sheet in sheets if sheet.lines and sheet is not chosen]
    if others:
        result.warnings.append(f"Only the sheet {quoted(chosen.name)} is read, and not {', '.join(others)}.")
    return result


def read_pasted(text: str, report: Report, key: str, answers: Mapping[str, str]) -> ResourceList:
    """Headings and names place what is pasted. Where it has none, the table's own do, from the cursor at `key`."""
    text = text.rstrip("\n")
    lines = split_lines(text, "\t")
    check_size(lines)
    filled = [line for line in lines if line.filled]
    if not filled:
        raise Ics209Error("The pasted cells are empty.")
    sheet = sheet_of_text(text)
    if "\t" not in text and not _names_agency_column(sheet.lines):  # a comma may be part of a name or of 1,200
        sheet = Sheet(filled)
    has_headings = header_index(sheet.lines) is not None and not _is_known_agency(sheet.lines[0].at(0), report)
    if has_headings or _names_agency_column(sheet.lines):
        return _read_sheet(sheet, report, answers)
    return _read_without_headings(lines, report, key, answers)


def _read_without_headings(lines: list[Line], report: Report, key: str, answers: Mapping[str, str]) -> ResourceList:
    filled = [line for line in lines if line.filled]
    result = ResourceList(report.edition, answers)
    if key.startswith(KINDS) and not any(is_figure(cell) for line in filled for cell in line.cells):
        for line in filled:
            for name in line.filled:
                result.kind(name)
        return result
    headings = ["Agency", *report.names(KINDS).values()]
    if report[KINDS]:
        headings += ["Additional personnel", "Total"]
    if any(line.at(0) and not is_figure(line.at(0)) for line in filled) and not _is_stray_word(filled, report, key):
        body = [line for line in filled if heading_role(line.at(0)) is not Role.AGENCY]
    else:
        headings, body = _placed_at_cursor(lines, headings, report, key)
    width = max((len(line.cells) for line in body), default=1)
    headings = (headings + [""] * width)[:width]
    if any(headings[1:]):
        result.warnings.append(f"It has no headings, so it is read as {', '.join(filter(None, headings[1:]))}.")
    return _read_table(Table(headings, 0, body), report, result)


def _names_agency_column(lines: list[Line]) -> bool:
    index = header_index(lines)
    return index is not None and any(heading_role(cell) is Role.AGENCY for cell in lines[index].filled)


def _is_known_agency(name: str, report: Report) -> bool:
    return bool(name) and name_key_of(name) in map(name_key_of, report.names(AGENCIES).values())


def _is_stray_word(lines: list[Line], report: Report, key: str) -> bool:
    """Whether a word in the first column is a slip among figures, and no agency's name."""
    firsts = [line.at(0) for line in lines]
    is_in_name = key == name_key(*rows_in(key)[0])
    return not is_in_name and any(map(is_figure, firsts)) and not any(_is_known_agency(one, report) for one in firsts)


def _placed_at_cursor(lines: list[Line], headings: list[str], report: Report, key: str) -> tuple[list[str], list[Line]]:
    """Gives bare figures the headings and the agencies that they were pasted over."""
    _, row = rows_in(key)[0]
    keys = [*(cell_key(row, kind) for kind in report.items(KINDS)), additional_key(row)]
    if key not in keys:
        raise Ics209Error(f"{NO_AGENCY} Or paste figures alone in the cell where they start.")
    if not report[KINDS]:
        headings = [*headings, "Additional personnel"]
    agencies = report.names(AGENCIES)
    names = list(agencies.values())[list(agencies).index(row) :] if row in agencies else []
    if len(lines) > len(names):
        raise Ics209Error("Those figures run past the last agency. Copy the agencies' names with them.")
    matched_by = [name_key_of(name) for name in agencies.values()]
    if any(not name or matched_by.count(name_key_of(name)) > 1 for name in names[: len(lines)]):
        raise Ics209Error("Give each agency a name of its own before pasting figures over it.")
    body = [Line(line.number, [name, *line.cells]) for line, name in zip(lines, names, strict=False)]
    return [headings[0], *headings[1 + keys.index(key) :]], body
