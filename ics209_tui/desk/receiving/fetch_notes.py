"""What a fetch has to say, as it goes."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple


class About(Enum):
    FILED = auto()  # the text is the report's path
    NEWS = auto()
    PROBLEM = auto()  # with one message, which is in the tray and will not be read again
    WAITING = auto()  # for parts, or for an earlier report
    REQUEST = auto()  # the text is a line to send back
    FAILURE = auto()  # what was not read is tried again next time
    WRONG_PASSWORD = auto()  # a failure that trying again at once will not mend


class Note(NamedTuple):
    about: About
    text: str
    command: str = ""  # that keeps a report which failed its check
    tray_key: str = ""  # of the item that it tells of
    pause: float = 0.0  # seconds for which the source must be left alone

    @property
    def is_failure(self) -> bool:
        return self.about in (About.FAILURE, About.WRONG_PASSWORD)

    @property
    def is_for_scripts(self) -> bool:
        """Whether it is a result, which other notes put in words."""
        return self.about in (About.FILED, About.REQUEST)
