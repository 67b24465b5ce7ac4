"""Which sensitive and held facts an incident's record holds, and a copy of the record without them."""

from __future__ import annotations

import shutil
from collections import defaultdict
from pathlib import Path

from ...figures.wording import NOT_FOR_RELEASE, listed
from ...form.findings import plural
from ...form.holding import fit_to_send, releasable, uncleared_tables
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...form.topics import Topic
from ...reports.outgoing import prepare
from ...reports.wire import text
from ...store import originals, sent_log
from ...store.adopted import adopted_copies
from ...store.draft_file import dump
from ...store.files import make_folder, write_atomic
from ...store.incidents.choices import CHOICES, write_choices
from ...store.incidents.incident import AlreadyFiled, Incident
from ...store.incidents.joins import Joins
from ...store.incidents.marks import MARKS
from ...store.incidents.names import DISCARDED, Filed
from ...store.incidents.seals import sealed
from ...store.incidents.standing import ClashChoice
from ...store.notes import NOTES
from ...store.recipients import RECIPIENTS
from .contents import Contents, Paper, earlier_reports

_FILES_WITHOUT_FACTS = (MARKS, RECIPIENTS)


def what_it_holds(contents: Contents) -> list[str]:
    """A sentence for the sensitive facts, one for the held, and one for what might have some. None if it has none."""
    sentences = marked_facts(contents)
    if unmarked := [path for path in contents.files if _is_notes(path) or _is_original(path)]:
        sentences.append(f"It holds {name_files(unmarked)}. They bear no marks, and may tell sensitive or held facts.")
    return sentences


def marked_facts(contents: Contents) -> list[str]:
    sensitive = [paper for paper in contents.papers if paper.report and paper.report.sensitive - paper.report.withheld]
    held = [paper for paper in contents.papers if _holds_facts(paper, contents.incident)]
    sentences = []
    if sensitive:
        blocks = {
            block for paper in sensitive if paper.report for block in paper.report.sensitive - paper.report.withheld
        }
        sentences.append(f"SENSITIVE, {NOT_FOR_RELEASE}: it holds {name_numbers(blocks)}, of {_named(sensitive)}.")
    if held:
        sentences.append(
            f"HELD FACTS, {NOT_FOR_RELEASE}: it holds deaths or passages that were not cleared, in {_named(held)}."
        )
    return sentences


def _is_notes(path: Path) -> bool:
    return path.name.endswith(NOTES)


def _is_original(path: Path) -> bool:
    return path.parent.name == originals.FOLDER


def name_files(paths: list[Path]) -> str:
    """Such as "the notes, 2 mails or PDFs as they came and 1 discarded draft"."""
    mails = sum(1 for path in paths if _is_original(path) and path.suffix != ".json")
    rest = [path for path in paths if not _is_notes(path) and not _is_original(path)]
    discarded = sum(1 for path in rest if DISCARDED.fullmatch(path.name))
    names = [
        "the notes" if any(map(_is_notes, paths)) else "",
        {0: "", 1: "1 mail or PDF as it came"}.get(mails, f"{mails:,} mails or PDFs as they came"),
        plural(discarded, "discarded draft") if discarded else "",
        plural(len(rest) - discarded, "damaged or unknown file") if len(rest) > discarded else "",
    ]
    return listed([name for name in names if name] or [plural(len(paths), "file")])


def _holds_facts(paper: Paper, incident: Incident) -> bool:
    report = paper.report
    if report is None:
        return False
    if report.is_holding:
        return True
    return paper.item.filed is None and bool(uncleared_tables(report, *earlier_reports(report, incident)))


def _named(papers: list[Paper]) -> str:
    """Such as "reports 1-3 and the draft"."""
    numbers = {paper.item.filed.sequence for paper in papers if paper.item.filed}
    names = [name_numbers(numbers, "report")] if numbers else []
    names += dict.fromkeys(paper.title for paper in papers if not paper.item.filed)
    return " and ".join(names)


