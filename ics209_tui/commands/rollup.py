"""`ics209 rollup`: all incidents in one report."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import click

from ..rollup.formats import ROLLUP_FORMATS
from .common import Session, command, emit, tell

_READ_BY_PROGRAMS = ("csv", "geojson")  # these have no place for what a reader of the others is told


@contextmanager
def _no_search_for_cycles() -> Iterator[None]:
    """A large roll-up makes many small objects and keeps them all. Python would look through them again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _format_for(output: str) -> str:
    for format in ROLLUP_FORMATS.values():
        if output.lower().endswith(f".{format.suffix}"):
            return format.name
    return "text"


@command()
@click.option(
    "--format",
    "format_name",
    type=click.Choice(list(ROLLUP_FORMATS), case_sensitive=False),
    help="Default: by the ending of -o, or else text.",
)
@click.option("--at", default="", metavar="TIME", help="Make the roll-up of that time again, e.g. '4/20/26 0730'.")
@click.option(
    "--since", default="", metavar="TIME", help="Changes since then, e.g. 24h. Default: since each previous report."
)
@click.option("--zone", default="", metavar="ZONE", help="Give every time in this zone, e.g. US/Pacific.")
@click.option("--exercise", is_flag=True, help="Roll up the exercises, and not the real incidents.")
@click.option("--include-sensitive", is_flag=True, help="Include sensitive blocks, and mark them.")
@click.option("-o", "--output", metavar="PATH", help="A file to write.")
@_no_search_for_cycles()
def rollup(
    session: Session,
    format_name: str | None,
    at: str,
    since: str,
    zone: str,
    exercise: bool,
    include_sensitive: bool,
    output: str | None,
) -> None:
    """All incidents in one report: totals, changes, needs, and who is late."""
    from ..desk.rolling_up import Request, roll_up
    from ..desk.sending.exporting import spare_drafts, write_file
    from ..rollup.outline import notes_on

    format_name = format_name or _format_for(output or "")
    workspace = session.workspace()
    request = Request(at=at, since=since, zone=zone, exercise=exercise, include_sensitive=include_sensitive)
    made = roll_up(workspace, request)
    data = ROLLUP_FORMATS[format_name].write(made)
    if output and output != "-":
        path = workspace.library.user_path(output, writing=True)
        spare_drafts(path)
        write_file(path, data)
    else:
        emit(data)
    if format_name in _READ_BY_PROGRAMS:
        for note in notes_on(made):
            tell(note)
    if made.scope.at > workspace.now():
        tell("That time is still to come. A report that is due by then, and not yet here, is called late.")
    if not made.entries and made.other_kind:
        tell("Leave out --exercise for the real incidents." if exercise else "--exercise rolls up the exercises.")


COMMANDS = (rollup,)
