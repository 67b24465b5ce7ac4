"""The form's body: which part of a section is in view, and the hints and findings around it."""

from __future__ import annotations

from ....checks.questions import Question
from ....checks.rules import conflict
from ....editing.guide import APPROVER, PREPARER, SIGNERS, signers_from
from ....form.findings import Finding
from ....form.keys import ACTIVE, KINDS
from ....form.topics import RESOURCE_TOPICS, Topic
from ....values.kinds import NARRATIVE, VERSION, squeeze
from ....widgets.bars import notice_rows
from ....widgets.canvas import Row, clipped, padded, paragraph, width_of
from ....widgets.fields import mark_of
from ....widgets.panel import with_panel
from .asides import LAST_REPORT_BESIDE_FROM
from .head import head_rows
from .sections import Sections
from .side_panel import LEAST_SUMMARY_ROWS, SidePanel

_LEAST_FORM_WIDTH = 84  # beside a panel
_NARROWEST_PANEL = 46
_WIDEST_PANEL = 76
_ROOMY_HEIGHT = 33  # from here on, blocks stand apart, and the tabs and the totals have rules of their own
_SPARE_ROWS_FOR_MARGIN = 3
_NARROWEST_CELL = 10  # longer text may be clipped in its cell, so it is shown below as well
_MAX_KINDS_BESIDE_PANEL = 3


def _cursor_row(rows: list[Row]) -> int:
    return next((y for y, row in enumerate(rows) if row.cursor is not None), 0)


