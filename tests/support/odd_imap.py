"""A small IMAP server on loopback that can answer as some large providers do, and Dovecot does not."""

import re
import socketserver
import ssl
import threading
from contextlib import contextmanager, suppress

import trustme

from tests.support.network import LOOPBACK


class _Session(socketserver.StreamRequestHandler):
    def handle(self):
        with suppress(OSError):
            self.wfile.write(b"* OK ready\r\n")
            for line in self.rfile:
                tag, _, command = line.decode().strip().partition(" ")
                self.server.commands.append(command)
                data, status = self.server.quirk(command) or self.server.answer(command)
                self.wfile.write(data + f"{tag} {status}\r\n".encode())


class OddServer(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__((LOOPBACK, 0), _Session)
        self.mails = []  # each has its place from 1 as its uid
        self.commands = []
        self.search_limit = None
        self.quirk = lambda command: None  # or the untagged answer and the status, in place of the usual ones
        self.context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)

    def get_request(self):
        connection, address = super().get_request()
        return self.context.wrap_socket(connection, server_side=True), address

    def _uids(self, spans):
        uids = set()
        for span in spans.replace("*", str(len(self.mails))).split(","):
            ends = sorted(map(int, span.split(":")))
            uids.update(range(ends[0], min(ends[-1], len(self.mails)) + 1))
        return sorted(uids)

    def answer(self, command):
        count = len(self.mails)
        if command == "CAPABILITY":
            return b"* CAPABILITY IMAP4rev1\r\n", "OK done"
        if command.startswith("EXAMINE"):
            return b"* %d EXISTS\r\n* OK [UIDVALIDITY 7] .\r\n* OK [UIDNEXT %d] .\r\n" % (
                count,
                count + 1,
            ), "OK [READ-ONLY] ."
        if command.startswith("UID SEARCH"):
            span = re.search(r"SEARCH.* UID (\S+)", command)
            uids = self._uids(span[1] if span else "1:*")
            status = "OK done"
            if self.search_limit and len(uids) > self.search_limit:
                uids = uids[-self.search_limit :]
                status = f"OK [MESSAGELIMIT {self.search_limit} {uids[0]}] partial"
            return f"* SEARCH {' '.join(map(str, uids))}\r\n".encode(), status
        if command.startswith("UID FETCH"):
            return b"".join(self._fetched(uid, command) for uid in self._uids(command.split()[2])), "OK done"
        return b"* BYE\r\n" if command == "LOGOUT" else b"", "OK done"

    def _fetched(self, uid, command):
        mail = self.mails[uid - 1]
        name, data = b"BODY[]<0>" if "<0." in command else b"BODY[]", mail
        if "HEADER" in command:
            name, data = b"BODY[HEADER.FIELDS (FROM)]", mail.partition(b"\r\n\r\n")[0] + b"\r\n\r\n"
        return b"* %d FETCH (UID %d RFC822.SIZE %d %s {%d}\r\n%s)\r\n" % (uid, uid, len(mail), name, len(data), data)

    def settings(self):
        return {
            "imap_host": LOOPBACK,
            "imap_port": self.server_address[1],
            "imap_user": "eoc",
            "imap_ca_file": "ca.pem",
        }


@contextmanager
def odd_server():
    authority = trustme.CA()
    authority.cert_pem.write_to_path("ca.pem")
    with OddServer() as server:
        authority.issue_cert(LOOPBACK).configure_cert(server.context)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
