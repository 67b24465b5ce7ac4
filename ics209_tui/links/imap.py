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
from .servers import Server, WrongPassword, as_typed, one_line

PATIENCE = 30  # seconds of silence, after which the server has stalled
_PARTING_PATIENCE = 2
_HEADINGS_AT_ONCE = 200
_DOWNLOADED_WHOLE = 500_000  # bytes; of a larger mail, only the parts that could hold a report are downloaded
_HEADERS = "BODY.PEEK[HEADER.FIELDS (FROM SUBJECT DATE MESSAGE-ID)]"
_START_WITH_HEADERS = 50_000  # bytes
_MIME_HEADERS = re.compile(rb"^(?:MIME-Version|Content-[\w-]+):.*+\n(?:[ \t].*+\n)*+", re.I | re.M)
_PASSING_REFUSAL = re.compile(
    r"\[(?:UNAVAILABLE|INUSE|LIMIT|SERVERBUG|OVERQUOTA)\]"  # RFC 5530
    r"|(?:too many|maximum number of)\b.{0,30}(?:connections|sessions|logins|users)|connection limit"
    r"|try (?:again )?later|try again in|temporar|\bbusy\b|unavailable|not available|maintenance",
    re.I,
)
_THROTTLED = re.compile(r"throttl|backoff|rate limit|bandwidth limit|too many (?:requests|commands)|\[LIMIT\]", re.I)
_BACKOFF = re.compile(r"Backoff Time: ?([0-9]{1,12}) milliseconds", re.I)
_NOTHING_GIVEN = "The server gave nothing for it."
_USUAL_WAIT = 300.0  # seconds
_LONGEST_WAIT = 3600.0
# What the library raises when it cannot parse an answer
_NONSENSE = (ValueError, LookupError, TypeError, AttributeError, AssertionError, RecursionError)


class Withheld(SendFailed):
    """The server would not give one mail, and may still give the others."""


class Busy(SendFailed):
    """The server will serve us later."""

    def __init__(self, words: str, seconds: float = 0.0) -> None:
        super().__init__(words)
        self.seconds = seconds  # that it must be left alone


class Heading(NamedTuple):
    """What is known of a mail before it is downloaded."""

    uid: int
    size: int
    headers: bytes  # From, Subject, Date and Message-ID, and a blank line
    refusal: str = ""  # why the server gave none


class Download(NamedTuple):
    data: bytes
    too_large: list[Part]  # could have held a report, and were left on the server
    is_whole: bool = True


