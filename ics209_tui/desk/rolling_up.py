"""Making a roll-up as it was asked for: reading its times, and settling its zone."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime, tzinfo
from typing import NamedTuple

from ..errors import Ics209Error
from ..figures.wording import spell_time
from ..form.rolling import USUAL_PERIOD
from ..rollup.counting import gather
from ..rollup.model import Rollup, Scope
from ..store.incidents.index import IncidentRow
from ..values.kinds import Context
from ..values.times import MOMENT
from ..values.zones import ZONE, pin
from .workspace import Workspace

_SPAN_BACK = re.compile(r"-? ?((?:[0-9.]+ ?(?:d|days?|h|hrs?|hours?|m|mins?) ?)+?)(?: ?ago)?", re.I)
_CLOCK_TIME = re.compile(r"[0-9]{4} ?(?:h|hrs?|hours)", re.I)  # "0600 hours" is no span


class Request(NamedTuple):
    """As it was typed."""

    at: str = ""
    since: str = ""
    zone: str = ""
    exercise: bool = False
    include_sensitive: bool = False


def roll_up(workspace: Workspace, request: Request) -> Rollup:
    summaries = workspace.library.index.fresh(thorough=True)
    scope = _scope(workspace, request, summaries)
    return gather(workspace.library, summaries, scope, workspace.settings.usual_period())


def current_figures(workspace: Workspace, summaries: Sequence[IncidentRow], *, exercise: bool) -> Rollup:
    """For the board's totals: with sensitive blocks, and without changes, so that no earlier report is read."""
    scope = Scope(at=workspace.now(), zone=UTC, exercise=exercise, include_sensitive=True, has_changes=False)
    return gather(workspace.library, summaries, scope, USUAL_PERIOD)


def file_stem(rollup: Rollup) -> str:
    scope = rollup.scope
    words = ["rollup", f"{scope.at.astimezone(scope.zone):%Y%m%d-%H%M}"]
    if scope.exercise:
        words.append("exercise")
    if rollup.has_sensitive:
        words.append("sensitive")
    return "-".join(words)


def _scope(workspace: Workspace, request: Request, summaries: Sequence[IncidentRow]) -> Scope:
    now = workspace.now()
    zone = _zone(workspace, request, summaries)
    at = _moment("--at", request.at, Context(zone=zone, now=now), back_from=now) if request.at else now
    since = None
    if request.since:
        since = _moment("--since", request.since, Context(zone=zone, now=at), back_from=at)
        if since > at:
            raise Ics209Error(
                f"--since is {spell_time(since)}, which is after the roll-up's own time, "
                f"{spell_time(at.astimezone(zone))}. Give an earlier one, like 24h."
            )
    return Scope(
        at=at,
        zone=pin(at.astimezone(zone)).tzinfo or UTC,  # one offset throughout, even across a clock change
        is_replay=bool(request.at),
        since=since,
        exercise=request.exercise,
        include_sensitive=request.include_sensitive,
    )


def _moment(option: str, typed: str, context: Context, *, back_from: datetime) -> datetime:
    """A span alone, such as 24h, counts back."""
    typed = typed.strip()
    span = _SPAN_BACK.fullmatch(typed[:40])
    if span and not _CLOCK_TIME.fullmatch(typed):
        reading = MOMENT.read(f"-{span[1]}", context._replace(origin=back_from))
    else:
        reading = MOMENT.read(typed, context)
    if reading.value is None:
        cause = reading.error or "give a time, like 8/12/26 0700."
        raise Ics209Error(f"{option}: {cause} A span such as 24h will also do.")
    if reading.doubt:
        raise Ics209Error(f'{option}: "{typed}" {reading.doubt}')
    moment: datetime = reading.value
    return moment


def _zone(workspace: Workspace, request: Request, summaries: Sequence[IncidentRow]) -> tzinfo:
    """The one asked for, or written in the time; else the user's; else that of most incidents; else the machine's."""
    if request.zone:
        reading = ZONE.read(request.zone)
        if reading.value is None:
            raise Ics209Error(f"--zone: {reading.error or 'give one, like US/Pacific.'}")
        asked: tzinfo = reading.value
        return asked
    with_own_zone: datetime | None = MOMENT.read(request.at, Context(anchor=workspace.now())).value
    if with_own_zone and with_own_zone.tzinfo:
        return with_own_zone.tzinfo
    name = workspace.settings["zone"] or _commonest_zone(summaries, exercise=request.exercise)
    zone: tzinfo | None = ZONE.read(name or workspace.settings.proposed_zone()).value
    return zone or UTC


def _commonest_zone(summaries: Sequence[IncidentRow], *, exercise: bool) -> str:
    zones = Counter(_zone_name(summary) for summary in summaries if summary.exercise == exercise)
    readable = [name for name in sorted(zones) if ZONE.read(name).value]
    return max(readable, key=lambda name: zones[name], default="")


def _zone_name(summary: IncidentRow) -> str:
    """An incident that names no zone has that of its period's end."""
    if summary.zone:
        return summary.zone
    figures = summary.shown.figures
    return figures.text("incident.zone") if figures else ""
