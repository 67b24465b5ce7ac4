"""The brief: values keyed by block number, for a person who has the form."""

from __future__ import annotations

import itertools
import re
from string import ascii_uppercase

from ...form.edition import Edition
from ...form.keys import KINDS, MAX_ROWS
from .envelope import Outgoing, end_line
from .lines import Cells, Lines, Malformed, Sheet, lines_of, trimmed
from .words import BREAK, CLEARED, escape, spell_out, split, unescape, wrap

LETTER = "B"
WIDTH = 76
_MARKER = re.compile(r"(?<!\S)([1-9][0-9]?(?:[A-Za-z][0-9]{0,3}|\.[0-9A-Za-z]{1,5})?)\)(?=\S)", re.A)
_SAME = re.compile(r"(?<!\S)\(same ([0-9]{1,5})(?:-([0-9]{1,5}))?\)(?!\S)", re.I)
_AS = re.compile(r"\(as ([\w.]{1,9})\)", re.I)
_COLUMN_LETTERS = re.compile(r"[A-Za-z]*")
_DITTO = '"'
_MAX_SENTENCES = 2000  # past that, looking for repeated ones takes too long
_MAX_COPIED = 2_000_000  # characters that one line may copy from the earlier report
# A reference is harder to read than the words, so it must be worth it. All are in characters.
_LEAST_SAVED_BY_SAME = 5
_SHORTEST_FOR_DITTO = 10
_SHORTEST_FOR_AS = 21


def column_name(index: int) -> str:
    """A, B, ... Z, AA, as in a spreadsheet."""
    rounds, letter = divmod(index, len(ascii_uppercase))
    if rounds:
        return column_name(rounds - 1) + ascii_uppercase[letter]
    return ascii_uppercase[letter]


_COLUMNS = {column_name(index): index for index in range(MAX_ROWS[KINDS])}


def _first_lettered_cell(lines: Lines, code: str) -> int | None:
    """From which cell on a line of the resource table gives each its column's letter; None on other lines."""
    if code == lines.kinds:
        return 0
    if lines.is_agency(code):
        return 2  # after the name and the additional personnel
    return None


def _words(text: str, separators: str = "") -> str:
    """A value on one line, escaped so that none of it reads as a code or one of the separators."""
    escaped = []
    for line in text.split("\n"):
        followed = escape(line, separators) + ";"  # as it may be, which would make a code of a closing `7)`
        escaped.append(_MARKER.sub(r"\1\\)", followed).removesuffix(";"))
    return f" {BREAK} ".join(escaped)


def _sentences(text: str) -> list[str]:
    """A sentence ends with a word that ends in . ! or ?, or before a new line."""
    return re.split(r"(?<=[.!?]) | (?=\* )", _words(text))


# Writing


def _common_length(new: list[str], old: list[str]) -> int:
    """How many sentences the two start with alike."""
    length = 0
    for ours, theirs in zip(new, old, strict=False):
        if ours != theirs:
            break
        length += 1
    return length


def _longest_run(new: list[str], old: list[str]) -> tuple[int, int]:
    """The start and length of the longest run in `old` that `new` opens with. The length is 0 if there is none."""
    best_start, best_length = 0, 0
    for start, sentence in enumerate(old):
        if sentence == new[0]:
            length = _common_length(new, old[start:])
            if length > best_length:
                best_start, best_length = start, length
    return best_start, best_length


def _against(text: str, earlier: str) -> str:
    """The value, with each run of sentences that the earlier one had given by number."""
    old, new = _sentences(earlier), _sentences(text)
    if len(old) + len(new) > _MAX_SENTENCES:
        return _words(text)
    pieces = []
    while new:
        start, length = _longest_run(new, old)
        if not length:
            pieces.append(new.pop(0))
            continue
        spelled = " ".join(new[:length])
        same = f"(same {start + 1}-{start + length})" if length > 1 else f"(same {start + 1})"
        pieces.append(same if len(spelled) - len(same) >= _LEAST_SAVED_BY_SAME else spelled)
        new = new[length:]
    return " ".join(pieces)


def _with_dittos(pieces: list[str], cells: Cells, earlier: Cells) -> list[str]:
    shortened = list(pieces)
    for index, (cell, earlier_cell) in enumerate(zip(cells, earlier, strict=False)):
        if cell == earlier_cell and len(cell) >= _SHORTEST_FOR_DITTO:
            shortened[index] = _DITTO
    return shortened


def _lettered(pieces: list[str]) -> list[str]:
    """Those that are not blank, each after its column's letter."""
    lettered = []
    for index, piece in enumerate(pieces):
        if piece:
            gap = "" if piece[0].isdigit() else " "
            lettered.append(column_name(index) + gap + piece)
    return lettered


