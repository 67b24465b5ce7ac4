"""The public Python API."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from .checks import rules
from .desk.sending.composing import Choice, compose
from .errors import Ics209Error
from .form.findings import Finding
from .form.report import Report
from .reports.formats import Options
from .store import draft_file

__all__ = ["Finding", "Ics209Error", "check", "load", "render"]


def load(path: str | PathLike[str]) -> Report:
    """Reads a draft or a filed report, to pass to `check` and `render`. Raises Ics209Error."""
    return draft_file.load(Path(path)).report


def check(report: Report, previous: Report | None = None) -> list[Finding]:
    """The findings, each with `block`, `field`, `level` and `message`."""
    return rules.check(report, previous)


def render(
    report: Report,
    format: str = "text",
    *,
    since: Report | None = None,
    withhold_sensitive: bool = False,
    summary: bool | None = None,
    previous: Report | None = None,
    form: str | PathLike[str] | None = None,
) -> bytes:
    """What `ics209 render` writes. Raises Ics209Error.

    A summary gives the change from `since`, or else from `previous`. `summary=False` is `--no-summary`, and `form` is
    `--form`.
    """
    choice = Choice(format, withhold=withhold_sensitive, summary=summary)
    options = Options(previous=previous, form=Path(form) if form else None)
    return compose(report, choice, since, options).data
