"""The situation in a few plain sentences, for a reader who has neither the form nor the program.

`statements` says all that could be said, each piece with its rank, and `fitting` keeps as much as there is room for.
"""

from __future__ import annotations

from collections.abc import Callable

from ...form.report import Report
from ..formats import Medium, Options, Written, either
from ..framing import harmless
from ..wire.envelope import Outgoing
from .fitting import Fitted, fit
from .statements import Statements

__all__ = ["MAX_BYTES", "render", "summarise"]

MAX_BYTES = 700  # with the line end that a file gets


def summarise(
    report: Report,
    previous: Report | None = None,
    *,
    in_ascii: bool = False,
    medium: Medium = Medium(),  # noqa: B008 (immutable)
) -> str:
    """One statement to a line, unwrapped, with its changes from `previous`.

    Sensitive blocks are used, under the words NOT FOR RELEASE. To keep them out, pass `report.without(...)`.
    """
    return _in_lines(report, previous, in_ascii=in_ascii, medium=medium).text


def render(outgoing: Outgoing, options: Options) -> Written:
    """On a link that has parts, it is one line that fits one message."""
    medium = options.medium
    if not medium.part_size:
        fitted = _in_lines(outgoing.report, options.previous, in_ascii=True, medium=medium)
        return Written(f"{fitted.text}\n".encode(), _notices(fitted, f"The summary's {MAX_BYTES} bytes have"))
    statements = Statements(outgoing.report, options.previous, in_ascii=True)
    fitted = fit(
        statements.most_important_first(),
        separator=" ",
        finish=_finisher(medium),
        fits=lambda text: medium.cost(text) <= medium.part_size,
    )
    return Written(fitted.text.encode(), _notices(fitted, "One message has"))


def _in_lines(report: Report, previous: Report | None, *, in_ascii: bool, medium: Medium) -> Fitted:
    statements = Statements(report, previous, in_ascii=in_ascii)
    return fit(
        statements.in_reading_order(),
        separator="\n",
        finish=_finisher(medium),
        fits=lambda text: len(text.encode()) < MAX_BYTES,
    )


def _finisher(medium: Medium) -> Callable[[str], str]:
    return lambda text: medium.in_its_case(harmless(text, medium.forbidden))


def _notices(fitted: Fitted, room: str) -> list[str]:
    if not fitted.left_out:
        return []
    return [f"{room} no room for {either(fitted.left_out)}."]
