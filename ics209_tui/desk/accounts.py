"""The mail servers and the Pat that the settings name, and where a password comes from. None is ever stored."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from typing import IO

from ..errors import SendFailed
from ..links.servers import Server, WrongPassword, one_line
from ..links.winlink import Pat
from ..store.settings import Settings

COMMAND_PATIENCE = 120  # seconds, which leaves time to unlock a password store
_MAX_OUTPUT = 4096
_PORTS = {
    "smtp": {"tls": 465, "starttls": 587, "none": 25},
    "imap": {"tls": 993, "starttls": 143, "none": 143},
}


def server(settings: Settings, protocol: str) -> Server | None:
    """`protocol` is smtp or imap. None if no host is set."""
    host = settings[f"{protocol}_host"]
    if not host:
        return None
    port = settings[f"{protocol}_port"]
    security = settings[f"{protocol}_security"] or _usual_security(protocol, port)
    return Server(
        protocol=protocol,
        host=host,
        port=int(port or _PORTS[protocol][security]),
        security=security,
        user=settings[f"{protocol}_user"],
        ca_file=settings[f"{protocol}_ca_file"],
        uses_oauth=settings.raw(f"{protocol}_auth").lower() == "oauth",
    )


def _usual_security(protocol: str, port: str) -> str:
    """The protocol's default, except on the port that is known for the other kind."""
    default, other = ("tls", "starttls") if protocol == "imap" else ("starttls", "tls")
    return other if port and int(port) == _PORTS[protocol][other] else default


def sender_address(settings: Settings) -> str:
    """Whom our email is from. Blank if the settings give none."""
    if settings["email_from"]:
        return settings["email_from"]
    return settings["smtp_user"] if "@" in settings["smtp_user"] else ""


def required_sender(settings: Settings) -> str:
    if sender := sender_address(settings):
        return sender
    raise SendFailed("Email needs a sender. Set email_from in the settings.")


def pat(settings: Settings) -> Pat:
    return Pat(command=settings["pat_command"], config=settings["pat_config"], mailbox=settings["pat_mailbox"])


def password_variable(protocol: str) -> str:
    return f"ICS209_{protocol.upper()}_PASSWORD"


def must_ask_password(settings: Settings, protocol: str) -> bool:
    """Whether the server wants one that only the user can give."""
    account = server(settings, protocol)
    if not account or not account.takes_password or account.uses_oauth:
        return False
    return not os.environ.get(password_variable(protocol)) and not settings["password_command"]


def password(settings: Settings, account: Server, *, typed: str = "", has_terminal: bool = False) -> str:
    """The typed one, else the environment's, else the command's. Blank for a server that gets none.

    With OAuth it is a token, which soon expires. So call this at each log-in: the command is then asked first.
    Without `has_terminal`, the command is kept off the terminal, where it would draw over a screen and take its keys.
    """
    if not account.takes_password:
        return ""
    if account.uses_oauth and not typed and (command := settings["password_command"]):
        return _run_password_command(command, account, has_terminal=has_terminal)
    if known := typed or os.environ.get(password_variable(account.protocol)):
        return known
    if command := settings["password_command"]:
        return _run_password_command(command, account, has_terminal=has_terminal)
    if account.uses_oauth:
        raise WrongPassword(f"{account.protocol}_auth is oauth, so set password_command to one that prints a token.")
    raise WrongPassword(
        f"The {account.protocol.upper()} server needs a password. "
        f"Put it in {password_variable(account.protocol)}, or set password_command."
    )


def _run_password_command(command: str, account: Server, *, has_terminal: bool) -> str:
    environment = os.environ | {
        "ICS209_PROTOCOL": account.protocol,
        "ICS209_HOST": account.host,
        "ICS209_USER": account.user,
        "ICS209_AUTH": "oauth" if account.uses_oauth else "password",
    }
    try:
        # A file for its complaints, since an agent that it starts may keep a pipe open for ever.
        with tempfile.TemporaryFile() as complaints:
            process = subprocess.Popen(
                command,
                shell=True,
                env=environment,
                stdin=None if has_terminal else subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=None if has_terminal else complaints,
                start_new_session=not has_terminal,
            )
            output = _output_of(process, leads_a_group=not has_terminal)
            if process.returncode:
                raise SendFailed(
                    f"password_command ended with status {process.returncode}. {_text_of(complaints)}".strip()
                )
    except OSError as error:
        raise SendFailed(f"password_command cannot be run: {error.strerror}.") from error
    first_line = output.partition(b"\n")[0].removesuffix(b"\r")
    if not first_line:
        raise SendFailed("password_command printed no password.")
    return first_line.decode(errors="surrogateescape")


def _output_of(process: subprocess.Popen[bytes], *, leads_a_group: bool) -> bytes:
    with process:
        try:
            output, _ = process.communicate(timeout=COMMAND_PATIENCE)
        except subprocess.TimeoutExpired:
            raise SendFailed(f"password_command did not end in {COMMAND_PATIENCE} seconds.") from None
        finally:
            if process.returncode is None:
                _stop(process, leads_a_group=leads_a_group)
    return output


def _stop(process: subprocess.Popen[bytes], *, leads_a_group: bool) -> None:
    if leads_a_group and sys.platform != "win32":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def _text_of(file: IO[bytes]) -> str:
    file.seek(0)
    return one_line(file.read(_MAX_OUTPUT))
