"""How a screen declares what can be done on it. Its keys, bottom line, menu, F1 and key card all come from that."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

Action = Callable[[], object]
_NAMES = {"escape": "Esc", "pagedown": "PgDn", "pageup": "PgUp", " ": "Space"}


class Command(NamedTuple):
    """One thing that can be done."""

    keys: tuple[str, ...]  # as the terminal names them, the usual one first; none for what is only in the menu
    words: str  # what it does, as the menu and F1 say it
    run: Action | None  # None where the screen's own `press` takes the key, as it does the arrows
    short: str = ""  # its label on the bottom line; "" keeps it off
    more: str = ""  # what F1 adds to the words
    applies: bool = True  # False while there is nothing for it to act on

    @property
    def key_names(self) -> str:
        """Such as "Ctrl+V, F9"."""
        return ", ".join(map(key_name, self.keys))

    @property
    def help(self) -> str:
        return f"{self.words}. {self.more}" if self.more else self.words

    @property
    def on_the_line(self) -> str:
        """Such as "^G go to"."""
        return f"{short_key_name(self.keys[0])} {self.short}"


def on_key(
    keys: str, words: str, run: Action | None = None, *, short: str = "", more: str = "", applies: bool = True
) -> Command:
    """A command with a key, or with several that have commas between them. A letter is given in lower case."""
    return Command(tuple(keys.split(",")), words, run, short, more, applies)


def in_menu(words: str, run: Action, *, more: str = "", applies: bool = True) -> Command:
    """A command that is too rare to have a key. `more` has other words that find it."""
    return Command((), words, run, more=more, applies=applies)


def key_name(key: str) -> str:
    if key in _NAMES:
        return _NAMES[key]
    return key if len(key) == 1 else "+".join(part.capitalize() for part in key.split("+"))


def short_key_name(key: str) -> str:
    return key_name(key).replace("Ctrl+", "^")


def command_for(key: str, commands: Iterable[Command]) -> Command | None:
    """The first that has this key and applies."""
    return next((command for command in commands if key in command.keys and command.applies), None)


SCROLLING = (
    on_key("pagedown,pageup", "Scroll by a page", short="scroll"),
    on_key("up,down,home,end", "Scroll by a line, or to the start or the end"),
)
