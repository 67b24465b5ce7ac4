"""From the tables of a draft, however a person has edited them, to a report."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import date, time
from decimal import Decimal
from functools import lru_cache
from typing import Any

from ...errors import Ics209Error
from ...values.kinds import NOT_APPLICABLE, fold, is_not_applicable, shorten, squeeze, unused_name
from ..conflicts import conflict_list
from ..editions import fields_elsewhere
from ..held_list import Held, held_list
from ..keys import (
    ACTIVE,
    AGENCIES,
    KINDS,
    MAX_ROWS,
    OTHER_RESPONDERS,
    OTHER_THREATS,
    SENSITIVE,
    cell_key,
    name_key,
    quote_key,
)
from ..record import CONFLICTS, HELD
from ..report import LISTS, Report, Stray
from .layout import FORMAT, ROW_PARTS, Tables, layout_of, normal_key

_MAX_SUGGESTED_KEYS = 50  # the search is slow, and a file with more unknown keys is no draft
_MAX_PLAIN_DIGITS = 20
_MAX_DECIMAL_BITS = 256  # Python refuses to spell a far longer integer in decimal
_MARKS = (SENSITIVE, "exercise")
_LIKENESS_OF_A_MISSPELLING = 0.8
_HOW_A_DRAFT_STARTS = f"A draft starts with: format = {FORMAT}"


def from_tables(tables: Tables) -> Report:
    _check_format(tables)
    return _Reader(tables).read()


def _top_level(tables: Tables, key: str) -> Any:
    """The value of a top-level key, in whatever case it is written; None if there is none."""
    for name, value in tables.items():
        if normal_key(name) == key:
            return value
    return None


def _check_format(tables: Tables) -> None:
    written = _top_level(tables, "format")
    if written is None:
        raise Ics209Error(f'It has no "format" key, so it is not a draft. {_HOW_A_DRAFT_STARTS}')
    try:
        version = float(_as_text(written))
    except ValueError:
        version = 0
    if version > FORMAT:
        raise Ics209Error(f"It is in format {version:g}, and this ics209 reads format {FORMAT}. Upgrade ics209.")
    if version != FORMAT:
        raise Ics209Error(f"Its format is not a known one. {_HOW_A_DRAFT_STARTS}")


def _as_text(value: Any) -> str:
    """Any TOML value, as if it had been typed."""
    if isinstance(value, str):
        return value.replace("\r\n", "\n").replace("\r", "\n")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < _MAX_PLAIN_DIGITS:
        return format(value, "f")
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, list):
        return "\n".join(_as_text(item) for item in value)
    if isinstance(value, dict):
        return "\n".join(f"{name}: {_as_text(inner)}" for name, inner in value.items())
    if isinstance(value, int) and value.bit_length() > _MAX_DECIMAL_BITS:
        return hex(value)
    return str(value)


def _as_list(value: Any) -> list[Any]:
    """A lone value counts as a list of one."""
    if isinstance(value, list):
        return value
    return [] if value == "" else [value]


@lru_cache(maxsize=2048)
def _dotted(path: str, name: str) -> str:
    return f"{path}.{quote_key(name)}".lstrip(".")


class _Reader:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.report = Report()
        # The edition says which keys there are, wherever in the file it is named.
        self.edition = Report({"edition": _as_text(_top_level(tables, "edition") or "")}).edition
        self.layout = layout_of(self.edition)
        self.strays: list[Stray] = []
        self.kind_ids: dict[str, str] = {}  # by folded name
        self.stray_marks: list[tuple[str, Any]] = []  # each mark, and the value that it was given
        self.postponed: dict[str, Any] = {}  # agencies depend on the kinds, and conflicts on the rows

    def read(self) -> Report:
        self._read_table("", self.tables)
        self._read_rows(AGENCIES, self.postponed.get(AGENCIES, []))
        self._obey_stray_marks()
        if self.postponed.get(CONFLICTS):
            self._read_conflicts(self.postponed[CONFLICTS])
        return Report(self.report.values, self.strays)

    # What is wrong with the file

    def _note_error(self, key: str, message: str) -> None:
        self.strays.append(Stray(key, message, is_error=True))

    def _note_misshapen(self, key: str, shape: str) -> None:
        self._note_error(key, f"{key} must be {shape}, so reports leave it out. Mend it in the file.")

    def _note_unknown(self, path: str, name: str, known: list[str]) -> None:
        key = _dotted(path, name)
        message = f"{shorten(key, 60)} is not a key of the form, so reports leave it out."
        if len(self.strays) < _MAX_SUGGESTED_KEYS:
            from difflib import get_close_matches

            same_name = [other for other in known if other.rpartition(".")[2] == normal_key(name)]
            nearest = get_close_matches(key.casefold()[:80], same_name or known, n=1, cutoff=0)[0]
            message += f" Did you mean {nearest}?"
        self.strays.append(Stray(key, message))

    def _is_stray_mark(self, path: str, name: str, value: Any) -> bool:
        """Notes a mark that is misplaced or misspelled. To pass over one could put a death on the air."""
        from difflib import get_close_matches

        marks = get_close_matches(normal_key(name)[:80], _MARKS, n=1, cutoff=_LIKENESS_OF_A_MISSPELLING)
        if not marks:
            return False
        key = _dotted(path, name)
        message = f'{shorten(key, 60)} is taken as "{marks[0]}", which belongs at the top of the file. Mend it there.'
        self.strays.append(Stray(key, message, is_mark=True))
        self.stray_marks.append((marks[0], value))
        return True

    def _obey_stray_marks(self) -> None:
        """They add to the marks that are in their place, and take none away."""
        report = self.report
        for mark, value in self.stray_marks:
            if mark == SENSITIVE:
                self._read_list(mark, [*report.items(mark), *(_as_text(item) for item in _as_list(value))])
            elif not report.exercise:
                report[mark] = _as_text(value)

    # Tables and values

    def _entries(self, path: str, table: Any) -> Iterator[tuple[str, str, Any]]:
        """Each key as written and as understood, and its value."""
        if not isinstance(table, dict):
            self._note_misshapen(path, "a table of keys")
            return
        seen = set()
        for written, value in table.items():
            name = normal_key(written)
            if name in seen:
                key = _dotted(path, written)
                self._note_error(key, f"{key} is given twice, in different case. Remove one.")
                continue
            seen.add(name)
            yield written, name, value

    def _read_table(self, path: str, table: Any) -> None:
        for written, name, value in self._entries(path, table):
            key = _dotted(path, name)
            if key in self.layout.single and type(value) is str and "\r" not in value:  # as nearly all are
                if value:
                    self.report.values[key] = value
            elif key in self.layout.single and type(value) is int and value.bit_length() <= _MAX_DECIMAL_BITS:
                self.report.values[key] = str(value)
            elif self._only_shares_a_name(key, value):
                self._note_unknown(path, written, known=self.layout.own)
            elif key in self.layout.tables:
                self._read_table(key, value)
            elif key in (AGENCIES, CONFLICTS):
                self.postponed[key] = value
            elif key in self.layout.leaves:
                self._read_leaf(key, value)
            elif key != "format" and not self._is_stray_mark(path, written, value):
                self._note_unknown(path, written, known=self.layout.own)

    def _only_shares_a_name(self, key: str, value: Any) -> bool:
        """Is it named like another edition's key, but of another shape?"""
        misshapen = self.layout.leaves if isinstance(value, dict) else self.layout.tables
        return key in misshapen and key not in self.layout.own

    def _read_leaf(self, key: str, value: Any) -> None:
        if key == OTHER_RESPONDERS:
            self._read_rows(key, value)
        elif key == HELD:
            self._read_held(_as_list(value))
        elif key in LISTS:
            self._read_list(key, [_as_text(item) for item in _as_list(value)])
        else:
            self.report[key] = _as_text(value)
            if isinstance(value, dict):
                self._note_error(key, f"{key} must be one value, not a table. Mend it in the file.")

    def _read_list(self, key: str, items: list[str]) -> None:
        if key == KINDS:
            for name in items:
                self._kind_id(name)
        elif key == OTHER_THREATS:
            for name in items:
                self._add_row(key, name)
        elif key == ACTIVE:
            self.report.set_items(key, [self._threat_name(item) for item in items if item.strip()])
        elif key == SENSITIVE:
            marks = re.findall(r"[^\s,;]+", " ".join(items).casefold())
            self.report.set_items(key, [mark for mark in marks if mark not in ("false", "none")])
        else:
            self.report.set_items(key, [squeeze(item) for item in items if item.strip()])

    def _read_held(self, listed: list[Any]) -> None:
        """A list that cannot be read stops the whole draft, since to pass over it could release a death."""
        facts = []
        for item in listed:
            is_whole = isinstance(item, dict) and set(item) <= set(Held._fields)
            if not is_whole or _as_text(item.get("field", "")) not in self.layout.leaves:
                example = '{ field = "summary.events", value = "..." }'
                raise Ics209Error(f"{HELD} must be a list of this draft's held facts, each like {example}.")
            facts.append(Held._make(_as_text(item.get(name, "")) for name in Held._fields))
        self.report.record.held = held_list(facts)

    def _threat_name(self, text: str) -> str:
        """A box of threat management may be given by its label too. What is neither stays as it is."""
        if text in self.edition.threats:
            return text
        if is_not_applicable(text):
            return NOT_APPLICABLE
        folded = fold(text)
        for name, label in self.edition.threats.items():
            if folded == fold(label) or re.sub(r"[ -]", "_", folded) == name:
                return name
        return squeeze(text)

    # Tables that grow

    def _add_row(self, table: str, name: str = "") -> str:
        if self.report[table].count("\n") + 1 >= MAX_ROWS[table]:
            raise Ics209Error(f"{table} has more than {MAX_ROWS[table]:,} entries, which is the limit.")
        return self.report.add_row(table, name)

    def _kind_id(self, name: str) -> str:
        """The kind is added if it is new."""
        folded = fold(name)
        if folded not in self.kind_ids:
            self.kind_ids[folded] = self._add_row(KINDS, name)
        return self.kind_ids[folded]

    def _read_rows(self, table: str, rows: Any) -> None:
        if not isinstance(rows, list):
            self._note_misshapen(table, f"a list of rows, each headed [[{table}]]")
            return
        for index, cells in enumerate(rows):
            self._read_row(table, path=f"{table}[{index}]", cells=cells)

    def _read_row(self, table: str, path: str, cells: Any) -> None:
        row = self._add_row(table)
        for written, name, value in self._entries(path, cells):
            if name not in ROW_PARTS[table]:
                if not self._is_stray_mark(path, written, value):
                    self._note_unknown(path, written, known=[f"{path}.{part}" for part in ROW_PARTS[table]])
            elif name != "committed":
                self.report[f"{table}[{row}].{name}"] = _as_text(value)
            elif isinstance(value, dict):
                self._read_committed(row, f"{path}.committed", value)
            else:
                self._note_misshapen(f"{path}.committed", 'a table like { Engine = "3/8" }')

    def _read_committed(self, agency: str, path: str, cells: Tables) -> None:
        values = self.report.values
        for name, cell in cells.items():
            if name.casefold() in _MARKS and self._is_stray_mark(path, name, cell):
                continue
            key = cell_key(agency, self._kind_id(name))
            if key in values:  # two spellings of one kind in one row: both numbers must count
                other_name = unused_name(name, lambda other: fold(other) in self.kind_ids)
                key = cell_key(agency, self._kind_id(other_name))
            if text := _as_text(cell):
                values[key] = text

    def _read_conflicts(self, listed: Any) -> None:
        report = self.report
        keys = [*report.small_keys(), *fields_elsewhere(self.edition)]
        for agency in report.items(AGENCIES):
            keys += report.row_keys(AGENCIES, agency)
        keys += [name_key(KINDS, kind) for kind in report.items(KINDS)]
        by_dotted = {report.dotted(key): key for key in keys}
        try:
            pairs = [(by_dotted[item["field"]], _as_text(item["value"])) for item in listed]
        except (KeyError, TypeError):
            self._note_misshapen(CONFLICTS, "a list of this draft's fields and their other values")
            return
        report[CONFLICTS] = conflict_list(pairs)
