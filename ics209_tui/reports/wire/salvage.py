"""Reading what can be read of a text or brief whose check fails. Nothing here is proved, and all of it is said."""

from __future__ import annotations

import difflib
import itertools
import re
from typing import NamedTuple

from ...form.edition import Edition
from ...values.kinds import shorten
from . import brief, text
from .envelope import END, START, Header, read_header
from .lines import ADDED, Malformed
from .repairs import likeliest
from .sheet import from_sheet
from .words import joined, words_of

_MARKS = ("EXERCISE", "DRAFT", "INCOMPLETE", "SENSITIVE", "WITHHELD", "SINCE", "UNCHANGED")
_LIKE_A_MARK = 0.75
_LIKE_A_TITLE = 0.85
_FEWEST_LINES = 2  # of a whole report; with fewer it is only the mention of one
_MOST_LINES = 400  # that are tried one by one
_QUOTED_LENGTH = 60
_UNPRINTABLE = re.compile(r"[^ -~]")


class Salvaged(NamedTuple):
    header: Header
    body: str
    words: str  # all that came, on one line
    notes: list[str]


def _quoted(words: str) -> str:
    return f'"{shorten(words, _QUOTED_LENGTH)}"'


def _with_titles_mended(received: str, edition: Edition, notes: list[str]) -> str:
    """Otherwise a block whose title took the damage would read as more of the block before."""
    markers = {f"{marker}:".upper(): f"{marker}:" for marker in text.markers(edition)}
    most_words = max(len(marker.split()) for marker in markers)
    lines = received.split("\n")
    for index, line in enumerate(lines[:_MOST_LINES]):
        words = " ".join(line.split())
        if text.body_start(words, edition) == 0 or not re.match(r"\S?[0-9.-]", words):
            continue
        word_ends = [found.end() for found in re.finditer(r"\S+", words[:80])]
        ends = [end for end in word_ends if words[end - 1] == ":"][:1] or word_ends[: most_words + 1]
        best_likeness, best_marker, best_end = _LIKE_A_TITLE, "", 0
        for end in ends:
            opening = words[:end].upper()
            for close in difflib.get_close_matches(opening, markers, n=1, cutoff=_LIKE_A_TITLE):
                likeness = difflib.SequenceMatcher(a=close, b=opening).ratio()
                if likeness >= best_likeness:
                    best_likeness, best_marker, best_end = likeness, markers[close], end
        if best_marker:
            notes.append(f"{_quoted(_UNPRINTABLE.sub('?', words[:best_end]))} was taken for {_quoted(best_marker)}.")
            lines[index] = best_marker + words[best_end:]
    return "\n".join(lines)


def _with_marks_mended(head: str, notes: list[str]) -> str:
    """An exercise must not pass for a real incident because that one word took the damage."""

    def mended(found: re.Match[str]) -> str:
        close = difflib.get_close_matches(found[0].upper(), _MARKS, n=1, cutoff=_LIKE_A_MARK)
        if not close or close[0] == found[0].upper() or found[0].upper() == "INCIDENT":
            return found[0]
        notes.append(f"{_quoted(found[0])} was taken for {_quoted(close[0])}.")
        return close[0]

    head = re.sub(r"[^\s:]{4,12}", mended, head)
    if "NOT A REAL INCIDENT" in head.upper():
        head += " EXERCISE"
    return head


def _lines_of_text(body: str, edition: Edition, left_out: list[str]) -> list[str]:
    """Less the rows that must belong to a block whose title is lost, and would be read as another's."""
    starts = text.line_starts(body, edition)
    lines: list[str] = []
    labels: set[str] = set()
    is_astray = False
    for start, end in itertools.pairwise([*starts, len(body)]):
        line = body[start:end].strip()
        label = line.partition(":")[0].lower()
        if not line.startswith("- "):
            labels.clear()
            is_astray = False
        elif f"- {text.TOTAL.lower()}" in labels or (label in labels and label != f"- {ADDED.lower()}"):
            is_astray = True
        labels.add(label)
        if is_astray:
            left_out.append(line)
        elif lines and _block_of(line) in edition.resource_blocks and _block_of(lines[-1]) in edition.resource_blocks:
            lines[-1] += " " + line  # the agencies cannot be read without the totals, which name the columns
        else:
            lines.append(line)
    return lines


def _block_of(line: str) -> int:
    found = re.match("[0-9]+", line)
    return int(found[0]) if found else 0


def _lines_of_brief(body: str, edition: Edition, left_out: list[str]) -> list[str]:
    """Less any line whose code came before, which would replace the earlier one."""
    starts = brief.line_starts(body, edition)
    lines = []
    codes = set()
    for start, end in itertools.pairwise([*starts, len(body)]):
        line = body[start:end].strip()
        code = line.partition(")")[0].upper()
        is_agency = code.isdigit() and int(code) in edition.resource_blocks
        if code in codes and not is_agency:
            left_out.append(line)
        else:
            lines.append(line)
        codes.add(code)
    return lines


def _can_be_read(letter: str, lines: list[str], edition: Edition) -> bool:
    read = text.read if letter == text.LETTER else brief.read
    try:
        from_sheet(read(" ".join(lines), {}, edition), edition)
    except Malformed:
        return False
    return True


def _readable(letter: str, lines: list[str], edition: Edition, left_out: list[str]) -> list[str]:
    if _can_be_read(letter, lines, edition):
        return lines
    if len(lines) > _MOST_LINES:
        return []
    kept: list[str] = []
    for line in lines:
        if _can_be_read(letter, [*kept, line], edition):
            kept.append(line)
        else:
            left_out.append(line)
    return kept


def salvage(received: str, letter: str) -> Salvaged | None:
    """None unless it says which report it is, and some of its lines can be read. `letter` is its format's."""
    if letter not in (text.LETTER, brief.LETTER):
        return None
    notes: list[str] = []
    received = likeliest(received)
    start = START.search(received)
    if not start:
        return None
    received = received[start.start() :]
    try:
        edition = read_header(joined(words_of(received[:200]))).edition
    except Malformed:
        return None
    if letter == text.LETTER:
        received = _with_titles_mended(received, edition, notes)
    words, unprintable = _UNPRINTABLE.subn("?", joined(words_of(received)))
    if unprintable:
        notes.append("Characters that no report is sent in are shown as ?.")
    end = END.search(words)
    if not end:
        notes.append("It has no end, so blocks may be missing, and its last may hold words that came after it.")
    content = words[: end.start()].rstrip() if end else words

    left_out: list[str] = []
    body_start = text.body_start if letter == text.LETTER else brief.body_start
    split = _lines_of_text if letter == text.LETTER else _lines_of_brief
    head_length = body_start(content, edition)
    try:
        header = read_header(_with_marks_mended(content[:head_length], notes))
    except Malformed:
        return None
    lines = split(content[head_length:], edition, left_out)
    if not (header.since and letter == brief.LETTER):  # that cannot be tried without its base
        lines = _readable(letter, lines, edition, left_out)
    if not lines or (len(lines) < _FEWEST_LINES and not header.since):
        return None
    notes += [f"This could not be placed, and is left out: {_quoted(line)}" for line in left_out]
    return Salvaged(header, " ".join(lines), words, notes)
