"""What becomes of the parts of the table that a list does not name.

Each agency keeps a list of its own, so one that is silent about the others does not say that they have gone.
But a resource that has gone is often just dropped from its agency's list.
"""

from __future__ import annotations

from ..form.keys import AGENCIES, KINDS, additional_key, cell_key
from ..values.kinds import shorten
from .account import ADDITIONAL, Group, ResourceList
from .applying import named_cells
from .kinds import kind_key_of
from .layout import AGENCY_TOPIC
from .words import name_key_of

OTHERS_TOPIC = Group.RULE.topic("others")
KEEP = "keep"


def keeps_other_agencies(found: ResourceList) -> bool:
    """For a file, which replaces the whole table unless the user says so."""
    names = found.report.names(AGENCIES).values()
    if OTHERS_TOPIC not in found.answers and set(map(name_key_of, names)) <= found.named_agencies:
        return False
    options = {"remove": "Remove the agencies that it lacks", KEEP: "Keep the agencies that it lacks"}
    return found.ask("others", "", options) == KEEP


def settle_unlisted_cells(found: ResourceList, *, is_file: bool) -> None:
    """Asks about what the table has for the list's own agencies, and the list lacks. Those to go become blank cells."""
    report = found.report
    named, listed = named_cells(report, found), found.named_agencies
    kinds = {row: kind_key_of(name) for row, name in report.names(KINDS).items() if name}
    unlisted: dict[str, tuple[str, str]] = {}
    for row, name in report.names(AGENCIES).items():
        if (agency := name_key_of(name)) in listed:
            keys = {cell_key(row, column): kind for column, kind in kinds.items()} | {additional_key(row): ADDITIONAL}
            unlisted |= {key: (agency, kind) for key, kind in keys.items() if report[key] and key not in named}
    if not unlisted:
        return
    cells = shorten("; ".join(f"{report.label(key)} ({report[key]})" for key in unlisted), 400)
    options = {KEEP: "Keep what its own agencies had besides", "clear": "Clear what its own agencies had besides"}
    if is_file or AGENCY_TOPIC in found.choices:  # likelier to be all that they have than a few rows
        options = dict(reversed(options.items()))
    if found.ask("unlisted", f"Not in the list, so perhaps gone: {shorten(cells, 80)}.", options) == KEEP:
        found.warnings.append(f"Not in the list, and still counted: {cells}.")
    else:
        found.cells |= dict.fromkeys(unlisted.values(), "")
