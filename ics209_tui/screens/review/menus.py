"""The review screen's menus of formats and of links."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...errors import Ics209Error
from ...links.compose import Choice, Composed
from ...links.profiles import LINKS
from ...reports.formats import FORMATS, TEXT
from ...widgets.dialogs import Menu, Option

Choose = Callable[[Choice], None]
Compose = Callable[[Choice], Composed]

_NO_LINK = "none"
_LINK_NAME_WIDTH = 11
_HEADING_INDENT = 14  # a link's name, and the letter that the menu puts before it
_COST_HEADING = "  bytes parts   time"


def format_menu(current: Choice, choose: Choose) -> Menu:
    options = []
    for format in FORMATS.values():
        choice = current._replace(format=format.name, link=current.link if format.travels else None)
        options.append(Option(format.menu_letter, format.name, partial(choose, choice)))
    return Menu("Format", options)


def link_menu(current: Choice, choose: Choose, compose: Compose) -> Menu:
    """A row for each link, with what each format would cost on it."""
    travelling = [format.name for format in FORMATS.values() if format.travels]
    if current.format not in travelling:
        current = current._replace(format=TEXT.name)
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


def _cost(choice: Choice, compose: Compose) -> str:
    try:
        composed = compose(choice)
    except Ics209Error:
        return "too long".rjust(len(_COST_HEADING))
    return f"{composed.byte_count:>7,}{len(composed.parts):>5}{composed.airtime:>8}"
