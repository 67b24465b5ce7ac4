"""What the commands share: the data folder, the options for a report's form, and safe output."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import click

from ..errors import Ics209Error
from ..links.profiles import LINKS
from ..reports.formats import FORMATS, TEXT
from .progress import ProgressLine

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

    from ..desk.sending.composing import Composed
    from ..desk.workspace import Opened, Workspace

Command = TypeVar("Command", bound=Callable[..., Any])


class Session:
    """What the options that apply to every command have said."""

    def __init__(self) -> None:
        self.data_dir: Path | None = None
        self.kiosk = False

    def workspace(self) -> Workspace:
        from ..desk.workspace import Workspace
        from ..store.incidents.library import default_root

        return Workspace(self.data_dir or default_root(), kiosk=self.kiosk, progress=ProgressLine())


pass_session = click.make_pass_decorator(Session, ensure=True)


def data_dir_option(command: Command) -> Command:
    """It may stand before the command or after it."""

    def remember(context: click.Context, _: click.Parameter, value: Path | None) -> None:
        if value:
            context.find_root().ensure_object(Session).data_dir = value

    return click.option(
        "--data-dir",
        type=click.Path(file_okay=False, path_type=Path),
        expose_value=False,
        callback=remember,
        help="The data folder. Default: $ICS209_DATA_DIR, or your own.",
    )(command)


def command(name: str | None = None) -> Callable[[Callable[..., Any]], click.Command]:
    """Makes a function a command that takes --data-dir, and is given the session as its first argument."""

    def decorate(function: Callable[..., Any]) -> click.Command:
        return click.command(name)(data_dir_option(pass_session(function)))

    return decorate


def _complete_report(context: click.Context, _: click.Parameter, start: str) -> list[CompletionItem]:
    from click.shell_completion import CompletionItem

    session = context.find_root().ensure_object(Session)
    try:
        incidents = session.workspace().library.index.fresh()
    except Ics209Error:
        incidents = []
    found = []
    for incident in incidents:
        for word in (incident.name, incident.number, incident.id):
            is_plain = word.replace("-", "").isalnum()  # a shell splits what is offered at spaces, and may expand it
            if start and is_plain and word.lower().startswith(start.lower()):
                found.append(CompletionItem(word))
    return found or [CompletionItem(start, type="file")]


report_argument = click.argument("report", shell_complete=_complete_report)


class Request(NamedTuple):
    """What `form_options` gathers."""

    format: str
    since: str | None
    link: str | None
    parts: str
    include_sensitive: bool
    withhold_sensitive: bool
    summary: bool | None
    form: str | None = None

    @property
    def withhold(self) -> bool | None:
        """None if neither option was given."""
        if self.include_sensitive and self.withhold_sensitive:
            raise Ics209Error("Give --include-sensitive or --withhold-sensitive, not both.")
        if self.include_sensitive or self.withhold_sensitive:
            return self.withhold_sensitive
        return None


def form_options(function: Command) -> Command:
    """The options that `render` and `send` share. A command takes them as `**options`, and makes a `Request`."""
    format_names = click.Choice(list(FORMATS), case_sensitive=False)
    link_names = click.Choice(list(LINKS), case_sensitive=False)
    options = (
        click.option("--format", type=format_names, default=TEXT.name, show_default=True),
        click.option(
            "--since", metavar="REPORT", help="Only what changed from that report; for a summary, the change."
        ),
        click.option("--link", type=link_names, help="Keep to a link's characters and size."),
        click.option("--parts", default="", metavar="LIST", help='Only these parts: 3,7-9, or a "209 RESEND" line.'),
        click.option(
            "--summary/--no-summary",
            default=None,
            help="Open text, email or Markdown with the summary. Default: yes, but on no link except winlink.",
        ),
        click.option("--include-sensitive", is_flag=True, help="Send sensitive blocks even with --link."),
        click.option("--withhold-sensitive", is_flag=True, help="Leave sensitive blocks out even without --link."),
    )
    for option in reversed(options):
        function = option(function)
    return function


def composed_from(workspace: Workspace, opened: Opened, request: Request) -> Composed:
    """Also tells the user all that they should know about it."""
    from ..desk.sending.composing import Choice
    from ..desk.sending.preparing import compose_for

    choice = Choice(
        format=request.format,
        link=request.link,
        withhold=request.withhold,
        parts=request.parts,
        summary=request.summary,
    )
    earlier = workspace.open(request.since, submitted=True) if request.since else None
    since = earlier.report if earlier else None
    form = workspace.library.user_path(request.form) if request.form else None
    composed = compose_for(workspace, opened, choice, since=since, form=form)
    for source in (opened, earlier):
        if source and source.alteration:
            tell(f"{source.alteration}.")
        if source and (clash := source.clash):
            tell(clash)
    tell_encoding(opened)
    for notice in composed.notices:
        tell(notice)
    return composed


def tell_encoding(opened: Opened) -> None:
    """An encoding that is in doubt is a finding. One that is only assumed is still said."""
    from ..store.code_pages import encoding_assumed

    if assumed := encoding_assumed(opened.file.data):
        tell(assumed)


def printable(text: str) -> str:
    """No text of a user's or a sender's may drive the terminal."""
    if text.replace("\n", "").isprintable():
        return text
    return "".join(_printable_character(character) for character in text)


def _printable_character(character: str) -> str:
    if character.isprintable() or character == "\n":
        return character
    return ascii(character).strip("'")


def tell(message: str) -> None:
    """A message, on standard error."""
    print(printable(message), file=sys.stderr)


def emit(result: str | bytes) -> None:
    """A result, on standard output. Text gets a line end, and bytes go as they are."""
    if isinstance(result, str):
        result = (printable(result) + "\n").encode(sys.stdout.encoding or "utf-8", "backslashreplace")
    sys.stdout.flush()
    sys.stdout.buffer.write(result)
    sys.stdout.buffer.flush()
