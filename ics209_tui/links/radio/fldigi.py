"""fldigi, through its XML-RPC. It sends plain text in whatever mode it is set to, and adds no call sign itself.

A transmission is handed over whole, with its ending. So fldigi identifies and stops even if this program is killed.
"""

from __future__ import annotations

import http.client
import re
import time
import xmlrpc.client
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ...errors import SendFailed
from .. import flwrap
from .station import CALL_SIGN, OVER, Heard, failure, refuse_without_call_sign

_TIMEOUT = 5.0  # seconds, for one call
_TICK = 0.2
_MAX_ANSWER = 4_000_000  # bytes
_BACK_TO_RECEIVE = "^r"
_SLOW_MODE = 176 / 60  # bytes a second, of Olivia 8/500. It is assumed until a transmission has been timed
_SHORTEST_TIMED = 150  # bytes
_LONGEST_PLANNED = 180.0  # seconds
_CUT_OFF = 300.0  # fldigi's own
_KEYING_UP = 4.0  # the longest that it takes to begin
_TURNING_ROUND = 2.0  # for the other station to be listening again
_LONGEST_WAIT_FOR_A_GAP = 120.0
_LONGEST_LINE = 3000
_USUAL_LINE = 260
_NOISE_BEFORE_A_CALL = 12  # characters
_LINE_IS_ABANDONED = 10.0  # after so many seconds with no character
_CALL = re.compile(rf"(?<![A-Z0-9-])(?P<to>{CALL_SIGN}) DE (?P<sender>{CALL_SIGN})(?P<over>{OVER})?(?!\S)", re.I | re.A)
_UNPRINTABLE = re.compile(r"[^ -~\n]")


class _Refusal(SendFailed):
    """fldigi does not know the method, or would not run it."""


class LineReader:
    """Takes the characters that fldigi decodes, noise and all, as they come."""

    def __init__(self) -> None:
        self.unfinished = ""

    def lines(self, data: bytes) -> list[Heard]:
        """Those that the data completes."""
        text = _UNPRINTABLE.sub("?", data.decode("latin-1").replace("\r", "\n").replace("\0", ""))
        *lines, self.unfinished = (self.unfinished + text).split("\n")
        if len(self.unfinished) > _LONGEST_LINE:
            lines.append(self.unfinished)
            self.unfinished = ""
        return [_heard_in(line) for line in lines if line.strip()]


def _heard_in(line: str) -> Heard:
    """A call counts only at the line's start, and from what could be a call sign: a narrative may say RIO DE ORO."""
    call = _CALL.search(line)
    if not call or call.start() > _NOISE_BEFORE_A_CALL or not re.search("[A-Za-z][0-9]|[0-9][A-Za-z]", call[0]):
        return Heard(line + "\n")
    sender, to = (call[name].upper().removesuffix("-0") for name in ("sender", "to"))
    return Heard(line + "\n", sender, to, is_over=bool(call["over"]))


def transmission(to: str, call_sign: str, lines: list[str], *, is_last: bool) -> str:
    """Every line bears both call signs, so that one that is cut short or heard in part still does.

    Parts go in a wrapper, which a station that runs only fldigi saves as a file.
    """
    call = f"{to} DE {call_sign}"
    text = "".join(f"{call} {one}\n" for line in lines for one in line.splitlines())
    if head := re.match(r"209:(\w{4}):([0-9]+)", lines[0]):
        text = flwrap.wrap(f"ics209-{head[1]}-{head[2]}.txt", f"\n{text}") + "\n"
    return f"\n\n{text}{call}{OVER if is_last else ''}\n\n"


