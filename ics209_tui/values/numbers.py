"""Counts, money, percentages, sizes and resource cells."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from .kinds import LONGEST_VALUE, NOT_APPLICABLE, UNKNOWN, Context, Kind, Reading, Unreadable
from .patterns import compile_on_use

_WHOLE = r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3}){1,4}|[0-9]{1,15})"
_NUMBER = rf"(?:{_WHOLE}(?:\.[0-9]{{1,9}})?|\.[0-9]{{1,9}})"
_ABOUT = r"(?:est(?:imated?)?|approx(?:imately)?|about|appx)\.?"
_ESTIMATE = compile_on_use(rf"^(?:[~≈]|{_ABOUT}|ca?\.) ?|,? ?(?:\({_ABOUT}\)|(?<![a-z])(?:{_ABOUT}|e\.?))$", re.I)
_SCALES = {"k": 10**3, "thousand": 10**3, "m": 10**6, "mm": 10**6, "mil": 10**6, "million": 10**6}
_SCALES |= {"b": 10**9, "bn": 10**9, "billion": 10**9}
_SCALED = compile_on_use(rf"({_NUMBER}) ?({'|'.join(_SCALES)})?", re.I | re.A)
_CONFIRMED = compile_on_use(r"^confirmed:? |,? ?(?:\((?:confirmed|actual|exact)\)|\b(?:confirmed|actual))$", re.I)
_PROGRESS_WORD = compile_on_use(
    r" ?\(?(?:(?P<contained>contain(?:ed|ment))|(?P<completed>complet(?:ed?|ion)))\)?$", re.I
)
_NOTHING = ("none", "nil", "zero")
_IN_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_THREE_DECIMALS = compile_on_use(r"\.[0-9]{3}$")  # 1.000 is a thousand to some people and one to others
_CURRENCY = compile_on_use(r"^(?:us ?\$|\$|usd) ?| ?(?:dollars?|usd|\$)$", re.I)
_PERCENT = compile_on_use(r"(-?(?:[0-9]{1,9}(?:\.[0-9]{1,9})?|\.[0-9]{1,9})) ?(?:%|per ?cent|pct\.?)?", re.I)
_HALF_CELL = rf"({_WHOLE}|unk(?:nown)?|\?)"
_CELL = compile_on_use(rf"{_HALF_CELL}(?: ?/ ?{_HALF_CELL}?)?", re.I)
_SPREADSHEET_DATE = compile_on_use(r"\d+-[a-z]{3}|[a-z]{3}-\d+|\d+/\d+/\d{4}", re.I)
_NO_UNIT = "has no unit. Add one, like acres or sq mi."
_TOO_LARGE = 10**15
_SPACED_THOUSANDS = compile_on_use(r"[1-9][0-9]{0,2}(?: [0-9]{3}){1,4}(?:\.[0-9]{1,2})?")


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


def plain(number: Decimal, *, grouped: bool = False) -> str:
    """With no exponent, and no zeros after its last decimal."""
    return format(number.normalize(), ",f" if grouped else "f")


def _without_estimate(text: str) -> tuple[str, bool]:
    """The text without any word for "about", and whether it had one."""
    bare = _ESTIMATE.sub("", text)
    return bare, bare != text


def _zero_as_digit(text: str) -> str:
    return "0" if text.casefold() in _NOTHING else text


def _multiplied_out(digits: str, scale: str | None) -> Decimal:
    """Given "1.2" and "m", 1200000."""
    factor = _SCALES[scale.strip().lower()] if scale else 1
    return Decimal(digits.replace(",", "")) * factor


def _scaled(text: str) -> Decimal | None:
    """The number in text such as 1,200, 1 200 or 1.2k; None if it is not one."""
    text = _zero_as_digit(text)
    if _SPACED_THOUSANDS.fullmatch(text):
        text = text.replace(" ", "")
    match = _SCALED.fullmatch(text)
    if not match:
        return None
    number = _multiplied_out(match[1], scale=match[2])
    return number if number < _TOO_LARGE else None


def _has_fraction(number: Decimal) -> bool:
    return number % 1 != 0


def count_reading(count: Count) -> Reading:
    suffix = " est." if count.estimate else ""
    return Reading(count, f"{count.number}{suffix}", f"{count.number:,}{suffix}")


def _count(text: str, _: Context) -> Reading:
    bare, estimate = _without_estimate(text)
    if not estimate:
        bare = _CONFIRMED.sub("", bare)
    if bare.casefold() in _IN_WORDS:
        return count_reading(Count(_IN_WORDS.index(bare.casefold()) + 1, estimate=estimate))
    if bare.startswith("+"):
        raise Unreadable("adds to the last report, and only at the keyboard. Enter the number itself.")
    is_negative = bare.startswith(("-", "−"))
    digits = bare[1:] if is_negative else bare
    number = _scaled(digits)
    if number is None or _has_fraction(number) or _THREE_DECIMALS.search(digits):
        raise Unreadable('is not a whole number. Enter one like 12, 1200 est, "unk" or N/A.')
    if is_negative:
        number = -number
    return count_reading(Count(int(number), estimate=estimate))


def money_reading(amount: Decimal) -> Reading:
    spelled = f"${amount:,.2f}" if _has_fraction(amount) else f"${amount:,.0f}"
    return Reading(amount, plain(amount), spelled)


def _money(text: str, _: Context) -> Reading:
    # Both money blocks are estimates by their titles, so saying so again adds nothing.
    bare, _estimate = _without_estimate(text)
    bare = _CURRENCY.sub("", bare)
    if re.match(r"[-−(]", bare):
        raise Unreadable("is negative, and a cost cannot be. Enter dollars, like 850k.")
    amount = _scaled(bare)
    if amount is None or _has_fraction(amount * 100) or _THREE_DECIMALS.search(bare):
        raise Unreadable("is not an amount of dollars. Enter one like 185,000, 850k or 1.2m.")
    return money_reading(amount)


def _percent(text: str, _: Context) -> Reading:
    match = _PERCENT.fullmatch(_zero_as_digit(text))
    if not match:
        raise Unreadable("is not a percentage. Enter a number from 0 to 100.")
    number = Decimal(match[1])
    if not 0 <= number <= 100:
        raise Unreadable("is outside 0 to 100. Enter a percentage.")
    digits = plain(abs(number))  # -0 is 0
    return Reading(number, digits, f"{digits}%")


def _progress(word: str) -> Kind:
    """A percentage that may be typed with its own word, "contained" or "completed", and not with the other."""

    def parse(text: str, context: Context) -> Reading:
        label = _PROGRESS_WORD.search(text)
        if label and label.lastgroup != word:
            raise Unreadable(f"belongs under Percent {label.lastgroup}. Move it there.")
        return _percent(text[: label.start()] if label else text, context)

    return Kind("percentage", parse, numeric=True, may_be_unknown=True)


class ShareSum(NamedTuple):
    """What percentages that should make a whole come to."""

    percent: Decimal | None  # None if no share is a number
    is_partial: bool  # some share is unknown or unreadable

    @property
    def is_wrong(self) -> bool:
        if self.percent is None:
            return False
        return self.percent > 100 if self.is_partial else self.percent != 100

    def __str__(self) -> str:
        if self.percent is None:
            return UNKNOWN if self.is_partial else ""
        spelled = f"{plain(self.percent)}%"
        return f"at least {spelled}" if self.is_partial else spelled


def share_sum(shares: Iterable[Reading]) -> ShareSum:
    numbers = []
    is_partial = False
    for share in shares:
        if share.value is not None:
            numbers.append(share.value)
        elif share.stored not in ("", NOT_APPLICABLE):
            is_partial = True
    return ShareSum(percent=sum(numbers, Decimal(0)) if numbers else None, is_partial=is_partial)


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
_SIZE = compile_on_use(rf"({_NUMBER})(k\b| (?:thousand|million)\b)? ?([a-z][a-z. ]*(?:\^?[2²])?)?", re.I | re.A)


def size_reading(size: Size) -> Reading:
    words = [plain(size.number, grouped=True)]
    if size.number == 1 and size.unit in ("acres", "hectares", "miles"):
        words.append(size.unit.removesuffix("s"))
    elif size.unit:
        words.append(size.unit)
    if size.estimate:
        words.append("(est.)")
    text = " ".join(words)
    return Reading(size, text, text, doubt="" if size.unit else _NO_UNIT)


def _known_unit(typed: str) -> str:
    """Its tidy name; "" if it is none of ours."""
    for name, pattern in _UNITS.items():
        if re.fullmatch(rf"(?:{pattern})\.?", typed, re.I):
            return name
    return ""


def _size(text: str, _: Context) -> Reading:
    """Any words will do for a size, but only a number with a unit has a value."""
    if len(text) > LONGEST_VALUE:
        return Reading(None, text, text)
    bare, estimate = _without_estimate(text)
    match = _SIZE.fullmatch(bare)
    if not match:
        if _known_unit(bare):  # typed over the number, in the belief that it would be added to it
            return Reading(None, text, text, doubt=f"has no number. Type both, like 120 {bare}.")
        has_unit = not bare or any(letter.isalpha() for letter in bare)
        return Reading(None, text, text, doubt="" if has_unit else _NO_UNIT)
    number = _multiplied_out(match[1], scale=match[2])
    typed_unit = (match[3] or "").strip()
    unit = _known_unit(typed_unit)
    if typed_unit and not unit:  # someone's own words stay as they are, and can still be compared
        return Reading(Size(number, typed_unit, estimate), text, text)
    return size_reading(Size(number, unit, estimate))


def _half_of_cell(typed: str | None) -> int | None:
    if typed and typed[0].isdigit():
        return int(typed.replace(",", ""))
    return None


def _cell(text: str, _: Context) -> Reading:
    match = _CELL.fullmatch(_zero_as_digit(text))
    if not match:
        if _SPREADSHEET_DATE.fullmatch(text):
            raise Unreadable("looks like a spreadsheet's date. Enter resources/personnel, like 3/8.")
        raise Unreadable("is not resources/personnel. Enter it like 3/8.")
    typed_resources, typed_personnel = match.groups()
    cell = Cell(resources=_half_of_cell(typed_resources), personnel=_half_of_cell(typed_personnel))
    resources, personnel = (UNKNOWN if number is None else str(number) for number in cell)
    tidy = f"{resources}/{personnel}" if typed_personnel else resources
    return Reading(cell, tidy, tidy)


def _report_number(text: str, _: Context) -> Reading:
    """Agencies number reports their own way (2A, 004), so anything reads; only plain numbers are compared."""
    match = re.fullmatch(r"#? ?([0-9]{1,9})", text)
    if not match:
        return Reading(None, text, text)
    digits = match[1]
    return Reading(int(digits), digits, digits)


COUNT = Kind("count", _count, numeric=True, may_be_unknown=True)
MONEY = Kind("cost", _money, numeric=True, may_be_unknown=True)
PERCENT = Kind("percentage", _percent, numeric=True, may_be_unknown=True)
CONTAINED = _progress("contained")
COMPLETED = _progress("completed")
SHARE = PERCENT._replace(name="share")  # one of a line's percentages, which make 100 together
SIZE = Kind("size", _size, may_be_unknown=True)
CELL = Kind("cell", _cell, may_be_unknown=True)
REPORT_NUMBER = Kind("report number", _report_number, numeric=True)
