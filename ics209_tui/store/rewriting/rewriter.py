"""The new bytes of a draft's file, by the quickest way that keeps its comments and its order."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ...errors import Ics209Error
from ...form.keys import AGENCIES
from ...form.report import Report
from ...form.tables import Tables, from_tables, to_tables
from ..draft_file import DraftFile
from ..files import decode
from ..toml_text import comments, layout, parse
from .excerpts import ExcerptRewriter
from .folding import LARGE, Folded, fold, unfold
from .patching import Patch


class Rewriter:
    """Keeps tomlkit's document from one save to the next, since parsing it is the slow part."""

    def __init__(self) -> None:
        self._documents: dict[str, Any] = {}  # at most one, by its text
        self._last_dump = ""
        self._excerpts = ExcerptRewriter(self._rewritten)

    def _is_plain(self, text: str, report: Report) -> bool:
        """Is the text just what `dump` writes? Then it holds nothing of a person's to keep."""
        if not text or text == self._last_dump:
            return True
        return not comments(text) and text == layout(to_tables(report))

    def prepare(self, file: DraftFile) -> None:
        """Does the slow part ahead of the first change. How a large file is parsed depends on the change."""
        text = decode(file.data)
        if len(text) >= LARGE:
            self._excerpts.prepare(text)
        elif text not in self._documents and not self._is_plain(text, file.report):
            self._documents = {text: _document(text)}

    def rewrite(self, file: DraftFile, report: Report) -> bytes:
        """The file's new bytes, saying what `report` says."""
        result = self._excerpts.rewrite(decode(file.data), file.report, report)
        if b"\r\n" in file.data:
            result = result.replace("\n", "\r\n")
        return result.encode()

    def _rewritten(self, text: str, before: Report, after: Report) -> str:
        if text not in self._documents and self._is_plain(text, before):
            self._last_dump = layout(to_tables(after))
            return self._last_dump
        old = to_tables(before)
        new = to_tables(after)
        result = self._patched_in_place(text, Patch(before, after, styled=True), old, new)
        if result is None:  # a layout that tomlkit gets wrong: every key and comment is kept, but not its place
            tables = parse(text)
            Patch(before, after, styled=False).apply(tables, old, new)
            result = layout(tables)
        return _with_lost_comments(result, original=text)

    def _patched_in_place(self, text: str, patch: Patch, old: Tables, new: Tables) -> str | None:
        """None if tomlkit cannot make the change rightly."""
        folded = _fold_if_large(text, patch, old, new)
        document = self._documents.pop(folded.text, None)
        if document is None:
            document = _document(folded.text)
        if document is None:
            return None
        try:
            patch.apply(document, old, new)
            patched = document.as_string()
            result = unfold(patched, folded.hidden)
            if patch.reshaped and to_tables(from_tables(parse(result))) != new:
                return None
        except (Ics209Error, ValueError, KeyError, TypeError, AttributeError):
            return None
        self._documents = {patched: document}
        return result


def _with_lost_comments(text: str, *, original: str) -> str:
    """A comment that stood by a row that is gone moves to the end."""
    lost = Counter(comments(original)) - Counter(comments(text))
    if not lost:
        return text
    return "\n".join([text.rstrip("\n"), *lost.elements(), ""])


def _document(text: str) -> Any:
    """None for valid TOML that tomlkit cannot edit."""
    import tomlkit

    try:
        return tomlkit.parse(text)
    except ValueError:
        return None


def _fold_if_large(text: str, patch: Patch, old: Tables, new: Tables) -> Folded:
    if len(text) < LARGE:
        return Folded(text, {})
    before = _agencies_by_id(patch.before, old)
    after = _agencies_by_id(patch.after, new)
    untouched = {index for index, row_id in enumerate(before) if before[row_id] == after.get(row_id)}
    return fold(text, agency_count=len(before), untouched=untouched)


def _agencies_by_id(report: Report, tables: Tables) -> dict[str, Tables]:
    rows = tables.get("resources", {}).get("agencies", [])
    return dict(zip(report.items(AGENCIES), rows, strict=True))
