"""Whether a row's resources are at the incident: by its status, a heading, a remark, or a line through it."""

from __future__ import annotations

from .account import ResourceList, quoted
from .header import Table
from .sheets import Line
from .words import Role, heading_role, is_here, words_of

_COUNT = {"y": "Count it, and others like it"}
_LEAVE = {"n": "Leave it out, and others like it"}


class Presence:
    """Is shown the rows in order, since a heading such as "Released" speaks for those below it."""

    def __init__(self, table: Table, status_column: int | None, result: ResourceList) -> None:
        self.result = result
        self.status_column = status_column
        self.remark_columns = {
            column: heading for column, heading in enumerate(table.headings) if heading_role(heading) is Role.OTHER
        }
        self.away_heading = ""

    def takes_as_heading(self, line: Line) -> bool:
        """Whether the row is a status alone, which heads a part of the list."""
        label = line.filled[0]
        here = is_here(label)
        if len(line.filled) > 1 or here is None:
            return False
        if not here:
            answer = self.result.ask(
                f"part {line.number}",
                f"Row {line.number} says only {quoted(label)}. Is that the status of the rows below it?",
                {"y": "Leave them out, down to the next such heading", "n": "No, count them"},
            )
            if answer == "n":
                return False
        self.away_heading = "" if here else label
        self.result.use_row(line.number, "as the status of the rows below")
        return True

    def is_counted(self, line: Line) -> bool:
        """If not, the account has why."""
        why = self._why_away(line) or self._why_struck_out(line)
        if why:
            self.result.skip_row(line.number, why)
        return not why

    def _why_away(self, line: Line) -> str:
        if status := line.at(self.status_column):
            return "" if self._means_here(line, status) else f"its status is {quoted(status)}"
        if self.away_heading:
            return f"it is below {quoted(self.away_heading)}"
        for column, heading in self.remark_columns.items():
            remark = line.at(column)
            if remark and is_here(remark) is False:
                where = f"{quoted(remark)} under {quoted(heading)}"
                question = f"Row {line.number} has {where}. Is that resource at the incident?"
                if self.result.ask(f"remark {words_of(remark)}", question, _LEAVE | _COUNT) == "n":
                    return f"it has {where}"
        return ""

    def _why_struck_out(self, line: Line) -> str:
        if not line.struck:
            return ""
        question = f"Row {line.number} has {quoted(line.struck)} struck through. Is that resource at the incident?"
        is_left_out = self.result.ask("struck through", question, _LEAVE | _COUNT) == "n"
        return "it is struck through" if is_left_out else ""

    def _means_here(self, line: Line, status: str) -> bool:
        here = is_here(status)
        if here is not None:
            return here
        question = f"Row {line.number} has the status {quoted(status)}. Is a resource with that status at the incident?"
        return self.result.ask(f"status {words_of(status)}", question, _COUNT | _LEAVE) == "y"
