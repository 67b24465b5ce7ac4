"""Finding the columns that could change who is counted: statuses, times of coming and going, and days."""

from __future__ import annotations

from datetime import date

from ..columns import Column, Guess, Meaning
from ..days import day_in, is_still_to_come, is_surely_to_come, names_day
from ..kinds import kind_key_of
from ..statuses import is_here, may_be_status, shows_arrival, shows_leaving
from ..words import Role, is_blank, name_key_of, says_no
from . import hints

_GONE = (
    r"(check|sign)?out|left|departed|released?|returned|cleared|relieved|exit|rt[bqs]|gone|actual|off"
    r"|demob+(ed|ili[sz]ed)"
)
_LEAVING = rf"{_GONE}|de ?mob\w*|depart\w*|end(s|ed)?|expir\w*|thr(u|ough)|return|stop|complet\w*|finish\w*|until|last"
_PLANNED = r"planned|est\w*|expected|tentative|scheduled|projected|last (work )?day|lwd|point|shift|updated?|contact"
_DUE = r"eta|due|(est\w*|expected) arrival"
_ARRIVING = (
    r"in|arriv\w*|checkin|on (scene|site|duty)|onsite|start\w*|mob|reported|present|here|assigned|deployed|active"
)
_PERIOD = r"period|op|ops|day|week|as of|report"
_PARTLY_TO_COME = "has days that are still to come"
_SOME_ROWS = "has something in some rows and not in others"


def guess_status(column: Column) -> Guess | None:
    if column.role is Role.STATUS:
        return Guess(Meaning.STATUS)
    if column.role is not None or not column.has_words:
        return None
    if column.mostly(may_be_status):
        return Guess(Meaning.STATUS, "" if column.share(is_here) == 1 else "seems to hold statuses")
    return None


def guess_timing(column: Column, columns: list[Column], today: date) -> Guess | None:
    """None for a column that has nothing to do with time."""
    is_timed = column.has_moments or column.has_ticks
    if not column.values:
        is_left_at = column.says(_LEAVING) and not column.says(_PLANNED)
        return Guess(Meaning.LEFT_AT) if is_left_at else None
    counts_things = column.says(r"(?!hrs|hours|times)\w+[^su]s|people|personnel") and not column.says("time")
    is_clock = column.has_counts and column.says("time|out|in|eta") and not counts_things  # 0702 may have lost its zero
    is_worded = column.has_words and (column.says("time|date") or (column.role is None and not column.has_persons))
    is_flag = set(column.values) == {"0", "1"} and not column.says("qty|number|count")
    is_dated = is_timed or is_clock or is_worded or is_flag
    statuses = _statuses(column, columns)
    if is_dated and column.says(f"{_LEAVING}|{_DUE}"):
        return _leaving(column, statuses, today)
    if (is_timed or is_clock or column.says("time|date")) and column.says(_ARRIVING):
        return _arriving(column, statuses, today)
    is_headed_day = column.says(f"{_PERIOD}|shift|date") and not column.says("cost|rate|hours")
    if (is_headed_day or column.has_moments) and (day := _day(column, columns)):
        return day
    if not column.has_moments:
        is_ticked_in_part = column.has_ticks and column.role is None and len(set(map(says_no, column.cells))) > 1
        return Guess(Meaning.IGNORE, _SOME_ROWS) if is_ticked_in_part else None
    if None in statuses and 0 < column.share(lambda text: is_surely_to_come(text, today)) < 1 and all(column.cells):
        return Guess(Meaning.IGNORE, _PARTLY_TO_COME)
    marked = [not says_no(text) for text, status in zip(column.cells, statuses, strict=True) if status is None]
    if all(marked) or not any(marked) or column.says(f"{hints.NO_COUNT}|frequency|no|number"):
        return Guess(Meaning.IGNORE)
    follows_arrival = any(other.has_moments and all(other.cells) for other in columns[: columns.index(column)])
    return Guess(Meaning.LEFT_AT if follows_arrival and not column.says(_PLANNED) else Meaning.IGNORE, _SOME_ROWS)


def _statuses(column: Column, columns: list[Column]) -> list[bool | None]:
    """For each row, whether a status says that it is here. One that is not known is asked about, so it too decides."""
    texts = [other.cells for other in columns if other.meaning is Meaning.STATUS]
    rows = [[one[row] for one in texts if not is_blank(one[row])] for row in range(len(column.cells))]
    return [False not in map(is_here, row) if row else None for row in rows]


