"""A draft's file: reading it, and changing it without disturbing what a person wrote there."""

from __future__ import annotations

from collections import Counter
from collections.abc import MutableMapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import Ics209Error
from ..form.identity import fingerprint
from ..form.keys import AGENCIES, OTHER_RESPONDERS, quote_key
from ..form.record import CONFLICTS
from ..form.report import Report, Stray
from ..form.tables import Tables, from_tables, normal_key, to_tables
from ..values.kinds import TEXT_RECORD
from .files import decode, encoding_doubt, read_bytes
from .folding import LARGE, fold, unfold
from .toml_text import comments, layout, literal, parse


class DraftFile(NamedTuple):
    data: bytes
    report: Report


def read_draft(data: bytes, name: object) -> Report:
    try:
        report = from_tables(parse(decode(data)))
    except Ics209Error as error:
        raise Ics209Error(f"{name}{', ' if str(error).startswith('line') else ': '}{error}") from None
    if doubt := encoding_doubt(data):
        report.strays += (Stray("format", doubt),)
    return report


def load(path: Path) -> DraftFile:
    data = read_bytes(path)
    report = read_draft(data, path)
    # Releases differ in how they put text into ASCII, and a filed report is sent as its text record spells it.
    if report.record.text and not all(text.isascii() for text in report.values.values()):
        with suppress(Ics209Error):
            record = decode(read_bytes(path.with_suffix(".txt")))
            if fingerprint(record.encode()) == report.record.text:
                report[TEXT_RECORD] = record
    return DraftFile(data, report)


def dump(report: Report) -> bytes:
    return layout(to_tables(report)).encode()


class _Patch:
    """Makes in a document, tomlkit's or a plain one, just the changes between two reports."""

    def __init__(self, before: Report, after: Report, styled: bool) -> None:
        self.before, self.after, self.styled = before, after, styled
        self.reshaped = False  # whether any key or row came or went

    def item(self, value: Any) -> Any:
        import tomlkit

        return tomlkit.value(literal(value)) if self.styled else value

    def add(self, table: MutableMapping[str, Any], name: str, value: Any, path: str) -> None:
        import tomlkit
        from tomlkit.items import InlineTable

        self.reshaped = True
        if self.styled and isinstance(value, dict) and "." not in path:
            table[name] = tomlkit.table()
            self.table(table[name], {}, value, path)
        elif self.styled and path == AGENCIES and not isinstance(table, InlineTable):
            table[name] = tomlkit.parse(layout({"agencies": value}))["agencies"]
        else:
            table[name] = self.item(value)

    def table(self, table: MutableMapping[str, Any], old: Tables, new: Tables, path: str) -> None:
        changed = [name for name in old | new if old.get(name) != new.get(name)]
        written = {normal_key(name): name for name in reversed(list(table))} if changed else {}
        for name in sorted(changed, key=lambda name: name in new):
            key, value = f"{path}.{quote_key(name)}".lstrip("."), new.get(name)
            there = name if name in table else written.get(normal_key(name))
            if there is None or there not in table:
                if value is not None:
                    self.add(table, name, value, key)
            elif key in (AGENCIES, OTHER_RESPONDERS) and isinstance(table[there], list) and value:
                self.rows(table, there, old.get(name, []), value, key)
            elif isinstance(table[there], dict) and isinstance(old.get(name, value), dict):
                self.table(table[there], old.get(name, {}), value or {}, key)
            elif self.styled and isinstance(table[there], list) and isinstance(value, list) and key != CONFLICTS:
                self.items(table[there], value)
            elif value is not None:
                self.reshaped |= isinstance(table[there], dict | list) or isinstance(value, dict | list)
                table[there] = self.item(value)
            elif path.endswith(("committed", "record")) or key in (AGENCIES, OTHER_RESPONDERS):
                self.reshaped = True
                del table[there]
            else:  # a blank keeps the key's place and its comment
                table[there] = self.item([] if isinstance(old[name], list) else "")

    def items(self, written: list[Any], wanted: list[Any]) -> None:
        """In place, so that a list with an item and a comment to each line keeps them."""
        self.reshaped = True
        for index in reversed(range(len(written))):
            if written[index] not in wanted:
                del written[index]
        for index, item in enumerate(wanted):
            if written[index : index + 1] != [item]:
                written.insert(index, self.item(item))
        while len(written) > len(wanted):
            del written[-1]

    def rows(self, table: MutableMapping[str, Any], name: str, old: list[Tables], new: list[Tables], key: str) -> None:
        import tomlkit
        from tomlkit.items import AoT

        rows = table[name]
        places = {row: index for index, row in enumerate(self.before.items(key))}
        wanted = []
        for row, cells in zip(self.after.items(key), new, strict=True):
            if row in places and isinstance(rows[places[row]], dict):
                wanted.append(rows[places[row]])
                self.table(wanted[-1], old[places[row]], cells, key)
            else:
                self.reshaped = True
                wanted.append(tomlkit.table() if isinstance(rows, AoT) else self.item({}))
                self.table(wanted[-1], {}, cells, key)
        if [id(row) for row in wanted] != [id(row) for row in rows]:
            self.reshaped = True
            while rows:
                del rows[-1]
            for row in wanted:
                rows.append(row)


