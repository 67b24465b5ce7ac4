"""Fields that two people changed at once, and the values that are not showing."""

from __future__ import annotations

import json
from collections.abc import Iterable

from .report import Report


def conflicts(report: Report) -> list[tuple[str, str]]:
    """Each such field's key, with the other value."""
    pairs = []
    for line in report.record.conflicts:
        key, value = json.loads(line)
        pairs.append((key, value))
    return pairs


def conflict_list(pairs: Iterable[tuple[str, str]]) -> str:
    """Those pairs, as a report holds them."""
    lines = dict.fromkeys(json.dumps(pair) for pair in pairs)
    return "\n".join(lines)
