"""Finding the sentences of a report that seem to tell of a death. It errs towards too many: a person decides."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..values.kinds import NARRATIVE, TEXT, fold, squeeze
from ..values.patterns import compile_on_use
from .death_names import Subjects
from .held_list import held_in
from .keys import OTHER_RESPONDERS, OTHER_THREATS, name_key
from .report import Report
from .topics import Topic

_DEATH = compile_on_use(
    r"""\b(?: die[ds]? | dying | dead | deaths? | deadly | deceased | decedents? | fatal(?:s|ly|ity|ities)? | killed
    | kill(?:s|ing)\ (?:[0-9]+|an?|one|two|three|four|five|several) | drown(?:ed|ings?|s) | electrocuted | perished
    | succumbed | passed\ away | suicides? | homicides? | casualt(?:y|ies) | victims? | lifeless | corpses? | cadavers?
    | bod(?:y|ies) | (?:human|the|his|her|their|recovered|of)\ remains | remains\ (?:of|was|were|recovered|found)
    | coroners? | medical\ examiners? | morgue | mortuary | autops(?:y|ies) | funeral | dmort | kin | nok | doa | lodd
    | pronounced | loss\ of\ life | (?:life|lives)\ (?:was\ |were\ )?lost | (?:lost|claimed)\ (?:\w+\ )?(?:life|lives)
    | (?:not|\w+n't)\ (?:survive|be\ revived|be\ resuscitated) | no\ survivors
    | (?:not|\w+n't)\ make\ it(?!\ (?:to|through|across|past|up|down|in|out)\b) | expired\ (?:at|on|en|in|from)
    | fatalit\w+ | unresponsive | pulseless | no\ (?:pulse|signs?\ of\ life) | black[ -]tag(?:s|ged)? | slain
    | murder(?:s|ed)? | asphyxiated | suffocated | mortal(?:ly|ity) | post-?mortem | widow(?:er)? | condolences
    | in\ memory | memorial\ service | honor\ guard | fallen\ (?:fire\ ?fighter|officer|deputy|responder|comrade)s?
    | (?:lost|loss\ of)\ (?:an?|one|two|three|[0-9]+|our)\ (?:of\ our\ own|\w+\ member
        |(?:fire\ ?fighter|officer|deputy|pilot|resident|patient|child|worker|responder)s?)
    | rescue\ to\ (?:a\ )?recovery | now\ a\ recovery
    | (?:famil(?:y|ies)|relatives|parents|wife|husband|spouse)\ (?:[\w']+\ ){0,4}(?:notified|told|informed)
    | (?:notify(?:ing)?|notification\ of|tell(?:ing)?)\ (?:\w+\ )?(?:famil(?:y|ies)|relatives|parents|wife|husband)
    | half[ -](?:staff|mast) | family\ notifications? )\b""",
    re.I | re.X,
)
_DENIAL = compile_on_use(
    r"""\b(?: (?:no|zero|0|without)\ (?:(?:known|reported|confirmed|serious|injuries|or|and),?\ )*
        (?:deaths?|fatalit(?:y|ies)|casualt(?:y|ies)|loss\ of\ life|dead)
    | (?:nobody|no\ one)\ (?:has\ |was\ )?(?:died|killed) )\b""",
    re.I | re.X,
)
# These are taken out before a sentence is judged.
_HARMLESS = compile_on_use(
    r"""\b(?: dead[ -](?:and\ down(?:ed)?|&\ down|ends?|fuels?|trees?|timber|brush|grass|wood|vegetation|standing|down
        |limbs?|batter(?:y|ies)|zones?|spots?
        |(?:(?:man|mans|man's|horse)\ )?(?:fire(?!\ ?fighter)|creek|canyon|ridge|gulch))
    | standing\ dead | (?:beetle|bug|insect|frost|drought)[ -]killed | die[ds]?\ (?:down|out|off|back)
    | (?:winds?|battery|generator|radio)\ (?:has\ )?die[ds]
    | bod(?:y|ies)\ of\ (?:water|the\ fire|fire) | (?:water|main)\ bod(?:y|ies) | death\ valley )\b""",
    re.I | re.X,
)
# How the dead are written of with no word of death: by name and age, or by where they were found.
_HINT = compile_on_use(
    r"""\b(?: (?-i:[A-Z][^\W\d_A-Z]+)(?:,\ [0-9]{1,3}(?:,\ (?![0-9])|\.?$)|\ \([0-9]{1,3}\)(?=\ (?:was|of)\b))
    | [0-9]+[ -](?:years?|months?)[ -]old | aged?\ [0-9]+
    | (?:found|located|recovered|pulled|removed)\ (?:\w+\ ){0,2}(?:in|from|under|beneath)\ (?:[\w']+\ ){0,3}
        (?:debris|rubble|wreckage|ruins) )""",
    re.I | re.X,
)
_ALIVE = compile_on_use(r"\b(?:alive|safe(?:ly)?|unhurt|unharmed|uninjured|stable)\b", re.I)
_SENTENCE_END = compile_on_use(r"""[.!?]+["')\]]*(?=\s|$)|\n""")
_ABBREVIATION = compile_on_use(
    r"\b(?:mrs?|ms|dr|st|rd|ave|hwy|rte?|mt|ft|co|no|approx|appx|est|dept|lt|sgt|capt|jr|sr|[ap]\.m|[a-z])\.$", re.I
)
_LONGEST_ABBREVIATION = 8
# An abbreviation that often ends a sentence, before a capital. A title, as in "by Dr. Lee", follows no name.
_DOUBTFUL_END = compile_on_use(
    r"(?:\b[A-Z0-9]\w*\s(?i:st|rd|ave|dr|hwy|rte?|co|dept|jr|sr)|[0-9]\s?(?i:[ap]\.m|ft))\.(?=\s+[A-Z])"
)
_remembered = lru_cache(maxsize=1024)  # every sentence is judged again whenever a field is left


class Sentence(NamedTuple):
    key: str
    start: int
    end: int
    text: str
    denies: bool = False  # it only says that nobody has died, which is untrue beside a held death
    can_be_held: bool = True  # a name or a row's label can only be reworded


def sentence_spans(text: str) -> Iterator[tuple[int, int]]:
    """Where each sentence starts and ends. In doubt two are taken for one, so that no half of one is left behind."""
    start = 0
    ends = [found.end() for found in _SENTENCE_END.finditer(text)]
    for end in [*ends, len(text)]:
        is_last = end == len(text)
        if not is_last and _ABBREVIATION.search(text, max(end - _LONGEST_ABBREVIATION, 0), end):
            continue
        if not is_last and text[end - 1] == "\n" and text[end].islower():  # a line that was broken to fit
            continue
        if words := text[start:end].strip():
            first = text.index(words, start)
            yield first, first + len(words)
        start = end


def doubtful_end(sentence: str) -> str:
    """The words, such as "Elm St.", at which what was taken for one sentence may be two. Empty if there are none."""
    found = _DOUBTFUL_END.search(sentence)
    return squeeze(found[0]) if found else ""


def sentence_at(text: str, offset: int) -> tuple[int, int]:
    """The sentence that a cursor is in or just after; (0, 0) if the text has none."""
    spans = list(sentence_spans(text))
    return next((span for span in spans if offset <= span[1]), spans[-1] if spans else (0, 0))


def holdable_keys(report: Report) -> list[str]:
    """The fields of free text in which a passage may be held: the definition, and from the short location on."""
    first = report.edition.number(Topic.SHORT_LOCATION)
    fields = [field for field in report.edition.fixed_fields if field.kind in (TEXT, NARRATIVE)]
    return [field.key for field in fields if field.block >= first or field.topic is Topic.DEFINITION]


def _names(report: Report) -> dict[str, str]:
    """The incident's name and the labels of added rows, by key."""
    names = {"incident.name": report["incident.name"]}
    for table in (OTHER_RESPONDERS, OTHER_THREATS):
        names |= {name_key(table, row): name for row, name in report.names(table).items()}
    return names


@_remembered
def tells_of_death(sentence: str) -> bool:
    return bool(_DEATH.search(_HARMLESS.sub(" ", fold(sentence))))


def _affirms_death(sentence: str) -> bool:
    return tells_of_death(_DENIAL.sub(" ", fold(sentence)))


@_remembered
def _may_be_of_the_dead(sentence: str) -> bool:
    return _affirms_death(sentence) or bool(_HINT.search(squeeze(sentence)) and not _ALIVE.search(sentence))


def death_sentences(report: Report, previous: Report | None = None) -> list[Sentence]:
    """In form order, and then the names. What `previous` told of a death too is passed over: that has gone out.

    A sentence with no word of death is found too, if it seems to be about somebody who may be dead.
    """
    sentences = [
        Sentence(key, start, end, report[key][start:end])
        for key in holdable_keys(report)
        for start, end in sentence_spans(report[key])
    ]
    gone_out = {key: fold(previous[key]) if previous else "" for key in {sentence.key for sentence in sentences}}

    def is_new(sentence: Sentence) -> bool:
        return fold(sentence.text) not in gone_out[sentence.key]

    telling = [(one.key, one.text) for one in sentences if _may_be_of_the_dead(one.text) and is_new(one)]
    telling += [(fact.field, fact.value) for fact in held_in(report) if _may_be_of_the_dead(fact.value)]
    subjects = Subjects(report, telling)
    found = []
    for sentence in sentences:
        if tells_of_death(sentence.text):
            denies = not _affirms_death(sentence.text)
            if denies or is_new(sentence):
                found.append(sentence._replace(denies=denies))
        elif is_new(sentence) and (_may_be_of_the_dead(sentence.text) or subjects.are_in(sentence.key, sentence.text)):
            found.append(sentence)
    known = [fold(name) for name in _names(previous).values()] if previous else []
    for key, name in _names(report).items():
        if tells_of_death(name) and fold(name) not in known:
            found.append(Sentence(key, 0, len(name), name, can_be_held=False))
    return found
