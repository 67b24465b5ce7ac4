"""What a status or a remark says of whether a resource is at the incident."""

from __future__ import annotations

import re
from functools import lru_cache

from .days import without_moments
from .words import mentions, says_no, words_of

_HERE = (
    r"assigned|available|avail|staged|staging|in staging|(at|on) (the )?(incident|scene|site|staging|base|camp|icp)"
    r"|onscene|onsite|out of (service|svc)|oos|o s|checked in|arrived|in service|active|committed|working|stand ?by"
    r"|on (the )?(fire)?line|(signed|clocked) in|on duty|present|deployed"
)
_AWAY = (
    r"ordered|on order|order placed|requested|pending|mobili[sz](ed|ing)|dispatched|responding|(mob )?[ei]n ?route"
    r"|enrt|in ?transit|(in )?travel(l?ing)?|inbound|incoming|on (the|its) way|eta|due|expected|not (yet )?arrived"
    r"|released?|de ?mob\w*|cancell?ed|(checked|signed) out|departed|left|gone|return(ed|ing)|(sent|went) home|utf"
    r"|unable to fill|unfilled|(resource|order) (ordered|requested|pending)|awaiting arrival|yet to arrive"
    r"|not (yet )?(here|on scene)"
)
_DOUBT = r"not|no|tomorrow|tonight|planned|scheduled|tentative|soon|until|elsewhere|another|other|denied"
_ELSEWHERE = r"home|station|quarters|order|dispatch|call"
_JOURNEY = r"\b(to|from) (the )?(staging|incident|scene|base|camp|icp)\b|\bnot (yet )?arrived\b"
_LEAVING = r"release\w*|de ?mob\w*"
# Anywhere in a remark, these say that a resource has gone, or has not come.
_GONE = (
    r"released(?! (from staging|to div))|de ?mob+(ed|ili[sz]ed)|departed|(went|sent|gone|returned) (home|back)|rtb"
    r"|(checked|signed) out|left (at|for|early|scene|the|incident)|^left|stood down|cancell?ed|no show"
    r"|diverted|redirected|(reassigned|transferred)(?! to (div|branch|night|day))"
    r"|no longer (on|at|here|assigned|needed)|(relieved|replaced) by|(cleared|off) (the )?(scene|incident|fire|site)"
)
_NOT_COME = (
    r"[ei]n ?route|eta|on order|arriv(es|ing)|(not|never) (yet )?(arrived|here|on scene|checked in|filled)"
    r"|^(expected|due) (in )?(tomorrow|tonight)"
)
# These only make a guess, which is asked about. The letters are check-in codes: demobilized, filled, released.
_LIKELY_AWAY = (
    r"home|station|quarters|tomorrow|tonight|out|off|no|false|absent|clear(ed)?|closed|completed?|done|denied|secured"
    r"|alerted|notified|paged|on call|rts|rtq|turn(ed)? (back|around)|disregard(ed)?|^[dfnr]$"
    r"|^(er|enr|clr|rel|canx)$|back ?order(ed)?|quoted?|shipped"
)
_LIKELY_HERE = r"os|stg|asg|avl|delivered|in use|in place"
_OTHER_ROWS = (
    r"no longer|orders|requests|outstanding|needed|needs|yesterday|tomorrow|summary|recap|to (come|arrive|follow)"
    r"|coming|awaited|not yet"
)
_NOT_GONE_YET = rf"(pending|planned|awaiting|tentative) ({_LEAVING})|({_LEAVING}) (pending|requested|planned)"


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


def is_likely_here(status: str) -> bool:
    """The likelier meaning of any wording, even one that `is_here` does not know."""
    if (here := is_here(status)) is not None:
        return here
    if mentions(status, _NOT_GONE_YET) or mentions(status, rf"^({_HERE}) ({_LEAVING})"):
        return True
    return not mentions(status, f"{_AWAY}|{_LIKELY_AWAY}|{_GONE}|{_NOT_COME}")


def may_be_status(text: str) -> bool:
    """Whether it is a status, or else nothing but a word or a code that often is one."""
    return is_here(text) is not None or bool(re.fullmatch(f"in|{_LIKELY_HERE}|{_LIKELY_AWAY}", words_of(text)))


@lru_cache(maxsize=4096)
def absence_in(remark: str, *, despite_status: bool = False) -> str:
    """The words of a remark that say that its resource is away; "" if it has none.

    Beside a status that says it is here, only words of leaving count: it may be en route to its division.
    """
    pattern = _GONE if despite_status else f"{_GONE}|{_NOT_COME}"
    if gone := re.search(rf"\b(?:{pattern})\b", words_of(remark)):
        return gone[0]
    key = status_key_of(remark)
    return key if not despite_status and (is_here(remark) is False or key in ("home", "out", "off duty")) else ""


def heads_absent_rows(heading: str) -> bool:
    """Whether a heading between the rows may say that those below it do not count."""
    return bool(absence_in(heading)) or mentions(heading, f"{_AWAY}|{_OTHER_ROWS}")


def shows_leaving(text: str) -> bool:
    """Whether a cell under "Time out" or the like has anything that says so."""
    return not says_no(text) and not is_here(text) and not mentions(text, "still|here")


def shows_arrival(text: str) -> bool:
    return not says_no(text) and not absence_in(text)


@lru_cache(maxsize=4096)
def status_key_of(status: str) -> str:
    """The form in which "Released 8/14" and "RELEASED 8/15 0900" are one status."""
    doubt = "?" if "?" in status else ""
    return (words_of(without_moments(status)) + doubt) or status.casefold()