def _line(lines: Lines, code: str, cells: Cells, earlier: Cells) -> str:
    if not cells:
        return CLEARED
    if lines.has_one_cell(code):
        return _against(cells[0], earlier[0]) if earlier else _words(cells[0])
    pieces = [f"\\{cell}" if cell == _DITTO else _words(cell, ";") for cell in cells]
    first = _first_lettered_cell(lines, code)
    if first is None:
        return ";".join(_with_dittos(pieces, cells, earlier))
    return ";".join(pieces[:first] + _lettered(pieces[first:]))


def write(out: Outgoing, forbidden: str = "") -> str:
    """`forbidden` holds the characters that the link cannot carry."""
    lines = lines_of(out.header.edition)
    paragraphs = [out.header.brief(LETTER)]
    first_said_in: dict[Cells, str] = {}
    for code, cells in out.changes.items():
        text = _line(lines, code, cells, out.base.get(code, ()))
        if len(text) >= _SHORTEST_FOR_AS and lines.has_one_cell(code):
            if cells in first_said_in:
                text = f"(as {first_said_in[cells]})"
            else:
                first_said_in[cells] = code
        is_numbered_by_order = lines.is_agency(code) and not out.header.since
        marker = lines.resource_block if is_numbered_by_order else code
        paragraphs += re.split(r" (?=\* )", f"{marker}){text}")
    content = "\n".join(line for paragraph in paragraphs for line in wrap(spell_out(paragraph, forbidden), WIDTH))
    return f"{content}\n{end_line(content, out.header)}\n"


# Reading


def line_starts(body: str, edition: Edition) -> list[int]:
    return [found.start() for found in _MARKER.finditer(body)]


def body_start(content: str, edition: Edition) -> int:
    found = _MARKER.search(content)
    return found.start() if found else len(content)


def _with_sentences_copied(code: str, text: str, earlier: Cells) -> str:
    """The text with each `(same 2-4)` replaced by those sentences of the earlier line."""
    old = _sentences(earlier[0]) if earlier else []
    room = _MAX_COPIED

    def copy(found: re.Match[str]) -> str:
        nonlocal room
        first, last = int(found[1]), int(found[2] or found[1])
        copied = " ".join(old[first - 1 : last])
        room -= len(copied)
        if not 1 <= first <= last <= len(old) or room < 0:
            raise Malformed(f"line {code} repeats sentences that the earlier report does not have")
        return copied

    return _SAME.sub(copy, text)


def _in_their_columns(code: str, pieces: list[str]) -> list[str]:
    """The inverse of `_lettered`."""
    cells: list[str] = []
    for piece in pieces:
        found = _COLUMN_LETTERS.match(piece)
        letters = found[0] if found else ""
        column = _COLUMNS.get(letters.upper())
        if column is None or column < len(cells):
            raise Malformed(f"line {code} has its columns out of order")
        cells += [""] * (column - len(cells))
        cells.append(piece.removeprefix(letters))
    return cells


def _read_line(lines: Lines, code: str, text: str, earlier: Cells) -> Cells:
    if text.lower() == CLEARED:
        return ()
    if lines.has_one_cell(code):
        return trimmed([unescape(_with_sentences_copied(code, text, earlier))])
    pieces = split(text, ";")
    first = _first_lettered_cell(lines, code)
    if first is not None:
        return trimmed(unescape(piece) for piece in pieces[:first] + _in_their_columns(code, pieces[first:]))
    cells = []
    for index, piece in enumerate(pieces):
        earlier_cell = earlier[index] if index < len(earlier) else ""
        cells.append(earlier_cell if piece == _DITTO else unescape(piece))
    return trimmed(cells)


def read(body: str, base: Sheet, edition: Edition) -> Sheet:
    lines = lines_of(edition)
    pieces = _MARKER.split(body)
    changes: Sheet = {}
    agency_numbers = itertools.count(1)
    for marker, spaced_text in zip(pieces[1::2], pieces[2::2], strict=True):
        if marker == str(lines.resource_block):
            code = lines.known_code(f"{lines.agency_prefix}{next(agency_numbers)}")
        else:
            code = lines.known_code(marker)
        text = spaced_text.strip()
        if repeated := _AS.fullmatch(text):
            changes[code] = changes.get(lines.known_code(repeated[1]), ())
            if not changes[code]:
                raise Malformed(f"line {code} repeats a line that is not there")
        else:
            changes[code] = _read_line(lines, code, text, base.get(code, ()))
    return lines.applied(base, changes)
