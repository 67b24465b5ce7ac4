"""The commands that open a screen."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import TYPE_CHECKING

import click

from ..errors import Ics209Error
from ..terminal import line
from .common import Session, command, report_argument, tell

if TYPE_CHECKING:
    from ..desk.drafting.editing import Editing
    from ..desk.workspace import Workspace

INTERNAL_ERROR = 70
_ENDED_BY_SIGNAL = 128  # plus the signal's number, as a shell reports it
_STANDARD_ERROR = 2


class _EditionName(click.Choice):  # type: ignore[type-arg]
    """Looks the editions up only when asked, so that a command with no --edition need not import the form."""

    def __init__(self) -> None:
        self.case_sensitive = False

    @property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        from ..form.editions import EDITIONS

        return tuple(EDITIONS)


_edition_option = click.option("--edition", type=_EditionName())


def _need_terminal() -> None:
    if reason := line.unusable():
        raise Ics209Error(reason)


def _log_failure(workspace: Workspace, failure: Exception) -> str:
    """Says where the details are, or gives them if they cannot be saved."""
    import traceback

    from ..store.files import make_folder, write_atomic
    from ..store.settings import personal_folder

    path = personal_folder(workspace.library) / "last-error.txt"
    trace = "".join(traceback.format_exception(failure))
    with suppress(OSError):
        make_folder(path.parent)
        write_atomic(path, trace.encode(errors="replace"))
        return f"The details, for a bug report, are in {path}"
    return trace


def _show(workspace: Workspace, editing: Editing | None = None, message: str = "") -> None:
    _need_terminal()
    seized = line.seize()
    workspace.show_progress()  # the screen has the terminal now
    for name in [name for name in os.environ if name.startswith("TEXTUAL")]:
        del os.environ[name]  # they can make Textual write files and open sockets
    from ..app import run

    app = run(workspace, editing, message)
    line.release()
    if app.failure:
        details = _log_failure(workspace, app.failure)
        app.parting_words.insert(0, f"ics209 met an internal error, and saved your work first. {details}")
    signal = seized.dropped if seized else None
    _say_parting_words(app.parting_words, link_may_be_stalled=bool(signal))
    if signal:
        raise click.exceptions.Exit(_ENDED_BY_SIGNAL + signal)
    if app.failure:
        raise click.exceptions.Exit(INTERNAL_ERROR)


def _say_parting_words(messages: list[str], *, link_may_be_stalled: bool) -> None:
    if link_may_be_stalled:
        os.set_blocking(_STANDARD_ERROR, False)
    with suppress(OSError):
        for message in messages:
            tell(message)
    if link_may_be_stalled:
        os.set_blocking(_STANDARD_ERROR, True)


def board(session: Session) -> None:
    _show(session.workspace())


@command()
@_edition_option
def new(session: Session, edition: str | None) -> None:
    """Open a blank report."""
    from ..desk.drafting.editing import Editing

    _need_terminal()
    workspace = session.workspace()
    _show(workspace, Editing(workspace, *workspace.new_incident(edition)))


@command()
@report_argument
@_edition_option
def edit(session: Session, report: str, edition: str | None) -> None:
    """Open a draft where you left it. A new path ending in .toml is created, in --edition."""
    from ..desk.drafting.editing import Editing

    workspace = session.workspace()
    if report.lower().endswith(".toml") and not os.path.lexists(report):
        _need_terminal()
        editing = Editing.of_path(workspace, workspace.library.user_path(report, writing=True), edition)
    else:
        editing = Editing(workspace, workspace.library.locate(report))
    _show(workspace, editing)


@command()
def demo(session: Session) -> None:
    """Open invented incidents in a throwaway data folder."""
    from ..desk.demo import GREETING, demo_workspace

    _need_terminal()
    with demo_workspace(kiosk=session.kiosk) as workspace:
        _show(workspace, message=GREETING)


COMMANDS = (new, edit, demo)
