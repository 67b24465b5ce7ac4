"""The many ways to write one kind of resource."""

from __future__ import annotations

import re
from functools import lru_cache

from ..form.edition import Edition
from ..form.keys import KINDS
from ..form.vocabulary import KIND_CODES
from ..values.kinds import fold
from .words import words_of

_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "vii": "7"}
_GRADE = r"([1-7]|vii|vi|iv|v|i{1,3})(?: ?-?(ia))?"
_TYPE_IN_NAME = re.compile(rf"\b(?:type ?|t ?(?=[1-7])){_GRADE}\b")
_PEOPLE_ONLY = re.compile(
    r"((misc|single|other) )?(overhead|ovhd)( .*)?|oh|o h|(additional )?personnel|(command |general )?staff"
)
_POSITION = re.compile(
    r"(?!.*\b(with|w|and)\b)(.* )?(boss|supervisor|officer|leader|chief|manager|commander|director|coordinator"
    r"|specialist|technician|analyst|dispatcher|operator|driver|liaison|volunteer|firefighter|nurse|physician|paramedic|emt"
    r"|labou?rer|worker|flagger|mechanic|electrician|inspector|line?m[ae]n|deput(y|ie)|trooper|soldier)"
    r"( trainee| t)?"
    r"|(div|ops|sof|ict|osc|psc|lsc|fsc|pio|fft)[1-5cfrs]?|tfld|sten|stcr|engb|crwb|heqb|resl|sitl|ic"
)
_NUMBER_FIRST = re.compile(
    r"(?P<number>[0-9]{1,3})(?: ?[x×] | (?=.*[^su]s$)|(?<=^1) (?=\w+$))(?P<kind>[^\W\d].*)", re.I
)
_NUMBER_LAST = re.compile(r"(?P<kind>.*[^\W\d].*?) \(?[x×] ?(?P<number>[0-9]{1,3})\)?", re.I)
_CALL_SIGN = re.compile(r"[^\W\d][^\d]*[0-9]+(-[0-9]+)?")
_STRIKE_TEAM = re.compile(r"\b(strike teams?|s/t|st)\b", re.I)
_EQUIPMENT = re.compile(
    r"\b(engine|crew|handcrew|hotshot|dozer|bulldozer|tender|tanker|airtanker|helicopter|helo|aircraft|plane|drone"
    r"|ambulance|boat|truck|pump|pumper|ladder|team|task force|squad|vehicle|bus|tractor|plow|grader|excavator"
    r"|loader|backhoe|skidder|skidgine|masticator|generator|trailer|module|rescue|patrol|equipment|crane|atv|utv"
    r"|pickup|van)\b"
)


def spelled_out(kind: str) -> str:
    return KIND_CODES.get(kind.upper(), kind)


def editions_name_for(kind: str, edition: Edition) -> str:
    """A list is read with FEMA's codes for kinds. An edition may have more, and spell the same ones otherwise."""
    field = edition.field(KINDS)
    assert field
    if field.codes is KIND_CODES:
        return kind
    own_names = {fold(KIND_CODES.get(code, code)): name for code, name in field.codes.items()}
    return own_names.get(fold(kind), kind)


@lru_cache(maxsize=4096)
def grade_of(text: str) -> str:
    """The 3 of "3", "T3", "Type 3" or "III". Empty if the text is no such thing."""
    match = re.fullmatch(rf"(?:type ?|t ?)?{_GRADE}", words_of(text))
    return _grade(match) if match else ""


def grade_in(kind: str) -> str:
    match = _TYPE_IN_NAME.search(words_of(kind))
    return _grade(match) if match else ""


@lru_cache(maxsize=4096)
def without_grade(kind: str) -> str:
    return re.sub(_TYPE_IN_NAME.pattern, "", kind, flags=re.I).strip(" ,-()")


def _grade(match: re.Match[str]) -> str:
    number = _ROMAN.get(match[1], match[1])
    return f"{number} IA" if match[2] else number


