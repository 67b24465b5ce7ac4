"""The cursor in a draft: what typing in a field, leaving it, and someone else's changes do."""

from __future__ import annotations

import time

from ...desk.drafting.editing import Editing
from ...editing.approval import SIGNATURE, sign
from ...editing.first_period import PERIOD_FROM, START, proposed_period
from ...editing.guide import PREPARER, stops_after
from ...editing.merging import exists
from ...editing.navigation import Walk
from ...editing.shorthand import enter
from ...errors import Ics209Error
from ...form.fields import Field
from ...form.keys import ACTIVE, AGENCIES, KINDS, name_key, rows_in
from ...form.record import CARRIED
from ...form.rolling import carried_keys, without_marks
from ...values.kinds import NARRATIVE, fold, squeeze
from ...values.times import MOMENT
from ...widgets.editor import Editor
from .zoneless import ZonelessTimes

_HOLD = 3.0  # seconds after a keystroke in which someone else's change to that field is a conflict


class Cursor:
    def __init__(self, editing: Editing) -> None:
        self.editing = editing
        self.report = editing.report
        self.walk = Walk(self.report, editing.blank_row_ids)
        self.key = "incident.name"
        self.agency = self.walk.rows(AGENCIES)[0]  # the row that the cursor was last in
        self.visited: set[str] = set()  # typed in or stepped over: a field that was only paged past is not
        self.typed_at = 0.0  # 0 until something is typed on this visit
        self.has_new_preparer = False  # so the position beside the name is someone else's
        self.editor = Editor()
        self.group = object()  # changes that share it are undone together
        self.on_arrival = ""  # what the field held when the cursor came
        self._written = ""  # what this user last put in the draft here
        self._deleting = False
        self._disputed = False
        self._zoneless = ZonelessTimes(self.report)
        self.arrive(self._bookmarked())

    def _bookmarked(self) -> str:
        """The field where this user left the draft, or else the one to start in."""
        report = self.report
        place = self.editing.bookmark.place
        keys = self.walk.stops()
        if place.startswith("resources."):
            keys += [name_key(KINDS, kind) for kind in self.walk.rows(KINDS)]
            for row in self.walk.rows(AGENCIES):
                if place.startswith(report.dotted(f"{AGENCIES}[{row}]")):
                    keys += report.row_keys(AGENCIES, row)
        for key in keys:
            if report.dotted(key) == place:
                return key
        if report.record.follows and not report.revision:
            return stops_after(self.walk)[0]
        return keys[0]

    @property
    def field(self) -> Field:
        field = self.report.edition.field(self.key)
        assert field
        return field

    def arrive(self, key: str) -> None:
        for table, row in rows_in(key):
            if row not in self.report.items(table):
                self.editing.blank_row_ids[table] = (
                    row  # a row that has gone stands in as the blank one, so typing has a home
                )
        if key.startswith(AGENCIES):
            self.agency = rows_in(key)[0][1]
        elif self.agency not in self.walk.rows(AGENCIES):
            self.agency = self.walk.rows(AGENCIES)[0]
        self.key = key
        self.typed_at = 0.0
        self.group = object()
        self.on_arrival = self.report[key]
        self._written = self.report[key]
        if self.field.kind is NARRATIVE:
            self.editor = Editor(self.report[key], replacing=key in carried_keys(self.report))
        else:
            self.editor = Editor("" if key == ACTIVE else self.shown(key), replacing=True)
        self.editing.bookmark.place = self.report.dotted(key)

    def shown(self, key: str) -> str:
        """A value in its tidy spelling, or as it was typed if there is doubt about it."""
        reading = self.report.read(key)
        field = self.report.edition.field(key)
        is_picked = field and field.picks  # its spelling hides no doubt, and keeps a list on one line
        return self.report[key] if reading.doubt and not is_picked else reading.spelled

    def _name_is_taken(self) -> bool:
        """Is the cursor naming a kind of resource, with a name that another has?"""
        if not self.key.startswith(KINDS):
            return False
        typed = fold(self.editor.text)
        names = self.report.names(KINDS)
        return any(fold(name) == typed and name_key(KINDS, row) != self.key for row, name in names.items())

    def wrote(self, *, apart: bool = False, deleting: bool = False) -> None:
        """The editor's text has changed. With `apart`, this edit is undone on its own."""
        if not self.typed_at:
            self.editing.check_now()  # keys typed ahead have had no frame, which would judge the field half typed
        if apart or (deleting != self._deleting and self.typed_at):
            self.group = object()
        self._deleting = deleting
        self.typed_at = time.monotonic()
        if self._name_is_taken():  # two columns cannot share a name, even for a moment
            return
        key = self.key
        text = self.editor.text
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
        key = self.key
        text = self.editor.text
        notice = self._why_name_is_refused()
        if notice:
            text = self.on_arrival
        elif self.report[key] != self._written:
            return ""
        rows = rows_in(key)
        if rows and not text.strip() and not self._rest_of_row_is_filled():
            changes = self.editing.without_row(*rows[0])
        else:
            now = self.editing.workspace.now()
            entry = enter(self.report, key, text, self.editing.basis(key, was=self.on_arrival), now, self.on_arrival)
            changes = entry.changes
            notice = notice or entry.notice
            if entry.is_guess:
                self.group = object()
        self.editing.change(changes, key, self.group)
        if key in carried_keys(self.report):  # typed again, word for word
            self.editing.change({CARRIED: without_marks(self.report, [key])}, key, self.group)
        notice = notice or self._follow_zone(text)
        if key == START:
            self._propose_period(text)
        elif key == SIGNATURE and self.report.filled(key):
            self._sign()
        elif key == PREPARER[0]:
            self._note_new_preparer()
        self.editing.recheck()
        self.arrive(key)
        return notice

    def _propose_period(self, typed_start: str) -> None:
        workspace = self.editing.workspace
        now = workspace.now()
        usual_period = workspace.settings.usual_period()
        changes = proposed_period(self.report, was=self.on_arrival, now=now, usual_period=usual_period)
        self.editing.change(changes, self.key, self.group)
        for key in changes:  # so that they follow the zone as the start does
            self._zoneless.note(key, typed_start if key == PERIOD_FROM else "now", now)

    def _note_new_preparer(self) -> None:
        """Whoever types their name over the one from the settings has taken over the keyboard."""
        workspace = self.editing.workspace
        name = self.report.spelled(self.key)
        if name and fold(self.on_arrival) == fold(workspace.typist()) != "" and fold(name) != fold(self.on_arrival):
            workspace.typist_given = name
            self.has_new_preparer = True

    def _sign(self) -> None:
        """A signature that is typed in its block covers the draft as it then stands."""
        workspace = self.editing.workspace
        draft = self.report.copy()
        sign(draft, draft[SIGNATURE], workspace.now(), typist=workspace.typist())
        self.editing.become(draft, self.key, self.group)

    def _rest_of_row_is_filled(self) -> bool:
        table, row = rows_in(self.key)[0]
        return any(self.report.filled(key) for key in self.report.row_keys(table, row) if key != self.key)

    def _why_name_is_refused(self) -> str:
        """For a kind's name; "" if it is accepted."""
        if not self.key.startswith(KINDS):
            return ""
        name = squeeze(self.editor.text)
        if not self._name_is_taken() and (name or not self._rest_of_row_is_filled()):
            return ""
        cause = f'There is a kind called "{name}" already.' if name else "A kind needs a name."
        outcome = "The column keeps its old name." if self.on_arrival else "No column was added."
        return f"{cause} {outcome}"

    def _follow_zone(self, typed: str) -> str:
        """Returns what the user should be told, if a new zone has moved any time."""
        if self.field.kind is MOMENT:
            self._zoneless.note(self.key, typed, self.editing.workspace.now())
        if self.key != "incident.zone" or not (zone := self.report.value(self.key)):
            return ""
        changes = self._zoneless.move_to(zone)
        if all(self.report[key] == text for key, text in changes.items()):
            return ""
        self.editing.change(changes, self.key, self.group)
        return "The times that you typed without a zone are now in this one."

    @property
    def overruled(self) -> bool:
        """Does the draft show someone else's value here, while the screen still shows what this user typed?"""
        return bool(self.typed_at) and self.report[self.key] != self._written and not self._name_is_taken()

    def follow_others(self) -> None:
        """Takes in what has just been merged into the draft."""
        self.editing.recheck()
        key = self.key
        if self.report.edition.field(key) is None:  # someone has changed the edition
            self.arrive(self.walk.landing(key))
            self.editor.replacing = False  # whoever types on without looking must not wipe this field
            return
        others = self.editing.other_values(key)
        just_settled = self._disputed and not others
        self._disputed = bool(others)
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
