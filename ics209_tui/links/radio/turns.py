"""Gathering what each station says until its turn has ended, which is when it may be answered."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from ..parts import find_parts
from ..receipts import may_hold_answer
from .exchange import MAX_PARTS
from .station import Heard, Radio

_PART = re.compile(r"209:\w{4}:", re.A)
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
    sender: str  # blank if it did not say
    to: str
    is_stale: bool = False  # so nobody is waiting for an answer

    @property
    def has_report(self) -> bool:
        """Or a part of one."""
        return bool(_PART.search(self.text) or _OPENING.search(self.text))


@dataclass
class _Unfinished:
    text: str = ""
    calls: Counter[tuple[str, str]] = field(default_factory=Counter)  # how often each sender and addressee was heard
    ends_at: float = 0.0
    is_ours: bool = False  # has it a part, a message or an answer?
    is_in_parts: bool = False
    is_inside_a_message: bool = False  # one that is not in parts
    is_stale: bool = False

    def finished(self) -> Turn:
        """The call that was heard most often is the one that was not garbled."""
        sender, to = self.calls.most_common(1)[0][0] if self.calls else ("", "")
        return Turn(self.text, sender, to, self.is_stale)


class Turns:
    """A turn ends when its station says so. If that is lost, it ends when the rest would have been sent."""

    def __init__(self, radio: Radio) -> None:
        self._radio = radio
        self._unfinished: dict[str, _Unfinished] = {}
        self._finished: list[_Unfinished] = []

    @property
    def is_anyone_sending(self) -> bool:
        return any(turn.is_ours for turn in self._unfinished.values())

    def add(self, heard: Heard) -> None:
        radio = self._radio
        station = "" if radio.garbles else heard.sender  # such a radio hears only one station at a time
        has_part = bool(_PART.search(heard.text))
        is_a_line = has_part or may_hold_answer(heard.text)
        is_ours = is_a_line or bool(_OPENING.search(heard.text))
        is_for_us = bool(heard.to) and heard.to == radio.call_sign
        if not (is_ours or is_for_us or station in self._unfinished):
            return

        turn = self._unfinished.setdefault(station, _Unfinished())
        turn.text += f"\n{heard.text}\n" if is_a_line else heard.text  # a whole message may be cut inside a word
        turn.is_ours |= is_ours
        turn.is_in_parts |= has_part
        turn.is_stale = heard.is_stale
        if heard.sender:
            turn.calls[heard.sender, heard.to] += 1

        was_inside = turn.is_inside_a_message
        turn.is_inside_a_message = not turn.is_in_parts and _is_inside_a_message(turn.text)
        if turn.is_inside_a_message:
            turn.ends_at = radio.now() + _PAUSE_IN_A_MESSAGE
        elif has_part or is_for_us or is_a_line:
            turn.ends_at = radio.now() + _MARGIN + (_parts_to_come(heard.text) + 1) * radio.seconds_for(_PART_SIZE)
        elif was_inside or not turn.ends_at:
            turn.ends_at = radio.now() + _MARGIN

        # A frame of a whole message may end in K by chance.
        has_ended = heard.is_over and (radio.garbles or not turn.is_inside_a_message)
        if has_ended or len(turn.text) > _LONGEST_TURN:
            self._finish(station)
        if len(self._unfinished) > _MOST_STATIONS:
            self._finish(next(iter(self._unfinished)))

    def _finish(self, station: str) -> None:
        self._finished.append(self._unfinished.pop(station))

    def cut_short(self) -> None:
        """Ends every turn, for a radio that is about to be closed. None of them is answered."""
        for station, turn in list(self._unfinished.items()):
            turn.is_stale = True
            self._finish(station)

    def ended(self) -> list[Turn]:
        """Each is given once."""
        for station, turn in list(self._unfinished.items()):
            if self._radio.now() >= turn.ends_at:
                self._finish(station)
        finished, self._finished = self._finished, []
        return [turn.finished() for turn in finished]


def _is_inside_a_message(text: str) -> bool:
    *before, last = _OPENING.split(text)
    return bool(before) and not _ENDING.search(last)


def _parts_to_come(text: str) -> int:
    """At most, after the last one in the text. A damaged part's numbers are not believed."""
    good = [part for part in find_parts(text) if part.words]
    return min(good[-1].of - good[-1].number, MAX_PARTS) if good else 0
