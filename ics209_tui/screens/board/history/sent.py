"""In the history: how each report stands with its recipients, and the log of what was sent."""

from __future__ import annotations

from functools import partial

from ....desk.sending import status
from ....desk.workspace import Opened, Workspace
from ....store import sent_log
from ....store.incidents.incident import Incident
from ....store.incidents.names import Filed
from ....widgets.canvas import Row, paragraph
from ...base import Page
from ...keys import Command, in_menu
from ...sending.deliveries import DeliveriesScreen


def log_rows(entries: list[sent_log.Sent], width: int) -> list[Row]:
    if not entries:
        return [Row(" Nothing has been sent.")]
    rows = []
    for sent in reversed(entries):
        rows += paragraph(f"{sent.at}  {sent.heading}", width, "strong")
        rows += paragraph(f"{sent.what}; from {sent.by}. {sent.result}".lstrip("; "), width, indent=3)
    return rows


def delivery_lines(workspace: Workspace, incident: Incident, filed: Filed | None) -> list[str]:
    """For the top of a report's detail. Another post's report, and a draft, get none."""
    if filed is None or filed.received:
        return []
    return status.progress_of(workspace, incident, filed).lines(workspace.now())


def commands(page: Page, incident: Incident, filed: Filed | None) -> list[Command]:
    if filed is None or filed.received:
        return []

    def open_deliveries(filed: Filed) -> None:
        page.host.open(DeliveriesScreen(page.host, Opened.of(filed, incident), incident))

    return [in_menu("Who has this report: send it, or record a confirmation", partial(open_deliveries, filed))]
