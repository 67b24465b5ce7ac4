"""Listening on a radio for as long as no sender wants it, and answering a station that has called us."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable

from ...errors import SendFailed
from .sharing import SharedRadio
from .station import Radio
from .turns import Turn, Turns

MOST_ANSWERS = 60  # in each period
_PERIOD = 10 * 60.0  # seconds
_MOST_LINES = 5  # in one answer
_LONGEST_LINE = 200
_LOOK = 0.25  # the longest that one look takes
_PAUSE_AFTER_FAILURE = 5.0
_LONGEST_FINISH = 5 * 60.0  # for which a sender is kept waiting, while another station finishes its turn


class Listener:
    def __init__(self, connect: Callable[[], Radio], shared: SharedRadio) -> None:
        self._connect = connect
        self._shared = shared
        self._radio: Radio | None = None
        self._turns: Turns | None = None
        self._failure: SendFailed | None = None
        self._next_try = 0.0
        self._wanted_since: float | None = None
        self._answered_at: deque[float] = deque(maxlen=MOST_ANSWERS)

    def look(self) -> list[Turn]:
        """The turns that have ended. Call it again and again: each call waits a moment for something to come."""
        if self._radio and self._must_give_way():
            return self.close()
        if not self._radio and not self._open():
            return []
        assert self._radio and self._turns
        try:
            for heard in self._radio.hear(_LOOK):
                self._turns.add(heard)
        except SendFailed as failure:
            self._note(failure)
            return self.close()  # what was heard is filed first, and the next look raises
        return self._turns.ended()

    def _note(self, failure: SendFailed) -> None:
        self._failure = failure
        self._next_try = time.monotonic() + _PAUSE_AFTER_FAILURE

    def _must_give_way(self) -> bool:
        assert self._turns
        if not self._shared.is_wanted():
            self._wanted_since = None
            return False
        self._wanted_since = self._wanted_since or time.monotonic()
        return not self._turns.is_anyone_sending or time.monotonic() - self._wanted_since > _LONGEST_FINISH

    def _open(self) -> bool:
        """False while another program has the radio."""
        if self._failure and time.monotonic() < self._next_try:
            time.sleep(_LOOK)
            raise SendFailed(str(self._failure))
        if not self._shared.take_for_listening():
            time.sleep(_LOOK)
            return False
        try:
            self._radio = self._connect()
        except SendFailed as failure:
            self._note(failure)
            raise
        finally:
            if not self._radio:
                self._shared.give_up()
        self._failure = None
        self._turns = Turns(self._radio)
        for heard in self._shared.take_overheard():
            self._turns.add(heard)
        return True

    def is_called_by(self, turn: Turn) -> bool:
        """Has that station just called this one, by its very call sign?"""
        return bool(self._radio and turn.sender and turn.to == self._radio.call_sign and not turn.is_stale)

    def answer(self, turn: Turn, lines: list[str]) -> list[str]:
        """Gives the lines that it transmitted: none unless we were called, or if too many answers have gone."""
        radio = self._radio
        if not (radio and lines and self.is_called_by(turn)):
            return []
        if len(self._answered_at) == MOST_ANSWERS and radio.now() - self._answered_at[0] < _PERIOD:
            return []
        self._answered_at.append(radio.now())
        lines = [_shortened(line) for line in lines[:_MOST_LINES]]
        radio.transmit(turn.sender, lines, lambda _: None)
        return lines

    def close(self) -> list[Turn]:
        """Gives what had been heard of the turns that were going on. Another look opens the radio again."""
        radio, turns = self._radio, self._turns
        self._radio = self._turns = self._wanted_since = None
        if not (radio and turns):
            return []
        radio.close()
        self._shared.give_up()
        turns.cut_short()
        return turns.ended()


def _shortened(line: str) -> str:
    """A request for very many parts names the first ones, and the next request the rest."""
    return line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE].rpartition(",")[0]
