"""Making in a TOML document just the changes between two reports, so that the rest stays as a person wrote it."""

from __future__ import annotations

from collections.abc import MutableMapping
from typing import Any

from ...form.keys import AGENCIES, OTHER_RESPONDERS, quote_key
from ...form.record import CONFLICTS
from ...form.report import Report
from ...form.tables import Tables, normal_key
from ..toml_text import layout, literal

Table = MutableMapping[str, Any]
_TABLES_OF_ROWS = (AGENCIES, OTHER_RESPONDERS)


class Patch:
    """`styled` says that the document is tomlkit's, and not plain dictionaries.

    In the methods, `old` and `new` are what the two reports hold at one place, and `path` is its dotted key.
    """

    def __init__(self, before: Report, after: Report, *, styled: bool) -> None:
        self.before = before
        self.after = after
        self.styled = styled
        self.reshaped = False  # whether any key or row came or went

    def apply(self, table: Table, old: Tables, new: Tables, path: str = "") -> None:
        changed = [name for name in old | new if old.get(name) != new.get(name)]
        if not changed:
            return
        spellings = {normal_key(name): name for name in reversed(list(table))}
        removed = [name for name in changed if name not in new]
        kept = [name for name in changed if name in new]
        for name in removed + kept:
            key = f"{path}.{quote_key(name)}".lstrip(".")
            written = name if name in table else spellings.get(normal_key(name))
            if written is not None and written in table:
                self._change(table, written, old=old.get(name), new=new.get(name), path=key, parent=path)
            elif name in new:
                self._add(table, name, new[name], path=key)

    def _item(self, value: Any) -> Any:
        """The value, as the document holds it."""
        if not self.styled:
            return value
        import tomlkit

        return tomlkit.value(literal(value))

    def _add(self, table: Table, name: str, value: Any, *, path: str) -> None:
        import tomlkit
        from tomlkit.items import InlineTable

        self.reshaped = True
        is_top_level = "." not in path
        if self.styled and isinstance(value, dict) and is_top_level:
            table[name] = tomlkit.table()
            self.apply(table[name], {}, value, path)
        elif self.styled and path == AGENCIES and not isinstance(table, InlineTable):
            table[name] = tomlkit.parse(layout({"agencies": value}))["agencies"]
        else:
            table[name] = self._item(value)

    def _change(self, table: Table, name: str, *, old: Any, new: Any, path: str, parent: str) -> None:
        """`old` or `new` is None where that report has nothing."""
        written = table[name]
        is_table = isinstance(new if old is None else old, dict)
        if path in _TABLES_OF_ROWS and isinstance(written, list) and new:
            self._change_rows(written, old=old or [], new=new, path=path)
        elif isinstance(written, dict) and is_table:
            self.apply(written, old or {}, new or {}, path)
        elif self.styled and isinstance(written, list) and isinstance(new, list) and path != CONFLICTS:
            self._change_items(written, new)
        elif new is not None:
            if isinstance(written, dict | list) or isinstance(new, dict | list):
                self.reshaped = True
            table[name] = self._item(new)
        elif parent.endswith(("committed", "record")) or path in _TABLES_OF_ROWS:
            self.reshaped = True
            del table[name]
        else:  # a blank keeps the key's place and its comment
            table[name] = self._item([] if isinstance(old, list) else "")

    def _change_items(self, written: list[Any], wanted: list[Any]) -> None:
        """In place, so that a list with an item and a comment to each line keeps them."""
        self.reshaped = True
        for index in reversed(range(len(written))):
            if written[index] not in wanted:
                del written[index]
        for index, item in enumerate(wanted):
            if index >= len(written) or written[index] != item:
                written.insert(index, self._item(item))
        while len(written) > len(wanted):
            del written[-1]

    def _change_rows(self, written: list[Any], *, old: list[Tables], new: list[Tables], path: str) -> None:
        """Rows are matched by their ids, so each keeps its comments wherever it moves."""
        import tomlkit
        from tomlkit.items import AoT

        old_places = {row_id: index for index, row_id in enumerate(self.before.items(path))}
        wanted = []
        for row_id, cells in zip(self.after.items(path), new, strict=True):
            place = old_places.get(row_id)
            if place is not None and isinstance(written[place], dict):
                row = written[place]
                self.apply(row, old[place], cells, path)
            else:
                self.reshaped = True
                row = tomlkit.table() if isinstance(written, AoT) else self._item({})
                self.apply(row, {}, cells, path)
            wanted.append(row)
        if [id(row) for row in wanted] == [id(row) for row in written]:
            return
        self.reshaped = True
        while written:
            del written[-1]
        for row in wanted:
            written.append(row)
