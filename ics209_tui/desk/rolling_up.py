"""Making a roll-up as it was asked for: reading its times, and settling its zone."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

from ..errors import Ics209Error
from ..figures.wording import spell_time
from ..form.rhythm import Schedule, moment_at
from ..form.totals import Total
from ..rollup.counting import gather
from ..rollup.model import Rollup, Scope
from ..rollup.snapshot import Snapshot
from ..store.incidents.index import IncidentRow
from ..values.kinds import Context
from ..values.times import DATE, MOMENT
from ..values.zones import ZONE, pin
from .receiving.unfiled import unfiled
from .workspace import Workspace

ISSUED = "issued"  # as `since`
_TREND_STEPS = [timedelta(hours=hours) for hours in (24, 12, 6)]
_FEWEST_STEPS = 3
_SPAN_BACK = re.compile(r"-? ?((?:[0-9.]+ ?(?:d|days?|h|hrs?|hours?|m|mins?) ?)+?)(?: ?ago)?", re.I)
_CLOCK_TIME = re.compile(r"[0-9]{4} ?(?:h|hrs?|hours)", re.I)  # "0600 hours" is no span


class Request(NamedTuple):
    """As it was typed."""

    at: str = ""
    since: str = ""
    zone: str = ""
    exercise: bool = False
    include_sensitive: bool = False
    start: str = ""  # --from
    issued: Snapshot | None = None  # of the last issued roll-up, if `since` asks for that and there is one


def roll_up(workspace: Workspace, request: Request) -> Rollup:
    library = workspace.library
    rows = library.index.fresh(thorough=True)
    return _with_unfiled(workspace, gather(library, rows, _scope(workspace, request, rows), library.index.schedule()))


def time_of(workspace: Workspace, request: Request) -> datetime:
    """The time that the roll-up would be for: the one asked for, or now."""
    if not request.at:
        return workspace.now()
    return _at(workspace, request, _zone(workspace, request, workspace.library.index.fresh(thorough=True)))


def current_figures(workspace: Workspace, rows: Sequence[IncidentRow], *, exercise: bool) -> Rollup:
    """For the board's totals: with sensitive blocks, and without changes, so that no earlier report is read."""
    scope = Scope(at=workspace.now(), zone=UTC, exercise=exercise, include_sensitive=True, has_changes=False)
    return _with_unfiled(workspace, gather(workspace.library, rows, scope, Schedule()))


def _with_unfiled(workspace: Workspace, rollup: Rollup) -> Rollup:
    rollup.missing += unfiled(workspace.library, rollup)
    return rollup


def trend(workspace: Workspace, rollup: Rollup, points: int = 8) -> list[tuple[float, dict[str, Total]]]:
    """The totals at the roll-up's time, and each day before since they began, or oftener in a young storm.

    The oldest is first.
    """
    scope = rollup.scope
    totals = [(scope.at.timestamp(), {name: summed.total for name, summed in rollup.sums.items()})]
    if rollup.tolls_from is None:
        return totals
    start = moment_at(rollup.tolls_from, UTC)
    replay = scope._replace(is_replay=True, since=None, issued=None, has_changes=False, start=start)
    rows = workspace.library.index.summaries()
    step = next((step for step in _TREND_STEPS if scope.at - start >= _FEWEST_STEPS * step), _TREND_STEPS[-1])
    for steps in range(1, points):
        at = scope.at.astimezone(UTC) - steps * step
        then = (
            gather(workspace.library, rows, replay._replace(at=at), Schedule(), is_past=True) if at >= start else None
        )
        if then is None or not then.counted:
            break
        totals.append((at.timestamp(), {name: summed.total for name, summed in then.sums.items()}))
    return totals[::-1]


def file_stem(rollup: Rollup) -> str:
    scope = rollup.scope
    words = ["rollup", f"{scope.at.astimezone(scope.zone):%Y%m%d-%H%M}"]
    if scope.exercise:
        words.append("exercise")
    if rollup.has_sensitive:
        words.append("sensitive")
    return "-".join(words)


def _scope(workspace: Workspace, request: Request, rows: Sequence[IncidentRow]) -> Scope:
    zone = _zone(workspace, request, rows)
    at = _at(workspace, request, zone)
    context = Context(zone=zone, now=at)
    issued = None
    if request.since.strip().casefold() == ISSUED:
        issued = request.issued or Snapshot(at.timestamp(), reports={})  # before the first issue, all is new
        since = moment_at(issued.at, zone) if request.issued else None
        if since and since > at and request.at:
            raise Ics209Error(
                f"The last roll-up was issued for {spell_time(since)}, which is after this one's time, "
                f"{spell_time(at.astimezone(zone))}. Give --since an earlier time."
            )
    else:
        since = _time_before("--since", request.since, context, at)
    return Scope(
        at=at,
        zone=pin(at.astimezone(zone)).tzinfo or UTC,  # one offset throughout, even across a clock change
        is_replay=bool(request.at),
        since=since,
        exercise=request.exercise,
        include_sensitive=request.include_sensitive,
        start=_time_before("--from", request.start, context, at),
        issued=issued,
    )


def _at(workspace: Workspace, request: Request, zone: tzinfo) -> datetime:
    now = workspace.now()
    return _moment("--at", request.at, Context(zone=zone, now=now), back_from=now) if request.at else now


def _time_before(option: str, typed: str, context: Context, at: datetime) -> datetime | None:
    """The time that an option gives, if it was given. A day alone, for --from, is that day's start."""
    if not typed:
        return None
    if option == "--from" and MOMENT.read(typed, context).value is None and DATE.read(typed, context).value:
        typed += " 0000"
    moment = _moment(option, typed, context, back_from=at)
    if moment > at:
        raise Ics209Error(
            f"{option} is {spell_time(moment)}, which is after the roll-up's own time, "
            f"{spell_time(at.astimezone(context.zone))}. Give an earlier one, like 24h."
        )
    return moment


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


def _zone(workspace: Workspace, request: Request, rows: Sequence[IncidentRow]) -> tzinfo:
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
    name = workspace.settings["zone"] or _commonest_zone(rows, exercise=request.exercise)
    zone: tzinfo | None = ZONE.read(name or workspace.settings.proposed_zone()).value
    return zone or UTC


def _commonest_zone(rows: Sequence[IncidentRow], *, exercise: bool) -> str:
    zones = Counter(_zone_name(row) for row in rows if row.exercise == exercise)
    readable = [name for name in sorted(zones) if ZONE.read(name).value]
    return max(readable, key=lambda name: zones[name], default="")


def _zone_name(row: IncidentRow) -> str:
    return row.zone or row.shown.zone
