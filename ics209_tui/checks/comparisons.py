"""Checks against the previous report. Filed reports break these for good reasons, so they only warn."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import timedelta

from ..editing.rolling import counterpart
from ..form.findings import Finding, warning
from ..form.legacy import STATUS_BLOCKS, STRUCTURE_ROWS, block_of
from ..form.report import Report
from ..form.totals import status_keys
from ..values.kinds import NOT_APPLICABLE, is_not_applicable, unaccented

Findings = Iterator[Finding]
_REMARKS = "outlook.remarks"
# People are found, rescued and sent home, so the totals of all other rows may fall.
_ROWS_THAT_ONLY_GROW = ("fatalities", "injured", "immunized")
_LOSSES = (
    *(f"{table}.fatalities.to_date" for table in STATUS_BLOCKS),
    *(f"structures.{row}.destroyed" for row in STRUCTURE_ROWS),
)


def spell_span(span: timedelta) -> str:
    hours, minutes = divmod(abs(span) // timedelta(minutes=1), 60)
    if hours >= 48:
        return f"{hours // 24} d"
    return " ".join(filter(None, (f"{hours} h" if hours else "", f"{minutes} min" if minutes or not hours else "")))


def periods_adjoin(report: Report, previous: Report) -> Findings:
    start, last_end = report.value("incident.period_from"), previous.value("incident.period_to")
    if start and last_end and (start < last_end or (start > last_end and report.edition.periods_adjoin)):
        trouble = "overlaps the last one by" if start < last_end else "leaves a gap of"
        ended = previous.spelled("incident.period_to")
        message = f"The period {trouble} {spell_span(start - last_end)}. Start it at {ended}."
        yield warning(report, "incident.period_from", message)


def numbers_run_on(report: Report, previous: Report) -> Findings:
    number, last = report.value("incident.report_number"), previous.value("incident.report_number")
    if None not in (number, last) and number != last + 1:
        yield warning(report, "incident.report_number", f"The last report was number {last}. Make this {last + 1}.")


def versions_run_on(report: Report, previous: Report) -> Findings:
    if "initial" in (report.value("incident.version") or ""):
        yield warning(report, "incident.version", "There is an earlier report. Make this one an Update or a Final.")
    if previous.is_final:
        yield warning(report, "incident.version", "The last report was a Final. Say in block 47 why another follows.")


def _has_new_remarks(report: Report, previous: Report) -> bool:
    """Taking a sentence out, or moving one, explains nothing. Nor does "none"."""
    old = unaccented(previous[_REMARKS])
    sentences = (unaccented(sentence).rstrip(".") for sentence in re.split(r"\n|(?<=[.!?])\s", report[_REMARKS]))
    return any(sentence not in old and sentence != "none" and not is_not_applicable(sentence) for sentence in sentences)


def surprises_are_explained(report: Report, previous: Report) -> Findings:
    if block_of(_REMARKS) in report.withheld or _has_new_remarks(report, previous):
        return
    surprises = []
    names = unaccented(report["incident.name"]), unaccented(previous["incident.name"])
    if all(names) and names[0] != names[1]:
        surprises.append(("incident.name", "has changed"))
    size, last_size = report.value("incident.size"), previous.value("incident.size")
    if size and last_size and last_size.exceeds(size):
        surprises.append(("incident.size", "has fallen"))
    for key in report.edition.costs_never_fall:
        cost, last_cost = report.value(key), previous.value(key)
        if None not in (cost, last_cost) and cost < last_cost:
            surprises.append((key, "has fallen"))
    for key, change in surprises:
        yield warning(report, key, f"{report.label(key)} {change} from {previous.spelled(key)}. Say why in block 47.")


def _number(report: Report, key: str) -> int | None:
    """A blank or N/A counts nobody. None is a count that is unknown or unreadable."""
    reading = report.read(key)
    if reading.value is not None:
        return int(reading.value.number)
    return 0 if reading.stored in ("", NOT_APPLICABLE) else None


def _period_key(total_key: str) -> str:
    return total_key.removesuffix("to_date") + "period"


def _least_last_time(report: Report, key: str, previous: Report) -> int:
    """A report that gave a count for its period and no total had at least that many to date."""
    last_key = counterpart(report, key, previous)
    count = previous.value(last_key)
    if count is None and last_key.endswith(".to_date"):
        count = previous.value(_period_key(last_key))
    return max(count.number, 0) if count else 0


def _has_fallen(report: Report, key: str, previous: Report) -> bool:
    number = _number(report, key)
    return number is not None and 0 <= number < _least_last_time(report, key, previous)


def _fall_warning(report: Report, key: str, previous: Report) -> Finding:
    last = _least_last_time(report, key, previous)
    message = f"{report.label(key)} has fallen from {last:,}. Restore it, or say why in block {block_of(_REMARKS)}."
    return warning(report, key, message)


def _total_runs_on(report: Report, key: str, previous: Report) -> Findings:
    only_grows = key.split(".")[1] in _ROWS_THAT_ONLY_GROW
    total, added = report.value(key), _number(report, _period_key(key))
    last = previous.value(counterpart(report, key, previous))
    if total is None or last is None or added is None:  # there is no sum to check
        if only_grows and _has_fallen(report, key, previous):
            yield _fall_warning(report, key, previous)
        return
    expected = last.number + added
    if total.number > expected or (only_grows and total.number < expected):
        sum_ = f"{last.number:,} + {added:,} = {expected:,}"
        yield warning(
            report, key, f"{report.label(key)} is not last time's {sum_}. Correct it, or this period's count."
        )


def totals_run_on(report: Report, previous: Report) -> Findings:
    for table in STATUS_BLOCKS:
        for key in status_keys(report, table, "to_date"):
            said_by_next_rule = key in _LOSSES and _has_fallen(report, key, previous)
            if not said_by_next_rule:
                yield from _total_runs_on(report, key, previous)


def losses_do_not_shrink(report: Report, previous: Report) -> Findings:
    for key in _LOSSES:
        if _has_fallen(report, key, previous):
            yield _fall_warning(report, key, previous)


RULES = (periods_adjoin, numbers_run_on, versions_run_on, surprises_are_explained, totals_run_on, losses_do_not_shrink)
