"""The usual recipients: a file for the whole data folder, and one of additions in an incident's folder."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error
from ..values.kinds import squeeze
from .files import decode, make_folder, read_bytes, write_atomic, writing
from .locks import locked
from .toml_text import editable, literal, parse

RECIPIENTS = "recipients.toml"
_TABLE = "recipient"
_YES = ("true", "yes", "on")
_NO = ("false", "no", "off", "")
_MOST = 100


class Recipient(NamedTuple):
    name: str
    via: str
    to: str
    format: str = "text"
    sensitive: bool = False  # may it have the sensitive blocks?
    added: str = ""  # when, as the log spells a time. A report that went out before then is not owed to it.


def _recipient(row: object) -> Recipient:
    if not isinstance(row, dict):
        raise Ics209Error(f"Each recipient needs a [[{_TABLE}]] line of its own.")
    values = {key.lower(): str(value).strip() for key, value in row.items()}
    name = squeeze(values.get("name") or values.get("to", ""))
    if unknown := sorted(set(values) - set(Recipient._fields)):
        raise Ics209Error(f'"{name}" has {unknown[0]}, which is not one of: {", ".join(Recipient._fields)}.')
    sensitive = values.get("sensitive", "").lower()
    if sensitive not in _YES + _NO:
        raise Ics209Error(f'For "{name}", sensitive must be true or false.')
    return Recipient(
        name=name,
        via=values.get("via", "email").lower(),
        to=values.get("to", ""),
        format=values.get("format", "text").lower(),
        sensitive=sensitive in _YES,
        added=values.get("added", ""),
    )


def read(folder: Path) -> list[Recipient]:
    """`folder` is the data folder, or an incident's."""
    path = folder / RECIPIENTS
    if not os.path.exists(path):
        return []
    text = decode(read_bytes(path))
    try:
        tables = parse(text)
        rows = tables.get(_TABLE, [])
        if set(tables) - {_TABLE} or not isinstance(rows, list):
            raise Ics209Error(f"Each recipient needs a [[{_TABLE}]] line of its own.")
        if len(rows) > _MOST:
            raise Ics209Error(f"It has over {_MOST} recipients, which is the limit.")
        return [_recipient(row) for row in rows]
    except Ics209Error as error:
        raise Ics209Error(f"{path}: {error}") from None


def change(folder: Path, name: str, recipient: Recipient | None) -> None:
    """Puts `recipient` in place of the one with that name, or else after the others. None removes that one.

    The file keeps its comments.
    """
    import tomlkit

    path = folder / RECIPIENTS
    with writing(path):
        make_folder(folder)
        with locked(folder):
            names = [one.name.casefold() for one in read(folder)]
            document = editable(decode(read_bytes(path)) if path.exists() else "")
            if not names:
                document[_TABLE] = tomlkit.aot()
            rows = document[_TABLE]
            assert isinstance(rows, list)
            is_new = name.casefold() not in names
            if recipient is None:
                if not is_new:
                    del rows[names.index(name.casefold())]
            else:
                if is_new and len(names) == _MOST:
                    raise Ics209Error(f"There are {_MOST} recipients already, which is the limit.")
                if is_new:
                    rows.append({})
                row = rows[-1 if is_new else names.index(name.casefold())]
                for key, value in recipient._asdict().items():
                    row[key] = tomlkit.value(literal(value))
            write_atomic(path, document.as_string().encode(errors="replace"))
