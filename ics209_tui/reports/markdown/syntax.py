"""The pieces of GitHub-flavoured Markdown that our reports use, and users' text kept as text among them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...values.kinds import squeeze
from ..ascii import visible_text, without_word_bullets

HARD_BREAK = "  \n"
_SPECIAL = re.compile(
    r"""
    [\\`*\[\]<|~]
    | (?<![^\W_])_ | _(?![^\W_])   # an underscore at the edge of a word
    | &(?=\#?\w+;)                 # an entity
    | \#(?=\#*\s*$)                # what would close a heading
    | :(?=[a-z][\w+-]*:)           # an emoji's name
    | \$(?![\d ])                  # mathematics, but not money
    """,
    re.VERBOSE,
)
_BLOCK_START = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[#>+=:-]))")  # a list, a heading, a quotation or a rule


def escape(text: str, newline: str = "<br>") -> str:
    """A user's text as Markdown that shows exactly that text."""
    lines = [squeeze(line) for line in without_word_bullets(text).split("\n")]
    return newline.join(_escape_line(line) for line in lines if line)


def _escape_line(line: str) -> str:
    line = _SPECIAL.sub(r"\\\g<0>", visible_text(line))
    return _BLOCK_START.sub(r"\1\\", line)


def bold(markdown: str) -> str:
    return f"**{markdown}**"


def table(headings: list[str], rows: list[list[str]], *, text_columns: int = 1) -> Iterator[str]:
    """The columns after the first `text_columns` hold figures, and are set to the right."""
    rule = ["---" if column < text_columns else "--:" for column in range(len(headings))]
    yield ""
    for row in (headings, rule, *rows):
        padding = [""] * (len(headings) - len(row))
        yield f"| {' | '.join(row + padding)} |"
    yield ""
