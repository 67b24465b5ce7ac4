"""The cursor in a draft: what typing in a field, leaving it, and someone else's changes do."""

from __future__ import annotations

import time
from datetime import timedelta, timezone

from ...desk.editing import Editing
from ...editing.guide import stops_after
from ...editing.merging import exists
from ...editing.navigation import Walk
from ...editing.rolling import CARRIED, carried_keys, without_marks
from ...editing.shorthand import enter
from ...errors import Ics209Error
from ...form.fields import Field
from ...form.keys import ACTIVE, AGENCIES, KINDS, name_key, rows_in
from ...values.kinds import NARRATIVE, fold, squeeze
from ...values.times import MOMENT, moment_reading
from ...widgets.editor import Editor

_HOLD = 3.0  # seconds after a keystroke in which someone else's change to that field is a conflict
_ODD_ZONE = timezone(timedelta(minutes=1))  # no one types this, so a time that ends up in it came without a zone


class Cursor:
    def __init__(self, editing: Editing) -> None:
        self.editing, self.report = editing, editing.report
        self.walk = Walk(self.report, editing.spare)
        self.key = "incident.name"
        self.agency = self.walk.rows(AGENCIES)[0]  # the row that the cursor was last in
        self.visited: set[str] = set()  # typed in or stepped over: a field that was only paged past is not
        self.typed_at = 0.0  # 0 until something is typed on this visit
        self.editor = Editor()
        self.group = object()
        self._deleting = self._disputed = False
        self.on_arrival = self._written = ""
        # Moments typed with no zone: the wall time ("" for one counted from now), and what it became.
        self._zoneless: dict[str, tuple[str, str]] = {}
        self.arrive(self._bookmarked())

    def _bookmarked(self) -> str:
        place, report = self.editing.bookmark.place, self.report
        keys = self.walk.stops()
        if place.startswith("resources."):
            keys += [name_key(KINDS, kind) for kind in self.walk.rows(KINDS)]
            for row in self.walk.rows(AGENCIES):
                if place.startswith(report.dotted(f"{AGENCIES}[{row}]")):
                    keys += report.row_keys(AGENCIES, row)
        first = stops_after(self.walk)[0] if report.record.follows and not report.revision else keys[0]
        return next((key for key in keys if place and report.dotted(key) == place), first)

    @property
    def field(self) -> Field:
        field = self.report.edition.field(self.key)
        assert field
        return field

    def arrive(self, key: str) -> None:
        for table, row in rows_in(key):
            if row not in self.report.items(table):
                self.editing.spare[table] = row  # a row that has gone stands in as the blank one, so typing has a home
        if key.startswith(AGENCIES):
            self.agency = rows_in(key)[0][1]
        elif self.agency not in self.walk.rows(AGENCIES):
            self.agency = self.walk.rows(AGENCIES)[0]
        self.key, self.typed_at, self.group = key, 0.0, object()
        self.on_arrival = self._written = self.report[key]
        if self.field.kind is NARRATIVE:
            self.editor = Editor(self.report[key], replacing=key in carried_keys(self.report))
        else:
            self.editor = Editor("" if key == ACTIVE else self.shown(key), replacing=True)
        self.editing.bookmark.place = self.report.dotted(key)

    def shown(self, key: str) -> str:
        reading = self.report.read(key)
        return self.report[key] if reading.doubt else reading.spelled

    def _name_is_taken(self) -> bool:
        names = self.report.names(KINDS).items() if self.key.startswith(KINDS) else ()
        return any(fold(name) == fold(self.editor.text) and name_key(KINDS, row) != self.key for row, name in names)

    def wrote(self, *, apart: bool = False, deleting: bool = False) -> None:
        """The editor's text has changed. With `apart`, this edit is undone on its own."""
        if not self.typed_at:
            self.editing.check_now()  # keys typed ahead have had no frame, which would judge the field half typed
        if apart or (deleting != self._deleting and self.typed_at):
            self.group = object()
        self._deleting, self.typed_at = deleting, time.monotonic()
        if self._name_is_taken():  # two columns cannot share a name, even for a moment
            return
        key, text = self.key, self.editor.text
        changes = {key: text}
        if self.report[key] != self._written:  # someone else's value is showing in the file
            others = [value for value in self.editing.other_values(key) if value != self._written]
            changes |= self.editing.with_other_values(key, [*others, self.report[key]])
        try:
            self.editing.change(changes, key, self.group)
        except Ics209Error:
            self.arrive(key)
            raise
        self._written = text
        self.editing.bookmark.place = self.report.dotted(key)

    def leave(self) -> str:
        """Tidies the field. Returns anything that the user should be told."""
        if not self.typed_at or self.key == ACTIVE:
            return ""
        self.visited.add(self.key)
        key, text, notice = self.key, self.editor.text, ""
        rows = rows_in(key)
        rest = [other for other in self.report.row_keys(*rows[0]) if other != key] if rows else []
        if self._name_is_taken() or (key.startswith(KINDS) and not text.strip() and any(map(self.report.filled, rest))):
            notice = f'There is a kind called "{squeeze(text)}" already.' if text.strip() else "A kind needs a name."
            notice += " The column keeps its old name." if self.on_arrival else " No column was added."
            text = self.on_arrival
        elif self.report[key] != self._written:
            return ""
        if rows and not text.strip() and not any(map(self.report.filled, rest)):
            changes = self.editing.without_row(*rows[0])
        else:
            now = self.editing.workspace.now()
            changes, told = enter(self.report, key, text, self.editing.previous, now, self.on_arrival)
            notice = notice or told
        self.editing.change(changes, key, self.group)
        if key in carried_keys(self.report):  # typed again, word for word
            self.editing.change({CARRIED: without_marks(self.report, [key])}, key, self.group)
        notice = notice or self._follow_zone(text)
        self.editing.recheck()
        self.arrive(key)
        return notice

    def _follow_zone(self, typed: str) -> str:
        """The zone is confirmed after the start is typed, so times typed without one follow it."""
        report, key = self.report, self.key
        if self.field.kind is MOMENT:
            self._zoneless.pop(key, None)
            probe = MOMENT.read(typed, report.context._replace(zone=_ODD_ZONE, now=self.editing.workspace.now()))
            if report.value(key) and probe.value and probe.value.utcoffset() == _ODD_ZONE.utcoffset(None):
                is_instant = typed.lstrip().lower().startswith(("+", "-", "now"))
                self._zoneless[key] = "" if is_instant else report.spelled(key).rpartition(" ")[0], report[key]
        if key != "incident.zone" or not (zone := report.value(key)):
            return ""

        def rezoned(other: str, when: str) -> str:
            instant = report.value(other).astimezone(zone)
            return (MOMENT.read(when, report.context) if when else moment_reading(instant)).stored

        changes = {other: rezoned(other, when) for other, (when, was) in self._zoneless.items() if report[other] == was}
        moved = any(report[other] != text for other, text in changes.items())
        self.editing.change(changes, key, self.group)
        self._zoneless = {other: (self._zoneless[other][0], text) for other, text in changes.items()}
        return "The times that you typed without a zone are now in this one." * moved

    @property
    def overruled(self) -> bool:
        """Does the draft show someone else's value here, while the screen still shows what this user typed?"""
        return bool(self.typed_at) and self.report[self.key] != self._written and not self._name_is_taken()

    def follow_others(self) -> None:
        """Takes in what has just been merged into the draft."""
        self.editing.recheck()
        key, others = self.key, self.editing.other_values(self.key)
        just_settled, self._disputed = self._disputed and not others, bool(others)
        if self.report[key] == self._written and (exists(self.report, key) or not self.on_arrival):
            return
        if self._written in others and self.typed_at:
            return
        mine = fold(self.field.kind.read(self._written, self.report.context).stored)
        theirs = fold(self.report.read(key).stored)
        survives = mine in theirs if self.field.kind is NARRATIVE else mine == theirs
        still_typing = self.typed_at and time.monotonic() - self.typed_at < _HOLD
        if still_typing and mine and theirs and not survives and not just_settled:
            self.editing.change(self.editing.with_other_values(key, [*others, self._written]), key, self.group)
            self._disputed = True
        else:
            self.arrive(key)
