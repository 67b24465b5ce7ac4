"""Whether a row counts: by its day, its status, a heading, a time of leaving, a remark, or a line through it."""

from __future__ import annotations

from itertools import pairwise

from .account import Group, ListChoice, ResourceList, quoted
from .columns import Layout, Meaning
from .days import day_in, in_order, is_still_to_come, is_surely_to_come
from .kinds import kind_key_of
from .rows import Entry
from .sheets import Line
from .statuses import (
    absence_in,
    heads_absent_rows,
    is_here,
    is_likely_here,
    shows_arrival,
    shows_leaving,
    status_key_of,
)
from .words import DITTO, is_blank, name_key_of

HERE, AWAY = "here", "away"
STATUS_OPTIONS = {HERE: "Count such rows", AWAY: "Leave them out"}
_NO_STATUS = "(blank)"


def of_one_day(entries: list[Entry], layout: Layout, result: ResourceList) -> list[Entry]:
    """Where the list has several days or periods, the rows of the one that counts."""
    days = in_order(_days_of(entries), result.today)
    if len(days) < 2:
        return entries
    days_of: dict[tuple[str, str], list[str]] = {}
    for entry, day in zip(entries, _days_of(entries), strict=True):
        days_of.setdefault(_cell_of(entry), []).append(day)
    if not layout.all(Meaning.DAY) and all(len(set(own)) == 1 for own in days_of.values()):
        return entries
    doubt = "" if layout.all(Meaning.DAY) else "The same agency and kind come under several days. Which counts?"
    options = {
        "latest": f"Count the latest, now {days[-1]}",
        "each": "Count the latest of each agency and kind",
        "all": "Add up all the days",
    }
    answer = result.ask("day", doubt, options | {day: f"Count {day}" for day in reversed(days) if day}, passing=days)
    places = {day: place for place, day in enumerate(days)}
    latest_of = {cell: max(own, key=places.__getitem__) for cell, own in days_of.items()}
    kept = []
    for entry, day in zip(entries, _days_of(entries), strict=True):
        if day == {"latest": days[-1], "each": latest_of[_cell_of(entry)], "all": day}.get(answer, answer):
            kept.append(entry)
        else:
            result.skip_row(entry.line.number, f"it is of {quoted(day)}" if day else "it is of an earlier day")
    return kept


def _days_of(entries: list[Entry]) -> list[str]:
    """Two periods of one date are told apart, but not the times at which single rows were written."""
    texts = [entry.day for entry in entries]
    cells = {(_cell_of(entry), entry.day) for entry in entries}
    dates = {(cell, day_in(text) or text) for cell, text in cells}
    are_periods = len(dates) < len(cells) and 2 * len(set(texts)) <= len(texts)
    return texts if are_periods or len({day for _, day in dates}) < 2 else [day_in(text) or text for text in texts]


def _cell_of(entry: Entry) -> tuple[str, str]:
    return name_key_of(entry.agency), kind_key_of(entry.kind)


