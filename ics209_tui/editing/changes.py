"""What changed between two reports, the news first. It knows no screen and no format."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from enum import IntEnum, auto
from typing import NamedTuple

from ..form.keys import ACTIVE, AGENCIES, OTHER_THREATS, SENSITIVE, name_key, rows_in
from ..form.legacy import FIELDS, PUBLIC_ROWS, RESOURCE_BLOCKS, STATUS_BLOCKS, THREATS, block_of, field_of
from ..form.number_lists import spell_numbers
from ..form.report import Report
from ..form.totals import personnel_total, status_keys
from ..values.kinds import NOT_APPLICABLE, fold, squeeze
from ..values.numbers import MONEY, PERCENT, Count, Size

WITHHELD = "(withheld)"
PERSONNEL = "totals.personnel"  # stands for a key, though the total is never stored
_PERSONNEL_BLOCK = 51
_EVENTS = "summary.events"
_VERSION = "incident.version"


class Topic(IntEnum):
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


# How the keys of each topic begin. The first topic that fits is taken, and what fits none is administration.
_KEY_STARTS = {
    Topic.CASUALTIES: ("public.", "responders."),
    Topic.STRUCTURES: ("structures.",),
    Topic.SIZE: ("incident.size", "incident.percent_"),
    Topic.NEEDS: ("needs.",),
    Topic.STATUS: (_VERSION, "exercise"),
    Topic.PROTECTION: (ACTIVE, "safety.notes.", OTHER_THREATS),
    Topic.PERSONNEL: (PERSONNEL,),
    Topic.COST: ("outlook.cost_to_date",),
    Topic.EVENTS: ("summary.", "safety.remarks"),
    Topic.THREATS: ("threats.", "activity.", "safety.weather"),
    Topic.PLANS: ("outlook.",),
    Topic.RESOURCES: ("resources.",),
}
# These differ even between a report and its revision.
_STAMPS = ("routing.submitted_at", "routing.signature")
# These move on with every report.
_ROUTINE = (*_STAMPS, "routing.prepared_at", "incident.period_from", "incident.period_to", "incident.report_number")
# The next report starts without these, so a blank in one is no decision of anybody's.
_CLEARED = (_EVENTS, "routing.prepared_", "routing.approved_")
# Several blocks have rows of the same names, so a label says whose it is.
_LABEL_STARTS = {
    "public": "Public: ",
    "responders": "Responders: ",
    "activity": "Activity, ",
    "threats": "Threats, ",
    "needs": "Needs, ",
}
_FORM_ORDER = {field.key: place for place, field in enumerate(FIELDS)}


class Change(NamedTuple):
    topic: Topic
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
        return self.topic is not Topic.ADMINISTRATION


class _Entry(NamedTuple):
    key: str
    text: str
    label: str = ""  # only where it is not the key's own


# A field, and the names of the rows that it lies in: the same in any report, which a row's id is not.
_Place = tuple[str, ...]


def topic_of(key: str) -> Topic:
    return next((topic for topic, starts in _KEY_STARTS.items() if key.startswith(starts)), Topic.ADMINISTRATION)


def is_same_report(earlier: Report, later: Report) -> bool:
    """Are they two revisions or copies of one report? A new draft that only has the other's number is neither."""
    same_place = bool(earlier["record.sequence"]) and earlier["record.sequence"] == later["record.sequence"]
    return same_place and bool(later.revision or later.submitted or later.received)


def changes(earlier: Report, later: Report) -> list[Change]:
    """The news, and then the administration.

    What every new report brings is left out: its times and number, and what was only cleared.
    In a revision those are corrections, and are kept.
    """
    revised = is_same_report(earlier, later)
    # A revision may mend only a capital, but some links lose every small letter.
    minds_case = revised and not earlier.is_upper_case and not later.is_upper_case
    plain = squeeze if minds_case else fold
    before, after = _entries(earlier), _entries(later)
    counts = {} if revised else _counts_this_period(later)
    hidden_before, hidden_after = earlier.withheld, later.withheld
    found = list(_newly_withheld(earlier, later))
    for place, entry in (before | after).items():
        old, new = before.get(place, _Entry("", "")), after.get(place, _Entry("", ""))
        this_period = counts.get(new.key, "")
        if plain(old.text) == plain(new.text) and not this_period:
            continue
        block = _PERSONNEL_BLOCK if entry.key == PERSONNEL else block_of(entry.key)
        is_routine = entry.key in _STAMPS if revised else _is_routine(entry.key, old.text, new.text)
        if is_routine or block in hidden_after:
            continue
        change = Change(
            topic=topic_of(entry.key),
            block=block,
            key=entry.key,
            label=entry.label or _label(later if new.key else earlier, entry.key),
            before=WITHHELD if block in hidden_before else old.text,
            after=new.text,
            difference=_difference(_figure(earlier, old.key), _figure(later, new.key)),
            this_period=this_period,
            stands_alone=entry.key == _EVENTS and not revised,
        )
        found.append(change)
    return sorted(found, key=_rank)


