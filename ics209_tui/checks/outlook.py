"""Rules about progress, and about what is projected and asked for."""

from __future__ import annotations

from ..figures.wording import is_no_need
from ..form.findings import Findings, warning
from ..form.report import Report
from ..form.topics import Topic


def one_percentage(report: Report) -> Findings:
    contained = report.value("incident.percent_contained")
    completed = report.value("incident.percent_completed")
    if contained is not None and completed is not None:
        yield warning(report, "incident.percent_completed", "Both percentages are filled. Keep the one that applies.")


def projections_cover_today(report: Report) -> Findings:
    size = report.value("incident.size")
    final_size = report.value("outlook.final_size")
    if size and final_size and size.exceeds(final_size):
        today = report.spelled("incident.size")
        block = report.edition.number(Topic.SIZE)
        message = f"The final size is below today's {today} (block {block}). Raise it."
        yield warning(report, "outlook.final_size", message)

    cost = report.value("outlook.cost_to_date")
    final_cost = report.value("outlook.final_cost")
    if cost is not None and final_cost is not None and cost > final_cost:
        spent = report.spelled("outlook.cost_to_date")
        block = report.edition.number(Topic.COST_TO_DATE)
        message = f"The final cost is below the {spent} spent (block {block}). Raise it."
        yield warning(report, "outlook.final_cost", message)


def dates_lie_ahead(report: Report) -> Findings:
    # A Final may tell of what was finished during its period.
    earliest = report.value("incident.period_from" if report.is_final else "incident.period_to")
    if not earliest:
        return
    for key in ("outlook.completion_date", "outlook.demobilization_date"):
        day = report.value(key)
        if day and day < earliest.date():
            yield warning(report, key, f"{report.label(key)} is already past. Update it, or clear it.")


def needs_are_argued(report: Report) -> Findings:
    if report.filled("outlook.strategy"):
        return
    block = report.edition.block(Topic.NEEDS)
    if not all(is_no_need(report[field.key]) for field in block.fields):
        message = f"Block {block.number} asks for critical resources. Say here why they matter."
        yield warning(report, "outlook.strategy", message)
