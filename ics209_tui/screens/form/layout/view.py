"""What surrounds a section on the form: the title, the section bar, scrolling, hints and findings."""

from __future__ import annotations

from ....checks.rules import conflict
from ....editing.guide import APPROVER, FORECAST_TOPICS, PREPARER, SIGNERS, forecasts_in_final, signers_from
from ....form.editions import FEMA
from ....form.findings import Finding, count_findings
from ....form.number_lists import name_numbers
from ....form.topics import RESOURCE_TOPICS, Topic
from ....values.kinds import VERSION, shorten, squeeze
from ....widgets.canvas import Row, clipped, paragraph, width_of
from ....widgets.fields import mark_of, mark_style
from ...base import title_row
from ...help import block_rows
from .sections import Sections

_PANEL_FROM = 130  # from this width on, help has a panel beside the form
_LEAST_FORM_WIDTH = 100
_WIDEST_PANEL = 60
_ALL_SECTIONS_FROM = 80  # a narrower bar starts a few sections before the cursor's
_NARROWEST_CELL = 11  # longer text may be clipped in its cell, so it is shown below as well


def form_width_in(width: int) -> int:
    if width < _PANEL_FROM:
        return width
    return max(_LEAST_FORM_WIDTH, width - _WIDEST_PANEL)


def _cursor_row(rows: list[Row]) -> int:
    return next((y for y, row in enumerate(rows) if row.cursor is not None), 0)


