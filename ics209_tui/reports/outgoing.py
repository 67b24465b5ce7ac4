"""Deciding what a message holds: which blocks are withheld, and what a change message may build on."""

from __future__ import annotations

from ..errors import Ics209Error
from ..form.identity import incident_id
from ..form.legacy import ALL_BLOCKS, with_whole_table
from ..form.report import Report
from ..values.kinds import TEXT_RECORD
from .wire.envelope import Header, Outgoing, Since, header_of
from .wire.sheet import Sheet, block_in, differences, fingerprint, in_order, only, to_sheet
from .wire.spellings import as_filed


def common_ground(header: Header, earlier: Report, sheet: Sheet) -> Sheet:
    """The part of the earlier report's sheet that both ends have, whichever of them had blocks withheld."""
    private = with_whole_table(header.sensitive | header.withheld | earlier.sensitive | earlier.withheld)
    return only(sheet, ALL_BLOCKS - private)


def _ready(report: Report, withhold: bool) -> Report:
    ready = report.without(report.sensitive) if withhold and report.sensitive else report.tidied()
    ready[TEXT_RECORD] = ""  # it holds the withheld blocks too
    return ready


def prepare(report: Report, since: Report | None = None, *, withhold: bool = False) -> Outgoing:
    # Both are found before anything is withheld, since a draft with no record takes them from its blocks.
    identifier = incident_id(since if since and since["record.id"] and not report["record.id"] else report)
    sequence = report.sequence
    filed = as_filed(report)
    is_respelled = filed is not report
    report = _ready(report, withhold)
    header = header_of(report)._replace(incident=identifier, sequence=sequence)
    sheet = to_sheet(_ready(filed, withhold) if is_respelled else report)
    if since is None:
        return Outgoing(header, report, sheet, {}, sheet)
    if report["record.id"] and since["record.id"] and identifier != incident_id(since):
        raise Ics209Error("--since names a report of another incident.")
    sent = to_sheet(as_filed(since))
    base = common_ground(header, since, sent)
    earlier = only(sent, ALL_BLOCKS - header.withheld)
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
