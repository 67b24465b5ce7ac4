"""The plain-text report: for a reader with no software, and unambiguous for the program."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache

from ...form.edition import Edition
from ...form.editions import EDITIONS
from ...form.keys import AGENCIES, KINDS, MAX_ROWS, STATUS_COLUMNS
from ...form.legacy import LINES, STATUS_BLOCKS
from ...form.report import Report
from ...form.totals import additional_total, agency_sums, kind_total, personnel_total, status_total
from ...values.places import NOTATIONS
from .envelope import Outgoing, check_code
from .sheet import (
    ADDED_ROWS,
    AGENCY_LINES,
    KINDS_LINE,
    THREAT_LINES,
    Cells,
    Malformed,
    Sheet,
    agency_lines,
    applied,
    block_in,
    in_order,
    known_code,
    trimmed,
)
from .words import BREAK, CLEARED, escape, joined, spell_out, split, unescape, words_of, wrap

LETTER = "T"
WIDTH = 72
ADDED, TOTAL = "Added", "Total"
_NOTATION = re.compile(rf" \((?:{'|'.join(NOTATIONS)})\)$", re.I)


def parts_of(code: str) -> list[str]:
    """What each cell of a line is called. The first may go unnamed."""
    if code in THREAT_LINES:
        return ["", "note"]
    if code[:3] in ADDED_ROWS:
        return ["", *STATUS_COLUMNS.values()] if code.startswith("32") else [""]
    return [field.part for field in LINES[code]]


def row_label(edition: Edition, code: str) -> str:
    return ADDED if code[:3] in ADDED_ROWS else edition.row_label(LINES[code][0])


def lines_to_show(out: Outgoing) -> Sheet:
    """The changes, widened so that a set of numbered rows is given whole or not at all."""
    lines = dict(out.changes)
    for prefixes in (("32X",), ("34X",), (AGENCY_LINES, KINDS_LINE)):
        if any(code.startswith(prefixes) for code in lines):
            rows = {code: cells for code, cells in out.sheet.items() if code.startswith(prefixes)}
            lines = {code: cells for code, cells in lines.items() if not code.startswith(prefixes)}
            lines |= rows or {f"{prefixes[0]}1": ()}
    if "22" in lines:
        angles = (out.report.value(field.key) for field in LINES["22"])
        pairs = zip(lines["22"], angles, strict=False)
        lines["22"] = tuple(f"{text} ({angle.notation})" if angle else text for text, angle in pairs)
    return in_order(lines)


def status_totals(report: Report, block: int) -> Cells:
    tables = [table for table, number in STATUS_BLOCKS.items() if number == block]
    return trimmed(str(status_total(report, table, column)) for table in tables for column in STATUS_COLUMNS)


def _title(edition: Edition, block: int) -> str:
    if 48 <= block <= 51:
        return "48-51. Agency, Resources (number/personnel) and Personnel"
    return f"{block}. {edition.short_title(block)}"


@cache
def _marker(edition_name: str) -> re.Pattern[str]:
    edition = EDITIONS[edition_name]
    labels = {edition.row_label(fields[0]) for fields in LINES.values() if fields[0].row} | {ADDED, TOTAL}
    markers = [_title(edition, block) for block in edition.titles] + [f"- {label}" for label in labels]
    return re.compile(rf"(?<!\S)({'|'.join(map(re.escape, sorted(set(markers))))}):(?![^\s;])", re.I | re.A)


class _Writer:
    def __init__(self, out: Outgoing) -> None:
        self.out, self.edition = out, out.header.edition

    def value(self, text: str, separators: str = "") -> str:
        lines = [_marker(self.edition.name).sub(r"\1\\:", escape(line, separators)) for line in text.split("\n")]
        return lines[0] if len(lines) == 1 else "".join(f"\n{BREAK} {line}" for line in lines)

    def cells(self, parts: list[str], cells: Cells) -> str:
        named = [
            f"{part} {self.value(cell, ';' if len(parts) > 1 else '')}".strip(" ")
            for part, cell in zip(parts, cells, strict=False)
            if cell or not part
        ]
        return "; ".join(named) or CLEARED

    def title(self, block: int) -> str:
        return _title(self.edition, block) + ":"

    def block(self, block: int, lines: Sheet) -> Iterator[str]:
        own = lines.get(str(block))
        yield self.title(block) + ("" if own is None else " " + self.cells(parts_of(str(block)), own))
        for code, cells in lines.items():
            if code != str(block):
                yield f"- {row_label(self.edition, code)}: {self.cells(parts_of(code), cells)}"
        if totals := status_totals(self.out.report, block):
            yield f"- {TOTAL}: {self.cells(list(STATUS_COLUMNS.values()), totals)}"

    def pairs(self, names: Cells, values: Cells) -> list[str]:
        pairs = zip(names, values, strict=False)
        return [f"{self.value(name, ';=')} = {self.value(value, ';=')}" for name, value in pairs if value]

    def resources(self) -> Iterator[str]:
        report, kinds = self.out.report, self.out.sheet.get(KINDS_LINE, ())
        lines = (cells for code, cells in self.out.sheet.items() if code.startswith(AGENCY_LINES))
        agencies = dict(zip(agency_lines(report), lines, strict=False))
        if not agencies and not kinds:
            yield f"{self.title(48)} {CLEARED}"
            return
        if agencies:
            yield self.title(48)
        for row, (name, additional, *cells) in ((row, (*cells, "")) for row, cells in agencies.items()):
            pieces = self.pairs(kinds, tuple(cells))
            if additional:  # with no resources, blocks 50 and 51 are the same number
                pieces.append(f"{'additional ' * bool(pieces)}personnel {self.value(additional, ';=')}")
            if any(cells) and (personnel := str(agency_sums(report, row).personnel)):
                pieces.append(f"total personnel {personnel}")
            named = self.value(name, ":")
            gap = " " if _marker(self.edition.name).search(named + ":") else ""  # a name must not end like a title
            yield f"{BREAK} {named}{gap}: {'; '.join(pieces)}"
        totals = self.pairs(kinds, tuple(str(kind_total(report, kind)) or "0" for kind in report.items(KINDS)))
        people = {"additional personnel": additional_total(report), "total personnel": personnel_total(report)}
        totals += [f"{name} {total}" for name, total in people.items() if not total.blank]
        if totals:
            yield f"{self.title(52)} {'; '.join(totals)}"

    def body(self) -> Iterator[str]:
        blocks: dict[int, Sheet] = {}
        for code, cells in lines_to_show(self.out).items():
            blocks.setdefault(block_in(code), {})[code] = cells
        for block, lines in blocks.items():
            if block >= 28 and block not in range(43, 47):
                yield ""
            yield from self.resources() if block == 48 else self.block(block, lines)


def write(out: Outgoing, forbidden: str = "") -> str:
    header = out.header
    lines: list[str] = []
    for paragraph in (header.opening(LETTER), *(sentence for _, sentence in header.marks()), "", *_Writer(out).body()):
        for line in spell_out(paragraph, forbidden).split("\n"):
            lines += wrap(line, WIDTH, " ")
    content = re.sub("\n\n\n+", "\n\n", "\n".join(lines)).rstrip()
    return (
        f"INCIDENT STATUS SUMMARY ({header.edition.form})\n{content}\n\nEND/{check_code(joined(words_of(content)))}\n"
    )


def check_code_of(out: Outgoing) -> str:
    """The text report's code, which Markdown and paper bear too, so that a person can match them."""
    return write(out).rstrip().rpartition("/")[2]


