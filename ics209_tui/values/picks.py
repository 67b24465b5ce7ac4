"""Values that are picked from a list by typing: a name, a number, a code or a few letters. No other value is refused.

A name or a number means the same in any file. Codes and letters that stop inside a word count only at the keyboard,
where the user is told what they became. Whole words may be all that was meant, so they never grow into a longer name:
"Brush" does not say "Brush (2 feet)".
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from types import MappingProxyType

from .kinds import Context, Kind, Reading, fold, is_not_applicable, shorten, squeeze

SEPARATOR = "; "  # many names hold a comma
_NO_CODES: Mapping[str, str] = MappingProxyType({})
_ONLY_NUMBERS = re.compile(r"[0-9]+(?:(?:[ ,/&+]|and)+[0-9]+)+")
_NAMES_IN_A_MESSAGE = 3
_LONGEST_TYPED = 500  # characters; more is a stray paste, and slow to look up


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


def _is_cut_short(typed: str, name: str) -> bool:
    """Does any typed word stop before its word of the name does?"""
    starts = _words(typed)
    return starts != _words(name)[: len(starts)]


def _stands_alone(typed: str, name: str) -> bool:
    """Is it the name's first phrase, as "Tall Grass" is and "Tall" is not?"""
    first_phrase = re.split(r"[(/,]", name)[0]
    return _words(typed) == _words(first_phrase)


def _either(names: Sequence[str]) -> str:
    """Such as "Minimal or Moderate"."""
    if len(names) > _NAMES_IN_A_MESSAGE:
        return f"{', '.join(names[:_NAMES_IN_A_MESSAGE])} or another"
    return f"{', '.join(names[:-1])} or {names[-1]}"


