"""The failures that a user can cause or mend. Their text is shown as it is, never as a traceback."""

import os
import sys

_EXTRAS = {"pdf": ("reportlab", "pypdf", "cryptography"), "xlsx": ("python-calamine", "xlrd")}


class Ics209Error(Exception):
    """A wrong call or an unreadable file."""

    exit_status = 2


class Refused(Ics209Error):
    """The report or message was understood, and cannot be accepted as it is."""

    exit_status = 1


class SendFailed(Ics209Error):
    """The other end could not be reached, or would not do as it was asked."""

    exit_status = 3


class MissingExtra(Ics209Error):
    """A job needs libraries that were left out when the program was installed."""

    def __init__(self, job: str, *, extra: str, otherwise: str = "") -> None:
        super().__init__(f"{job} needs the {extra} extra. {_how_to_add(extra)} {otherwise}".rstrip())


def _how_to_add(extra: str) -> str:
    """For this very installation: a bare `pip` is often another Python's. pipx and uv each leave a file in theirs."""
    libraries = " ".join(_EXTRAS[extra])
    if os.path.exists(os.path.join(sys.prefix, "pipx_metadata.json")):
        return f"Add it with `pipx inject ics209-tui {libraries}`."
    if os.path.exists(os.path.join(sys.prefix, "uv-receipt.toml")):
        return f"Run `uv tool install` again, for ics209-tui[{','.join(_EXTRAS)}]."
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f"Add it with `{python} -m pip install {libraries}`."
