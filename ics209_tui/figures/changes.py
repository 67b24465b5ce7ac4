"""What changed between two reports, the news first. It knows no screen and no format."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from enum import IntEnum, auto
from functools import cache
from typing import NamedTuple

from ..form.edition import Edition
from ..form.holding import releasable
from ..form.keys import (
    ACTIVE,
    AGENCIES,
    OTHER_THREATS,
    SENSITIVE,
    name_key,
    row_name,
    rows_in,
    to_date_key,
    without_row_ids,
)
from ..form.number_lists import spell_numbers
from ..form.report import Report
from ..form.topics import RESOURCE_TOPICS, STATUS_TOPICS, Topic
from ..form.totals import personnel_total, status_keys
from ..values.kinds import NOT_APPLICABLE, fold, squeeze
from ..values.numbers import SHARE, Count, Size
from .wording import size_difference

WITHHELD = "(withheld)"
PERSONNEL = "totals.personnel"  # stands for a key, though the total is never stored
_VERSION = "incident.version"


class Subject(IntEnum):
    """In the order in which a reader wants them. Figures are short, so they come before most narratives."""

    CASUALTIES = auto()
    STRUCTURES = auto()
    SIZE = auto()
    NEEDS = auto()
    STATUS = auto()
    PROTECTION = auto()
    PERSONNEL = auto()
    COST = auto()
    EVENTS = auto()
    THREATS = auto()
    PLANS = auto()
    RESOURCES = auto()
    ADMINISTRATION = auto()


# How the keys of each subject begin. The first subject that fits is taken, and what fits none is administration.
_KEY_STARTS = {
    Subject.CASUALTIES: ("public.", "responders."),
    Subject.STRUCTURES: ("structures.",),
    Subject.SIZE: ("incident.size", "incident.percent_"),
    Subject.NEEDS: ("needs.",),
    Subject.STATUS: (_VERSION, "exercise", "incident.cause", "incident.strategy."),
    Subject.PROTECTION: (ACTIVE, "safety.notes.", OTHER_THREATS),
    Subject.PERSONNEL: (PERSONNEL,),
    Subject.COST: ("outlook.cost_to_date",),
    Subject.EVENTS: ("summary.", "safety.remarks"),
    Subject.THREATS: ("threats.", "activity.", "safety.weather"),
    Subject.PLANS: ("outlook.",),
    Subject.RESOURCES: ("resources.",),
}
# These differ even between a report and its revision.
_STAMPS = ("routing.submitted_at", "routing.signature")
# These move on with every report.
_ROUTINE = (*_STAMPS, "routing.prepared_at", "incident.period_from", "incident.period_to", "incident.report_number")
# Several blocks have rows of the same names, so a label says whose it is.
_LABEL_STARTS = {
    "public": "Public: ",
    "responders": "Responders: ",
    "activity": "Activity, ",
    "threats": "Threats, ",
    "needs": "Needs, ",
}


class Change(NamedTuple):
    subject: Subject
    block: int  # 0 for what belongs to the whole report
    key: str  # the later report's, or the earlier's for what has gone
    label: str
    before: str  # as reports spell it; "" if blank
    after: str
    difference: Decimal | None = None  # between two figures that can be compared, in the later one's unit
    this_period: str = ""  # beside a total to date, which may itself be unchanged
    stands_alone: bool = False  # it tells of its own period, so `before` is not something that it replaces

    @property
    def is_news(self) -> bool:
        return self.subject is not Subject.ADMINISTRATION


class _Compared(NamedTuple):
    key: str
    text: str
    label: str = ""  # only where it is not the key's own


_NO_ENTRY = _Compared(key="", text="")

# A field, and the names of the rows that it lies in: the same in any report, which a row's id is not.
_Place = tuple[str, ...]


def subject_of(key: str) -> Subject:
    for subject, starts in _KEY_STARTS.items():
        if key.startswith(starts):
            return subject
    return Subject.ADMINISTRATION


def is_same_report(earlier: Report, later: Report) -> bool:
    """Are they two revisions or copies of one report? A new draft that only has the other's number is neither."""
    if earlier.record.sequence is None or earlier.record.sequence != later.record.sequence:
        return False
    return bool(later.revision or later.submitted or later.received)


