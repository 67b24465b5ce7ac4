"""What changed between two reports, as rows."""

from __future__ import annotations

from ..figures.change_lines import ChangeLine, change_lines
from ..figures.changes import Change
from .canvas import Row, paragraph, width_of, wrapped


def change_rows(changes: list[Change], width: int) -> list[Row]:
    lines = change_lines(changes, fits=lambda text: width_of(f" {text}") < width)
    return [row for line in lines for row in _rows(line, width)] or [Row(" Nothing changed.")]


def _rows(line: ChangeLine, width: int) -> list[Row]:
    if line.heading:
        return [Row(f" {line.heading}", "strong")]
    if line.news:
        return [Row(f" {line.label}", "quiet").add(line.text).add(line.news, "strong")]
    if line.label:
        return paragraph(line.label, width, "quiet")
    # Later rows stand under the text, so that on a terminal with no dim, none of the old is taken for news.
    style = "quiet" if line.is_old else ""
    first, *more = wrapped(line.text, width - len(line.margin) - 1)
    return [Row(line.margin + first, style), *(Row(" " * len(line.margin)).add(text, style) for text in more)]
