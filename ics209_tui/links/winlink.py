"""Winlink, through Pat. Pat says "Message posted" for some that it drops, so its outbox is the proof."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error, SendFailed
from ..reports.mail_message import split_list
from ..reports.naming import subject
from ..reports.wire.envelope import Outgoing
from ..values.kinds import squeeze
from . import PAT_NAMES
from .precedence import PRECEDENCES

TIMEOUT = 30  # seconds
_ADDRESS = re.compile(r"[A-Za-z0-9][\w.+-]*(?:@[A-Za-z0-9.-]+)?", re.ASCII)
_CALL_SIGN = re.compile(r"\b[A-Za-z0-9]{1,2}[0-9][A-Za-z]{1,4}\b")
_MAX_SUBJECT_LENGTH = 128  # Pat says that it has posted a longer one, and never sends it
_NO_CALL_SIGN = 'Pat has no call sign yet. Run "pat configure".'


class _NoAnswer(SendFailed):
    """Pat was stopped, and may have done its work by then."""


class Pat(NamedTuple):
    """How to run Pat. What is blank is left to Pat's own default."""

    command: str = ""
    config: str = ""
    mailbox: str = ""

    def _command_line(self) -> list[str]:
        names = [os.path.expanduser(self.command)] if self.command else PAT_NAMES
        installed = [program for name in names if (program := shutil.which(name))]
        if not installed:
            raise SendFailed(f"Pat is not installed as {' or '.join(names)}. Install it, or set pat_command.")
        words = [installed[0]]
        if self.config:
            words += ["--config", os.path.expanduser(self.config)]
        if self.mailbox:
            words += ["--mbox", os.path.expanduser(self.mailbox)]
        return words

    def run(self, *arguments: str, body: bytes = b"") -> str:
        """Returns what Pat printed."""
        command_line = self._command_line()
        try:
            with tempfile.TemporaryDirectory() as folder:  # each Pat empties its log, which a running one shares
                command_line += ["--log", os.path.join(folder, "pat.log"), *arguments]
                process = subprocess.run(command_line, input=body, capture_output=True, timeout=TIMEOUT)
        except subprocess.TimeoutExpired:
            raise _NoAnswer(f"Pat did not answer in {TIMEOUT} seconds.") from None
        except OSError as error:
            raise SendFailed(f"Pat cannot be run: {error.strerror}.") from error
        if process.returncode:
            complaint = squeeze((process.stderr or process.stdout).decode(errors="replace"))
            if "Missing mycall" in complaint:
                raise SendFailed(_NO_CALL_SIGN)
            raise SendFailed(f"Pat failed: {complaint[-200:]}")
        return process.stdout.decode(errors="replace")

    def folder(self, name: str) -> Path:
        """One of the mailbox's folders, such as "in" or "out"."""
        variables = dict(re.findall(r'^(PAT_\w+)="(.*)"$', self.run("env"), re.MULTILINE))
        call_sign = variables.get("PAT_MYCALL")
        mailbox = variables.get("PAT_MAILBOX_PATH")
        if not call_sign or not mailbox:
            raise SendFailed(_NO_CALL_SIGN)
        return Path(mailbox, call_sign, name)


def addresses(typed: str) -> list[str]:
    """The call signs and addresses in a typed list. One that is wrong refuses them all."""
    if not typed.strip():
        raise Ics209Error("No one is named to send it to. Give a call sign or an email address.")
    found: dict[str, str] = {}
    for entry in split_list(typed):
        if not _ADDRESS.fullmatch(entry.address):
            raise Ics209Error(f"{entry.address[:60]!a} is not a call sign or an email address.")
        if _CALL_SIGN.search(entry.name) and not entry.is_name_quoted:
            raise Ics209Error(f"Put a comma after a call sign, or quotes round a name: {entry.name[:60]!a}.")
        found.setdefault(entry.address.lower(), entry.address)
    return list(found.values())


def subject_for(outgoing: Outgoing, precedence: str = "") -> str:
    """Winlink reads a message's precedence from its subject."""
    mark = f"//WL2K {PRECEDENCES[precedence]}/ " if precedence else ""
    rest = subject(outgoing, max_length=_MAX_SUBJECT_LENGTH - len(mark))
    return mark + re.sub(r"//(?=WL2K)", "/ ", rest, flags=re.IGNORECASE)  # an incident's name must not set one


def post(pat: Pat, title: str, body: bytes, to: str, *, committing: Callable[[], None]) -> str:
    """Returns the message's Winlink id. `committing` is called just before Pat is given it."""
    recipients = addresses(to)
    outbox = pat.folder("out")
    before = set(outbox.glob("*.b2f"))
    failure = SendFailed(f"Pat took the message, but it is not in the outbox ({outbox}).")
    committing()
    try:
        pat.run("compose", "--subject", title, *recipients, body=body)
    except _NoAnswer as error:
        failure = error
    for path in set(outbox.glob("*.b2f")) - before:
        if _holds(path, body):
            return path.stem
    raise failure


def _holds(path: Path, body: bytes) -> bool:
    """Whether a message file has this body, whatever Pat did to its line ends."""
    try:
        stored = path.read_bytes()
    except OSError:
        return False
    return b" ".join(body.split()) in b" ".join(stored.split())
