"""What to offer for a field: from the last report, this user's earlier ones, the other coordinates, and lists."""

from __future__ import annotations

import re
from collections import defaultdict
from contextlib import suppress
from functools import cached_property

from ...editing.guide import SIGNERS
from ...errors import Ics209Error
from ...form.fields import Field
from ...form.keys import AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS, name_key, rows_in
from ...form.report import Report
from ...form.vocabulary import UNITS
from ...store.incidents.library import Library
from ...values.kinds import TEXT, Unreadable, fold, squeeze
from ...values.numbers import SIZE
from ...values.places import spell_place
from .editing import Editing

_RECENT_INCIDENTS = 12
_MIN_LETTERS_FOR_LATER_WORD = 3
_MIN_WORDS_IN_ANY_ORDER = 2
_UNFINISHED_SIZE = re.compile(r"([\d,.]+) ?([a-z ]*)", re.I)
_NEVER = ("incident.name", "incident.number", "routing.signature")
_COORDINATES = ("location.latitude", "location.longitude", "location.usng", "location.utm")


class Suggester:
    def __init__(self, editing: Editing) -> None:
        self._editing = editing

    def offer(self, key: str, typed: str) -> str:
        """The whole text that Right would put in the field; "" for none."""
        field = self._editing.report.edition.field(key)
        if not typed or field is None:
            return self._for_blank(key)
        if field.picks and (picked := field.picks.completion(typed)):
            offered = picked
        elif field.kind is SIZE:
            offered = self._with_unit(typed)
        elif named := field.codes.get(typed.upper()):
            offered = named
        else:
            offered = _completion(typed, self._candidates(key, field))
        return "" if offered == typed else offered

    def _for_blank(self, key: str) -> str:
        report = self._editing.report
        previous = self._editing.previous
        if key in _COORDINATES and (places := report.places()):
            most_exact = min(places.values(), key=lambda place: place.metres)
            with suppress(Unreadable):
                return spell_place(most_exact).get(key.removeprefix("location."), "")
        if key in SIGNERS and previous and previous.filled(key):
            return squeeze(previous[key])
        if key == "routing.approved_position":
            return report.edition.approver
        return ""

    def _with_unit(self, typed: str) -> str:
        """Completes a size's unit, trying the incident's own first."""
        match = _UNFINISHED_SIZE.fullmatch(typed)
        if not match:
            return ""
        number, start_of_unit = match.groups()
        last_size = (self._editing.previous or self._editing.report).value("incident.size")
        units = list(UNITS)
        if last_size and last_size.unit:
            units.insert(0, last_size.unit)
        for unit in units:
            if unit.startswith(start_of_unit.lower()):
                return f"{number} {unit}"
        return ""

    def _candidates(self, key: str, field: Field) -> list[str]:
        candidates = [*self._used_before.get(field.key, []), *field.suggestions]
        rows = rows_in(key)
        if not candidates or not rows:
            return candidates
        # A name that the table has already would only be refused.
        table, own_row = rows[0]
        taken = {fold(name) for row, name in self._editing.report.names(table).items() if row != own_row}
        return [candidate for candidate in candidates if fold(candidate) not in taken]

    @cached_property
    def _used_before(self) -> dict[str, list[str]]:
        """What earlier reports had in each one-line field, by its key."""
        used: dict[str, list[str]] = defaultdict(list)
        for report in self._earlier_reports():
            for field in report.edition.fixed_fields:
                is_free = field.kind is TEXT or (field.picks and not field.kind.has_items)
                if is_free and field.key not in _NEVER and report.filled(field.key):
                    used[field.key].append(squeeze(report[field.key]))
            for table in (AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS):
                used[name_key(table, "")] += [squeeze(name) for name in report.names(table).values()]
        return used

    def _earlier_reports(self) -> list[Report]:
        """The likeliest first: this incident's, then this user's, then those of others at this post."""
        workspace = self._editing.workspace
        reports = _latest_of_recent_incidents(workspace.library)
        reports.sort(key=lambda report: report["routing.prepared_by"] != workspace.settings["preparer"])
        if self._editing.previous:
            reports.insert(0, self._editing.previous)
        return reports


def _latest_of_recent_incidents(library: Library) -> list[Report]:
    """What cannot be read is passed over: a suggestion is not worth an error."""
    try:
        summaries = library.index.summaries()
    except Ics209Error:
        return []
    ours = [summary for summary in summaries if summary.reports and not summary.received]
    reports = []
    for summary in ours[:_RECENT_INCIDENTS]:
        with suppress(Ics209Error, OSError):
            incident = library.incident(summary.id)
            if last := incident.before():
                reports.append(incident.load(last))
    return reports


def _completion(typed: str, candidates: list[str]) -> str:
    """The first candidate that starts with what was typed, or else that has a later word which does."""
    start = typed.casefold()
    for candidate in candidates:
        if candidate.casefold().startswith(start):
            return candidate
    if len(start) >= _MIN_LETTERS_FOR_LATER_WORD:
        for candidate in candidates:
            if re.search(rf"[ /]{re.escape(start)}", candidate.casefold()):
                return candidate
    return _with_all_words(start, candidates)


def _with_all_words(typed: str, candidates: list[str]) -> str:
    """The first candidate in which each typed word starts a word, in any order: "type 3 eng" for "Engine, Type 3"."""
    starts = re.findall(r"\w+", typed)
    if len(starts) < _MIN_WORDS_IN_ANY_ORDER:
        return ""
    for candidate in candidates:
        words = re.findall(r"\w+", candidate.casefold())
        if all(any(word.startswith(start) for word in words) for start in starts):
            return candidate
    return ""
