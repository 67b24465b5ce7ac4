"""The PDF format's writer. Its library is an extra, so this module stands outside `pdf/`, and says if it is missing."""

from __future__ import annotations

from ..errors import MissingExtra
from .ascii import visible
from .formats import Options, Written
from .wire.envelope import Outgoing

_MAX_CHARACTERS_NAMED = 12


def render(outgoing: Outgoing, options: Options) -> Written:
    if options.form:
        from .pdf.fillable import fill_form

        return fill_form(outgoing, options.form)
    return _on_our_own_pages(outgoing)


def _on_our_own_pages(outgoing: Outgoing) -> Written:
    try:
        from .pdf import paper_form
    except ImportError as error:
        raise MissingExtra("A PDF", extra="pdf") from error
    notices = []
    if unprintable := paper_form.unprintable(outgoing):
        named = " ".join(visible(character) for character in unprintable[:_MAX_CHARACTERS_NAMED])
        notices.append(f"No font here has these, so they are spelled in ASCII: {named}")
    return Written(paper_form.write(outgoing), notices)
