"""The listener's side: gathering what a station says until its turn has ended, when it may be answered."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..parts import find_parts
from .exchange import MAX_PARTS
from .station import Heard

_OURS = re.compile(r"ICS209/|209:\w{4}:|209 [A-Z]{3,6} ", re.I | re.A)
_OPENING = re.compile(r"ICS209/", re.I)
_ENDING = re.compile(r"END/\w{8}", re.I | re.A)
_PART_SIZE = 256
_MARGIN = 2.0  # seconds
_PAUSE_IN_A_MESSAGE = 60.0  # that a person, or another program, may make in one that is not in parts
_LONGEST_TURN = 100_000  # characters
_MOST_STATIONS = 50  # in the middle of a turn at once


class Turn(NamedTuple):
    """All that one station said at a go."""

    text: str
    sender: str
    to: str  # blank if nobody waits for an answer


@dataclass
class _Unfinished:
    text: str = ""
    calls: Counter[tuple[str, str]] = field(default_factory=Counter)  # each sender and addressee, as often as heard
    ends_at: float = 0.0
    is_in_parts: bool = False
    is_stale: bool = False

    def finished(self) -> Turn:
        """The call that was heard most often is the one that was not garbled."""
        sender, to = self.calls.most_common(1)[0][0] if self.calls else ("", "")
        return Turn(self.text, sender, "" if self.is_stale else to)

    @property
    def is_inside_a_message(self) -> bool:
        return not self.is_in_parts and len(_OPENING.findall(self.text)) > len(_ENDING.findall(self.text))


class Turns:
    """A turn ends when its station says so. If that is lost, it ends when the rest would have been sent."""

    def __init__(self, seconds_for: Callable[[int], float], *, garbles: bool) -> None:
        self._seconds_for = seconds_for
        self._garbles = garbles  # then a call sign cannot tell stations apart, but only one is heard at a time
        self._unfinished: dict[str, _Unfinished] = {}
        self._finished: list[_Unfinished] = []

    @property
    def is_anyone_sending(self) -> bool:
        return any(_OURS.search(turn.text) for turn in self._unfinished.values())

    def add(self, heard: Heard, now: float) -> None:
        station = "" if self._garbles else heard.sender
        is_of_interest = bool(_OURS.search(heard.text) or (self._garbles and heard.sender))
        if station not in self._unfinished and not is_of_interest:
            return
        turn = self._unfinished.setdefault(station, _Unfinished())
        parts = list(find_parts(heard.text))
        turn.text += f"\n{heard.text}\n" if parts or "209 " in heard.text[:4] else heard.text
        turn.is_in_parts |= bool(parts)
        turn.is_stale = heard.is_stale
        if heard.sender:
            turn.calls[heard.sender, heard.to] += 1

        if turn.is_inside_a_message:
            turn.ends_at = now + _PAUSE_IN_A_MESSAGE
        elif parts:
            to_come = parts[-1].of - parts[-1].number if parts[-1].words else 1
            turn.ends_at = now + _MARGIN + (min(to_come, MAX_PARTS) + 1) * self._seconds_for(_PART_SIZE)
        elif _ENDING.search(turn.text) and not turn.is_in_parts:
            turn.ends_at = min(turn.ends_at or now + _MARGIN, now + _MARGIN)
        elif is_of_interest:
            turn.ends_at = max(turn.ends_at, now + _MARGIN + self._seconds_for(_PART_SIZE))

        has_ended = heard.is_over and (self._garbles or not turn.is_inside_a_message)
        if has_ended or len(turn.text) > _LONGEST_TURN:
            self._finished.append(self._unfinished.pop(station))
        if len(self._unfinished) > _MOST_STATIONS:
            self._finished.append(self._unfinished.pop(next(iter(self._unfinished))))

    def ended(self, now: float) -> list[Turn]:
        """Those that hold something of ours. Each is given once."""
        for station, turn in list(self._unfinished.items()):
            if now >= turn.ends_at or turn.is_stale:
                self._finished.append(self._unfinished.pop(station))
        finished, self._finished = self._finished, []
        return [turn.finished() for turn in finished if _OURS.search(turn.text)]
