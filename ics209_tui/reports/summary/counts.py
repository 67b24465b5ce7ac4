"""What a summary says of people and structures. A blank is never said, so it is never taken for a zero."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from ...figures.wording import PEOPLE_WORDS, count_words
from ...form.topics import Topic
from ...form.totals import Total, add, term
from ...values.kinds import NOT_APPLICABLE, UNKNOWN, Reading
from .fitting import Fact, Rank, Wording
from .source import Source


class _Row(NamedTuple):
    name: str  # in a draft
    rank: Rank
    notice_name: str
    only_grows: bool = False  # so a zero is news, and so is each new one


_PEOPLE = (
    _Row("fatalities", Rank.DEATHS, "deaths", only_grows=True),
    _Row("trapped", Rank.TRAPPED, "the trapped"),
    _Row("missing", Rank.MISSING, "the missing"),
    _Row("injured", Rank.INJURED, "injuries", only_grows=True),
    _Row("evacuated", Rank.EVACUATED, "evacuations"),
    _Row("in_shelters", Rank.SHELTERED, "shelters"),
    _Row("sheltering_in_place", Rank.SHELTERED, "shelters"),
    _Row("quarantined", Rank.SHELTERED, "quarantine"),
)
_DAMAGE = {"destroyed": Rank.DESTROYED, "damaged": Rank.DAMAGED, "threatened": Rank.THREATENED}
_RESIDENTIAL = ("residences", "multiple")


class People(NamedTuple):
    to_date: list[Fact]
    this_period: list[Fact]  # the counts that no total to date takes in


def people(source: Source, table: str, *, say_new: bool) -> People:
    """`table` is "public" or "responders". With `say_new`, a total may say how many of it are this period's."""
    facts = People(to_date=[], this_period=[])
    for row in _PEOPLE:
        if table == "responders":
            row = row._replace(notice_name=f"{row.notice_name} among responders")
        if table == "responders" and row.rank is Rank.INJURED:
            row = row._replace(rank=Rank.RESPONDERS_INJURED)
        period_key = f"{table}.{row.name}.period"
        total_key = f"{table}.{row.name}.to_date"
        if source.edition.field(total_key) is None:
            continue
        period = source.report.read(period_key)
        total = source.report.read(total_key)
        wordings = _count(source, total_key, row)
        if not _takes_in(total, period):
            facts.this_period.append(_fact(row, _count(source, period_key, row)))
        elif say_new and wordings and period.value.number > 0 and row.only_grows:
            wordings.append(Wording(Rank.THIS_PERIOD, f"{wordings[0].text} ({period.spelled} new)"))
        facts.to_date.append(_fact(row, wordings))
    return facts


def _takes_in(total: Reading, period: Reading) -> bool:
    return total.value is not None and period.value is not None and period.value.number <= total.value.number


def _fact(row: _Row, wordings: list[Wording]) -> Fact:
    is_zero = bool(wordings) and wordings[0].rank is Rank.ZERO_COUNTS
    return Fact("" if is_zero else row.notice_name, wordings)


def _count(source: Source, key: str, row: _Row) -> list[Wording]:
    reading = source.report.read(key)
    if reading.stored in ("", NOT_APPLICABLE):
        return []
    text = count_words(source.figure(key), PEOPLE_WORDS[row.name])
    if reading.stored == UNKNOWN:
        return [Wording(Rank.UNKNOWN_COUNTS, text)]
    if reading.value is None or reading.value.number > 0:
        return [Wording(row.rank, text)]
    if reading.value.number < 0:
        return [Wording(Rank.ZERO_COUNTS, f"{text} (a correction)")]
    return [Wording(Rank.ZERO_COUNTS, text)] if row.only_grows else []


def structures(source: Source) -> list[Fact]:
    """All kinds together, and how many of them are homes."""
    table = source.edition.block(Topic.DAMAGE).table
    assert table
    rows = [row.name for row in table.rows]

    def total_of(names: Collection[str], column: str) -> Total:
        return add(term(source.report.read(f"{table.name}.{name}.{column}")) for name in rows if name in names)

    facts = []
    for column, rank in _DAMAGE.items():
        total = total_of(rows, column)
        residential = total_of(_RESIDENTIAL, column)
        wordings = []
        if total.number > 0:
            wordings.append(Wording(rank, f"{total} {column}"))
            if residential.number > 0:
                wordings.append(Wording(Rank.RESIDENTIAL, f"{total} {column} ({residential} residential)"))
        elif total.lacking:
            wordings.append(Wording(Rank.UNKNOWN_COUNTS, count_words(UNKNOWN, column)))
        facts.append(Fact("structures", wordings))
    return facts
