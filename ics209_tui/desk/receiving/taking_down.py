"""Taking a report down for a post that has no program, from a call, a voice net or a typed mail.

It is typed as a draft, and filed as a received report with no check code, as a filled PDF is.
"""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...errors import Ics209Error, Refused
from ...form.findings import Finding, plural
from ...form.identity import INCIDENT_ID
from ...form.report import Report
from ...form.rolling import revision_of
from ...store.draft_file import load
from ...store.files import read_bytes, remove_file, writing
from ...store.incidents.incident import Incident
from ...store.incidents.library import Located, is_draft_of
from ...store.locks import locked
from ...store.originals import Original, Originals
from ...store.tray import TAKEN_DOWN, Tray, TrayItem
from ...values.kinds import shorten, squeeze
from ...values.times import moment_reading
from ..workspace import Opened, Workspace
from . import tray_items
from .filing import Filer, stamp
from .reception import describe

_LONGEST_ENTRY = 200
_THE_POSTS_OWN = ("routing.prepared_by", "routing.prepared_position", "routing.prepared_at", "routing.sent_to")


class Taking(NamedTuple):
    """Who takes it down, and from what."""

    by: str
    source: str = ""  # such as "a phone call from Example County"; blank for an item of the tray
    item: TrayItem | None = None


def _marked(report: Report, taking: Taking) -> Report:
    source = taking.source or (taking.item.origin if taking.item else "")
    if not taking.by.strip() or not source.strip():
        raise Ics209Error("A report that is taken down must say who took it, and from what.")
    record = report.record
    record.taken_by = shorten(squeeze(taking.by), _LONGEST_ENTRY)
    record.taken_from = shorten(squeeze(source), _LONGEST_ENTRY)
    record.taken_item = taking.item.key if taking.item else ""
    return report


def _without_our_names(report: Report) -> Report:
    for key in _THE_POSTS_OWN:
        report[key] = ""
    return report


def new_incident(workspace: Workspace, taking: Taking, edition: str | None = None) -> tuple[Located, Report]:
    """A blank draft, of which nothing is written until something is typed."""
    located, blank = workspace.new_incident(edition)
    blank["incident.report_number"] = ""  # the post may have made others
    return located, _marked(_without_our_names(blank), taking)


def start_next(workspace: Workspace, incident: Incident, taking: Taking) -> Located:
    """Starts the incident's next report from its last, as its draft."""
    last = workspace.latest(incident).report
    draft = _without_our_names(workspace.following(last))
    draft["incident.period_to"] = ""  # the post says when its figures are from; a proposed time would pass for that
    return _started(incident, _marked(draft, taking))


def start_correction(workspace: Workspace, opened: Opened, by: str) -> Located:
    """Starts a revision of a report that was taken down here."""
    report = opened.report
    incident = opened.located.incident
    if incident is None or not report.taken_down or not report.received:
        raise Ics209Error("Only a report that was taken down here can be corrected this way.")
    draft = _marked(revision_of(report), Taking(by, report.record.taken_from))
    draft.record.sender = report.record.sender
    draft.record.revision = max(filed.revision for filed in incident.numbered_copies(report.sequence)) + 1
    return _started(incident, draft, home=report.record.id)


def _started(incident: Incident, draft: Report, *, home: str = "") -> Located:
    draft.record.id = home if home in incident.parts else incident.id
    incident.start_draft(draft)
    return Located.draft_of(incident)


def _item_of(workspace: Workspace, draft: Report) -> TrayItem | None:
    return Tray(workspace.library.root).find(draft.record.taken_item) if draft.record.taken_item else None


def source_words(workspace: Workspace, draft: Report) -> str:
    """The mail or file that a draft is being taken from, to show beside it. Blank if there is none."""
    item = _item_of(workspace, draft)
    if item is None:
        return ""
    with suppress(Ics209Error):
        return "\n".join([*tray_items.heading_of(workspace, item), "", tray_items.words_of(workspace, item)]).strip()
    return item.why


