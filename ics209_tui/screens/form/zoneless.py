"""The zone is confirmed after the start is typed, so times that were typed without one follow it."""

from __future__ import annotations

from datetime import datetime, timedelta, timezone, tzinfo
from typing import NamedTuple

from ...form.report import Report
from ...values.times import MOMENT, moment_reading

_ODD_ZONE = timezone(timedelta(minutes=1))  # no one types this, so a time that ends up in it came without a zone


class _Time(NamedTuple):
    wall_time: str  # "" for one that was counted from now
    stored: str  # what it became


class ZonelessTimes:
    def __init__(self, report: Report) -> None:
        self.report = report
        self._times: dict[str, _Time] = {}

    def note(self, key: str, typed: str, now: datetime) -> None:
        """Called when a date and time has been typed and tidied."""
        report = self.report
        self._times.pop(key, None)
        probe = MOMENT.read(typed, report.context._replace(zone=_ODD_ZONE, now=now)).value
        if not report.value(key) or not probe or probe.utcoffset() != _ODD_ZONE.utcoffset(None):
            return
        is_from_now = typed.lstrip().lower().startswith(("+", "-", "now"))
        wall_time = "" if is_from_now else report.spelled(key).rpartition(" ")[0]
        self._times[key] = _Time(wall_time, stored=report[key])

    def move_to(self, zone: tzinfo) -> dict[str, str]:
        """The changes that put them in the report's new zone. One that has been changed since is forgotten."""
        report = self.report
        moved = {}
        for key, time in self._times.items():
            if report[key] != time.stored:
                continue
            if time.wall_time:
                reading = MOMENT.read(time.wall_time, report.context)
            else:
                reading = moment_reading(report.value(key).astimezone(zone))
            moved[key] = time._replace(stored=reading.stored)
        self._times = moved
        return {key: time.stored for key, time in moved.items()}
