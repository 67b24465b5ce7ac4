"""The form's menu entries: options for the report, and the tools of its growing tables."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...editing.merging import changed_keys
from ...errors import Ics209Error
from ...form.changing_edition import in_edition, name_set_aside
from ...form.edition import Edition
from ...form.editions import EDITIONS
from ...form.keys import AGENCIES, KINDS, SENSITIVE, name_key, rows_in
from ...form.number_lists import name_numbers, read_numbers, spell_numbers
from ...form.report import spell_flag, spell_sensitive
from ...form.topics import Topic
from ...widgets.dialogs import Menu, Option, Prompt
from ..base import Page
from ..keys import Command, in_menu
from .cursor import Cursor


class FormTools:
    def __init__(self, page: Page, cursor: Cursor, go: Callable[[str], None]) -> None:
        self.page = page
        self.cursor = cursor
        self.editing = cursor.editing
        self.report = cursor.report
        self.go = go

    def _change(self, changes: dict[str, str], message: str = "", *, go_to: str = "") -> None:
        self.editing.change(changes, self.cursor.key)
        self.editing.recheck()
        self.go(go_to or self.cursor.key)
        self.page.say(message)

    def commands(self) -> list[Command]:
        """In the resource table, its own entries come first."""
        edition = self.report.edition
        section = edition.sections[edition.section_of(self.cursor.key)]
        if edition.number(Topic.AGENCIES) in section:
            return self._table_commands() + self._options()
        return self._options() + self._table_commands()

    # Options

    def _options(self) -> list[Command]:
        set_aside = "Delete the values that this edition has no place for"
        return [
            in_menu("Back to the board (the draft is saved)", self.page.host.go_to_board),
            self._sensitive_option(),
            in_menu("List the sensitive blocks", self._ask_sensitive),
            self._exercise_option(),
            in_menu(f"Change the edition from {self.report.edition.form}", self._ask_edition),
            in_menu(set_aside, self._clear_set_aside, applies=bool(self.report.set_aside())),
        ]

    def _exercise_option(self) -> Command:
        is_exercise = self.report.exercise
        label = "Mark this report as real, and no exercise" if is_exercise else "Mark this report as an exercise"
        return in_menu(label, partial(self._change, {"exercise": spell_flag(not is_exercise)}))

    def _sensitive_option(self) -> Command:
        block = self.cursor.field.block
        blocks = self.report.edition.with_whole_table(frozenset([block]))
        sensitive = self.report.sensitive
        if block in sensitive:
            return in_menu(f"Unmark {name_numbers(blocks)} as sensitive", partial(self._mark, sensitive - blocks))
        return in_menu(f"Mark {name_numbers(blocks)} as sensitive", partial(self._mark, sensitive | blocks))

    def _ask_sensitive(self) -> None:
        question = f"Sensitive blocks, {self._example_of_blocks()}:"
        self.page.ask(Prompt(question, self._mark_typed, text=spell_numbers(self.report.sensitive)))

    def _example_of_blocks(self) -> str:
        return self.report.edition.with_numbers('like "{public}, {safety_remarks}", or "all"')

    def _mark_typed(self, typed: str) -> None:
        all_blocks = self.report.edition.all_blocks
        blocks = all_blocks if typed.lower() == "all" else read_numbers(typed)
        is_unreadable = not blocks and typed.lower() not in ("", "none")
        if is_unreadable or not blocks <= all_blocks:
            numbers = f"from {min(all_blocks)} to {max(all_blocks)}"
            raise Ics209Error(f"Give block numbers {numbers}, {self._example_of_blocks()}. Nothing was changed.")
        self._mark(blocks)

    def _mark(self, blocks: frozenset[int]) -> None:
        marks = spell_sensitive(blocks, self.report.edition)
        self._change({SENSITIVE: marks}, f"Sensitive blocks: {spell_numbers(blocks) or 'none'}.")

    def _ask_edition(self) -> None:
        options = []
        for edition in EDITIONS.values():
            change = partial(self._change_edition, edition)
            options.append(Option(edition.menu_letter, edition.full_name, change))
        self.page.ask(Menu("Edition", options))

    def _change_edition(self, edition: Edition) -> None:
        moved = in_edition(self.report, edition)
        changes = {key: moved[key] for key in changed_keys(self.report, moved)}
        message = f"This is now {edition.form}."
        if set_aside := name_set_aside(moved):
            message += f" It has no place for {set_aside}, which the draft keeps."
        if moved.sensitive != self.report.sensitive:
            message += f" Sensitive is now {spell_numbers(moved.sensitive)}."
        self._change(changes, message)

    def _clear_set_aside(self) -> None:
        set_aside = self.report.set_aside()
        message = f"Deleted {name_set_aside(self.report)}. ^Z undoes that."
        self._change({field.key: "" for field in set_aside}, message)

    # Tables

    def _table_commands(self) -> list[Command]:
        commands = [
            in_menu("Fill all resources from a master list, in a CSV file or workbook", self._ask_for_list),
            in_menu("Merge an agency's list of resources, from a file", partial(self._ask_for_list, merge=True)),
            in_menu("Add an agency", partial(self.add, AGENCIES)),
        ]
        for table, row in rows_in(self.cursor.key):
            if row in self.report.items(table):
                commands += self._row_commands(table, row)
        return commands

    def _ask_for_list(self, *, merge: bool = False) -> None:
        from .resource_import import ResourceImport  # late, to keep the first frame quick

        ResourceImport(self.page, self.cursor, self.go).ask_for_file(merge=merge)

    def _row_commands(self, table: str, row: str) -> list[Command]:
        rename = partial(self.go, name_key(table, row))
        move_back = partial(self._move, table, row, step=-1)
        move_on = partial(self._move, table, row, step=1)
        delete = partial(self._delete, table, row)
        if table == KINDS:
            return [
                in_menu("Rename this kind", rename),
                in_menu("Move this kind left", move_back),
                in_menu("Move this kind right", move_on),
                in_menu("Delete this kind", delete),
            ]
        return [
            in_menu("Rename this row", rename),
            in_menu("Move this row up", move_back),
            in_menu("Move this row down", move_on),
            in_menu("Delete this row", delete),
        ]

    def add(self, table: str) -> None:
        self.go(name_key(table, self.editing.blank_row_ids[table]))

    def _move(self, table: str, row: str, step: int) -> None:
        order = self.report.items(table)
        place = max(0, order.index(row) + step)
        order.remove(row)
        order.insert(place, row)
        self._change({table: "\n".join(order)})

    def _delete(self, table: str, row: str) -> None:
        name = self.report[name_key(table, row)]
        rows = self.cursor.walk.rows(table)
        following = rows[rows.index(row) + 1]
        if table == KINDS and following == rows[-1]:  # the last kind, so on to the agency's added people
            key = self.report.row_keys(AGENCIES, self.cursor.agency)[-1]
        else:
            key = self.cursor.key.replace(f"[{row}]", f"[{following}]")
        self._change(self.editing.without_row(table, row), f'"{name}" is deleted. ^Z brings it back.', go_to=key)
