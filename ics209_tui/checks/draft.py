"""Rules about the draft itself: what cannot be read, what is disputed, and what was only carried over."""

from __future__ import annotations

from ..editing.differences import differing_parts
from ..form.conflicts import conflicts
from ..form.findings import Finding, Findings, error, warning
from ..form.keys import ACTIVE, AGENCIES, SENSITIVE, additional_key
from ..form.number_lists import name_numbers
from ..form.report import Report
from ..form.rolling import carried_blocks
from ..form.totals import agency_sums
from ..values.kinds import NARRATIVE, NOT_APPLICABLE, shorten, squeeze


def values_can_be_read(report: Report) -> Findings:
    keys = list(report.small_keys())
    for agency in report.items(AGENCIES):
        keys.append(additional_key(agency))
        keys += agency_sums(report, agency).unreadable
    for key in keys:
        reading = report.read(key)
        if reading.error:
            yield error(report, key, f"{report.label(key)}: {reading.error}")
        elif reading.doubt:
            yield warning(report, key, f"{report.label(key)} {reading.doubt}")
    yield from _unknown_ticks(report)
    yield from _unknown_sensitive_marks(report)


def _unknown_ticks(report: Report) -> Findings:
    for name in report.items(ACTIVE):
        if name not in report.edition.threats and name != NOT_APPLICABLE:
            yield error(report, ACTIVE, f'"{shorten(name, 30)}" is not on the checklist. Move it to safety.other.')


def _unknown_sensitive_marks(report: Report) -> Findings:
    numbers = report.edition.all_blocks
    known = {"all", *(str(number) for number in numbers)}
    advice = f'Use {min(numbers)} to {max(numbers)}, or "all".'
    for mark in report.items(SENSITIVE):
        if mark not in known:
            message = f'sensitive: "{shorten(mark, 30)}" is no block, so all count as marked. {advice}'
            yield error(report, SENSITIVE, message)


def keys_are_known(report: Report) -> Findings:
    for stray in report.strays:
        level = "error" if stray.is_error else "warning"
        yield Finding(block=None, field=stray.key, level=level, message=stray.message)


def values_have_a_place(report: Report) -> Findings:
    for field in report.set_aside():
        value = shorten(squeeze(field.kind.read(report[field.key]).spelled), 30)
        message = (
            f'{field.label} ("{value}") has no place on {report.edition.form}, so reports leave it out. '
            "The draft keeps it."
        )
        yield warning(report, field.key, message)


def conflict(report: Report, key: str, other_value: str, *, shown: str = "") -> Finding:
    """The finding on a field that two people changed at once. `shown` is its value on screen, if not the draft's."""
    ours, theirs = differing_parts(shown or report[key], other_value)
    label = report.label(key)
    field = report.edition.field(key)
    advice = "Choose one, or keep both from the menu." if field and field.kind is NARRATIVE else "Choose one."
    return error(report, key, f'Two people changed {label}; the other value is "{theirs}", not "{ours}". {advice}')


def conflicts_are_settled(report: Report) -> Findings:
    for key, other_value in conflicts(report):
        yield conflict(report, key, other_value)


def carried_text_is_confirmed(report: Report, previous: Report | None) -> Findings:
    first_keys = carried_blocks(report, previous)
    if first_keys:
        message = f"Carried over unchanged: {name_numbers(list(first_keys))}. Update each, or confirm that it holds."
        yield warning(report, first_keys[min(first_keys)], message)