class FormView:
    def __init__(self, sections: Sections) -> None:
        self.sections = sections
        self.states = sections.states
        self.cursor = sections.cursor
        self.editing = self.cursor.editing
        self.report = self.cursor.report
        self.panel = SidePanel(self.cursor)
        self.top = 0
        self.fields_in_view: frozenset[str] = frozenset()  # those that were shown whole when last laid out
        self.just_left = ""  # that field's finding stays in view for one more
        self._top_margin = False
        self._margin_settled_for = ("", 0)

    def form_width(self, width: int) -> int:
        """How much of the window's width is not the side panel's."""
        return width if self._table_needs_the_width() else self._width_beside_panel(width)

    def _width_beside_panel(self, width: int) -> int:
        """All of it, in a window too narrow for a panel."""
        least = LAST_REPORT_BESIDE_FROM if self.editing.previous else _LEAST_FORM_WIDTH
        if width - least < _NARROWEST_PANEL:
            return width
        panel_width = min(max(width * 2 // 5, _NARROWEST_PANEL), _WIDEST_PANEL)
        return max(width - panel_width, least)

    def _table_needs_the_width(self) -> bool:
        edition = self.report.edition
        section = edition.sections[edition.section_of(self.cursor.key)]
        return edition.number(Topic.AGENCIES) in section and len(self.report.items(KINDS)) > _MAX_KINDS_BESIDE_PANEL

    def rows(self, width: int, height: int, offer: str) -> list[Row]:
        """The notes come after `height` rows, for the screen to show if it has no message of its own."""
        self.states.refresh(is_roomy=height >= _ROOMY_HEIGHT)
        head = head_rows(self.states, width)
        form_width = self.form_width(width)
        room = height - len(head)
        blocks = list(self.sections.blocks(form_width, room))
        section = [row for block in blocks for row in block]
        if self._has_top_margin(len(section), room):
            section.insert(0, Row())
        self._scroll(blocks, section, room)
        rows = section[self.top : self.top + room]
        self._note_fields_in_view(rows)
        rows = padded(rows, room)

        here = rows[_cursor_row(rows)]
        if offer and here.ending_at(form_width - 1, f"Right: {offer}", "strong"):
            offer = ""
        hint = self._hint()
        has_last_report_column = self.editing.previous and form_width >= LAST_REPORT_BESIDE_FROM
        if self.cursor.editor.at_end and not has_last_report_column and here.ending_at(form_width - 1, hint, "quiet"):
            hint = ""
        rows = self._with_panel(rows, width, used=len(section))
        notes = [*self._notes(width, offer, hint), Row()]
        if any(row.spans for row in section[self.top + room :]):
            notes[1].ending_at(width - 1, "(more below)", "quiet")
        elif any(row.spans for row in section[: self.top]):
            notes[1].ending_at(width - 1, "(more above)", "quiet")
        return [*head, *rows, *notes]

    def _with_panel(self, rows: list[Row], width: int, *, used: int) -> list[Row]:
        """Beside the section, or under a resource table that takes the whole width and `used` rows."""
        column = self._width_beside_panel(width)
        spare = len(rows) - used
        is_below = self._table_needs_the_width()
        self.panel.is_shown = column < width and (spare >= LEAST_SUMMARY_ROWS or not is_below)
        if not self.panel.is_shown:
            return rows
        if is_below:
            return rows[:used] + padded(self.panel.summary_rows(width, spare), spare)
        return with_panel(rows, self.panel.rows(width - column - 1, len(rows)), column=column, height=len(rows))

    def _hint(self) -> str:
        """None for a sound value that the cursor is only passing, which is its own example."""
        cursor = self.cursor
        is_picked = cursor.key == ACTIVE or cursor.field.kind is VERSION
        wants_attention = cursor.key in self.states.marks or cursor.key in self.states.carried
        if cursor.on_arrival and not (cursor.typed_at or is_picked or wants_attention):
            return ""
        return self.report.edition.hint(cursor.field)

    # The section

    def _has_top_margin(self, rows: int, room: int) -> bool:
        """A short section stands clear of the tabs. That is settled on arrival, so that typing never moves it."""
        occasion = self.report.edition.section_of(self.cursor.key), room
        if self._margin_settled_for != occasion:
            self._margin_settled_for = occasion
            self._top_margin = rows + _SPARE_ROWS_FOR_MARGIN <= room
        return self._top_margin

    def _scroll(self, blocks: list[list[Row]], section: list[Row], room: int) -> None:
        """Keeps in view the cursor's whole block if that fits, or else its whole field, or else its row."""
        here = _cursor_row(section)
        block = next(block for block in blocks if section[here] in block)
        field = self.sections.field_rows.get(self.cursor.key, [])
        whole = next((part for part in (block, field) if 0 < len(part) <= room), None)
        if whole:
            first = section.index(whole[0])
            last = first + len(whole)
            if first < self.top:
                self.top = last - room
            elif last > self.top + room:
                self.top = first
        elif not self.top <= here < self.top + room:
            # A text that is still to be confirmed has the cursor at its end, and is shown as far back as fits.
            is_carried = self.cursor.key in self.states.carried
            self.top = here - (room - 1 if is_carried else room // 2)
        self.top = max(0, min(self.top, len(section) - room))

    def _note_fields_in_view(self, rows: list[Row]) -> None:
        in_view = set(rows)
        laid_out = self.sections.field_rows.items()
        self.fields_in_view = frozenset(key for key, its_rows in laid_out if in_view.issuperset(its_rows))

    # Below the section

    def _notes(self, width: int, offer: str, hint: str) -> list[Row]:
        """The most pressing first: findings, and what did not fit beside the cursor."""
        rows = []
        if offer:
            rows.append(Row(" ").add(f"Right: {offer}", "strong"))
        if finding := self._finding_to_show():
            rows += notice_rows(mark_of(finding), finding.message, width)
        if proposal := self._proposal():
            rows += paragraph(proposal, width, "strong")
        if self.cursor.field.topic in RESOURCE_TOPICS or self.cursor.walk.grid(self.cursor.key):
            rows += self._notes_on_cell(width)
        return [*rows, Row(" ").add(hint, "quiet")]

    def _finding_to_show(self) -> Finding | None:
        cursor = self.cursor
        if cursor.overruled:
            return conflict(self.report, cursor.key, self.report[cursor.key], shown=cursor.editor.text)
        question = self.question_in_view()
        if question and question.text and not self.editing.other_values(cursor.key):  # it is what ^T would answer
            return question.finding(self.report)
        for key in (cursor.key, self.just_left):
            for finding in self.states.findings:
                if key and finding.key == key:
                    return finding
        return None

    def question_in_view(self) -> Question | None:
        """What is asked or offered about the cursor's field, or else about the one that it has just left."""
        keys = (self.just_left,) if self.cursor.typed_at else (self.cursor.key, self.just_left)
        return next(filter(None, map(self.editing.question_on, filter(None, keys))), None)

    def _proposal(self) -> str:
        """What one key would do here, where that is worth saying."""
        if self.cursor.field.kind is NARRATIVE and self.editing.other_values(self.cursor.key):
            return "The menu (^O) keeps both."
        field = self.cursor.field
        previous = self.editing.previous
        if field.key in SIGNERS and previous and (taken := signers_from(previous, self.report)):
            roles = [role for role, keys in (("preparer", PREPARER), ("approver", APPROVER)) if taken.keys() & keys]
            return f"^K takes the last report's {' and '.join(roles)}."
        if field.kind is VERSION and self.report.is_final and self.editing.questions:
            return "This is a Final. ^N stops at each thing that still stands."
        return ""

    def _notes_on_cell(self, width: int) -> list[Row]:
        rows = []
        text = squeeze(self.cursor.editor.text)
        if not self.cursor.typed_at and width_of(text) > _NARROWEST_CELL:
            rows.append(Row(" ").add(clipped(text, width - 2)))
        if was := self.states.last_in_cell(self.cursor.key):
            rows.append(Row(" ").add(clipped(f"Last report: {was}", width - 2), "quiet"))
        return rows
