"""A report as it travels: lines of ASCII cells, keyed by a code that a person can find on the form.

`28` is a block, `31D` a lettered row, `36.12` a time frame, `32X1` and `34X1` added rows, `48.1` an agency and
`49` the kinds of resource. Text, brief and packed are three spellings of the same sheet.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...form.identity import digest
from ...form.keys import ACTIVE, AGENCIES, KINDS, MAX_ROWS, OTHER_RESPONDERS, OTHER_THREATS, additional_key
from ...form.legacy import LINES, THREATS, block_of, field_of
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...values.kinds import NOT_APPLICABLE, fold, squeeze, unused_name
from ..ascii import transliterate

Cells = tuple[str, ...]
Sheet = dict[str, Cells]
KINDS_LINE = "49"
AGENCY_LINES = "48."
ADDED_ROWS = {"32X": OTHER_RESPONDERS, "34X": OTHER_THREATS}
TICKED, UNTICKED = "active", "not active"
THREAT_LINES = dict(zip((code for code in LINES if re.fullmatch("34[A-N]", code)), THREATS, strict=True))
_ORDER = {code: place for place, code in enumerate(LINES)}
_NUMBERED = re.compile(r"(32X|34X|48\.)([1-9][0-9]{0,3})")
_CODES = {code.upper(): code for code in (*LINES, KINDS_LINE)}


class Malformed(Exception):
    """A message whose check code is right, but which no ics209 would have written."""


def known_code(text: str) -> str:
    code = _CODES.get(text.upper()) or text.upper()
    if code not in _CODES.values() and not _NUMBERED.fullmatch(code):
        raise Malformed(f"it has a line that the form does not ({text[:12]!a})")
    return code


def block_in(code: str) -> int:
    """The resource table counts as one block, 48."""
    return 48 if code == KINDS_LINE else int(code[:2] if code[:2].isdigit() else code[0])


def in_order(sheet: Sheet) -> Sheet:
    def place(code: str) -> tuple[int, int, int]:
        numbered = _NUMBERED.fullmatch(code)
        return block_in(code), int(numbered[2]) if numbered else 0, _ORDER.get(code, 0)

    return {code: sheet[code] for code in sorted(sheet, key=place)}


def trimmed(cells: Iterable[str]) -> Cells:
    kept = list(cells)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)


def _plain(text: str) -> str:
    return "\n".join(filter(None, map(squeeze, transliterate(text)[0].split("\n"))))


def _cell(report: Report, key: str, untidy_as_typed: bool = False) -> str:
    reading = report.read(key)
    if untidy_as_typed and reading.stored != report[key]:
        return _plain(report[key])
    spelled = reading.spelled
    plain = _plain(spelled)
    field = field_of(key)
    # Tidied again, since the receiver will tidy it, and both ends must come to the same sheet.
    return _plain(field.kind.read(plain, report.context).spelled) if field and plain != spelled else plain


def kind_names(report: Report) -> Cells:
    taken: dict[str, str] = {}
    for name in report.names(KINDS).values():
        unique = unused_name(squeeze(_plain(name)) or "Unnamed", lambda other: fold(other) in taken)
        taken[fold(unique)] = unique
    return tuple(taken.values())


def agency_lines(report: Report, untidy_as_typed: bool = False) -> dict[str, Cells]:
    """By row id: the name, block 50, then a cell for each kind."""
    lines = {}
    for row in report.items(AGENCIES):
        name, *cells, additional = report.row_keys(AGENCIES, row)
        keys = (name, additional, *cells)
        lines[row] = trimmed(squeeze(_cell(report, key, untidy_as_typed)) if report[key] else "" for key in keys)
    return {row: cells for row, cells in lines.items() if cells}


def to_sheet(report: Report, *, untidy_as_typed: bool = False) -> Sheet:
    """A filed value is untidy only if the release that sent it could not read it, and so sent it as typed."""

    def cells_of(keys: Iterable[str]) -> Cells:
        return trimmed(_cell(report, key, untidy_as_typed) for key in keys)

    ticked = report.items(ACTIVE)
    sheet = {code: cells_of(field.key for field in fields) for code, fields in LINES.items()}
    sheet["34"] = trimmed([_plain("\n".join(name for name in ticked if name not in THREATS))])
    for code, name in THREAT_LINES.items():
        if name in ticked or sheet[code]:
            sheet[code] = (TICKED if name in ticked else UNTICKED, *sheet[code])
    for prefix, table in ADDED_ROWS.items():
        rows = (cells_of(report.row_keys(table, row)) for row in report.items(table))
        sheet |= {f"{prefix}{number}": cells for number, cells in enumerate(filter(None, rows), 1)}
    sheet[KINDS_LINE] = kind_names(report)
    agencies = agency_lines(report, untidy_as_typed).values()
    sheet |= {f"{AGENCY_LINES}{number}": cells for number, cells in enumerate(agencies, 1)}
    return in_order({code: cells for code, cells in sheet.items() if cells})


def _fill(report: Report, keys: list[str], cells: Cells) -> None:
    if len(cells) > len(keys):
        raise Malformed("a line has more values than the form has room for")
    for key, text in zip(keys, cells, strict=False):
        report[key] = text


def _add_row(report: Report, table: str, name: str = "") -> str:
    if report[table].count("\n") + 1 >= MAX_ROWS[table]:
        raise Malformed("a table is over its limit")
    return report.add_row(table, name)


def from_sheet(sheet: Sheet) -> Report:
    report, ticked = Report(), []
    for code, cells in in_order(sheet).items():
        if code == KINDS_LINE:
            if len(set(map(fold, cells))) < len(cells):
                raise Malformed("it names a kind of resource twice")
            for name in cells:
                _add_row(report, KINDS, name)
        elif code.startswith(AGENCY_LINES):
            row = _add_row(report, AGENCIES)
            name, *kinds, _ = report.row_keys(AGENCIES, row)
            _fill(report, [name, additional_key(row), *kinds], cells)
        elif table := ADDED_ROWS.get(code[:3]):
            _fill(report, report.row_keys(table, _add_row(report, table)), cells)
        elif code == "34":
            ticked += [NOT_APPLICABLE if name == "n/a" else name for name in cells[0].lower().split("\n") if name]
        elif code in THREAT_LINES:
            ticked += [THREAT_LINES[code]] * (cells[0].lower() == TICKED)
            _fill(report, [LINES[code][0].key], cells[1:])
        else:
            _fill(report, [field.key for field in LINES[code]], cells)
    report.set_items(ACTIVE, ticked)
    return _tidied_as_far_as_sent(report)


def _tidied_as_far_as_sent(report: Report) -> Report:
    """A value that its sender could not read stays as it came, since the sender's next changes build on that."""
    tidy = report.tidied()
    for key, sent in report.values.items():
        field = field_of(key)
        if field and field.kind.parse and tidy[key] != sent and _cell(tidy, key).upper() != sent.upper():
            tidy[key] = sent
    return tidy