def news(earlier: Report, later: Report) -> list[Change]:
    return [change for change in changes(earlier, later) if change.is_news]


def _is_routine(key: str, before: str, after: str) -> bool:
    if key == _VERSION:
        return (before, after) == ("Initial", "Update")
    if key.endswith(".period"):  # last period's count is no measure of this one's, which goes beside its total
        return True
    return key in _ROUTINE or (not after and key.startswith(_CLEARED))


def _rank(change: Change) -> tuple[Topic, int, int]:
    """Within a topic the form's order holds, but a responder's death comes before the public's injuries."""
    if change.topic is Topic.CASUALTIES:
        rows, row = list(PUBLIC_ROWS), change.key.split(".")[1]
        return change.topic, rows.index(row) if row in rows else len(rows), change.block
    field = field_of(change.key)
    return change.topic, change.block, _FORM_ORDER.get(field.key, 0) if field else 0


def _label(report: Report, key: str) -> str:
    return _LABEL_STARTS.get(key.partition(".")[0], "") + report.label(key)


def _place(report: Report, key: str) -> _Place:
    field = field_of(key)
    return (field.key if field else key, *(fold(report[name_key(*row)]) for row in rows_in(key)))


def _entries(report: Report) -> dict[_Place, _Entry]:
    entries: dict[_Place, _Entry] = {}
    in_table = (key for row in report.items(AGENCIES) for key in report.row_keys(AGENCIES, row)[1:])
    for key in (*report.small_keys(), *filter(report.filled, in_table)):
        if key.endswith("].label") or key == ACTIVE:  # a row is known by its counts, and each tick is an entry
            continue
        place, text = _place(report, key), report.spelled(key)
        if place in entries:  # two rows of one name
            text = "\n".join(filter(None, [entries[place].text, text]))
        entries[place] = _Entry(key, text)
    for name in report.items(ACTIVE):
        entries[ACTIVE, name] = _Entry(ACTIVE, "ticked", THREATS.get(name, f"{report.label(ACTIVE)}, {name}"))
    for row, name in report.names(AGENCIES).items():
        key = name_key(AGENCIES, row)
        entries[_place(report, key)] = _Entry(key, squeeze(name))
    entries["edition",] = _Entry("edition", report.edition.form)
    entries["exercise",] = _Entry("exercise", "yes" if report.exercise else "no")
    entries[SENSITIVE,] = _Entry(SENSITIVE, spell_numbers(report.sensitive))
    entries[PERSONNEL,] = _Entry(PERSONNEL, str(personnel_total(report)), "Total personnel")
    return entries


def _counts_this_period(report: Report) -> dict[str, str]:
    """Each count that tells of somebody, under the key of its total to date."""
    counts = {}
    for table in STATUS_BLOCKS:
        for key in status_keys(report, table, "period"):
            count = report.read(key)
            if count.stored not in ("", "0", NOT_APPLICABLE):
                counts[key.removesuffix("period") + "to_date"] = count.spelled
    return counts


def _newly_withheld(earlier: Report, later: Report) -> Iterator[Change]:
    """One line a block: its values have not gone, and may or may not have changed."""
    for block in sorted(later.withheld - earlier.withheld):
        key = next((field.key for field in FIELDS if field.block == block), "")
        if block not in RESOURCE_BLOCKS or block == min(RESOURCE_BLOCKS):
            title = "Resources" if block in RESOURCE_BLOCKS else later.edition.short_title(block)
            yield Change(topic_of(key), block, key, title, before="", after=WITHHELD, stands_alone=True)


def _figure(report: Report, key: str) -> Decimal | Size | None:
    if key == PERSONNEL:
        total = personnel_total(report)
        return Decimal(total.number) if total.known and not total.lacking else None
    value, field = report.value(key), field_of(key)
    if isinstance(value, Count):
        return Decimal(value.number)
    if isinstance(value, Size):
        return value
    return Decimal(value) if value is not None and field and field.kind in (MONEY, PERCENT) else None


def _difference(before: Decimal | Size | None, after: Decimal | Size | None) -> Decimal | None:
    if isinstance(before, Size) and isinstance(after, Size):
        converted = before.in_unit_of(after)
        if converted is None:
            return None
        return after.number - (converted if converted == before.number else round(converted, 2))
    if isinstance(before, Decimal) and isinstance(after, Decimal):
        return after - before
    return None
