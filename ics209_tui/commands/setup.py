"""The commands that set the program up: settings and shell completion."""

from __future__ import annotations

import click

from .common import Session, command, emit, tell


@command()
@click.argument("key", required=False)
@click.argument("value", required=False)
def settings(session: Session, key: str | None, value: str | None) -> None:
    """Show the settings, or set KEY to VALUE."""
    from ..errors import Ics209Error

    current = session.workspace().settings
    if key and value is not None:
        current.change(key, value.encode(errors="replace").decode())
        return
    shown = [setting for setting in current.editable if key in (None, setting.key)]
    if not shown:
        raise Ics209Error(f'There is no setting "{key}". `ics209 settings` lists them.')
    for setting in shown:
        emit(
            current.raw(key) if key else f"{setting.key} = {current.raw(setting.key)}".ljust(38) + f"  # {setting.hint}"
        )
    tell(f"From {current.path}")


@click.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print a shell's completion script, for: eval "$(ics209 completion bash)"."""
    from click.shell_completion import get_completion_class

    completer = get_completion_class(shell)
    assert completer
    emit(completer(context.find_root().command, {}, "ics209", "_ICS209_COMPLETE").source().encode() + b"\n")


COMMANDS = (settings, completion)
