"""What the words in a list mean: headings, totals and figures."""

from __future__ import annotations

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache

from ..form.editions import FEMA
from ..form.topics import Topic
from ..values.kinds import LONGEST_VALUE, NOT_APPLICABLE, fold
from ..values.numbers import CELL, COUNT

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
DITTO = ('"', "''", "〃", "”", "ditto", "same")
DASHES = ("-", "--", "–", "—", ".")
# A list that copies the paper form's resource page has these in its headings, whatever our report's edition is.
RESOURCES_NUMBER = str(FEMA.number(Topic.RESOURCES))
TOTALS_NUMBER = str(FEMA.number(Topic.TOTAL_RESOURCES))
COOPERATORS_NUMBER = str(FEMA.number(Topic.COOPERATORS))


class Role(Enum):
    """What a heading says that its column holds. The values below it have their say too."""

    AGENCY = auto()
    HOME = auto()  # the home unit, which serves where no column has the agency
    ADDITIONAL = auto()
    TOTAL = auto()
    KIND = auto()
    TYPE = auto()
    CATEGORY = auto()
    NAME = auto()
    PEOPLE = auto()
    QUANTITY = auto()
    NUMBER = auto()  # of what, it does not say
    STATUS = auto()
    REQUEST = auto()
    OTHER = auto()  # nothing that the resource table holds


_PEOPLE = r"(personnel|people|persons?|pers|ppl|pax|staff(ing)?|(crew|team) (size|members)|head ?count)"
_HOW_MANY = r"(total )?((no|num|number|count|qty) )?(of )?"
_HEADINGS = {
    Role.AGENCY: (
        r"((providing|provider|owning|sending|assisting|responding|resource) )?"
        r"(agenc(y|ies)|org(ani[sz]ations?)?|provider|owner|department|dept)"
        r"( (or )?(org(ani[sz]ation)?|owner|name|id|code))?"
    ),
    Role.ADDITIONAL: rf"(additional|addl|add l|added|other|extra|unassigned|overhead) {_PEOPLE}.*|additional|addl",
    Role.TOTAL: rf"((grand|row|agency) )?(totals?|sum)( ({_PEOPLE}|resources))?( includes .*)?",
    Role.KIND: (
        r"(resources? |res |equipment )?(kind|code)s?( (and |or )?type)?( of resources?)?"
        r"|(resources? )?type (and )?kind|apparatus|equipment"
    ),
    Role.TYPE: r"(resources? |res |nims |ics |apparatus |equipment |unit )?type( of resource)?",
    Role.CATEGORY: r"(resources? )?(category|cat|catalog)",
    Role.QUANTITY: r"qty|quantity|count|units|how many|(no |num |number )?of (resources|units)|resource count",
    Role.NAME: r"(resources?|unit)( name)?( (or )?(id|identifier))?|identifier|call ?sign|name|id",
    Role.PEOPLE: rf"{_HOW_MANY}(assigned )?{_PEOPLE}( (count|assigned|number|no|total|on board|each|per \w+))?",
    Role.STATUS: r"(.* )?status|disposition",
    Role.REQUEST: r"(order|request|req|order request)( (no|number))?",
    Role.HOME: r"home (unit|agency|base)( or agency)?",
    Role.NUMBER: r"number|num|no|nbr",
    Role.OTHER: (
        r"(.* )?(notes?|remarks?|comments?|date|time|phone|cell|e ?mail|contact|leader|supervisor|operator"
        r"|location|assignment|qualifications?|cost|rate|hours|frequency|address|make|model|features|licen[cs]e)( .*)?"
        r"|state|st (or )?tf|strike team or task force|plate|signature"
        r"|check(ed)? ?in|arriv(ed|al)|updated|as of|last (work )?day|departure point|method of travel"
        r"|division( group)?|div|branch|shift|position|description|data provided to resources unit|row|line|item"
    ),
}
_HEADING_PATTERNS = {role: re.compile(pattern) for role, pattern in _HEADINGS.items()}

