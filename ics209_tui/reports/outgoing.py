"""Deciding what a message holds: which blocks are withheld, and what a change message may build on."""

from __future__ import annotations

from ..editing.approval import SIGNATURE, is_void
from ..errors import Ics209Error
from ..form.changing_edition import as_received_in
from ..form.holding import releasable
from ..form.identity import incident_id
from ..form.now import lent_mark, on_paper, without_sensitive_now
from ..form.record import LOCAL
from ..form.report import Report
from ..values.kinds import TEXT_RECORD
from .wire.envelope import Outgoing, Since, common_ground, header_of
from .wire.lines import lines_of
from .wire.sheet import fingerprint, to_sheet
from .wire.spellings import as_base, as_filed


def prepare(report: Report, since: Report | None = None, *, withhold: bool = False) -> Outgoing:
    """The whole report, or with `since` only its changes from that one."""
    report = releasable(_without_void_signature(report))
    since = releasable(_without_void_signature(since)) if since else None
    whole = _whole(report, _incident_of(report, since), withhold=withhold)
    if since is None:
        return whole
    check_comparable(report, since)
    if report.record.unverified:
        raise Ics209Error("This report is UNVERIFIED, so what differs in it may be damage. It can only go whole.")
    return _changes(whole, since, withhold=withhold)


def check_comparable(report: Report, since: Report) -> None:
    """Refuses an earlier report that changes cannot be given from."""
    if report.record.id and since.record.id and incident_id(report) != incident_id(since):
        raise Ics209Error("--since names a report of another incident.")
    if since.record.unverified:
        raise Ics209Error(f"Report {since.sequence} is UNVERIFIED, so no changes can build on it. Ask for it again.")


def may_quote(report: Report, earlier: Report, key: str) -> bool:
    """May what goes out with `report` tell something of the earlier report's value?

    Not if that could be damaged, nor if it is sensitive and `report` does not bear the mark for it.
    """
    if earlier.record.unverified:
        return False
    block = report.edition.block_of(key)
    if block in report.withheld:
        return False
    was_sensitive = earlier.edition.block_of(key) in earlier.edition.with_whole_table(earlier.sensitive)
    return not was_sensitive or block in report.edition.with_whole_table(report.sensitive)


def _without_void_signature(report: Report) -> Report:
    """A draft never goes out over a signature that was given for other words."""
    if not report.record.approved or not is_void(report):
        return report
    unsigned = report.copy()
    unsigned[SIGNATURE] = ""
    return unsigned


def _incident_of(report: Report, since: Report | None) -> str:
    """A draft with no record belongs to the incident whose report it updates."""
    if since and since.record.id and not report.record.id:
        return incident_id(since)
    return incident_id(report)


def _ready(report: Report, *, withhold: bool) -> Report:
    ready = report.without(report.sensitive) if withhold and report.sensitive else report.tidied()
    ready = ready.without_set_aside()
    ready[TEXT_RECORD] = ""  # it holds the withheld blocks too
    ready.record.sender = ""  # how it came here is no part of the report
    ready.record.arrival = ""
    for key in LOCAL:
        ready[key] = ""
    return ready


def _whole(report: Report, incident: str, *, withhold: bool) -> Outgoing:
    ready = _ready(report, withhold=withhold)
    # A draft with no record takes its id and sequence from its blocks, which may be the ones that are withheld.
    header = header_of(ready)._replace(incident=incident, sequence=report.sequence)
    header = header._replace(sensitive=ready.sensitive | lent_mark(ready))
    filed = as_filed(report)
    sheet = to_sheet(ready if filed is report else _ready(filed, withhold=withhold))
    return Outgoing(header=header, report=ready, sheet=sheet, base={}, changes=sheet)


def _changes(whole: Outgoing, since: Report, *, withhold: bool) -> Outgoing:
    header = whole.header
    edition = header.edition
    lines = lines_of(edition)
    since = as_received_in(as_filed(since), edition)  # an earlier report may be of another edition
    since = without_sensitive_now(since) if withhold else on_paper(since)
    earlier = to_sheet(as_base(since))
    base = common_ground(header, since, earlier)
    changed = lines.differences(whole.sheet, lines.only(earlier, edition.all_blocks - header.withheld))

    # A sensitive block is no common ground, but one that has not changed need not be sent again.
    sensitive = edition.with_whole_table(header.sensitive) - since.withheld - lent_mark(whole.report)
    unchanged = (lines.blocks_in(whole.sheet) & sensitive) - lines.blocks_in(changed)
    header = header._replace(
        since=Since(sequence=since.sequence, revision=since.revision, fingerprint=fingerprint(base)),
        same=unchanged,
        same_fingerprint=fingerprint(lines.only(whole.sheet, unchanged)) if unchanged else "",
    )
    sheet = lines.only(whole.sheet, edition.all_blocks - unchanged)
    changes = lines.in_order(lines.differences(sheet, base) | changed)
    return Outgoing(header=header, report=whole.report, sheet=sheet, base=base, changes=changes)
