"""Held facts: deaths that are not cleared, and passages of text. They are known here, and no part of the report.

Holding moves a value into `record.held`, and leaves in its field what may go out. So an older release, which does
not know that list, cannot send it either. Each function gives a new report.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from ..values.kinds import PENDING, UNKNOWN
from ..values.numbers import COUNT
from .death_words import Sentence, death_sentences
from .findings import plural
from .held_list import Held, held_in, held_list
from .number_lists import name_numbers
from .record import TELLTALES
from .report import Report
from .topics import STATUS_TOPICS

STAND_IN = "Details are pending."  # for a required block of which every word is held
RELEASED_LATE = "Held from report"  # and its number, before a passage that a later report releases
_ANCHOR_LENGTH = 40  # characters before a passage, by which its place is found again
_TEXT_RECORD_HASH = "record.text"  # of what went out, so it tells nothing


class HeldDeaths(NamedTuple):
    """The true counts of one table, spelled as in a draft."""

    table: str
    period: str
    to_date: str


class Passage(NamedTuple):
    key: str
    text: str
    after: str = ""
    ending: str = ""
    origin: str = ""


def releasable(report: Report) -> Report:
    """The report as it may leave this machine or be listed: nothing in it depends on a held value."""
    if not report.is_holding:
        return report
    public = report.copy()
    for table, cleared in _cleared_totals(report).items():  # again, in case somebody has typed over them
        _mask(public, table, cleared)
    for key in TELLTALES - {_TEXT_RECORD_HASH}:
        public[key] = ""
    return public


def released(report: Report) -> Report:
    """The report with every held fact back in its place."""
    report = with_deaths_released(report)
    return with_passages_released(report, held_passages(report))


def fit_to_send(report: Report, previous: Report | None, revised: Report | None = None) -> tuple[Report, str]:
    """A draft with its uncleared deaths held, and the sentences that tell of them; and what to tell the user."""
    if report.submitted or report.received:
        return report, ""
    notices = []
    if uncleared_tables(report, previous, revised):
        report = with_deaths_held(report, previous, revised)
        notices.append("The draft's deaths are not cleared, so they go as pending.")
    sentences = death_sentences(report, previous) if held_deaths(report) else []

    def blocks(some: list[Sentence]) -> str:
        return name_numbers({report.edition.block_of(sentence.key) for sentence in some})

    if cut := [sentence for sentence in sentences if sentence.can_be_held]:
        notices.append(f"Left out of {blocks(cut)}: {plural(len(cut), 'sentence')} that may tell of a held death.")
    if names := [sentence for sentence in sentences if not sentence.can_be_held]:
        notices.append(f"A name in {blocks(names)} may tell of a held death, and is not left out.")
    return with_sentences_held(report, sentences), " ".join(notices)


# Which deaths are not cleared


def death_keys(table: str) -> tuple[str, str]:
    """The keys of this period's deaths and of the total, in "public" or "responders"."""
    return f"{table}.fatalities.period", f"{table}.fatalities.to_date"


def _number(text: str) -> int | None:
    count = COUNT.read(text).value
    return int(count.number) if count else None


def _count(report: Report | None, key: str) -> int:
    return (_number(report[key]) or 0) if report else 0


def _has_new_deaths(report: Report, previous: Report | None, table: str) -> bool:
    """What cannot be read counts, since "2 (kin not told)" would go out as it was typed."""
    period, to_date = death_keys(table)
    if report.read(period).error or (
        report.read(to_date).error and not (previous and previous[to_date] == report[to_date])
    ):
        return True
    return _count(report, period) > 0 or _count(report, to_date) > _count(previous, to_date)


def new_fatalities(report: Report, previous: Report | None) -> bool:
    """Does it tell of a death that the previous report did not? One that is held is not told of."""
    report = releasable(report)
    return any(_has_new_deaths(report, previous and releasable(previous), table) for table in STATUS_TOPICS)