def changes(earlier: Report, later: Report) -> list[Change]:
    """The news, and then the administration.

    What every new report brings is left out: its times and number, and what was only cleared.
    In a revision those are corrections, and are kept.
    """
    earlier, later = releasable(earlier), releasable(later)
    found = [*_newly_withheld(earlier, later), *_changed_values(earlier, later)]
    return sorted(found, key=lambda change: _rank(change, later.edition))


def news(earlier: Report, later: Report) -> list[Change]:
    return [change for change in changes(earlier, later) if change.is_news]


def _changed_values(earlier: Report, later: Report) -> Iterator[Change]:
    is_revision = is_same_report(earlier, later)
    # A revision may mend only a capital, but some links lose every small letter.
    minds_case = is_revision and not earlier.is_upper_case and not later.is_upper_case
    comparable = squeeze if minds_case else fold
    old_entries = _entries(earlier)
    new_entries = _entries(later)
    counts = {} if is_revision else _counts_this_period(later)
    withheld_before = earlier.withheld
    withheld_now = later.withheld

    for place, entry in (old_entries | new_entries).items():
        old = old_entries.get(place, _NO_ENTRY)
        new = new_entries.get(place, _NO_ENTRY)
        this_period = counts.get(new.key, "")
        holder = later if new.key else earlier
        is_observed = not is_revision and bool(new.text) and _is_observation(holder, entry.key)
        if comparable(old.text) == comparable(new.text) and not this_period and not is_observed:
            continue
        topic = Topic.TOTAL_PERSONNEL if entry.key == PERSONNEL else holder.edition.topic_of(entry.key)
        block = later.edition.number(topic) if topic else 0
        if is_revision:
            is_routine = entry.key in _STAMPS
        else:
            is_routine = _is_routine(entry.key, before=old.text, after=new.text, edition=later.edition)
        if is_routine or block in withheld_now:
            continue
        was_withheld = topic is not None and earlier.edition.number(topic) in withheld_before
        yield Change(
            subject=subject_of(entry.key),
            block=block,
            key=entry.key,
            label=entry.label or _label(holder, entry.key),
            before=WITHHELD if was_withheld else old.text,
            after=new.text,
            difference=_difference(_figure(earlier, old.key), _figure(later, new.key)),
            this_period=this_period,
            stands_alone=topic is Topic.EVENTS and not is_revision,
        )


def _is_observation(report: Report, key: str) -> bool:
    """Is it picked anew for each period, like a fire's behavior? Then it is news even if it is as it was."""
    field = report.edition.field(key)
    return bool(field and field.picks and field.topic is Topic.EVENTS)


def _is_routine(key: str, *, before: str, after: str, edition: Edition) -> bool:
    """Does any new report bring this change?"""
    if key == _VERSION:
        return (before, after) == ("Initial", "Update")
    if key.endswith(".period"):  # last period's count is no measure of this one's, which goes beside its total
        return True
    if key in _ROUTINE:
        return True
    # Where the next report starts blank, a blank is no decision of anybody's.
    topic = edition.topic_of(key)
    return not after and topic is not None and edition.block(topic).starts_blank


def _rank(change: Change, edition: Edition) -> tuple[Subject, int, int]:
    """Within a subject the form's order holds, but a responder's death comes before the public's injuries."""
    if change.subject is Subject.CASUALTIES:
        rows = list(dict.fromkeys(row_name(field.key) for field in edition.block(Topic.PUBLIC).fields))
        row = row_name(change.key)
        return change.subject, rows.index(row) if row in rows else len(rows), change.block
    field = edition.field(change.key)
    return change.subject, change.block, _form_order(edition)[field.key] if field else 0


