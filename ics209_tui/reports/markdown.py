"""The report in GitHub-flavoured Markdown, which also reads well raw."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..form.keys import ACTIVE, AGENCIES, KINDS, STATUS_COLUMNS
from ..form.legacy import BY_BLOCK, LINES, SECTIONS, STRUCTURE_COLUMNS, THREATS
from ..form.totals import additional_total, agency_sums, kind_total, personnel_total
from ..values.kinds import squeeze
from .ascii import without_word_bullets
from .wire import text
from .wire.envelope import Outgoing
from .wire.sheet import ADDED_ROWS, THREAT_LINES, Sheet, block_in, trimmed
from .wire.words import CLEARED

_SPECIAL = re.compile(r"[\\`*\[\]<|~]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)|#(?=#*\s*$)|:(?=[a-z][\w+-]*:)|\$(?![\d ])")
_BLOCK_START = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[#>+=:-]))")
_WIDEST_TABLE = 8  # kinds; past that, the resources are listed one to a row


def escape(value: str, newline: str = "<br>") -> str:
    """User text as Markdown that shows exactly that text."""
    lines = (squeeze(line) for line in without_word_bullets(value).split("\n"))
    visible = ("".join(one if one.isprintable() else f"(U+{ord(one):04X})" for one in line) for line in lines)
    return newline.join(_BLOCK_START.sub(r"\1\\", _SPECIAL.sub(r"\\\g<0>", line)) for line in visible if line)


def _table(head: list[str], rows: list[list[str]], text_columns: int = 1) -> Iterator[str]:
    yield ""
    rule = ["---" if column < text_columns else "--:" for column in range(len(head))]
    for row in (head, rule, *rows):
        yield f"| {' | '.join(row + [''] * (len(head) - len(row)))} |"
    yield ""


class _Writer:
    def __init__(self, out: Outgoing) -> None:
        self.report, self.edition = out.report, out.header.edition
        self.blocks: dict[int, Sheet] = {}
        for code, cells in text.lines_to_show(out).items():
            self.blocks.setdefault(block_in(code), {})[code] = cells

    def values(self, code: str) -> list[str]:
        """A line's values with their accents, which the sheet has lost."""
        report = self.report
        if table := ADDED_ROWS.get(code[:3]):
            rows = [trimmed(map(report.spelled, report.row_keys(table, row))) for row in report.items(table)]
            return list(next(iter([row for row in rows if row][int(code[3:]) - 1 :]), ()))
        if code == "34":
            return ["\n".join(name for name in report.items(ACTIVE) if name not in THREATS)]
        spelled = [report.spelled(field.key) for field in LINES[code]]
        if code == "22":
            angles = (report.value(field.key) for field in LINES[code])
            return [f"{one} ({angle.notation})" if angle else one for one, angle in zip(spelled, angles, strict=True)]
        return spelled

    def inline(self, code: str, newline: str = "<br>") -> str:
        pairs = zip(text.parts_of(code), self.values(code), strict=False)
        return "; ".join(f"{part} {escape(value, newline)}".strip() for part, value in pairs if value) or CLEARED

    def counts(self, block: int, codes: list[str]) -> Iterator[str]:
        columns = STRUCTURE_COLUMNS if block == 30 else STATUS_COLUMNS
        rows = []
        for code in codes:
            label = [] if code[:3] in ADDED_ROWS else [text.row_label(self.edition, code)]
            cells = list(map(escape, trimmed(self.values(code))))
            rows.append(label + cells if cells else [*(label or [text.ADDED]), CLEARED])
        if totals := text.status_totals(self.report, block):
            rows.append([f"**{total}**" if total else "" for total in (text.TOTAL, *totals)])
        yield from _table(["Structures" if block == 30 else "Status", *map(str.capitalize, columns.values())], rows)

    def checklist(self, lines: Sheet) -> Iterator[str]:
        for code, cells in lines.items():
            if code in THREAT_LINES:
                box = "x" if THREAT_LINES[code] in self.report.items(ACTIVE) else " "
                note = escape(self.values(code)[0]) if cells else CLEARED
                yield f"- [{box}] {text.row_label(self.edition, code)}" + (f": {note}" if note else "")
            elif code == "34":
                yield f"- {self.inline(code)}"
            else:
                yield f"- [x] {self.inline(code)}" if cells else f"- [ ] {text.ADDED}: {CLEARED}"

    def resources(self) -> Iterator[str]:
        report, titles = self.report, self.edition.titles
        kinds = {kind: escape(name) for kind, name in report.names(KINDS).items()}
        rows = [
            [
                *(escape(report.spelled(key)) for key in report.row_keys(AGENCIES, row)),
                str(agency_sums(report, row).personnel),
            ]
            for row in report.items(AGENCIES)
        ]
        if not rows and not kinds:
            yield CLEARED
            return
        totals = [*(kind_total(report, kind) for kind in kinds), additional_total(report), personnel_total(report)]
        rows.append([f"**52. {titles[52]}**", *(f"**{total}**" if str(total) else "" for total in totals)])
        agency, people = f"48. {titles[48]}", [f"50. {titles[50]}", f"51. {titles[51]}"]
        yield "Each cell of block 49 is resources/personnel."
        if len(kinds) <= _WIDEST_TABLE:
            yield from _table([agency, *kinds.values(), *people], rows)
            return
        listed = [
            [row[0], kind, cell] for row in rows for kind, cell in zip(kinds.values(), row[1:], strict=False) if cell
        ]
        yield from _table([agency, f"49. {titles[49]}", "Committed"], listed, 2)
        yield from _table([agency, *people], [[row[0], *row[-2:]] for row in rows])

    def block(self, block: int, lines: Sheet) -> Iterator[str]:
        title = f"{block}. {self.edition.titles[block]}"
        if block < 28 or 42 <= block <= 46:
            yield f"- **{title}:** {self.inline(str(block))}"
            return
        yield from ("", "### 48-52. Resources" if block == 48 else f"### {title}", "")
        rows = [code for code in lines if code != str(block)]
        if block == 48:
            yield from self.resources()
        elif block == 34:
            yield from self.checklist(lines)
        elif len(BY_BLOCK[block]) == 1 or block == 30:
            yield self.inline(str(block), "  \n") if str(block) in lines else ""
        elif block > 34:
            yield from (f"- **{text.row_label(self.edition, code)}:** {self.inline(code)}" for code in rows)
        if rows and block <= 32:
            yield from self.counts(block, rows)
        yield ""


def write(out: Outgoing) -> str:
    writer, header = _Writer(out), out.header
    lines = [f"# Incident Status Summary ({header.edition.form}): {escape(out.report.title)}", ""]
    for _, sentence in header.marks():
        lines += [f"**{sentence}**", ""]
    for section, blocks in SECTIONS.items():
        if shown := [block for block in blocks if block in writer.blocks]:
            lines += ["", f"## {section}", ""]
            for block in shown:
                lines += writer.block(block, writer.blocks[block])
    lines += ["", f"Report {header.reference}, check code {text.check_code_of(out)}."]
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)) + "\n"
