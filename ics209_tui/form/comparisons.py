"""Checks against the previous report. Filed reports break these for good reasons, so they only warn."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta

from .fields import STATUS_BLOCKS, STRUCTURE_ROWS
from .findings import Finding, warning
from .report import Report
from .rolling import counterpart
from .totals import status_keys
from .values import fold

Findings = Iterator[Finding]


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


def surprises_are_explained(report: Report, previous: Report) -> Findings:
    remarks = fold(report["outlook.remarks"])
    if remarks and remarks not in fold(previous["outlook.remarks"]):
        return
    surprises = []
    names = fold(report["incident.name"]), fold(previous["incident.name"])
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


def totals_run_on(report: Report, previous: Report) -> Findings:
    for table in STATUS_BLOCKS:
        for key in status_keys(report, table, "to_date"):
            period_key = key.removesuffix("to_date") + "period"
            total, period = report.value(key), report.value(period_key)
            last = previous.value(counterpart(report, key, previous))
            if total and last and (period or not report.filled(period_key)):
                added = period.number if period else 0
                if total.number != last.number + added:
                    sum_ = f"{last.number:,} + {added:,} = {last.number + added:,}"
                    yield warning(report, key, f"{report.label(key)} is not last time's {sum_}. Check it.")


def losses_do_not_shrink(report: Report, previous: Report) -> Findings:
    keys = [f"{table}.fatalities.to_date" for table in STATUS_BLOCKS]
    for key in keys + [f"structures.{row}.destroyed" for row in STRUCTURE_ROWS]:
        now, last = report.value(key), previous.value(key)
        if last and (now.number < last.number if now else last.number > 0 and not report.filled(key)):
            yield warning(report, key, f"{report.label(key)} has fallen from {last.number:,}. Check it.")


RULES = (periods_adjoin, numbers_run_on, versions_run_on, surprises_are_explained, totals_run_on, losses_do_not_shrink)
