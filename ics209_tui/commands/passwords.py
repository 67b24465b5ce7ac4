"""Asking for a password at the terminal."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

import click

from ..errors import SendFailed

if TYPE_CHECKING:
    from ..store.settings import Settings


def ask_if_needed(settings: Settings, protocol: str) -> str:
    """Blank if the server needs none, or if the environment or password_command gives it."""
    from ..desk import accounts

    if not accounts.must_ask_password(settings, protocol):
        return ""
    name = protocol.upper()
    if not sys.stdin.isatty():
        variable = accounts.password_variable(protocol)
        raise SendFailed(f"The {name} server needs a password. Put it in {variable}, or set password_command.")
    return str(click.prompt(f"{name} password", hide_input=True, err=True))
