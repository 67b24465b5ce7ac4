"""On the board: starting a report for a post that has no program. It asks what it must, and opens the form."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ...desk.drafting.editing import Editing
from ...desk.receiving import taking_down
from ...desk.receiving.taking_down import Taking
from ...errors import Ics209Error
from ...store.incidents.incident import Incident
from ...store.incidents.library import Located
from ...store.tray import TrayItem
from ...values.kinds import fold
from ...widgets.dialogs import Menu, Option, Prompt
from ...widgets.finder import Finder, MenuEntry
from ..base import Page
from ..keys import Command, in_menu

if TYPE_CHECKING:
    from .screen import BoardScreen

_SOURCES = (("p", "a phone call"), ("v", "a voice net"), ("m", "a message on paper, or a text"))
_ADVICE = "Enter only what the post has told you. Block 11's end is the time that its figures are from."


def folder_commands(board: BoardScreen) -> list[Command]:
    return [in_menu("Take down a new incident, from a phone call or voice net", partial(_from_a_call, board, None))]


def commands(board: BoardScreen, incident: Incident) -> list[Command]:
    last = incident.before()
    is_taken_down = last is not None and last.is_taken_down
    take_next = partial(_from_a_call, board, incident)
    return [
        in_menu("Take down its next report, from a phone call or voice net", take_next, applies=last is not None),
        in_menu("Correct the report that was taken down", partial(_correct, board, incident), applies=is_taken_down),
    ]


def takes_next(board: BoardScreen, incident: Incident) -> bool:
    """For the key that starts the next report. After one that was taken down, the next is taken down too."""
    last = incident.before()
    if last is None or not last.is_taken_down:
        return False
    _from_a_call(board, incident)
    return True


def from_item(page: Page, item: TrayItem, words: str) -> None:
    """Asks which incident it is about. Those that its words name come first."""
    library = page.workspace.library
    folded = fold(words)
    rows = [row for row in library.index.fresh() if row.state != "discarded"]
    named = [row for row in rows if fold(row.name) in folded]

    def entry(incident: Incident | None, label: str, detail: str = "") -> MenuEntry:
        return MenuEntry(
            label, detail, partial(_ask_who, page, lambda by: _open(page, incident, Taking(by, item=item)))
        )

    entries = []
    for row in [*named, *(row for row in rows if row not in named)]:
        entries.append(entry(library.incident(row.id), f"Take it down as the next report of {row.label}", row.number))
    entries.insert(len(named), entry(None, "Take it down as a new incident"))
    if len(entries) == 1:
        entries[0].run()
    else:
        page.ask(Finder(entries))


def _refuse_if_it_has_a_draft(incident: Incident | None) -> None:
    if incident and incident.has_draft():
        raise Ics209Error("That incident has a draft already. Finish it, or discard it on the board.")


def _from_a_call(page: Page, incident: Incident | None) -> None:
    def ask_whom(source: str) -> None:
        page.ask(Prompt("Whom is it from? Give the name and the post:", partial(go_on, source)))

    def go_on(source: str, whom: str) -> None:
        words = f"{source} from {whom}" if whom else source
        _ask_who(page, lambda by: _open(page, incident, Taking(by, words)))

    _refuse_if_it_has_a_draft(incident)
    options = [Option(letter, source.capitalize(), partial(ask_whom, source)) for letter, source in _SOURCES]
    what = f"the next report of {page.workspace.library.label_of(incident)}" if incident else "a new incident"
    page.ask(Menu(f"Take down {what}. How has it come?", options))


def _ask_who(page: Page, then: Callable[[str], object]) -> None:
    if typist := page.workspace.typist():
        then(typist)
    else:
        page.ask(Prompt("Your name, as the one who takes it down:", then))


def _edit(page: Page, located: Located, advice: str = _ADVICE) -> None:
    page.host.edit(Editing(page.workspace, located), advice)


def _open(page: Page, incident: Incident | None, taking: Taking) -> None:
    _refuse_if_it_has_a_draft(incident)
    if incident:
        _edit(page, taking_down.start_next(page.workspace, incident, taking))
    else:
        page.host.edit(Editing(page.workspace, *taking_down.new_incident(page.workspace, taking)), _ADVICE)


def _correct(page: Page, incident: Incident) -> None:
    def start(by: str) -> None:
        located = taking_down.start_correction(page.workspace, page.workspace.latest(incident), by)
        _edit(page, located, "Change what was wrong, and submit it.")

    _refuse_if_it_has_a_draft(incident)
    _ask_who(page, start)
