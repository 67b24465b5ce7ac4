"""What a summary says of people and structures. A blank is never said, so it is never taken for a zero."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from ...figures.wording import PEOPLE_WORDS, count_words, now_words, pending_words
from ...form.holding import death_keys
from ...form.now import now_key
from ...form.topics import Topic
from ...form.totals import Total, add, term
from ...values.kinds import NOT_APPLICABLE, PENDING, UNKNOWN, Reading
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
    now: list[Fact]  # each with its total to date
    to_date: list[Fact]
    this_period: list[Fact]  # the counts that no total to date takes in


def people(source: Source, table: str, *, say_new: bool) -> People:
    """`table` is "public" or "responders". With `say_new`, a total may say how many of it are this period's."""
    facts = People(now=[], to_date=[], this_period=[])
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
        if PENDING in (period.stored, total.stored):
            facts.to_date.append(_fact(row, _pending(source, table)))
            continue
        if not _takes_in(total, period):
            facts.this_period.append(_fact(row, _count(source, period_key, row)))
        if source.report.read(now_key(source.report, total_key)).stored not in ("", NOT_APPLICABLE):
            if source.report.is_final and _number(total) > 0:
                facts.to_date.append(_fact(row, [_in_the_end(source, total_key, row)]))
            else:
                facts.now.append(_fact(row, _now(source, total_key, row)))
            continue
        wordings = _count(source, total_key, row) or _come_down(source, total_key, row)
        last = source.earlier(total_key)
        if row.only_grows and last and total.value is not None and 0 <= _number(total) < _number(last):
            wordings.append(Wording(Rank.CHANGE, f"{wordings[0].text} (corrected from {last.spelled})", step=1))
        elif say_new and row.only_grows and (news := _new_ones(source, period_key, total_key)):
            wordings.append(Wording(Rank.THIS_PERIOD, f"{wordings[0].text} ({news})"))
        facts.to_date.append(_fact(row, wordings))
    return facts


def _new_ones(source: Source, period_key: str, total_key: str) -> str:
    """Such as "2 new"; "" if there are none."""
    period = source.report.read(period_key)
    total = source.report.read(total_key)
    if source.was_pending(period_key):  # they may be days old
        unreported = _number(total) - _number(source.earlier(total_key))
        return f"{unreported:,} not reported before" if unreported > 0 else ""
    return f"{period.spelled} new" if _takes_in(total, period) and _number(period) > 0 else ""


def _number(reading: Reading | None) -> int:
    return int(reading.value.number) if reading and reading.value else 0


def _is_none(reading: Reading) -> bool:
    return reading.value is not None and reading.value.number == 0


def _pending(source: Source, table: str) -> list[Wording]:
    """Never "0 dead", and never a total that looks complete."""
    known = max(_number(source.report.read(key)) for key in death_keys(table))
    if known <= 0:
        return [Wording(Rank.DEATHS, f"deaths {PENDING}"), Wording(Rank.FULLER_MARKS, pending_words("", "dead"))]
    fuller = pending_words(str(Total(known, known=1, lacking=1)), "dead")
    return [Wording(Rank.DEATHS, f"{known:,}+ dead"), Wording(Rank.NAME, fuller, step=1)]


def _now(source: Source, total_key: str, row: _Row) -> list[Wording]:
    """Such as "1 missing, of 3". None is said only where there have been some."""
    key = now_key(source.report, total_key)
    now = source.report.read(key)
    total = source.report.read(total_key)
    words = PEOPLE_WORDS[row.name]
    figure = "0" if _is_none(now) else source.figure(key)
    rank = Rank.UNKNOWN_COUNTS if now.stored == UNKNOWN and _number(total) <= 0 else row.rank
    if _is_none(now):
        last_now = source.earlier(key)
        if max(_number(total), _number(last_now)) <= 0:
            return []
        rank = Rank.ZERO_COUNTS if last_now and _is_none(last_now) else min(row.rank, Rank.EVACUATED)
    wordings = [Wording(rank, now_words(figure, words))]
    if _number(total) > _number(now):
        wordings.append(Wording(max(rank, Rank.CHANGE), now_words(figure, words, total.spelled), step=1))
    return wordings


def _in_the_end(source: Source, total_key: str, row: _Row) -> Wording:
    """For a Final, such as "126 were evacuated (none now)"."""
    key = now_key(source.report, total_key)
    now = source.report.read(key)
    total = source.report.read(total_key)
    were = "was" if _number(total) == 1 else "were"
    figure = "none" if _is_none(now) else source.figure(key)
    still = "still " if _number(now) > 0 else ""
    return Wording(row.rank, f"{total.spelled} {were} {PEOPLE_WORDS[row.name]} ({still}{figure} now)")


def _come_down(source: Source, total_key: str, row: _Row) -> list[Wording]:
    """Some agencies give no count for now, and lower the total itself."""
    last = source.earlier(total_key)
    if last is None or _number(last) <= 0 or not _is_none(source.report.read(total_key)):
        return []
    return [Wording(min(row.rank, Rank.EVACUATED), f"none now {PEOPLE_WORDS[row.name]} (down from {last.spelled})")]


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
        words = f"still {column}" if column == "threatened" and source.report.is_final else column
        wordings = []
        if total.number > 0:
            wordings.append(Wording(rank, f"{total} {words}"))
            if residential.number > 0:
                wordings.append(Wording(Rank.RESIDENTIAL, f"{total} {words} ({residential} residential)"))
        elif total.lacking:
            wordings.append(Wording(Rank.UNKNOWN_COUNTS, count_words(UNKNOWN, column)))
        facts.append(Fact("structures", wordings))
    return facts