class Rewriter:
    """Keeps tomlkit's document from one save to the next, since parsing it is the slow part."""

    def __init__(self) -> None:
        self._parsed: dict[str, Any] = {}
        self._plain = b""

    def is_plain(self, file: DraftFile) -> bool:
        """Is the file just what `dump` writes? Then it holds nothing of a person's to keep."""
        if not file.data or file.data == self._plain:
            return True
        return not comments(decode(file.data)) and file.data == dump(file.report)

    def prepare(self, file: DraftFile) -> None:
        """Does the slow part ahead of the first change. A large file is folded, which depends on the change."""
        if len(file.data) < LARGE and (text := decode(file.data)) not in self._parsed and not self.is_plain(file):
            self._parsed = {text: _document(text)}

    def rewrite(self, file: DraftFile, report: Report) -> bytes:
        text = decode(file.data)
        if text not in self._parsed and self.is_plain(file):
            self._plain = dump(report)
            return self._plain
        old, new = to_tables(file.report), to_tables(report)
        result = self._restyled(text, _Patch(file.report, report, styled=True), old, new)
        if result is None:  # a layout that tomlkit gets wrong: every key and comment is kept, but not its place
            tables = parse(text)
            _Patch(file.report, report, styled=False).table(tables, old, new, "")
            result = layout(tables)
        lost = list((Counter(comments(text)) - Counter(comments(result))).elements())
        if lost:  # they stood by a row that is gone
            result = "\n".join([result.rstrip("\n"), *lost, ""])
        return (result.replace("\n", "\r\n") if b"\r\n" in file.data else result).encode()

    def _restyled(self, text: str, patch: _Patch, old: Tables, new: Tables) -> str | None:
        hidden: dict[str, str] = {}
        if len(text) >= LARGE:
            before, after = _agency_rows(patch.before, old), _agency_rows(patch.after, new)
            untouched = {index for index, row in enumerate(before) if before[row] == after.get(row)}
            text, hidden = fold(text, len(before), untouched)
        document = self._parsed.pop(text) if text in self._parsed else _document(text)
        if document is None:
            return None
        try:
            patch.table(document, old, new, "")
            folded = document.as_string()
            result = unfold(folded, hidden)
            if patch.reshaped and to_tables(from_tables(parse(result))) != new:
                return None
        except (Ics209Error, ValueError, KeyError, TypeError, AttributeError):
            return None
        self._parsed = {folded: document}
        return result


def _document(text: str) -> Any:
    import tomlkit

    try:
        return tomlkit.parse(text)
    except ValueError:  # valid TOML that tomlkit cannot edit
        return None


def _agency_rows(report: Report, tables: Tables) -> dict[str, Tables]:
    return dict(zip(report.items(AGENCIES), tables.get("resources", {}).get("agencies", []), strict=True))
