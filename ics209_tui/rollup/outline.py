"""What the roll-up says to a reader, and in what order. Text and Markdown only lay it out."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..figures.wording import SENSITIVE_MARK, spell_span, spell_time, time_frame_words
from ..form.findings import plural
from ..form.topics import Topic
from .cautions import cautions_on_lateness, cautions_on_totals
from .model import TIME_FRAMES, RolledIncident, Rollup
from .paragraph import marks_of, paragraph_of
from .spelling import spell_timestamp
from .tables import NARROW_WITHHELD, NEWLY_REPORTED, NOT_COMPARED, PART, IncidentTables, Table, totals_table


class Heading(NamedTuple):
    text: str
    level: int = 2  # 1 is the title


class Notice(NamedTuple):
    """A mark on the whole roll-up, which nobody should miss."""

    text: str


class Prose(NamedTuple):
    text: str


class Item(NamedTuple):
    """A line of a list, about one incident. Its text may have several lines."""

    lead: str
    text: str


class Story(NamedTuple):
    """An incident's paragraph."""

    name: str
    marks: list[str]
    text: str


Part = Heading | Notice | Prose | Item | Story | Table


def title_of(rollup: Rollup) -> str:
    """It serves as an email's subject too."""
    scope = rollup.scope
    title = f"Incident roll-up, {spell_time(scope.at.astimezone(scope.zone))}"
    return f"EXERCISE: {title}" if scope.exercise else title


def marks_on(rollup: Rollup) -> list[str]:
    """What every format says of the whole."""
    marks = []
    if rollup.scope.exercise:
        marks.append("EXERCISE: these are not real incidents.")
    if rollup.has_sensitive:
        marks.append("SENSITIVE, NOT FOR RELEASE: this includes blocks that are marked sensitive.")
    if withholding := sum(1 for entry in rollup.entries if entry.figures.withheld):
        marks.append(f"WITHHELD: sensitive blocks of {plural(withholding, 'incident')} are in no row or total.")
    return marks


def notes_on(rollup: Rollup) -> Iterator[str]:
    """What a format of bare rows cannot say by itself."""
    yield from marks_on(rollup)
    for caution in cautions_on_totals(rollup) + cautions_on_lateness(rollup):
        yield f"{caution.name}: {caution.text}"
    for clash in rollup.clashes:
        yield f"{clash.name}: {clash.text}."
    for remark in rollup.not_counted:
        yield f"Not counted: {remark.name}: {remark.text}."
    for sentence in _left_out_sentences(rollup):
        yield f"Not counted: {sentence}"


def outline(rollup: Rollup, *, is_narrow: bool) -> Iterator[Part]:
    yield Heading(title_of(rollup), level=1)
    for mark in marks_on(rollup):
        yield Notice(mark)
    yield Prose(_opening(rollup))
    if rollup.entries:
        yield from _totals(rollup)
        yield from _late(rollup)
        yield from _needs(rollup)
        yield from _stories(rollup)
        yield from _tables(rollup, is_narrow=is_narrow)
    yield from _left_out(rollup)


def _time(rollup: Rollup, timestamp: float) -> str:
    return spell_timestamp(timestamp, rollup.scope)


def _opening(rollup: Rollup) -> str:
    entries = rollup.entries
    scope = rollup.scope
    if not entries:
        return "No incident has a report that counts."
    counts = {
        "late": len(rollup.late),
        "new": sum(1 for entry in entries if entry.is_new),
        "ended": sum(1 for entry in entries if entry.figures.is_final),
    }
    among = ", ".join(f"{count:,} {word}" for word, count in counts.items() if count)
    opening = plural(len(entries), "incident")
    if among:
        opening += f": {among}"
    zone = scope.at.astimezone(scope.zone).tzname()
    if scope.since:
        changes = f"Changes are since {_time(rollup, scope.since.timestamp())}."
    else:
        changes = "Changes are from each incident's previous report."
    return f"{opening}. All times are {zone}. {changes}"


def _totals(rollup: Rollup) -> Iterator[Part]:
    yield Heading("Totals")
    table = totals_table(rollup)
    if table.rows:
        yield table
    else:
        yield Prose("No report gives any figures.")
    cautions = list(_cautions(rollup, table))
    if cautions:
        yield Prose(" ".join(cautions))
    for caution in cautions_on_totals(rollup):
        yield Item(caution.name, caution.text)
    for clash in rollup.clashes:
        yield Item(clash.name, f"{clash.text}.")


