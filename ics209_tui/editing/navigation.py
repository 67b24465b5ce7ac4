"""The order in which the cursor visits the fields. A `step` is 1 for forwards, down or right, and -1 for back."""

from __future__ import annotations

from functools import cache

from ..form.blocks import Block
from ..form.fields import Field
from ..form.keys import ACTIVE, AGENCIES, KINDS, cell_key, name_key, rows_in
from ..form.report import Report
from ..form.topics import RESOURCE_TOPICS, Topic


def _neighbour(keys: list[str], key: str, step: int) -> str:
    """The key beside this one; at either end, itself."""
    index = keys.index(key) + step
    return keys[index] if 0 <= index < len(keys) else key


@cache
def fields_on_screen(block: Block) -> list[Field]:
    """A block's fixed fields, in the order in which they are filled in. Where a row has `now`, that comes first."""
    now_by_row = {field.row: field for field in block.now_fields}
    fields = []
    for field in block.fields:
        if now := now_by_row.pop(field.row, None):
            fields.append(now)
        fields.append(field)
    return fields


class Walk:
    """`blank_row_ids` has the id of each growing table's blank last row."""

    def __init__(self, report: Report, blank_row_ids: dict[str, str]) -> None:
        self.report = report
        self.blank_row_ids = blank_row_ids

    def rows(self, table: str) -> list[str]:
        """The ids of a growing table's rows, the blank last one too."""
        return [*self.report.items(table), self.blank_row_ids[table]]

    # Tab and Shift+Tab

    def stops(self, here: str = "") -> list[str]:
        """Every Tab stop; of the resource table, only the ends and the rows around `here`."""
        stops = []
        for block in self.report.edition.blocks:
            stops += self._fixed_stops(block, here)
            table = block.growing_table
            if table:
                rows = self._agencies_around(here) if table == AGENCIES else self.rows(table)
                for row in rows:
                    stops += self._row_stops(table, row, here)
        return stops

    def _fixed_stops(self, block: Block, here: str) -> list[str]:
        keys = [field.key for field in fields_on_screen(block)]
        if not block.checklist:
            return keys
        ticked = self.report.items(ACTIVE)
        unticked = {block.checklist.note_key(box) for box in block.checklist.labels if box not in ticked}
        return [key for key in keys if key not in unticked or self.report[key] or key == here]

    def _agencies_around(self, here: str) -> list[str]:
        agencies = self.rows(AGENCIES)
        kept = {0, len(agencies) - 1}
        for index, agency in enumerate(agencies):
            if f"[{agency}]" in here:
                kept.update((index - 1, index, index + 1))
        return [agency for index, agency in enumerate(agencies) if index in kept]

    def _row_stops(self, table: str, row: str, here: str = "") -> list[str]:
        keys = self.report.row_keys(table, row)
        if row == self.blank_row_ids[table]:  # Tab passes over the rest of a row that does not exist
            return [key for key in keys if key in (keys[0], here)]
        if table == AGENCIES and not self.report[KINDS]:
            keys.insert(1, name_key(KINDS, self.blank_row_ids[KINDS]))
        return keys

    def step(self, key: str, step: int, agency: str = "") -> str:
        """The next or previous stop. From a kind's name, that is in the row of `agency`, where the cursor came from."""
        if key.startswith(KINDS):
            return self._step_from_kind(key, step, agency)
        stops = self.stops(key)
        if key not in stops:
            return stops[0]
        is_additional = self.report.edition.topic_of(key) is Topic.ADDITIONAL_PERSONNEL
        if step < 0 and is_additional and not self.report[KINDS]:
            return name_key(*rows_in(key)[0])
        return _neighbour(stops, key, step)

    def _step_from_kind(self, key: str, step: int, agency: str) -> str:
        """Forwards to the agency's cell under that kind, or back to the one before it."""
        keys = self.report.row_keys(AGENCIES, agency)
        cell = cell_key(agency, dict(rows_in(key))[KINDS])
        index = keys.index(cell) if cell in keys else len(keys) - 1
        return keys[index] if step > 0 else keys[index - 1]

    # The arrows

    def grid(self, key: str) -> list[list[str]]:
        """The keys of the table of counts that `key` is in, row by row; none if it is in no such table."""
        field = self.report.edition.field(key)
        if field is None or field.topic is None or not (field.row or field.repeats):
            return []
        block = self.report.edition.block(field.topic)
        if not block.table:
            return []
        by_letter: dict[str, list[str]] = {}
        for cell in fields_on_screen(block):
            if cell.row:
                by_letter.setdefault(cell.row, []).append(cell.key)
        grid = list(by_letter.values())
        if block.growing_table:
            grid += [self.report.row_keys(block.growing_table, row) for row in self.rows(block.growing_table)]
        return grid

    def vertical(self, key: str, step: int) -> str:
        """Up or down: within a table by column, and elsewhere by stop."""
        if self.report.edition.topic_of(key) in RESOURCE_TOPICS:
            return self._vertical_in_resources(key, step)
        if grid := self.grid(key):
            return self._vertical_in_grid(grid, key, step)
        return self.step(key, step)

    def _vertical_in_grid(self, grid: list[list[str]], key: str, step: int) -> str:
        index = next((index for index, row in enumerate(grid) if key in row), 0)
        row = grid[index]
        if not 0 <= index + step < len(grid):
            is_blank_last_row = bool(rows_in(row[0]))  # whose only stop is its name
            return self.step(row[0] if step < 0 or is_blank_last_row else row[-1], step)
        next_row = grid[index + step]
        if (
            key == row[0] and not rows_in(key) and not rows_in(next_row[0])
        ):  # from what one row asks first to the next's
            return next_row[0]
        # A row may have `now` or its name before its other counts, so columns line up from the right.
        from_right = len(row) - row.index(key)
        if key.endswith(".now"):
            from_right -= 1
        return next_row[max(len(next_row) - from_right, 0)]

    def _vertical_in_resources(self, key: str, step: int) -> str:
        agencies = self.rows(AGENCIES)
        rows = dict(rows_in(key))
        agency = rows.get(AGENCIES)
        kind = rows.get(KINDS)
        heading = -1  # the line of the kinds' names
        index = (agencies.index(agency) if agency in agencies else heading) + step
        if index >= len(agencies):
            return self._beside_resources(step)
        if index == heading and kind:
            return name_key(KINDS, kind)
        if index < 0:
            return self._beside_resources(step)
        if agency:
            return key.replace(f"[{agency}]", f"[{agencies[index]}]")
        if kind and kind in self.report.items(KINDS):
            return cell_key(agencies[index], kind)
        return name_key(AGENCIES, agencies[index])

    def _beside_resources(self, step: int) -> str:
        """The stop just after the resource table, or just before it."""
        agencies = self.rows(AGENCIES)
        outermost = agencies[-1] if step > 0 else agencies[0]
        return self.step(name_key(AGENCIES, outermost), step)

    def sideways(self, key: str, step: int) -> str:
        """Left or right in a table; elsewhere it goes nowhere."""
        if key.startswith(KINDS):
            line = [name_key(KINDS, kind) for kind in self.rows(KINDS)]
        elif key.startswith(AGENCIES):
            line = self.report.row_keys(*rows_in(key)[0])
        else:
            line = next((row for row in self.grid(key) if key in row), [])
        return _neighbour(line, key, step) if key in line else key

    # Jumps

    def first_in(self, block: int, agency: str = "") -> str:
        """A block's first field. In the resource table that is in the row of `agency`, or else the top one."""
        target = self.report.edition.numbered(block)
        if target.fields:
            return target.fields[0].key
        keys = self._row_stops(AGENCIES, agency or self.rows(AGENCIES)[0])
        if target.topic is Topic.RESOURCES:
            has_cells = self.report[KINDS] and len(keys) > 1
            return keys[1] if has_cells else name_key(KINDS, self.rows(KINDS)[0])
        if target.topic is Topic.ADDITIONAL_PERSONNEL:
            return keys[-1]
        return keys[0]

    def landing(self, key: str) -> str:
        """Where the cursor comes to rest. A row that is still to be added has only its name to type in."""
        edition = self.report.edition
        field = self.report.field_in_any_edition(key)
        if field and field.topic and edition.field(key) is None:  # the edition has changed, and lacks this field
            return self.first_in(edition.number(field.topic))
        rows = rows_in(key)
        if not rows:
            return key
        table, row = rows[0]
        return key if row in self.report.items(table) else name_key(table, row)
