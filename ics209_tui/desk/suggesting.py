"""What to offer for a field: from the last report, this user's earlier ones, the other coordinates, and lists."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property

from ..editing.guide import SIGNERS
from ..errors import Ics209Error
from ..form.keys import AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS, name_key, rows_in
from ..form.report import Report
from ..form.vocabulary import UNITS
from ..values.kinds import TEXT, Unreadable, fold, squeeze
from ..values.numbers import SIZE
from ..values.places import spell_place
from .editing import Editing

_RECENT_INCIDENTS = 12
_NEVER = ("incident.name", "incident.number", "routing.signature")
_COORDINATES = ("location.latitude", "location.longitude", "location.usng", "location.utm")


class Suggester:
    def __init__(self, editing: Editing) -> None:
        self._editing = editing

    def _earlier_reports(self) -> list[Report]:
        workspace = self._editing.workspace
        reports = []
        with suppress(Ics209Error):
            ours = [row for row in workspace.library.index.summaries() if row.reports and not row.received]
            for row in ours[:_RECENT_INCIDENTS]:
                incident = workspace.library.incident(row.id)
                with suppress(Ics209Error, OSError):
                    reports += [incident.load(last)] if (last := incident.before()) else []
        reports.sort(key=lambda report: report["routing.prepared_by"] != workspace.settings["preparer"])
        return [self._editing.previous, *reports] if self._editing.previous else reports

    @cached_property
    def _used(self) -> dict[str, list[str]]:
        used: dict[str, list[str]] = {}
        for report in self._earlier_reports():
            for field in report.edition.fixed_fields:
                if field.kind is TEXT and field.key not in _NEVER and report.filled(field.key):
                    used.setdefault(field.key, []).append(squeeze(report[field.key]))
            for table in (AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS):
                used.setdefault(name_key(table, ""), []).extend(map(squeeze, report.names(table).values()))
        return used

    def _for_blank(self, key: str) -> str:
        report, previous = self._editing.report, self._editing.previous
        if key in _COORDINATES and (places := report.places()):
            with suppress(Unreadable):
                return spell_place(min(places.values(), key=lambda place: place.metres)).get(key.partition(".")[2], "")
        if key in SIGNERS and previous and previous.filled(key):
            return squeeze(previous[key])
        return report.edition.approver if key == "routing.approved_position" else ""

    def offer(self, key: str, typed: str) -> str:
        """The whole text that Right would put in the field; "" for none."""
        field = self._editing.report.edition.field(key)
        if not typed or field is None:
            return self._for_blank(key)
        if field.kind is SIZE:
            previous = self._editing.previous
            last = previous.value("incident.size") if previous else self._editing.report.value("incident.size")
            match = re.fullmatch(r"([\d,.]+) ?([a-z ]*)", typed, re.I)
            units = [last.unit] if last and last.unit else []
            words = (
                [f"{match[1]} {unit}" for unit in units + UNITS if unit.startswith(match[2].lower())] if match else []
            )
            return next((word for word in words[:1] if word != typed), "")
        words = self._used.get(field.key, []) + list(field.suggestions)
        if words and (rows := rows_in(key)):  # a name that the table has already would only be refused
            taken = {fold(name) for row, name in self._editing.report.names(rows[0][0]).items() if row != rows[0][1]}
            words = [word for word in words if fold(word) not in taken]
        if code := field.codes.get(typed.upper()):
            return code
        start = typed.casefold()
        starting = (word for word in words if word.casefold().startswith(start))
        within = (word for word in words if len(start) > 2 and re.search(rf"[ /]{re.escape(start)}", word.casefold()))
        word = next(starting, "") or next(within, "")
        return "" if word == typed else word
