"""The plain-text report: for a reader with no software, and unambiguous for the program."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from ...form.edition import Edition
from ...form.keys import AGENCIES, KINDS, MAX_ROWS, STATUS_COLUMNS
from ...form.report import Report
from ...form.topics import STATUS_TOPICS, Topic
from ...form.totals import additional_total, agency_sums, kind_total, personnel_total, status_total
from ...values.places import NOTATIONS
from .envelope import Outgoing, end_line
from .lines import ADDED, Cells, Lines, Malformed, Sheet, lines_of, trimmed
from .sheet import agency_lines
from .text_layout import BLANK_LINE, Pair, Paragraph, Piece, TableRow, in_first_layout, laid_out, prose
from .words import BREAK, CLEARED, LONE_BREAK, escape, split, unescape

LETTER = "T"
TOTAL = "Total"
_MARKER_START = re.compile(r"(?<!\S)(?:- |[0-9-]++\.)", re.A)
_NOTATION = re.compile(rf" \((?:{'|'.join(NOTATIONS)})\)$", re.I)
_ADDITIONAL_PERSONNEL = re.compile(r"(?:additional )?personnel (.+)", re.I)
# From the significant events on, a blank line comes before each block but these short ones.
_SET_CLOSE = (Topic.COMPLETION_DATE, Topic.DEMOBILIZATION_DATE, Topic.COST_TO_DATE, Topic.FINAL_COST)


def _title(edition: Edition, number: int) -> str:
    first = edition.number(Topic.AGENCIES)
    last = edition.number(Topic.TOTAL_PERSONNEL)
    if first <= number <= last:
        return f"{first}-{last}. Agency, Resources (number/personnel) and Personnel"
    return f"{number}. {edition.numbered(number).short_title}"


def markers(edition: Edition) -> list[str]:
    """Each block's title and each row's label, as a report spells it before the colon."""
    labels = {field.row_label for field in edition.fixed_fields if field.row} | {ADDED, TOTAL}
    titles = {_title(edition, block.number) for block in edition.blocks}
    return sorted(titles | {f"- {label}" for label in labels})


@cache
def _marker(edition: Edition) -> re.Pattern[str]:
    """Matches a block's title or a row's label, with its colon."""
    any_marker = "|".join(re.escape(marker) for marker in markers(edition))
    # The look ahead spares most words the long list.
    return re.compile(rf"(?<!\S)(?=- |[0-9-]++\.)({any_marker}):(?![^\s;])", re.I | re.A)


@cache
def _marker_after_space(edition: Edition) -> re.Pattern[str]:
    """The same with the space before it, which is far quicker to search for. Put a space before the text."""
    any_marker = "|".join(re.escape(marker) for marker in markers(edition))
    return re.compile(rf"\s(?=- |[0-9-]++\.)({any_marker}):(?![^\s;])", re.I | re.A)


# Writing


def _markers_escaped(line: str, edition: Edition) -> str:
    if ":" not in line or not _MARKER_START.search(line):  # most reports are spared compiling the long pattern
        return line
    return _marker(edition).sub(r"\1\\:", line)


def lines_to_show(out: Outgoing) -> Sheet:
    """The changes, widened so that a set of numbered rows is given whole or not at all."""
    lines = lines_of(out.header.edition)
    shown = dict(out.changes)
    row_sets: list[tuple[str, ...]] = [(prefix,) for prefix in lines.added_rows]
    row_sets.append((lines.agency_prefix, lines.kinds))
    for prefixes in row_sets:
        if any(code.startswith(prefixes) for code in shown):
            rows = {code: cells for code, cells in out.sheet.items() if code.startswith(prefixes)}
            first_row_cleared: Sheet = {f"{prefixes[0]}1": ()}
            shown = {code: cells for code, cells in shown.items() if not code.startswith(prefixes)}
            shown |= rows or first_row_cleared
    if lines.position in shown:
        shown[lines.position] = _with_notations(shown[lines.position], out.report)
    return lines.in_order(shown)


def _with_notations(position: Cells, report: Report) -> Cells:
    cells = []
    for text, field in zip(position, report.edition.block(Topic.POSITION).fields, strict=False):
        angle = report.value(field.key)
        cells.append(f"{text} ({angle.notation})" if angle else text)
    return tuple(cells)


def status_totals(report: Report, block: int) -> Cells:
    """The total of each column, if the block is one that counts people."""
    for table, topic in STATUS_TOPICS.items():
        if report.edition.number(topic) == block:
            return trimmed(str(status_total(report, table, column)) for column in STATUS_COLUMNS)
    return ()


class _Writer:
    """Gives the words of a message, not yet laid out in lines."""

    def __init__(self, out: Outgoing) -> None:
        self.out = out
        self.report = out.report
        self.edition = out.header.edition
        self.lines = lines_of(self.edition)

    def pieces(self) -> Iterator[Piece]:
        header = self.out.header
        yield Paragraph(header.opening(LETTER))
        for _, sentence in header.marks():
            yield Paragraph(sentence)
        yield BLANK_LINE
        set_close = self.edition.numbers(_SET_CLOSE)
        for block, rows in self.lines.by_block(lines_to_show(self.out)).items():
            if block >= self.edition.number(Topic.EVENTS) and block not in set_close:
                yield BLANK_LINE
            if block == self.lines.resource_block:
                yield from self.resources()
            else:
                yield from self.block(block, rows)

    def title(self, block: int) -> str:
        return _title(self.edition, block) + ":"

    def value(self, text: str, separators: str = "") -> str:
        """Escaped so that none of it reads as a title, a label or one of the separators."""
        lines = [_markers_escaped(escape(line, separators), self.edition) for line in text.split("\n")]
        if len(lines) == 1:
            return lines[0]
        return "".join(f"\n{BREAK} {line}" for line in lines)

    def cells(self, parts: list[str], cells: Cells) -> list[str]:
        separators = ";" if len(parts) > 1 else ""
        named = []
        for part, cell in zip(parts, cells, strict=False):
            if cell or not part:  # a cell with no name is known only by its place, so it keeps that
                named.append(f"{part} {self.value(cell, separators)}".strip(" "))
        return named if any(named) else [CLEARED]

    def block(self, block: int, rows: Sheet) -> Iterator[Paragraph]:
        own_code = str(block)
        if own_code in rows:
            yield Paragraph(self.title(block), self.cells(self.lines.parts_of(own_code), rows[own_code]))
        else:
            yield Paragraph(self.title(block))
        for code, cells in rows.items():
            if code != own_code:
                yield Paragraph(f"- {self.lines.row_label(code)}:", self.cells(self.lines.parts_of(code), cells))
        if totals := status_totals(self.report, block):
            yield Paragraph(f"- {TOTAL}:", self.cells(list(STATUS_COLUMNS.values()), totals))

    def pairs(self, kinds: Cells, counts: Cells) -> list[Pair]:
        """One for each count that is not blank."""
        pairs = zip(kinds, counts, strict=False)
        return [Pair(self.value(kind, ";="), self.value(count, ";=")) for kind, count in pairs if count]

    def resources(self) -> Iterator[Piece]:
        kinds = self.out.sheet.get(self.lines.kinds, ())
        agencies = [cells for code, cells in self.out.sheet.items() if self.lines.is_agency(code)]
        title = self.title(self.lines.resource_block)
        if not agencies and not kinds:
            yield Paragraph(title, [CLEARED])
            return
        if agencies:
            yield Paragraph(title)
        for row, cells in zip(agency_lines(self.report), agencies, strict=False):
            yield self.agency(row, cells, kinds)
        totals = self.resource_totals(kinds)
        if totals.pairs or totals.people:
            yield totals

    def agency(self, row: str, cells: Cells, kinds: Cells) -> TableRow:
        name = self.value(cells[0], ":")
        additional = cells[1] if len(cells) > 1 else ""
        committed = cells[2:]
        pairs = self.pairs(kinds, committed)
        people = []
        if additional:  # with no resources, the additional personnel are all the personnel
            label = "additional personnel" if pairs else "personnel"
            people.append(f"{label} {self.value(additional, ';=')}")
        if any(committed) and (personnel := str(agency_sums(self.report, row).personnel)):
            people.append(f"total personnel {personnel}")
        if _MARKER_START.search(name) and _marker(self.edition).search(name + ":"):  # a name must not end like a title
            name += " "
        return TableRow(" ".join(f"{BREAK} {name}:".split()), pairs, people)

    def resource_totals(self, kinds: Cells) -> TableRow:
        """Every kind is listed, since a reader takes the columns' order from here."""
        report = self.report
        counts = tuple(str(kind_total(report, kind)) or "0" for kind in report.items(KINDS))
        totals = {"additional personnel": additional_total(report), "total personnel": personnel_total(report)}
        people = [f"{name} {total}" for name, total in totals.items() if not total.blank]
        return TableRow(self.title(self.edition.number(Topic.TOTAL_RESOURCES)), self.pairs(kinds, counts), people)


