"""Judging how far behind the terminal is, so that frames are skipped and not queued.

sshd takes megabytes without pushing back, so the only way to see the queue is to ask the terminal itself. After
every so many bytes it is asked for its status, and each answer means that all before it has been shown.
"""

from __future__ import annotations

import time
from collections import deque

_QUESTION = b"\x1b[5n"

# In bytes
_ASK_EVERY = 300
_MAX_IN_FLIGHT = 900
_SLOW_LINK_SPEED = 960  # a second, at 9600 bit/s

# In seconds
_ANSWER_PATIENCE = 8.0  # line noise can eat a question, and the screen must not freeze
_HURRIED_GAP = 0.12  # between keys
_BEARABLE_BACKLOG = 1.0
_MAX_BACKLOG = 5.0


class Pacer:
    def __init__(self) -> None:
        self.answers = False  # whether this terminal has ever answered
        self.in_flight: deque[int] = deque()  # the bytes sent before each question that is still open
        self._bytes_since_question = 0
        self._waiting_since = 0.0
        self._last_key_at = 0.0
        self._hurried_until = 0.0
        self._slow_link_busy_until = 0.0

    def typed(self) -> None:
        now = time.monotonic()
        is_hurried = now - self._last_key_at < _HURRIED_GAP
        self._hurried_until = now + _HURRIED_GAP if is_hurried else 0
        self._last_key_at = now

    def answered(self) -> None:
        self.answers = True
        self._waiting_since = time.monotonic()
        if self.in_flight:
            self.in_flight.popleft()

    def wait(self, is_large: bool) -> float:
        """How long to hold the next frame back, unless an answer comes first."""
        now = time.monotonic()
        if not self.answers:  # so the link may be slow: large frames wait while keys come faster than it could follow
            is_overloaded = is_large and self._slow_link_busy_until > now + _BEARABLE_BACKLOG
            return max(self._hurried_until - now, 0) if is_overloaded else 0
        if sum(self.in_flight) <= _MAX_IN_FLIGHT:
            return 0
        give_up_at = self._waiting_since + _ANSWER_PATIENCE
        if now < give_up_at:
            return give_up_at - now
        self.in_flight.clear()
        return 0

    def sending(self, frame: bytes) -> bytes:
        """The frame, with a question after it if one is due."""
        now = time.monotonic()
        starts_at = max(self._slow_link_busy_until, now)
        self._slow_link_busy_until = min(starts_at + len(frame) / _SLOW_LINK_SPEED, now + _MAX_BACKLOG)
        self._bytes_since_question += len(frame)
        is_ignored = bool(self.in_flight) and not self.answers
        if self._bytes_since_question < _ASK_EVERY or is_ignored:
            return frame
        if not self.in_flight:
            self._waiting_since = now
        self.in_flight.append(self._bytes_since_question)
        self._bytes_since_question = 0
        return frame + _QUESTION
