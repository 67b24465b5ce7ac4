"""What stands before a text report's envelope, for people alone: the summary, and the names of rows that are gone."""

from __future__ import annotations

from .ascii import transliterate
from .formats import Options
from .framing import harmless
from .removals import removal_sentence, removed_rows
from .wire.envelope import Outgoing
from .wire.words import escape


def preface(outgoing: Outgoing, options: Options) -> list[str]:
    """Its paragraphs, in ASCII. No word in them can be taken for framing."""
    paragraphs = []
    if options.with_summary:
        from .summary import summarise

        summary = summarise(
            outgoing.report, options.previous, revised=options.revised, in_ascii=True, medium=options.medium
        )
        paragraphs += summary.split("\n")
    elif outgoing.header.origin:
        paragraphs.append(_in_ascii(outgoing.header.origin, options))
    if removed := removed_rows(outgoing, options.previous):
        paragraphs.append(_in_ascii(removal_sentence(outgoing, removed), options))
    if options.medium.part_size:  # each part has a check of its own, which a word that looks quoted would fail
        return [escape(paragraph) for paragraph in paragraphs]
    return paragraphs


def _in_ascii(sentence: str, options: Options) -> str:
    plain, _ = transliterate(sentence)
    return harmless(plain, options.medium.forbidden)
