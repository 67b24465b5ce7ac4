"""The command that fetches reports from a mailbox, from Pat and from a folder."""

from __future__ import annotations

import re
import sys
import time
from datetime import UTC, date, datetime, timedelta
from typing import TYPE_CHECKING

import click

from ..errors import Ics209Error, Refused, SendFailed
from .common import Session, command, emit, tell
from .passwords import ask_if_needed
from .receive import tray_advice

if TYPE_CHECKING:
    from ..desk.receiving.fetch_notes import Note
    from ..desk.receiving.fetching.sources import Source

_SECONDS_A_DAY = 24 * 60 * 60
_EARLIEST_YEAR = 1970


def read_since(typed: str, today: date) -> date:
    """`date.min` stands for all."""
    typed = typed.strip().lower()
    if typed == "all":
        return date.min
    if ago := re.fullmatch(r"-?([0-9]{1,4}) ?(?:(d|days?)|(w|weeks?))", typed):
        day = today - (timedelta(days=int(ago[1])) if ago[2] else timedelta(weeks=int(ago[1])))
    else:
        day = _read_day(typed, today)
    return day if day.year >= _EARLIEST_YEAR else date.min


def _read_day(typed: str, today: date) -> date:
    from ..values.kinds import Context
    from ..values.times import DATE

    half_a_year_ago = datetime.combine(today - timedelta(days=180), datetime.min.time(), UTC)
    day = DATE.read(typed, Context(anchor=half_a_year_ago)).value  # so that a date with no year is a past one
    if not isinstance(day, date):
        raise Ics209Error(f"--since takes a date, a number of days such as 30d, or all, and not {typed[:40]!a}.")
    if day > today + timedelta(days=1):  # it may be tomorrow already where the user is
        raise Ics209Error(f"--since is {day:%m/%d/%Y}, which has not come yet.")
    return day


def _print(note: Note, prefix: str = "") -> None:
    if note.is_for_scripts:
        emit(note.text)
    else:
        tell(prefix + note.text)
    if note.command:
        tell(f"To read it, and keep it as UNVERIFIED: {note.command}")


def _fetch_once(sources: list[Source], since: date | None) -> int:
    from ..desk.receiving.fetch_notes import About
    from ..desk.receiving.fetching.sources import fetch_once

    status = 0
    has_filed = False
    in_tray = set()
    for source in sources:
        for note in fetch_once(source, since):
            _print(note)
            in_tray.add(note.tray_key)
            has_filed |= note.about is About.FILED
            if note.is_failure:
                status = SendFailed.exit_status
            elif note.about in (About.PROBLEM, About.WAITING):
                status = status or Refused.exit_status
    if not has_filed and not status:
        tell("No new report.")
    if keys := sorted(in_tray - {""}):
        tell(tray_advice(keys))
    return status


def _watch(sources: list[Source], since: date | None, every: float | None) -> None:
    from ..desk.receiving.fetching.watching import Watch

    *fetched, outbox = sources
    tell(f"Watching {' and '.join(source.name for source in fetched or [outbox])}. Ctrl+C stops.")
    for note in Watch(sources, since, every=every).for_ever():
        _print(note, prefix=time.strftime("%m/%d %H%M "))
        if note.tray_key:
            tell(tray_advice([note.tray_key]))
        sys.stderr.flush()


@command()
@click.option("--watch", is_flag=True, help="Keep fetching, send what waits and listen on the radio, until Ctrl+C.")
@click.option("--since", metavar="WHEN", help="How far back to go: a date, 30d, or all. A first fetch goes back 7d.")
@click.option(
    "--every",
    metavar="SECONDS",
    type=click.FloatRange(0.1, _SECONDS_A_DAY),
    help="With --watch, the pause between looks. Default: 30 for a mailbox, 2 for files.",
)
def fetch(session: Session, watch: bool, since: str | None, every: float | None) -> int:
    """Receive what is new in the IMAP mailbox, Pat's inbox and the folder that the settings name.

    No mail is deleted, moved or marked. Prints the path of each report filed, and any line to send back.
    """
    from ..desk.receiving.answers import OutboxSource
    from ..desk.receiving.fetching.sources import sources, watched

    if every and not watch:
        raise Ics209Error("--every goes with --watch.")
    workspace = session.workspace()
    day = None if since is None else read_since(since, workspace.now().date())
    password = ask_if_needed(workspace.settings, "imap")
    if watch:
        will_send = workspace.settings["receipts"] == "on" or OutboxSource(workspace).has_waiting()
        smtp_password = ask_if_needed(workspace.settings, "smtp") if will_send else ""
        _watch(watched(workspace, typed_password=password, smtp_password=smtp_password, has_terminal=True), day, every)
    return _fetch_once(sources(workspace, typed_password=password, has_terminal=True), day)


COMMANDS = (fetch,)
