"""Fetching from an IMAP mailbox."""

from __future__ import annotations

import email
import email.policy
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial

from ....links import imap
from ....links.containers import arrivals
from ....links.imap_parts import speaks_of_a_209
from ....links.servers import Server, WrongPassword
from ....values.kinds import shorten, squeeze
from ... import accounts
from ...workspace import Workspace
from .intake import Intake, printable
from .ledger import Place, mark_of
from .notes import About, Note

_MAX_SUBJECT_SHOWN = 70
_MAX_HEADER_BYTES = 10_000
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
        self.name = f"{self._folder_name} at {server.host}"

    def fetch(self, since: date | None) -> Iterator[Note]:
        intake = Intake(self._workspace, f"imap {self._server} {self._server.user} {self._folder_name}", since)
        self._password = self._password or self._find_password()
        try:
            with imap.opened(self._server, self._password, self._folder_name) as folder:
                yield from self._read(folder, intake)
        except WrongPassword:
            self._password = ""  # the command may print another by next time
            raise
        yield from intake.closing_notes()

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
        for heading in folder.headings(unread):
            if isinstance(heading, imap.Withheld):
                is_complete = False
                yield Note(About.FAILURE, str(heading))
                continue
            mail = _Mail(heading, folder, intake)
            try:
                yield from mail.take(may_be_known=place.was_renumbered)
            except imap.Withheld as error:
                is_complete = False
                yield Note(About.FAILURE, f"{mail.description()}: {error}")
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
        headers = heading.headers[:_MAX_HEADER_BYTES]
        self._envelope = arrivals(headers, is_one_mail=True)[0]
        self._subject = _subject(headers)

    def description(self) -> str:
        subject = shorten(self._subject, _MAX_SUBJECT_SHOWN)
        return f'The mail "{subject}" from {self._envelope.sender or "no address"}'

    def take(self, *, may_be_known: bool) -> Iterator[Note]:
        """With `may_be_known`, it may have been read under another uid."""
        heading = self._heading
        ledger = self._intake.ledger
        if not self._intake.allows(self._envelope):
            if self._envelope.text or speaks_of_a_209(self._subject):
                yield self._intake.turned_away(self.description())
            return
        known = ledger.earlier_marks if may_be_known else frozenset()
        identity = mark_of(heading.headers, heading.size) if _MESSAGE_ID.search(heading.headers) else ""
        if identity not in known:
            download = self._folder.download(heading)
            if download is None:
                return
            identity = identity or mark_of(download.data)
            if identity not in known:
                yield from self._file(download)
        ledger.add(mark_of(self._folder.validity, heading.uid), identity)

    def _file(self, download: imap.Download) -> Iterator[Note]:
        what = self.description()
        keep_copy = partial(self._intake.ledger.keep_copy, download.data)
        try:
            (arrival,) = arrivals(download.data, is_one_mail=True)
        except Exception as error:  # no one mail may block those behind it
            yield self._intake.unreadable(what, error, keep_copy())
            return
        # The history names the very sender that fetch_from allowed.
        arrival = arrival._replace(sender=self._envelope.sender, address=self._envelope.address, subject=self._subject)
        notes = list(self._intake.take(arrival, what, title=self._subject, original=keep_copy))
        yield from notes
        for part in download.too_large:
            if speaks_of_a_209(part.name) or (speaks_of_a_209(self._subject) and not notes):
                words = f"{part.name or 'Its text'} is left on the server, since it is too large."
                yield self._intake.problem(f"{what}: {words}")


def _subject(headers: bytes) -> str:
    with suppress(Exception):  # the parser fails in many ways on a broken header
        message = email.message_from_bytes(headers, policy=email.policy.default)
        return printable(squeeze(str(message.get("Subject", ""))))
    return ""
