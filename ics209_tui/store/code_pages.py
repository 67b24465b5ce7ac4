"""What to say of a file that is not Unicode. Nothing in such a file names its code page, so Windows-1252 is assumed."""

from __future__ import annotations

import re

from ..values.patterns import compile_on_use
from .files import decode

ASSUMED = "The file is not UTF-8, and is read as Windows-1252."
_ADVICE = "If its letters look wrong, save it as UTF-8."

_NOT_UTF_8 = "[\udc80-\udcff]"
_ACCENTED = "À-ÖØ-öø-ÿŒœŠšŽž"
_USUAL_SIGNS = "\xa0‘’“”„–—…•·´«»¿¡°ºª±×÷µ²³¼½¾§¶©®™€£¥¢"
_WORDS_OF_ONE_LETTER = "àáåèéíóúÀÁÅÈÉÍÓÚ"
_SIGNS_OF_ANOTHER_CODE_PAGE = compile_on_use(
    "|".join(
        [
            f"[^\0-\x7f{_ACCENTED}{_USUAL_SIGNS}]",  # a character that Western text has no use for
            f"[{_ACCENTED}]{{3}}",
            f"(?<![A-Za-z{_ACCENTED}])(?![{_WORDS_OF_ONE_LETTER}](?![{_ACCENTED}]))[{_ACCENTED}]{{1,2}}+(?![A-Za-z])",
            f"[¿¡£¥¢§¶±÷¼½¾²³][{_ACCENTED}](?![A-Za-z])",
            "[A-Za-z][¿¡£¥¢§¶±÷¼½¾²³][A-Za-z]",  # a sign where a letter should be
        ]
    )
)


def _is_unicode(data: bytes) -> bool:
    is_utf_16_or_32 = b"\0" in data
    return is_utf_16_or_32 or not re.search(_NOT_UTF_8, data.decode(errors="surrogateescape"))


def encoding_doubt(data: bytes) -> str:
    """A warning, if the file does not look like Western text when it is read as Windows-1252."""
    if _is_unicode(data) or not _SIGNS_OF_ANOTHER_CODE_PAGE.search(decode(data)):
        return ""
    return f"{ASSUMED} {_ADVICE}"


def encoding_assumed(data: bytes) -> str:
    """What was assumed of a file that raises no doubt. A few foreign letters can pass for Western ones."""
    if _is_unicode(data) or encoding_doubt(data):
        return ""
    return ASSUMED
