"""Checks against the previous report. Filed reports break these for good reasons, so they only warn."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta

from ..figures.wording import spell_span
from ..form.edition import Comparison
from ..form.findings import Finding, Findings, has_new_remarks, warning
from ..form.holding import as_basis, death_keys, held_deaths
from ..form.keys import period_key, row_name
from ..form.report import Report
from ..form.rolling import counterpart
from ..form.topics import STATUS_TOPICS, Topic
from ..form.totals import status_keys
from ..values.kinds import NOT_APPLICABLE, PENDING, UNKNOWN, unaccented

# People are found, rescued and sent home, so the totals of all other rows may fall.
_ROWS_THAT_ONLY_GROW = ("fatalities", "injured", "immunized")
_HARMLESS_GAP = timedelta(hours=1)


def periods_adjoin(report: Report, previous: Report) -> Findings:
    start = report.value("incident.period_from")
    last_end = previous.value("incident.period_to")
    if not (start and last_end) or abs(start - last_end) <= _HARMLESS_GAP:
        return
    if start < last_end:
        fault = "overlaps the last one by"
    elif start > last_end and report.edition.periods_adjoin:
        fault = "leaves a gap of"
    else:
        return
    ended = previous.spelled("incident.period_to")
    message = f"The period {fault} {spell_span(abs(start - last_end).total_seconds())}. Start it at {ended}."
    yield warning(report, "incident.period_from", message)


def numbers_run_on(report: Report, previous: Report) -> Findings:
    number = report.value("incident.report_number")
    last = previous.value("incident.report_number")
    if number is not None and last is not None and number != last + 1:
        yield warning(report, "incident.report_number", f"The last report was number {last}. Make this {last + 1}.")


def versions_run_on(report: Report, previous: Report) -> Findings:
    if report.is_initial:
        yield warning(report, "incident.version", "There is an earlier report. Make this one an Update or a Final.")
    if previous.is_final:
        remarks = report.edition.number(Topic.REMARKS)
        message = f"The last report was a Final. Say in block {remarks} why another follows."
        yield warning(report, "incident.version", message)


def surprises_are_explained(report: Report, previous: Report) -> Findings:
    remarks = report.edition.number(Topic.REMARKS)
    if remarks in report.withheld or has_new_remarks(report, previous):
        return
    for key, change in _surprises(report, previous):
        message = f"{report.label(key)} {change} from {previous.spelled(key)}. Say why in block {remarks}."
        yield warning(report, key, message)


def _surprises(report: Report, previous: Report) -> Iterator[tuple[str, str]]:
    """The key of each value that has moved as it seldom does, and how."""
    name = unaccented(report["incident.name"])
    last_name = unaccented(previous["incident.name"])
    if name and last_name and name != last_name:
        yield "incident.name", "has changed"
    size = report.value("incident.size")
    last_size = previous.value("incident.size")
    if size and last_size and last_size.exceeds(size):
        yield "incident.size", "has fallen"
    for key in report.edition.costs_never_fall:
        cost = report.value(key)
        last_cost = previous.value(key)
        if cost is not None and last_cost is not None and cost < last_cost:
            yield key, "has fallen"


def totals_run_on(report: Report, previous: Report) -> Findings:
    losses = _loss_keys(report)
    for table in STATUS_TOPICS:
        for key in status_keys(report, table, "to_date"):
            said_by_next_rule = key in losses and _has_fallen(report, key, previous)
            if not said_by_next_rule:
                yield from _total_runs_on(report, key, previous)


def losses_do_not_shrink(report: Report, previous: Report) -> Findings:
    for key in _loss_keys(report):
        if _has_fallen(report, key, previous):
            yield _fall_warning(report, key, previous)


def held_deaths_are_not_dropped(report: Report, previous: Report) -> Findings:
    """A draft that is written by hand, or started by an older release, carries no hold, and reads as no new death."""
    for deaths in held_deaths(previous):
        period, to_date = death_keys(deaths.table)
        is_open = report.read(period).stored in (PENDING, UNKNOWN)
        has_risen = (count_of(report, to_date) or 0) > _least_last_time(report, to_date, previous)
        if not (is_open or has_risen or count_of(report, period) or has_new_remarks(report, previous)):
            remarks = report.edition.number(Topic.REMARKS)
            fault = f"Report {previous.sequence} held deaths that this one neither gives nor holds."
            yield warning(report, period, f"{fault} Enter them, or say why in block {remarks}.")


def _loss_keys(report: Report) -> list[str]:
    """The counts of the dead and of what is destroyed."""
    keys = [f"{table}.fatalities.to_date" for table in STATUS_TOPICS]
    keys += [field.key for field in report.edition.block(Topic.DAMAGE).fields if field.key.endswith(".destroyed")]
    return keys


def expected_total(report: Report, key: str, previous: Report) -> int | None:
    """The last total plus this period's count; None if either is not known."""
    added = count_of(report, period_key(key))
    previous = as_basis(previous, report)
    last_key = counterpart(report, key, previous)
    last = previous.value(last_key)
    if last is None or added is None or previous[period_key(last_key)] == PENDING:  # its total was not whole
        return None
    return int(last.number) + added


def _total_runs_on(report: Report, key: str, previous: Report) -> Findings:
    only_grows = row_name(key) in _ROWS_THAT_ONLY_GROW
    total = report.value(key)
    expected = expected_total(report, key, previous)
    if total is None or expected is None:  # there is no sum to check
        if only_grows and _has_fallen(report, key, previous):
            yield _fall_warning(report, key, previous)
        return
    if total.number > expected or (only_grows and total.number < expected):
        added = count_of(report, period_key(key)) or 0
        addition = f"{expected - added:,} + {added:,} = {expected:,}"
        message = f"{report.label(key)} is not last time's {addition}. Correct it, or this period's count."
        yield warning(report, key, message)


def count_of(report: Report, key: str) -> int | None:
    """A blank or N/A counts nobody. None is a count that is unknown, pending or unreadable."""
    reading = report.read(key)
    if reading.value is not None:
        return int(reading.value.number)
    return 0 if reading.stored in ("", NOT_APPLICABLE) else None


def _least_last_time(report: Report, key: str, previous: Report) -> int:
    """A report that gave a count for its period and no total had at least that many to date."""
    last_key = counterpart(report, key, previous)
    count = previous.value(last_key)
    if count is None and last_key.endswith(".to_date"):
        count = previous.value(period_key(last_key))
    return max(count.number, 0) if count else 0


def _has_fallen(report: Report, key: str, previous: Report) -> bool:
    number = count_of(report, key)
    return number is not None and 0 <= number < _least_last_time(report, key, previous)


def _fall_warning(report: Report, key: str, previous: Report) -> Finding:
    last = _least_last_time(report, key, previous)
    remarks = report.edition.number(Topic.REMARKS)
    if has_new_remarks(report, previous):
        advice = f"If block {remarks} now says why, that is all that is needed."
    else:
        advice = f"Restore it, or say why in block {remarks}."
    return warning(report, key, f"{report.label(key)} has fallen from {last:,}. {advice}")


RULES: tuple[Comparison, ...] = (
    periods_adjoin,
    numbers_run_on,
    versions_run_on,
    surprises_are_explained,
    totals_run_on,
    losses_do_not_shrink,
    held_deaths_are_not_dropped,
)
