"""What a fetch has to say, as it goes."""

from __future__ import annotations

from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..receiver import Legible


class About(Enum):
    FILED = auto()  # the text is the report's path
    NEWS = auto()
    PROBLEM = auto()  # with one message, which will not be read again
    WAITING = auto()  # for parts, or for an earlier report
    REQUEST = auto()  # the text is a line to send back
    FAILURE = auto()  # what was not read is tried again next time
    WRONG_PASSWORD = auto()  # a failure that trying again will not mend


class Note(NamedTuple):
    about: About
    text: str
    damaged: tuple[Legible, ...] = ()  # reports that failed their check, which a screen can offer to keep
    command: str = ""  # and the command that does the same

    @property
    def is_failure(self) -> bool:
        return self.about in (About.FAILURE, About.WRONG_PASSWORD)

    @property
    def is_for_scripts(self) -> bool:
        """Whether it is a result, which other notes put in words."""
        return self.about in (About.FILED, About.REQUEST)