class Folder:
    def __init__(self, client: IMAPClient, server: Server, status: dict[bytes, Any]) -> None:
        self._client = client
        self._server = server
        self.validity = int(status.get(b"UIDVALIDITY", 0))  # when it changes, every mail may have a new uid
        self.count = int(status.get(b"EXISTS", 0))
        self.next_uid = int(status.get(b"UIDNEXT", 0)) or self._highest_uid() + 1

    def _search(self, *criteria: object, first: int = 1) -> list[int]:
        """The uids from `first` on that fit. A server may search only so many mails at a time, the newest first."""
        found: set[int] = set()
        last: int | None = None
        while self.count and (last is None or last >= first):  # some servers refuse "*" in an empty folder
            is_narrowed = first > 1 or last is not None
            span = ["UID", f"{first}:{last or '*'}"] if is_narrowed else []
            with _failures_named(self._server):
                self._client._imap.untagged_responses.pop("MESSAGELIMIT", None)
                uids = self._client.search([*criteria, *span] or ["ALL"])
                lowest = self._lowest_searched(uids)
            found.update(uids)
            if lowest is None:
                break
            if last is not None and lowest > last:
                raise SendFailed(f"Cannot fetch from {self._server}: it will not search its older mail.")
            last = lowest - 1
        return sorted(uid for uid in found if uid >= first)  # "*" always gives the last one

    def _lowest_searched(self, uids: list[int]) -> int | None:
        """Where the server stopped, if it did: [MESSAGELIMIT limit uid] in RFC 9738."""
        codes = self._client._imap.untagged_responses.pop("MESSAGELIMIT", None)
        if not codes:
            return None
        _, *uid = codes[-1].split()
        return int(uid[0]) if uid else min(uids, default=None)

    def _highest_uid(self) -> int:
        return max(self._search("UID", "*"), default=0)

    def _is_there(self, uid: int) -> bool:
        return uid in self._search("UID", str(uid))

    def uids_from(self, first: int) -> list[int]:
        return self._search(first=first) if first < self.next_uid else []

    def uids_since(self, day: date) -> list[int]:
        return self._search() if day == date.min else self._search("SINCE", day)

    def headings(self, uids: list[int]) -> Iterator[Heading]:
        """Without any mail that someone has deleted meanwhile."""
        for start in range(0, len(uids), _HEADINGS_AT_ONCE):
            batch = uids[start : start + _HEADINGS_AT_ONCE]
            answers = {}
            with _failures_named(self._server), suppress(Withheld):  # one mail spoils the answer for all
                answers = self._fetch(batch, ["RFC822.SIZE", _HEADERS])
            for uid in batch:
                with _failures_named(self._server):
                    heading = _heading(uid, answers.get(uid, {})) or self._heading_alone(uid)
                if heading:
                    yield heading

    def _heading_alone(self, uid: int) -> Heading | None:
        try:
            items = self._items(uid, ["RFC822.SIZE", _HEADERS])
            if not items:
                return None
            if heading := _heading(uid, items):
                return heading
            start = self._items(uid, ["RFC822.SIZE", f"BODY.PEEK[]<0.{_START_WITH_HEADERS}>"])
            if not start:
                return None
            headers = _body(start, section="", origin="<0>").partition(b"\r\n\r\n")[0] + b"\r\n\r\n"
            return Heading(uid, int(start.get(b"RFC822.SIZE") or 0), headers)
        except Withheld as error:
            return Heading(uid, size=0, headers=b"", refusal=str(error))

    def download(self, heading: Heading, *, is_about_a_209: bool = False) -> Download | None:
        """None if it has been deleted meanwhile. Of a large mail, more is downloaded if it is about a 209."""
        with _failures_named(self._server):
            if heading.size <= _DOWNLOADED_WHOLE:
                return self._download_whole(heading)
            return self._download_in_parts(heading, is_about_a_209=is_about_a_209)

    def _download_whole(self, heading: Heading) -> Download | None:
        items = self._items(heading.uid, ["BODY.PEEK[]"])
        return Download(_body(items, section=""), too_large=[]) if items else None

    def _download_in_parts(self, heading: Heading, *, is_about_a_209: bool) -> Download | None:
        try:
            items = self._items(heading.uid, ["BODYSTRUCTURE"])
            wanted, too_large, others = worth_downloading(
                parts_of(items[b"BODYSTRUCTURE"]), is_about_a_209=is_about_a_209
            )
        except (Withheld, *_NONSENSE):  # servers describe a malformed mail in malformed ways
            return self._download_start(heading)
        if not too_large and not others:
            return self._download_whole(heading)
        items = self._items(heading.uid, ["BODY.PEEK[HEADER]", *(f"BODY.PEEK[{part.section}]" for part in wanted)])
        if not items:
            return None
        headers = _MIME_HEADERS.sub(b"", bytes(items.get(b"BODY[HEADER]") or heading.headers))
        bodies = [(part, _body(items, part.section)) for part in wanted]
        bodies += [(part, b"") for part in too_large + others if part.name]
        return Download(as_one_mail(headers, bodies), too_large, is_whole=False)

    def _download_start(self, heading: Heading) -> Download | None:
        items = self._items(heading.uid, [f"BODY.PEEK[]<0.{MAX_BYTES}>"])
        if not items:
            return None
        start = _body(items, section="", origin="<0>")
        if heading.size <= MAX_BYTES:
            return Download(start, too_large=[])
        rest = Part(section="", media_type="", parameters={}, encoding="", size=0, name="Its end")
        return Download(start, too_large=[rest], is_whole=False)

    def _items(self, uid: int, names: list[str]) -> dict[bytes, Any]:
        """Empty only if the mail is gone. A server may also answer OK with nothing for one that it cannot read."""
        items = self._fetch([uid], names).get(uid, {})
        if not items and self._is_there(uid):
            raise Withheld(_NOTHING_GIVEN)
        return items

    def _fetch(self, uids: list[int], names: list[str]) -> dict[int, dict[bytes, Any]]:
        try:
            return dict(self._client.fetch(uids, names))
        except IMAPClientAbortError:
            raise
        except IMAPClientError as error:
            _stop_if_throttled(self._server, error)
            raise Withheld(f"The server would not give it: {_reason(error)}") from error


