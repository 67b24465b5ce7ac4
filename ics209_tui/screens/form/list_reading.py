"""How a list of resources was read, to be looked over and corrected before it changes the table."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...desk.drafting.resource_files import ListImport, counts
from ...errors import Ics209Error
from ...form.findings import plural
from ...resource_lists import AGENCY_TOPIC, KEEP, OTHERS_TOPIC, Group, ListChoice, ResourceList
from ...resource_lists.account import ADDITIONAL
from ...widgets.bars import heading_row, notice_rows, title_row
from ...widgets.canvas import Row, clipped, padded, paragraph, statements
from ...widgets.dialogs import Prompt
from ...widgets.finder import Finder, MenuEntry
from ...widgets.scrolling import MOVES, Window, stepped
from ..base import Host, Page
from ..keys import Command, in_menu, on_key

_ANSWER_COLUMN = 26
_DETAIL_COLUMN = 40
_TOP_ROWS = 3  # the title and the totals, which stay in view
_FOOT_ROWS = 3
_HEADINGS = {
    Group.COLUMN: ("Column", "Means", "Some of its values"),
    Group.STATUS: ("Status", "Means", ""),
    Group.KIND: ("Kind", "Counts as", ""),
    Group.RULE: ("Rule", "Answer", ""),
}
_HELP = (
    "Each column, status and rule is shown with what it was taken to mean. Change any, and the totals follow. "
    "One marked ? is a guess, which Enter agrees to. Your choices are kept for the next list with these headings."
)


class _Line(NamedTuple):
    row: Row
    topic: str = ""  # of the choice that it shows
    is_heading: bool = False


class ListReadingScreen(Page):
    def __init__(self, host: Host, title: str, listed: ListImport, accept: Callable[[], None]) -> None:
        super().__init__(host)
        self.heading = title
        self.listed = listed
        self._accept = accept
        self._window = Window()
        self._index = 1
        self._lay_out(host.size.width)
        self._go_to(next(iter(listed.found.questions), ""))

    @property
    def _found(self) -> ResourceList:
        return self.listed.found

    @property
    def _choice(self) -> ListChoice | None:
        return self._found.choices.get(self._lines[self._index].topic)

    # What can be done

    def commands(self) -> list[Command]:
        action = "replace the table" if self.listed.replaces else "merge into the table"
        if self._is_on_question():
            action = "agree"
        elif self._found.questions:
            action = "next question"
        elif self._found.lacks_agency:
            action = "name the agency"
        return [
            on_key("enter", action.capitalize(), self._enter, short=action),
            on_key(" ,right", "Change what it means", self._change, short="change", applies=bool(self._choice)),
            on_key("escape", "Go back, and leave the table alone", self.host.back, short="cancel"),
            on_key("down,up,tab,shift+tab,pagedown,pageup,home,end", "Move"),
        ]

    def menu_commands(self) -> list[Command]:
        has_kept = any(map(self.listed.is_kept, self._found.choices.values()))
        columns = [choice for choice in self._found.choices.values() if choice.group is Group.COLUMN]
        can_name = not any(one.chosen == "agency" and one.topic not in self._open for one in columns)
        return [
            in_menu("Forget the choices kept for these headings", self._forget, applies=has_kept),
            in_menu("Name the agency that the list is of", self._ask_for_agency, applies=can_name),
        ]

    def explanation(self, width: int) -> list[Row]:
        return paragraph(_HELP, width)

    def press(self, key: str, character: str) -> None:
        key = {"tab": "down", "shift+tab": "up"}.get(key, key)
        if key in MOVES:
            stops = [index for index, line in enumerate(self._lines) if not line.is_heading]
            page = self.host.size.height - _TOP_ROWS - _FOOT_ROWS - 2
            self._index = stops[stepped(stops.index(self._index), key, len(stops), page)]

    def _is_on_question(self) -> bool:
        return self._lines[self._index].topic in self._open

    def _enter(self) -> None:
        if self._choice and self._is_on_question():
            self._answer(self._choice.topic, self._choice.chosen)
            self._go_to(next(iter(self._open), ""))
        elif self._open:
            self._go_to(next(iter(self._open)))
        elif self._found.lacks_agency:
            self._ask_for_agency()
        elif self._found.problem:
            raise Ics209Error(self._found.problem)
        else:
            self._accept()

    def _change(self) -> None:
        choice = self._choice
        assert choice
        others = [word for word in choice.options if word != choice.chosen]
        if choice.topic == AGENCY_TOPIC:
            self._ask_for_agency()
        elif len(others) == 1:
            self._answer(choice.topic, others[0])
        else:
            entries = [
                MenuEntry(f"{word}: {words}", "", partial(self._answer, choice.topic, word))
                for word, words in choice.options.items()
            ]
            self.ask(Finder(entries, f" {clipped(choice.name, _ANSWER_COLUMN)} means: "))

    def _ask_for_agency(self) -> None:
        self.ask(Prompt("No column names the agency. Whose list is it?", self._name_agency))

    def _name_agency(self, name: str) -> None:
        """One agency's list says nothing of the others."""
        if self.listed.replaces and OTHERS_TOPIC not in self._found.answers:
            self.listed.answer({OTHERS_TOPIC: KEEP})
        self._answer(AGENCY_TOPIC, name)

    def _answer(self, topic: str, word: str) -> None:
        self.listed.answer({topic: word})
        self._lay_out(self._width)
        self._go_to(topic)

    def _forget(self) -> None:
        self.listed.without_kept()
        self._lay_out(self._width)
        self._go_to(next(iter(self._open), ""))

    def _go_to(self, topic: str) -> None:
        """Stays where it is if there is no such choice."""
        places = (index for index, line in enumerate(self._lines) if topic and line.topic == topic)
        self._index = next(places, self._index)

    # What is shown

    def _lay_out(self, width: int) -> None:
        found = self._found
        self._width = width
        self._open = found.questions
        self._summary = [f"Read as {found.shape}. {counts(found)}.", ""] if found.shape else ["", ""]
        lines = [line for group in Group for line in self._choice_lines(group, width)]
        remarks = list(found.warnings)
        if not found.problem:
            outcome = self.listed.outcome()
            self._summary[1] = f"{outcome.summary}."
            advice = ['To keep the other agencies, change the rule "others".'] * self.listed.removes_others
            remarks = [*outcome.losses, *advice, *remarks]
        parts = {
            "Rows": statements("\n".join(found.rows_account()), width - 2),
            "To note": [row for remark in remarks for row in notice_rows("?", remark, width - 2)],
            "The table": statements("\n".join(_table_lines(found)), width - 2),
        }
        for heading, rows in parts.items():
            if rows:
                lines += [_Line(heading_row(heading, width), is_heading=True), *map(_Line, rows)]
        self._lines = lines
        self._index = min(self._index, len(lines) - 1)
        if lines[self._index].is_heading:
            self._index += 1

    def _choice_lines(self, group: Group, width: int) -> list[_Line]:
        lines = []
        for choice in self._found.choices.values():
            if choice.group is group:
                name = f"{choice.letter} {choice.name}" if choice.letter not in ("", choice.name) else choice.name
                row = Row().add("?" if choice.topic in self._open else " ", "warning" * (choice.topic in self._open))
                row.add(" " + clipped(name, _ANSWER_COLUMN - 5))
                row.at(_ANSWER_COLUMN - 2, clipped(choice.chosen, _DETAIL_COLUMN - _ANSWER_COLUMN - 1), "strong")
                row.at(_DETAIL_COLUMN - 2, clipped(self._detail(choice), width - _DETAIL_COLUMN - 1), "quiet")
                lines.append(_Line(row, choice.topic))
        first, second, third = _HEADINGS[group]
        heading = f"{first:{_ANSWER_COLUMN - 1}}{second:{_DETAIL_COLUMN - _ANSWER_COLUMN}}{third}"
        return [_Line(heading_row(heading.rstrip(), width), is_heading=True), *lines] if lines else []

    def _detail(self, choice: ListChoice) -> str:
        if choice.group is Group.COLUMN:
            return choice.detail
        return choice.in_words if choice.group is Group.RULE else plural(self._found.uses[choice.topic], "row")

    def body(self, width: int, height: int) -> list[Row]:
        if width != self._width:
            self._lay_out(width)
        in_view = self._window.around(self._index, len(self._lines), height - _TOP_ROWS)
        if self._index == 1:
            in_view = self._window.around(0, len(self._lines), height - _TOP_ROWS)
        state = [plural(len(self._open), "question")] if self._open else []
        state += ["more below"] if in_view.stop < len(self._lines) else []
        if self._found.lacks_agency:
            top = notice_rows("?", "No column names the agency, so you will be asked whose list it is.", width)
        elif self._found.problem:
            top = notice_rows("!", self._found.problem, width)
        else:
            top = [Row(" ").add(clipped(text, width - 2), "strong") for text in self._summary]
        rows = [title_row(self.heading, "  ".join(reversed(state)), width), *padded(top, 2)[:2]]
        for index in in_view:
            line = self._lines[index]
            margin = Row(" >", "strong").with_cursor(-1) if index == self._index else Row("  ")
            rows.append(line.row if line.is_heading else margin.extend(line.row))
        return rows

    def foot(self, width: int) -> list[Row]:
        choice = self._choice
        if self.message or not choice:
            rows = super().foot(width)
        elif self._is_on_question():
            rows = notice_rows("?", f"{choice.doubt} Likeliest: {choice.in_words}.", width)
        else:
            kept = " That was chosen for an earlier list with these headings." if self.listed.is_kept(choice) else ""
            rows = paragraph(f"{choice.name}: {choice.in_words}.{kept}", width, "quiet")
        return padded(rows, _FOOT_ROWS)


def _table_lines(found: ResourceList) -> list[str]:
    """Each agency with its cells, as the list gives them."""
    names = found.kinds | {ADDITIONAL: "Additional personnel"}
    cells: dict[str, list[str]] = {agency: [] for agency in found.agencies}
    for (agency, kind), text in found.cells.items():
        if text and agency in cells:
            cells[agency].append(f"{names[kind]} {text}")
    return [f"{name}: {'; '.join(cells[agency]) or 'nothing'}" for agency, name in found.agencies.items()]