def _cautions(rollup: Rollup, table: Table) -> Iterator[str]:
    cells = [cell for row in table.rows for cell in row]
    if any(cell.endswith("to date") for cell in cells if cell.startswith(("Public", "Responders"))):
        yield "People are counted to date, not as they are now."
    if NEWLY_REPORTED in table.headings:
        yield "What is newly reported is in the total, and comes on top of the change."
    if NOT_COMPARED in table.headings:
        yield "What is not compared is in the total but not in the change: it is new, or was not wholly known."
    if any(cell.startswith("at least") for cell in cells):
        ending = ", and so does its change" if any(cell.endswith(PART) for cell in cells) else ""
        yield f'"At least" lacks a figure that is unknown or withheld{ending}.'
    if any(cell.endswith(SENSITIVE_MARK) for cell in cells):
        yield f"A figure with {SENSITIVE_MARK} is sensitive, or includes one that is."
    if any(entry.figures.has_strike_teams for entry in rollup.entries):
        yield "A strike team counts as 5 engines or 2 crews."


def _late(rollup: Rollup) -> Iterator[Part]:
    yield Heading("Late reports")
    cautions = cautions_on_lateness(rollup)
    if not rollup.late and not cautions:
        yield Prose("None.")
    for entry in rollup.late:
        if entry.due is None:
            yield Item(entry.name, "late.")
            continue
        text = f"{spell_span(rollup.scope.at.timestamp() - entry.due)} late, due {_time(rollup, entry.due)}."
        if entry.figures.as_of is not None:
            text += f" Its figures are as of {_time(rollup, entry.figures.as_of)}."
        yield Item(entry.name, text)
    for caution in cautions:
        yield Item(caution.name, caution.text)


def _needs(rollup: Rollup) -> Iterator[Part]:
    yield Heading("Critical needs")
    if any(rollup.needs.values()):
        yield Prose("Each time frame runs from the time of the report that asks.")
    else:
        yield Prose("None are reported.")
    times = {entry.id: _time(rollup, as_of) for entry in rollup.entries if (as_of := entry.figures.as_of) is not None}
    for frame, needs in rollup.needs.items():
        if needs:
            yield Heading(time_frame_words(TIME_FRAMES.get(frame, frame)).capitalize(), level=3)
        for entry, text in needs:
            yield Item(_asker(entry, frame, time=times.get(entry.id)), text)
    if unheard := [entry.name for entry in rollup.entries if Topic.NEEDS in entry.figures.withheld]:
        yield Prose(f"The needs of these are withheld: {', '.join(unheard)}.")


def _asker(entry: RolledIncident, frame: str, *, time: str | None) -> str:
    figures = entry.figures
    facts = [time] if time else []
    if frame == "h12" and figures.looks_ahead:
        facts.append("for its next operational period")
    if figures.is_final:
        facts.append("in its Final")
    if Topic.NEEDS in entry.sensitive:
        facts.append("SENSITIVE")
    return f"{entry.name} ({', '.join(facts)})" if facts else entry.name


def _stories(rollup: Rollup) -> Iterator[Part]:
    yield Heading("Incidents")
    for entry in rollup.entries:
        number = entry.figures.text("incident.number")
        name = f"{entry.name} ({number})" if number else entry.name
        yield Story(name, marks_of(entry), paragraph_of(entry, rollup.scope))


def _tables(rollup: Rollup, *, is_narrow: bool) -> Iterator[Part]:
    tables = IncidentTables(rollup, is_narrow=is_narrow)
    headed = {"Size and effort": tables.size_and_effort(), "People, to date": tables.people()}
    for heading, table in headed.items():
        if table:
            yield Heading(heading)
            yield table
            if key := _key_to(table, is_narrow=is_narrow):
                yield Prose(key)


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
        f"{NARROW_WITHHELD}: withheld.": NARROW_WITHHELD in cells,
    }
    return " ".join(meaning for meaning, is_used in meanings.items() if is_used)


def _left_out_sentences(rollup: Rollup) -> Iterator[str]:
    scope = rollup.scope
    if rollup.ended:
        yield f"{plural(rollup.ended, 'incident')} that ended before {_time(rollup, scope.window_start)}."
    if rollup.later:
        yield f"Reports of {plural(rollup.later, 'incident')} for times after {_time(rollup, scope.at.timestamp())}."
    if rollup.other_kind:
        yield f"{plural(rollup.other_kind, 'real incident' if scope.exercise else 'exercise')}."


def _left_out(rollup: Rollup) -> Iterator[Part]:
    sentences = list(_left_out_sentences(rollup))
    if sentences or rollup.not_counted:
        yield Heading("Not counted")
    for remark in rollup.not_counted:
        yield Item(remark.name, f"{remark.text}.")
    for sentence in sentences:
        yield Item("", sentence)
