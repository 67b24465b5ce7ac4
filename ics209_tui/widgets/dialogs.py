"""Questions asked at the foot of a screen. While one is open, it has every key."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol

from .canvas import Row, paragraph
from .editor import Editor, as_one_line


class Dialog(Protocol):
    @property
    def keys(self) -> str:
        """Its bottom line."""

    def press(self, key: str, character: str) -> Callable[[], object] | None:
        """Once it is answered or cancelled, what to do about it."""

    def draw(self, width: int) -> list[Row]: ...


def _nothing() -> None:
    pass


def _rule(width: int) -> Row:
    return Row(" ").fill(width - 1, "quiet ruled")


class Prompt:
    keys = "Enter accept  Esc cancel"

    def __init__(self, question: str, then: Callable[[str], object], text: str = "", *, secret: bool = False) -> None:
        self.question = question
        self.then = then
        self.secret = secret
        self.editor = Editor(text, replacing=True)

    def press(self, key: str, character: str) -> Callable[[], object] | None:
        if key == "enter":
            return lambda: self.then(self.editor.text if self.secret else self.editor.text.strip())
        if key == "paste":
            self.editor.insert(as_one_line(character))
        else:
            self.editor.press(key, character)
        return _nothing if key in ("escape", "ctrl+c") else None

    def draw(self, width: int) -> list[Row]:
        shown = Editor("*" * len(self.editor.text)) if self.secret else self.editor
        return [_rule(width), *paragraph(self.question, width, "strong"), *shown.draw(Row(" >"), 3, width - 5)[-3:]]


class Option(NamedTuple):
    letter: str
    label: str
    then: Callable[[], object]


class Menu:
    def __init__(self, title: str, options: list[Option]) -> None:
        is_numbered = all(option.letter.isdigit() for option in options)
        self.keys = f"Press a {'number' if is_numbered else 'letter'}  Esc cancel"
        self.title = title
        self.options = options

    def press(self, key: str, character: str) -> Callable[[], object] | None:
        if key in ("escape", "ctrl+c"):
            return _nothing
        if key == "paste":
            return None
        return next((option.then for option in self.options if option.letter == character.lower()), None)

    def draw(self, width: int) -> list[Row]:
        rows = [_rule(width), *paragraph(self.title, width, "strong")]
        rows[-1].with_cursor(1)
        return rows + [Row(" ").add(f" {option.letter} ", "key").add(f" {option.label}") for option in self.options]


def confirm(question: str, yes: str, then: Callable[[], object], no: str = "No, go back") -> Menu:
    return Menu(question, [Option("y", yes, then), Option("n", no, _nothing)])


class Pause:
    keys = "Press any key"

    def __init__(self, then: Callable[[], object]) -> None:
        self.then = then

    def press(self, key: str, character: str) -> Callable[[], object] | None:
        return self.then

    def draw(self, width: int) -> list[Row]:
        return []


def password_prompt(protocol: str, then: Callable[[str], None]) -> Prompt:
    """`protocol` is smtp or imap."""
    return Prompt(f"{protocol.upper()} password (not stored):", then, secret=True)
