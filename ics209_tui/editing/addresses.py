"""Which field the user means by `45`, `weather`, `31h`, `39.24`, `31 evacuated` or `49 dnr`."""

from __future__ import annotations

import re

from ..errors import Ics209Error
from ..form.blocks import Block
from ..form.keys import AGENCIES, OTHER_RESPONDERS, name_key
from ..form.report import Report
from ..form.topics import RESOURCE_TOPICS
from ..values.kinds import fold, shorten
from .navigation import Walk, fields_on_screen

_ADDRESS = re.compile(r"(?P<block>[0-9]{1,2})(?![0-9])[ .:-]*(?P<row>.*)")
_HOURS = re.compile(r"(?:h ?)?([0-9]+) ?(?:h|hrs?|hours?)?")


def field_at(walk: Walk, typed: str) -> str:
    """The key of the field at an address."""
    edition = walk.report.edition
    words = fold(typed)
    address = _ADDRESS.fullmatch(words)
    if address and int(address["block"]) in edition.all_blocks:
        block = edition.numbered(int(address["block"]))
        if not address["row"]:
            return walk.first_in(block.number)
        if block.topic in RESOURCE_TOPICS:
            return _in_resources(walk, block, address["row"])
        return _in_block(walk.report, block, address["row"])
    if not address and (key := _by_words(walk, words)):
        return key
    advice = f"Give 1 to {max(edition.all_blocks)}, or a word of its title."
    raise Ics209Error(f'No block is called "{shorten(typed, 30)}". {advice}')


def _has_words(name: str, words: str) -> bool:
    """Does each of the words start a word of the name?"""
    return all(re.search(rf"(?<!\w){re.escape(word)}", name.casefold()) for word in words.split())


def _first_named(names: dict[str, str], words: str) -> str | None:
    """The key whose name is the words, or else the first whose name has them."""
    exact = (key for key, name in names.items() if fold(name) == words)
    near = (key for key, name in names.items() if _has_words(name, words))
    return next(exact, None) or next(near, None)


def _in_resources(walk: Walk, block: Block, words: str) -> str:
    """An agency's row, by its name or number, in the block's own column."""
    names = walk.report.names(AGENCIES)
    by_number = {str(number): agency for number, agency in enumerate(names, start=1)}
    agency = by_number.get(words) or _first_named(names, words)
    if agency is None:
        raise Ics209Error(f'No agency is called "{shorten(words, 30)}". Give a word of its name, or its row\'s number.')
    return walk.first_in(block.number, agency)


def _row_codes(block: Block) -> dict[str, str]:
    """The first field of each row, by its letter or time frame, as reports print them."""
    codes: dict[str, str] = {}
    for field in fields_on_screen(block):
        if field.row:
            codes.setdefault(field.row.lstrip(".").lower(), field.key)
    return codes


def _in_block(report: Report, block: Block, words: str) -> str:
    """A row by its code, or any field by its label."""
    codes = _row_codes(block)
    hours = _HOURS.fullmatch(words)
    code = hours[1] if hours else words
    if code in codes:
        return codes[code]
    names = {field.key: field.label for field in fields_on_screen(block)}
    if block.growing_table == OTHER_RESPONDERS:
        for row, name in report.names(OTHER_RESPONDERS).items():
            first_count = report.row_keys(OTHER_RESPONDERS, row)[1]
            names[first_count] = name
    # One letter is a row's letter, and never the start of some other row's label.
    if len(words) > 1 and (key := _first_named(names, words)):
        return key
    advice = f"Its rows are {', '.join(codes)}." if codes else "Give its number alone."
    raise Ics209Error(f'Block {block.number} has no row "{shorten(words, 30)}". {advice}')


def _by_words(walk: Walk, words: str) -> str | None:
    """Blocks' titles come first, then fields' labels, sections, and agencies."""
    report = walk.report
    edition = report.edition
    titles = {str(block.number): block.title for block in edition.blocks}
    if number := _first_named(titles, words):
        return walk.first_in(int(number))
    labels = {field.key: field.label for block in edition.blocks for field in fields_on_screen(block)}
    sections = {walk.first_in(numbers[0]): name for name, numbers in edition.sections.items()}
    agencies = {name_key(AGENCIES, agency): name for agency, name in report.names(AGENCIES).items()}
    return _first_named(labels, words) or _first_named(sections, words) or _first_named(agencies, words)