class PickList:
    """`most` is how many the form has room for. With `numbered`, a name's place in the list stands for it.

    Without `by_first_letters`, a name's start is someone's own word, and is left as it is.
    """

    def __init__(
        self,
        names: Sequence[str],
        *,
        codes: Mapping[str, str] = _NO_CODES,
        most: int = 1,
        numbered: bool = False,
        by_first_letters: bool = True,
    ) -> None:
        self.names = names
        self.codes = codes
        self.most = most
        self.numbered = numbered
        self.by_first_letters = by_first_letters

    @cached_property
    def kind(self) -> Kind:
        return Kind("pick", self._read, contextual=True, is_free_text=True, has_items=self.most > 1)

    @cached_property
    def menu(self) -> list[str]:
        """The names, as they are shown to choose from."""
        if not self.numbered:
            return list(self.names)
        return [f"{number} {name}" for number, name in enumerate(self.names, start=1)]

    # One name

    @cached_property
    def _by_spelling(self) -> dict[str, str]:
        spellings = {fold(name): name for name in self.names}
        if self.numbered:
            for number, name in enumerate(self.names, start=1):
                spellings[str(number)] = name
                spellings[f"{number:02}"] = name
                spellings[fold(f"{number} {name}")] = name
        return spellings

    def starting_with(self, typed: str) -> list[str]:
        """The names whose words start, in order, as the typed ones do: "gr t" for Group Torching."""
        starts = _words(typed)
        if not starts or not self.by_first_letters or is_not_applicable(typed):
            return []
        found = []
        for name in self.names:
            words = _words(name)
            if len(starts) <= len(words) and all(map(str.startswith, words, starts)):
                found.append(name)
        return found

    def name_for(self, typed: str, *, at_keyboard: bool) -> str:
        """The one name that the text stands for; "" if there is none, or more than one."""
        if name := self._by_spelling.get(fold(typed)):
            return name
        if not at_keyboard:
            return ""
        if name := self.codes.get(typed.upper()):
            return name if _is_cut_short(typed, name) else ""  # HEAT is a code, and a word too
        found = self.starting_with(typed)
        # "Timber?" or "active!" says more than a name does.
        is_plain = typed[-1:].isalnum() or typed.endswith((".", ")"))
        if len(found) != 1 or not is_plain:
            return ""
        name = found[0]
        return name if _is_cut_short(typed, name) or _words(typed) == _words(name) else ""

    def spelled_out(self, text: str) -> list[str]:
        """The names that codes and first letters in the typed text become."""
        if len(text) > _LONGEST_TYPED:
            return []
        names = []
        for item in self.items_in(text, at_keyboard=True):
            name = self.name_for(item, at_keyboard=True)
            if name and not self.name_for(item, at_keyboard=False):
                names.append(name)
        return names

    # Several

    def items_in(self, text: str, *, at_keyboard: bool) -> list[str]:
        """Each item as it was typed. Semicolons and line ends part them, and so do commas that are in no name."""
        if self.most == 1:
            return [squeeze(text)]
        pieces = [squeeze(piece) for piece in re.split(r"[;\n]", text)]
        items = []
        for piece in filter(None, pieces):
            if self.numbered and _ONLY_NUMBERS.fullmatch(piece):
                items += re.findall(r"[0-9]+", piece)
                continue
            parts = self._between_commas(piece)
            listed = [part for part in parts if self.name_for(part, at_keyboard=at_keyboard)]
            # Whoever uses semicolons, or writes a list in a file, may well mean a comma as part of their own words.
            parts_by_commas = at_keyboard and len(pieces) == 1
            all_start_names = at_keyboard and all(self.starting_with(part) for part in parts)
            if len(listed) == len(parts) or all_start_names or (listed and parts_by_commas):
                items += parts
            else:
                items.append(piece)
        return items

    def _between_commas(self, piece: str) -> list[str]:
        parts: list[str] = []
        for part in filter(None, map(str.strip, piece.split(","))):
            if parts and fold(f"{parts[-1]}, {part}") in self._by_spelling:
                parts[-1] += f", {part}"
            else:
                parts.append(part)
        return parts or [piece]

    # Reading

    def _read(self, text: str, context: Context) -> Reading:
        at_keyboard = context.now is not None and len(text) <= _LONGEST_TYPED
        items = self.items_in(text, at_keyboard=at_keyboard)
        names = tuple(self.name_for(item, at_keyboard=at_keyboard) or item for item in items)
        if not names:
            return Reading(None, "", "")
        value = names if self.most > 1 else names[0]
        return Reading(value, "\n".join(names), SEPARATOR.join(names), doubt=self._doubt(names))

    def _doubt(self, names: Sequence[str]) -> str:
        if len(names) > self.most:
            return f"lists {len(names)}, and the form has room for {self.most}. Keep those that matter most."
        for place, name in enumerate(names):
            quoted = f'"{shorten(name, 30)}"'
            if name in names[:place]:
                return f"lists {quoted} twice. Remove one."
            if self.numbered and name.isdecimal():
                return f"has {quoted}, and the numbers run from 1 to {len(self.names)}. Check it, or give its name."
            if meant := self._could_be(name):
                could_be = _either(meant) if len(meant) > 1 else meant[0]
                return f"has {quoted}, which could be {could_be}. Type more of it."
        return ""

    def _could_be(self, text: str) -> list[str]:
        """The names that the text starts, unless it says something whole by itself."""
        found = self.starting_with(text)
        if any(_words(text) == _words(name) or _stands_alone(text, name) for name in found):
            return []
        return found

    def completion(self, text: str) -> str:
        """The text spelled out, ending in the first name that fits its last item; "" if none does."""
        if len(text) > _LONGEST_TYPED:
            return ""
        items = self.items_in(text, at_keyboard=True)
        if not items or text.rstrip().endswith((",", ";")):
            return ""
        *earlier, last = items
        name = self.name_for(last, at_keyboard=True) or self.codes.get(last.upper())
        name = name or next(iter(self.starting_with(last)), "")
        if not name:
            return ""
        names = [self.name_for(item, at_keyboard=True) or item for item in earlier]
        return SEPARATOR.join([*names, name])
