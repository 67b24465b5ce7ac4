"""What the commands share: the data folder, the options for a report's form, and safe output."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..errors import Ics209Error
from ..links.profiles import LINKS

if TYPE_CHECKING:
    from ..desk.workspace import Opened, Workspace
    from ..links.compose import Composed

Command = TypeVar("Command", bound=Callable[..., Any])
FORMATS = ("text", "markdown", "json", "brief", "packed", "eml", "pdf")


class Session:
    def __init__(self) -> None:
        self.data_dir: Path | None = None
        self.kiosk = False

    def workspace(self) -> Workspace:
        from ..desk.workspace import Workspace
        from ..store.library import default_root

        return Workspace(self.data_dir or default_root(), kiosk=self.kiosk)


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
    return lambda function: click.command(name)(data_dir_option(pass_session(function)))


def _complete_report(context: click.Context, _: click.Parameter, start: str) -> list[Any]:
    from click.shell_completion import CompletionItem

    try:
        rows = context.find_root().ensure_object(Session).workspace().library.index.fresh()
    except Ics209Error:
        rows = []
    # Shells split what is offered at spaces and may expand it, so only plain words are.
    words = (word for row in rows for word in (row.name, row.number, row.id) if word.replace("-", "").isalnum())
    found = [CompletionItem(word) for word in words if start and word.lower().startswith(start.lower())]
    return found or [CompletionItem(start, type="file")]


report_argument = click.argument("report", shell_complete=_complete_report)


def form_options(function: Command) -> Command:
    options = (
        click.option(
            "--format", "format_", type=click.Choice(FORMATS, case_sensitive=False), default="text", show_default=True
        ),
        click.option("--since", metavar="REPORT", help="Only what changed from that report."),
        click.option(
            "--link", type=click.Choice(list(LINKS), case_sensitive=False), help="Keep to a link's characters and size."
        ),
        click.option("--parts", default="", metavar="LIST", help='Only these parts: 3,7-9, or a "209 RESEND" line.'),
        click.option("--include-sensitive", is_flag=True, help="Send sensitive blocks even with --link."),
        click.option("--withhold-sensitive", is_flag=True, help="Leave sensitive blocks out even without --link."),
    )
    for option in reversed(options):
        function = option(function)
    return function


def composed_from(
    workspace: Workspace,
    opened: Opened,
    format_: str,
    since: str | None,
    link: str | None,
    parts: str,
    include_sensitive: bool,
    withhold_sensitive: bool,
) -> Composed:
    from ..links.compose import Choice, compose

    if include_sensitive and withhold_sensitive:
        raise Ics209Error("Give --include-sensitive or --withhold-sensitive, not both.")
    earlier = workspace.open(since, submitted=True) if since else None
    withhold = withhold_sensitive if include_sensitive or withhold_sensitive else None
    composed = compose(opened.report, Choice(format_, link, withhold, parts), earlier.report if earlier else None)
    for notice in (*(f"{one.alteration}." for one in (opened, earlier) if one and one.alteration), *composed.notices):
        tell(notice)
    return composed


def printable(text: str) -> str:
    """No text of a user's or a sender's may drive the terminal."""
    return "".join(one if one.isprintable() or one == "\n" else ascii(one)[1:-1] for one in text)


def tell(message: str) -> None:
    print(printable(message), file=sys.stderr)


def emit(result: str | bytes) -> None:
    if isinstance(result, str):
        result = (printable(result) + "\n").encode(sys.stdout.encoding or "utf-8", "backslashreplace")
    sys.stdout.flush()
    sys.stdout.buffer.write(result)
    sys.stdout.buffer.flush()
