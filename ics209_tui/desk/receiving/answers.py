"""Where receiving meets sending: what answers our own reports, and the answers that we owe for others'."""

from __future__ import annotations

import email
import re
from collections.abc import Iterable, Iterator
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from ...links import receipts
from ...links.containers import Arrival
from ...links.origins import Origin, origin_by_address, origin_of
from ..sending.parcels import Attempt, State
from ..workspace import Workspace

if TYPE_CHECKING:
    from ...reports.wire.incoming import Message
    from .fetch_notes import Note
    from .reception import Reception

_WAYS_THAT_ANSWER = ("email", "winlink")
_MOST_PARSED = 300_000  # bytes of a mail. Its headers, its own words and a bounce's report all come first.
_MOST_WORDS_WITH_A_LINE = 60  # a text with more may have news of its own
_PASSED_ON = re.compile(r"(?:\W*\[[^\]]{0,40}\]|\W*ext(?:ernal)?\b)*\W*(?:re|fwd?|rv|aw|wg|tr) ?:", re.I)
_REPORT_OR_PART = re.compile(r"ICS209/\w+\s+(\S+)|209:(\w{4}):[0-9]", re.I)


class Taken(NamedTuple):
    news: list[str]
    problems: list[str]  # receipts and requests that fit nothing here
    rest: Arrival | None  # what is left to file or to read; None if it was wholly an answer


def _origin(arrival: Arrival, way: str = "") -> Origin:
    way = way or ("winlink" if arrival.mail_suffix == ".b2f" else "email")
    if not arrival.original:
        return Origin(address=arrival.address)
    try:
        mail = email.message_from_bytes(arrival.original[:_MOST_PARSED])
    except (RecursionError, ValueError, LookupError, TypeError):
        return Origin(address=arrival.address)
    return origin_of(mail, way=way, address=arrival.address, subject=arrival.subject)


def remark_in(arrival: Arrival) -> str:
    """What a person wrote in a reply or a forward, besides what it quotes; "" for any other mail."""
    if not _PASSED_ON.match(arrival.subject):
        return ""
    origin = _origin(arrival)
    return "" if origin.is_automatic else origin.words


def take_answer(workspace: Workspace, arrival: Arrival) -> Taken:
    """Logs a receipt, a request, a reply or a bounce beside the report that it is about. Call it before filing."""
    text = arrival.words or arrival.text
    has_line = receipts.may_hold_answer(text)
    origin = _origin(arrival)
    if not (has_line or origin.tokens or origin.bounce or ":" in origin.subject):
        return Taken([], [], arrival)
    from ..sending.confirming import hear

    heard = hear(workspace, text, origin)
    if origin.bounce:
        return Taken(heard.news, heard.problems, None if heard.is_traced else arrival)
    named = {(found[1] or found[2]).upper() for found in _REPORT_OR_PART.finditer(arrival.text)}
    if named - heard.quoted or arrival.attachments or arrival.problems:
        return Taken(heard.news + heard.problems, [], arrival)  # a report may have such a line among its own words
    if heard.is_traced:
        has_more = not origin.is_automatic and (heard.needs_reading or bool(arrival.names))
        return Taken(heard.news, heard.problems, arrival._replace(text="") if has_more else None)
    if has_line and (remark := remark_in(arrival)) and not receipts.may_hold_answer(remark):
        return Taken(heard.news, [], arrival)  # it only quotes the line
    is_bare = origin.is_automatic or len(text.split()) <= _MOST_WORDS_WITH_A_LINE
    if has_line and is_bare and not heard.has_lines:
        return Taken([], ["A receipt or a request was damaged on its way. Ask for it again."], None)
    return Taken(heard.news, heard.problems, None if heard.has_lines and (is_bare or not arrival.is_mail) else arrival)


def answer(workspace: Workspace, receptions: Iterable[Reception], way: str, *, has_terminal: bool = False) -> list[str]:
    """Sends the receipts and requests that one fetch has earned, if `receipts` is on. Says what was done."""
    if way not in _WAYS_THAT_ANSWER or workspace.settings["receipts"] != "on":
        return []
    from ...store.inbox import Inbox
    from ..sending import acknowledging
    from .assembling import awaited_parts

    receptions = list(receptions)
    accepted = [one for reception in receptions for one in reception.accepted]
    owed = []
    for report, incident, is_new, arrival in accepted:
        only_quotes_it = not is_new and remark_in(arrival)
        if not (report.record.unverified or report.record.from_pdf or only_quotes_it):
            # Changes that waited for their base come with no mail, and are answered to whoever sent them.
            origin = _origin(arrival, way) if arrival.original else origin_by_address(way, arrival.address)
            owed.append(acknowledging.owed_for(workspace, origin, report, incident))
    filed = {one.line.split()[2] for one in owed}
    lacking = [one for reception in receptions for one in reception.lacking]
    awaited = awaited_parts(Inbox(workspace.library.root)) if lacking else []
    for one in lacking:
        if one.message and one.message.header.reference not in filed:
            owed.append(acknowledging.Owed(_origin(one.arrival, way), _asking_for_base(workspace, one.message)))
        elif one.request:  # a later mail of the same fetch may have brought some of those parts
            still = [line for line in awaited if line.split()[2] == one.request.split()[2]]
            owed += [acknowledging.Owed(_origin(one.arrival, way), line) for line in still]
    return acknowledging.answer(workspace, owed, Attempt(has_terminal=has_terminal))


def _asking_for_base(workspace: Workspace, message: Message) -> str:
    """Asks for the base, which is then on file too. If another copy of it is here, asks for the report itself."""
    header, since = message.header, message.header.since
    assert since
    copies = workspace.library.incident(header.incident).copies_of(since.sequence)
    if any(filed.revision == since.revision for filed in copies):
        return receipts.WholeRequest(header.reference).line
    return receipts.WholeRequest(f"{header.incident}.{since.sequence}.{since.revision}").line


class OutboxSource:
    """A watch's turn at sending what waits."""

    name = "the outbox"
    seconds_between_looks = 5.0

    def __init__(self, workspace: Workspace, *, typed_password: str = "", has_terminal: bool = False) -> None:
        self._workspace = workspace
        self._attempt = Attempt(password=typed_password, has_terminal=has_terminal)
        self._said: dict[str, str] = {}  # why each item waits, by its token

    def has_waiting(self) -> bool:
        from ..sending.items import Outbox, Stage

        return any(item.stage is Stage.WAITING for item in Outbox(self._workspace.library.root).items())

    def fetch(self, since: date | None) -> Iterator[Note]:
        from ..sending import outbox
        from .fetch_notes import About, Note

        for result in outbox.send_waiting(self._workspace, self._attempt, only_due=True):
            if self._said.pop(result.item.token, "") != result.words:
                yield Note(About.NEWS, result.sentence)
            if result.state is State.QUEUED:
                self._said[result.item.token] = result.words

    def stop(self) -> None:
        """From any thread. It ends a transmission."""
        self._attempt.stop.set()
