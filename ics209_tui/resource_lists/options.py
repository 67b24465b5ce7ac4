"""Choices given as text, like "Time Out=left at"."""

from __future__ import annotations

from collections.abc import Mapping

from ..errors import Ics209Error
from ..values.kinds import fold
from .account import Group, ListChoice, ResourceList, quoted
from .check_in import KIND_OPTIONS
from .kinds import kind_key_of
from .presence import STATUS_OPTIONS
from .statuses import status_key_of
from .words import words_of


def answer_for(group: Group, text: str, found: ResourceList) -> tuple[str, str]:
    """The topic and the answer. A status or a kind need not be in today's list."""
    name, equals, word = (part.strip() for part in text.rpartition("="))
    if not equals or not name or not word:
        raise Ics209Error(f"--{group} {quoted(text)} needs a name, an equals sign and an answer.")
    if group is Group.COLUMN:
        column = _column_named(name, found)
        return column.topic, _word_among(column.options, word, name)
    if group is Group.STATUS:
        return group.topic(status_key_of(name)), _word_among(STATUS_OPTIONS, word, name)
    if group is Group.KIND:
        return group.topic(kind_key_of(name)), _word_among(KIND_OPTIONS, word, name)
    return group.topic(name.casefold()), word


def _column_named(name: str, found: ResourceList) -> ListChoice:
    """By its heading, or else by its letter."""
    columns = [choice for choice in found.choices.values() if choice.group is Group.COLUMN]
    headed = [column for column in columns if column.key == fold(name)]
    lettered = [column for column in columns if column.letter == name.upper()]
    if not headed and not lettered:
        names = ", ".join(quoted(column.name) for column in columns[:30])
        raise Ics209Error(f"The list has no column {quoted(name)}. It has {names}.")
    return (headed or lettered)[0]


def _word_among(options: Mapping[str, str], word: str, name: str) -> str:
    for option in options:
        if words_of(option) == words_of(word):
            return option
    raise Ics209Error(f"{quoted(word)} is no answer for {quoted(name)}. Give one of: {', '.join(options)}.")


def check_answers(answers: Mapping[str, str], found: ResourceList) -> list[str]:
    """Refuses an answer that its question does not take. Gives a warning for each that nothing called for."""
    warnings = []
    for topic, word in answers.items():
        choice = found.choices.get(topic)
        if choice is None:
            warnings.append(f"Nothing in this list calls for --{topic.replace(':', '', 1)}={word}.")
        elif word not in choice.options:
            options = ", ".join(choice.options)
            raise Ics209Error(f"{quoted(word)} is no answer for {quoted(choice.name)}. Give one of: {options}.")
    return warnings