class Fldigi:
    garbles = True

    def __init__(self, host: str, port: int, call_sign: str) -> None:
        self.call_sign = call_sign
        self.has_transmitted = False
        self.busy_until = 0.0
        self._address = (host, port)
        self._name = f"fldigi at {host}:{port}"
        self._reader = LineReader()
        self._heard: list[Heard] = []
        self._last_character = 0.0  # when it came
        self._bytes_a_second = _SLOW_MODE
        self._could_not_stop = False
        self.state()

    def _call(self, method: str, *arguments: str) -> Any:
        request = xmlrpc.client.dumps(arguments, method).encode()
        try:
            connection = http.client.HTTPConnection(*self._address, timeout=_TIMEOUT)
            try:
                connection.request("POST", "/RPC2", request, {"Content-Type": "text/xml"})
                answer = connection.getresponse().read(_MAX_ANSWER)
            finally:
                connection.close()
        except (OSError, UnicodeError) as error:
            raise failure(f"Cannot reach {self._name}", error) from error
        except http.client.HTTPException as error:
            raise self._is_something_else() from error
        try:
            return value_in(answer)
        except xmlrpc.client.Fault as fault:
            raise _Refusal(f"{self._name} refused {method}: {str(fault.faultString)[:100]!a}.") from fault
        except ValueError as error:
            raise self._is_something_else() from error

    def _is_something_else(self) -> SendFailed:
        host, port = self._address
        return SendFailed(f"What answers at {host}:{port} is not fldigi's XML-RPC, which is usually on port 7362.")

    def state(self) -> str:
        """RX, TX or TUNE."""
        return str(self._call("main.get_trx_state")).upper()

    def mode(self) -> str:
        return _UNPRINTABLE.sub("?", str(self._call("modem.get_name"))[:40])

    def now(self) -> float:
        return time.monotonic()

    def seconds_for(self, size: int) -> float:
        return size / self._bytes_a_second

    def hear(self, seconds: float) -> list[Heard]:
        self._read()
        if not self._heard:
            time.sleep(min(seconds, _TICK))
        return self.heard_meanwhile()

    def heard_meanwhile(self) -> list[Heard]:
        heard, self._heard = self._heard, []
        return heard

    def _read(self) -> None:
        value = self._call("rx.get_data")
        data = value if isinstance(value, bytes) else str(value or "").encode(errors="replace")
        is_backlog = not self._last_character  # fldigi keeps all that it has decoded since it was last asked
        if data or is_backlog:
            self._last_character = self.now()
        elif self.now() - self._last_character > _LINE_IS_ABANDONED:
            data = b"\n"
        for heard in self._reader.lines(data):
            if heard.sender and heard.sender == self.call_sign:
                continue
            self._heard.append(heard._replace(is_stale=is_backlog))
            if heard.sender and not is_backlog:
                self.busy_until = self.now() + (_TURNING_ROUND if heard.is_over else self.seconds_for(_USUAL_LINE))

    def transmit(self, to: str, lines: list[str], on_progress: Callable[[int], None]) -> None:
        refuse_without_call_sign(self.call_sign)
        first = 0
        while first < len(lines):
            end = first + 1
            while end < len(lines) and self._fits(to, lines[first : end + 1]):
                end += 1
            text = transmission(to, self.call_sign, lines[first:end], is_last=end == len(lines))
            self._wait_for_a_gap(first, on_progress)
            self._send(text, range(first, end), on_progress)
            first = end

    def _fits(self, to: str, lines: list[str]) -> bool:
        return self.seconds_for(len(transmission(to, self.call_sign, lines, is_last=True))) <= _LONGEST_PLANNED

    def _wait_for_a_gap(self, index: int, on_progress: Callable[[int], None]) -> None:
        """Until no station is in the middle of its turn, and fldigi's operator is not transmitting."""
        latest = self.now() + _LONGEST_WAIT_FOR_A_GAP
        while True:
            on_progress(index)
            self._read()
            is_receiving = self.state() == "RX"
            if is_receiving and self.now() >= min(self.busy_until, latest):
                return
            if self.now() >= latest:
                raise SendFailed(f"{self._name} is busy with another transmission.")
            time.sleep(_TICK)

    def _send(self, text: str, indexes: range, on_progress: Callable[[int], None]) -> None:
        self._call("text.clear_tx")
        self._has_sent_text()  # which forgets what went before
        try:
            self._call("text.add_tx", text + _BACK_TO_RECEIVE)
            had_transmitted, self.has_transmitted = self.has_transmitted, True
            self._call("main.tx")
            seconds = self._follow(self.seconds_for(len(text)), indexes, on_progress)
            if seconds is None and not self._has_sent_text():
                self.has_transmitted = had_transmitted
                raise SendFailed(f"{self._name} did not transmit. Another program may have set it to receive only.")
        except BaseException:  # Ctrl+C too
            self._abort()
            raise
        if len(text) >= _SHORTEST_TIMED:
            self._bytes_a_second = len(text) / (seconds or _TICK)
        self.busy_until = self.now() + _TURNING_ROUND

    def _follow(self, expected: float, indexes: range, on_progress: Callable[[int], None]) -> float | None:
        """Waits for the transmission's end, and gives its seconds. None if it was never seen to begin."""
        began = self.now()
        has_begun = False
        while True:
            seconds = self.now() - began
            if self.state() != "RX":
                has_begun = True
            elif has_begun or seconds > _KEYING_UP:
                return seconds if has_begun else None
            if seconds > _CUT_OFF:
                raise SendFailed(f"{self._name} was stopped after 5 minutes on the air. Choose a quicker mode.")
            on_progress(indexes[min(int(len(indexes) * seconds / expected), len(indexes) - 1)])
            time.sleep(_TICK)

    def _has_sent_text(self) -> bool:
        """Since this was last asked. True if fldigi will not say."""
        try:
            return bool(self._call("tx.get_data"))
        except _Refusal:
            return True

    def _abort(self) -> None:
        try:
            self._call("main.abort")
        except SendFailed:
            self._could_not_stop = True
        with suppress(SendFailed):
            self._call("text.clear_tx")  # or the rest would go with the operator's next transmission

    def after_stopping(self) -> str:
        if self._could_not_stop:
            return "fldigi did not answer, and may still be transmitting: press Esc in its window."
        return "fldigi has stopped transmitting."

    def close(self) -> None:
        """Each call has a connection of its own, so none is open."""


def value_in(answer: bytes) -> Any:
    """What an XML-RPC answer returns. Raises its Fault, or ValueError if it is no such answer."""
    if b"<!DOCTYPE" in answer:  # entities could make it any size
        raise ValueError("It has a document type.")
    try:
        values, _ = xmlrpc.client.loads(answer, use_builtin_types=True)
    except xmlrpc.client.Fault:
        raise
    except Exception as error:  # the reader fails in many ways
        raise ValueError(error) from error
    return values[0] if values else None