class WithheldCopy:
    """The incident again, in an empty folder, with only what may be released.

    It is built from what is known to be safe. So mails, discarded drafts, damaged files and unknown files stay behind.
    """

    def __init__(self, contents: Contents, root: Path) -> None:
        self._contents = contents
        self._root = root
        self._keys: dict[str, str] = {}  # a received copy is named for what it says, so its key changes
        self._used: set[Path] = set()
        # A block that was marked only in a revision is no less sensitive in the report that it corrects.
        self._topics: dict[int, set[Topic]] = defaultdict(set)
        for paper in contents.papers:
            if paper.report and not paper.is_discarded:
                self._topics[paper.report.sequence] |= _sensitive_topics(paper.report)
        self._hides_name = any(Topic.NAME in topics for topics in self._topics.values())
        self.incident = self._build()

    @property
    def left_behind(self) -> list[Path]:
        """The incident's files that have no counterpart in the copy."""
        return [path for path in self._contents.files if path not in self._used]

    def _build(self) -> Incident:
        source = self._contents.incident
        joins = Joins(self._root)
        for part in source.parts:
            joins.join(part, source.id)
        for folder in self._contents.folders:
            make_folder(self._home(folder).folder)
            self._copy_log(folder)
            for name in _FILES_WITHOUT_FACTS:
                self._copy(folder / name)
        for paper in self._contents.papers:
            if paper.report and paper.item.filed and not paper.item.facts.damage:
                self._add_report(paper.item.path, paper.item.filed, paper.report)
            elif paper.report and paper.item.reference == "draft":
                self._add_draft(paper.item.path, paper.report)
        self._copy_choices()
        return Incident(self._home(source.folder).folder, joins)

    def _home(self, folder: Path) -> Incident:
        return Incident(self._root / "incidents" / folder.name)

    def _copy(self, path: Path) -> None:
        if path in self._contents.files:
            shutil.copyfile(path, self._home(path.parent).folder / path.name)
            self._used.add(path)

    def _released(self, report: Report) -> Report:
        """The same object if it has nothing to leave out."""
        blocks = report.edition.numbers(self._topics[report.sequence]) - report.withheld
        hides_sender = self._hides_name and bool(report.record.sender)  # which may be a file named for the incident
        if not (blocks or report.is_holding or hides_sender):
            return report
        released = releasable(report).copy()
        released.sensitive = report.sensitive | blocks
        released = released.without(blocks)
        if not hides_sender:
            released.record.sender = report.record.sender
        return released

    def _add_report(self, path: Path, filed: Filed, report: Report) -> None:
        released = self._released(report)
        if released is report:
            self._copy(path)
            self._copy(path.with_suffix(".txt"))
            return
        self._used |= {path, path.with_suffix(".txt")}
        home = self._home(path.parent)
        try:
            written = home.file(released, text="" if filed.received else text.write(prepare(released)))
        except AlreadyFiled:  # two copies differed only in what is left out
            (written,) = home.folder.glob(f"*{sealed(released).mark}.toml")
        copy = filed._replace(name=written.name)
        self._keys[filed.key] = copy.key
        if filed.is_set_aside:
            written.rename(home.path(copy.moved()))

    def _add_draft(self, path: Path, draft: Report) -> None:
        fit, _notice = fit_to_send(draft, *earlier_reports(draft, self._contents.incident))
        released = self._released(fit).copy()
        released.record.conflicts = []  # another editor's text, which bears no marks
        write_atomic(self._home(path.parent).draft_path, dump(released))
        self._used.add(path)

    def _copy_choices(self) -> None:
        source = self._contents.incident
        choices = {}
        for sequence, choice in source.choices().items():
            stands, *among = (self._keys.get(key, key) for key in (choice.stands, *choice.among))
            choices[sequence] = ClashChoice(stands, among)
        write_choices(self._home(source.folder).folder, choices)
        self._used.add(source.folder / CHOICES)

    def _copy_log(self, folder: Path) -> None:
        """What people replied may tell of anything. A result may name a file that is named for the incident."""
        entries = []
        for entry in sent_log.entries(Incident(folder)):
            is_unsafe = entry.event == sent_log.Event.REPLY or self._hides_name
            entries.append(entry._replace(result="(left out)") if is_unsafe else entry)
        sent_log.write(self._home(folder), entries)
        self._used |= {folder / sent_log.LOG, *adopted_copies(folder / sent_log.LOG)}


def _sensitive_topics(report: Report) -> set[Topic]:
    return {report.edition.numbered(number).topic for number in report.sensitive}
