"""What a summary says of the incident's size and percentages, and of how they have changed."""

from __future__ import annotations

from ...figures.wording import percent_change_words, size_change_words
from ...values.kinds import NOT_APPLICABLE
from ...values.numbers import Size
from .fitting import Fact, Rank, Wording
from .source import Source

_SIZE = "incident.size"
_PERCENTAGES = {"incident.percent_contained": "contained", "incident.percent_completed": "completed"}
_PERIMETER = "incident.percent_perimeter"
_MAX_SIZE_LENGTH = 60


def progress(source: Source) -> list[Fact]:
    facts = [_size(source)]
    for key, word in _PERCENTAGES.items():
        facts.append(_percentage(source, key, word))
    perimeter = source.report.read(_PERIMETER)
    if perimeter.value is not None and perimeter.value < 100:  # or "35% contained" would seem to be of the whole
        word = _PERCENTAGES[source.report.percent_key]
        facts.append(Fact("", [Wording(Rank.CHANGE, f"{perimeter.spelled} of the perimeter to be {word}")]))
    return facts


def _since(source: Source) -> str:
    """Names the report that a change is from, unless that is the one just before."""
    if source.previous is None or source.previous.sequence == source.report.sequence - 1:
        return ""
    number = source.earlier("incident.report_number")
    return f" since report {number.value}" if number else " since an earlier report"


def _size(source: Source) -> Fact:
    report = source.report
    words = source.words(_SIZE, _MAX_SIZE_LENGTH)
    if words in ("", NOT_APPLICABLE):
        return Fact("", [])
    size: Size | None = report.value(_SIZE)
    fuller = f"size {words}"
    earlier = source.earlier(_SIZE)
    if size and earlier and (change := size_change_words(earlier.value, size)):
        fuller += f" ({change}{_since(source)})"
    explains_itself = size is not None and bool(size.unit)
    shorter = words if explains_itself else f"size {words}"
    return Fact("the size", [Wording(Rank.SIZE, shorter), Wording(Rank.CHANGE, fuller)])


def _percentage(source: Source, key: str, word: str) -> Fact:
    report = source.report
    reading = report.read(key)
    if reading.stored in ("", NOT_APPLICABLE):
        return Fact("", [])
    if reading.value is None:
        return Fact("the percentage", [Wording(Rank.UNKNOWN_COUNTS, f"percent {word} {source.figure(key)}")])
    text = f"{reading.spelled} {word}"
    wordings = [Wording(Rank.PERCENT, text)]
    if earlier := source.earlier(key):
        change = percent_change_words(float(earlier.value), float(reading.value))
        wordings.append(Wording(Rank.CHANGE, f"{text} ({change}{_since(source)})"))
    return Fact("the percentage", wordings)
