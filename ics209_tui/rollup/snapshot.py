"""What a roll-up went by, kept so that the next can tell just what is new. It names reports, and holds no figure."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import Ics209Error
from ..form.identity import INCIDENT_ID
from ..store.incidents.names import FILED

# How an incident stood.
OPEN = "open"
ENDED = "ended"  # only its tolls counted
MEMBER = "member"  # it counted through its complex
EARLIER = "earlier"  # it had ended before the totals began

_FILE = re.compile(f"{INCIDENT_ID.pattern}/{FILED.pattern}")
_LAST_MOMENT = 2**35  # seconds since 1970 that any system can still spell as a date


class Snapshot(NamedTuple):
    at: float
    reports: Mapping[str, str]  # how each incident stood, by the file of its report: ID/0002.toml

    def as_table(self) -> dict[str, Any]:
        """Plain values, for JSON."""
        return {"at": self.at, "reports": dict(self.reports)}

    @classmethod
    def from_table(cls, table: object) -> Snapshot:
        match table:
            case {"at": int() | float() as at, "reports": dict() as reports} if abs(at) < _LAST_MOMENT:
                stood = (OPEN, ENDED, MEMBER, EARLIER)
                if all(_FILE.fullmatch(file) and how in stood for file, how in reports.items()):
                    return cls(at, reports)
        raise Ics209Error("The record of the last issued roll-up is damaged. Give --since a time instead.")

    def by_folder(self) -> dict[str, tuple[str, str]]:
        """Each report's file, and how its incident stood, by the id of the folder that holds it."""
        return {file.partition("/")[0]: (file, how) for file, how in self.reports.items()}
