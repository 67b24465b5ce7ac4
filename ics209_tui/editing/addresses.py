"""Which field the user means by `45`, `weather`, `31h`, `39.24`, `31 evacuated` or `49 dnr`."""

from __future__ import annotations

import re

from ..errors import Ics209Error
from ..form.keys import AGENCIES, OTHER_RESPONDERS, name_key
from ..form.legacy import BY_BLOCK, FIXED_FIELDS, RESOURCE_BLOCKS, SECTIONS, block_of
from ..form.report import Report
from ..values.kinds import fold, shorten
from .navigation import Walk

_ADDRESS = re.compile(r"(?P<block>[0-9]{1,2})(?![0-9])[ .:-]*(?P<row>.*)")
_HOURS = re.compile(r"(?:h ?)?([0-9]+) ?(?:h|hrs?|hours?)?")


def _has_words(name: str, words: str) -> bool:
    """Does each of the words start a word of the name?"""
    return all(re.search(rf"(?<!\w){re.escape(word)}", name.casefold()) for word in words.split())


def _first_named(names: dict[str, str], words: str) -> str | None:
    """The key whose name is the words, or else the first whose name has them."""
    exact = (key for key, name in names.items() if fold(name) == words)
    near = (key for key, name in names.items() if _has_words(name, words))
    return next(exact, None) or next(near, None)


def _in_resources(walk: Walk, block: int, words: str) -> str:
    """An agency's row, by its name or number, in the block's own column."""
    names = walk.report.names(AGENCIES)
    numbered = {str(number): row for number, row in enumerate(names, 1)}
    row = numbered.get(words) or _first_named(names, words)
    if row is None:
        raise Ics209Error(f'No agency is called "{shorten(words, 30)}". Give a word of its name, or its row\'s number.')
    return walk.first_in(block, row)


def _row_codes(block: int) -> dict[str, str]:
    """The first field of each row, by its letter or time frame, as reports print them."""
    codes: dict[str, str] = {}
    for field in BY_BLOCK[block]:
        if field.row:
            codes.setdefault(field.row.lstrip(".").lower(), field.key)
    return codes


def _in_block(report: Report, block: int, words: str) -> str:
    codes = _row_codes(block)
    hours = _HOURS.fullmatch(words)
    if key := codes.get(hours[1] if hours else words):
        return key
    names = {field.key: report.edition.label(field) for field in BY_BLOCK[block]}
    if block == block_of(OTHER_RESPONDERS):
        for row, name in report.names(OTHER_RESPONDERS).items():
            names[report.row_keys(OTHER_RESPONDERS, row)[1]] = name
    # One letter is a row's letter, and never the start of some other row's label.
    if len(words) > 1 and (key := _first_named(names, words)):
        return key
    advice = f"Its rows are {', '.join(codes)}." if codes else "Give its number alone."
    raise Ics209Error(f'Block {block} has no row "{shorten(words, 30)}". {advice}')


def _by_words(walk: Walk, words: str) -> str | None:
    """Blocks' titles come first, then fields' labels, sections, and agencies."""
    report = walk.report
    edition = report.edition
    titles = {str(block): title for block, title in edition.titles.items()}
    if block := _first_named(titles, words):
        return walk.first_in(int(block))
    labels = {field.key: edition.label(field) for field in FIXED_FIELDS if field.block}
    sections = {walk.first_in(blocks[0]): name for name, blocks in SECTIONS.items()}
    agencies = {name_key(AGENCIES, row): name for row, name in report.names(AGENCIES).items()}
    return _first_named(labels, words) or _first_named(sections, words) or _first_named(agencies, words)


def field_at(walk: Walk, typed: str) -> str:
    words = fold(typed)
    address = _ADDRESS.fullmatch(words)
    if address and int(address["block"]) in BY_BLOCK:
        block, row = int(address["block"]), address["row"]
        if not row:
            return walk.first_in(block)
        if block in RESOURCE_BLOCKS:
            return _in_resources(walk, block, row)
        return _in_block(walk.report, block, row)
    if not address and (key := _by_words(walk, words)):
        return key
    raise Ics209Error(f'No block is called "{shorten(typed, 30)}". Give 1 to {max(BY_BLOCK)}, or a word of its title.')
