"""From sheets or a paste to a list of resources."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from ..errors import Ics209Error
from ..form.keys import AGENCIES, KINDS, additional_key, cell_key, name_key, rows_in
from ..form.report import Report
from .account import Group, ResourceList, quoted
from .check_in import CheckInList
from .columns import FIGURES, Layout, Meaning
from .days import day_in, in_order
from .grid import Grid
from .header import Table, find_table, header_index
from .layout import NO_AGENCY, layout_of, set_of_headings
from .rows import Rows, compare_total
from .sheets import Line, Sheet, check_size, column_name, sheet_of_text, split_lines
from .words import Role, heading_role, is_figure, name_key_of

Answers = Mapping[str, str]  # by topic
Recall = Callable[[tuple[str, ...]], Answers]  # gives the answers that are kept for a set of headings
_FAILED_FORMULA = re.compile(r"=|#(N/A|[A-Z/0]+[!?])$")


def _nothing_kept(_: tuple[str, ...]) -> Answers:
    return {}


def _read_table(table: Table, result: ResourceList) -> ResourceList:
    layout = layout_of(table, result)
    if result.problem:
        return result
    rows = Rows(layout, result, table.titles)
    if layout.is_grid:
        grid = Grid(layout, result)
        grid.read(rows.entries(grid.without_second_rows(table.body)))
    else:
        CheckInList(layout, result).read(rows.entries(table.body))
    result.add_up()
    _doubt_formulas(layout, result)
    if rows.totals_line:
        compare_total(rows.totals_line, layout, result)
    if not result.agencies and not result.cells:
        result.problem = " ".join(["No agency could be read.", *result.rows_account(result.uncounted)[-2:]])
    return result


def _doubt_formulas(layout: Layout, result: ResourceList) -> None:
    """An error, or a formula with no saved result, is no name or time. Those among figures are asked about there."""
    for column in layout.columns:
        texts = filter(_FAILED_FORMULA.match, column.values)
        if column.meaning not in (*FIGURES, Meaning.IGNORE) and (text := next(texts, "")):
            doubt = (
                f"Column {column_name(column.index)} has {quoted(text)}, a formula with an error or no saved result. "
                "Open the workbook, mend it and save it."
            )
            options = {"keep": "Take the formulas as text"}
            result.ask("formulas", doubt, options, passing=options)


def _read_sheet(sheet: Sheet, report: Report, answers: Answers, recall: Recall) -> ResourceList:
    if not sheet.lines:
        raise Ics209Error("The list is empty.")
    result = ResourceList(report)
    table = find_table(sheet.lines, result)
    result.headings = set_of_headings(table)
    result.answers = {**recall(result.headings), **answers}
    _read_table(table, result)
    if not result.cells and not result.problem:
        result.problem = "No column is headed with a kind of resource, or Kind, or Additional personnel."
    return result


def read_sheets(sheets: list[Sheet], report: Report, answers: Answers, recall: Recall = _nothing_kept) -> ResourceList:
    """Reads the one sheet that holds a list, or asks which. `report` has the names that are known already."""
    shown = [sheet for sheet in sheets if sheet.lines and not sheet.hidden]
    readings: dict[str, ResourceList] = {}
    failures = []
    for sheet in shown:
        try:
            readings[sheet.name] = _read_sheet(sheet, report, answers, recall)
        except Ics209Error as error:
            failures.append(f"Sheet {quoted(sheet.name)}: {error}" if len(shown) > 1 else str(error))
    if not readings:
        raise Ics209Error(" ".join(failures[:3]) or "The list is empty.")
    named = answers.get(Group.RULE.topic("sheet"))
    lists = {name: one for name, one in readings.items() if not one.problem or name == named} or readings
    chosen = _chosen_sheet(lists) if len(lists) > 1 or named else next(iter(lists))
    others = [quoted(sheet.name) for sheet in sheets if sheet.lines and sheet.name != chosen]
    if others:
        lists[chosen].warnings.append(f"Only the sheet {quoted(chosen)} is read, and not {', '.join(others)}.")
    return lists[chosen]


def _chosen_sheet(lists: dict[str, ResourceList]) -> str:
    """Where each sheet is a day's, the choice that is kept is the latest, since tomorrow's will have another name."""
    first = next(iter(lists.values()))
    days = [
        name for name in lists if day_in(name) or day_in(name.replace("-", "/").replace(".", "/")) or name.isdigit()
    ]
    latest = in_order(days, first.today)[-1] if len(days) > 1 else ""
    options = {"latest": f"Read the latest, now {quoted(latest)}"} if latest else {}
    options |= {name: f"Read {quoted(name)}" for name in lists}
    topic = Group.RULE.topic("sheet")
    answer = next((one.answers[topic] for one in lists.values() if one.answers.get(topic) in options), "")
    word = answer or next(iter(options))
    chosen = latest if latest and word == "latest" else word
    result = lists[chosen]
    result.answers = {**result.answers, topic: answer} if answer else result.answers
    later_choices, result.choices = result.choices, {}
    result.ask("sheet", f"{len(lists)} sheets hold a list. Which one?", options, passing=days)
    result.choices |= later_choices
    return chosen


def read_pasted(text: str, report: Report, key: str, answers: Answers, recall: Recall = _nothing_kept) -> ResourceList:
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
        return _read_sheet(sheet, report, answers, recall)
    return _read_without_headings(lines, report, key, answers)


def _read_without_headings(lines: list[Line], report: Report, key: str, answers: Answers) -> ResourceList:
    filled = [line for line in lines if line.filled]
    result = ResourceList(report, answers)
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
    return _read_table(Table(headings, body), result)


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