class Obstacles(NamedTuple):
    errors: list[Finding]  # must be mended
    blanks: list[Finding]  # may be left, and the report is then incomplete
    warnings: list[Finding]

    @classmethod
    def of(cls, workspace: Workspace, opened: Opened) -> Obstacles:
        """A report with no name or time could be neither found nor counted, so those may not be blank."""
        edition = opened.report.edition
        needed = [key for key in ("incident.name", "incident.period_to") if not opened.report[key].strip()]
        errors, blanks, warnings = [], [], []
        for key in needed:
            what = "the incident's name" if key == "incident.name" else "its end, the time that the figures are from"
            block = edition.block_of(key)
            errors.append(Finding(block=block, field=key, level="error", message=f"Block {block} needs {what}."))
        for finding in workspace.findings(opened):
            if not finding.is_error:
                warnings.append(finding)
            elif not finding.is_blank:
                errors.append(finding)
            elif finding.field not in needed:
                blanks.append(finding)
        return cls(errors, blanks, warnings)

    def refuse(self, *, warnings: bool, incomplete: bool) -> None:
        groups = (
            (f"Mend {plural(len(self.errors), 'error')}:", self.errors),
            ("Fill these in, or pass --incomplete:", [] if incomplete else self.blanks),
            ("Look at these, then pass --accept-warnings:", [] if warnings else self.warnings),
        )
        lines = []
        for advice, findings in groups:
            lines += [advice, *(f"  {finding.message}" for finding in findings)] if findings else []
        if lines:
            raise Refused("\n".join(["Not filed.", *lines]))


def _as_received(workspace: Workspace, opened: Opened, blanks: list[Finding], item: TrayItem | None) -> Report:
    report = opened.report.tidied()
    record = report.record
    now = workspace.now()
    at = moment_reading(now.astimezone(report.context.zone)).stored
    report["routing.submitted_at"] = report["routing.submitted_at"] or at
    record.submitted = True
    record.received = stamp(now)
    record.sender = item.sender if item else record.sender
    record.incomplete = bool(blanks)
    record.missing = {finding.block for finding in blanks if finding.block}
    record.withheld = report.withheld
    record.taken_item = ""
    record.typed_totals = []
    if not report.revision:  # it is placed and numbered by what it says
        record.sequence = None
        if not INCIDENT_ID.fullmatch(record.id) or not workspace.library.incident(record.id).filed():
            record.id = ""
    return report


def file_taken_down(workspace: Workspace, opened: Opened, *, warnings: bool, incomplete: bool) -> Opened:
    """Files the draft as the post's report. `warnings` and `incomplete` are the user's consent to those."""
    library = workspace.library
    if opened.report.is_holding:
        raise Refused("A report that is taken down holds nothing back. Release what is held, or remove it.")
    obstacles = Obstacles.of(workspace, opened)
    obstacles.refuse(warnings=warnings, incomplete=incomplete)
    item = _item_of(workspace, opened.report)
    report = _as_received(workspace, opened, obstacles.blanks, item)
    draft_path = opened.located.path if is_draft_of(opened.located) else None
    if draft_path and (not draft_path.exists() or read_bytes(draft_path) != opened.file.data):
        raise Refused("Someone has just changed the draft. Look it over, and submit it again.")

    filer = Filer(workspace)
    outcome = filer.file(report)
    incident = library.incident(outcome.incident)
    path = outcome.path or outcome.twin or incident.path(incident.numbered_copies(report.sequence)[-1])
    news = [f"{'Filed' if outcome.path else 'Already filed:'} {describe(report)}.", *outcome.notes]
    if item:
        _keep_source(workspace, item, report, path.parent)
    if draft_path and not _removed(draft_path, opened.file.data):
        news.append("Someone has just changed the draft, so it is kept too.")
    if draft_path:
        _join_what_is_left(workspace, Incident(draft_path.parent), incident)
    news += [aftermath.news for aftermath in filer.finish()]
    return Opened(Located(path, incident), load(path), news=tuple(news))


def _keep_source(workspace: Workspace, item: TrayItem, report: Report, folder: Path) -> None:
    if content := Tray(workspace.library.root).content(item):
        original = Original(content, item.suffix, item.came, item.sender, item.title, item.is_whole)
        Originals(folder).keep(original, [report.short_name])
    tray_items.close(workspace, item, TAKEN_DOWN)


def _join_what_is_left(workspace: Workspace, begun: Incident, incident: Incident) -> None:
    """Notes that were made while a new incident was taken down lie in its draft's folder, and go with its report."""
    if begun.folder.exists() and not begun.filed() and not begun.has_draft():
        with workspace.library.changing(), suppress(Ics209Error):  # damage to the joins is named on the board
            workspace.library.joins.join(begun.id, incident.id)


def _removed(draft_path: Path, as_filed: bytes) -> bool:
    """False if it has changed. The folder of a new incident goes too, since its report is filed by its likeness."""
    with writing(draft_path), locked(draft_path.parent):
        if draft_path.exists():
            if read_bytes(draft_path) != as_filed:
                return False
            remove_file(draft_path)
    with suppress(OSError):
        if all(path.name.startswith(".") for path in draft_path.parent.iterdir()):
            for path in draft_path.parent.iterdir():
                remove_file(path)
            draft_path.parent.rmdir()
    return True
