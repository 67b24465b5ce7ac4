"""Whose report it is: the one rule that says which copy of a report counts.

docs/reference/receiving.md states it in words.
A message does not say which post filed it. So two copies are one report if they say the same, and a revision is
taken to correct the report before it, unless that was submitted here or is plainly another post's.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .facts import Facts
from .names import Filed

_ADDRESS = re.compile(r"(?:.*<)?([^\s<>]+)>?")  # of a mail, or a call sign; a file's name is neither


class Copy(NamedTuple):
    filed: Filed
    facts: Facts


class ClashChoice(NamedTuple):
    """How the user settled a clash. Both name copies by their keys."""

    stands: str
    among: Sequence[str]  # all that there were to choose from


class Standing(NamedTuple):
    """How the copies of one report stand."""

    sequence: int
    counts: Filed | None = None  # submitted, here or at another post
    rivals: Sequence[Filed] = ()  # the other reports under its number, which make a clash
    is_settled: bool = False  # has the user chosen among just these?
    draft: Filed | None = None  # a received draft that no submitted copy has overtaken
    unverified: Filed | None = None  # likewise

    @property
    def shown(self) -> Filed | None:
        return self.counts or self.unverified or self.draft

    @property
    def is_open_clash(self) -> bool:
        return bool(self.rivals) and not self.is_settled


@dataclass(eq=False)
class _Filing:
    """One post's report at one revision."""

    copies: list[Copy]  # the best first
    corrected: set[str] = field(default_factory=set)  # the keys of the copies of its earlier revisions
    may_be_corrected: bool = False  # a later revision corrects this or a rival, and does not tell which

    @property
    def best(self) -> Copy:
        return self.copies[0]

    @property
    def is_ours(self) -> bool:
        return not self.best.filed.received

    @property
    def keys(self) -> set[str]:
        return {copy.filed.key for copy in self.copies}

    @property
    def addresses(self) -> set[str]:
        """Of the mails that its copies came in."""
        senders = (_ADDRESS.fullmatch(copy.facts.sender) for copy in self.copies)
        return {sender[1].lower().removesuffix("@winlink.org") for sender in senders if sender}

    @property
    def arrival(self) -> str:
        """A second copy of a report is no news, so the first one's."""
        return min(copy.facts.arrival for copy in self.copies)


def _merit(copy: Copy) -> tuple[bool, bool, int, bool, str]:
    """Of two copies of one report: our own, then one with a check code, the least withheld, not upper-cased."""
    facts = copy.facts
    withheld = len(facts.content.withheld) if facts.content else 0
    return (not copy.filed.received, not facts.from_pdf, -withheld, not facts.is_upper_case, facts.arrival)


def _filings(copies: list[Copy]) -> list[_Filing]:
    """Sorts the copies of one revision into the different reports that they are."""
    readable = [copy for copy in copies if copy.facts.readable or not copy.filed.received]
    ever_withheld: set[str] = set()
    for copy in readable:
        if copy.facts.content:
            ever_withheld.update(copy.facts.content.withheld)
    filings = []
    # Only those that agree in the blocks which all have need comparing, and that keeps this linear.
    alike: dict[frozenset[tuple[str, str]], list[_Filing]] = {}
    for copy in sorted(readable or copies[-1:], key=_merit, reverse=True):
        content = copy.facts.content
        if content is None:
            filings.append(_Filing([copy]))
            continue
        common = frozenset(pair for pair in content.blocks.items() if pair[0] not in ever_withheld)
        candidates = alike.setdefault(common, [])
        for filing in candidates:
            if filing.best.facts.content and content.agrees_with(filing.best.facts.content):
                filing.copies.append(copy)
                break
        else:
            filings.append(_Filing([copy]))
            candidates.append(filings[-1])
    return filings


def _are_of_two_posts(one: _Filing, other: _Filing) -> bool:
    """Either sign alone is too weak: anyone may pass a report on, and a correction may be prepared anew."""
    if one.best.facts.prepared == other.best.facts.prepared:
        return False
    return bool(one.addresses and other.addresses) and one.addresses.isdisjoint(other.addresses)


