"""`ics209 recipients`: who usually gets a report, by which way, and in which form."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from ..desk.sending.ways import WAYS
from ..errors import Ics209Error
from ..reports.formats import FORMATS
from .common import Session, command, emit, tell

if TYPE_CHECKING:
    from ..desk.workspace import Workspace
    from ..store.incidents.incident import Incident


@command()
@click.argument("incident", required=False)
@click.option("--add", metavar="NAME", help="Add a recipient, or change the one with that name.")
@click.option("--via", type=click.Choice(list(WAYS), case_sensitive=False), help="Default: email.")
@click.option("--to", metavar="ADDRESS", help="Its email address, call sign or folder.")
@click.option(
    "--format",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="Default: text. By email, pdf is text with the PDF attached.",
)
@click.option("--sensitive/--no-sensitive", default=None, help="Whether it may have sensitive blocks. Default: no.")
@click.option("--remove", metavar="NAME")
def recipients(session: Session, incident: str | None, add: str | None, remove: str | None, **given: Any) -> None:
    """List, add or remove the usual recipients: of every incident, or with INCIDENT, of that one too."""
    from ..desk.sending import usual
    from ..store import recipients as kept

    changes = {key: value for key, value in given.items() if value is not None}
    if (add and remove) or (changes and not add):
        raise Ics209Error("Give --add NAME with --via, --to, --format and --sensitive, or give --remove NAME alone.")
    workspace = session.workspace()
    home = workspace.library.incident_and_sequence(incident)[0] if incident else None
    if add:
        present = kept.read(home.folder if home else workspace.library.root)
        old = next((one for one in present if one.name.casefold() == add.casefold()), kept.Recipient(add, "email", ""))
        new = old._replace(**changes)
        if not new.to:
            raise Ics209Error("Give its address, with --to.")
        new = usual.save(workspace, home, new)
        emit(f"{new.name} gets {usual.described(new)}.")
        if unset := WAYS[new.via].unset(workspace.settings):
            tell(f"Nothing can go to it until {' and '.join(unset)} is set.")
    elif remove:
        usual.remove(workspace, home, remove)
        emit(f"{remove} is no longer a usual recipient.")
    else:
        _list(workspace, home)
    if (name := add or remove) and (left := usual.settle_outbox(workspace, name)):
        tell(left)


def _list(workspace: Workspace, incident: Incident | None) -> None:
    from ..desk.sending import status, usual

    for_all = status.usual_for(workspace, None)
    everyone = status.usual_for(workspace, incident)
    for place, recipient in enumerate(everyone):
        emit(f"{recipient.name}: {usual.described(recipient)}{' (this incident only)' * (place >= len(for_all))}")
        if problem := usual.problem_with(workspace, recipient):
            tell(f"{recipient.name}: {problem}")
    if not everyone:
        tell(f'{usual.NONE_YET} Add one like this: ics209 recipients --add "State EOC" --to eoc@example.org')


COMMANDS = (recipients,)
