"""Counts, money, percentages, sizes and resource cells."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import NamedTuple

from .kinds import LONGEST_VALUE, Context, Kind, Reading, Unreadable

_WHOLE = r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3}){1,4}|[0-9]{1,15})"
_NUMBER = rf"(?:{_WHOLE}(?:\.[0-9]{{1,9}})?|\.[0-9]{{1,9}})"
_ABOUT = r"(?:est(?:imated?)?|approx(?:imately)?|about|appx)\.?"
_ESTIMATE = re.compile(rf"^(?:[~≈]|{_ABOUT}|ca?\.) ?|,? ?(?:\({_ABOUT}\)|(?<![a-z])(?:{_ABOUT}|e\.?))$", re.I)
_SCALES = {"k": 10**3, "thousand": 10**3, "m": 10**6, "mm": 10**6, "mil": 10**6, "million": 10**6}
_SCALES |= {"b": 10**9, "bn": 10**9, "billion": 10**9}
_SCALED = re.compile(rf"({_NUMBER}) ?({'|'.join(_SCALES)})?", re.I | re.A)
_NOTHING = ("none", "nil", "zero")
_IN_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_SPACED_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3}){1,4}(?:\.[0-9]{1,2})?")


class Count(NamedTuple):
    number: int
    estimate: bool = False


class Size(NamedTuple):
    number: Decimal
    unit: str
    estimate: bool

    def in_unit_of(self, other: Size) -> Decimal | None:
        """None where the two cannot be compared, as with acres and buildings."""
        if self.unit.casefold().rstrip("s") == other.unit.casefold().rstrip("s"):
            return self.number
        if self.unit in _ACRES_IN and other.unit in _ACRES_IN:
            return self.number * _ACRES_IN[self.unit] / _ACRES_IN[other.unit]
        return None

    def exceeds(self, other: Size) -> bool:
        number = self.in_unit_of(other)
        return number is not None and number > other.number


class Cell(NamedTuple):
    """Resources over personnel. None is a half that was left out or is unknown."""

    resources: int | None
    personnel: int | None


def plain(number: Decimal, grouped: bool = False) -> str:
    return format(number.normalize(), ",f" if grouped else "f")


def _without_estimate(text: str) -> tuple[str, bool]:
    bare = _ESTIMATE.sub("", text)
    return bare, bare != text


def _scaled(text: str) -> Decimal | None:
    if text.casefold() in _NOTHING:
        return Decimal(0)
    if _SPACED_THOUSANDS.fullmatch(text):
        text = text.replace(" ", "")
    match = _SCALED.fullmatch(text)
    if not match:
        return None
    number = Decimal(match[1].replace(",", "")) * _SCALES.get((match[2] or "").lower(), 1)
    return number if number < 10**15 else None


def count_reading(count: Count) -> Reading:
    suffix = " est." if count.estimate else ""
    return Reading(count, f"{count.number}{suffix}", f"{count.number:,}{suffix}")


def _count(text: str, _: Context) -> Reading:
    bare, estimate = _without_estimate(text)
    if bare.casefold() in _IN_WORDS:
        return count_reading(Count(_IN_WORDS.index(bare.casefold()) + 1, estimate))
    if bare.startswith("+"):
        raise Unreadable("adds to the last report, and only at the keyboard. Enter the number itself.")
    digits = bare[1:] if bare.startswith(("-", "−")) else bare
    number = _scaled(digits)
    # 1.000 is a thousand to some people and one to others.
    if number is None or number % 1 or re.search(r"\.[0-9]{3}$", digits):
        raise Unreadable('is not a whole number. Enter one like 12, 1200 est, "unk" or N/A.')
    return count_reading(Count(int(number if digits == bare else -number), estimate))


def money_reading(amount: Decimal) -> Reading:
    return Reading(amount, plain(amount), f"${amount:,.2f}" if amount % 1 else f"${amount:,.0f}")


def _money(text: str, _: Context) -> Reading:
    # Both money blocks are estimates by their titles, so saying so again adds nothing.
    bare = re.sub(r"^(?:us ?\$|\$|usd) ?| ?(?:dollars?|usd|\$)$", "", _without_estimate(text)[0], flags=re.I)
    if re.match(r"[-−(]", bare):
        raise Unreadable("is negative, and a cost cannot be. Enter dollars, like 850k.")
    amount = _scaled(bare)
    if amount is None or amount * 100 % 1 or re.search(r"\.[0-9]{3}$", bare):
        raise Unreadable("is not an amount of dollars. Enter one like 185,000, 850k or 1.2m.")
    return money_reading(amount)


def _percent(text: str, _: Context) -> Reading:
    text = "0" if text.casefold() in _NOTHING else text
    match = re.fullmatch(r"(-?(?:[0-9]{1,9}(?:\.[0-9]{1,9})?|\.[0-9]{1,9})) ?(?:%|per ?cent|pct\.?)?", text, re.I)
    if not match:
        raise Unreadable("is not a percentage. Enter a number from 0 to 100.")
    number = Decimal(match[1])
    if not 0 <= number <= 100:
        raise Unreadable("is outside 0 to 100. Enter the share that is done.")
    return Reading(number, plain(abs(number)), plain(abs(number)) + "%")


_UNITS = {
    "acres": r"ac(?:res?|s)?",
    "sq mi": r"(?:sq\.?|square) ?mi(?:les?)?|mi\^?[2²]",
    "hectares": r"ha|hectares?",
    "sq km": r"(?:sq\.?|square) ?(?:km|kilomet(?:er|re)s?)|km\^?[2²]",
    "sq ft": r"(?:sq\.?|square) ?(?:ft|feet|foot)|ft\^?[2²]",
    "miles": r"mi(?:les?)?",
}
_ACRES_IN = {
    "acres": Decimal(1),
    "sq mi": Decimal(640),
    "hectares": Decimal("2.471054"),
    "sq km": Decimal("247.1054"),
    "sq ft": 1 / Decimal(43560),
}
_SIZE = re.compile(rf"({_NUMBER})(k\b| (?:thousand|million)\b)? ?([a-z][a-z. ]*(?:\^?[2²])?)?", re.I | re.A)


def size_reading(size: Size) -> Reading:
    unit = size.unit[:-1] if size.number == 1 and size.unit in ("acres", "hectares", "miles") else size.unit
    text = f"{plain(size.number, grouped=True)} {unit}".strip() + (" (est.)" if size.estimate else "")
    return Reading(size, text, text, "" if unit else "has no unit. Add one, like acres or sq mi.")


def _size(text: str, _: Context) -> Reading:
    bare, estimate = _without_estimate(text) if len(text) <= LONGEST_VALUE else ("", False)
    match = _SIZE.fullmatch(bare)
    if not match:
        has_unit = not bare or any(letter.isalpha() for letter in bare)
        return Reading(None, text, text, "" if has_unit else "has no unit. Add one, like acres or sq mi.")
    number = Decimal(match[1].replace(",", "")) * _SCALES.get((match[2] or "").strip().lower(), 1)
    typed = (match[3] or "").strip()
    unit = next((name for name, pattern in _UNITS.items() if re.fullmatch(rf"(?:{pattern})\.?", typed, re.I)), None)
    if typed and not unit:  # someone's own words stay as they are, and can still be compared
        return Reading(Size(number, typed, estimate), text, text)
    return size_reading(Size(number, unit or "", estimate))


def _cell(text: str, _: Context) -> Reading:
    half = rf"({_WHOLE}|unk(?:nown)?|\?)"
    match = re.fullmatch(rf"{half}(?: ?/ ?{half}?)?", "0" if text.casefold() in _NOTHING else text, re.I)
    if not match:
        if re.fullmatch(r"\d+-[a-z]{3}|[a-z]{3}-\d+|\d+/\d+/\d{4}", text, re.I):
            raise Unreadable("looks like a spreadsheet's date. Enter resources/personnel, like 3/8.")
        raise Unreadable("is not resources/personnel. Enter it like 3/8.")
    cell = Cell(*(int(part.replace(",", "")) if part and part[0].isdigit() else None for part in match.groups()))
    halves = ["unknown" if number is None else str(number) for number in cell]
    tidy = "/".join(halves if match[2] else halves[:1])
    return Reading(cell, tidy, tidy)


def _report_number(text: str, _: Context) -> Reading:
    """Agencies number reports their own way (2A, 004), so anything reads; only plain numbers are compared."""
    match = re.fullmatch(r"#? ?([0-9]{1,9})", text)
    return Reading(int(match[1]), match[1], match[1]) if match else Reading(None, text, text)


COUNT = Kind("count", _count, numeric=True, may_be_unknown=True)
MONEY = Kind("cost", _money, numeric=True, may_be_unknown=True)
PERCENT = Kind("percentage", _percent, numeric=True, may_be_unknown=True)
SIZE = Kind("size", _size, may_be_unknown=True)
CELL = Kind("cell", _cell, may_be_unknown=True)
REPORT_NUMBER = Kind("report number", _report_number, numeric=True)
