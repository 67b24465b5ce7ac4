"""A KISS TNC on TCP, such as Direwolf.

KISS can neither take a frame back nor say that one has gone. So frames are handed over only as fast as 1200 baud
carries them, and stopping leaves little in the TNC.
"""

from __future__ import annotations

import math
import select
import socket
import time
from collections.abc import Callable

from ...errors import SendFailed
from .frames import MAX_TEXT, Frame, KissReader, bits_on_the_air, in_kiss, unpacked
from .station import OVER, Heard, failure, refuse_without_call_sign

BAUD = 1200
_TIMEOUT = 5.0  # seconds, to connect or to hand over a frame
_KEYING_UP = 0.7  # a TNC's usual wait for its turn, and for the transmitter to come up
_LEAD = 1.5  # how long before the TNC runs dry it gets the next frame, so that it need not key up again
_FRAMES_A_TRANSMISSION = 28  # under a minute, which is the shortest usual time-out of a transmitter
_REST = 3.0  # between two transmissions, for other stations
_TICK = 0.1
_FRAME_OVERHEAD = 19  # bytes


class Tnc:
    garbles = False

    def __init__(self, host: str, port: int, call_sign: str) -> None:
        self.call_sign = call_sign
        self.has_transmitted = False
        self.busy_until = 0.0
        self._name = f"the TNC at {host}:{port}"
        self._reader = KissReader()
        self._heard: list[Heard] = []
        try:
            self._socket = socket.create_connection((host, port), _TIMEOUT)
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        except (OSError, UnicodeError) as error:
            raise failure(f"Cannot reach {self._name}", error) from error

    def now(self) -> float:
        return time.monotonic()

    def seconds_for(self, size: int) -> float:
        return (size + _FRAME_OVERHEAD) * 8 / BAUD

    def hear(self, seconds: float) -> list[Heard]:
        if not self._heard:
            self._read(seconds)
        return self.heard_meanwhile()

    def heard_meanwhile(self) -> list[Heard]:
        heard, self._heard = self._heard, []
        return heard

    def _read(self, seconds: float) -> None:
        try:
            if not select.select([self._socket], [], [], seconds)[0]:
                return
            data = self._socket.recv(65536)
        except OSError as error:
            raise failure(f"Lost {self._name}", error) from error
        if not data:
            raise SendFailed(f"Lost {self._name}: it closed the connection.")
        for packet in self._reader.packets(data):
            self._take(packet)

    def _take(self, packet: bytes) -> None:
        frame = unpacked(packet)
        if frame and frame.sender == self.call_sign:  # our own, from a digipeater or the TNC's echo
            return
        now = self.now()
        if self.busy_until > now and not (frame and frame.to == self.call_sign):
            self.busy_until += bits_on_the_air(packet) / BAUD  # the TNC held ours back meanwhile
        else:
            self.busy_until = now
        if frame:
            text = frame.text.decode("ascii", "replace")
            self._heard.append(Heard(text, frame.sender, frame.to, is_over=text.endswith(OVER)))

    def transmit(self, to: str, lines: list[str], on_progress: Callable[[int], None]) -> None:
        refuse_without_call_sign(self.call_sign)
        for index, line in enumerate(lines):
            must_rest = index > 0 and index % _FRAMES_A_TRANSMISSION == 0
            lead = -_REST if must_rest else _LEAD
            latest = self.busy_until + 60  # on a channel that is never clear, the TNC must find the gaps
            self._read(0)
            while self.now() < min(self.busy_until, latest) - lead:
                on_progress(max(index - 1, 0))
                self._read(_TICK)
            on_progress(index)
            text = line + OVER if index == len(lines) - 1 else line
            self._hand_over(Frame(to, self.call_sign, text.encode("ascii", "replace")))

    def _hand_over(self, frame: Frame) -> None:
        assert len(frame.text) <= MAX_TEXT, "its link cuts a report to fit"
        packet = frame.packed()
        self.has_transmitted = True
        try:
            self._socket.sendall(in_kiss(packet))
        except OSError as error:
            raise failure(f"Lost {self._name}", error) from error
        start = self.busy_until if self.busy_until > self.now() else self.now() + _KEYING_UP
        self.busy_until = start + bits_on_the_air(packet) / BAUD

    def after_stopping(self) -> str:
        seconds_left = self.busy_until - self.now()
        if seconds_left <= 0:
            return "The TNC is given nothing more."
        return f"The TNC still sends what it already holds: about {math.ceil(seconds_left) + 1} s on a clear channel."

    def close(self) -> None:
        self._socket.close()
