"""The public Python API."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from .checks import rules
from .errors import Ics209Error
from .form.findings import Finding
from .form.report import Report
from .links.compose import Choice, compose
from .store import draft_file

__all__ = ["Finding", "Ics209Error", "check", "load", "render"]


def load(path: str | PathLike[str]) -> Report:
    """Reads a draft or a filed report, to pass to `check` and `render`. Raises Ics209Error."""
    return draft_file.load(Path(path)).report


def check(report: Report, previous: Report | None = None) -> list[Finding]:
    """The findings, each with `block`, `field`, `level` and `message`."""
    return rules.check(report, previous)


def render(
    report: Report, format: str = "text", *, since: Report | None = None, withhold_sensitive: bool = False
) -> bytes:
    """What `ics209 render` writes."""
    return compose(report, Choice(format, withhold=withhold_sensitive), since).data
