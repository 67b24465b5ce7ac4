"""Asking for a password at the terminal."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from ..store.settings import Settings


def ask_if_needed(settings: Settings, protocol: str) -> str:
    """Blank if the server needs none, if the environment or password_command gives it, or if nobody can be asked."""
    from ..desk import accounts

    if not accounts.must_ask_password(settings, protocol) or not sys.stdin.isatty():
        return ""
    return str(click.prompt(f"{protocol.upper()} password", hide_input=True, err=True))


def password_for(settings: Settings, protocol: str) -> str:
    """From wherever it comes, with the terminal at hand for a question. Blank if no server wants one."""
    from ..desk import accounts

    server = accounts.server(settings, protocol)
    if server is None:
        return ""
    return accounts.password(settings, server, typed=ask_if_needed(settings, protocol), has_terminal=True)
