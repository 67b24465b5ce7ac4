"""Changes that the screen offers for a total to date. They add no finding."""

from __future__ import annotations

from ..editing.confirming import is_confirmed
from ..editing.people_counts import row_keys
from ..form.keys import period_key
from ..form.record import TYPED_TOTALS
from ..form.report import Report
from ..form.topics import STATUS_TOPICS
from ..form.totals import status_keys
from ..values.numbers import Count, count_reading
from .comparisons import expected_total
from .questions import Question, Questions, keeping, taking

_SUBJECT = "lowered"


def lowered_totals(report: Report, previous: Report) -> Questions:
    """A lower total of people who are missing or out is most likely how many there are now."""
    for table in STATUS_TOPICS:
        for key in status_keys(report, table, "to_date"):
            keys = row_keys(report, key)
            total = report.value(key)
            last = previous.value(key) if keys else None
            if not (keys and total and last) or not 0 <= total.number < last.number:
                continue
            fact = f"{key} {total.number}"
            if is_confirmed(report, _SUBJECT, fact):
                continue
            added = report.value(period_key(key)) or Count(0)
            if added.number < 0:  # that is a correction
                continue
            whole = count_reading(last._replace(number=last.number + added.number))
            typed = [other for other in report.record.typed_totals if other not in (key, keys.now)]
            changes = {key: whole.stored, TYPED_TOTALS: "\n".join([*typed, keys.now])}
            is_now_given = keys.now in report.record.typed_totals and report.filled(keys.now)
            now = report.spelled(keys.now if is_now_given else key)
            changes[keys.now] = report[keys.now if is_now_given else key]
            text = f"{report.label(key)} has fallen from {previous.spelled(key)}. Is {now} how many there are now?"
            take = taking(f"{now} now, of {whole.spelled}", changes)
            yield Question(key, text, (take, keeping("leave it", _SUBJECT, fact)))


def right_totals(report: Report, previous: Report) -> Questions:
    """For each total that is not the last one plus this period's count, the one that is."""
    for table in STATUS_TOPICS:
        for key in status_keys(report, table, "to_date"):
            expected = expected_total(report, key, previous)
            total = report.value(key)
            if total and expected is not None and total.number != expected:
                right = count_reading(total._replace(number=expected))
                yield Question(key, "", (taking(f"make it {right.spelled}", {key: right.stored}),))
