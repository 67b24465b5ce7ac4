"""The guided update: where it stops, and what it can take over from the last report."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from ..form.keys import AGENCIES, KINDS, name_key
from ..form.report import Report
from ..form.rolling import carried_keys
from ..form.topics import STATUS_TOPICS, Topic

if TYPE_CHECKING:  # the checks use this module, and need no cursor
    from .navigation import Walk

# Each is a name and a position.
PREPARER = ("routing.prepared_by", "routing.prepared_position")
APPROVER = ("routing.approved_by", "routing.approved_position")
SIGNERS = (*PREPARER, *APPROVER)

# The blocks that look ahead, which a Final has no use for.
FORECAST_TOPICS = (Topic.ACTIVITY, Topic.THREATS, Topic.NEEDS, Topic.PLANNED_ACTIONS)


def _resource_stop(walk: Walk) -> str:
    """The first count, since typing on an agency's name would rename it."""
    agencies = walk.report.items(AGENCIES)
    if not agencies:
        return name_key(AGENCIES, walk.blank_row_ids[AGENCIES])
    return walk.report.row_keys(AGENCIES, agencies[0])[1]


def usual_stops(walk: Walk) -> set[str]:
    """One field in each block that a new period usually changes."""
    report = walk.report
    stops = {*report.edition.usually_changed, report.percent_key, _resource_stop(walk)}
    if report.record.follows is None:  # a first report is wanted quickly, and nothing in it has changed
        stops -= {"incident.size", report.percent_key}
    elif not report.taken_down:  # the name may have come from the settings of someone whose shift is over
        stops.add(PREPARER[0])
    if not report.is_final:
        stops.update(report.edition.block(topic).fields[0].key for topic in FORECAST_TOPICS)
    return stops


def blocks_not_asked_for(report: Report) -> frozenset[int]:
    """Where a report is taken down for another post, that post has signed and addressed it."""
    topics = (Topic.PREPARER, Topic.APPROVAL, Topic.RECIPIENT) if report.taken_down else ()
    return report.edition.numbers(topics)


def required_blanks(report: Report) -> set[str]:
    passed_over = report.withheld | blocks_not_asked_for(report)
    required = [field for field in report.edition.fixed_fields if field.required and field.block not in passed_over]
    return {field.key for field in required if not report.filled(field.key)}


def head_counts_to_ask(report: Report) -> set[str]:
    """The cells for `now` in the rows where somebody may still be missing or out, until that is confirmed."""
    carried = carried_keys(report)
    keys = set()
    for topic in STATUS_TOPICS.values():
        for field in report.edition.block(topic).now_fields:
            if report.filled(field.key) and field.key not in carried:
                continue
            count = report.value(field.key) or report.value(field.key.removesuffix("now") + "to_date")
            if count and count.number > 0:
                keys.add(field.key)
    return keys


def _stand_in(walk: Walk, key: str) -> str:
    """The stop to go on from, in place of a kind's name or of a cell that has just gone."""
    if key.startswith((AGENCIES, KINDS)):
        return _resource_stop(walk)
    edition = walk.report.edition
    return edition.numbered(edition.block_of(key)).fields[-1].key


def stops_after(walk: Walk, here: str = "", *, asked_about: Collection[str] = ()) -> list[str]:
    """In form order: what usually changes, what is required and blank, what is carried over, and `asked_about`."""
    report = walk.report
    block_of = report.edition.block_of
    order = walk.stops(here)
    if here and here not in order:
        here = _stand_in(walk, here)
    ahead = order[order.index(here) + 1 :] if here in order else order
    carried = [key for key in carried_keys(report) if not key.endswith(".now")]
    stops = usual_stops(walk) | required_blanks(report) | head_counts_to_ask(report) | set(asked_about)

    # A block that the user walks on from, leaving it carried over, is not offered again a field at a time.
    offered = {block_of(here)} if here in carried else set()
    for key in ahead:
        if key in carried and block_of(key) not in offered:
            offered.add(block_of(key))
            stops.add(key)
    return [key for key in ahead if key in stops]


def signers_from(previous: Report, report: Report) -> dict[str, str]:
    """The last report's preparer and approver, for the blanks. A position goes only with its own person."""
    taken = {}
    for name, position in (PREPARER, APPROVER):
        is_same_person = report.spelled(name).casefold() == previous.spelled(name).casefold()
        if report.filled(name) and not is_same_person:
            continue
        for key in (name, position):
            if previous.filled(key) and not report.filled(key):
                taken[key] = previous[key]
    return taken


def forecasts_in_final(report: Report) -> list[str]:
    """The fields in which a Final still looks ahead."""
    if not report.is_final:
        return []
    forecasts = [field.key for field in report.edition.fixed_fields if field.topic in FORECAST_TOPICS]
    return [key for key in forecasts if report.filled(key)]