_TOTAL_WORDS = r"(all|of|agenc(y|ies)|resources?|personnel|people|number|count|incident|committed|assigned|[0-9]+)"
_TOTALS_LABEL = re.compile(
    rf"({TOTALS_NUMBER} )?({_TOTAL_WORDS} )*((grand |sub ?)?totals?|sum)( {_TOTAL_WORDS})*( for .*)?|sub ?totals? .*"
)


@lru_cache(maxsize=4096)
def words_of(text: str) -> str:
    """Lower case, with no punctuation."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text[:LONGEST_VALUE]).casefold()))


def mentions(text: str, pattern: str) -> bool:
    """Whether the text holds whole words that fit the pattern."""
    return bool(re.search(rf"\b(?:{pattern})\b", words_of(text)))


def name_key_of(name: str) -> str:
    """The form in which two names of an agency count as the same."""
    return fold(unicodedata.normalize("NFKC", name).replace("’", "'").replace(".", ""))


@lru_cache(maxsize=4096)
def heading_role(heading: str) -> Role | None:
    if heading == "#":
        return Role.NUMBER
    words = words_of(re.sub(r"\(.*?\)", "", heading[:LONGEST_VALUE]))
    words = re.sub(r"^[0-9]{1,2} ", "", words)  # a block's number
    if heading.startswith("#") and words in ("resources", "units"):
        return Role.QUANTITY
    return next((role for role, pattern in _HEADING_PATTERNS.items() if pattern.fullmatch(words)), None)


def half_named(label: str) -> Role | None:
    """Which half of resources/personnel a label stands for, as do those on the paper form."""
    role = heading_role(label)
    if role is Role.QUANTITY or words_of(label) in ("resources", "res", "rsrc"):
        return Role.QUANTITY
    return role if role is Role.PEOPLE else None


def names_totals(label: str) -> bool:
    """Whether a label can only mean totals. "Total Fire Protection" may be a contractor."""
    return bool(_TOTALS_LABEL.fullmatch(words_of(label)))


def may_name_totals(label: str) -> bool:
    return bool(re.search(r"\b(sub)?totals?\b|^(all|all agencies|overall|combined|tot|ttl)$", words_of(label)))


@lru_cache(maxsize=4096)
def date_halves(text: str) -> tuple[int, int] | None:
    """What was typed, month first, if a spreadsheet has made a date of it: 7-Feb was 2/7, and Mar-45 was 3/45."""
    month = rf"({'|'.join(MONTHS)})[a-z]*\.?"
    text = text[:LONGEST_VALUE].lower()
    if match := re.fullmatch(rf"([0-9]{{1,2}})[- ]{month}(?:[- ][0-9]{{2,4}})?", text):
        return MONTHS.index(match[2]) + 1, int(match[1])
    if match := re.fullmatch(rf"{month}[- ]([0-9]{{1,2}})(?:, [0-9]{{4}})?", text):
        return MONTHS.index(match[1]) + 1, int(match[2])
    if match := re.fullmatch(r"([0-9]{1,2})[/.]([0-9]{1,2})[/.](?:[0-9]{2}){1,2}(?: [0:]+)?", text):
        return int(match[1]), int(match[2])
    if match := re.fullmatch(r"[0-9]{4}-([0-9]{2})-([0-9]{2})(?:[ t][0:]+)?", text):
        return int(match[1]), int(match[2])
    return None


@lru_cache(maxsize=4096)
def is_figure(text: str) -> bool:
    """Whether a cell holds a count of some sort, and so is neither a heading nor a name."""
    if not text:
        return False
    return text in DASHES or not CELL.read(text).error or not COUNT.read(text).error or bool(date_halves(text))


@lru_cache(maxsize=4096)
def is_blank(text: str) -> bool:
    """Whether a cell says nothing: it is empty, a dash or N/A."""
    return not text or text in DASHES or COUNT.read(text).stored == NOT_APPLICABLE


def says_no(text: str) -> bool:
    """Whether a cell that is there to be ticked or dated is not."""
    return is_blank(text) or words_of(text) in ("no", "n", "false", "0", "none", "tbd", "not yet") or text == "☐"
