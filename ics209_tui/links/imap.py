"""Reading one folder of an IMAP mailbox. It is opened read-only, so no mail is ever deleted, moved or marked."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from typing import Any, NamedTuple

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError

from ..errors import SendFailed
from ..store.files import MAX_BYTES
from .imap_parts import Part, as_one_mail, parts_of, worth_downloading
from .servers import NO_OAUTH, Server, WrongPassword, as_typed, one_line

PATIENCE = 30  # seconds of silence, after which the server has stalled
_PARTING_PATIENCE = 2
_HEADINGS_AT_ONCE = 200
_DOWNLOADED_WHOLE = 500_000  # bytes; of a larger mail, only the parts that could hold a report are downloaded
_HEADERS = "BODY.PEEK[HEADER.FIELDS (FROM SUBJECT DATE MESSAGE-ID)]"
_PASSING_REFUSAL = re.compile(r"\[(?:UNAVAILABLE|INUSE|LIMIT|SERVERBUG)\]")  # RFC 5530
# What the library raises when it cannot parse an answer
_NONSENSE = (ValueError, LookupError, TypeError, AttributeError, AssertionError, RecursionError)


class Withheld(SendFailed):
    """The server would not give one mail, and may still give the others."""


class Heading(NamedTuple):
    """What is known of a mail before it is downloaded."""

    uid: int
    size: int
    headers: bytes  # From, Subject, Date and Message-ID, and a blank line


class Download(NamedTuple):
    data: bytes
    too_large: list[Part]  # could have held a report, and were left on the server


class Folder:
    def __init__(self, client: IMAPClient, server: Server, status: dict[bytes, Any]) -> None:
        self._client = client
        self._server = server
        self.validity = int(status.get(b"UIDVALIDITY", 0))  # when it changes, every mail may have a new uid
        self.count = int(status.get(b"EXISTS", 0))
        self.next_uid = int(status.get(b"UIDNEXT", 0)) or self._highest_uid() + 1

    def _search(self, *criteria: object) -> list[int]:
        if not self.count:  # some servers refuse "*" in an empty folder
            return []
        with _failures_named(self._server):
            return sorted(self._client.search(list(criteria)))

    def _highest_uid(self) -> int:
        return max(self._search("UID", "*"), default=0)

    def uids_from(self, first: int) -> list[int]:
        if first >= self.next_uid:
            return []
        return [uid for uid in self._search("UID", f"{first}:*") if uid >= first]  # "*" always gives the last one

    def uids_since(self, day: date) -> list[int]:
        return self._search("ALL") if day == date.min else self._search("SINCE", day)

    def headings(self, uids: list[int]) -> Iterator[Heading | Withheld]:
        """Without any mail that someone has deleted meanwhile."""
        for start in range(0, len(uids), _HEADINGS_AT_ONCE):
            with _failures_named(self._server):
                found = self._headings(uids[start : start + _HEADINGS_AT_ONCE])
            yield from found

    def _headings(self, uids: list[int]) -> list[Heading | Withheld]:
        try:
            answers = self._fetch(uids, ["RFC822.SIZE", _HEADERS])
            return [_heading(uid, items) for uid, items in sorted(answers.items())]
        except Withheld as error:
            if len(uids) == 1:
                return [Withheld(f"Mail number {uids[0]}: {error}")]
        return [heading for uid in uids for heading in self._headings([uid])]  # one spoils the answer for all

    def download(self, heading: Heading) -> Download | None:
        """None if it has been deleted meanwhile."""
        with _failures_named(self._server):
            if heading.size <= _DOWNLOADED_WHOLE:
                return self._download_whole(heading)
            return self._download_in_parts(heading)

    def _download_whole(self, heading: Heading) -> Download | None:
        items = self._items(heading, ["BODY.PEEK[]"])
        return Download(_body(items, section=""), too_large=[]) if items else None

    def _download_in_parts(self, heading: Heading) -> Download | None:
        try:
            items = self._items(heading, ["BODYSTRUCTURE"])
            wanted, too_large = worth_downloading(parts_of(items[b"BODYSTRUCTURE"]))
        except (Withheld, *_NONSENSE):  # servers describe a malformed mail in malformed ways
            return self._download_start(heading)
        if wanted:
            items = self._items(heading, [f"BODY.PEEK[{part.section}]" for part in wanted])
        if not items:
            return None
        bodies = [(part, _body(items, part.section)) for part in wanted]
        return Download(as_one_mail(heading.headers, bodies), too_large)

    def _download_start(self, heading: Heading) -> Download | None:
        items = self._items(heading, [f"BODY.PEEK[]<0.{MAX_BYTES}>"])
        if not items:
            return None
        rest = Part(section="", media_type="", parameters={"name": "Its end"}, encoding="", size=0)
        return Download(_body(items, section="", origin="<0>"), too_large=[rest] if heading.size > MAX_BYTES else [])

    def _items(self, heading: Heading, names: list[str]) -> dict[bytes, Any]:
        return self._fetch([heading.uid], names).get(heading.uid, {})

    def _fetch(self, uids: list[int], names: list[str]) -> dict[int, dict[bytes, Any]]:
        try:
            return dict(self._client.fetch(uids, names))
        except IMAPClientAbortError:
            raise
        except IMAPClientError as error:
            raise Withheld(f"The server would not give it: {_reason(error)}") from error


def _heading(uid: int, items: dict[bytes, Any]) -> Heading:
    for name, headers in items.items():
        if name.startswith(b"BODY["):  # servers differ in how they spell the rest of the name back
            return Heading(uid, size=int(items.get(b"RFC822.SIZE") or 0), headers=bytes(headers or b""))
    # The library can lose an answer to a notice that another program has changed the mail's flags.
    raise Withheld("The server gave no headers for it.")


def _body(items: dict[bytes, Any], section: str, origin: str = "") -> bytes:
    body = items.get(f"BODY[{section}]{origin}".encode())
    if not isinstance(body, bytes):
        raise Withheld("The server gave nothing for it.")
    return body


@contextmanager
def opened(server: Server, password: str, folder_name: str) -> Iterator[Folder]:
    server.refuse_clear_password()
    context = server.tls_context()
    with _failures_named(server):
        client = IMAPClient(
            server.host, server.port, ssl=server.security == "tls", ssl_context=context, timeout=PATIENCE
        )
    try:
        with _failures_named(server):
            if server.security == "starttls":
                if not client.has_capability("STARTTLS"):
                    raise SendFailed(f"{server} offers no STARTTLS, so the password cannot go to it safely.")
                client.starttls(context)
            if server.user:
                _log_in(client, server, password)
            folder = Folder(client, server, _examine(client, server, folder_name))
        yield folder
        with suppress(OSError, IMAPClientError):  # all has been read by now
            client.socket().settimeout(_PARTING_PATIENCE)
            client.logout()
    finally:
        with suppress(OSError):
            client.shutdown()


def _log_in(client: IMAPClient, server: Server, password: str) -> None:
    user = as_typed(server.user)
    secret = as_typed(password)
    try:
        if client.has_capability("AUTH=PLAIN"):
            client.sasl_login("PLAIN", lambda _: b"\0" + user + b"\0" + secret)
        elif client.has_capability("LOGINDISABLED"):
            raise SendFailed(f"{server} takes no password. {NO_OAUTH}")
        elif re.fullmatch(rb"[!#-~]+", user) and re.fullmatch(rb"[ -~]*", secret):
            client.login(server.user, password)
        else:
            raise SendFailed(f"{server} takes only plain ASCII in a password, and no space in a user name.")
    except LoginError as error:
        if isinstance(error.__context__, IMAPClientAbortError):  # the line dropped, which is no refusal
            raise error.__context__ from None
        if _PASSING_REFUSAL.search(str(error)):
            raise SendFailed(f"{server} cannot take a log-in just now: {_reason(error)}") from error
        words = f"{server} refused the log-in: {_reason(error)}"
        if client.has_capability("AUTH=XOAUTH2") or client.has_capability("AUTH=OAUTHBEARER"):
            words += f" ({NO_OAUTH} An app password may do.)"
        raise WrongPassword(words) from error


def _examine(client: IMAPClient, server: Server, folder_name: str) -> dict[bytes, Any]:
    if client._imap.state == "NONAUTH":
        raise SendFailed(f"{server} wants a log-in. Set imap_user.")
    try:
        return dict(client.select_folder(folder_name, readonly=True))
    except IMAPClientAbortError:
        raise
    except IMAPClientError as error:
        raise SendFailed(f'{server} would not open the folder "{folder_name}": {_reason(error)}') from error


@contextmanager
def _failures_named(server: Server) -> Iterator[None]:
    try:
        yield
    except (OSError, UnicodeError) as error:
        raise server.failure(error, "fetch from") from error
    except IMAPClientAbortError as error:
        raise SendFailed(f"Cannot fetch from {server}: the connection was cut ({_reason(error)}).") from error
    except IMAPClientError as error:
        raise SendFailed(f"Cannot fetch from {server}: {_reason(error)}") from error
    except _NONSENSE as error:
        raise SendFailed(f"Cannot fetch from {server}: its answer makes no sense ({_reason(error)}).") from error


def _reason(error: Exception) -> str:
    """Without the library's own preamble, and the b'' round words that it did not decode."""
    words = re.sub(r"^\w+ failed: |^command: \w+ => ", "", str(error))
    return one_line(re.sub(r"""^b(['"])(.*)\1$""", r"\2", words))
