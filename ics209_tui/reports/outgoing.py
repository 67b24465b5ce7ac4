"""Deciding what a message holds: which blocks are withheld, and what a change message may build on."""

from __future__ import annotations

from ..form.errors import Ics209Error
from ..form.fields import ALL_BLOCKS
from ..form.identity import incident_id
from ..form.report import Report, with_whole_table
from .envelope import Header, Outgoing, Since, header_of
from .sheet import Sheet, block_in, differences, fingerprint, in_order, only, to_sheet


def common_ground(header: Header, earlier: Report) -> Sheet:
    """The part of the earlier report that both ends have, whichever of them had blocks withheld."""
    private = with_whole_table(header.sensitive | header.withheld | earlier.sensitive | earlier.withheld)
    return only(to_sheet(earlier), ALL_BLOCKS - private)


def prepare(report: Report, since: Report | None = None, *, withhold: bool = False) -> Outgoing:
    # Both are found before anything is withheld, since a draft with no record takes them from its blocks.
    identifier = incident_id(since if since and since["record.id"] and not report["record.id"] else report)
    sequence = report.sequence
    report = report.without(report.sensitive) if withhold and report.sensitive else report.tidied()
    header = header_of(report)._replace(incident=identifier, sequence=sequence)
    sheet = to_sheet(report)
    if since is None:
        return Outgoing(header, report, sheet, {}, sheet)
    if report["record.id"] and since["record.id"] and identifier != incident_id(since):
        raise Ics209Error("--since names a report of another incident.")
    base = common_ground(header, since)
    earlier = only(to_sheet(since), ALL_BLOCKS - header.withheld)
    changed = differences(sheet, earlier)
    private = with_whole_table(header.sensitive) - since.withheld
    same = frozenset(map(block_in, sheet)) & private - set(map(block_in, changed))
    header = header._replace(
        since=Since(since.sequence, since.revision, fingerprint(base)),
        same=same,
        same_fingerprint=fingerprint(only(sheet, same)) if same else "",
    )
    sheet = only(sheet, ALL_BLOCKS - same)
    return Outgoing(header, report, sheet, base, in_order(differences(sheet, base) | changed))