def uncleared_tables(report: Report, previous: Report | None, revised: Report | None = None) -> list[str]:
    """The tables with new deaths that are neither held nor cleared, in this draft or in the report that it corrects."""
    cleared = dict(line.partition(" ")[::2] for line in report.record.cleared)
    allowances = [Report(cleared)] if cleared else []
    if revised and revised.record.fatalities_cleared:
        allowances.append(revised)
    public = releasable(report)
    previous = previous and releasable(previous)
    return [
        table
        for table in STATUS_TOPICS
        if _has_new_deaths(public, previous, table) and not any(_covers(one, public, table) for one in allowances)
    ]


def _covers(allowance: Report, report: Report, table: str) -> bool:
    keys = death_keys(table)
    return not any(report.read(key).error or _count(report, key) > _count(allowance, key) for key in keys)


def fatalities_to_clear(report: Report, previous: Report | None, revised: Report | None) -> bool:
    return bool(uncleared_tables(report, previous, revised))


def with_deaths_cleared(report: Report, tables: Collection[str] = STATUS_TOPICS) -> Report:
    """A draft that remembers those tables' counts of the dead as cleared. A later rise is not."""
    cleared = without_clearance(report, tables)
    keys = [key for table in tables for key in death_keys(table) if _count(report, key)]
    cleared.record.cleared = [*cleared.record.cleared, *(f"{key} {_count(report, key)}" for key in keys)]
    return cleared


def cleared_tables(report: Report) -> list[str]:
    """Those whose deaths were cleared in this draft."""
    keys = {line.partition(" ")[0] for line in report.record.cleared}
    return [table for table in STATUS_TOPICS if keys.intersection(death_keys(table))]


def without_clearance(report: Report, tables: Collection[str]) -> Report:
    keys = [key for table in tables for key in death_keys(table)]
    rest = report.copy()
    rest.record.cleared = [line for line in report.record.cleared if line.partition(" ")[0] not in keys]
    return rest


# Holding deaths


def _mask(report: Report, table: str, cleared: str) -> None:
    period, to_date = death_keys(table)
    report[period] = PENDING
    report[to_date] = cleared


def _cleared_totals(report: Report) -> dict[str, str]:
    """For each table whose deaths are held, the total that goes out."""
    facts = held_in(report)
    totals = {}
    for table in STATUS_TOPICS:
        period, to_date = death_keys(table)
        if own := {fact.field: fact.cleared for fact in facts if fact.field in (period, to_date)}:
            totals[table] = own.get(to_date) or PENDING
    return totals


def _released_so_far(report: Report, table: str) -> int:
    """How many of the table's new deaths this report lets out, while it holds the rest."""
    period = death_keys(table)[0]
    return next((_number(fact.cleared) or 0 for fact in held_in(report) if fact.field == period), 0)


def _of_earlier_periods(report: Report, table: str) -> int:
    """How many of the table's deaths were held already by the report that this one follows."""
    period = death_keys(table)[0]
    return next((_number(fact.earlier) or 0 for fact in held_in(report) if fact.field == period), 0)


def _last_cleared(table: str, *earlier: Report | None) -> str:
    """The total of the last report that has gone out; `pending` for none, so that nothing says "0 dead"."""
    for report in earlier:
        if report:
            dead = max(_count(releasable(report), key) for key in death_keys(table))
            if dead > 0:
                return str(dead)
    return PENDING


def _hold(report: Report, deaths: HeldDeaths, cleared: str, released: int = 0, earlier: int | None = None) -> None:
    period, to_date = death_keys(deaths.table)
    if earlier is None:
        earlier = _of_earlier_periods(report, deaths.table)
    others = [fact for fact in held_in(report) if fact.field not in (period, to_date)]
    own = [
        Held(period, deaths.period, cleared=str(released or ""), earlier=str(earlier or "")),
        Held(to_date, deaths.to_date, cleared=cleared),
    ]
    report.record.held = held_list([*others, *own])
    _mask(report, deaths.table, cleared)


