"""What the words in a list mean: headings, statuses, totals and figures."""

from __future__ import annotations

import re
import unicodedata
from enum import Enum
from functools import lru_cache

from ..form.editions import FEMA
from ..form.topics import Topic
from ..values.kinds import LONGEST_VALUE, fold
from ..values.numbers import CELL, COUNT

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
DASHES = ("-", "--", "–", "—", ".")
# A list that copies the paper form's resource page has these in its headings, whatever our report's edition is.
RESOURCES_NUMBER = str(FEMA.number(Topic.RESOURCES))
TOTALS_NUMBER = str(FEMA.number(Topic.TOTAL_RESOURCES))
COOPERATORS_NUMBER = str(FEMA.number(Topic.COOPERATORS))


class Role(Enum):
    """What a column holds, as the account words it. `ResourceList.describe` puts in the block numbers."""

    AGENCY = "the agency"
    ADDITIONAL = "additional personnel (block {additional_personnel})"
    TOTAL = "totals"
    KIND = "the kind of resource"
    TYPE = "the type"
    CATEGORY = "the category"
    RESOURCE = "the resource's name"
    PEOPLE = "personnel"
    QUANTITY = "the number of resources"
    STATUS = "the status"
    AWAY = "when a resource leaves or is due"
    HOME = "the home unit"
    NUMBER = "a number of something"
    OTHER = "nothing that the resource table holds"


_PEOPLE = r"(personnel|people|persons?|pers|ppl|pax|staff(ing)?|(crew|team) (size|members)|head ?count)"
_HOW_MANY = r"(total )?((no|num|number|count|qty) )?(of )?"
_HEADINGS = {
    Role.AGENCY: (
        r"((providing|owning|sending|assisting|responding|resource) )?"
        r"(agenc(y|ies)|org(ani[sz]ations?)?|provider|owner|department|dept)( (or )?(org(ani[sz]ation)?|name|id|code))?"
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
    Role.RESOURCE: r"(resources?|unit)( name)?( (or )?(id|identifier))?|identifier|call ?sign|name|id",
    Role.PEOPLE: rf"{_HOW_MANY}(assigned )?{_PEOPLE}( (count|assigned|number|no|total|on board|each|per \w+))?",
    Role.STATUS: r"((resource|current|incident|check in) )?status|disposition",
    Role.AWAY: (
        r"(date |time |date time )?(demob\w*|released?|check(ed)? ?out|departed|eta)( (date|time|date time|on|at))?"
    ),
    Role.HOME: r"home (unit|agency|base)( or agency)?",
    Role.NUMBER: r"number|num|no|nbr",
    Role.OTHER: (
        r"(.* )?(notes?|remarks?|comments?|date|time|phone|cell|e ?mail|contact|leader|leader s name|supervisor"
        r"|location|assignment|qualifications?|cost|rate|hours|frequency|address)( .*)?"
        r"|state|st (or )?tf|strike team or task force|(order|request|order request)( (no|number))?"
        r"|check(ed)? ?in|arriv(ed|al)|updated|as of|last (work )?day|departure point|method of travel"
        r"|division( group)?|div|branch|shift|position|description|data provided to resources unit|row|line|item"
    ),
}
_HEADING_PATTERNS = {role: re.compile(pattern) for role, pattern in _HEADINGS.items()}

_HERE = (
    r"assigned|available|avail|staged|staging|in staging|(at|on) (the )?(incident|scene|site|staging|base|camp|icp)"
    r"|onscene|onsite|out of (service|svc)|oos|o s|checked in|arrived|in service|active|committed|working|stand ?by"
    r"|on (the )?(fire)?line"
)
_AWAY = (
    r"ordered|on order|order placed|requested|pending|mobili[sz](ed|ing)|dispatched|responding|[ei]n ?route|enrt"
    r"|in ?transit|(in )?travel(l?ing)?|inbound|incoming|on (the|its) way|eta|due|expected|not (yet )?arrived"
    r"|released?|de ?mob\w*|cancell?ed|checked out|departed|left|gone|return(ed|ing)|sent home|utf|unable to fill"
    r"|unfilled|(resource|order) (ordered|requested|pending)|awaiting arrival|yet to arrive|not (yet )?(here|on scene)"
)
_DOUBT = r"not|no|tomorrow|tonight|planned|scheduled|tentative|soon|until|elsewhere|another|other|denied"
_ELSEWHERE = r"home|station|quarters|order|dispatch|call"
_JOURNEY = r"\b(to|from) (the )?(staging|incident|scene|base|camp|icp)\b|\bnot (yet )?arrived\b"
_LEAVING = r"release\w*|de ?mob\w*"
_TOTAL_WORDS = r"(all|of|agenc(y|ies)|resources?|personnel|people|number|count|incident|committed|assigned|[0-9]+)"
_TOTALS_LABEL = re.compile(
    rf"({TOTALS_NUMBER} )?({_TOTAL_WORDS} )*((grand |sub ?)?totals?|sum)( {_TOTAL_WORDS})*( for .*)?|sub ?totals? .*"
)


def words_of(text: str) -> str:
    """Lower case, with no punctuation."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text[:LONGEST_VALUE]).casefold()))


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


@lru_cache(maxsize=4096)
def is_here(status: str) -> bool | None:
    """None for a wording that is not known, or that says two things, like "Assigned, demob 8/15"."""
    if "?" in status:
        return None
    words = words_of(status)
    if here := re.match(rf"({_HERE})(?![a-z])", words):
        rest = words[here.end() :]
        is_doubtful = re.search(rf"\b({_ELSEWHERE}|{_AWAY}|{_DOUBT})\b", rest)  # "Available at home"
        return None if is_doubtful else True
    if away := re.match(rf"({_AWAY})(?![a-z])", words):
        rest = re.sub(_JOURNEY, "", words[away.end() :])  # "En route to staging" says one thing
        return None if _may_not_be_away(away[0], rest) else False
    return None


def _may_not_be_away(opening: str, rest: str) -> bool:
    """Whether the rest of a status casts doubt on its opening words, which say that the resource is away."""
    if re.search(rf"\b({_HERE}|{_DOUBT})\b", rest):
        return True
    if opening in ("pending", "requested", "ordered", "due", "expected"):  # "Pending release"
        return bool(re.search(_LEAVING, rest))
    if re.fullmatch(_LEAVING, opening):  # "Demob requested"
        return bool(re.search(r"pending|request|cancel|due|exp", rest))
    return False


def names_totals(label: str) -> bool:
    """Whether a label can only mean totals. "Total Fire Protection" may be a contractor."""
    return bool(_TOTALS_LABEL.fullmatch(words_of(label)))


def may_name_totals(label: str) -> bool:
    return bool(re.search(r"\b(sub)?totals?\b|^(all|all agencies|overall|combined|tot|ttl)$", words_of(label)))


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


def is_figure(text: str) -> bool:
    """Whether a cell holds a count of some sort, and so is neither a heading nor a name."""
    if not text:
        return False
    return text in DASHES or not CELL.read(text).error or not COUNT.read(text).error or bool(date_halves(text))
