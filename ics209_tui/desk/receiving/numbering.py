"""Where a stranger's PDF goes among an incident's reports. It has only its report number and its period to go by."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...form.report import Report
from ...store.incidents.incident import Incident
from ...store.incidents.standing import Copy
from ...store.incidents.taken_down import SAME_REPORT_WITHIN

_LAST_SEQUENCE = 999_999_999  # that a file's name has room for


class Numbering(NamedTuple):
    sequence: int
    revision: int = 0
    belongs_before: int | None = None  # a report that it is older than, where no number is free before that one


class _Claim(NamedTuple):
    """What the form says of its own place."""

    number: int | None
    starts_at: float | None
    ends_at: float | None

    def has_number_of(self, copy: Copy) -> bool:
        return self.number is not None and self.number == copy.facts.report_number

    def ends_with(self, copy: Copy) -> bool:
        return self.ends_at is not None and self.ends_at == copy.facts.ends_at

    def ends_near(self, copy: Copy) -> bool:
        if self.ends_at is None or copy.facts.ends_at is None:
            return False
        return abs(self.ends_at - copy.facts.ends_at) <= SAME_REPORT_WITHIN

    def ends_before(self, copy: Copy) -> bool:
        return self.ends_at is not None and copy.facts.ends_at is not None and self.ends_at < copy.facts.ends_at

    def ends_after(self, copy: Copy) -> bool:
        return self.ends_at is not None and copy.facts.ends_at is not None and self.ends_at > copy.facts.ends_at

    def follows(self, copy: Copy) -> bool:
        """Is its whole period after that one's?"""
        if self.starts_at is None or copy.facts.ends_at is None:
            return False
        return self.starts_at >= copy.facts.ends_at and self.ends_after(copy)

    def steps_from(self, copy: Copy) -> int | None:
        """How many reports on it is by their numbers, if both have one."""
        if self.number is None or copy.facts.report_number is None:
            return None
        return self.number - copy.facts.report_number


def _timestamp(report: Report, key: str) -> float | None:
    moment = report.value(key)
    return moment.timestamp() if moment else None


def numbering_of(report: Report, incident: Incident) -> Numbering:
    claim = _Claim(
        number=report.value("incident.report_number"),
        starts_at=_timestamp(report, "incident.period_from"),
        ends_at=_timestamp(report, "incident.period_to"),
    )
    files = [standing.counts for standing in incident.standings() if standing.counts]
    counted = [Copy(filed, incident.facts(filed)) for filed in files]
    same = _same_report(claim, counted)
    if same is None and not report.taken_down:  # what was told by phone seldom has the form's very time
        near = [copy for copy in counted if copy.filed.is_taken_down and claim.ends_near(copy)]
        same = next((copy for copy in reversed(near) if not claim.follows(copy)), None)
    if same:
        return Numbering(same.filed.sequence, same.filed.revision)
    if not counted:
        return Numbering(_first_sequence(report, claim))
    last = counted[-1]
    steps = claim.steps_from(last)
    if steps is None and claim.ends_before(last):
        return _among_earlier(claim, counted)
    sequence = last.filed.sequence + (1 if steps is None else steps)
    if claim.ends_after(last):
        sequence = max(sequence, last.filed.sequence + 1)
    return Numbering(min(max(sequence, 1), _LAST_SEQUENCE))


def _same_report(claim: _Claim, counted: Sequence[Copy]) -> Copy | None:
    for copy in reversed(counted):
        if claim.ends_with(copy) and claim.steps_from(copy) in (0, None):
            return copy
    for copy in reversed(counted):
        # People type over yesterday's form, and forget its number.
        if claim.has_number_of(copy) and not claim.follows(copy):
            return copy
    return None


def _first_sequence(report: Report, claim: _Claim) -> int:
    """An Update or a Final leaves room for its Initial, which may yet come."""
    is_later_report = report.value("incident.version") is not None and not report.is_initial
    if claim.number is None and is_later_report:
        return 2
    return report.sequence


def _among_earlier(claim: _Claim, counted: Sequence[Copy]) -> Numbering:
    later = next(copy.filed.sequence for copy in counted if claim.ends_before(copy))
    taken = {copy.filed.sequence for copy in counted}
    if later > 1 and later - 1 not in taken:
        return Numbering(later - 1)
    return Numbering(min(max(taken) + 1, _LAST_SEQUENCE), belongs_before=later)