class FormView:
    def __init__(self, sections: Sections) -> None:
        self.sections = sections
        self.states = sections.states
        self.cursor = sections.cursor
        self.editing = self.cursor.editing
        self.report = self.cursor.report
        self.top = 0
        self.fields_in_view: frozenset[str] = frozenset()  # those that were shown whole when last laid out
        self.just_left = ""  # that field's finding stays in view for one more

    def rows(self, width: int, height: int, offer: str) -> list[Row]:
        """The notes come after `height` rows, for the screen to show if it has no message of its own."""
        self.states.refresh()
        head = [self._title(width), self._section_bar(width)]
        form_width = form_width_in(width)
        room = height - len(head)
        blocks = list(self.sections.blocks(form_width, table_width=width, height=room))
        section = [row for block in blocks for row in block]
        self._scroll(blocks, section, room)
        rows = section[self.top : self.top + room]
        self._note_fields_in_view(rows)
        rows += [Row() for _ in range(room - len(rows))]

        here = rows[_cursor_row(rows)]
        if offer and here.ending_at(form_width - 1, f"Right: {offer}", "strong"):
            offer = ""
        hint = self.report.edition.hint(self.cursor.field)
        if self.cursor.editor.at_end and here.ending_at(form_width - 1, hint, "quiet"):
            hint = ""
        if form_width < width:
            self._add_help_panel(rows, column=form_width + 2, width=width)
        notes = [*self._notes(width, offer, hint), Row()]
        if any(row.spans for row in section[self.top + room :]):
            notes[1].ending_at(width - 1, "(more below)", "quiet")
        return [*head, *rows, *notes]

    # Above the section

    def _title(self, width: int) -> Row:
        report = self.report
        name = report.title
        version = report.version
        # While one of these is being typed the title waits for it, so that a character is sent once.
        if self.cursor.key == "incident.name":
            name = squeeze(self.cursor.on_arrival) or "New incident"
        elif self.cursor.key == "incident.report_number":
            version = report.spelled("incident.version")
        marks = [version] if version else []
        if report.edition is not FEMA:
            marks.append(report.edition.form)
        if report.exercise:
            marks.append("EXERCISE")
        if report.revision:
            marks.append("REVISION")
        after_name = "  ".join(marks)
        state = self._state()
        name_width = max(width - len(state) - len(after_name) - 7, 12)
        return title_row(f"{clipped(name, name_width)}  {after_name}", state, width)

    def _state(self) -> str:
        """Who else is here, what is wrong, and whether the draft is saved."""
        draft = self.editing.draft
        parts = []
        if draft.others:
            parts.append(f"also here: {shorten(', '.join(draft.others), 24)}")
        if self.states.findings:
            parts.append(count_findings(self.states.findings))
        parts.append("NOT SAVED" if draft.save_error else "saved")
        return "  ".join(parts)

    def _section_marks(self) -> dict[str, str]:
        """By name: ! has an error, ? a warning, - is open and + is done."""
        edition = self.report.edition
        filled = self.states.held("filled", self.report.filled_blocks)
        waiting = {finding.block for finding in self.editing.findings if finding.is_blank}
        waiting |= {edition.block_of(key) for key in self.states.carried}
        marks = {}
        for name, numbers in edition.sections.items():
            findings = [finding for finding in self.states.findings if finding.block in numbers]
            if any(finding.is_error for finding in findings):
                marks[name] = "!"
            elif findings:
                marks[name] = "?"
            elif waiting.intersection(numbers) or not filled.intersection(numbers):
                marks[name] = "-"
            else:
                marks[name] = "+"
        return marks

    def _section_bar(self, width: int) -> Row:
        marks = self._section_marks()
        current = self.report.edition.section_of(self.cursor.key)
        names = list(marks)
        if width < _ALL_SECTIONS_FROM:
            names = names[max(names.index(current) - 3, 0) :]
        row = Row()
        gap = " "
        for name in names:
            row.add("[" if name == current else gap)
            row.add(marks[name], mark_style(marks[name]))
            row.add(name, "chosen" if name == current else "")
            gap = "]" if name == current else " "
        return row.add(gap.strip())

    # The section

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

    def _add_help_panel(self, rows: list[Row], column: int, width: int) -> None:
        edition = self.report.edition
        section = edition.sections[edition.section_of(self.cursor.key)]
        if edition.number(Topic.AGENCIES) in section:  # the resource table takes the whole width
            return
        panel = block_rows(edition, self.cursor.field.block, width - column)
        for row, line in zip(rows[1:], panel, strict=False):
            row.at(column).spans += line.spans

    # Below the section

    def _notes(self, width: int, offer: str, hint: str) -> list[Row]:
        """The most pressing first: findings, and what did not fit beside the cursor."""
        rows = []
        if offer:
            rows.append(Row(" ").add(f"Right: {offer}", "strong"))
        if finding := self._finding_to_show():
            mark = mark_of(finding)
            rows += paragraph(f"{mark} {finding.message}", width, mark_style(mark))
        if proposal := self._proposal():
            rows += paragraph(proposal, width, "strong")
        if self.cursor.field.topic in RESOURCE_TOPICS or self.cursor.walk.grid(self.cursor.key):
            rows += self._notes_on_cell(width)
        return [*rows, Row(" ").add(hint, "quiet")]

    def _finding_to_show(self) -> Finding | None:
        cursor = self.cursor
        if cursor.overruled:
            return conflict(self.report, cursor.key, self.report[cursor.key])
        for key in (cursor.key, self.just_left):
            for finding in self.states.findings:
                if key and finding.key == key:
                    return finding
        return None

    def _proposal(self) -> str:
        """What one key would do here, where that is worth saying."""
        field = self.cursor.field
        previous = self.editing.previous
        if field.key in SIGNERS and previous and (taken := signers_from(previous, self.report)):
            roles = [role for role, keys in (("preparer", PREPARER), ("approver", APPROVER)) if taken.keys() & keys]
            return f"^K takes the last report's {' and '.join(roles)}."
        if (field.kind is VERSION or field.topic in FORECAST_TOPICS) and (keys := forecasts_in_final(self.report)):
            blocks = {self.report.edition.block_of(key) for key in keys}
            return f"This is a Final, and still looks ahead. F7 clears {name_numbers(blocks)}."
        return ""

    def _notes_on_cell(self, width: int) -> list[Row]:
        rows = []
        text = squeeze(self.cursor.editor.text)
        if not self.cursor.typed_at and width_of(text) > _NARROWEST_CELL:
            rows.append(Row(" ").add(clipped(text, width - 2)))
        if was := self.states.last_in_cell(self.cursor.key):
            rows.append(Row(" ").add(clipped(f"Last report: {was}", width - 2), "quiet"))
        return rows