def body_start(content: str, edition: Edition) -> int:
    found = _marker(edition.name).search(content)
    return found.start() if found else len(content)


def _read_cells(code: str, text: str) -> Cells:
    parts = parts_of(code)
    if text.lower() == CLEARED:
        return ()
    pieces = split(text, ";") if len(parts) > 1 else [text]
    cells = []
    for part in parts:
        here = bool(pieces) and (not part or pieces[0].lower().startswith(part + " "))
        cells.append(unescape(pieces.pop(0)[len(part) :]) if here else "")
    if pieces:
        raise Malformed(f"line {code} has a value that the form does not")
    return trimmed(_NOTATION.sub("", cell) if code == "22" else cell for cell in cells)


def _read_pairs(text: str) -> dict[str, str]:
    pairs = (split(piece, "=") for piece in split(text, ";"))
    return {unescape(pair[0]): unescape(pair[1]) for pair in pairs if len(pair) == 2}


def _read_resources(agencies: str, totals: str) -> Sheet:
    kinds = tuple(_read_pairs(totals))
    sheet = {KINDS_LINE: kinds}
    for number, row in enumerate(re.split(r"(?<!\S)\*(?!\S)", agencies)[1:], 1):
        name = split(row, ":")[0]
        rest = row.strip()[len(name) :].lstrip()[1:]
        pairs = {kind.lower(): cell for kind, cell in _read_pairs(rest).items()}
        alone = (piece for piece in split(rest, ";") if len(split(piece, "=")) == 1)
        people = filter(None, (re.fullmatch(r"(?:additional )?personnel (.+)", piece, re.I) for piece in alone))
        cells = [pairs.pop(kind.lower(), "") for kind in kinds]
        if pairs or number > MAX_ROWS[AGENCIES]:
            raise Malformed("its resources do not fit block 52")
        sheet[f"{AGENCY_LINES}{number}"] = trimmed([unescape(name), next((unescape(m[1]) for m in people), ""), *cells])
    return sheet


def read(body: str, base: Sheet, edition: Edition) -> Sheet:
    rows = {(fields[0].block, edition.row_label(fields[0]).lower()): code for code, fields in LINES.items()}
    pieces = _marker(edition.name).split(body)
    changes: Sheet = {}
    resources: dict[int, str] = {}
    added: Counter[int] = Counter()
    block = 0
    for marker, text in zip(pieces[1::2], map(str.strip, pieces[2::2]), strict=True):
        label = marker[2:].lower() if marker.startswith("-") else ""
        block = block if label else int(marker[:2].rstrip("."))
        if 48 <= block <= 52:
            resources[block] = text
        elif label == ADDED.lower() and f"{block}X" in ADDED_ROWS:
            added[block] += 1
            code = known_code(f"{block}X{added[block]}")
            changes[code] = _read_cells(code, text)
        elif text and label != TOTAL.lower():
            if (block, label) not in rows:
                raise Malformed(f"block {block} has a row that the form does not")
            changes[rows[block, label]] = _read_cells(rows[block, label], text)
    if resources:
        changes |= _read_resources(resources.get(48, ""), resources.get(52, ""))
    given_whole = {code[:3] for code in changes if code[:3] in ADDED_ROWS} | ({AGENCY_LINES} if resources else set())
    return applied({code: cells for code, cells in base.items() if code[:3] not in given_whole}, changes)
