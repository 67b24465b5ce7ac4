"""The menu that is searched by typing: a list of things to do, each with its key."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ..values.kinds import unaccented
from .canvas import Row, clipped, padded, width_of
from .editor import Editor, as_one_line
from .scrolling import Window, stepped

_MOST_ROWS = 11  # with its heading, it fits the smallest window


class MenuEntry(NamedTuple):
    words: str
    key: str
    run: Callable[[], object]
    more: str = ""  # not shown, but searched


def _words_in(text: str) -> list[str]:
    return re.findall(r"\w+", unaccented(text).lower())


def _has_all(typed: list[str], words: list[str]) -> bool:
    return all(any(word.startswith(start) for word in words) for start in typed)


def found(entries: list[MenuEntry], text: str) -> list[MenuEntry]:
    """The entries in which each typed word begins a word: first those that begin as typed, last those found by help."""
    typed = _words_in(text)
    beginning, holding, by_help = [], [], []
    for entry in entries:
        words = _words_in(entry.words)
        if " ".join(words).startswith(" ".join(typed)):
            beginning.append(entry)
        elif _has_all(typed, words):
            holding.append(entry)
        elif _has_all(typed, words + _words_in(entry.more)):
            by_help.append(entry)
    return beginning + holding + by_help


class Finder:
    def __init__(self, entries: list[MenuEntry], prompt: str = " Do what? ") -> None:
        self.prompt = prompt
        self.entries = entries
        self.editor = Editor()
        self._found = entries
        self._chosen = -1  # none at first, so that a stray Enter does nothing
        self._window = Window()
        self._room = min(len(entries), _MOST_ROWS)

    @property
    def keys(self) -> str:
        doing = "  Enter do it" if self._found and self._chosen >= 0 else ""
        return f"Type to find it  Up, Down choose  Esc cancel{doing}"

    def press(self, key: str, character: str) -> Callable[[], object] | None:
        if key in ("escape", "ctrl+c", "ctrl+o"):
            return lambda: None
        if key == "enter":
            return self._found[self._chosen].run if self._found and self._chosen >= 0 else None
        move = {"tab": "down", "shift+tab": "up"}.get(key, key)
        if move in ("up", "down", "pageup", "pagedown"):
            self._chosen = stepped(self._chosen, move, len(self._found), self._room)
            return None
        before = self.editor.text
        self.editor.press(key, as_one_line(character) if key == "paste" else character)
        if self.editor.text != before:
            self._found = found(self.entries, self.editor.text)
            self._chosen = 0 if _words_in(self.editor.text) else -1
        return None

    def _entry_row(self, index: int, width: int) -> Row:
        entry = self._found[index]
        words = clipped(entry.words, width - width_of(entry.key) - 6)
        row = Row(" ").add(f"> {words}", "strong") if index == self._chosen else Row(f"   {words}")
        row.ending_at(width - 1, entry.key, "key")
        return row

    def draw(self, width: int) -> list[Row]:
        in_view = self._window.around(max(self._chosen, 0), len(self._found), self._room)
        rows = [self._entry_row(index, width) for index in in_view]
        if not rows:
            rows = [Row("   Nothing here has those words. Backspace takes them back.", "quiet")]
        below = len(self._found) - in_view.stop
        note = f"{below} more below" if below else ""
        rule = Row(" ").fill(width - 1 - len(note), "quiet ruled").add(note, "quiet ruled")
        typed = self.editor.draw(Row(self.prompt, "strong"), len(self.prompt), width - len(self.prompt) - 2)[-1:]
        return [rule, *typed, *padded(rows, self._room)]
