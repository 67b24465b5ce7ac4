"""What surrounds a section on the form: the title, the section bar, scrolling, hints and findings."""

from __future__ import annotations

from ...checks.rules import conflict
from ...editing.guide import APPROVER, FORECAST_BLOCKS, PREPARER, SIGNERS, forecasts_in_final, signers_from
from ...editing.navigation import section_of
from ...editing.rolling import carried_keys
from ...form.findings import count_findings
from ...form.legacy import SECTIONS, block_of, hint
from ...form.number_lists import name_numbers
from ...values.kinds import VERSION, shorten, squeeze
from ...widgets.canvas import Row, clipped, paragraph, width_of
from ...widgets.fields import mark_style
from ..base import title_row
from ..help import block_rows
from .cursor import Cursor
from .sections import Sections

_WIDE, _TEXT_WIDTH = 130, 100  # from this width on, help has a panel beside the form


def form_width_in(width: int) -> int:
    return width if width < _WIDE else max(_TEXT_WIDTH, width - 60)


class FormView:
    def __init__(self, cursor: Cursor, sections: Sections) -> None:
        self.cursor, self.sections = cursor, sections
        self.editing, self.report = cursor.editing, cursor.report
        self.top = 0
        self.fields_in_view: frozenset[str] = frozenset()  # those that were shown whole when last laid out
        self.just_left = ""  # that field's finding stays in view for one more

    def _title(self, width: int) -> Row:
        report, draft = self.report, self.editing.draft
        # While the name is being typed the title waits for it, so that a character is sent once.
        name = squeeze(self.cursor.on_arrival) or "New incident" if self.cursor.key == "incident.name" else report.title
        marks = [
            report.edition.form * (report.edition.name != "fema"),
            "EXERCISE" * report.exercise,
            "REVISION" * bool(report.revision),
        ]
        version = report.version if self.cursor.key != "incident.report_number" else report.spelled("incident.version")
        others = f"also here: {shorten(', '.join(draft.others), 24)}" * bool(draft.others)
        state = "  ".join(
            filter(None, [others, count_findings(self.sections.findings()), "NOT SAVED" if draft.trouble else "saved"])
        )
        rest = "  ".join(filter(None, [version, *marks]))
        return title_row(f"{clipped(name, max(width - len(state + rest) - 7, 12))}  {rest}", state, width)

    def _section_bar(self, width: int) -> Row:
        shown, current = self.sections.findings(), section_of(self.cursor.key)
        filled = self.sections.held("filled", self.report.filled_blocks)
        waiting = {finding.block for finding in self.editing.findings if finding.is_blank}
        waiting |= {block_of(key) for key in carried_keys(self.report)}
        row, names = Row(), list(SECTIONS)
        if width < 80:
            names = names[max(names.index(current) - 3, 0) :]
        for before, name in zip(["", *names], names, strict=False):
            blocks = SECTIONS[name]
            levels = {finding.is_error for finding in shown if finding.block in blocks}
            is_open = waiting.intersection(blocks) or not filled.intersection(blocks)
            mark = "!" if True in levels else "?" if levels else "-" if is_open else "+"
            row.add("[" if name == current else "]" if before == current else " ")
            row.add(mark, mark_style(mark)).add(name, "chosen" if name == current else "")
        return row.add("]" * (current == names[-1]))

    def _window(self, blocks: list[list[Row]], room: int) -> list[Row]:
        """Keeps in view the cursor's whole block if that fits, or else its whole field, or else its row."""
        rows = [row for block in blocks for row in block]
        here = next((y for y, row in enumerate(rows) if row.cursor is not None), 0)
        block = next(block for block in blocks if rows[here] in block)
        field = self.sections.field_rows.get(self.cursor.key, [])
        whole = next((part for part in (block, field) if 0 < len(part) <= room), None)
        if whole:
            first = rows.index(whole[0])
            last = first + len(whole)
            if first < self.top:
                self.top = last - room
            elif last > self.top + room:
                self.top = first
        elif not self.top <= here < self.top + room:
            # A text that is still to be confirmed has the cursor at its end, and is shown as far back as fits.
            is_carried = self.cursor.key in carried_keys(self.report)
            self.top = here - (room - 1 if is_carried else room // 2)
        self.top = max(0, min(self.top, len(rows) - room))
        return rows[self.top : self.top + room]

    def rows(self, width: int, height: int, offer: str) -> list[Row]:
        """The notes come after `height` rows, for the screen to show if it has no message of its own."""
        form_width, room = form_width_in(width), height - 2
        blocks = list(self.sections.blocks(form_width, width, room))
        rows = self._window(blocks, room)
        in_view = set(rows)
        laid_out = self.sections.field_rows.items()
        self.fields_in_view = frozenset(key for key, its_rows in laid_out if in_view.issuperset(its_rows))
        more = any(row.spans for row in [row for block in blocks for row in block][self.top + room :])
        rows = [row if row.spans else Row() for row in rows[:room]] + [Row() for _ in range(room - len(rows))]
        y = next((y for y, row in enumerate(rows) if row.cursor is not None), 0)
        offer *= not rows[y].ending_at(form_width - 1, f"Right: {offer}" * bool(offer), "strong")
        tip = hint(self.report.edition, self.cursor.field)
        tip *= not (self.cursor.editor.at_end and rows[y].ending_at(form_width - 1, tip, "quiet"))
        if width >= _WIDE and section_of(self.cursor.key) != "Resources":
            panel = block_rows(self.report.edition, block_of(self.cursor.key), width - form_width - 2)
            for row, line in zip(rows[1:], panel, strict=False):
                row.at(form_width + 2).spans += line.spans
        notes = [*self._notes(width, offer, tip), Row()]
        notes[1].ending_at(width - 1, "(more below)" * more, "quiet")
        return [self._title(width), self._section_bar(width), *rows, *notes]

    def _proposal(self) -> str:
        """What one key would do here, where that is worth saying."""
        field, previous = self.cursor.field, self.editing.previous
        if field.key in SIGNERS and previous and (taken := signers_from(previous, self.report)):
            roles = [role for role, keys in (("preparer", PREPARER), ("approver", APPROVER)) if taken.keys() & keys]
            return f"^K takes the last report's {' and '.join(roles)}."
        if (field.kind is VERSION or field.block in FORECAST_BLOCKS) and (keys := forecasts_in_final(self.report)):
            return f"This is a Final, and still looks ahead. F7 clears {name_numbers(set(map(block_of, keys)))}."
        return ""

    def _notes(self, width: int, offer: str, tip: str) -> list[Row]:
        """Under the form, the most pressing first: findings, and what did not fit beside the cursor."""
        cursor, rows = self.cursor, []
        findings = self.sections.findings()
        finding = next(
            (one for key in (cursor.key, self.just_left) for one in findings if key and one.key == key), None
        )
        if cursor.overruled:
            finding = conflict(self.report, cursor.key, self.report[cursor.key])
        if offer:
            rows.append(Row(" ").add(f"Right: {offer}", "strong"))
        if finding:
            mark = "!" if finding.is_error else "?"
            rows += paragraph(f"{mark} {finding.message}", width, mark_style(mark))
        if proposal := self._proposal():
            rows += paragraph(proposal, width, "strong")
        in_table = cursor.walk.grid(cursor.key) or 48 <= cursor.field.block <= 50
        text = squeeze(cursor.editor.text)
        if in_table and not cursor.typed_at and width_of(text) > 11:
            rows.append(Row(" ").add(clipped(text, width - 2)))
        if in_table and (was := self.sections.last_in_cell(cursor.key)):
            rows.append(Row(" ").add(clipped(f"Last report: {was}", width - 2), "quiet"))
        return [*rows, Row(" ").add(tip, "quiet")]