def write(out: Outgoing, forbidden: str = "", *, preface: Sequence[str] = ()) -> str:
    """`forbidden` holds the characters that the link cannot carry. `preface` goes before the envelope."""
    before = [line for paragraph in preface for line in prose(paragraph)]
    if before:
        before = ["", *before, ""]
    return _message(out, before, laid_out(list(_Writer(out).pieces()), forbidden))


def write_as_first_released(out: Outgoing) -> str:
    """Byte for byte what release 1.0.0 wrote, given its spellings."""
    return _message(out, [], in_first_layout(_Writer(out).pieces()))


def _message(out: Outgoing, before: list[str], lines: list[str]) -> str:
    content = re.sub("\n\n\n+", "\n\n", "\n".join(lines)).rstrip()
    heading = f"INCIDENT STATUS SUMMARY ({out.header.edition.form})"
    return "\n".join([heading, *before, content, "", end_line(content, out.header), ""])


def check_code_of(out: Outgoing) -> str:
    """The text report's code, which Markdown and paper bear too, so that a person can match them."""
    if out.header.unverified:
        return "none"
    return write(out).rstrip().rpartition("/")[2]


# Reading


def line_starts(body: str, edition: Edition) -> list[int]:
    return [found.start() for found in _marker(edition).finditer(body)]