def only(sheet: Sheet, blocks: frozenset[int]) -> Sheet:
    return {code: cells for code, cells in sheet.items() if block_in(code) in blocks}


def differences(sheet: Sheet, base: Sheet) -> Sheet:
    """The lines that are not as in `base`. A cleared line has no cells."""
    return in_order({code: sheet.get(code, ()) for code in base | sheet if sheet.get(code) != base.get(code)})


def applied(base: Sheet, changes: Sheet) -> Sheet:
    return in_order({code: cells for code, cells in (base | changes).items() if cells})


def serialise(sheet: Sheet) -> str:
    return "".join(f"{code} " + "\t".join(cells) + "\x1e" for code, cells in sheet.items())


def fingerprint(sheet: Sheet) -> str:
    """The same for two copies of a report, whatever their links did to them."""
    return digest(serialise(sheet).upper(), 7)


def approximations(report: Report) -> str:
    """Tells the user what ASCII cannot say; "" if it can say everything."""
    lost = {key: transliterate(text)[1] for key, text in report.values.items() if block_of(key)}
    characters = list(dict.fromkeys("".join(lost.values())))
    if not characters:
        return ""
    shown = " ".join(one if one.isprintable() else f"U+{ord(one):04X}" for one in characters[:12])
    blocks = name_numbers({block_of(key) for key, found in lost.items() if found})
    return f"ASCII can only approximate these, in {blocks}: {shown}{' ...' * (len(characters) > 12)}"
