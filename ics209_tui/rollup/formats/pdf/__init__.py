"""The roll-up as a PDF on US Letter. Its library is an extra, so this module only says if that is missing."""

from __future__ import annotations

from ....errors import MissingExtra
from ...model import Rollup
from ...parts import Cover


def write(rollup: Rollup, cover: Cover) -> bytes:
    try:
        from .pages import pages_of
    except ImportError as error:
        raise MissingExtra("A PDF", extra="pdf") from error
    return pages_of(rollup, cover)
