"""What the program itself remembers about a report: a draft's `[record]` table, as typed attributes.

Its entries lie among the report's own values, so that they are saved, merged and undone with them, and so that
one that was mangled in a text editor stays in the file. Only this module knows how they are spelled there.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import TYPE_CHECKING

from .number_lists import read_numbers

if TYPE_CHECKING:
    from .report import Report

PREFIX = "record."
# Typing changes these lists, so they go through the same undoable changes as a field does.
CARRIED = "record.carried"
TYPED_TOTALS = "record.typed_totals"
CONFLICTS = "record.conflicts"
HELD = "record.held"


class _Entry:
    """One key of the table.

    `telltale` is for one that holds, hashes or hints at a block's text, and must not outlive its withholding.
    `local` is for one that never leaves this machine.
    """

    def __init__(self, *, telltale: bool = False, local: bool = False) -> None:
        self.key = ""
        self.telltale = telltale or local
        self.local = local

    def __set_name__(self, owner: type, name: str) -> None:
        self.key = PREFIX + name


class _Text(_Entry):
    def __get__(self, record: Record, owner: type) -> str:
        return record.report[self.key]

    def __set__(self, record: Record, text: str) -> None:
        record.report[self.key] = text


class _Flag(_Entry):
    def __get__(self, record: Record, owner: type) -> bool:
        return record.report[self.key] == "true"

    def __set__(self, record: Record, flag: bool) -> None:
        record.report[self.key] = "true" if flag else ""


class _Number(_Entry):
    def __get__(self, record: Record, owner: type) -> int | None:
        text = record.report[self.key]
        return int(text) if re.fullmatch(r"[0-9]{1,9}", text) else None

    def __set__(self, record: Record, number: int | None) -> None:
        record.report[self.key] = "" if number is None else str(number)


class _Blocks(_Entry):
    def __get__(self, record: Record, owner: type) -> frozenset[int]:
        text = record.report[self.key]
        return read_numbers(text.replace("\n", ",")) & record.report.edition.all_blocks

    def __set__(self, record: Record, blocks: Collection[int]) -> None:
        record.report.set_items(self.key, sorted(blocks))


class _Lines(_Entry):
    def __get__(self, record: Record, owner: type) -> list[str]:
        return record.report.items(self.key)

    def __set__(self, record: Record, lines: list[str]) -> None:
        record.report.set_items(self.key, lines)


class Record:
    """A draft lists the entries in this order."""

    id = _Text()  # of the incident
    sequence = _Number()  # the report's place in its incident
    revision = _Number()
    follows = _Number()  # the sequence of the report that it was started from
    submitted = _Flag()
    incomplete = _Flag()
    fatalities_cleared = _Flag(telltale=True)
    cleared = _Lines(local=True)  # in a draft, the counts of the dead that were cleared, each after its key
    cleared_by = _Text(local=True)  # who typed that they were
    held = _Lines(local=True)  # facts that are known here and are no part of the report; see `holding`
    ready = _Text(local=True)  # who marked it ready for approval
    approved = _Lines(local=True)  # a hash of each block as it was signed
    approved_at = _Text(local=True)
    approved_how = _Text(local=True)  # "phone", "radio", or blank at the keyboard
    approval_taken_by = _Text(local=True)  # who was typing when it was signed
    confirmed = _Lines(local=True)  # what the user has said still stands, or may go
    submitted_by = _Text(local=True)
    received = _Text()  # when it arrived
    arrival = _Text()  # its place in the order of arrival, where the clock had gone back
    sender = _Text(telltale=True)  # whom it came from, as the mail says; anyone can forge that
    unverified = _Flag()  # it was kept although its check code failed
    from_pdf = _Flag()  # it was read from a filled form, which has no check code
    taken_by = _Text()  # who took it down for another post, so that it has no check code
    taken_from = _Text()  # from what: "a phone call from Example County"
    taken_item = _Text(local=True)  # in a draft, the mail or file that it is being taken from
    stated_totals = _Lines(telltale=True)  # totals that a PDF gave, and that differ from ours
    missing = _Blocks()  # required, and blank when it was submitted
    withheld = _Blocks()
    carried = _Lines(telltale=True)
    typed_totals = _Lines(telltale=True)
    conflicts = _Lines(telltale=True)
    source = _Text(telltale=True)  # a hash of the draft that was submitted
    text = _Text(telltale=True)  # a hash of its text record
    seal = _Text(telltale=True)  # a hash of the filed report

    def __init__(self, report: Report) -> None:
        self.report = report


_ENTRIES = [entry for entry in vars(Record).values() if isinstance(entry, _Entry)]
RECORD_KEYS = [entry.key for entry in _ENTRIES]
RECORD_FLAGS = frozenset(entry.key for entry in _ENTRIES if isinstance(entry, _Flag))
RECORD_NUMBERS = frozenset(entry.key for entry in _ENTRIES if isinstance(entry, _Number | _Blocks))
RECORD_LISTS = frozenset(entry.key for entry in _ENTRIES if isinstance(entry, _Lines | _Blocks))
TELLTALES = frozenset(entry.key for entry in _ENTRIES if entry.telltale)
LOCAL = frozenset(entry.key for entry in _ENTRIES if entry.local)