def with_deaths_held(
    report: Report, previous: Report | None, revised: Report | None = None, tables: Collection[str] = STATUS_TOPICS
) -> Report:
    """The report with its uncleared deaths held, and any that were typed over a held count taken into the hold."""
    held = report.copy()
    cleared = _cleared_totals(report)
    for deaths in held_deaths(report):
        if deaths.table in tables:
            _hold(held, deaths, cleared[deaths.table], _released_so_far(report, deaths.table))
    whole = with_deaths_released(report)  # a table that is cleared only in part has its true counts in the hold
    for table in uncleared_tables(report, previous, revised):
        if table in tables:
            period, to_date = (whole.read(key).stored for key in death_keys(table))
            _hold(held, HeldDeaths(table, period, to_date), _last_cleared(table, revised, previous))
    return held


def held_deaths(report: Report) -> list[HeldDeaths]:
    """The true counts, for this machine's screen alone. A count that was typed over a held one replaces it."""
    kept = {fact.field: fact.value for fact in held_in(report)}
    found = []
    for table, cleared in _cleared_totals(report).items():
        period_key, to_date_key = death_keys(table)
        typed_period = _typed_over(report, period_key, PENDING)
        typed_total = _typed_over(report, to_date_key, cleared)
        period = typed_period or _less(typed_total, cleared) or kept.get(period_key, "")
        to_date = typed_total or _plus(typed_period, cleared) or kept.get(to_date_key, "")
        found.append(HeldDeaths(table, period, to_date))
    return found


def _typed_over(report: Report, key: str, mask: str) -> str:
    """What was typed in place of what goes out; "" if that says no more than it did."""
    stored = report.read(key).stored
    return "" if stored in (mask, PENDING, UNKNOWN) else stored


def _plus(count: str, cleared: str) -> str:
    number = _number(count)
    return "" if number is None else str(number + (_number(cleared) or 0))


def _less(total: str, cleared: str) -> str:
    number = _number(total)
    return "" if number is None else str(number - (_number(cleared) or 0))


def _of_this_period(report: Report, deaths: HeldDeaths) -> str:
    """Those of earlier periods go in the total alone, or a reader would take them for fresh deaths."""
    unreported = _number(deaths.period)
    gone = _released_so_far(report, deaths.table)
    earlier = _of_earlier_periods(report, deaths.table)
    if unreported is None or not (gone or earlier):
        return deaths.period
    return str(max(unreported + gone - earlier, 0))


def _whole_total(report: Report, deaths: HeldDeaths) -> str:
    """For held deaths that were given no total. It stays blank unless this period's count leaves some out."""
    if not _of_earlier_periods(report, deaths.table):
        return ""
    return _plus(deaths.period, _cleared_totals(report)[deaths.table])


def as_basis(previous: Report, draft: Report) -> Report:
    """The report that a draft's totals go on from: with the deaths in it that the draft holds no more."""
    if not previous.is_holding:
        return previous
    released_tables = _cleared_totals(previous).keys() - _cleared_totals(draft).keys()
    return with_deaths_released(previous, released_tables) if released_tables else previous


def with_deaths_released(report: Report, tables: Collection[str] = STATUS_TOPICS) -> Report:
    """The true counts back in their cells. They still have to be cleared before they are submitted."""
    whole = report.copy()
    for deaths in held_deaths(report):
        if deaths.table in tables:
            period, to_date = death_keys(deaths.table)
            whole[period] = _of_this_period(report, deaths)
            whole[to_date] = deaths.to_date or _whole_total(report, deaths)
    keys = [key for table in tables for key in death_keys(table)]
    whole.record.held = held_list(fact for fact in held_in(report) if fact.field not in keys)
    return whole


def with_some_deaths_released(report: Report, table: str, count: int) -> Report:
    """That many of a table's held deaths added to the total that goes out. They still have to be cleared."""
    deaths = next(deaths for deaths in held_deaths(report) if deaths.table == table)
    cleared = _cleared_totals(report)[table]
    rest = HeldDeaths(table, _less(deaths.period, str(count)), deaths.to_date or _plus(deaths.period, cleared))
    some = report.copy()
    _hold(some, rest, _plus(str(count), cleared), _released_so_far(report, table) + count)
    return some


