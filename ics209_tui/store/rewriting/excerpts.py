"""Saving a large resource table by rewriting an excerpt: the file without the agencies that have not changed.

A save shares the interpreter with the keys, so the less it does, the less a key can be kept waiting.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...form.keys import AGENCIES, KINDS
from ...form.record import CONFLICTS
from ...form.report import Report
from ..toml_text import headers
from .folding import LARGE

Rewrite = Callable[[str, Report, Report], str]  # given a file's text, what it says, and what it is to say
_ROW_START = f"{AGENCIES}["


class _Pieces(NamedTuple):
    """A file's text, cut before and after each agency."""

    head: str
    agencies: list[str]
    tail: str

    def joined(self) -> str:
        return "".join([self.head, *self.agencies, self.tail])


def _cut(text: str) -> _Pieces | None:
    """None unless the agencies have headers of their own, and stand together."""
    openings = [header for header in headers(text) if not header[0].lstrip().startswith(f"[{AGENCIES}.")]
    places = [place for place, header in enumerate(openings) if header[0].lstrip().startswith(f"[[{AGENCIES}]]")]
    if not places or places[-1] - places[0] + 1 != len(places):
        return None
    starts = [header.start() for header in openings] + [len(text)]
    agencies = [text[starts[place] : starts[place + 1]] for place in places]
    return _Pieces(head=text[: starts[places[0]]], agencies=agencies, tail=text[starts[places[-1] + 1] :])


def _agency_of(key: str) -> str:
    """The id of the row that a key lies in; "" if it lies in no agency."""
    return key[len(_ROW_START) : key.index("]")] if key.startswith(_ROW_START) else ""


def _changed_keys(before: Report, after: Report) -> list[str]:
    old = before.values
    changed = [key for key, text in after.values.items() if old.get(key) != text]
    return [*changed, *(old.keys() - after.values.keys())]


def _with_only(report: Report, keys: list[str], agencies: list[str]) -> Report:
    excerpt = Report({key: report[key] for key in keys if report[key]}, report.strays)
    excerpt.set_items(AGENCIES, agencies)
    return excerpt


def _has_the_same_table(before: Report, after: Report) -> bool:
    """The same rows and columns. A conflict names its agency by its place, which an excerpt would change."""
    if before[CONFLICTS] or after[CONFLICTS] or before[AGENCIES] != after[AGENCIES]:
        return False
    return before.names(KINDS) == after.names(KINDS)


class ExcerptRewriter:
    def __init__(self, rewrite: Rewrite) -> None:
        self._rewrite = rewrite
        self._text = ""
        self._pieces: _Pieces | None = None  # of that text, since finding them is slow too

    def prepare(self, text: str) -> None:
        if text != self._text:
            self._pieces = _cut(text)
            self._text = text

    def rewrite(self, text: str, before: Report, after: Report) -> str:
        """By an excerpt where that can be done, and otherwise whole."""
        if len(text) >= LARGE and _has_the_same_table(before, after):
            self.prepare(text)
            if self._pieces and (pieces := self._rewrite_excerpt(self._pieces, before, after)):
                self._pieces = pieces
                self._text = pieces.joined()
                return self._text
        return self._rewrite(text, before, after)

    def _rewrite_excerpt(self, pieces: _Pieces, before: Report, after: Report) -> _Pieces | None:
        agencies = before.items(AGENCIES)
        if len(pieces.agencies) != len(agencies):
            return None
        changed = _changed_keys(before, after)
        kept = {_agency_of(key) for key in changed}
        kept.add(agencies[-1])  # so that the excerpt ends as the file does
        places = [place for place, agency in enumerate(agencies) if agency in kept]
        rows = [agencies[place] for place in places]
        keys = changed + [key for key in after.values if not key.startswith(_ROW_START)]
        for row in rows:
            keys += after.row_keys(AGENCIES, row)
        excerpt = pieces._replace(agencies=[pieces.agencies[place] for place in places])
        result = _cut(self._rewrite(excerpt.joined(), _with_only(before, keys, rows), _with_only(after, keys, rows)))
        if result is None or len(result.agencies) != len(places):
            return None
        whole = list(pieces.agencies)
        for place, agency in zip(places, result.agencies, strict=True):
            whole[place] = agency
        return result._replace(agencies=whole)
