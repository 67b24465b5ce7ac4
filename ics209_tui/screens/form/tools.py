"""The form's menus: options for the report, and the tools of its growing tables."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...errors import Ics209Error
from ...form.edition import EDITION
from ...form.editions import EDITIONS
from ...form.keys import AGENCIES, KINDS, SENSITIVE, name_key, rows_in
from ...form.legacy import ALL_BLOCKS, RESOURCE_BLOCKS, block_of
from ...form.number_lists import name_numbers, read_numbers, spell_numbers
from ...widgets.dialogs import Menu, Option, Prompt
from ..base import Page
from .cursor import Cursor
from .resource_import import ResourceImport


class FormTools:
    def __init__(self, page: Page, cursor: Cursor, go: Callable[[str], None]) -> None:
        self.page, self.cursor, self.go = page, cursor, go
        self.editing, self.report = cursor.editing, cursor.report

    def _change(self, changes: dict[str, str], message: str, key: str = "") -> None:
        self.editing.change(changes, self.cursor.key)
        self.editing.recheck()
        self.go(key or self.cursor.key)
        self.page.say(message)

    def _mark(self, blocks: frozenset[int]) -> None:
        marks = "all" if blocks == ALL_BLOCKS else "\n".join(map(str, sorted(blocks)))
        self._change({SENSITIVE: marks}, f"Sensitive blocks: {spell_numbers(blocks) or 'none'}.")

    def _mark_typed(self, typed: str) -> None:
        blocks = ALL_BLOCKS if typed.lower() == "all" else read_numbers(typed)
        if blocks - ALL_BLOCKS or (not blocks and typed.lower() not in ("", "none")):
            raise Ics209Error('Give block numbers from 1 to 53, like "31, 33", or "all". Nothing was changed.')
        self._mark(blocks)

    def options(self) -> None:
        report, block = self.report, block_of(self.cursor.key)
        here = RESOURCE_BLOCKS if block in RESOURCE_BLOCKS else frozenset([block])
        marked = block in report.sensitive
        listing = Prompt(
            'Sensitive blocks, like "31, 33", or "all":', self._mark_typed, spell_numbers(report.sensitive)
        )
        editions = [
            Option(
                letter, EDITION.read(name).spelled, partial(self._change, {"edition": name}, "The edition is changed.")
            )
            for letter, name in zip("fin", EDITIONS, strict=True)
        ]
        exercise = {"exercise": "true" * (not report.exercise)}
        options = [
            Option(
                "x",
                "This is a real incident" if report.exercise else "Mark this report as an exercise",
                partial(self._change, exercise, ""),
            ),
            Option(
                "s",
                f"{'Unmark' if marked else 'Mark'} {name_numbers(here)} as sensitive",
                partial(self._mark, report.sensitive - here if marked else report.sensitive | here),
            ),
            Option("l", "List the sensitive blocks", partial(self.page.ask, listing)),
            Option(
                "e", f"Change the edition from {report.edition.form}", partial(self.page.ask, Menu("Edition", editions))
            ),
            Option("b", "Back to the board (the draft is saved)", self.page.host.go_to_board),
        ]
        self.page.ask(Menu("Options", options))

    def add(self, table: str) -> None:
        self.go(name_key(table, self.editing.spare[table]))

    def _move(self, table: str, row: str, step: int) -> None:
        order = self.report.items(table)
        place = max(0, order.index(row) + step)
        order.remove(row)
        order.insert(place, row)
        self._change({table: "\n".join(order)}, "")

    def _delete(self, table: str, row: str) -> None:
        rows, name = self.cursor.walk.rows(table), self.report[name_key(table, row)]
        following = rows[rows.index(row) + 1]
        key = self.cursor.key.replace(f"[{row}]", f"[{following}]")
        if table == KINDS and following == rows[-1]:
            key = self.report.row_keys(AGENCIES, self.cursor.agency)[-1]
        self._change(self.editing.without_row(table, row), f'"{name}" is deleted. ^Z brings it back.', key)

    def table(self) -> None:
        options = []
        if section_has_resources := block_of(self.cursor.key) >= 48:
            options += [
                Option("a", "Add an agency", partial(self.add, AGENCIES)),
                Option("k", "Add a kind of resource", partial(self.add, KINDS)),
            ]
        for table, row in rows_in(self.cursor.key):
            if row in self.report.items(table):
                letters, thing, ways = (
                    ("nlrc", "kind", ("left", "right")) if table == KINDS else ("eudx", "row", ("up", "down"))
                )
                options += [
                    Option(letters[0], f"Rename this {thing}", partial(self.go, name_key(table, row))),
                    Option(letters[1], f"Move this {thing} {ways[0]}", partial(self._move, table, row, -1)),
                    Option(letters[2], f"Move this {thing} {ways[1]}", partial(self._move, table, row, 1)),
                    Option(letters[3], f"Delete this {thing}", partial(self._delete, table, row)),
                ]
        if section_has_resources or not options:
            importing = ResourceImport(self.page, self.cursor, self.go)
            options.append(Option("f", "Fill the resource table from a CSV file or workbook", importing.ask_for_file))
        self.page.ask(Menu("Table", options))
