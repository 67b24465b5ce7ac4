"""Winlink, through Pat. Pat says "Message posted" for some that it drops, so its outbox is the proof."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error, SendFailed
from ..values.kinds import squeeze

TIMEOUT = 30  # seconds
_ADDRESS = re.compile(r"[A-Za-z0-9][\w.+-]*(?:@[A-Za-z0-9.-]+)?", re.ASCII)


class Pat(NamedTuple):
    """How to run Pat. What is blank is left to Pat's own default."""

    command: str = ""
    config: str = ""
    mailbox: str = ""

    def _command_line(self) -> list[str]:
        names = [os.path.expanduser(self.command)] if self.command else ["pat-winlink", "pat"]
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
        command_line = [*self._command_line(), *arguments]
        try:
            process = subprocess.run(command_line, input=body, capture_output=True, timeout=TIMEOUT)
        except subprocess.TimeoutExpired:
            raise SendFailed(f"Pat did not answer in {TIMEOUT} seconds.") from None
        except OSError as error:
            raise SendFailed(f"Pat cannot be run: {error.strerror}.") from error
        if process.returncode:
            complaint = squeeze((process.stderr or process.stdout).decode(errors="replace"))
            raise SendFailed(f"Pat failed: {complaint[-200:]}")
        return process.stdout.decode(errors="replace")

    def outbox(self) -> Path:
        variables = dict(re.findall(r'^(PAT_\w+)="(.*)"$', self.run("env"), re.MULTILINE))
        call_sign = variables.get("PAT_MYCALL")
        mailbox = variables.get("PAT_MAILBOX_PATH")
        if not call_sign or not mailbox:
            raise SendFailed('Pat has no call sign yet. Run "pat configure".')
        return Path(mailbox, call_sign, "out")


def addresses(typed: str) -> list[str]:
    """The call signs and addresses in a typed list. One that is wrong refuses them all."""
    found = re.split(r"[,; ]+", typed.strip(",; "))
    for address in found:
        if not _ADDRESS.fullmatch(address):
            raise Ics209Error(f"{address[:60]!a} is not a call sign or an email address.")
    return found


def post(pat: Pat, subject: str, body: bytes, to: str) -> str:
    """Returns the message's Winlink id."""
    recipients = addresses(to)
    outbox = pat.outbox()
    before = set(outbox.glob("*.b2f"))
    pat.run("compose", "--subject", subject, *recipients, body=body)
    for path in set(outbox.glob("*.b2f")) - before:
        if _holds(path, body):
            return path.stem
    raise SendFailed(f"Pat took the message, but it is not in the outbox ({outbox}).")


def _holds(path: Path, body: bytes) -> bool:
    """Whether a message file has this body, whatever Pat did to its line ends."""
    try:
        stored = path.read_bytes()
    except OSError:
        return False
    return b" ".join(body.split()) in b" ".join(stored.split())
