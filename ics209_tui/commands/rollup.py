"""`ics209 rollup`: all incidents in one report."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from ..errors import Ics209Error, SendFailed
from ..rollup.formats import ROLLUP_FORMATS, RollupFormat, format_for
from .common import Session, command, emit, tell

if TYPE_CHECKING:
    from pathlib import Path

    from ..desk.issuing import Writable
    from ..desk.workspace import Workspace
    from ..rollup.model import Rollup


@contextmanager
def _no_search_for_cycles() -> Iterator[None]:
    """A large roll-up makes many small objects and keeps them all. Python would look through them again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


class _Outlet(NamedTuple):
    """Where the roll-up goes."""

    workspace: Workspace
    format: RollupFormat
    path: Path | None
    is_printed: bool
    to: str
    password: str

    def hand_on(self, report: Writable) -> None:
        """The email goes last, since it alone cannot be taken back."""
        from ..desk.issuing import Email
        from ..desk.sending.exporting import write_file

        if self.path:
            write_file(self.path, self.format.file_start + report.write(self.format))
        if self.is_printed:
            emit(report.write(self.format))
        if self.to:
            tell(Email(report).send(self.workspace, self.to, self.password))


def _outlet(workspace: Workspace, format_name: str | None, output: str | None, to: tuple[str, ...]) -> _Outlet:
    """Refuses what can be known to fail, before anything is issued."""
    from ..desk.sending.exporting import spare_drafts

    format = ROLLUP_FORMATS[format_name] if format_name else format_for(output or "")
    path = workspace.library.user_path(output, writing=True) if output and output != "-" else None
    if path:
        spare_drafts(path)
    is_printed = output == "-" or not (output or to)
    if is_printed and format.is_binary and sys.stdout.isatty():
        raise Ics209Error(f"A {format.title} is not for the screen. Name a file with -o.")
    if to and not output and format_name not in (None, "text", "pdf"):
        raise Ics209Error(f"An email has the text, with the PDF attached. Add -o to write {format.name} as well.")
    recipients = ", ".join(filter(None, map(str.strip, to)))
    return _Outlet(workspace, format, path, is_printed, recipients, _password(workspace, recipients) if to else "")


def _password(workspace: Workspace, recipients: str) -> str:
    from ..desk import accounts
    from .passwords import password_for

    if not recipients:
        raise Ics209Error("--email needs an address.")
    if accounts.server(workspace.settings, "smtp") is None:
        raise SendFailed("Not sent, as no SMTP server is set. Set smtp_host in the settings.")
    return password_for(workspace.settings, "smtp")


def _opening(typed: str) -> str:
    from ..desk.issuing import MAX_OPENING
    from ..store.files import decode

    return decode(sys.stdin.buffer.read(4 * MAX_OPENING + 8)) if typed == "-" else typed


def _tell_of(made: Rollup, outlet: _Outlet) -> None:
    """What whoever makes the roll-up should know, and may not see in it."""
    from ..rollup.outline import gaps_in, notes_on

    for note in (*(notes_on(made) if outlet.format.is_bare else ()), *gaps_in(made)):
        tell(note)
    if made.scope.at > outlet.workspace.now():
        tell("That time is still to come. A report that is due by then, and not yet here, is called late.")
    if made.scope.issued and not made.scope.since:
        tell("No roll-up has been issued before this one, so every incident is new.")
    if not made.counted and made.other_kind:
        exercise = made.scope.exercise
        tell("Leave out --exercise for the real incidents." if exercise else "--exercise rolls up the exercises.")


@command()
@click.option(
    "--format",
    "format_name",
    type=click.Choice(list(ROLLUP_FORMATS), case_sensitive=False),
    help="Default: by the ending of -o, or else text.",
)
@click.option("--at", default="", metavar="TIME", help="Make the roll-up of that time again, e.g. '4/20/26 0730'.")
@click.option(
    "--since",
    default="",
    metavar="TIME|issued",
    help="Changes since then, e.g. 24h, or since the last issued roll-up. Default: since each previous report.",
)
@click.option(
    "--from", "start", default="", metavar="TIME", help="Start the totals then. Default: when the board was last clear."
)
@click.option("--zone", default="", metavar="ZONE", help="Give every time in this zone, e.g. US/Pacific.")
@click.option("--exercise", is_flag=True, help="Roll up the exercises, and not the real incidents.")
@click.option("--include-sensitive", is_flag=True, help="Include sensitive blocks, and mark them.")
@click.option("--opening", default="", metavar="TEXT", help="Your own opening paragraph. - reads standard input.")
@click.option("--issue", is_flag=True, help="Number it and keep it. Its changes are since the last issued, if any.")
@click.option("--number", type=click.IntRange(1), metavar="N", help="Give issued roll-up N again, just as it was.")
@click.option("--email", multiple=True, metavar="ADDRESS", help="Email the text and the PDF. Repeat it, or use commas.")
@click.option("-o", "--output", metavar="PATH", help="A file to write.")
@_no_search_for_cycles()
def rollup(
    session: Session,
    format_name: str | None,
    opening: str,
    issue: bool,
    number: int | None,
    email: tuple[str, ...],
    output: str | None,
    **asked: Any,
) -> None:
    """All incidents in one report: totals, changes, needs, and who is late."""
    from ..desk.issuing import KeptReport, issuing, morning_report, usual_since
    from ..desk.rolling_up import Request

    workspace = session.workspace()
    request = Request(**asked)
    if number and (issue or opening or request != Request(exercise=request.exercise)):
        raise Ics209Error(
            "--number gives a roll-up just as it was. It takes only --format, -o, --email and --exercise."
        )
    outlet = _outlet(workspace, format_name, output, email)
    if number:
        outlet.hand_on(KeptReport(workspace, number, exercise=request.exercise))
        return
    if issue and not request.since:
        request = request._replace(since=usual_since(workspace, request))
    report = morning_report(workspace, request, _opening(opening))
    if issue:
        with issuing(report) as issued:
            outlet.hand_on(issued.report)
        tell(str(issued))
    else:
        outlet.hand_on(report)
    _tell_of(report.rollup, outlet)


COMMANDS = (rollup,)
