"""What the log says of a message, and the recipe in it by which the message can be composed again."""

from __future__ import annotations

import json

from ...errors import Ics209Error
from ...form.identity import digest
from ...form.report import Report
from ...store.sent_log import Sent
from .composing import Choice, Composed

DRAFT = " (draft)"
RECEIVED = " (received)"


def label_of(report: Report) -> str:
    """As the log names a report."""
    if not report.submitted:
        return report.short_name + DRAFT
    return report.short_name + (RECEIVED if report.received else "")


def subject_mark(subject: str) -> str:
    """A hash, since a subject holds the incident's name. Winlink's precedence is no part of it."""
    words = subject.split()
    return digest(" ".join(words[2:] if words[:1] == ["//WL2K"] else words), 8)


def entry_for(composed: Composed, report: Report, *, precedence: str = "") -> Sent:
    """All that the log says of a message, but for where it went and what came of it."""
    from ...links.receipts import code_of

    header = composed.outgoing.header
    what_went = [str(composed.choice)]
    if header.since:
        what_went.append(f"changes from {header.since.sequence}")
    if header.withheld:
        what_went.append("sensitive blocks withheld")
    return Sent(
        report=label_of(report),
        what=", ".join(what_went),
        reference=header.reference,
        code=code_of(composed.outgoing),
        part_set=composed.part_set,
        recipe=recipe_of(composed, precedence),
    )


def recipe_of(composed: Composed, precedence: str, **instead: str) -> str:
    values = composed.choice._asdict() | instead | {"precedence": precedence}
    if since := composed.outgoing.header.since:
        values["since"] = f"{since.sequence}.{since.revision}"
    return json.dumps({key: value for key, value in values.items() if value not in (None, "")})


def read_recipe(entry: Sent) -> tuple[Choice, str, str]:
    """The choice, the precedence, and the sequence and revision that the changes were from."""
    try:
        values = json.loads(entry.recipe)
        precedence, since = str(values.pop("precedence", "")), str(values.pop("since", ""))
        choice = Choice(**values)
        if all(type(value) in (str, bool) for value in values.values()):
            return choice, precedence, since
    except (ValueError, TypeError, AttributeError, RecursionError):
        pass
    raise Ics209Error(f"The log does not say how report {entry.report} was composed.")


def has_all_parts(entry: Sent) -> bool:
    return '"parts"' not in entry.recipe


def has_only_changes(entry: Sent) -> bool:
    return '"since"' in entry.recipe


def is_our_own(entry: Sent) -> bool:
    """Is it about a report that was submitted here?"""
    return not entry.report.endswith((DRAFT, RECEIVED))
