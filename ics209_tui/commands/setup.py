"""The commands that set the program up: settings, trying them, and shell completion."""

from __future__ import annotations

import click

from ..errors import Ics209Error, SendFailed
from .common import Session, command, emit, tell
from .passwords import ask_if_needed

_HINT_COLUMN = 38


def _complete_key(_context: click.Context, _parameter: click.Parameter, start: str) -> list[str]:
    from ..store.settings import SETTINGS

    return [setting.key for setting in SETTINGS if setting.key.startswith(start)]


@command()
@click.argument("key", required=False, shell_complete=_complete_key)
@click.argument("value", required=False)
def settings(session: Session, key: str | None, value: str | None) -> None:
    """Show the settings, or set KEY to VALUE."""
    current = session.workspace().settings
    if key and value is not None:
        current.change(key, value.encode(errors="replace").decode())
        return
    shown = [setting for setting in current.editable if key in (None, setting.key)]
    if not shown:
        raise Ics209Error(f'There is no setting "{key}". `ics209 settings` lists them.')
    for setting in shown:
        if key:
            emit(current.raw(key))
        else:
            assignment = f"{setting.key} = {current.raw(setting.key)}"
            emit(f"{assignment:<{_HINT_COLUMN}}  # {current.hint(setting)}")
    tell(f"From {current.path}")


@command("try-settings")
def try_settings(session: Session) -> int:
    """Try the mail, Pat and radio settings, and say what is wrong. Nothing is sent or fetched."""
    from ..desk.trying import NOTHING_SET_UP, trials

    workspace = session.workspace()
    protocols = () if workspace.settings.mistakes() else ("smtp", "imap")
    passwords = {protocol: ask_if_needed(workspace.settings, protocol) for protocol in protocols}
    results = []
    for trial in trials(workspace, passwords, has_terminal=True):
        emit(f"{trial.verdict}: {trial.subject}. {trial.words}")
        results.append(trial.works)
    if not results:
        tell(NOTHING_SET_UP)
    return 0 if all(results) else SendFailed.exit_status


@click.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print a shell's completion script, for: eval "$(ics209 completion bash)"."""
    from click.shell_completion import get_completion_class

    completer = get_completion_class(shell)
    assert completer
    script = completer(context.find_root().command, {}, prog_name="ics209", complete_var="_ICS209_COMPLETE").source()
    emit(f"{script}\n".encode())


COMMANDS = (settings, try_settings, completion)
