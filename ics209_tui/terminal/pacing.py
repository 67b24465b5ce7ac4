"""Judging how far behind the terminal is, so that frames are skipped and not queued.

sshd takes megabytes without pushing back, so the only way to see the queue is to ask the terminal itself. After
every so many bytes it is asked for its status, and each answer means that all before it has been shown.
"""

from __future__ import annotations

import time
from collections import deque

_QUESTION = b"\x1b[5n"
_ASK_EVERY = 300
_SLOW_LINK = 960  # bytes a second, at 9600 bit/s
_MAX_IN_FLIGHT = 900
_ANSWER_PATIENCE = 8.0  # line noise can eat a question, and the screen must not freeze
_HURRIED = 0.12  # seconds between keys


class Pacer:
    def __init__(self) -> None:
        self.answers = False
        self.in_flight: deque[int] = deque()
        self._unasked = 0
        self._heard = self._last_key = self._hurried_until = self._slow_link_busy_until = 0.0

    def typed(self) -> None:
        now = time.monotonic()
        self._hurried_until = now + _HURRIED if now - self._last_key < _HURRIED else 0
        self._last_key = now

    def answered(self) -> None:
        self.answers, self._heard = True, time.monotonic()
        if self.in_flight:
            self.in_flight.popleft()

    def wait(self, is_large: bool) -> float:
        """How long to hold the next frame back, unless an answer comes first."""
        now = time.monotonic()
        if not self.answers:  # so the link may be slow: large frames wait while keys come faster than it could follow
            overloaded = is_large and self._slow_link_busy_until > now + 1
            return max(self._hurried_until - now, 0) if overloaded else 0
        if sum(self.in_flight) <= _MAX_IN_FLIGHT:
            return 0
        if now >= self._heard + _ANSWER_PATIENCE:
            self.in_flight.clear()
        return max(self._heard + _ANSWER_PATIENCE - now, 0)

    def sending(self, frame: bytes) -> bytes:
        """The frame, with a question after it if one is due."""
        now = time.monotonic()
        self._slow_link_busy_until = min(max(self._slow_link_busy_until, now) + len(frame) / _SLOW_LINK, now + 5)
        self._unasked += len(frame)
        if self._unasked < _ASK_EVERY or (self.in_flight and not self.answers):
            return frame
        self._heard = self._heard if self.in_flight else now
        self.in_flight.append(self._unasked)
        self._unasked = 0
        return frame + _QUESTION
