"""Trying the settings for fetching, without fetching anything."""

from __future__ import annotations

from typing import NamedTuple

from ....errors import Ics209Error
from ....store.files import cause_of
from ...workspace import Workspace
from .sources import places


class Trial(NamedTuple):
    name: str  # of the place, such as "INBOX at mail.example.org"
    works: bool
    words: str  # what was found there, or what is wrong


def try_settings(workspace: Workspace, *, typed_password: str = "", has_terminal: bool = False) -> list[Trial]:
    """Lists each folder, and logs in to the mailbox. Nothing is read or written. Empty if no place is set."""
    try:
        all_places = places(workspace, typed_password=typed_password, has_terminal=has_terminal)
    except Ics209Error as error:
        return [Trial("The settings", works=False, words=str(error))]
    trials = []
    for place in all_places:
        try:
            trials.append(Trial(place.name, works=True, words=place.try_out()))
        except Ics209Error as error:
            trials.append(Trial(place.name, works=False, words=str(error)))
        except OSError as error:
            trials.append(Trial(place.name, works=False, words=f"Cannot fetch from {place.name}: {cause_of(error)}."))
    return trials
