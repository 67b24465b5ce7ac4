"""The brief: values keyed by block number, for a person who has the form."""

from __future__ import annotations

import itertools
import re

from ...form.edition import Edition
from ...form.legacy import LINES
from .envelope import Outgoing, check_code
from .sheet import AGENCY_LINES, KINDS_LINE, THREAT_LINES, Cells, Malformed, Sheet, applied, known_code, trimmed
from .words import BREAK, CLEARED, escape, joined, spell_out, split, unescape, words_of, wrap

LETTER = "B"
WIDTH = 76
_MARKER = re.compile(r"(?<!\S)([1-9][0-9]?(?:[A-Za-z][0-9]{0,3}|\.[0-9A-Za-z]{1,5})?)\)(?=\S)", re.A)
_SAME = re.compile(r"(?<!\S)\(same ([0-9]{1,5})(?:-([0-9]{1,5}))?\)(?!\S)", re.I)
_AS = re.compile(r"\(as ([\w.]{1,9})\)", re.I)
_DITTO = '"'
_MAX_SENTENCES = 2000


def column_name(index: int) -> str:
    """A, B, ... Z, AA, as in a spreadsheet."""
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


_COLUMNS = {column_name(index): index for index in range(500)}


def _has_one_cell(code: str) -> bool:
    return code.startswith("34X") or (code in LINES and len(LINES[code]) == 1 and code not in THREAT_LINES)


def _words(text: str, separators: str = "") -> str:
    return f" {BREAK} ".join(_MARKER.sub(r"\1\\)", escape(line, separators) + ";")[:-1] for line in text.split("\n"))


def _sentences(text: str) -> list[str]:
    """A sentence ends with a word that ends in . ! or ?, or before a new line."""
    return re.split(r"(?<=[.!?]) | (?=\* )", _words(text))


def _against(text: str, earlier: str) -> str:
    """The value, with each run of sentences that the earlier one had given by number."""
    old, new = _sentences(earlier), _sentences(text)
    if len(old) + len(new) > _MAX_SENTENCES:
        return _words(text)
    pieces, at = [], 0
    while at < len(new):
        runs = [(_run(new[at:], old[start:]), -start) for start, sentence in enumerate(old) if sentence == new[at]]
        length, start = max(runs, default=(1, None))
        spelled = " ".join(new[at : at + length])
        same = "" if start is None else f"(same {1 - start}{f'-{length - start}' * (length > 1)})"
        pieces.append(same if same and len(same) + 4 < len(spelled) else spelled)
        at += length
    return " ".join(pieces)


def _run(new: list[str], old: list[str]) -> int:
    return next(
        (index for index, pair in enumerate(zip(new, old, strict=False)) if pair[0] != pair[1]), min(len(new), len(old))
    )


def _lettered(code: str) -> int | None:
    """From which cell on a line of the resource table gives each its column's letter."""
    return 0 if code == KINDS_LINE else 2 if code.startswith(AGENCY_LINES) else None


def _line(code: str, cells: Cells, earlier: Cells) -> str:
    if not cells:
        return CLEARED
    if _has_one_cell(code):
        return _against(cells[0], earlier[0]) if earlier else _words(cells[0])
    pieces = [f"\\{cell}" if cell == _DITTO else _words(cell, ";") for cell in cells]
    first = _lettered(code)
    if first is None:
        same = [len(cell) > 9 and earlier[index : index + 1] == (cell,) for index, cell in enumerate(cells)]
        return ";".join(_DITTO if ditto else piece for piece, ditto in zip(pieces, same, strict=True))
    lettered = [
        column_name(n) + " " * (not piece[0].isdigit()) + piece for n, piece in enumerate(pieces[first:]) if piece
    ]
    return ";".join(pieces[:first] + lettered)


def write(out: Outgoing, forbidden: str = "") -> str:
    lines = [out.header.brief(LETTER)]
    said: dict[Cells, str] = {}
    for code, cells in out.changes.items():
        text = _line(code, cells, out.base.get(code, ()))
        if len(text) > 20 and _has_one_cell(code):
            text = f"(as {said[cells]})" if cells in said else text
            said.setdefault(cells, code)
        numbered_by_order = code.startswith(AGENCY_LINES) and not out.header.since
        lines += re.split(r" (?=\* )", f"{48 if numbered_by_order else code}){text}")
    content = "\n".join(wrapped for line in lines for wrapped in wrap(spell_out(line, forbidden), WIDTH))
    return f"{content}\nEND/{check_code(joined(words_of(content)))}\n"


def body_start(content: str, edition: Edition) -> int:
    found = _MARKER.search(content)
    return found.start() if found else len(content)


def _read_line(code: str, text: str, earlier: Cells) -> Cells:
    if text.lower() == CLEARED:
        return ()
    if _has_one_cell(code):
        old, room = _sentences(earlier[0]) if earlier else [], 2_000_000

        def same(found: re.Match[str]) -> str:
            nonlocal room
            first, last = int(found[1]), int(found[2] or found[1])
            copied = " ".join(old[first - 1 : last])
            room -= len(copied)
            if not 1 <= first <= last <= len(old) or room < 0:
                raise Malformed(f"line {code} repeats sentences that the earlier report does not have")
            return copied

        return trimmed([unescape(_SAME.sub(same, text))])
    pieces = split(text, ";")
    first = _lettered(code)
    if first is None:
        return trimmed(
            "".join(earlier[n : n + 1]) if piece == _DITTO else unescape(piece) for n, piece in enumerate(pieces)
        )
    cells = pieces[:first]
    for piece in pieces[first:]:
        column = re.match(r"[A-Z]*", piece, re.I | re.A)
        gap = _COLUMNS.get(column[0].upper() if column else "", -1) + first - len(cells)
        if gap < 0 or not column:
            raise Malformed(f"line {code} has its columns out of order")
        cells += [*[""] * gap, piece[column.end() :]]
    return trimmed(map(unescape, cells))


def read(body: str, base: Sheet, edition: Edition) -> Sheet:
    pieces = _MARKER.split(body)
    changes: Sheet = {}
    agencies = itertools.count(1)
    for key, text in zip(pieces[1::2], map(str.strip, pieces[2::2]), strict=True):
        code = known_code(f"{AGENCY_LINES}{next(agencies)}" if key == "48" else key)
        if repeated := _AS.fullmatch(text):
            changes[code] = changes.get(known_code(repeated[1]), ())
            if not changes[code]:
                raise Malformed(f"line {code} repeats a line that is not there")
        else:
            changes[code] = _read_line(code, text, base.get(code, ()))
    return applied(base, changes)
