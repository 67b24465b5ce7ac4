"""The review screen's menus of formats and of links."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...desk.sending.composing import Choice, Composed
from ...errors import Ics209Error
from ...links.profiles import LINKS
from ...reports.formats import FORMATS, TEXT
from ...widgets.dialogs import Menu, Option

Choose = Callable[[Choice], None]
Compose = Callable[[Choice], Composed]

_MAX_FORMATS_ACROSS = 3
_NO_LINK = "none"
_LINK_NAME_WIDTH = 11
_HEADING_INDENT = 14  # a link's name, and the letter that the menu puts before it
_COST_HEADING = "  bytes parts   time"


def format_menu(current: Choice, choose: Choose) -> Menu:
    options = []
    for format in FORMATS.values():
        choice = current._replace(format=format.name, link=current.link if format.travels else None)
        if not format.opens_with_summary:
            choice = choice._replace(summary=None)
        options.append(Option(format.menu_letter, format.name, partial(choose, choice)))
    return Menu("Format", options)


def link_menu(current: Choice, choose: Choose, compose: Compose) -> Menu:
    """A row for each link, with what each format would cost on it."""
    if not FORMATS[current.format].travels:
        current = current._replace(format=TEXT.name)
    travelling = _compared_with(current.format)
    options = []
    for link in (None, *LINKS):
        name = link or _NO_LINK
        choice = current._replace(link=link)
        costs = " ".join(_cost(choice._replace(format=format), compose) for format in travelling)
        options.append(Option(name[0], name.ljust(_LINK_NAME_WIDTH) + costs, partial(choose, choice)))
    format_names = " ".join(format.rjust(len(_COST_HEADING)) for format in travelling)
    cost_headings = " ".join(_COST_HEADING for _ in travelling)
    heading = f"{'Link':<{_HEADING_INDENT}}{format_names}\n{'':<{_HEADING_INDENT}}{cost_headings}"
    return Menu(heading, options)


def _compared_with(chosen: str) -> list[str]:
    """As many of the formats that travel as fit across the screen, the chosen one among them."""
    names = [format.name for format in FORMATS.values() if format.travels and not format.is_summary]
    names = names[:_MAX_FORMATS_ACROSS]
    return names if chosen in names else [chosen, *names[:-1]]


def _cost(choice: Choice, compose: Compose) -> str:
    if not FORMATS[choice.format].opens_with_summary:
        choice = choice._replace(summary=None)
    try:
        composed = compose(choice)
    except Ics209Error:
        return "cannot go".rjust(len(_COST_HEADING))
    return f"{composed.byte_count:>7,}{len(composed.parts):>5}{composed.airtime:>8}"
