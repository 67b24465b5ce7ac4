"""Keeping what came: beside its report if it filed one, and in the tray if it is about a 209 and did not."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from ...form.report import Report
from ...links.containers import Arrival, Attachment
from ...links.mentions import names_a_209
from ...reports.naming import is_file_of_a_report, is_subject_of_a_report
from ...reports.recognising import is_a_reminder, opens_as_a_rollup
from ...store.files import syncing_folders_once
from ...store.inbox import Inbox
from ...store.originals import Original, Originals
from ...store.tray import OVERTAKEN, Tray, TrayItem, key_of
from ...values.kinds import shorten
from ..workspace import Workspace

_NOT_FOR_FILING = (
    "It has a report's subject, but nothing that can be filed. It may be a summary or Markdown, which are only for "
    "reading. Ask for the report as text."
)
_REMINDER = "It is a reminder: its sender is waiting for your next report. Dismiss it once that has gone."
_ONLY_MENTIONS = "It mentions a 209, but holds no report that can be filed."
_MOST_NAMES = 5
_LONGEST_TITLE = 200
_LONGEST_WHY = 2000


def tray_key(arrival: Arrival) -> str:
    return key_of(arrival.data or arrival.text)


def tray_item(arrival: Arrival, why: str, *, came: float) -> TrayItem:
    return TrayItem(
        key=tray_key(arrival),
        came=came,
        why=shorten(why, _LONGEST_WHY),
        sender=arrival.sender,
        title=shorten(arrival.title, _LONGEST_TITLE),
        is_mail=arrival.is_mail,
        suffix=arrival.suffix if arrival.data or arrival.text else "",
        is_whole=arrival.is_whole,
    )


def _why_nothing_was_filed(arrival: Arrival) -> str:
    if is_a_reminder(arrival.subject, arrival.words):
        return _REMINDER
    if is_subject_of_a_report(arrival.subject):
        return _NOT_FOR_FILING
    if not arrival.names:
        return _ONLY_MENTIONS
    more = " and more" if len(arrival.names) > _MOST_NAMES else ""
    return f"{_ONLY_MENTIONS} With it came {', '.join(arrival.names[:_MOST_NAMES])}{more}."


class Keeper:
    """Notes what becomes of each arrival, and `finish` acts on it. Without `is_filing` nothing is written."""

    def __init__(self, workspace: Workspace, inbox: Inbox, tray: Tray, *, is_filing: bool) -> None:
        self._inbox = inbox
        self._tray = tray
        self._is_filing = is_filing
        self._now = workspace.now().timestamp()
        self._understood: set[Arrival] = set()  # it gave a report, a piece of one, or an answer to ours
        self._troubles: dict[Arrival, dict[str, str]] = defaultdict(dict)  # each with the report that is damaged
        self._references: set[str] = set()  # of the reports of which a good copy came
        self._originals: dict[tuple[Path, Original], list[str]] = defaultdict(list)  # the reports, by folder
        self._spent: set[str] = set()  # the names under which originals waited in the inbox

    def originals_of(self, arrivals: Iterable[Arrival], pdf: Attachment | None = None) -> list[Original]:
        """The mails among them. Of a file that is no mail, only a PDF is kept: a text is all in its report."""
        originals = []
        for arrival in arrivals:
            title = shorten(arrival.title, _LONGEST_TITLE)
            if arrival.is_mail:
                original = Original(arrival.data, arrival.suffix, self._now, arrival.sender, title, arrival.is_whole)
                originals.append(original)
            elif pdf:
                originals.append(Original(pdf.data, ".pdf", self._now, arrival.sender, Path(pdf.name).name or title))
        return originals

    # What became of each

    def understood(self, arrivals: Iterable[Arrival]) -> None:
        self._understood.update(arrivals)

    def troubled(self, arrivals: Iterable[Arrival], problem: str, *, damaged: str = "") -> None:
        """`damaged` is the reference of a report of which a good copy would mend it."""
        for arrival in arrivals:
            self._troubles[arrival][problem] = damaged

    def left_unread(self, arrival: Arrival, name: str) -> None:
        """A file beside a report may be another incident's 209, unless it is this program's copy for reading."""
        if names_a_209(name) and not is_file_of_a_report(name):
            self.troubled([arrival], f"{name} came with it, and cannot be filed. Look at it: it may be another report.")

    def kept_unverified(self, arrivals: Iterable[Arrival], reference: str) -> None:
        """Someone has seen the damage, and chosen to keep the report."""
        for arrival in arrivals:
            troubles = self._troubles[arrival].items()
            self._troubles[arrival] = {problem: damaged for problem, damaged in troubles if damaged != reference}

    def waits(self, name: str, originals: Iterable[Original]) -> None:
        """They hold parts or changes, and wait in the inbox under that name until their report can be filed."""
        if self._is_filing:
            for original in originals:
                self._inbox.keep_original(name, original)

    def waiting(self, name: str) -> list[Original]:
        return self._inbox.originals(name)

    def filed(self, report: Report, folder: Path, originals: Iterable[Original], *, reference: str = "") -> None:
        """`reference` is given for a good copy."""
        if reference:
            self._references.add(reference)
        for original in originals:
            self._originals[folder, original].append(report.short_name)

    def spent(self, name: str) -> None:
        """What waited under that name is kept elsewhere now."""
        self._spent.add(name)

    # Acting on it

    def finish(self, arrived: Iterable[Arrival]) -> list[TrayItem]:
        """Gives what was put in the tray."""
        if not self._is_filing:
            return []
        with syncing_folders_once():
            copies: dict[Original, Path] = {}
            for (folder, original), reports in self._originals.items():
                copies[original] = Originals(folder).keep(original, reports, same_as=copies.get(original))
        for name in self._spent:
            self._inbox.remove_originals(name)
        added = []
        for arrival in dict.fromkeys(arrived):
            for name in arrival.unread_names if arrival in self._understood else ():
                self.left_unread(arrival, name)
            if item := self._item_for(arrival):
                added.append(self._tray.add(item, arrival.data or arrival.text.encode(errors="replace")))
        self._clear_what_is_settled(added)
        return added

    def _item_for(self, arrival: Arrival) -> TrayItem | None:
        troubles = self._troubles.get(arrival, {})
        unmended = {problem: damaged for problem, damaged in troubles.items() if damaged not in self._references}
        if unmended and (arrival.attachments or arrival.mentions_a_209):
            item = tray_item(arrival, " ".join(unmended), came=self._now)
            return item._replace(awaits=next(iter(unmended.values()))) if len(unmended) == 1 else item
        if troubles or arrival in self._understood or arrival.is_automatic or not arrival.mentions_a_209:
            return None
        if opens_as_a_rollup(arrival.subject) or opens_as_a_rollup(arrival.words):
            return None
        return tray_item(arrival, _why_nothing_was_filed(arrival), came=self._now)

    def _clear_what_is_settled(self, added: list[TrayItem]) -> None:
        """Those that could be read this time, and the damaged ones of which a good copy has come."""
        waiting = self._tray.waiting() if self._understood else []
        if not waiting:
            return
        read = {tray_key(arrival) for arrival in self._understood} - {item.key for item in added}
        for item in waiting:
            if item.key in read or item.awaits in self._references:
                self._tray.close(item, OVERTAKEN, at=self._now)
