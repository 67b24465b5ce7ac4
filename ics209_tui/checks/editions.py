"""Rules about a draft that has changed its edition."""

from __future__ import annotations

from ..form.changing_edition import name_set_aside
from ..form.editions import EDITIONS
from ..form.findings import Findings, warning
from ..form.report import Report
from ..form.topics import Topic


def marks_fit_the_edition(report: Report) -> Findings:
    """A text editor changes `edition` and leaves `sensitive`, so a mark that was on the approver may be on a time.

    The file does not say which edition its marks were made in. But hardly anyone hides the time and shows the name.
    """
    edition = report.edition
    approval = edition.block(Topic.APPROVAL)
    filled = [field.key for field in approval.fields if report.filled(field.key)]
    if approval.number in report.sensitive or not filled:
        return
    for other in EDITIONS.values():
        marked = other.number(Topic.APPROVAL)
        if marked in report.sensitive:
            message = (
                f"The approver is not marked sensitive, but block {marked} is, which is the approver on {other.form}. "
                f"If you changed the edition, mark {approval.number}."
            )
            yield warning(report, filled[0], message)
            return


def edition_notices(report: Report, *, withholding: bool) -> list[str]:
    """For whoever writes or sends the report, and may never have checked it."""
    notices = []
    if set_aside := name_set_aside(report):
        notices.append(f"Left out for want of a place on {report.edition.form}: {set_aside}.")
    if withholding:
        notices += [finding.message for finding in marks_fit_the_edition(report)]
    return notices
