"""The named styles and the few signs that all screens share.

Text is in the terminal's own foreground, or in one of its 16 colours that reads on a light and on a dark background,
which rules out yellow, cyan, plain blue, black and white. A style that sets a background sets the foreground too,
and with no colour it is shown in reverse. Whatever a colour says, a word or a sign beside it says as well.
"""

from __future__ import annotations

import sys
from functools import cache

from rich.style import Style

_STYLES = {
    "strong": Style(bold=True),  # a heading, a total, or news
    "quiet": Style(dim=True),  # a label, a hint, a rule
    "ruled": Style(underline=True),  # a rule that takes no row of its own
    "chosen": Style(reverse=True),  # the row of a list, or the text, that the next key acts on
    "done": Style(color="green"),
    "changed": Style(color="bright_blue"),
    "carried": Style(color="bright_magenta"),
    "warning": Style(color="black", bgcolor="bright_yellow"),  # for a sign or a few words
    "error": Style(color="red", bold=True),
    "bar": Style(color="bright_white", bgcolor="blue"),
    "key": Style(color="bright_white", bgcolor="blue"),
    "solid": Style(color="bright_blue", bgcolor="bright_blue"),  # a chart's bar, which is still # when copied
    "alarm": Style(color="bright_white", bgcolor="red", bold=True),
}

# Where the terminal has only ASCII, the painter spells these with | - + and a colon.
UPRIGHT = "│"
LEVEL = "─"
CROSSING = "┼"
HALF_BLOCK = "▄"
TICK = "√" if sys.platform == "win32" else "✓"  # the console's usual fonts have only the first


@cache
def style_named(names: str, *, colour: bool = True) -> Style:
    """Several names may be given, with spaces between: "quiet ruled"."""
    style = Style.combine([Style(), *(_STYLES[name] for name in names.split())])
    if style.bgcolor and not colour:
        return style.without_color + Style(reverse=True)
    return style
