"""Whether a mail or file is about an ICS 209, so that it must not be passed over without a word."""

from __future__ import annotations

import re

_FORM = (
    r"(?<![a-z])(?:I\.?C\.?S|IC/UC|NIMS|SIT|form)[\W_]{0,3}(?:(?:no|number)\W{0,3})?209(?![0-9])"
    r"|incident[\W_]{1,3}status[\W_]{1,3}summary"
)
_OTHER_NUMBER = (
    r"\b(?:room|rm|suite|ste|apt|unit|route|rte|highway|hwy|road|rd|sr|us|box|ext|invoice|order|img|dsc)\W{0,2}_?209"
    r"|\(209\)|\b209[-. ][0-9]{3}[-. ][0-9]{4}|[0-9][-.,:/]209[-.,:/][0-9]|\$209"
)
_BEFORE = "a|an|the|our|your|my|their|this|that|today'?s|first|last|latest|next|new|initial|updated?|final|attached"
_BEFORE += "|revised|corrected|daily|morning|evening|tonight'?s|sending|filing|submitting"
_AFTER = "reports?|forms?|updates?|initial|final|attached|is attached|follows|to follow|below|enclosed|info"
_NO_UNIT = r"(?![ -](?:acres?|people|persons|homes|residents|miles?|ft|feet|area code|corridor)\b)"
_AS_A_HEADING = (
    r"^\W{0,4}209(?: (?:for|from|on)\b| ?[:-] )"  # 209 for Lost River
    r"|\b(?:fire|flood|tornado|storm|incident|complex|(?-i:River|Creek)) 209(?=[ \t\r]*+$|: |\. )"
)
# Of this program's own TOML or JSON, and of its summary, none of which can be received
_KEY_OF_A_DRAFT = re.compile(r'period_to"?[ \t]*[=:]')
_TIME_OF_A_SUMMARY = re.compile(r",\sas\sof\s[0-9]{2}/[0-9]{2}/[0-9]{4}\s[0-9]{4}\s[A-Z]")

_NAMES_THE_FORM = re.compile(_FORM, re.I)
_OTHER_NUMBERS = re.compile(_OTHER_NUMBER, re.I)
_BARE_NUMBER = re.compile(r"(?<![0-9])209(?![0-9])")
_NUMBER_AS_A_NOUN = re.compile(
    rf"\b(?:{_BEFORE})\s209s?\b(?![.,-][0-9]){_NO_UNIT}|(?<![0-9.,$-])\b209\s(?:{_AFTER})\b|{_AS_A_HEADING}",
    re.I | re.M,
)


def names_a_209(subject_or_name: str) -> bool:
    """In a subject or a file's name the bare number will do, unless it is plainly a room's, a road's or the like."""
    if _NAMES_THE_FORM.search(subject_or_name):
        return True
    return bool(_BARE_NUMBER.search(_OTHER_NUMBERS.sub("", subject_or_name)))


def speaks_of_a_209(words: str) -> bool:
    """Running text has many numbers, so here it must be "ICS 209", "our 209", "209 report" or the form's title."""
    if _KEY_OF_A_DRAFT.search(words) or _TIME_OF_A_SUMMARY.search(words):
        return True
    if "209" not in words and "summary" not in words.lower():  # far quicker than the patterns
        return False
    return bool(_NAMES_THE_FORM.search(words) or _NUMBER_AS_A_NOUN.search(words))
