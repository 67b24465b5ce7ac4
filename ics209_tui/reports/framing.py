"""Users' words where they stand outside an envelope, and so have no escapes to keep them from being taken for framing.

A person reads these words and no program does, so a space goes where a message would have a backslash.
"""

from __future__ import annotations

import re

_FRAMING = re.compile(
    r"""
    (?=[IE2/\[=C])                              # how each starts, which spares most letters the list
    (?: ICS(?=209/)                             # the opening of a message
    | END(?=/\w{8})                             # its end
    | 209(?=:\w{4}:)                            # the head of a part
    | /(?=EX(?![^\s;.,]))                       # the end of a message on a packet BBS
    | \[WRAP(?=:)                               # flwrap
    | =(?=20)                                   # a mailer's trailing space
    | Content-Type(?=:) | Content-Transfer-Encoding(?=:) )
    """,
    re.IGNORECASE | re.VERBOSE,
)
_ROUGHLY = re.compile(r"~ ?(?=\$?[0-9])")
_STAND_INS = {"|": "/", "~": "-", "{": "(", "`": "'"}


def harmless(text: str, forbidden: str = "") -> str:
    """The text with nothing that reads as framing, and none of the characters that its link cannot carry."""
    if "~" in forbidden:
        text = _ROUGHLY.sub("about ", text)
    if "{" in forbidden:
        text = text.replace("}", ")")
    for character in forbidden:
        text = text.replace(character, _STAND_INS[character])
    return _FRAMING.sub(lambda match: f"{match[0]} ", text)
