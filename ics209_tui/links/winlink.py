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

TIMEOUT = 30
_ADDRESS = re.compile(r"[A-Za-z0-9][\w.+-]*(?:@[A-Za-z0-9.-]+)?", re.A)


class Pat(NamedTuple):
    command: str = ""
    config: str = ""
    mailbox: str = ""

    def run(self, *arguments: str, body: bytes = b"") -> str:
        names = [os.path.expanduser(self.command)] if self.command else ["pat-winlink", "pat"]
        program = next(filter(None, map(shutil.which, names)), None)
        if program is None:
            raise SendFailed(f"Pat is not installed as {' or '.join(names)}. Install it, or set pat_command.")
        given = {"--config": self.config, "--mbox": self.mailbox}
        options = [word for flag, value in given.items() if value for word in (flag, os.path.expanduser(value))]
        try:
            done = subprocess.run([program, *options, *arguments], input=body, capture_output=True, timeout=TIMEOUT)
        except subprocess.TimeoutExpired:
            raise SendFailed(f"Pat did not answer in {TIMEOUT} seconds.") from None
        except OSError as error:
            raise SendFailed(f"Pat cannot be run: {error.strerror}.") from error
        if done.returncode:
            raise SendFailed(f"Pat failed: {squeeze((done.stderr or done.stdout).decode(errors='replace'))[-200:]}")
        return done.stdout.decode(errors="replace")

    def outbox(self) -> Path:
        told = dict(re.findall(r'^(PAT_\w+)="(.*)"$', self.run("env"), re.M))
        if not told.get("PAT_MYCALL") or not told.get("PAT_MAILBOX_PATH"):
            raise SendFailed('Pat has no call sign yet. Run "pat configure".')
        return Path(told["PAT_MAILBOX_PATH"], told["PAT_MYCALL"], "out")


def addresses(typed: str) -> list[str]:
    found = re.split(r"[,; ]+", typed.strip(",; "))
    for address in found:
        if not _ADDRESS.fullmatch(address):
            raise Ics209Error(f"{address[:60]!a} is not a call sign or an email address.")
    return found


def post(pat: Pat, subject: str, body: bytes, to: str) -> str:
    """Returns the message's Winlink id."""
    recipients, outbox = addresses(to), pat.outbox()
    before = set(outbox.glob("*.b2f"))
    pat.run("compose", "--subject", subject, *recipients, body=body)
    for path in set(outbox.glob("*.b2f")) - before:
        try:
            if b" ".join(body.split()) in b" ".join(path.read_bytes().split()):
                return path.stem
        except OSError:
            continue
    raise SendFailed(f"Pat took the message, but it is not in the outbox ({outbox}).")
