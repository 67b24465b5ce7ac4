"""The editions of the form. A new one is a module here and an entry in `EDITIONS`."""

from __future__ import annotations

from functools import cache

from ...values.kinds import bare_letters
from ..edition import Edition
from ..fields import Field
from .fema import FEMA
from .indiana import INDIANA
from .ism import ISM
from .wildland import WILDLAND

__all__ = ["EDITIONS", "FEMA", "INDIANA", "ISM", "WILDLAND", "edition_named", "fields_elsewhere"]

EDITIONS = {edition.name: edition for edition in (FEMA, ISM, INDIANA, WILDLAND)}


def edition_named(text: str) -> Edition | None:
    """By its name, its full name or an alias, however that is spaced or punctuated."""
    word = bare_letters(text)
    for edition in EDITIONS.values():
        if word in (edition.name, bare_letters(edition.full_name), *edition.aliases):
            return edition
    return None


@cache
def fields_elsewhere(edition: Edition) -> dict[str, Field]:
    """By key, the fields that only other editions have. A draft keeps their values, set aside."""
    fields: dict[str, Field] = {}
    for other in EDITIONS.values():
        for field in other.fixed_fields:
            if edition.field(field.key) is None:
                fields.setdefault(field.key, field)
    return fields
