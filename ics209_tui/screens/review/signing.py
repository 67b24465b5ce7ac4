"""The foot of the submit sheet: how the approval is given, and the name that is typed for it."""

from __future__ import annotations

from ...editing import approval
from ...form.report import Report
from ...values.kinds import fold
from ...widgets.canvas import Row, paragraph
from ...widgets.editor import Editor, as_one_line

HERE = ""
LATER = "later"
SUBMIT_WORD = "SUBMIT"
_WAYS = {HERE: "here", "phone": "by phone", "radio": "by radio", LATER: "later"}
_WAYS_LABEL = " Approved (Tab): "


class Signing:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.way = HERE
        self.name = Editor()

    @property
    def typed(self) -> str:
        return self.name.text.strip()

    @property
    def says_submit(self) -> bool:
        return fold(self.typed) == fold(SUBMIT_WORD)

    def next_way(self, step: int) -> None:
        ways = list(_WAYS)
        self.way = ways[(ways.index(self.way) + step) % len(ways)]

    def clear(self) -> None:
        self.name = Editor()

    def offer_again(self) -> None:
        """Leaves the name in view, for the next thing typed to replace."""
        self.name = Editor(self.name.text, replacing=True)

    def press(self, key: str, character: str) -> None:
        self.name.press(key, as_one_line(character) if key == "paste" else character)

    def approver(self) -> str:
        """Such as "A. Example, Incident Commander"."""
        parts = [self.report.spelled(key) for key in ("routing.approved_by", "routing.approved_position")]
        return ", ".join(part for part in parts if part) or "The approver"

    def ways_row(self, width: int) -> Row:
        row = Row(_WAYS_LABEL, "quiet")
        gap = "  " if width > 70 else " "
        for way, label in _WAYS.items():
            if way == self.way:
                row.add(f"(x) {label}{gap}", "strong")
            else:
                row.add(f"( ) {label}{gap}" if width > 70 else f"{label}{gap}", "quiet")
        return row

    def instruction(self, *, is_signed: bool, is_incomplete: bool) -> str:
        if self.way == LATER:
            return f"Enter marks it ready on the board, for {self.approver()} to sign. Nothing is submitted."
        if self.way != HERE:
            return f"{self.approver()} approved it by {self.way}: type their name. Enter then asks for yours."
        if is_signed:
            when = self.report.record.approved_at if approval.is_stamped(self.report) else ""
            signed = f"Signed: {self.report.spelled(approval.SIGNATURE)}{', ' if when else ''}{when}."
            return f"{signed} Type {SUBMIT_WORD}, and Enter freezes the report."
        unsigned = f" With nobody to sign, type {SUBMIT_WORD}." if is_incomplete else ""
        return f"{self.approver()}: type your name to sign. Enter submits.{unsigned}"

    def rows(self, width: int, *, is_signed: bool, is_incomplete: bool, has_cursor: bool) -> list[Row]:
        rows = paragraph(self.instruction(is_signed=is_signed, is_incomplete=is_incomplete), width, "strong")
        if self.way == LATER:
            return rows
        return [*rows, self.name.draw(Row(" >"), 3, width - 5)[-1] if has_cursor else Row(f" > {self.typed}")]