def _heading(uid: int, items: dict[bytes, Any]) -> Heading | None:
    """None if there are no headers. The library can lose them to a notice that the mail's flags have changed."""
    for name, headers in items.items():
        if name.startswith(b"BODY[") and headers:  # servers differ in how they spell the rest of the name back
            return Heading(uid, size=int(items.get(b"RFC822.SIZE") or 0), headers=bytes(headers))
    return None


def _body(items: dict[bytes, Any], section: str, origin: str = "") -> bytes:
    body = items.get(f"BODY[{section}]{origin}".encode())
    if not body or not isinstance(body, bytes):
        raise Withheld(_NOTHING_GIVEN)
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
    try:
        if server.uses_oauth:
            _give_token(client, server, password)
        else:
            _give_password(client, server, password)
    except LoginError as error:
        if isinstance(error.__context__, IMAPClientAbortError):  # the line dropped, which is no refusal
            raise error.__context__ from None
        _stop_if_throttled(server, error)
        if _PASSING_REFUSAL.search(str(error)) and "[AUTHENTICATIONFAILED]" not in str(error):
            raise Busy(f"{server} cannot take a log-in just now: {_reason(error)}") from error
        if server.uses_oauth:
            raise WrongPassword(f"{server} refused the token from password_command: {_reason(error)}") from error
        words = f"{server} refused the log-in: {_reason(error)}"
        if client.has_capability("AUTH=XOAUTH2"):
            words += f" ({server.oauth_advice})"
        raise WrongPassword(words) from error


def _give_token(client: IMAPClient, server: Server, token: str) -> None:
    if not client.has_capability("AUTH=XOAUTH2"):
        raise SendFailed(f"{server} does not offer OAuth (XOAUTH2). Set imap_auth to password.")
    answers = iter([server.xoauth2(token)])
    client.sasl_login("XOAUTH2", lambda _: next(answers, b""))  # a second challenge is the start of a refusal


def _give_password(client: IMAPClient, server: Server, password: str) -> None:
    user = as_typed(server.user)
    secret = as_typed(password)
    if client.has_capability("AUTH=PLAIN"):
        client.sasl_login("PLAIN", lambda _: b"\0" + user + b"\0" + secret)
    elif client.has_capability("LOGINDISABLED"):
        raise SendFailed(f"{server} takes no password. {server.oauth_advice}")
    elif re.fullmatch(rb"[!#-~]+", user) and re.fullmatch(rb"[ -~]*", secret):
        client.login(server.user, password)
    else:
        raise SendFailed(f"{server} takes only plain ASCII in a password, and no space in a user name.")


def _examine(client: IMAPClient, server: Server, folder_name: str) -> dict[bytes, Any]:
    if client._imap.state == "NONAUTH":
        raise SendFailed(f"{server} wants a log-in. Set imap_user.")
    try:
        return dict(client.select_folder(folder_name, readonly=True))
    except IMAPClientAbortError:
        raise
    except IMAPClientError as error:
        _stop_if_throttled(server, error)
        raise SendFailed(f'{server} would not open the folder "{folder_name}": {_reason(error)}') from error


@contextmanager
def _failures_named(server: Server) -> Iterator[None]:
    try:
        yield
    except (OSError, UnicodeError) as error:
        raise server.failure(error, "fetch from") from error
    except IMAPClientAbortError as error:
        _stop_if_throttled(server, error)
        raise SendFailed(f"Cannot fetch from {server}: the connection was cut ({_reason(error)}).") from error
    except IMAPClientError as error:
        _stop_if_throttled(server, error)
        raise SendFailed(f"Cannot fetch from {server}: {_reason(error)}") from error
    except _NONSENSE as error:
        raise SendFailed(f"Cannot fetch from {server}: its answer makes no sense ({_reason(error)}).") from error


def _stop_if_throttled(server: Server, error: Exception) -> None:
    """Raises Busy if the server says that we ask too much. Each further request would lengthen the wait."""
    if not _THROTTLED.search(str(error)):
        return
    backoff = _BACKOFF.search(str(error))
    seconds = min(int(backoff[1]) / 1000, _LONGEST_WAIT) if backoff else _USUAL_WAIT
    # Not in the server's words, whose figure differs each time: a watch says a failure only once.
    raise Busy(f"{server} has throttled this account, and asks us to wait.", seconds) from error


def _reason(error: Exception) -> str:
    """Without the library's own preamble, and the b'' round words that it did not decode."""
    words = re.sub(r"^\w+ failed: |^command: \w+ => ", "", str(error))
    return one_line(re.sub(r"""^(?:\w+ command error: BAD \[)?b(['"])(.*)\1\]?$""", r"\2", words))
