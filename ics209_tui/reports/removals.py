"""The rows that a change message takes away. It sends a growing table whole, so it cannot name them itself."""

from __future__ import annotations

from ..form.keys import AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS
from ..form.report import Report
from ..values.kinds import squeeze
from .ascii import transliterate
from .outgoing import may_quote
from .wire.envelope import Outgoing

_MAX_NAMED = 12  # in one table


def removed_rows(outgoing: Outgoing, earlier: Report | None) -> dict[int, list[str]]:
    """The names that the earlier report had and this one lacks, by block. None, unless it is a change message."""
    if earlier is None or outgoing.header.since is None:
        return {}
    report = outgoing.report
    removed = {}
    for table in (OTHER_RESPONDERS, OTHER_THREATS, AGENCIES, KINDS):
        if not may_quote(report, earlier, table):
            continue
        kept = {_as_compared(name, table) for name in report.names(table).values()}
        names = [squeeze(name) for name in earlier.names(table).values() if _as_compared(name, table) not in kept]
        if names := [name for name in dict.fromkeys(names) if name]:
            removed[report.edition.block_of(table)] = names
    return removed


def _as_compared(name: str, table: str) -> str:
    """One copy may have lost its accents or its lower case on a link, or taken a resource list's spelling."""
    from ..resource_lists.kinds import kind_key_of  # slow to import, and a whole report has no use for them
    from ..resource_lists.words import name_key_of

    in_ascii, _ = transliterate(name)
    return kind_key_of(in_ascii) if table == KINDS else name_key_of(in_ascii)


def removal_sentence(outgoing: Outgoing, removed: dict[int, list[str]]) -> str:
    assert outgoing.header.since
    lists = []
    for block, names in removed.items():
        listed = ", ".join(f'"{name}"' for name in names[:_MAX_NAMED])
        if len(names) > _MAX_NAMED:
            listed += f" and {len(names) - _MAX_NAMED:,} more"
        lists.append(f"{listed} (block {block})")
    return f"No longer listed since report {outgoing.header.since.sequence}: {'; '.join(lists)}."