class Presence:
    def __init__(self, entries: list[Entry], layout: Layout, result: ResourceList) -> None:
        self.layout = layout
        self.result = result
        ignored = [one for one in layout.all(Meaning.IGNORE) if one.guess and one.guess.meaning is Meaning.IGNORE]
        described = layout.all(Meaning.NAME, Meaning.PERSON, Meaning.KIND, Meaning.AGENCY)
        self._remark_columns = [column for column in ignored + described if column.share(absence_in)]
        self._statuses_above: dict[int, str] = {}  # by column
        self._has_group_statuses = self._are_written_once([layout.text(one.line, Meaning.STATUS) for one in entries])

    @staticmethod
    def _are_written_once(statuses: list[str]) -> bool:
        """Whether each status may stand for the blanks below it, as merged cells do once saved as CSV."""
        written = list(filter(None, statuses))
        follows_away = any(is_here(one) is False and not two for one, two in pairwise(statuses))
        is_sparse = len(set(written)) == len(written) <= len(statuses) - 2
        return follows_away and is_sparse and bool(statuses[0]) and len(written) > 1

    def why_away(self, entry: Entry) -> str:
        """Gives "" for a row that counts. It is shown the rows in order."""
        line = entry.line
        statuses = self._statuses_of(line)
        for status in sorted(statuses, key=lambda text: is_here(text) is not False):  # a sure one saves a question
            is_known = is_here(status) is not None
            doubt = "" if is_known else f"Row {line.number} has the status {quoted(status)}, which is not known."
            if self._is_away(status_key_of(status), status, is_likely_here(status), doubt):
                return f"its status is {quoted(status)}"
        why = self._why_by_times(line, has_status=bool(statuses)) or self._why_struck_out(line)
        if not why and not statuses:
            why = self._why_by_heading(entry) or self._why_by_blank_status()
        return why or self._why_by_remarks(line, has_status=bool(statuses))

    def _is_away(self, key: str, name: str, is_likely: bool, doubt: str) -> bool:
        choice = ListChoice(Group.STATUS, key, name, STATUS_OPTIONS, HERE if is_likely else AWAY, doubt=doubt)
        return self.result.choose(choice) == AWAY

    def _statuses_of(self, line: Line) -> list[str]:
        statuses = []
        for column in self.layout.all(Meaning.STATUS):
            status = line.at(column.index)
            if status.lower() in DITTO or (not status and self._has_group_statuses and self._takes_above(line)):
                status = self._statuses_above.get(column.index, "")
            self._statuses_above[column.index] = status
            if not is_blank(status):
                statuses.append(status)
        return statuses

    def _takes_above(self, line: Line) -> bool:
        doubt = f"Row {line.number} has no status, and each status is written only once. Does the one above hold?"
        options = {"above": "Give such rows the status above", "none": "They have no status"}
        return self.result.ask("blank status", doubt, options) == "above"

    def _why_by_blank_status(self) -> str:
        if any(column.values for column in self.layout.all(Meaning.STATUS)):
            return "it has no status" if self._is_away(status_key_of(_NO_STATUS), _NO_STATUS, True, "") else ""
        return ""

    def _why_by_heading(self, entry: Entry) -> str:
        if entry.status_heading is None:
            return ""
        label = entry.status_heading.filled[0]
        here = bool(is_here(label))
        doubt = "" if here else f"Row {entry.status_heading.number} says only {quoted(label)}, over the rows below."
        is_likely = here or (is_here(label) is None and not heads_absent_rows(label))
        return f"it is below {quoted(label)}" if self._is_away(status_key_of(label), label, is_likely, doubt) else ""

    def _why_by_times(self, line: Line, *, has_status: bool) -> str:
        arrivals = self.layout.all(Meaning.ARRIVED_AT)
        for column in arrivals:
            if not has_status and is_surely_to_come(line.at(column.index), self.result.today):
                return f"it is still to come, by {quoted(column.heading)}"
        has_arrived = any(shows_arrival(line.at(column.index)) for column in arrivals)
        for column in self.layout.all(Meaning.LEFT_AT, Meaning.DUE_AT):
            text = line.at(column.index)
            if not shows_leaving(text):
                continue
            if column.meaning is Meaning.LEFT_AT:
                if not is_still_to_come(text, self.result.today):
                    return f"it has left, by {quoted(column.heading)}"
                self.result.warnings.append(f"Row {line.number} has not left yet: {quoted(text)} is still to come.")
            if column.meaning is Meaning.DUE_AT and not has_arrived and not has_status:
                return f"it is still due, by {quoted(column.heading)}"
        if arrivals and not has_arrived and not has_status:
            return f"it has nothing under {quoted(arrivals[0].heading)}"
        return ""

    def _why_by_remarks(self, line: Line, *, has_status: bool) -> str:
        for column in self._remark_columns:
            remark = line.at(column.index)
            if words := absence_in(remark, despite_status=has_status):
                where = f"{quoted(remark)} under {quoted(column.heading)}"
                if self._is_away(f"remark {words}", f"remark {words}", False, f"Row {line.number} has {where}."):
                    return f"it has {where}"
        return ""

    def _why_struck_out(self, line: Line) -> str:
        doubt = f"Row {line.number} has {quoted(line.struck)} struck through."
        if line.struck and self._is_away("struck through", "struck through", False, doubt):
            return "it is struck through"
        return ""
