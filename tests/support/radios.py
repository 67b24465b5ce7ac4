"""Stand-ins for radios: an air with a clock of its own, and servers that speak as a TNC and as fldigi do."""

import socket
import threading
import time
from contextlib import contextmanager, suppress
from xmlrpc.server import SimpleXMLRPCServer

from ics209_tui import load
from ics209_tui.links.radio.frames import Frame, KissReader, in_kiss, unpacked
from ics209_tui.links.radio.station import OVER, Heard, refuse_without_call_sign
from ics209_tui.links.receipts import receipt_for
from tests.support.network import LOOPBACK


def receipt_of(submitted):
    """The line that a receiver would send back, given the result of `submit`."""
    return receipt_for(load(submitted.out.strip())).line


class Air:
    """Carries frames between radios with no waiting. `loses` is asked about each, and `meanwhile` runs the far end."""

    def __init__(self):
        self.clock = 1000.0
        self.radios = []
        self.frames = []  # all that were transmitted, heard or not
        self.loses = lambda frame: False
        self.meanwhile = lambda: None
        self._is_at_far_end = False

    def radio(self, call_sign):
        self.radios.append(AirRadio(self, call_sign))
        return self.radios[-1]

    def carry(self, frame):
        self.frames.append(frame)
        self.clock += (len(frame.text) + 19) / 150
        if not self.loses(frame):
            for radio in self.radios:
                if radio.call_sign != frame.sender:
                    radio.heard.append(frame)

    def wait(self, seconds):
        if not self._is_at_far_end:
            self.clock += seconds
            self._is_at_far_end = True
            try:
                self.meanwhile()
            finally:
                self._is_at_far_end = False

    def texts(self, sender):
        return [frame.text for frame in self.frames if frame.sender == sender]


class AirRadio:
    garbles = False

    def __init__(self, air, call_sign):
        self.air = air
        self.call_sign = call_sign
        self.has_transmitted = False
        self.busy_until = 0.0
        self.heard = []

    def now(self):
        return self.air.clock

    def seconds_for(self, size):
        return size / 150

    def hear(self, seconds):
        self.air.wait(max(seconds, 0.5))
        return self.heard_meanwhile()

    def heard_meanwhile(self):
        heard, self.heard = self.heard, []
        return heard

    def transmit(self, to, lines, on_progress):
        refuse_without_call_sign(self.call_sign)
        for index, line in enumerate(lines):
            on_progress(index)
            is_over = index == len(lines) - 1
            self.has_transmitted = True
            self.air.carry(Heard(line + OVER if is_over else line, self.call_sign, to, is_over))
            self.busy_until = self.now()

    def after_stopping(self):
        return "It is silent."

    def close(self):
        self.air.radios.remove(self)


class FakeTnc:
    """Takes one client at a time, as some TNCs do. `on_frame` is called with each frame that it is given."""

    def __init__(self):
        self.frames = []
        self.on_frame = lambda frame: None
        self.client = None
        self._listener = socket.create_server((LOOPBACK, 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._serve, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.hang_up()
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _serve(self):
        with suppress(OSError):
            while True:
                self.client, _ = self._listener.accept()
                reader = KissReader()
                with suppress(OSError), self.client:
                    while data := self.client.recv(4096):
                        for packet in reader.packets(data):
                            self.frames.append(unpacked(packet))
                            self.on_frame(self.frames[-1])
                self.client = None

    def hear(self, sender, to, text):
        self.client.sendall(in_kiss(Frame(to, sender, text.encode()).packed()))

    def hang_up(self):
        with suppress(OSError, AttributeError):
            self.client.shutdown(socket.SHUT_RDWR)


class FakeFldigi:
    """Transmits for `seconds`, and stops at the first ^r as fldigi does. `on_transmission` is given the text."""

    def __init__(self):
        self.seconds = 0.05
        self.receives_only = False
        self.transmissions = []
        self.on_transmission = lambda text: None
        self.pane = ""
        self.decoded = b""
        self.aborts = 0
        self._sent = b""
        self._until = 0.0

    def _dispatch(self, method, arguments):
        match method:
            case "main.get_trx_state":
                return "TX" if time.monotonic() < self._until else "RX"
            case "modem.get_name":
                return "MT63-2KL"
            case "text.clear_tx":
                self.pane = ""
            case "text.add_tx":
                self.pane += arguments[0]
            case "main.tx" if not self.receives_only:
                text = self.pane.partition("^r")[0]
                self._until = time.monotonic() + self.seconds
                self._sent = text.encode()
                self.transmissions.append(text)
                self.on_transmission(text.replace("\n", "\r\n"))
            case "main.abort":
                self.aborts += 1
                self._until = 0.0
            case "rx.get_data":
                data, self.decoded = self.decoded, b""
                return data
            case "tx.get_data":
                data, self._sent = self._sent, b""
                return data
        return ""


@contextmanager
def fake_fldigi():
    with SimpleXMLRPCServer((LOOPBACK, 0), logRequests=False) as server:
        fldigi = FakeFldigi()
        fldigi.port = server.server_address[1]
        server.register_instance(fldigi)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield fldigi
        finally:
            server.shutdown()