def _leaving(column: Column, statuses: list[bool | None], today: date) -> Guess:
    is_due = column.says(_DUE)
    is_plan = column.says(_PLANNED) and not is_due
    is_firm = column.says(_GONE) and not is_plan
    meaning = Meaning.DUE_AT if is_due else Meaning.LEFT_AT
    marked = [status for text, status in zip(column.cells, statuses, strict=True) if shows_leaving(text)]
    if None not in marked and not (is_firm and True in marked):
        return Guess(Meaning.IGNORE)  # the statuses settle every such row
    to_come = column.share(lambda text: is_still_to_come(text, today))
    if is_plan and to_come == 1:
        return Guess(Meaning.IGNORE)
    if len(marked) == len(column.cells):
        if 0 < to_come < 1 and not is_due:
            return Guess(Meaning.IGNORE if is_plan else meaning, _PARTLY_TO_COME)
        are_past = not to_come and column.mostly(names_day)
        is_harmless = column.role is Role.OTHER and not (is_firm or are_past or column.says(f"{_DUE}|de ?mob"))
        return Guess(Meaning.IGNORE, "" if is_harmless or is_plan else "may say that no row is at the incident")
    return Guess(Meaning.IGNORE if is_plan else meaning, _SOME_ROWS)


def _arriving(column: Column, statuses: list[bool | None], today: date) -> Guess:
    if any(
        is_surely_to_come(text, today) for text, status in zip(column.cells, statuses, strict=True) if status is None
    ):
        return Guess(Meaning.ARRIVED_AT, _PARTLY_TO_COME)
    lacking = [status for text, status in zip(column.cells, statuses, strict=True) if not shows_arrival(text)]
    is_written_once = len(column.cells) > 4 and column.has_moments and not any(column.cells[1:])  # for all below it
    if None not in lacking or is_written_once:
        return Guess(Meaning.IGNORE)
    return Guess(Meaning.ARRIVED_AT, _SOME_ROWS)


def _day(column: Column, columns: list[Column]) -> Guess | None:
    """For a column under whose values the same agency and kind come again."""
    days: list[str] = []
    for text in column.cells:
        day = text if column.says(_PERIOD) else day_in(text) or text
        days.append(days[-1] if days and is_blank(text) else day)
    if len(set(days)) < 2:
        return None
    names = [one for one in columns if one.meaning in (Meaning.NAME, Meaning.PERSON)]
    kinds = [one for one in columns if one.meaning in (Meaning.AGENCY, Meaning.KIND, Meaning.TYPE)]
    is_period = column.says(_PERIOD) and not column.says("shift|night")
    is_shift = column.says("shift|night") and not column.mostly(names_day)
    doubt = "has the same agency and kind under several days or periods"
    if column.has_moments and not is_period and not column.mostly(names_day):  # bare times are those of arriving
        return Guess(Meaning.DAY, doubt) if _is_whole_each_time(days, kinds + names) else None
    if names and _comes_again(days, kinds + names):
        return Guess(Meaning.DAY, doubt)
    if names and (is_shift or column.says("updated?|modified")):
        return None
    if _comes_again(days, kinds):
        is_arrival = bool(names) and not is_period
        return Guess(Meaning.IGNORE if is_shift or is_arrival else Meaning.DAY, doubt)
    return Guess(Meaning.DAY, "has several periods") if is_period else None


def _rows_by_day(days: list[str], columns: list[Column]) -> list[set[tuple[str, ...]]]:
    """For each day, what its rows have in those columns."""
    rows: dict[str, set[tuple[str, ...]]] = {}
    for row, day in enumerate(days):
        rows.setdefault(day, set()).add(tuple(kind_key_of(name_key_of(column.cells[row])) for column in columns))
    return list(rows.values())


def _comes_again(days: list[str], columns: list[Column]) -> bool:
    rows = _rows_by_day(days, columns)
    return sum(map(len, rows)) > len(set().union(*rows))


def _is_whole_each_time(days: list[str], columns: list[Column]) -> bool:
    """Whether the first day's rows all come again, as they do when the list is written out at set times."""
    first, *later = _rows_by_day(days, columns)
    return len(first) > 1 and all(first <= rows for rows in later)
