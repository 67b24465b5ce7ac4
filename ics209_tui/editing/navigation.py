"""The order in which the cursor visits the fields."""

from __future__ import annotations

from ..form.keys import ACTIVE, AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS, cell_key, name_key, rows_in
from ..form.legacy import BY_BLOCK, LINES, SECTIONS, block_of
from ..form.report import Report


def section_of(key: str) -> str:
    return next((name for name, blocks in SECTIONS.items() if block_of(key) in blocks), "Incident")


class Walk:
    """`spare` has the id of each growing table's blank last row."""

    def __init__(self, report: Report, spare: dict[str, str]) -> None:
        self.report, self.spare = report, spare

    def rows(self, table: str) -> list[str]:
        return [*self.report.items(table), self.spare[table]]

    def _row_stops(self, table: str, row: str, here: str) -> list[str]:
        keys = self.report.row_keys(table, row)
        if row == self.spare[table]:  # Tab passes over the rest of a row that does not exist
            return [key for key in keys if key in (keys[0], here)]
        if table == AGENCIES and not self.report[KINDS]:
            keys.insert(1, name_key(KINDS, self.spare[KINDS]))
        return keys

    def stops(self, here: str = "") -> list[str]:
        """Every Tab stop; of the resource table, only the ends and the rows around `here`."""
        report, stops = self.report, []
        ticked = report.items(ACTIVE)
        for block, fields in BY_BLOCK.items():
            keys = [field.key for field in fields]
            if block == 34:
                keys[1:] = [key for key in keys[1:] if report[key] or key == here or key.rpartition(".")[2] in ticked]
            stops += keys
            table = {32: OTHER_RESPONDERS, 34: OTHER_THREATS, 48: AGENCIES}.get(block)
            rows = self.rows(table) if table else []
            if table == AGENCIES:
                near = [index for index, row in enumerate(rows) if f"[{row}]" in here]
                kept = {0, len(rows) - 1, *(index + step for index in near for step in (-1, 0, 1))}
                rows = [row for index, row in enumerate(rows) if index in kept]
            stops += [key for row in rows for key in self._row_stops(table or "", row, here)]
        return stops

    def step(self, key: str, step: int, agency: str) -> str:
        """The next or previous stop. From a kind's name, that is in the row of `agency`, where the cursor came from."""
        if key.startswith(KINDS):
            keys = self.report.row_keys(AGENCIES, agency)
            cell = cell_key(agency, rows_in(key)[0][1])
            place = keys.index(cell) if cell in keys else len(keys) - 1
            return keys[place if step > 0 else place - 1]
        stops = self.stops(key)
        if key not in stops:
            return stops[0]
        if step < 0 and block_of(key) == 50 and not self.report[KINDS]:
            return name_key(AGENCIES, rows_in(key)[0][1])
        return stops[max(0, min(stops.index(key) + step, len(stops) - 1))]

    def grid(self, key: str) -> list[list[str]]:
        """The keys of the count table that `key` is in, if it is in one."""
        block = block_of(key)
        if block not in (30, 31, 32) or key == "summary.damage":
            return []
        grid = [
            [field.key for field in fields] for fields in LINES.values() if fields[0].block == block and fields[0].row
        ]
        others = self.rows(OTHER_RESPONDERS) if block == 32 else []
        return grid + [self.report.row_keys(OTHER_RESPONDERS, row) for row in others]

    def vertical(self, key: str, step: int) -> str:
        """Up or down: within a table by column, and elsewhere by stop."""
        if 48 <= block_of(key) <= 50:
            return self._in_resources(key, step)
        grid = self.grid(key)
        if not grid:
            return self.step(key, step, "")
        y = next((y for y, row in enumerate(grid) if key in row), 0)
        if not 0 <= y + step < len(grid):
            return self.step(grid[y][0] if step < 0 or block_of(key) == 32 else grid[y][-1], step, "")
        from_right = len(grid[y]) - grid[y].index(key)
        row = grid[y + step]
        return row[max(len(row) - from_right, 0)]

    def _in_resources(self, key: str, step: int) -> str:
        agencies, where = self.rows(AGENCIES), dict(rows_in(key))
        y = (agencies.index(where[AGENCIES]) if where.get(AGENCIES) in agencies else -1) + step
        if y >= len(agencies):
            return "resources.cooperators"
        if y == -1 and KINDS in where:
            return name_key(KINDS, where[KINDS])
        if y < 0:
            return "outlook.remarks"
        if AGENCIES in where:
            return key.replace(f"[{where[AGENCIES]}]", f"[{agencies[y]}]")
        return (
            cell_key(agencies[y], where[KINDS])
            if where[KINDS] in self.report.items(KINDS)
            else name_key(AGENCIES, agencies[y])
        )

    def sideways(self, key: str, step: int) -> str:
        """Left or right in a table; elsewhere it goes nowhere."""
        rows = rows_in(key)
        if key.startswith(KINDS):
            line = [name_key(KINDS, kind) for kind in self.rows(KINDS)]
        elif key.startswith(AGENCIES):
            line = self.report.row_keys(*rows[0])
        else:
            line = next((row for row in self.grid(key) if key in row), [key])
        return line[max(0, min(line.index(key) + step, len(line) - 1))] if key in line else key

    def first_in(self, block: int, agency: str = "") -> str:
        """A block's first field. In the resource table that is in the row of `agency`, or else the top one."""
        if BY_BLOCK[block]:
            return BY_BLOCK[block][0].key
        keys = self._row_stops(AGENCIES, agency or self.rows(AGENCIES)[0], "")
        if block == 49:
            return keys[1] if self.report[KINDS] and len(keys) > 1 else name_key(KINDS, self.rows(KINDS)[0])
        return keys[-1] if block == 50 else keys[0]

    def landing(self, key: str) -> str:
        """Where the cursor comes to rest. A row that is still to be added has only its name to type in."""
        for table, row in rows_in(key)[:1]:
            if row not in self.report.items(table):
                return name_key(table, row)
        return key