def body_start(content: str, edition: Edition) -> int:
    found = _marker_after_space(edition).search(" " + content)
    return found.start() if found else len(content)


def _read_cells(lines: Lines, code: str, text: str) -> Cells:
    if text.lower() == CLEARED:
        return ()
    parts = lines.parts_of(code)
    if parts == [""]:  # one value, as most lines are
        cell = unescape(text)
        return (cell,) if cell else ()
    pieces = split(text, ";") if len(parts) > 1 else [text]
    cells = []
    for part in parts:
        if pieces and (not part or pieces[0].lower().startswith(part.lower() + " ")):
            cells.append(unescape(pieces.pop(0)[len(part) :]))
        else:
            cells.append("")
    if pieces:
        raise Malformed(f"line {code} has a value that the form does not")
    if code == lines.position:
        cells = [_NOTATION.sub("", cell) for cell in cells]
    return trimmed(cells)


def _read_pairs(text: str) -> dict[str, str]:
    """The count of each `kind = count`."""
    pairs = (split(piece, "=") for piece in split(text, ";"))
    return {unescape(pair[0]): unescape(pair[1]) for pair in pairs if len(pair) == 2}


def _read_additional_personnel(text: str) -> str:
    for piece in split(text, ";"):
        is_pair = len(split(piece, "=")) > 1
        if not is_pair and (found := _ADDITIONAL_PERSONNEL.fullmatch(piece)):
            return unescape(found[1])
    return ""


def _read_resources(lines: Lines, agencies: str, totals: str) -> Sheet:
    kinds = tuple(_read_pairs(totals))
    sheet = {lines.kinds: kinds}
    for number, row in enumerate(LONE_BREAK.split(agencies)[1:], start=1):
        name = split(row, ":")[0]
        rest = row.strip()[len(name) :].lstrip().removeprefix(":")
        counts = {kind.lower(): count for kind, count in _read_pairs(rest).items()}
        committed = [counts.pop(kind.lower(), "") for kind in kinds]
        if counts or number > MAX_ROWS[AGENCIES]:
            raise Malformed(lines.edition.with_numbers("its resources do not fit block {total_resources}"))
        cells = [unescape(name), _read_additional_personnel(rest), *committed]
        sheet[f"{lines.agency_prefix}{number}"] = trimmed(cells)
    return sheet


def _labelled_texts(body: str, edition: Edition) -> Iterator[tuple[int, str, str]]:
    """Each value's block, its row's label in lower case ("" on the block's own line), and its text."""
    pieces = _marker_after_space(edition).split(" " + body)
    block = 0
    for marker, text in zip(pieces[1::2], pieces[2::2], strict=True):
        if marker.startswith("- "):
            yield block, marker.removeprefix("- ").lower(), text.strip()
        else:
            block = int(marker[:2].rstrip("."))
            yield block, "", text.strip()


def read(body: str, base: Sheet, edition: Edition) -> Sheet:
    lines = lines_of(edition)
    codes = lines.codes_by_label
    changes: Sheet = {}
    resources: dict[int, str] = {}
    rows_added: Counter[int] = Counter()
    for block, label, text in _labelled_texts(body, edition):
        if block in edition.resource_blocks:
            resources[block] = text
        elif label == ADDED.lower() and f"{block}X" in lines.added_rows:
            rows_added[block] += 1
            code = lines.known_code(f"{block}X{rows_added[block]}")
            changes[code] = _read_cells(lines, code, text)
        elif text and label != TOTAL.lower():
            if (block, label) not in codes:
                raise Malformed(f"block {block} has a row that the form does not")
            code = codes[block, label]
            changes[code] = _read_cells(lines, code, text)
    given_whole = {f"{block}X" for block in rows_added}
    if resources:
        agencies = resources.get(lines.resource_block, "")
        totals = resources.get(edition.number(Topic.TOTAL_RESOURCES), "")
        changes |= _read_resources(lines, agencies, totals)
        given_whole.add(lines.agency_prefix)
    kept = {code: cells for code, cells in base.items() if lines.prefix_of(code) not in given_whole}
    return lines.applied(kept, changes)
