"""The command line: it gathers the commands, and turns every failure into a message and an exit status."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from importlib import import_module

import click

from .commands import screen
from .commands.common import Session, data_dir_option, tell
from .errors import Ics209Error
from .terminal import line
from .version import __version__

_IN_A_KIOSK = (None, "new", "edit", "demo")
# In commands/. Each has its COMMANDS. Those whose start-up matters most come first.
_MODULES = (
    "screen",
    "reading",
    "listing",
    "rollup",
    "archive",
    "filing",
    "notes",
    "resources",
    "send",
    "receive",
    "fetch",
    "tray",
    "deciding",
    "marking",
    "setup",
)


class _Commands(click.Group):
    """Imports the modules of commands only as far as the one that is called, to keep start-up quick."""

    def _load(self, until: str | None = None) -> None:
        for name in _MODULES:
            if until in self.commands:
                return
            for command in import_module(f".commands.{name}", __package__).COMMANDS:
                command.short_help = command.get_short_help_str(limit=200)  # or the list of commands cuts it short
                self.add_command(command)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        self._load(until=cmd_name)
        return super().get_command(ctx, cmd_name)

    def list_commands(self, ctx: click.Context) -> list[str]:
        self._load()
        return super().list_commands(ctx)


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ics209")
@data_dir_option
@click.option(
    "--kiosk", is_flag=True, help="For sshd's ForceCommand: no file outside the data folder, no other program."
)
@click.pass_context
def cli(context: click.Context, kiosk: bool) -> None:
    """Fill in, check and send the ICS 209 Incident Status Summary. With no command, open the incident board.

    REPORT is a file's path, or an incident's name or number, alone or as NAME@3 or NAME@draft.

    \b
    Exit status: 0 done; 1 errors found, submit refused, or damage received;
    2 wrong call or unreadable file; 3 sending or fetching failed.
    """
    session = context.ensure_object(Session)
    session.kiosk = kiosk
    if kiosk and context.invoked_subcommand not in _IN_A_KIOSK:
        raise Ics209Error("--kiosk opens the board, new, edit or demo, and runs no other command.")
    if context.invoked_subcommand is None:
        screen.board(session)


def run(arguments: list[str] | None = None) -> int:
    try:
        try:
            status = cli.main(arguments, "ics209", standalone_mode=False)
            sys.stdout.flush()
        finally:
            line.release()
    except Ics209Error as error:
        tell(f"ics209: {error}")
        return error.exit_status
    except click.ClickException as error:
        error.show()
        return 2
    except click.Abort:
        return 130
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            tell(f"ics209: {error.filename or 'Cannot go on'}: {error.strerror or error}.")
        with suppress(OSError, ValueError):  # or Python tries the same write again on its way out
            sys.stdout.flush()
            return 2
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return 2
    return status if isinstance(status, int) else 0
