"""Loopback helpers."""

import socket
import threading
import time
from contextlib import suppress

LOOPBACK = "127.0.0.1"


def free_port():
    with socket.create_server((LOOPBACK, 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return result


def is_listening(port):
    with suppress(OSError), socket.create_connection((LOOPBACK, port), 1):
        return True
    return False


class Relay:
    """Stands between a client and a server on loopback. It counts what the server sends, and can cut or stall it."""

    def __init__(self, server_port):
        self.bytes_down = 0
        self.connections = 0
        self.limit = None  # bytes that each connection may bring down before it fails
        self.stalls = False  # in place of being cut
        self._server_port = server_port
        self._listener = socket.create_server((LOOPBACK, 0))
        self.port = self._listener.getsockname()[1]
        self._sockets = [self._listener]
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        _close(*self._sockets)

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                server = socket.create_connection((LOOPBACK, self._server_port))
                self.connections += 1
                self._sockets += [client, server]
                threading.Thread(target=self._carry_up, args=[client, server], daemon=True).start()
                threading.Thread(target=self._carry_down, args=[server, client], daemon=True).start()

    def _carry_up(self, client, server):
        with suppress(OSError):
            while data := client.recv(4096):
                server.sendall(data)
        _close(client, server)

    def _carry_down(self, server, client):
        carried = 0
        with suppress(OSError):
            while data := server.recv(4096):
                carried += len(data)
                if self.limit is not None and carried > self.limit:
                    if self.stalls:
                        return
                    break
                self.bytes_down += len(data)
                client.sendall(data)
        _close(client, server)


def _close(*sockets):
    for one in sockets:
        with suppress(OSError):
            one.shutdown(socket.SHUT_RDWR)
        one.close()
