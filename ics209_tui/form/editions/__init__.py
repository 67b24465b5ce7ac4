"""The editions of the form. A new one is a module here and an entry in `EDITIONS`."""

from __future__ import annotations

from ...values.kinds import bare_letters
from ..edition import Edition
from .fema import FEMA
from .indiana import INDIANA
from .ism import ISM

__all__ = ["EDITIONS", "FEMA", "INDIANA", "ISM", "edition_named"]

EDITIONS = {edition.name: edition for edition in (FEMA, ISM, INDIANA)}


def edition_named(text: str) -> Edition | None:
    """By its name or an alias, however that is spaced or punctuated."""
    word = bare_letters(text)
    for edition in EDITIONS.values():
        if word == edition.name or word in edition.aliases:
            return edition
    return None
