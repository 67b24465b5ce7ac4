"""FEMA's own fillable PDF, both ways. This module is quick to import; the others need pypdf.

`slots` says where each box lies. `writing` makes a file from a report, and `reading` a report from a file. Every
value is in a field that a person can see and edit, so an edit is all that there is to read: `memo` hides no text.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ....errors import Ics209Error, MissingExtra

if TYPE_CHECKING:
    from pathlib import Path

    from ....form.report import Report
    from ...formats import Written
    from ...wire.envelope import Outgoing

MAX_PDF_BYTES = 10_000_000
UNREAD_MARKS = "Marks on"
_LONGEST_PREAMBLE = 1024  # bytes that viewers allow before the header


class Unrelated(Ics209Error):
    """A file with no sign of being an ICS 209, such as a map in a mail. A scan may be one, and is no such file."""


class FilledForm(NamedTuple):
    report: Report
    notices: list[str]  # what was assumed or left out, and the totals that disagree

    @property
    def unread_marks(self) -> str:
        """The notice that says where someone has written or drawn over the fields; "" if nobody has."""
        return next((notice for notice in self.notices if notice.startswith(UNREAD_MARKS)), "")


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:_LONGEST_PREAMBLE]


def read_form(data: bytes) -> FilledForm:
    """The report has an id and a sequence only if ics209 filled the form, and no edit has made it another report."""
    try:
        from .reading import read
    except ImportError as error:
        raise MissingExtra("Reading a PDF", extra="pdf") from error
    return read(data)


def fill_form(outgoing: Outgoing, form: Path) -> Written:
    """`form` is the user's copy, which is left as it is."""
    try:
        from .writing.filling import fill
    except ImportError as error:
        raise MissingExtra("Filling FEMA's form", extra="pdf") from error
    return fill(outgoing, form)
