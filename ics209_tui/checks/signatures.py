"""Rules about a signature that was given through this program."""

from __future__ import annotations

from ..editing.approval import SIGNATURE, is_same_person, is_stamped, is_void, signer, void_words
from ..editing.confirming import confirmed, is_confirmed
from ..form.findings import Findings, warning
from ..form.report import Report
from ..values.kinds import shorten
from .questions import Question, Questions, keeping, taking

APPROVER = "routing.approved_by"
_SUBJECT = "signs_as"
_LONGEST_NAME = 30


def signature_stands(report: Report) -> Findings:
    if is_void(report) and not report.taken_down:
        yield warning(report, SIGNATURE, f"{void_words(report)} Have it signed again.")


def _fact(report: Report, name: str) -> str:
    return f"{report.spelled(APPROVER)} {name}"


def is_approvers(report: Report, name: str) -> bool:
    """Is that how the report's approver signs?"""
    return is_same_person(name, report[APPROVER]) or is_confirmed(report, _SUBJECT, _fact(report, name))


def with_name_accepted(report: Report, name: str) -> Report:
    """The draft, remembering that its approver signs so."""
    return confirmed(report, _SUBJECT, _fact(report, name))


def not_the_approver(report: Report, name: str) -> str:
    """A sentence that says so."""
    return f'"{shorten(name, _LONGEST_NAME)}" is not the approver, {shorten(report.spelled(APPROVER), _LONGEST_NAME)}.'


def signer_is_the_approver(report: Report) -> Questions:
    if report.submitted or not (report.filled(APPROVER) and is_stamped(report)):
        return
    name = signer(report)
    if not is_approvers(report, name) and not is_void(report):
        answers = (taking("unsign it", {SIGNATURE: ""}), keeping("same person", _SUBJECT, _fact(report, name)))
        yield Question(SIGNATURE, f"The signature {not_the_approver(report, name)} Check both.", answers)
