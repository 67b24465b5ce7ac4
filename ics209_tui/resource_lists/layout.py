"""Settling what each column means, from the user's answers and the guesses, and giving an account of it."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from ..form.keys import KINDS
from ..values.kinds import fold
from .account import Group, ListChoice, ResourceList, name_column, quoted
from .columns import DAYS_FIGURE, DESCRIBING, EXPLANATIONS, GRID_ONLY, LIST_ONLY, ONE_ONLY, Column, Layout, Meaning
from .days import day_in, in_order, without_moments
from .guessing import guess_meanings
from .header import Table
from .kinds import editions_name_for, is_known_kind, kind_key_of, spelled_out
from .rows import may_be_resource
from .sheets import column_name
from .words import Role, is_figure

NO_AGENCY = "The list has no agency column. Give it one, headed Agency."
AGENCY_TOPIC = Group.RULE.topic("agency")  # its answer is any name
_SAMPLES = 6


def _undated(heading: str) -> str:
    """The heading without the day that it names, which changes from one export to the next."""
    if not day_in(heading):
        return heading
    rest = without_moments(heading).strip(" ,-()")
    is_kind = is_known_kind(rest) and day_in(heading).count("/") == 1 and "type" in rest.lower()  # Type 1/2 Crew
    return heading if is_kind else rest or DAYS_FIGURE


def set_of_headings(table: Table) -> tuple[str, ...]:
    """What one sheet's exports have in common, whatever the order of their columns."""
    return tuple(sorted({fold(_undated(heading)) for heading in table.headings if heading}))


def _of_one_day(columns: list[Column], result: ResourceList) -> list[Column]:
    """Where there is a column for each day, those of the other days are left out."""
    dated = [one for one in columns if _undated(one.heading) != one.heading and one.values]
    days = in_order((day_in(column.heading) for column in dated), result.today)
    chosen = days[-1] if days else ""
    if len(days) > 1:
        options = {"latest": f"Count the latest, now {chosen}"} | {day: f"Count {day}" for day in reversed(days)}
        answer = result.ask("day", f"There are columns for {len(days)} days. Which counts?", options, passing=days)
        chosen = chosen if answer == "latest" else answer
    kept = []
    for column in columns:
        if _undated(column.heading) == column.heading or day_in(column.heading) == chosen:
            kept.append(replace(column, heading=_undated(column.heading)))
        else:
            result.columns[column.index] = f"{name_column(column.index, column.heading)}: left out: another day's."
    return kept


def _keys(columns: list[Column]) -> list[str]:
    """What each column's answer is kept under: its heading, numbered if that is not the first of its name."""
    seen: Counter[str] = Counter()
    keys = []
    for column in columns:
        key = fold(column.heading) or f"({column_name(column.index).lower()})"
        seen[key] += 1
        keys.append(key if seen[key] == 1 else f"{key} ({seen[key]})")
    return keys


def layout_of(table: Table, result: ResourceList) -> Layout:
    """If the meanings give no table, `result.problem` says why."""
    lines = [line for line in table.body if may_be_resource(line, len(table.headings))] or table.body
    columns = []
    for index, heading in enumerate(table.headings):
        is_used = any(line.at(index) for line in table.body)
        if heading or is_used:
            columns.append(Column(index, heading, [line.at(index) for line in lines], is_used))
    columns = _of_one_day(columns, result)
    keys = _keys(columns)
    for column, key in zip(columns, keys, strict=True):
        if (answer := result.answers.get(Group.COLUMN.topic(key))) in EXPLANATIONS:
            column.meaning, column.is_answered = Meaning(answer), True
    known_kinds = {kind_key_of(name) for name in result.report.names(KINDS).values() if name}
    agency = result.answers.get(AGENCY_TOPIC)
    is_grid = guess_meanings(columns, known_kinds, result.today, is_agency_named=bool(agency))
    options = {str(meaning): result.report.edition.with_numbers(words) for meaning, words in EXPLANATIONS.items()}
    for column, key in zip(columns, keys, strict=True):
        _enter(column, key, options, result)
    layout = Layout(columns, is_grid)
    if not layout.all(Meaning.AGENCY) and agency:
        layout.agency = result.ask("agency", "", {agency: "All the rows are this agency's"}, passing=[agency])
    result.problem = _problem(layout, result)
    return layout


def _enter(column: Column, key: str, options: dict[str, str], result: ResourceList) -> None:
    assert column.meaning and column.guess
    name = name_column(column.index, column.heading)
    values = list(column.values)[:_SAMPLES]
    doubt = f"{name} {column.guess.doubt}." if column.guess.doubt else ""
    letter = column_name(column.index)
    label = column.heading if key == fold(column.heading) else letter
    result.choose(
        ListChoice(Group.COLUMN, key, label, options, column.meaning, "; ".join(values), doubt, letter=letter)
    )
    if (
        values
        and column.meaning not in (Meaning.AGENCY, Meaning.ADDITIONAL, *GRID_ONLY)
        and column.role is not Role.TOTAL
    ):
        result.is_verbatim = False
    if not values and column.meaning is Meaning.LEFT_AT:
        result.unused_columns[Group.COLUMN.topic(key)] = column.meaning
    if column.meaning is Meaning.RESOURCES:
        kind = editions_name_for(spelled_out(kind_heading(column)), result.report.edition)
        fate = f"used as the kind {quoted(kind)}"
    elif column.meaning is not Meaning.IGNORE:
        fate = f"used as {options[column.meaning]}"
    elif column.is_answered:
        fate = "left out: that was chosen"
    elif not values:
        fate = "left out: it is empty"
    elif column.role in (Role.TOTAL, Role.PEOPLE) and not doubt:
        fate = "left out: totals are computed"
    else:
        fate = "left out: what it holds is not known" if doubt else "left out: it changes no figure"
    result.columns[column.index] = f"{name}: {fate}."


def kind_heading(column: Column) -> str:
    return column.heading or f"Column {column_name(column.index)}"


def _problem(layout: Layout, result: ResourceList) -> str:
    for meaning in ONE_ONLY:
        if len(alike := layout.all(meaning)) > 1:
            return f"Columns {_letters(alike)} both mean {meaning}, and only one can."
    if layout.all(*GRID_ONLY) and layout.all(*LIST_ONLY):
        mixed = [layout.all(*GRID_ONLY)[0], layout.all(*LIST_ONLY)[0]]
        return f"Columns {_letters(mixed)} do not go together: one is a grid's, and the other a check-in list's."
    if _is_sideways(layout):
        return f"{NO_AGENCY} If agencies run across the top, transpose it: each needs a row."
    if not layout.all(Meaning.AGENCY) and not layout.agency:
        result.lacks_agency = True
        return NO_AGENCY
    if not layout.is_grid and not layout.all(*DESCRIBING):
        return "No row of the check-in list names a kind of resource."
    return ""


def _letters(columns: list[Column]) -> str:
    return " and ".join(column_name(column.index) for column in columns[:2])


def _is_sideways(layout: Layout) -> bool:
    first, *others = layout.columns
    if first.is_answered or first.role in (Role.AGENCY, Role.HOME) or not first.has_kinds or len(first.values) < 2:
        return False
    are_figures = all(one.share(is_figure) == 1 or not one.values for one in others)
    is_known = any(is_known_kind(one.heading) or one.role not in (None, Role.TOTAL, Role.OTHER) for one in others)
    return are_figures and not is_known
