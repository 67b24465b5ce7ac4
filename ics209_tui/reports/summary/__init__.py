"""The situation in a few plain sentences, for a reader who has neither the form nor the program.

`statements` says all that could be said, each piece with its rank, and `fitting` keeps as much as there is room for.
"""

from __future__ import annotations

from collections.abc import Callable

from ...form.report import Report
from ..ascii import transliterate, visible
from ..formats import Medium, Options, Written, either
from ..framing import harmless
from ..wire.envelope import Outgoing
from .fitting import Fitted, fit, fit_one_message
from .statements import Statements

__all__ = ["MAX_BYTES", "render", "summarise"]

MAX_BYTES = 700  # with the line end that a file gets
_MAX_CHARACTERS_NAMED = 12


def summarise(
    report: Report,
    previous: Report | None = None,
    *,
    revised: Report | None = None,
    in_ascii: bool = False,
    medium: Medium = Medium(),  # noqa: B008 (immutable)
) -> str:
    """One statement to a line, unwrapped, with its changes from `previous` and what it corrects in `revised`.

    Sensitive blocks are used, under the words NOT FOR RELEASE. To keep them out, pass `report.without(...)`.
    """
    return _in_lines(Statements(report, previous, revised, in_ascii=in_ascii), medium).text


def render(outgoing: Outgoing, options: Options) -> Written:
    """On a link that has parts, it is one line that fits one message."""
    medium = options.medium
    notices = _approximations(outgoing.report)
    statements = Statements(outgoing.report, options.previous, options.revised, in_ascii=True)
    if not medium.part_size:
        fitted = _in_lines(statements, medium)
        return Written(f"{fitted.text}\n".encode(), notices + _left_out(fitted, "The summary"))
    fitted = fit_one_message(
        statements.most_important_first(),
        finish=_finisher(medium),
        fits=lambda text: medium.cost(text) <= medium.part_size,
    )
    return Written(fitted.text.encode(), notices + _left_out(fitted, "One message"))


def _in_lines(statements: Statements, medium: Medium) -> Fitted:
    return fit(
        statements.in_reading_order(),
        separator="\n",
        finish=_finisher(medium),
        fits=lambda text: len(text.encode()) < MAX_BYTES,
    )


def _finisher(medium: Medium) -> Callable[[str], str]:
    return lambda text: medium.in_its_case(harmless(text, medium.forbidden))


def _left_out(fitted: Fitted, what: str) -> list[str]:
    if not fitted.left_out:
        return []
    return [f"{what} has no room for {either(fitted.left_out)}."]


def _approximations(report: Report) -> list[str]:
    """Only for the words that a summary uses."""
    _, lost = transliterate(summarise(report))
    if not lost:
        return []
    named = " ".join(visible(character) for character in lost[:_MAX_CHARACTERS_NAMED])
    return [f"ASCII can only approximate these: {named}"]