def _corrected_by(revision: _Filing, earlier: list[_Filing]) -> list[_Filing]:
    """The earlier filings that it may correct. Only what was submitted here corrects what was submitted here."""
    if revision.is_ours:
        return [filing for filing in earlier if filing.is_ours and filing.best.filed.home == revision.best.filed.home]
    theirs = [filing for filing in earlier if not filing.is_ours and not _are_of_two_posts(filing, revision)]
    theirs = [filing for filing in theirs if filing.best.filed.home == revision.best.filed.home] or theirs
    return [filing for filing in theirs if filing.best.facts.prepared == revision.best.facts.prepared] or theirs


def _latest_filings(submitted: list[Copy]) -> list[_Filing]:
    """Each post's last word. More than one is a clash."""
    latest: list[_Filing] = []
    in_order = sorted(submitted, key=lambda copy: copy.filed.revision)
    for _, copies in itertools.groupby(in_order, key=lambda copy: copy.filed.revision):
        revisions = _filings(list(copies))
        superseded = set()
        for revision in revisions:
            corrected = _corrected_by(revision, latest)
            if len(corrected) == 1:
                revision.corrected = corrected[0].corrected | corrected[0].keys
                superseded.add(corrected[0])
            else:
                for filing in corrected:
                    filing.may_be_corrected = True
        latest = [filing for filing in latest if filing not in superseded] + revisions
    return latest


def _chosen(filings: list[_Filing], choice: ClashChoice | None) -> _Filing | None:
    """A choice passes to a report's revision. It lapses when something is submitted here after it."""
    if choice is None:
        return None
    if any(filing.is_ours and filing.keys.isdisjoint(choice.among) for filing in filings):
        return None
    for filing in filings:
        if choice.stands in filing.keys | filing.corrected:
            return filing
    return None


def _last_to_arrive(copies: list[Copy], *, after_revision: int) -> Filed | None:
    """Of the highest revision, if that is past the given one. A copy with less withheld comes first."""
    later = [copy for copy in copies if copy.filed.revision > after_revision]
    if not later:
        return None
    revision = max(copy.filed.revision for copy in later)
    filings = _filings([copy for copy in later if copy.filed.revision == revision])
    last = max(filings, key=lambda filing: max(copy.facts.arrival for copy in filing.copies))
    return last.best.filed


def judge(copies: list[Copy], *, incident: str, choice: ClashChoice | None = None) -> Standing:
    """`copies` are all of one report, less those set aside. Where there are several, each has its content."""
    (first, *others) = copies
    if not others and first.facts.submitted and not first.facts.unverified:
        return Standing(first.filed.sequence, counts=first.filed)
    submitted = []
    drafts = []
    unverified = []
    for copy in copies:
        if copy.filed.received and copy.facts.unverified:
            unverified.append(copy)
        elif copy.filed.received and not copy.facts.submitted:
            drafts.append(copy)
        else:
            submitted.append(copy)

    def claim(filing: _Filing) -> tuple[bool, bool, bool, str]:
        is_in_own_folder = filing.is_ours and filing.best.filed.home == incident
        return (filing.is_ours, is_in_own_folder, not filing.may_be_corrected, filing.arrival)

    filings = sorted(_latest_filings(submitted), key=claim, reverse=True)
    chosen = _chosen(filings, choice)
    if chosen:
        filings.remove(chosen)
        filings.insert(0, chosen)
    rivals = filings[1:]
    seen = set(choice.among) if choice else set()
    last_revision = max((copy.filed.revision for copy in submitted), default=-1)
    if drafts:  # a damaged draft gives way to a good one
        unverified = [copy for copy in unverified if copy.facts.submitted]
    return Standing(
        sequence=copies[0].filed.sequence,
        counts=filings[0].best.filed if filings else None,
        rivals=[rival.best.filed for rival in rivals],
        is_settled=chosen is not None and all(rival.keys & seen for rival in rivals),
        draft=_last_to_arrive(drafts, after_revision=last_revision),
        unverified=_last_to_arrive(unverified, after_revision=last_revision),
    )
