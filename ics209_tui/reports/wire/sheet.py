"""A report as it travels: lines of ASCII cells, each under its code. Text, brief and packed all spell this sheet."""

from __future__ import annotations

from collections.abc import Iterable

from ...form.edition import Edition
from ...form.fields import Field
from ...form.identity import digest
from ...form.keys import ACTIVE, AGENCIES, KINDS, MAX_ROWS, additional_key
from ...form.now import on_paper
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...values.kinds import NOT_APPLICABLE, fold, squeeze, unused_name
from ..ascii import transliterate
from .lines import Cells, Malformed, Sheet, lines_of, trimmed

TICKED = "active"
UNTICKED = "not active"
_CHARACTERS_SHOWN = 12


def _plain(text: str) -> str:
    """In ASCII, with single spaces and no empty line."""
    ascii_text, _ = transliterate(text)
    lines = (squeeze(line) for line in ascii_text.split("\n"))
    return "\n".join(line for line in lines if line)


def _cell(report: Report, key: str, *, untidy_as_typed: bool = False) -> str:
    if key == ACTIVE:  # each box has a line of its own, which leaves N/A and any name that is no box
        return _plain("\n".join(name for name in report.items(ACTIVE) if name not in report.edition.threats))
    reading = report.read(key)
    if untidy_as_typed and reading.stored != report[key]:
        return _plain(report[key])
    plain = _plain(reading.spelled)
    field = report.edition.field(key)
    if field is None or plain == reading.spelled:
        return plain
    # Tidied again, since the receiver will tidy it, and both ends must come to the same sheet.
    return _plain(field.kind.read(plain, report.context).spelled)


def kind_names(report: Report) -> Cells:
    """The name of each kind of resource, made to differ from the others even in upper case."""
    taken: dict[str, str] = {}
    for name in report.names(KINDS).values():
        unique = unused_name(squeeze(_plain(name)) or "Unnamed", lambda other: fold(other) in taken)
        taken[fold(unique)] = unique
    return tuple(taken.values())


def agency_lines(report: Report, *, untidy_as_typed: bool = False) -> dict[str, Cells]:
    """By row id: the name, the additional personnel, then a cell for each kind."""
    lines = {}
    for row in report.items(AGENCIES):
        name, *committed, additional = report.row_keys(AGENCIES, row)
        cells = trimmed(
            squeeze(_cell(report, key, untidy_as_typed=untidy_as_typed)) if report[key] else ""
            for key in (name, additional, *committed)
        )
        if cells:
            lines[row] = cells
    return lines


def _numbered(prefix: str, rows: Iterable[Cells]) -> Sheet:
    """The rows that are not blank, numbered from 1."""
    filled = [cells for cells in rows if cells]
    return {f"{prefix}{number}": cells for number, cells in enumerate(filled, start=1)}


def to_sheet(report: Report, *, untidy_as_typed: bool = False) -> Sheet:
    """A filed value is untidy only if the release that sent it could not read it, and so sent it as typed."""
    report = on_paper(report)

    def cells_of(keys: Iterable[str]) -> Cells:
        return trimmed(_cell(report, key, untidy_as_typed=untidy_as_typed) for key in keys)

    lines = lines_of(report.edition)
    sheet = {code: cells_of(field.key for field in fields) for code, fields in lines.fixed.items()}
    ticked = report.items(ACTIVE)
    for code, box in lines.boxes.items():
        if box in ticked:
            sheet[code] = (TICKED, *sheet[code])
        elif sheet[code]:
            sheet[code] = (UNTICKED, *sheet[code])
    for prefix, table in lines.added_rows.items():
        sheet |= _numbered(prefix, (cells_of(report.row_keys(table, row)) for row in report.items(table)))
    sheet[lines.kinds] = kind_names(report)
    sheet |= _numbered(lines.agency_prefix, agency_lines(report, untidy_as_typed=untidy_as_typed).values())
    return lines.in_order({code: cells for code, cells in sheet.items() if cells})


def _fill(report: Report, keys: list[str], cells: Cells) -> None:
    if len(cells) > len(keys):
        raise Malformed("a line has more values than the form has room for")
    for key, text in zip(keys, cells, strict=False):
        report[key] = text


def _fill_fixed(report: Report, fields: list[Field], cells: Cells) -> None:
    """Straight into a report of which nothing has been read yet."""
    if len(cells) > len(fields):
        raise Malformed("a line has more values than the form has room for")
    for field, text in zip(fields, cells, strict=False):
        if text:
            report.values[field.key] = text


def _add_row(report: Report, table: str, name: str = "") -> str:
    if report[table].count("\n") + 1 >= MAX_ROWS[table]:
        raise Malformed("a table is over its limit")
    return report.add_row(table, name)


def _add_kinds(report: Report, names: Cells) -> None:
    if len({fold(name) for name in names}) < len(names):
        raise Malformed("it names a kind of resource twice")
    for name in names:
        _add_row(report, KINDS, name)


def _add_agency(report: Report, cells: Cells) -> None:
    row = _add_row(report, AGENCIES)
    name, *committed, _ = report.row_keys(AGENCIES, row)
    _fill(report, [name, additional_key(row), *committed], cells)


def from_sheet(sheet: Sheet, edition: Edition) -> Report:
    lines = lines_of(edition)
    report = Report({"edition": edition.name})
    ticked = []
    for code, cells in lines.in_order(sheet).items():
        if code in lines.fixed and code not in lines.boxes:
            _fill_fixed(report, lines.fixed[code], cells)
        elif code == lines.kinds:
            _add_kinds(report, cells)
        elif lines.is_agency(code):
            _add_agency(report, cells)
        elif table := lines.added_table(code):
            _fill(report, report.row_keys(table, _add_row(report, table)), cells)
        else:
            if cells[0].lower() == TICKED:
                ticked.append(lines.boxes[code])
            _fill_fixed(report, lines.fixed[code], cells[1:])
    not_boxes = [name.lower() for name in report.items(ACTIVE) if name]
    report.set_items(ACTIVE, [NOT_APPLICABLE if name == "n/a" else name for name in not_boxes] + ticked)
    return _tidied_as_far_as_sent(report)


def _tidied_as_far_as_sent(report: Report) -> Report:
    """A value that its sender could not read stays as it came, since the sender's next changes build on that."""
    tidy = report.tidied()
    for key, sent in report.values.items():
        if tidy.values.get(key) == sent or report.spelled(key) == sent:
            continue
        field = report.edition.field(key)
        if field and field.kind.parse and _cell(tidy, key).upper() != sent.upper():
            tidy[key] = sent
    return tidy


def serialise(sheet: Sheet) -> str:
    return "".join(f"{code} " + "\t".join(cells) + "\x1e" for code, cells in sheet.items())


def fingerprint(sheet: Sheet) -> str:
    """The same for two copies of a report, whatever their links did to them."""
    return digest(serialise(sheet).upper(), 7)


def approximations(report: Report) -> str:
    """Tells the user what ASCII cannot say; "" if it can say everything."""
    characters: dict[str, None] = {}
    blocks = set()
    for key, text in report.values.items():
        block = report.edition.block_of(key)
        _, approximated = transliterate(text)
        if block and approximated:
            blocks.add(block)
            characters |= dict.fromkeys(approximated)
    if not characters:
        return ""
    shown = [one if one.isprintable() else f"U+{ord(one):04X}" for one in characters]
    if len(shown) > _CHARACTERS_SHOWN:
        shown[_CHARACTERS_SHOWN:] = ["..."]
    return f"ASCII can only approximate these, in {name_numbers(blocks)}: {' '.join(shown)}"
