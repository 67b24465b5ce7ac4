"""A list of changes as lines. The screen styles and wraps them, and `ics209 compare` prints them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from .changes import Change
from .wording import BLANK, change_words

_INDENT = "    "
_PRINTED_WIDTH = 100


class ChangeLine(NamedTuple):
    """The parts of a line, from left to right. Most are blank in any one line."""

    heading: str = ""
    label: str = ""
    margin: str = ""  # such as "    was: "; the later rows of the text stand to its right
    text: str = ""
    news: str = ""  # the new value, where the line has the old one too
    is_old: bool = False


def change_lines(changes: Sequence[Change], fits: Callable[[str], bool]) -> Iterator[ChangeLine]:
    """`fits` says whether there is room for a change on one line."""
    after_news = False
    for change in changes:
        if after_news and not change.is_news:
            yield ChangeLine(heading="Administration")
        after_news = change.is_news
        yield from _lines(change, fits)


def changes_as_text(changes: Sequence[Change]) -> str:
    """For standard output. A long value is not wrapped."""
    lines = []
    for line in change_lines(changes, fits=lambda text: len(text) <= _PRINTED_WIDTH):
        text = line.text.replace("\n", "\n" + " " * len(line.margin))
        lines.append(f"{line.heading}{line.label}{line.margin}{text}{line.news}")
    return "\n".join(lines)


def _lines(change: Change, fits: Callable[[str], bool]) -> Iterator[ChangeLine]:
    label = f"{change.block or '':>2} {change.label}:"
    old, new = change_words(change)
    if "\n" not in old + new and fits(f"{label} {old}{new}"):
        yield ChangeLine(label=f"{label} ", text=old, news=new)
        return
    yield ChangeLine(label=label)
    if change.stands_alone or change.this_period or change.difference is not None:
        yield ChangeLine(margin=_INDENT, text=old + new)
    elif added := _added(change):
        yield ChangeLine(margin=f"{_INDENT}added: ", text=added)
    else:
        yield ChangeLine(margin=f"{_INDENT}now: ", text=change.after or BLANK)
        yield ChangeLine(margin=f"{_INDENT}was: ", text=change.before or BLANK, is_old=True)


def _added(change: Change) -> str:
    """The lines or sentences that follow the old text, if that is kept whole."""
    if not change.before or not change.after.startswith(change.before):
        return ""
    rest = change.after.removeprefix(change.before)
    starts_afresh = rest.startswith("\n") or (change.before.endswith(".") and rest.startswith(" "))
    return rest.strip() if starts_afresh else ""
