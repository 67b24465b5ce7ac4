"""How `record.held` is spelled: in a report, a line of JSON for each fact; in a draft, a table for each."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import NamedTuple

from .report import Report


class Held(NamedTuple):
    field: str  # the key that it belongs under
    value: str
    after: str = ""  # of a passage: the words that came before it
    ending: str = ""  # of a passage: a line break, if it had a line to itself
    cleared: str = ""  # of a total of the dead: what goes out in its place. Of this period's: how many more have gone
    origin: str = ""  # of a passage that was written for an earlier report: that report's number
    earlier: str = ""  # of this period's dead: how many of them belong to earlier periods


def held_in(report: Report) -> list[Held]:
    return [Held(*json.loads(line)) for line in report.record.held]


def held_list(facts: Iterable[Held]) -> list[str]:
    """Those facts, as a report's record holds them."""
    return [json.dumps(fact) for fact in facts]
