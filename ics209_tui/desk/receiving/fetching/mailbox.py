"""Fetching from an IMAP mailbox."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import date
from functools import partial

from ....errors import SendFailed
from ....form.findings import plural
from ....links import imap
from ....links.containers import Arrival, arrivals
from ....links.mentions import names_a_209
from ....links.servers import Server, WrongPassword
from ....values.kinds import shorten
from ... import accounts
from ...workspace import Workspace
from ..fetch_notes import About, Note
from .intake import Intake
from .ledger import Place, mark_of

PAUSE_AFTER_WRONG_PASSWORD = 10 * 60.0  # seconds; trying it often would have the account locked
_MOST_REFUSALS_IN_A_ROW = 10  # more show that the fault is the server's, and not the mails'
_MAX_SUBJECT_SHOWN = 70
_MAX_HEADER_BYTES = 50_000
_ANSWER = re.compile(r"(?:\[[^\]]*\]\s*)?\w[\w ]{0,30}:")  # such as Re:, Auto: and Undeliverable:
_MAIL_SYSTEM = re.compile(r"mailer-daemon|postmaster|microsoftexchange")
_MESSAGE_ID = re.compile(rb"^Message-ID:\s*<\S", re.IGNORECASE | re.MULTILINE)


class MailboxSource:
    seconds_between_looks = 30.0

    def __init__(self, workspace: Workspace, server: Server, *, typed_password: str, has_terminal: bool) -> None:
        self._workspace = workspace
        self._server = server
        self._folder_name = workspace.settings["imap_folder"] or "INBOX"
        self._find_password = partial(
            accounts.password, workspace.settings, server, typed=typed_password, has_terminal=has_terminal
        )
        self._password = ""
        self._has_terminal = has_terminal
        self.name = f"{self._folder_name} at {server.host}"

    @contextmanager
    def _opened(self) -> Iterator[imap.Folder]:
        """A password is asked for once. A token is asked for each time, and again if it has just expired."""
        with ExitStack() as stack:
            if self._server.uses_oauth or not self._password:
                self._password = self._find_password()
            try:
                folder = stack.enter_context(imap.opened(self._server, self._password, self._folder_name))
            except WrongPassword:
                refused, self._password = self._password, ""  # the command may print another by next time
                if not self._server.uses_oauth or (token := self._find_password()) == refused:
                    raise
                folder = stack.enter_context(imap.opened(self._server, token, self._folder_name))
            yield folder

    def try_out(self) -> str:
        with self._opened() as folder:
            return f"{self.name} can be read, and holds {plural(folder.count, 'mail')}."

    def fetch(self, since: date | None) -> Iterator[Note]:
        intake = Intake(self._workspace, f"imap {self._server} {self._server.user} {self._folder_name}", since)
        try:
            with self._opened() as folder:
                yield from self._read(folder, intake)
        except WrongPassword as error:
            yield Note(
                About.WRONG_PASSWORD, str(error), pause=0 if self._server.uses_oauth else PAUSE_AFTER_WRONG_PASSWORD
            )
        except imap.Busy as error:
            yield Note(About.FAILURE, str(error), pause=error.seconds)
        except SendFailed as error:  # what was filed before it is still answered
            yield Note(About.FAILURE, str(error))
        yield from intake.closing_notes("email", has_terminal=self._has_terminal)

    def _read(self, folder: imap.Folder, intake: Intake) -> Iterator[Note]:
        place = _in_present_numbers(intake.place, folder, is_first=intake.is_first)
        intake.ledger.save(place)  # so that a fetch that is cut short goes on from the same day
        uids = set(folder.uids_from(place.next_uid))
        if place.is_looking_back:
            uids.update(folder.uids_since(place.earliest_day))
        yield from intake.opening_notes(self.name, too_old=folder.count - len(uids))

        unread = sorted(uids)
        if not place.was_renumbered:  # else a uid that was read may be another mail's now, even under the same validity
            unread = [uid for uid in unread if mark_of(folder.validity, uid) not in intake.ledger.earlier_marks]
        is_complete = True
        refusals = 0  # in a row, of mails that were not refused before
        for heading in folder.headings(unread):
            mail = _Mail(heading, folder, intake)
            try:
                yield from mail.take(may_be_known=place.was_renumbered)
                refusals = 0
            except imap.Withheld as error:
                if intake.is_dealt_with(mail.mark):
                    intake.ledger.add(mail.mark)
                    continue
                is_complete = False
                refusals += not intake.is_in_tray(mail.mark)
                yield mail.withheld(error)
            if refusals >= _MOST_REFUSALS_IN_A_ROW:
                raise imap.Busy(f"{self._server} has refused {refusals} mails in a row, so the rest are left for now.")
        if is_complete:
            next_uid = max(folder.next_uid, max(uids, default=0) + 1)
            intake.ledger.save(replace(place, next_uid=next_uid, is_looking_back=False, was_renumbered=False))


def _in_present_numbers(place: Place, folder: imap.Folder, *, is_first: bool) -> Place:
    """If the server has numbered its mail afresh, all of it since the earliest day must be looked at again."""
    if not is_first and place.validity == folder.validity and place.next_uid <= folder.next_uid:
        return place
    return replace(
        place, validity=folder.validity, next_uid=folder.next_uid, is_looking_back=True, was_renumbered=not is_first
    )


class _Mail:
    def __init__(self, heading: imap.Heading, folder: imap.Folder, intake: Intake) -> None:
        self._heading = heading
        self._folder = folder
        self._intake = intake
        (envelope,) = arrivals(heading.headers[:_MAX_HEADER_BYTES], is_one_mail=True)
        self._envelope = envelope._replace(mail_suffix=".eml")

    @property
    def mark(self) -> str:
        return mark_of(self._folder.validity, self._heading.uid)

    def description(self) -> str:
        if self._heading.refusal:
            return f"Mail number {self._heading.uid}"
        subject = shorten(self._envelope.subject, _MAX_SUBJECT_SHOWN)
        return f'The mail "{subject}" from {self._envelope.sender or "no address"}'

    def withheld(self, error: imap.Withheld) -> Note:
        advice = "Each fetch tries again until this is dismissed. Your mail program may be able to open it."
        key = self._intake.left(self._envelope, self.mark, f"{str(error).rstrip('.')}. {advice}")
        return Note(About.FAILURE, f"{self.description()}: {error}", tray_key=key)

    def take(self, *, may_be_known: bool) -> Iterator[Note]:
        """With `may_be_known`, it may have been read under another uid. Raises Withheld."""
        heading = self._heading
        intake = self._intake
        if heading.refusal:
            raise imap.Withheld(heading.refusal)
        if not intake.allows(self._envelope):
            yield from self._take_from_a_stranger()
            return
        known = intake.ledger.earlier_marks if may_be_known else frozenset()
        identity = self._lasting_mark if _MESSAGE_ID.search(heading.headers) else ""
        if identity not in known:
            download = self._folder.download(heading)
            if download is None:
                return
            identity = identity or mark_of(download.data)
            if identity not in known:
                yield from self._file(download)
        intake.was_read(self.mark)
        intake.was_read(self._lasting_mark)
        intake.ledger.add(self.mark, identity)

    def _take_from_a_stranger(self) -> Iterator[Note]:
        """It is downloaded only if it may answer a mail of ours: a bounce comes from nobody whom we know."""
        intake = self._intake
        envelope = self._envelope
        is_reply = _ANSWER.match(envelope.subject) and envelope.mentions_a_209
        download = self._folder.download(self._heading) if is_reply or _MAIL_SYSTEM.match(envelope.address) else None
        intake.was_read(self.mark)
        if download and (yield from intake.take_as_answer(self._arrival(download))):
            intake.ledger.add(self.mark)
        else:
            yield from intake.turned_away(envelope, self._lasting_mark, self.description())

    @property
    def _lasting_mark(self) -> str:
        """The same under any uid."""
        return mark_of(self._heading.headers, self._heading.size)

    def _arrival(self, download: imap.Download) -> Arrival:
        """It names the very sender that fetch_from allowed."""
        envelope = self._envelope
        try:
            (arrival,) = arrivals(download.data, is_one_mail=True)
        except Exception as error:  # no one mail may block those behind it
            arrival = Arrival("", problems=(f"It could not be read ({type(error).__name__}).",), data=download.data)
        return arrival._replace(
            sender=envelope.sender,
            address=envelope.address,
            subject=envelope.subject,
            mail_suffix=".eml",
            is_whole=download.is_whole,
        )

    def _file(self, download: imap.Download) -> Iterator[Note]:
        arrival = self._arrival(download)
        if download.too_large and arrival.mentions_a_209 and not arrival.text:  # the report may be what was left
            download = self._folder.download(self._heading, is_about_a_209=True) or download
            arrival = self._arrival(download)
        has_report = bool(arrival.text or arrival.attachments)
        left = [part for part in download.too_large if names_a_209(part.name) or not has_report]
        problems = [f"{part.name or 'Its text'} is left on the server, since it is too large." for part in left]
        yield from self._intake.take(arrival._replace(problems=(*arrival.problems, *problems)), self.description())
