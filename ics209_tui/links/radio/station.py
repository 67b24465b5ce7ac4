"""What every radio has in common: call signs, what is heard, and how a transmission is made and stopped."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple, Protocol

from ...errors import Ics209Error, SendFailed

CALL_SIGN = r"[A-Z0-9]{1,6}(?:-(?:1[0-5]|[0-9]))?"  # all that an AX.25 address can hold
OVER = " K"  # ends a station's turn, as it does in Morse
NO_CALL_SIGN = "Nothing is transmitted without a call sign. Set call_sign in the settings."


class Stopped(Exception):
    """The user has stopped the transmitter."""


class Heard(NamedTuple):
    """One frame, or one line of text."""

    text: str
    sender: str = ""  # blank if the text does not say
    to: str = ""
    is_over: bool = False  # the sender has finished, and listens
    is_stale: bool = False  # it may have been sent long ago, so nobody is waiting for an answer


class Radio(Protocol):
    """An open connection to the program that works the transmitter. Each method may raise SendFailed."""

    call_sign: str  # blank for a station that only listens
    garbles: bool  # can a call sign be heard wrongly?
    has_transmitted: bool
    busy_until: float  # when the last transmission that it knows of ends, ours or another station's

    def now(self) -> float:
        """Seconds, on a clock that only goes forward."""

    def seconds_for(self, size: int) -> float:
        """How long that many bytes are on the air."""

    def hear(self, seconds: float) -> list[Heard]:
        """What has come, after waiting at most that long for it."""

    def transmit(self, to: str, lines: list[str], on_progress: Callable[[int], None]) -> None:
        """Sends the lines as one turn, under our call sign.

        It calls `on_progress` several times a second, with the index of the line in hand. What that raises stops it.
        """

    def heard_meanwhile(self) -> list[Heard]:
        """What came before the last line of that turn went. `hear` gives it otherwise."""

    def after_stopping(self) -> str:
        """A sentence on what the transmitter does now that it has been stopped."""

    def close(self) -> None: ...


def call_sign_of(typed: str) -> str:
    """One station's call sign, tidied, or a tactical name such as EOC."""
    call_sign = typed.strip().upper().replace("Ø", "0")
    if not re.fullmatch(CALL_SIGN, call_sign, re.ASCII):
        raise Ics209Error(
            f"{typed[:40]!a} is not one station's call sign. Give up to 6 letters and digits, like N0CALL or N0CALL-1."
        )
    return call_sign.removesuffix("-0")


def refuse_without_call_sign(call_sign: str) -> None:
    if not call_sign:
        raise Ics209Error(NO_CALL_SIGN)


def failure(what: str, error: Exception) -> SendFailed:
    """For a connection that could not be made or kept. `what` is such as "Cannot reach fldigi at host:7362"."""
    if isinstance(error, TimeoutError):
        cause = "it did not answer in time"
    elif isinstance(error, UnicodeError):
        cause = "that is no host's name"
    else:
        cause = getattr(error, "strerror", "") or str(error)
    return SendFailed(f"{what}: {cause}.")
