"""The roll-up in GitHub-flavoured Markdown."""

from __future__ import annotations

from functools import lru_cache

from ...reports.markdown import syntax
from ..model import Rollup
from ..outline import outline
from ..parts import Cover, Heading, Item, Lead, Notice, Part, Prose, Story, Table

_escaped = lru_cache(maxsize=4096)(syntax.escape)  # an incident is named many times over


def write(rollup: Rollup, cover: Cover) -> bytes:
    lines: list[str] = []
    previous: Part | None = None
    for part in outline(rollup, cover, is_narrow=False):
        is_in_list = isinstance(previous, Item) and isinstance(part, Item)
        if previous is not None and not is_in_list:
            lines.append("")
        lines += _laid_out(part)
        previous = part
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def _laid_out(part: Part) -> list[str]:
    match part:
        case Heading(text, level):
            return [f"{'#' * level} {text}"]
        case Lead(statements):
            return ["\n\n".join(_escaped(statement) for statement in statements)]
        case Notice(text):
            return [f"> **{text}**"]
        case Prose(text):
            return [_escaped(text)]
        case Item("", text):
            return [f"- {_escaped(text)}"]
        case Item(lead, text):
            return [f"- **{_escaped(lead)}**: {_escaped(text)}"]
        case Story(heading, text):
            return [f"### {_escaped(heading)}", "", _escaped(text)]
        case Table():
            return _table(part)


def _table(table: Table) -> list[str]:
    columns = len(table.headings)
    rows = [table.headings, ["---", *["--:"] * (columns - 1)]]
    for row in table.rows:
        cells = [_escaped(row[0]), *(cell.replace("*", r"\*") for cell in row[1:])]
        if len(row) == 1 or (table.has_total and row is table.rows[-1]):
            cells[0] = f"**{cells[0]}**"
        rows.append(cells + [""] * (columns - len(cells)))
    return [f"| {' | '.join(row)} |" for row in rows]
