"""Writing a report as Markdown: its summary, its marks, and then its blocks by section."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from ...form.blocks import Block
from ...form.keys import ACTIVE, AGENCIES, KINDS, NOW, STATUS_COLUMNS
from ...form.now import REMARKS
from ...form.report import Report
from ...form.topics import STATUS_TABLES, STATUS_TOPICS, Topic
from ...form.totals import Total, additional_total, agency_sums, kind_total, personnel_total, shown_count, status_total
from ...values.kinds import NARRATIVE
from ..corrections import corrected_report, corrections
from ..formats import Options, Written
from ..outgoing import may_quote
from ..removals import removal_sentence, removed_rows
from ..summary import summarise
from ..wire import text
from ..wire.envelope import Outgoing
from ..wire.lines import Sheet, lines_of, trimmed
from ..wire.words import CLEARED
from .syntax import HARD_BREAK, bold, escape, table
from .wording import worded

_MAX_KINDS_ACROSS = 8  # past that, the resources are listed one to a row
_MOST_CORRECTIONS = 40
_ADDED_ROWS = "Added rows"


def render(outgoing: Outgoing, options: Options) -> Written:
    document = "\n".join(_Writer(outgoing).document(options))
    return Written((re.sub(r"\n{3,}", "\n\n", document) + "\n").encode())


class _Writer:
    def __init__(self, outgoing: Outgoing) -> None:
        self.outgoing = outgoing
        self.report = outgoing.report
        self.edition = outgoing.header.edition
        self.lines = lines_of(self.edition)

    def document(self, options: Options) -> Iterator[str]:
        header = self.outgoing.header
        yield f"# Incident Status Summary ({self.edition.form}): {escape(self.report.title)}"
        yield ""
        if options.with_summary:
            yield escape(summarise(self.report, options.previous, revised=options.revised), HARD_BREAK)
            yield from ("", "---", "")
        for sentence in self.outgoing.own_marks:
            yield bold(sentence)
            yield ""
        revised = corrected_report(self.report, options.revised, options.previous)
        if revised and (corrected := corrections(self.report, revised)):
            yield from ("## What this revision corrects", "")
            yield from (f"- {escape(words)}" for words in corrected[:_MOST_CORRECTIONS])
            if len(corrected) > _MOST_CORRECTIONS:
                yield f"- And {len(corrected) - _MOST_CORRECTIONS:,} more"
            yield ""
        if removed := removed_rows(self.outgoing, options.previous):
            yield escape(removal_sentence(self.outgoing, removed))
            yield ""
        sheets = self.lines.by_block(self.lines_to_show(options.previous))
        for section, numbers in self.edition.sections.items():
            shown = [number for number in numbers if number in sheets]
            if shown:
                yield from ("", f"## {section}", "")
            for number in shown:
                yield from self.block(self.edition.numbered(number), sheets[number])
        yield ""
        if header.unverified:
            yield f"Report {header.reference}, UNVERIFIED, with no check code."
        else:
            yield f"Report {header.reference}, check code {text.check_code_of(self.outgoing)}."

    def lines_to_show(self, earlier: Report | None) -> Sheet:
        """A message's lines, but with the counts for now in their rows, and not among the remarks."""
        shown = text.lines_to_show(self.outgoing)
        since = earlier if self.outgoing.header.since else None
        remarks = str(self.edition.block_of(REMARKS))
        if remarks not in shown:
            return shown
        if not self.report.filled(REMARKS) and not (since and since.filled(REMARKS)):
            del shown[remarks]
        for topic in STATUS_TOPICS.values():
            for field in self.edition.block(topic).now_fields:
                is_cleared = since and since.filled(field.key) and may_quote(self.report, since, field.key)
                if self.report.filled(field.key) or is_cleared:
                    shown.setdefault(field.line, ())
        return self.lines.in_order(shown)

    # Values

    def values(self, code: str) -> list[str]:
        """A line's values with their accents, which the sheet has lost."""
        report = self.report
        if self.lines.added_table(code):
            return self.added_row(code)
        if code == self.lines.checklist:
            return ["\n".join(name for name in report.items(ACTIVE) if name not in self.edition.threats)]
        return [shown_count(report, field.key) for field in self.lines.fixed[code]]

    def added_row(self, code: str) -> list[str]:
        """Blank rows have no line, and a row that was removed has no values."""
        table = self.lines.added_table(code)
        rows = []
        for row in self.report.items(table):
            if cells := trimmed(self.report.spelled(key) for key in self.report.row_keys(table, row)):
                rows.append(list(cells))
        index = self.lines.row_number(code) - 1
        return rows[index] if index < len(rows) else []

    def inline(self, code: str, newline: str = "<br>") -> str:
        """A line's values, in a sentence."""
        if code == self.lines.checklist or self.lines.added_table(code):
            return escape(" ".join(self.values(code)), newline) or CLEARED
        return worded(self.report, self.lines.fixed[code], partial(escape, newline=newline)) or CLEARED

    def item(self, code: str) -> str:
        return f"- {bold(self.lines.row_label(code) + ':')} {self.inline(code)}"

    # Blocks

    def block(self, block: Block, sheet: Sheet) -> Iterator[str]:
        own_code = str(block.number)
        if block.topic is Topic.AGENCIES:
            yield from ("", self.edition.with_numbers("### {agencies}-{total_resources}. Resources"), "")
            yield from self.resources()
        elif _is_short(block):
            own_value = self.inline(own_code) if own_code in sheet else ""
            yield f"- {bold(_title(block) + ':')} {own_value}".rstrip()
            yield from (f"  {self.item(code)}" for code in sheet if code != own_code)
            return
        else:
            yield from ("", f"### {_title(block)}", "")
            yield from self.contents(block, sheet)
        yield ""

    def contents(self, block: Block, sheet: Sheet) -> Iterator[str]:
        if block.checklist:
            yield from self.checklist(sheet)
            return
        own_code = str(block.number)
        if own_code in sheet:
            yield self.inline(own_code, HARD_BREAK)
            yield ""
        row_codes = [code for code in sheet if code != own_code]
        if block.table and row_codes:
            yield from self.counts(block, row_codes)
        else:
            yield from (self.item(code) for code in row_codes)

    def counts(self, block: Block, codes: list[str]) -> Iterator[str]:
        assert block.table
        has_now = any(self.report.filled(field.key) for field in block.now_fields)
        now_by_line = {field.line: self.report.spelled(field.key) for field in block.now_fields}
        rows = []
        for code in codes:
            values = self.values(code)
            if has_now and code in now_by_line:
                values.append(now_by_line[code])
            cells = [escape(value) for value in trimmed(values)]
            if self.lines.added_table(code):
                rows.append(cells or [_ADDED_ROWS, CLEARED])  # its first cell is its label
            else:
                rows.append([self.lines.row_label(code), *(cells or [CLEARED])])
        if status_table := STATUS_TABLES.get(block.topic):
            totals = [status_total(self.report, status_table, column) for column in STATUS_COLUMNS]
            if not all(total.blank for total in totals):
                rows.append([bold("Total"), *(_bold_total(total) for total in totals)])
        columns = [column.capitalize() for column in block.table.columns.values()]
        if has_now:
            columns.append(NOW.capitalize())
        yield from table(["Status" if status_table else "Structures", *columns], rows)

    def checklist(self, sheet: Sheet) -> Iterator[str]:
        for code, cells in sheet.items():
            if code in self.lines.boxes:
                tick = "x" if self.lines.boxes[code] in self.report.items(ACTIVE) else " "
                item = f"- [{tick}] {self.lines.row_label(code)}"
                note = escape(self.values(code)[0]) if cells else CLEARED
                yield f"{item}: {note}" if note else item
            elif code == self.lines.checklist:
                yield f"- {self.inline(code)}"
            elif cells:
                yield f"- [x] {self.inline(code)}"
            else:
                yield f"- [ ] {_ADDED_ROWS}: {CLEARED}"

    # The resource table

    def resources(self) -> Iterator[str]:
        kinds = [escape(name) for name in self.report.names(KINDS).values()]
        rows = [self.agency_row(row) for row in self.report.items(AGENCIES)]
        if not rows and not kinds:
            yield CLEARED
            return
        rows.append(self.totals_row())
        agency_heading = self.title(Topic.AGENCIES)
        people_headings = [self.title(Topic.ADDITIONAL_PERSONNEL), self.title(Topic.TOTAL_PERSONNEL)]
        yield self.edition.with_numbers("Each cell of block {resources} is resources/personnel.")
        if len(kinds) <= _MAX_KINDS_ACROSS:
            yield from table([agency_heading, *kinds, *people_headings], rows)
            return
        committed = []
        people = []
        for agency, *cells, additional, personnel in rows:
            committed += [[agency, kind, cell] for kind, cell in zip(kinds, cells, strict=True) if cell]
            people.append([agency, additional, personnel])
        yield from table([agency_heading, self.title(Topic.RESOURCES), "Committed"], committed, text_columns=2)
        yield from table([agency_heading, *people_headings], people)

    def agency_row(self, row: str) -> list[str]:
        cells = [escape(self.report.spelled(key)) for key in self.report.row_keys(AGENCIES, row)]
        return [*cells, str(agency_sums(self.report, row).personnel)]

    def totals_row(self) -> list[str]:
        report = self.report
        totals = [kind_total(report, kind) for kind in report.items(KINDS)]
        totals += [additional_total(report), personnel_total(report)]
        return [bold(self.title(Topic.TOTAL_RESOURCES)), *(_bold_total(total) for total in totals)]

    def title(self, topic: Topic) -> str:
        return _title(self.edition.block(topic))


def _title(block: Block) -> str:
    return f"{block.number}. {block.title}"


def _is_short(block: Block) -> bool:
    """Has it no table and no narrative, so that it fits in an item of a list?"""
    return not (block.table or block.checklist or any(field.kind is NARRATIVE for field in block.fields))


def _bold_total(total: Total) -> str:
    return "" if total.blank else bold(str(total))
