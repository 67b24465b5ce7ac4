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
_PERHAPS_GONE = "Not in the list, so perhaps gone: {}."
_STILL_COUNTED = "Not in the list, and still counted: {}."


def keeps_other_agencies(found: ResourceList, *, is_said_today: bool) -> bool:
    """For a file, which replaces the whole table unless the user says so.

    A list of several agencies may be the master list, so an earlier day's answer does not keep those that it lacks.
    """
    listed = found.named_agencies
    lacking = [name for name in found.report.names(AGENCIES).values() if name_key_of(name) not in listed]
    if OTHERS_TOPIC not in found.answers and not lacking:
        return False
    options = {"remove": "Remove the agencies that it lacks", KEEP: "Keep the agencies that it lacks"}
    names = "; ".join(filter(None, lacking)) if len(listed) > 1 else ""
    doubt = ""
    if names and not is_said_today and found.answers.get(OTHERS_TOPIC) == KEEP:
        found.answers = {topic: answer for topic, answer in found.answers.items() if topic != OTHERS_TOPIC}
        doubt = _PERHAPS_GONE.format(shorten(names, 80))
        options = options if len(lacking) < len(listed) else dict(reversed(options.items()))
    keeps = found.ask("others", doubt, options) == KEEP
    if keeps and names:
        found.warnings.append(_STILL_COUNTED.format(shorten(names, 400)))
    return keeps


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
    if found.ask("unlisted", _PERHAPS_GONE.format(shorten(cells, 80)), options, passing=[KEEP]) == KEEP:
        found.warnings.append(_STILL_COUNTED.format(cells))
    else:
        found.cells |= dict.fromkeys(unlisted.values(), "")
