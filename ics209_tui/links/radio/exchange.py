"""The sender's loop, on any radio: send, listen, send again what is asked for, and stop at the receipt."""

from __future__ import annotations

import random
import re
from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from ...errors import Ics209Error, SendFailed
from ...form.findings import plural
from ..parts import find_parts, requested_parts
from ..servers import MayHaveGone
from .station import Heard, Radio, Stopped

MAX_PARTS = 200
MAX_TRIES = 6  # turns in a row that bring no answer, or the same request again
MAX_TURNS = 20
_PART_SIZE = 256
_TIME_TO_THINK = 4.0  # seconds, for the other station to file the report and find a gap
_LONGEST_HOLD_UP = 120.0  # by other stations' transmissions
_TICK = 0.1


class Ending(Enum):
    ANSWERED = auto()
    UNANSWERED = auto()
    INCOMPLETE = auto()  # the other station still lacked parts at the last try
    STOPPED = auto()


class Result(NamedTuple):
    ending: Ending
    answer: str = ""  # the line that ended it, or the last request
    has_all_gone: bool = True  # every part, at least once


class Exchange:
    """One message, to one station."""

    def __init__(
        self,
        radio: Radio,
        to: str,
        parts: list[str],
        *,
        is_answer: Callable[[str], bool],
        show: Callable[[str], None],
        must_stop: Callable[[], bool],
        overhear: Callable[[Heard], None],
    ) -> None:
        """`is_answer` knows this message's receipt. `overhear` gets all that is no part of this exchange."""
        if len(parts) > MAX_PARTS:
            raise Ics209Error(
                f"This report comes to {len(parts):,} parts, and {MAX_PARTS} is the limit on the air. Send it packed."
            )
        self._radio = radio
        self._to = to
        self._is_answer = is_answer
        self._show = show
        self._must_stop = must_stop
        self._overhear = overhear
        heads = [next(find_parts(part), None) for part in parts]
        self._set = heads[0].set if heads[0] else ""  # a summary is in no set
        self._parts = {head.number if head else 1: part for head, part in zip(heads, parts, strict=True)}
        self._shown = ""
        self._answer = ""
        self._request = ""  # the last one heard
        self._has_all_gone = False

    def run(self) -> Result:
        try:
            ending = self._take_turns()
        except (Stopped, KeyboardInterrupt):
            ending = Ending.STOPPED
        except SendFailed as error:
            if self._radio.has_transmitted:
                raise MayHaveGone(f"{error} Some or all of the report had gone, and it is not confirmed.") from error
            raise
        return Result(ending, self._answer or self._request, self._has_all_gone)

    def _take_turns(self) -> Ending:
        numbers = sorted(self._parts)
        doing = f"Sending to {self._to}"
        last_asked: list[int] = []
        tries = 0
        for _ in range(MAX_TURNS):
            self._transmit(numbers, doing)
            self._has_all_gone = True
            if not self._set:
                self._let_it_finish()
                break
            tries += 1
            asked = self._listen(f"Listening for {self._to}'s receipt, try {tries} of {MAX_TRIES}")
            if self._answer:
                return Ending.ANSWERED
            if asked and asked != last_asked:
                tries = 0
            if tries == MAX_TRIES:
                break
            if asked:
                numbers = last_asked = asked
                doing = f"{self._to} lacks {plural(len(asked), 'part')}. Sending again"
            else:  # any part draws an answer, and the last may be the very one that was lost
                numbers = numbers[-1:]
                doing = f"No answer. Calling {self._to} again"
        return Ending.INCOMPLETE if self._request else Ending.UNANSWERED

    def _report(self, words: str) -> None:
        if self._must_stop():
            raise Stopped
        if words != self._shown:
            self._shown = words
            self._show(words)

    def _transmit(self, numbers: list[int], doing: str) -> None:
        def on_progress(index: int) -> None:
            self._report(f"{doing}: part {numbers[index]} of {max(self._parts)}")

        self._radio.transmit(self._to, [self._parts[number] for number in numbers], on_progress)
        self._sort_out(self._radio.heard_meanwhile())  # a request made before the turn's end is out of date

    def _let_it_finish(self) -> None:
        until = self._radio.busy_until
        while self._radio.now() < until:
            self._report(self._shown)
            self._sort_out(self._radio.hear(_TICK))

    def _listen(self, doing: str) -> list[int]:
        """Gives the parts that are asked for. It ends early at an answer."""
        radio = self._radio
        # Two senders that have collided must not try again in step.
        patience = (_TIME_TO_THINK + 2 * radio.seconds_for(_PART_SIZE)) * random.uniform(1, 1.25)
        latest = radio.busy_until + _LONGEST_HOLD_UP
        while not self._answer and radio.now() < min(radio.busy_until, latest) + patience:
            self._report(doing)
            if asked := self._sort_out(radio.hear(_TICK)):
                return asked
        return []

    def _sort_out(self, all_heard: list[Heard]) -> list[int]:
        """Notes an answer, passes on what is not ours, and gives the parts that are asked for."""
        asked: list[int] = []
        for heard in all_heard:
            line = re.sub(r" K$", "", heard.text.strip())
            may_be_ours = heard.sender in (self._to, "") and not heard.is_stale
            if may_be_ours and self._is_answer(line):
                self._answer = line
            elif may_be_ours and (numbers := requested_parts(line, self._set)):
                asked = sorted(numbers & set(self._parts))
                self._request = line
            else:
                self._overhear(heard)
        return asked
