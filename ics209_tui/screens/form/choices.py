"""The two fields that are picked and not typed: the report's version, and the boxes of threat management."""

from __future__ import annotations

from collections.abc import Callable
from string import ascii_lowercase

from ...form.keys import ACTIVE, name_key
from ...form.rows import Checklist
from ...form.topics import Topic
from ...values.kinds import NOT_APPLICABLE
from ...widgets import fields as draw
from ...widgets.canvas import Row
from .cursor import Cursor
from .layout.states import FieldStates

Changed = Callable[[dict[str, str]], None]
VERSION_LABELS = {"initial": "Initial", "update": "Update", "final": "Final", "initial+final": "Both"}
_VERSION_WORDS = {
    **{version: version for version in VERSION_LABELS},
    "both": "initial+final",
    "initial and final": "initial+final",
}
_OTHER_MEASURE_COLUMN = 20
_NOT_APPLICABLE_RUNS = ("na", "n/", "n/a")
_VOWELS = frozenset("aei")  # those that are also the letters of boxes


class VersionChoice:
    """One letter picks. The whole word does too, for whoever types it without looking."""

    def __init__(self, cursor: Cursor, changed: Changed) -> None:
        self.cursor = cursor
        self.changed = changed
        self.spelled = ""  # so much of a word as has been typed

    def press(self, key: str, character: str) -> None:
        chosen = self.cursor.report.value(self.cursor.key)
        if key in ("left", "right") or (character == " " and not self.spelled):
            self.spelled = ""
            chosen = _version_beside(chosen, step=-1 if key == "left" else 1)
        elif key in ("backspace", "delete", "ctrl+u"):
            self.spelled = ""
            chosen = ""
        elif character:
            chosen = self._spell(character.lower()) or chosen
        if chosen is not None:
            self.changed({self.cursor.key: chosen})

    def _spell(self, letter: str) -> str:
        """The version whose word the letter goes on with, or else begins; "" if there is none."""
        for start in (self.spelled + letter, letter):
            for word, version in _VERSION_WORDS.items():
                if word.startswith(start):
                    self.spelled = start
                    return version
        self.spelled = ""
        return ""


def _version_beside(version: str | None, step: int) -> str:
    versions = list(VERSION_LABELS)
    if not version:
        return versions[0]
    return versions[(versions.index(version) + step) % len(versions)]


class ThreatBoxes:
    def __init__(self, states: FieldStates, changed: Changed, *, prose: Callable[[str], None]) -> None:
        """`prose` is given what was typed, once it proves to be words and not the letters of boxes."""
        self.states = states
        self.cursor = states.cursor
        self.report = states.report
        self.changed = changed
        self.row = 0  # the box that has the cursor
        self.prose = prose
        self._run = ""  # the characters typed one after another here
        self._ticks_before_run = ""

    def arrive(self) -> None:
        self.row = 0
        self._run = ""

    @property
    def _checklist(self) -> Checklist:
        checklist = self.report.edition.block(Topic.THREAT_MANAGEMENT).checklist
        assert checklist
        return checklist

    @property
    def _boxes(self) -> dict[str, str]:
        """The name of each box, by the letter that ticks it."""
        return dict(zip(ascii_lowercase, self._checklist.labels, strict=False)) | {"x": NOT_APPLICABLE}

    def row_of_note(self, key: str) -> int | None:
        """The row of the box whose note this is, if it is one."""
        notes = [self._checklist.note_key(box) for box in self._checklist.labels]
        return notes.index(key) if key in notes else None

    def press(self, key: str, character: str) -> bool:
        """False for a key that leaves the list."""
        letters = list(self._boxes)
        if not self._run:
            self._ticks_before_run = self.report[ACTIVE]
        self._run = self._run + character if character and (self._run or character != " ") else ""
        if self._run.lower() in _NOT_APPLICABLE_RUNS:
            self.changed({ACTIVE: self._ticks_before_run if self._run.endswith("/") else NOT_APPLICABLE})
            return True
        if self._is_prose(self._run):
            words = self._run
            self.changed({ACTIVE: self._ticks_before_run})
            self.prose(words)
            return True
        if key in ("up", "down"):
            row = self.row + (1 if key == "down" else -1)
            if not 0 <= row < len(letters):
                return False
            self.row = row
            return True
        letter = letters[self.row] if character == " " else character.lower()
        if letter in letters:
            self._toggle(self._boxes[letter])
            self.row = letters.index(letter)
        return key != "enter"

    def _is_prose(self, run: str) -> bool:
        """Does it have a character that ticks no box, or the look of a word, as "Ice" and "calm" have?"""
        letters = list(run.lower())
        if any(letter not in self._boxes for letter in letters) or (len(run) > 1 and run.istitle()):
            return True
        is_in_box_order = letters == sorted(letters)
        return len(letters) > 2 and not is_in_box_order and not _VOWELS.isdisjoint(letters)

    def _toggle(self, box: str) -> None:
        """N/A and the other boxes clear each other."""
        can_stay = {NOT_APPLICABLE} if box == NOT_APPLICABLE else set(self._checklist.labels)
        ticked = can_stay.intersection(self.report.items(ACTIVE)) ^ {box}
        self.changed({ACTIVE: "\n".join(name for name in self._boxes.values() if name in ticked)})

    def rows(self, width: int) -> list[Row]:
        rows = []
        for index, (letter, box) in enumerate(self._boxes.items()):
            has_cursor = self.cursor.key == ACTIVE and index == self.row
            rows += self._box_rows(letter, box, width, has_cursor=has_cursor)
        table = self.report.edition.block(Topic.THREAT_MANAGEMENT).growing_table
        for row in self.cursor.walk.rows(table):
            key = name_key(table, row)
            label = f"      {draw.box(ticked=bool(self.report[key]))} Other:"
            rows += draw.one_line(label, self.states.slot(key), width, column=_OTHER_MEASURE_COLUMN)
        return rows

    def _box_rows(self, letter: str, box: str, width: int, *, has_cursor: bool) -> list[Row]:
        checklist = self._checklist
        ticked = box in self.report.items(ACTIVE)
        note = self.states.slot(checklist.note_key(box)) if box in checklist.labels else None
        label = checklist.labels.get(box, box)
        rows = draw.check_box(letter, label, width, ticked=ticked, has_cursor=has_cursor, note=note)
        previous = self.states.editing.previous
        if previous and (box in previous.items(ACTIVE)) != ticked:
            rows[-1].ending_at(width - 1, f"was {draw.box(ticked=not ticked)}", "changed")
        return rows