def carry_holds(last: Report, draft: Report) -> None:
    """Keeps held in the next draft what `last` held. Every death that has not gone out is new to its readers."""
    number = last.value("incident.report_number")
    origin = str(last.sequence if number is None else number)
    draft.record.held = held_list(
        fact if _is_death(fact) or fact.origin else fact._replace(origin=origin) for fact in held_in(last)
    )
    cleared = _cleared_totals(last)
    for deaths in held_deaths(last):
        unreported = _less(deaths.to_date, cleared[deaths.table]) or deaths.period
        _hold(draft, deaths._replace(period=unreported), cleared[deaths.table], earlier=_number(unreported) or 0)


# Holding passages


def _is_death(fact: Held) -> bool:
    return any(fact.field in death_keys(table) for table in STATUS_TOPICS)


def held_passages(report: Report) -> list[Passage]:
    """In the order in which they were held."""
    return [_passage(fact) for fact in held_in(report) if not _is_death(fact)]


def _passage(fact: Held) -> Passage:
    return Passage(fact.field, fact.value, fact.after, fact.ending, fact.origin)


def with_passage_held(report: Report, key: str, start: int, end: int) -> Report:
    """The report with that part of a field's text cut out and held."""
    text = report[key]
    passage = text[start:end].strip()
    if not passage or passage == STAND_IN:
        return report
    start = text.index(passage, start)
    before = text[:start].rstrip(" ")
    after = text[start + len(passage) :].lstrip(" ")
    starts_line = not before or before.endswith("\n")
    ending = "\n" if starts_line and after.startswith("\n") else ""
    held = report.copy()
    held[key] = _joined(before, after.removeprefix(ending))
    field = report.edition.field(key)
    if field and field.required and not held.filled(key):
        held[key] = STAND_IN
    fact = Held(key, passage, after=before[-_ANCHOR_LENGTH:], ending=ending)
    held.record.held = held_list([*held_in(report), fact])
    return held


def with_sentences_held(report: Report, sentences: list[Sentence]) -> Report:
    """The last goes first, so that the others stay where they were found."""
    for sentence in reversed(sentences):
        if sentence.can_be_held:
            report = with_passage_held(report, sentence.key, sentence.start, sentence.end)
    return report


def _joined(before: str, after: str) -> str:
    """Two pieces of text, with a space between them unless a line ends there."""
    gap = "" if before.endswith("\n") or after.startswith("\n") else " "
    return f"{before}{gap}{after}".strip()


def without_passage(report: Report, passage: Passage) -> Report:
    """The report with a held passage thrown away."""
    rest = report.copy()
    rest.record.held = held_list(fact for fact in held_in(report) if _passage(fact) != passage)
    return rest


def with_passages_released(report: Report, passages: list[Passage]) -> Report:
    """This report's go back last first, so that each finds its place. Earlier reports' follow, the oldest first."""
    own = [passage for passage in reversed(passages) if not passage.origin]
    for passage in own + [passage for passage in passages if passage.origin]:
        report = with_passage_released(report, passage)
    return report


def with_passage_released(report: Report, passage: Passage) -> Report:
    """The passage back after the words that it followed or, if those are gone, at the end of its field.

    One from an earlier report goes at the end and says so, or its "at 0630" would be read as this period's.
    """
    whole = without_passage(report, passage)
    text = report[passage.key].removeprefix(STAND_IN).strip()
    if passage.origin:
        whole[passage.key] = _joined(text, f"{RELEASED_LATE} {passage.origin}: {passage.text}")
        return whole
    if passage.after.endswith("\n"):
        text += "\n"  # in case it stood last
    place = text.find(passage.after)
    cut = len(text) if place < 0 else place + len(passage.after)
    whole[passage.key] = _joined(_joined(text[:cut], passage.text) + passage.ending, text[cut:].lstrip(" "))
    return whole
