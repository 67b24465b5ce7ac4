"""The sender's loop, on any radio: send, listen, send again what is asked for, and stop at the receipt."""

from __future__ import annotations

import random
from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from ...errors import Ics209Error, SendFailed
from ...form.findings import plural
from ..parts import find_parts
from ..receipts import Answer, PartsRequest, find_answers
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
    STOPPED = auto()


class Result(NamedTuple):
    ending: Ending
    answer: Answer | None  # the one that ended it, or else the last request for parts
    has_all_gone: bool  # every part, at least once


class Exchange:
    """One message, to one station."""

    def __init__(
        self,
        radio: Radio,
        to: str,
        parts: list[str],
        *,
        is_awaited: Callable[[Answer], bool] | None,
        show: Callable[[str], None],
        must_stop: Callable[[], bool],
        overhear: Callable[[Heard], None],
    ) -> None:
        """`is_awaited` knows the answers that end it. With None, no answer can come, and the parts go once.

        `overhear` gets all that is no part of this exchange.
        """
        if len(parts) > MAX_PARTS:
            raise Ics209Error(
                f"This report comes to {len(parts):,} parts, and {MAX_PARTS} is the limit on the air. Send it packed."
            )
        self._radio = radio
        self._to = to
        self._is_awaited = is_awaited
        self._show = show
        self._must_stop = must_stop
        self._overhear = overhear
        heads = [next(find_parts(part), None) for part in parts]
        self._set = heads[0].set if heads[0] else ""  # a summary is in no set
        numbers = [head.number if head else place for place, head in enumerate(heads, start=1)]
        self._parts = dict(zip(numbers, parts, strict=True))
        self._count = heads[0].of if heads[0] else len(parts)  # more than we have, if only some are sent again
        self._shown = ""
        self._answer: Answer | None = None
        self._request: PartsRequest | None = None  # the last one heard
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
            if not self._is_awaited:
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
        return Ending.UNANSWERED

    def _report(self, words: str) -> None:
        if self._must_stop():
            raise Stopped
        if words != self._shown:
            self._shown = words
            self._show(words)

    def _transmit(self, numbers: list[int], doing: str) -> None:
        def on_progress(index: int) -> None:
            self._report(f"{doing}: part {numbers[index]} of {self._count}")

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
            may_be_ours = heard.sender in (self._to, "") and not heard.is_stale
            ours = [answer for answer in find_answers(heard.text) if may_be_ours and self._is_ours(answer)]
            if not ours:
                self._overhear(heard)
            for answer in ours:
                if isinstance(answer, PartsRequest):
                    self._request = answer
                    asked = sorted(answer.numbers & set(self._parts))
                else:
                    self._answer = answer
        return asked

    def _is_ours(self, answer: Answer) -> bool:
        if isinstance(answer, PartsRequest):
            return answer.set == self._set
        return bool(self._is_awaited and self._is_awaited(answer))
