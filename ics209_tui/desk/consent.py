"""What stands in the way of submitting a draft, and the answers that get it through."""

from __future__ import annotations

from typing import NamedTuple

from ..checks import held
from ..checks.rules import ADVISORY_RULES
from ..editing import approval
from ..form.findings import Finding, plural, warning
from ..form.holding import fatalities_to_clear, held_deaths
from ..form.report import Report

_SIGNATURE_RULE = "signature_stands"


class Consent(NamedTuple):
    """The answers to what submitting asks."""

    warnings: bool = False
    incomplete: bool = False
    fatalities: bool = False  # they are cleared
    hold: bool = False  # they are not, and the rest is to go
    signature: str = ""
    clash: bool = False  # with another post's report of its number, which is otherwise one of the warnings
    is_on_screen: bool = False  # the user has had every finding in front of them


def with_deaths_settled(
    draft: Report, previous: Report | None, revised: Report | None, consent: Consent
) -> tuple[Report, list[Finding]]:
    """The draft with its deaths cleared or held, as was agreed, and a finding for all else that this changes."""
    if consent.fatalities:
        return held.with_deaths_cleared(draft), []
    if not consent.hold:
        return draft, []
    was_signed = approval.standing(draft) == approval.SIGNED
    findings = [question.finding(draft) for question in held.held_counts_are_not_typed_over(draft, previous, revised)]
    draft = held.with_deaths_held(draft, previous, revised)
    sentences = held.telling_sentences(draft, previous) if held_deaths(draft) else []
    findings += [
        warning(draft, sentence.key, f"{held.quoted(sentence.text)} seems to tell of a death, so it is held too.")
        for sentence in sentences
        if sentence.can_be_held
    ]
    draft = held.with_all_kept_held(draft, previous)
    if was_signed:  # holding adds nothing that the approver did not see
        approval.stamp(draft)
    return draft, findings


def _listed(findings: list[Finding], advice: str) -> list[str]:
    if not findings:
        return []
    return [advice, *(f"  {finding.message}" for finding in findings)]


class Obstacles(NamedTuple):
    errors: list[Finding]  # must be mended
    blanks: list[Finding]  # may be left, if the report is marked incomplete
    warnings: list[Finding]
    advice: list[Finding]  # warnings that are told, and stop nothing
    deaths: str  # a sentence, if there are any that are neither cleared nor held in this report
    void: str  # why the signature is void, if it is

    @classmethod
    def of(
        cls, report: Report, previous: Report | None, findings: list[Finding], *, revised: Report | None = None
    ) -> Obstacles:
        errors = [finding for finding in findings if finding.is_error]
        warnings = [finding for finding in findings if not finding.is_error and finding.rule != _SIGNATURE_RULE]
        deaths = ""
        if fatalities_to_clear(report, previous, revised):
            deaths = "There are new fatalities."
        elif held.unasked_deaths(report):
            deaths = "Fatalities are still held from an earlier report."
        return cls(
            errors=[finding for finding in errors if not finding.is_blank],
            blanks=[finding for finding in errors if finding.is_blank],
            warnings=[finding for finding in warnings if finding.rule not in ADVISORY_RULES],
            advice=[finding for finding in warnings if finding.rule in ADVISORY_RULES],
            deaths=deaths,
            void=approval.void_words(report) if approval.is_void(report) else "",
        )

    def refusal(self, consent: Consent) -> list[str]:
        """The lines that say what still stands in the way; none if nothing does."""
        lines = _listed(self.errors, f"Mend {plural(len(self.errors), 'error')}:")
        if not consent.incomplete:
            lines += _listed(self.blanks, "Fill these in, or pass --incomplete:")
        if self.warnings and not consent.warnings:
            lines += _listed(self.warnings + self.advice, "Look at these, then pass --accept-warnings:")
        if self.deaths:
            lines.append(f"{self.deaths} Once the commander clears their release, pass --fatalities-cleared.")
            lines.append("Until then, --hold-fatalities files the rest of the report.")
        if self.void and not consent.signature.strip():
            lines += [self.void, "Have it signed again, with `ics209 approve` or --signature."]
        return lines
