"""What the data folder and the settings add to a report on its way out."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path

from ...errors import Ics209Error
from ...form.editions import FEMA
from ...form.report import Report
from ...reports.formats import FORMATS, Options
from ..workspace import Opened, Workspace
from .composing import Choice


def previous_for(workspace: Workspace, opened: Opened, choice: Choice, *, warn: Callable[[str], None]) -> Report | None:
    """The report that the summary's change is from. It is looked for only if there is a summary to write."""
    if not (choice.with_summary or FORMATS[choice.format].is_summary):
        return None
    try:
        return workspace.previous(opened.report, opened.located)
    except Ics209Error as error:
        warn(f"The summary gives no change, since the previous report cannot be read. {error}")
        return None


def options_for(workspace: Workspace, choice: Choice, *, previous: Report | None, form: Path | None) -> Options:
    options = Options(previous=previous, form=form)
    if FORMATS[choice.format].holds:
        from ..accounts import sender_address

        return options._replace(sender=sender_address(workspace.settings))
    return options


def form_in_settings(workspace: Workspace, report: Report, choice: Choice) -> Path | None:
    """The fillable form that the review screen fills in. An edition with other paper keeps to its own pages."""
    if not FORMATS[choice.format].fills_form or report.edition.form != FEMA.form:
        return None
    typed = workspace.settings["pdf_form"]
    return Path(os.path.expanduser(typed)) if typed else None  # in a kiosk, only the administrator can set it