@cache
def _form_order(edition: Edition) -> dict[str, int]:
    return {field.key: place for place, field in enumerate(edition.fields)}


def _label(report: Report, key: str) -> str:
    field = report.edition.field(key)
    if field and field.kind is SHARE:
        return f"{field.row_label}, {field.part}"
    table = key.partition(".")[0]
    return _LABEL_STARTS.get(table, "") + report.label(key)


def _place(report: Report, key: str) -> _Place:
    names = [fold(report[name_key(table, row)]) for table, row in rows_in(key)]
    return (without_row_ids(key), *names)


def _entries(report: Report) -> dict[_Place, _Compared]:
    """Everything in a report that can change."""
    keys = list(report.small_keys())
    for agency in report.items(AGENCIES):
        _name_key, *cell_keys = report.row_keys(AGENCIES, agency)
        keys += [key for key in cell_keys if report.filled(key)]

    entries: dict[_Place, _Compared] = {}
    for key in keys:
        if key.endswith("].label") or key == ACTIVE:  # a row is known by its counts, and each tick is an entry
            continue
        place = _place(report, key)
        text = report.spelled(key)
        if place in entries:  # two rows of one name
            text = f"{entries[place].text}\n{text}".strip("\n")
        entries[place] = _Compared(key, text)
    for box in report.items(ACTIVE):
        label = report.edition.threats.get(box, f"{report.label(ACTIVE)}, {box}")
        entries[(ACTIVE, box)] = _Compared(ACTIVE, "ticked", label=label)
    for agency, name in report.names(AGENCIES).items():
        key = name_key(AGENCIES, agency)
        entries[_place(report, key)] = _Compared(key, squeeze(name))
    for entry in (
        _Compared("edition", report.edition.form),
        _Compared("exercise", "yes" if report.exercise else "no"),
        _Compared(SENSITIVE, spell_numbers(report.sensitive)),
        _Compared(PERSONNEL, str(personnel_total(report)), label="Total personnel"),
    ):
        entries[(entry.key,)] = entry
    return entries


def _counts_this_period(report: Report) -> dict[str, str]:
    """Each count that tells of somebody, under the key of its total to date."""
    counts = {}
    for table in STATUS_TOPICS:
        for key in status_keys(report, table, "period"):
            count = report.read(key)
            if count.stored not in ("", "0", NOT_APPLICABLE):
                counts[to_date_key(key)] = count.spelled
    return counts


def _newly_withheld(earlier: Report, later: Report) -> Iterator[Change]:
    """One line a block: its values have not gone, and may or may not have changed."""
    already = {earlier.edition.numbered(number).topic for number in earlier.withheld}
    for number in sorted(later.withheld):
        block = later.edition.numbered(number)
        if block.topic in already:
            continue
        if block.topic is Topic.AGENCIES:
            label = "Resources"
        elif block.topic in RESOURCE_TOPICS:  # one line does for the whole table
            continue
        else:
            label = block.short_title
        key = (block.fields or block.repeating_fields)[0].key
        yield Change(subject_of(key), number, key, label, before="", after=WITHHELD, stands_alone=True)


def _figure(report: Report, key: str) -> Decimal | Size | None:
    """The value, if it is one that can be subtracted from another."""
    if key == PERSONNEL:
        total = personnel_total(report)
        return Decimal(total.number) if total.known and not total.lacking else None
    value = report.value(key)
    if isinstance(value, Count):
        return Decimal(value.number)
    return value if isinstance(value, Size | Decimal) else None


def _difference(before: Decimal | Size | None, after: Decimal | Size | None) -> Decimal | None:
    if isinstance(before, Size) and isinstance(after, Size):
        return size_difference(before, after)
    if isinstance(before, Decimal) and isinstance(after, Decimal):
        return after - before
    return None
