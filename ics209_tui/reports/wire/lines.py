"""The lines that a message can have, which follow from its edition's blocks and rows.

Each has a code that a person can find on the form. On FEMA's, `28` is a block, `31D` a lettered row, `36.12` a time
frame, `32X1` and `34X1` added rows, `48.1` an agency and `49` the kinds of resource.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from functools import cache

from ...form.edition import Edition
from ...form.keys import OTHER_RESPONDERS, OTHER_THREATS, STATUS_COLUMNS
from ...form.topics import Topic

Cells = tuple[str, ...]
Sheet = dict[str, Cells]  # by the code of each line

ADDED = "Added"  # the label of a row that a user added
_ROW_NUMBER = "([1-9][0-9]{0,3})"


class Malformed(Exception):
    """A message whose check code is right, but which no ics209 would have written."""


def trimmed(cells: Iterable[str]) -> Cells:
    """Without the blank cells at the end."""
    kept = list(cells)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)


class Lines:
    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.fixed = edition.lines
        self.position = str(edition.number(Topic.POSITION))
        self.checklist = str(edition.number(Topic.THREAT_MANAGEMENT))
        self.resource_block = edition.number(Topic.AGENCIES)
        self.kinds = str(edition.number(Topic.RESOURCES))
        self.agency_prefix = f"{self.resource_block}."
        # The table that the rows belong to, by how their codes start.
        self.added_rows = {
            f"{edition.number(Topic.RESPONDERS)}X": OTHER_RESPONDERS,
            f"{self.checklist}X": OTHER_THREATS,
        }
        # The name of each box of the checklist, by its code.
        box_codes = [field.line for field in edition.block(Topic.THREAT_MANAGEMENT).fields if field.row]
        self.boxes = dict(zip(box_codes, edition.threats, strict=True))

        self._places = {code: place for place, code in enumerate(self.fixed)}
        self._codes_by_upper_case = {code.upper(): code for code in (*self.fixed, self.kinds)}
        prefixes = "|".join(re.escape(prefix) for prefix in (*self.added_rows, self.agency_prefix))
        self._numbered = re.compile(f"({prefixes}){_ROW_NUMBER}")
        # Worked out once for the lines that every report has, since reading a message asks for each of them.
        self._fixed_places = {code: self._place(code) for code in self.fixed}
        self._fixed_parts = {code: self._parts(code) for code in self.fixed}
        self.codes_by_label = {(self.block_in(code), self.row_label(code).lower()): code for code in self.fixed}

    # One line

    def known_code(self, text: str) -> str:
        """A code as the sheet spells it, from one that may have been upper-cased."""
        code = text.upper()
        if code in self._codes_by_upper_case:
            return self._codes_by_upper_case[code]
        if not self._numbered.fullmatch(code):
            raise Malformed(f"it has a line that the form does not ({text[:12]!a})")
        return code

    def block_in(self, code: str) -> int:
        """The resource table counts as one block, that of the agencies."""
        if code == self.kinds:
            return self.resource_block
        return int(code[:2] if code[:2].isdigit() else code[0])

    def prefix_of(self, code: str) -> str:
        """How the code of an added row or an agency starts; "" for any other line."""
        numbered = self._numbered.fullmatch(code)
        return numbered[1] if numbered else ""

    def row_number(self, code: str) -> int:
        """Which added row or agency it is, from 1; 0 for any other line."""
        numbered = self._numbered.fullmatch(code)
        return int(numbered[2]) if numbered else 0

    def added_table(self, code: str) -> str:
        """The table that an added row belongs to; "" for any other line."""
        return self.added_rows.get(self.prefix_of(code), "")

    def is_agency(self, code: str) -> bool:
        return code.startswith(self.agency_prefix)

    def parts_of(self, code: str) -> list[str]:
        """What each cell of a line is called. The first may go unnamed."""
        return self._fixed_parts.get(code) or self._parts(code)

    def _parts(self, code: str) -> list[str]:
        if code in self.boxes:
            return ["", "note"]
        table = self.added_table(code)
        if table == OTHER_RESPONDERS:
            return ["", *STATUS_COLUMNS.values()]
        if table == OTHER_THREATS:
            return [""]
        return [field.part for field in self.fixed[code]]

    def has_one_cell(self, code: str) -> bool:
        if code == self.kinds or self.is_agency(code):
            return False
        return len(self.parts_of(code)) == 1

    def row_label(self, code: str) -> str:
        if self.added_table(code):
            return ADDED
        return self.fixed[code][0].row_label

    # Whole sheets

    def _place(self, code: str) -> tuple[int, int, int]:
        return self.block_in(code), self.row_number(code), self._places.get(code, 0)

    def in_order(self, sheet: Sheet) -> Sheet:
        places = {code: self._fixed_places.get(code) or self._place(code) for code in sheet}
        return {code: sheet[code] for code in sorted(sheet, key=places.__getitem__)}

    def only(self, sheet: Sheet, blocks: Collection[int]) -> Sheet:
        return {code: cells for code, cells in sheet.items() if self.block_in(code) in blocks}

    def blocks_in(self, sheet: Sheet) -> frozenset[int]:
        return frozenset(self.block_in(code) for code in sheet)

    def by_block(self, sheet: Sheet) -> dict[int, Sheet]:
        blocks: dict[int, Sheet] = {}
        for code, cells in sheet.items():
            blocks.setdefault(self.block_in(code), {})[code] = cells
        return blocks

    def differences(self, sheet: Sheet, base: Sheet) -> Sheet:
        """The lines that are not as in `base`. A cleared line has no cells."""
        changed = [code for code in base | sheet if sheet.get(code) != base.get(code)]
        return self.in_order({code: sheet.get(code, ()) for code in changed})

    def applied(self, base: Sheet, changes: Sheet) -> Sheet:
        """The inverse of `differences`."""
        return self.in_order({code: cells for code, cells in (base | changes).items() if cells})


@cache
def lines_of(edition: Edition) -> Lines:
    return Lines(edition)