def _singular(word: str) -> str:
    if word.endswith(("buses", "ches", "shes", "sses")):
        return word[:-2]
    if len(word) > 3 and word.endswith("s") and not word.endswith(("ss", "us")):
        return word[:-1]
    return word


@lru_cache(maxsize=4096)
def kind_key_of(kind: str) -> str:
    """The form in which ENG3, "Type 3 Engines" and "Engine, Type III" are the same."""
    name = spelled_out(kind)
    words = re.findall(r"[^\W_]+|[+<>]", _TYPE_IN_NAME.sub("", re.sub(r"[-,]", " ", name.casefold())))
    return " ".join([grade_in(name), *map(_singular, words)]).strip() or name


@lru_cache(maxsize=4096)
def is_overhead(kind: str) -> bool:
    """Overhead is no kind of resource: those people are additional personnel."""
    return bool(_PEOPLE_ONLY.fullmatch(words_of(without_grade(kind)))) and not _EQUIPMENT.search(kind_key_of(kind))


@lru_cache(maxsize=4096)
def is_people_only(kind: str) -> bool:
    """Whether it is overhead, or one person's position, like DIVS or Engine Boss."""
    words = words_of(re.sub(r"\(.*?\)", "", without_grade(kind))).split()
    return is_overhead(kind) or bool(_POSITION.fullmatch(" ".join(map(_singular, words))))


@lru_cache(maxsize=4096)
def is_known_kind(name: str) -> bool:
    return name.upper() in KIND_CODES or bool(_EQUIPMENT.search(kind_key_of(name)))


def is_equipment(name: str) -> bool:
    """Whether it is known to be a crew, a vehicle or the like."""
    return is_known_kind(name) and not is_people_only(name)


def has_identifier(name: str) -> bool:
    """Whether it has a number that is no type, as "Engine 31" has."""
    return bool(re.search("[0-9]", without_grade(spelled_out(name))))


def is_call_sign(name: str) -> bool:
    """Whether it ends in a number of its own, as "E4" and "Engine 31" do, and "6 inch pump" and "Bus x2" do not."""
    return bool(_CALL_SIGN.fullmatch(name)) and has_identifier(name) and not number_and_kind(name)[0]


def without_identifier(name: str) -> str:
    """The Medic of "Medic 4"; "" for "E-31"."""
    return " ".join(word for word in name.split() if not re.search("[0-9#]", word)).strip(" ,-")


def kind_in_name(name: str) -> str:
    """The Engine of "Engine 31"; "" if the name holds no kind that is known."""
    if not has_identifier(name):
        return spelled_out(name) if is_known_kind(name) or is_people_only(name) else ""
    words = without_identifier(without_grade(name))
    if not is_known_kind(words):
        return ""
    return f"Type {grade_in(name)} {words}" if grade_in(name) else words


def number_and_kind(name: str) -> tuple[str, str]:
    """The 2 and the Engines of "2 Engines" or "Engines x2". The number is "" if the name holds none."""
    match = _NUMBER_FIRST.fullmatch(name) or _NUMBER_LAST.fullmatch(name)
    return (match["number"], match["kind"]) if match else ("", name)


def several_kinds(text: str) -> list[tuple[str, str]]:
    """Each number and kind of "2 engines, 1 boat". Empty unless it names several, each with its number."""
    parts = filter(None, re.split(r" ?(?:[,;+&]|\band\b) ?", text))
    counted = [re.fullmatch(r"([0-9]{1,3})(?: ?[x×])? ([^\W\d].*)", part) for part in parts]
    return [(one[1], one[2]) for one in counted if one] if len(counted) > 1 and all(counted) else []


def unit_of_strike_team(kind: str) -> str:
    """The Engine of "Engine Strike Team"; "" for any other kind."""
    unit = " ".join(_STRIKE_TEAM.sub("", kind).split()).strip(" ,-()")
    return unit if _STRIKE_TEAM.search(kind) and is_equipment(unit) else ""
