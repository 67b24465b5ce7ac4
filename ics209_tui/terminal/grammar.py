"""Where an escape sequence ends (ECMA-48, and the terminals that stray from it). All patterns begin after the ESC."""

from __future__ import annotations

import re

_PRINTED = r"[^\x00-\x1f]"
_BUTTON = r"[ !\"\#`]"  # what follows ESC [ M in a mouse report
_TERMINATOR = r"\x1b\\"

WHOLE = re.compile(
    rf"""
      \[\[[A-E]                                 # the Linux console's function keys
    | \[M{_BUTTON}{_PRINTED}{{2}}               # a mouse report, in its oldest form
    | \[M(?!{_BUTTON}|\Z)                       # F1 in PuTTY's SCO mode
    | \[[0-9]{{1,2}}\$                          # rxvt's shifted keys
    | \[(?![M\[])[0-?]*[ -/]*[@-~]              # CSI
    | O[0-9;]*[@-~]                             # SS3
    | \]{_PRINTED}*(?:\x07|{_TERMINATOR})       # OSC
    | [PX^_]{_PRINTED}*{_TERMINATOR}            # DCS, SOS, PM and APC
    """,
    re.VERBOSE,
)
BEGUN = re.compile(
    rf"""
      \[\[ | \[M{_PRINTED}{{0,2}} | \[[0-?]*[ -/]*
    | O[0-9;]*
    | [\]PX^_]{_PRINTED}*(?:\x1b\Z)?
    """,
    re.VERBOSE,
)

# What only a terminal would send, though its end has not come; and what may yet grow into that.
REPLY = re.compile(r"\][0-9]+;|\][lL]|P[0-9;]*[$+!>=|{]|_G")
BEFORE_REPLY = re.compile(r"\][0-9]*|P[0-9;]*|_")

# Whole sequences that nobody would type after pressing Esc.
UNTYPABLE = re.compile(r"\[[0-?]+[!-/]*[A-Za-z~$^@]|\[\[.|\[M...|O[0-9;]+[A-S]|[\]PX^_].*", re.DOTALL)
