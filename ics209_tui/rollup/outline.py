"""What the roll-up says to a reader, and in what order. Text, Markdown and PDF only lay it out."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..figures.measures import ACRES, MEASURES
from ..figures.wording import (
    NONE_KNOWN,
    NOT_FOR_RELEASE,
    SENSITIVE_MARK,
    listed,
    measure_words,
    noun_of,
    spell_span,
    spell_time,
    spell_total,
    time_frame_words,
)
from ..form.findings import plural
from ..form.topics import Topic
from ..values.kinds import squeeze
from .cautions import cautions_on_lateness, cautions_on_totals, may_count_twice
from .lead import lead_of
from .model import TIME_FRAMES, Remark, RolledIncident, Rollup, Subtotal
from .news import GRAVEST_FIRST, left_out_now, news_items
from .paragraph import ended_line, heading_of, member_line, paragraph_of
from .parts import NO_COVER, Cover, Heading, Item, Lead, Notice, Part, Prose, Story, Table
from .tables import NARROW_PENDING, NARROW_WITHHELD, IncidentTables, totals_table

_BLANK_LINE = re.compile(r"\n\s*\n")


def title_of(rollup: Rollup, cover: Cover = NO_COVER) -> str:
    """It serves as an email's subject and a page's foot too, so it bears the marks that must never be lost."""
    scope = rollup.scope
    number = f" {cover.number}" if cover.number else ""
    title = f"Incident roll-up{number}, {spell_time(scope.at.astimezone(scope.zone))}"
    if rollup.has_sensitive:
        title = f"{NOT_FOR_RELEASE}: {title}"
    return f"EXERCISE: {title}" if scope.exercise else title


def marks_on(rollup: Rollup) -> list[str]:
    """What every format says of the whole."""
    marks = []
    if rollup.scope.exercise:
        marks.append("EXERCISE: these are not real incidents.")
    if rollup.has_sensitive:
        marks.append(f"SENSITIVE, {NOT_FOR_RELEASE}: this includes blocks that are marked sensitive.")
    if withholding := sum(1 for entry in rollup.counted if entry.figures.withheld):
        withheld = {topic for entry in rollup.counted for topic in entry.figures.withheld}
        lacks_figures = any(measure.topic in withheld for measure in MEASURES.values())
        effect = "are in no row or total" if lacks_figures else "are left out. The totals are not affected"
        marks.append(f"WITHHELD: sensitive blocks of {plural(withholding, 'incident')} {effect}.")
    return marks


def gaps_in(rollup: Rollup) -> Iterator[str]:
    """All that the totals are known to lack. Whoever makes the roll-up is told too, whatever its format."""
    for remark in rollup.missing:
        yield f"{remark.name}: {remark.text}" if remark.name else remark.text


def notes_on(rollup: Rollup) -> Iterator[str]:
    """What else a format of bare rows cannot say by itself."""
    yield from marks_on(rollup)
    for caution in cautions_on_totals(rollup) + cautions_on_lateness(rollup):
        yield f"{caution.name}: {caution.text}"
    for clash in rollup.clashes:
        yield f"{clash.name}: {clash.text}."
    for member in rollup.members:
        yield f"{member.name}: {member_line(member)}"
    for remark in rollup.not_counted:
        yield f"Not counted: {remark.name}: {remark.text}."
    for sentence in _left_out_sentences(rollup):
        yield f"Not counted: {sentence}"


def outline(rollup: Rollup, cover: Cover, *, is_narrow: bool) -> Iterator[Part]:
    for half in front_and_body(rollup, cover, is_narrow=is_narrow):
        yield from half


def front_and_body(rollup: Rollup, cover: Cover, *, is_narrow: bool) -> tuple[Iterator[Part], Iterator[Part]]:
    cautions = cautions_on_totals(rollup)
    return _front(rollup, cover, cautions), _body(rollup, cover, cautions, is_narrow=is_narrow)


def _front(rollup: Rollup, cover: Cover, cautions: list[Remark]) -> Iterator[Part]:
    """All that a hurried reader needs."""
    yield Heading(title_of(rollup, cover), level=1)
    for paragraph in _BLANK_LINE.split(cover.opening):
        if paragraph.strip():
            yield Lead([squeeze(paragraph)])
    yield Lead(lead_of(rollup, cover))
    if doubts := _doubts(rollup, cautions):
        yield Prose(doubts)
    for mark in marks_on(rollup):
        yield Notice(mark)
    if not all(entry.is_new for entry in rollup.counted) and (news := list(news_items(rollup))):
        yield Heading("What changed")
        yield from news


def _body(rollup: Rollup, cover: Cover, cautions: list[Remark], *, is_narrow: bool) -> Iterator[Part]:
    if rollup.counted or rollup.missing:
        yield from _totals(rollup, cover, cautions)
    if rollup.entries:
        yield from _late(rollup)
        yield from _needs(rollup)
        yield Heading("Incidents")
        waiting = _waiting(rollup)
        for entry in rollup.entries:
            yield Story(heading_of(entry), paragraph_of(entry, rollup.scope, is_waiting=entry.id in waiting))
    yield from _listed("Ended", [Item(entry.name, ended_line(entry, rollup.scope)) for entry in rollup.ended_entries])
    yield from _listed("Part of a complex", [Item(entry.name, member_line(entry)) for entry in rollup.members])
    for heading, table in IncidentTables(rollup, is_narrow=is_narrow).by_heading().items():
        yield Heading(heading)
        yield table
        if key := _key_to(table, is_narrow=is_narrow):
            yield Prose(key, is_small=True)
    told = {(remark.id, remark.reason) for remark in rollup.missing}
    not_counted = [Item(one.name, f"{one.text}.") for one in rollup.not_counted if (one.id, one.reason) not in told]
    yield from _listed("Not counted", not_counted + [Item("", text) for text in _left_out_sentences(rollup)])


def _listed(heading: str, items: list[Item]) -> Iterator[Part]:
    if items:
        yield Heading(heading)
        yield from items


def _doubts(rollup: Rollup, cautions: list[Remark]) -> str:
    """One sentence under the first lines, for a reader who goes no further."""
    doubts = []
    if late := len(rollup.late):
        doubts.append(f"{plural(late, 'incident')} {'is' if late == 1 else 'are'} late to report")
    if rollup.missing:
        doubts.append("some of what is known is not in them yet (see Totals)")
    if closed := sum(1 for entry in rollup.counted if entry.is_closed and left_out_now(entry)):
        doubts.append(f"{plural(closed, 'incident')} had people still out when closed (see Ended)")
    if any(remark.reason == "earlier" for remark in rollup.not_counted):
        doubts.append("there is news of an incident from before they begin (see Not counted)")
    if any(caution.reason == "short" for caution in cautions):
        doubts.append("a complex gives less than its members had (see Totals)")
    if may_count_twice(rollup, cautions):
        doubts.append("an incident may be counted twice (see Totals)")
    return f"These figures may be off: {listed(doubts)}." if doubts else ""


def _totals(rollup: Rollup, cover: Cover, cautions: list[Remark]) -> Iterator[Part]:
    yield Heading("Totals")
    table = totals_table(rollup)
    yield table if table.rows else Prose("No report gives any figures.")
    if rollup.counted:
        yield Prose(" ".join([*_basis(rollup, cover), *_key_to_totals(rollup, table)]), is_small=True)
    for subtotal in rollup.subtotals:
        yield Item(f"The {len(subtotal.entries):,} incidents named {subtotal.name}", _subtotal_words(subtotal))
    for remark in (*rollup.missing, *cautions):
        yield Item(remark.name, remark.text)
    for entry in rollup.counted:
        if unknown := _unknown_in(entry):
            yield Item(entry.name, f"has no full figure for {listed(unknown)}.")
    for clash in rollup.clashes:
        yield Item(clash.name, f"{clash.text}.")


def _basis(rollup: Rollup, cover: Cover) -> Iterator[str]:
    """From when the totals and their changes run."""
    scope = rollup.scope
    if rollup.tolls_from is not None:
        yield f"Totals to date keep every incident since {scope.spell(rollup.tolls_from)}."
    if not all(entry.is_open for entry in rollup.counted):
        yield "Personnel, resources, threats and who is out now are of open incidents only."
    if cover.follows and scope.since:
        yield f"Changes are since roll-up {cover.follows}, of {scope.spell(scope.since.timestamp())}."
    elif scope.since:
        yield f"Changes are since {scope.spell(scope.since.timestamp())}."
    elif not all(entry.is_new for entry in rollup.counted):
        yield "Changes are from each incident's previous report, if it has reported in the last 24 hours."
    yield f"All times are {scope.at.astimezone(scope.zone).tzname()}."


def _key_to_totals(rollup: Rollup, table: Table) -> Iterator[str]:
    cells = [cell for row in table.rows for cell in row]
    if any(cell.startswith(("Public", "Responders")) for cell in cells):
        yield "People to date include those who have since been found or gone home."
    if any(cell.startswith(("at least", NONE_KNOWN)) for cell in cells):
        yield "A total that lacks an incident's figure is the least that it can be."
    if any(cell.endswith(SENSITIVE_MARK) for cell in cells):
        yield f"A figure with {SENSITIVE_MARK} is sensitive, or includes one that is."
    if any(entry.figures.has_strike_teams for entry in rollup.entries):
        yield "A strike team counts as 5 engines or 2 crews."


def _subtotal_words(subtotal: Subtotal) -> str:
    figures = []
    for measure in GRAVEST_FIRST:
        summed = subtotal.sums[measure.name]
        if summed.total.number:
            figure = spell_total(measure, summed.total) + (SENSITIVE_MARK if summed.is_sensitive else "")
            figures.append(f"{figure} {measure_words(measure, summed.total.number, labelled=True)}")
    return f"together {listed(figures)}." if figures else "none gives a figure above zero."


def _unknown_in(entry: RolledIncident) -> list[str]:
    """What it leaves a total short of, where no caution or gap has a word for why."""
    figures = entry.figures
    explained = (ACRES.name if figures.text("incident.size") != "unknown" else "", *figures.pending, *figures.unread)
    lacking = [MEASURES[name] for name, term in entry.given_terms.items() if term.lacking and name not in explained]
    return [noun_of(measure) for measure in lacking if measure.topic not in figures.withheld]


def _waiting(rollup: Rollup) -> set[str]:
    """The ids of those that have a later report here which cannot be used."""
    return {remark.id for remark in rollup.missing if remark.reason in ("base", "parts", "unverified")}


def _late(rollup: Rollup) -> Iterator[Part]:
    scope = rollup.scope
    yield Heading("Late reports")
    cautions = cautions_on_lateness(rollup)
    if not rollup.late and not cautions:
        yield Prose("None.")
    waiting = _waiting(rollup)
    for entry in rollup.late:
        if entry.due is None:
            yield Item(entry.name, "late.")
            continue
        text = f"{spell_span(scope.at.timestamp() - entry.due)} late, due {scope.spell(entry.due)}."
        if entry.figures.as_of is not None:
            text += f" Its figures are as of {scope.spell(entry.figures.as_of)}."
        if entry.id in waiting:
            text += " A later report has come, and cannot be used yet (see Totals)."
        yield Item(entry.name, text)
    for caution in cautions:
        yield Item(caution.name, caution.text)


def _needs(rollup: Rollup) -> Iterator[Part]:
    yield Heading("Critical needs")
    unheard = [entry.name for entry in rollup.entries if Topic.NEEDS in entry.figures.withheld]
    if any(rollup.needs.values()):
        yield Prose("Each time frame runs from the time of the report that asks.", is_small=True)
    elif not unheard:
        yield Prose("None are reported.")
    spell = rollup.scope.spell
    times = {entry.id: spell(as_of) for entry in rollup.entries if (as_of := entry.figures.as_of) is not None}
    for frame, needs in rollup.needs.items():
        if needs:
            yield Heading(time_frame_words(TIME_FRAMES.get(frame, frame)).capitalize(), level=3)
        for entry, text in needs:
            yield Item(_asker(entry, frame, time=times.get(entry.id)), text)
    if unheard:
        others = "" if any(rollup.needs.values()) else " No others are reported."
        yield Prose(f"The needs of these are withheld: {', '.join(unheard)}.{others}")


def _asker(entry: RolledIncident, frame: str, *, time: str | None) -> str:
    figures = entry.figures
    facts = [time] if time else []
    if frame == "h12" and figures.looks_ahead:
        facts.append("for its next operational period")
    if not entry.is_open:
        facts.append("in its Final" if figures.is_final else "before it was closed")
    if Topic.NEEDS in entry.sensitive:
        facts.append("SENSITIVE")
    return f"{entry.name} ({', '.join(facts)})" if facts else entry.name


def _key_to(table: Table, *, is_narrow: bool) -> str:
    """Explains the shorthand that this table uses, and no other."""
    cells = {cell.removesuffix(SENSITIVE_MARK) for row in table.rows for cell in row[1:]}
    meanings = {
        "%: contained or completed.": "%" in table.headings,
        "Lost: structures destroyed.": "Lost" in table.headings,
        "Resp.: responders; the rest are the public.": any(heading.startswith("Resp.") for heading in table.headings),
        "e: estimate.": is_narrow and any(cell.rstrip("+").endswith("e") for cell in cells),
        "+ after a figure: at least.": is_narrow and any(cell.endswith("+") for cell in cells),
        "unk: unknown.": "unk" in cells,
        f"{NARROW_PENDING}: pending.": NARROW_PENDING in cells,
        f"{NARROW_WITHHELD}: withheld.": NARROW_WITHHELD in cells,
    }
    return " ".join(meaning for meaning, is_used in meanings.items() if is_used)


def _left_out_sentences(rollup: Rollup) -> Iterator[str]:
    scope = rollup.scope
    if rollup.earlier:
        before = "" if rollup.tolls_from is None else f" before {scope.spell(rollup.tolls_from)}"
        yield f"{plural(rollup.earlier, 'incident')} that ended{before or ' days ago'}."
    if rollup.later:
        yield f"Reports of {plural(rollup.later, 'incident')} for times after {scope.spell(scope.at.timestamp())}."
    if rollup.other_kind:
        yield f"{plural(rollup.other_kind, 'real incident' if scope.exercise else 'exercise')}."
