"""What stands before a text report's envelope, for people alone: the summary, and the names of rows that are gone."""

from __future__ import annotations

from .ascii import transliterate
from .formats import Options
from .framing import harmless
from .removals import removal_sentence, removed_rows
from .wire.envelope import FROM_PDF, Outgoing
from .wire.words import escape


def preface(outgoing: Outgoing, options: Options) -> list[str]:
    """Its paragraphs, in ASCII. No word in them can be taken for framing."""
    paragraphs = []
    if options.with_summary:
        from .summary import summarise

        summary = summarise(outgoing.report, options.previous, in_ascii=True, medium=options.medium)
        paragraphs += summary.split("\n")
    elif outgoing.header.from_pdf:
        paragraphs.append(FROM_PDF)
    if removed := removed_rows(outgoing, options.previous):
        sentence, _ = transliterate(removal_sentence(outgoing, removed))
        paragraphs.append(harmless(sentence, options.medium.forbidden))
    if options.medium.part_size:  # each part has a check of its own, which a word that looks quoted would fail
        return [escape(paragraph) for paragraph in paragraphs]
    return paragraphs
