"""What every kind of value shares: how typed text is read, and what comes of reading it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, tzinfo
from functools import cache, lru_cache
from typing import Any, NamedTuple

UNKNOWN = "unknown"
PENDING = "pending"  # a count of the dead that is not yet cleared; anywhere else it means unknown
NOT_APPLICABLE = "N/A"
LONGEST_VALUE = 200  # a date or a number is never longer, and the patterns stay quick
TEXT_RECORD = "record.text_record"  # a filed report's text, where it may settle a spelling; held in memory only


class Unreadable(Exception):
    """Says what is wrong with typed text, and how to mend it."""


class BlockNames(NamedTuple):
    """What a message calls the blocks that it sends the user to. An edition gives its own numbers."""

    start: str = "the block for the start"
    period: str = "the period"
    remarks: str = "the remarks"


class Context(NamedTuple):
    """What the rest of the report says about how to read a value."""

    zone: tzinfo | None = None
    anchor: datetime | None = None  # a date without a year is put nearest to this
    state: str = ""
    now: datetime | None = None  # set only at the keyboard, where `now` and `+12h` are allowed
    origin: datetime | None = None  # what `+12h` counts from and a bare time follows, if not now
    blocks: BlockNames = BlockNames()
    past: bool = False  # a bare time is the last one before now, as an incident's start is


class Reading(NamedTuple):
    """`value` is None for blank, unreadable, unknown and N/A, which the other members tell apart."""

    value: Any
    stored: str  # the tidy spelling in a draft
    spelled: str  # the spelling on screen and in reports
    doubt: str = ""  # becomes a warning
    error: str = ""


BLANK = Reading(None, "", "")


class Kind(NamedTuple):
    name: str
    parse: Callable[[str, Context], Reading] | None = None  # None is free text
    numeric: bool = False  # a plain number is stored as a TOML number
    contextual: bool = False  # its reading rests on the rest of the report
    may_be_unknown: bool = False
    is_free_text: bool = False  # `parse` is given it as it was typed, and refuses nothing
    has_items: bool = False  # a report holds one to a line, and a draft holds a list

    def read(self, text: str, context: Context = Context()) -> Reading:  # noqa: B008 (immutable)
        if not text or text.isspace():
            return BLANK
        if self.parse is None:
            tidy = text.strip()
            return Reading(tidy, tidy, tidy)
        if not self.contextual:
            context = _without_circumstances(context.blocks)
        return _read(self, text, context)


_UNKNOWN = re.compile(r"unk(nown|own|n)?\.?|tb[da]\.?|t\.b\.d\.?|\?+|not known|undetermined|pending", re.I)
_NOT_APPLICABLE = re.compile(r"n ?[./\\]? ?a\.?|not applicable", re.I)
_ACCENT = re.compile("[\u0300-\u036f]")
_THOUSANDS_SPACE = re.compile(r"(?<=[0-9])[\u00a0\u2007\u2009\u202f](?=[0-9]{3}(?![0-9]))")


def squeeze(text: str) -> str:
    """On one line, with single spaces."""
    return " ".join(text.split())


def fold(text: str) -> str:
    """The form in which two names count as the same."""
    return squeeze(text).casefold()


def unaccented(text: str) -> str:
    """The form in which a name is looked for, since it may have lost its accents on a link or at a keyboard."""
    folded = fold(text)
    if folded.isascii():
        return folded
    return _ACCENT.sub("", unicodedata.normalize("NFD", folded))


def is_not_applicable(text: str) -> bool:
    return _NOT_APPLICABLE.fullmatch(text.strip()) is not None


def _as_seen(character: str) -> str:
    """Pasted figures bring invisible marks and digits of other widths and scripts, which a link would drop too."""
    if unicodedata.category(character) == "Cf":
        return ""
    is_wide = "\uff01" <= character <= "\uff5e"
    if is_wide:
        return unicodedata.normalize("NFKC", character)
    return str(unicodedata.decimal(character, character))


@cache
def _without_circumstances(blocks: BlockNames) -> Context:
    """One context for all reports of an edition, so that they share the readings that are remembered."""
    return Context(blocks=blocks)


@lru_cache(maxsize=4096)
def _read(kind: Kind, text: str, context: Context) -> Reading:
    if kind.is_free_text and kind.parse:
        return kind.parse(text, context)
    seen = text
    if not text.isascii():
        seen = "".join(_as_seen(character) for character in text)
    if kind.name == "size":  # free text, in which a plain space may well part two numbers
        seen = _THOUSANDS_SPACE.sub(",", seen)
    words = squeeze(seen)
    try:
        return _parse(kind, words, context)
    except Unreadable as cause:
        if words.endswith("."):  # a full stop, as after a sentence
            with suppress(Unreadable):
                return _parse(kind, words[:-1], context)
        return Reading(None, text, text, error=f'"{shorten(words, 30)}" {cause}')


def _parse(kind: Kind, words: str, context: Context) -> Reading:
    assert kind.parse
    if kind.may_be_unknown:
        if _UNKNOWN.fullmatch(words):
            return Reading(None, UNKNOWN, UNKNOWN)
        if is_not_applicable(words):
            return Reading(None, NOT_APPLICABLE, NOT_APPLICABLE)
    if len(words) > LONGEST_VALUE and kind.name != "size":
        raise Unreadable(f"is too long for a {kind.name}. Move the words to {context.blocks.remarks}.")
    return kind.parse(words, context)


def unused_name(name: str, is_taken: Callable[[str], bool]) -> str:
    """The name itself, or the first of "name (2)", "name (3)" and so on that is free."""
    unique = name
    copy = 1
    while is_taken(unique):
        copy += 1
        unique = f"{name} ({copy})"
    return unique


def bare_letters(text: str) -> str:
    """In lower case, without spaces, punctuation or the word "and"."""
    return re.sub(r"[\W_]|\band\b", "", text.casefold())


def shorten(text: str, max_length: int) -> str:
    if len(text) <= max_length:
        return text
    return text[: max_length - len("...")] + "..."


def choice(name: str, spellings: dict[str, str], aliases: dict[str, str] | None = None) -> Kind:
    """A kind whose value is one of a few words; `spellings` maps each to how reports print it."""

    known = {bare_letters(word): word for word in spellings} | (aliases or {})

    def parse(text: str, _: Context) -> Reading:
        word = known.get(bare_letters(text))
        if word is None:
            raise Unreadable(f"is not one of: {', '.join(spellings)}.")
        return Reading(word, word, spellings[word])

    return Kind(name, parse)


TEXT = Kind("text")
NARRATIVE = Kind("narrative")
LIST = Kind("list")
VERSIONS = {"initial": "Initial", "update": "Update", "final": "Final", "initial+final": "Initial and Final"}
_SHORT_VERSIONS = {
    **dict.fromkeys(("i", "init", "initialreport"), "initial"),
    **dict.fromkeys(("u", "upd", "updt", "updated", "updatereport"), "update"),
    **dict.fromkeys(("f", "fin", "finalreport"), "final"),
    **dict.fromkeys(("both", "finalinitial", "if", "fi"), "initial+final"),
}
VERSION = choice("version", VERSIONS, aliases=_SHORT_VERSIONS)
FLAG = choice("flag", {"true": "yes", "false": "no"}, aliases={"yes": "true", "no": "false", "1": "true", "0": "false"})
