"""Asking which incident to join, or to part again. The history and the board both offer it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ....desk.clashes import deciding, parting
from ....store.incidents.incident import Incident
from ....values.kinds import unaccented
from ....widgets.dialogs import Option, Prompt
from ...base import Page

_PARTING_LETTERS = "stuvw"
# Is given what was done, the incident that is now on screen, and a way to take it back.
Done = Callable[[str, Incident, Callable[[], str]], None]


def _namesake(page: Page, incident: Incident) -> str:
    """The id of the one other incident that may be it, to propose; "" if there is not just one."""
    rows = page.workspace.library.index.summaries()
    this = next((row for row in rows if row.id == incident.id), None)
    if this is None:
        return ""
    alike = []
    for row in rows:
        is_alike = unaccented(row.name) == unaccented(this.name) or (row.number and row.number == this.number)
        if row.shown.taken_down != this.shown.taken_down:
            is_alike = is_alike or row.shown.likeness.may_be_renamed(this.shown.likeness)
        is_other_share = row.shown.likeness.is_other_county(this.shown.likeness)
        if is_alike and not is_other_share and row.id != this.id and row.exercise == this.exercise:
            alike.append(row.id)
    return alike[0] if len(alike) == 1 else ""


def _join(page: Page, incident: Incident, done: Done, typed: str) -> None:
    library = page.workspace.library
    news = deciding.join(library, incident, library.named(typed))
    whole = library.incident(incident.id)
    part = whole.parts[-1]
    done(news, whole, lambda: parting.separate(library, whole, part).news)


def _ask_which(page: Page, incident: Incident, done: Done) -> None:
    namesake = _namesake(page, incident)
    question = "Join it to which incident? Give a name, number or id."
    if namesake:
        question += " This one is like it:"
    page.ask(Prompt(question, partial(_join, page, incident, done), namesake))


def _separate(page: Page, incident: Incident, done: Done, part: str) -> None:
    library = page.workspace.library
    parted = parting.separate(library, incident, part)
    done(parted.news, incident, lambda: deciding.join(library, library.incident(parted.part), incident))


def join_options(page: Page, incident: Incident, done: Done) -> list[Option]:
    options = [
        Option(
            "j",
            "Join it to another incident: merge a duplicate",
            partial(_ask_which, page, incident, done),
        )
    ]
    for letter, part in zip(_PARTING_LETTERS, reversed(incident.parts), strict=False):
        label = f"Undo the join of incident {part}"
        options.append(Option(letter, label, partial(_separate, page, incident, done, part)))
    if not incident.parts and (placed := parting.last_placed(incident)):
        label = f"Undo the join of report {placed.label}: it is another incident's"
        options.append(Option(_PARTING_LETTERS[0], label, partial(_separate, page, incident, done, "")))
    return options
