"""What is known of one report's file, so that it is read only once.

What is cached is one composition: an `IncidentRow` holds the `Facts` of the file that it shows, and those hold the
report's `Figures`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ...editing import approval
from ...errors import Ics209Error
from ...figures.record import Figures, as_of, packed_figures, unpacked
from ...figures.wording import county_words
from ...form.identity import fingerprint, loose_id_of
from ...form.report import Report
from ...form.rhythm import update_start
from ...form.tables import Tables, from_tables
from ...form.tables.layout import normal_key
from ...form.totals import personnel_total
from ...reports.wire.lines import lines_of
from ...reports.wire.sheet import serialise, to_sheet
from ...reports.wire.spellings import as_filed
from ...values.kinds import fold, squeeze
from ..draft_file import DraftFile, load
from ..files import decode, read_bytes
from ..toml_text import parse
from .likeness import Likeness
from .seals import alteration

_WHOLE_REPORT = "0"  # stands among the blocks for what lies in none
_BRIEF_TABLES = frozenset({"format", "edition", "incident", "routing", "record"})  # all that `brief_facts_of` reads


class Content(NamedTuple):
    """Hashes of what a copy says, as it would travel."""

    blocks: Mapping[str, str]  # by number, whatever the case and spacing
    withheld: Sequence[str]
    exact: str  # of all of it, with its marks
    upper_case: str  # the same, had it come over a link with no lower case

    def agrees_with(self, other: Content) -> bool:
        """Are they copies of one report? Only the blocks that neither withholds can tell."""
        withheld = {*self.withheld, *other.withheld}
        numbers = {*self.blocks, *other.blocks} - withheld
        return all(self.blocks.get(number) == other.blocks.get(number) for number in numbers)


class Facts(NamedTuple):
    """How a file came, whose it is, and the line that lists it. The defaults are an unreadable file's.

    They are plain values, so that a cache holds them as they are.
    """

    damage: str = ""
    readable: bool = False
    submitted: bool = True
    unverified: bool = False
    from_pdf: bool = False
    taken_down: bool = False
    has_own_id: bool = True
    loose_id: str = ""  # the id that it has, or would have, as a loose draft
    likeness: Likeness = Likeness()
    arrival: str = ""  # sorts by the order of arrival
    sender: str = ""
    prepared: str = ""  # by whom and when, which a revision mostly keeps
    revision: int = 0
    report_number: int | None = None
    incomplete: bool = False
    final: bool = False
    holds: bool = False  # it holds back a death or a passage, of which nothing is here
    approval: str = ""  # of a draft: ready, signed or void
    zone: str = ""  # the incident's, or else that of its period's end
    year: int | None = None
    as_of: float | None = None  # the time that it tells of, as the roll-up takes it
    ends_at: float | None = None
    update_from: float | None = None  # the start of its period, unless it is an Initial
    ahead_from: float | None = None  # the start of a period that looks ahead, which is when its report is due
    # As the board spells them.
    name: str = "(unreadable)"
    number: str = ""
    county: str = ""
    size: str = ""
    percent: str = ""
    personnel: str = ""
    cost: str = ""
    ends: str = ""
    packed: str = ""  # its figures, which cost nothing until they are wanted
    is_brief: bool = False  # it has only what `brief_facts_of` gives
    # Worked out only where a report has several copies.
    is_upper_case: bool = False
    content: Content | None = None

    @property
    def figures(self) -> Figures | None:
        return unpacked(self.packed)

    @classmethod
    def from_cache(cls, row: Sequence[object]) -> Facts:
        facts = cls._make(row)
        content = Content._make(facts.content) if facts.content else None
        return facts._replace(likeness=Likeness._make(facts.likeness), content=content)


def _hash(text: str) -> str:
    return fingerprint(text.encode(errors="replace"))[:12]


def content_of(report: Report) -> Content:
    sheet = to_sheet(as_filed(report))
    edition = report.edition
    record = report.record
    blocks = {_WHOLE_REPORT: f"{edition.name} {report.exercise}"}
    for number, lines in lines_of(edition).by_block(sheet).items():
        blocks[str(number)] = _hash(fold(serialise(lines).replace("\t", "\0")))
    withheld = [str(number) for number in sorted(edition.with_whole_table(report.withheld))]
    marks = (
        blocks[_WHOLE_REPORT],
        report.revision,
        (record.submitted, record.incomplete, record.unverified, record.from_pdf, report.taken_down),
        (sorted(record.missing), sorted(report.sensitive), withheld),
    )
    whole = f"{marks} {serialise(sheet)}"
    return Content(blocks=blocks, withheld=withheld, exact=_hash(whole), upper_case=_hash(whole.upper()))


def has_own_id(report: Report, likeness: Likeness) -> bool:
    """A loose draft travels under an id that is made from its blocks, so that can be seen."""
    if report.taken_down or (report.record.from_pdf and report.record.id in (likeness.id, likeness.county_id)):
        return False
    return report.submitted or not report.received or report.record.id != loose_id_of(report)


def facts_of(report: Report, *, with_content: bool = False) -> Facts:
    record = report.record
    likeness = Likeness.of(report)
    end = report.read("incident.period_to")
    start = None if report.edition.periods_adjoin else report.value("incident.period_from")
    return Facts(
        readable=True,
        submitted=record.submitted,
        unverified=record.unverified,
        from_pdf=record.from_pdf,
        taken_down=report.taken_down,
        has_own_id=has_own_id(report, likeness),
        loose_id=loose_id_of(report),
        likeness=likeness,
        arrival=record.arrival or record.received,
        sender=record.sender,
        prepared=fold(f"{report['routing.prepared_by']} {report['routing.prepared_at']}"),
        revision=report.revision,
        report_number=report.value("incident.report_number"),
        incomplete=record.incomplete,
        final=report.is_final,
        holds=report.is_holding,
        approval="" if report.submitted or report.received else approval.standing(report),
        zone=report["incident.zone"] or (end.value.tzname() if end.value else ""),
        year=report.year,
        as_of=as_of(report),
        ends_at=end.value.timestamp() if end.value else None,
        update_from=update_start(report),
        ahead_from=start.timestamp() if start else None,
        name=report.title,
        number=squeeze(report["incident.number"]),
        county=county_words(squeeze(report["location.county"]), report["location.state"]),
        size=squeeze(report.spelled("incident.size")),
        percent=squeeze(report.spelled(report.percent_key)),
        personnel=str(personnel_total(report)),
        cost=squeeze(report.spelled("outlook.cost_to_date")),
        ends=end.spelled,
        packed=packed_figures(report),
        is_upper_case=with_content and report.is_upper_case,
        content=content_of(report) if with_content else None,
    )


def brief_facts_of(report: Report) -> Facts:
    """Enough to judge a report that has one copy, and for a trend and a rhythm: all that an old one is for."""
    record = report.record
    end = report.value("incident.period_to")
    return Facts(
        readable=True,
        submitted=record.submitted,
        unverified=record.unverified,
        size=report["incident.size"],
        as_of=as_of(report),
        ends_at=end.timestamp() if end else None,
        is_brief=True,
    )


def _brief_facts_if_intact(path: Path, data: bytes, tables: Tables) -> Facts | None:
    """A file whose seal holds is as it was filed, so the tables that brief facts do not use need no reading."""
    excerpt = from_tables({name: table for name, table in tables.items() if normal_key(name) in _BRIEF_TABLES})
    if not excerpt.record.seal or alteration(path, DraftFile(data, excerpt), tables):
        return None
    return brief_facts_of(excerpt)


def read_facts(path: Path, *, with_content: bool = False, brief: bool = False) -> Facts:
    """A file that cannot be read gives facts that say so."""
    try:
        data = read_bytes(path)
        tables = parse(decode(data))
        if brief and (facts := _brief_facts_if_intact(path, data, tables)):
            return facts
        file = DraftFile(data, from_tables(tables))
        if with_content and file.report.record.text:  # its text record tells how it was spelled when it was sent
            file = load(path)
    except Ics209Error as error:
        cause = str(error).removeprefix(f"{path}: ")
        separator = ", " if cause.startswith("line") else ": "
        return Facts(damage=f"{path.name}{separator}{cause}")
    facts = brief_facts_of(file.report) if brief else facts_of(file.report, with_content=with_content)
    if altered := alteration(path, file, tables):
        return facts._replace(damage=f"{altered}.")
    return facts
