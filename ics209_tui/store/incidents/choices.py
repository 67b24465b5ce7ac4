"""An incident's file of the choices that users made in its clashes."""

from __future__ import annotations

from pathlib import Path

from ...errors import Ics209Error
from ..files import decode, read_bytes, remove_file, write_atomic
from ..toml_text import literal, parse
from .standing import ClashChoice

CHOICES = "choices.toml"


def read_choices(folder: Path) -> dict[int, ClashChoice]:
    """By the report's sequence."""
    path = folder / CHOICES
    if not path.exists():
        return {}
    choices = {}
    try:
        for row in parse(decode(read_bytes(path))).get("choice", []):
            choices[int(row["report"])] = ClashChoice(str(row["stands"]), [str(key) for key in row["among"]])
    except (Ics209Error, KeyError, TypeError, ValueError, OverflowError):
        raise Ics209Error(f"{CHOICES} cannot be read, so no choice in a clash holds. Choose again.") from None
    return choices


def write_choices(folder: Path, choices: dict[int, ClashChoice]) -> None:
    """Call it under the lock."""
    lines = []
    for sequence, choice in sorted(choices.items()):
        lines.append("[[choice]]")
        lines.append(f"report = {sequence}")
        lines.append(f"stands = {literal(choice.stands)}")
        lines.append(f"among = {literal(list(choice.among))}\n")
    if lines:
        write_atomic(folder / CHOICES, "\n".join(lines).encode())
    elif (folder / CHOICES).exists():
        remove_file(folder / CHOICES)
