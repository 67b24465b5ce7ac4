"""The top of the form: the title bar, and a tab for each section with its state."""

from __future__ import annotations

from typing import NamedTuple

from ....figures.wording import report_marks
from ....form.editions import FEMA
from ....form.findings import count_findings
from ....values.kinds import shorten, squeeze
from ....widgets.bars import title_row
from ....widgets.canvas import Row
from ....widgets.styles import LEVEL, TICK
from .states import FieldStates

_LONGEST_OTHERS = 24


class _State(NamedTuple):
    sign: str
    style: str
    name_style: str


_ERROR = _State("!", "alarm", name_style="error")
_WARNING = _State("?", "warning", name_style="strong")
_CARRIED = _State("~", "carried", name_style="")
_DONE = _State(TICK, "done", name_style="")
_OPEN = _State(" ", "quiet", name_style="quiet")


def head_rows(states: FieldStates, width: int) -> list[Row]:
    rows = [_title(states, width), _tabs(states, width)]
    if states.is_roomy:
        rows.append(Row(LEVEL * width, "quiet"))
    return rows


def _title(states: FieldStates, width: int) -> Row:
    report = states.report
    cursor = states.cursor
    draft = states.editing.draft
    name = report.title
    version = report.version
    # While one of these is being typed the title waits for it, so that a character is sent once.
    if cursor.key == "incident.name":
        name = squeeze(cursor.on_arrival) or "New incident"
    elif cursor.key == "incident.report_number":
        version = states.held("version", lambda: report.version)
    details = [version] if version else []
    if report.edition is not FEMA:
        details.append(report.edition.form)
    flags = report_marks(exercise=report.exercise, revision=bool(report.revision))
    if report.taken_down:
        flags.append("TAKEN DOWN")
    if report.is_holding:
        flags.append("HELD")
    news = []
    if draft.others:
        news.append(f"also here: {shorten(', '.join(draft.others), _LONGEST_OTHERS)}")
    if states.findings:
        news.append(count_findings(states.findings))
    if not draft.save_error:
        news.append("saved")
    alarm = "NOT SAVED" if draft.save_error else ""
    return title_row(name, "  ".join(news), width, detail="  ".join(details), flags=flags, alarm=alarm)


def _section_states(states: FieldStates) -> dict[str, _State]:
    edition = states.report.edition
    filled = states.held("filled", states.report.filled_blocks)
    blank = {finding.block for finding in states.editing.findings if finding.is_blank}
    carried = {edition.block_of(key) for key in states.carried}
    by_name = {}
    for name, numbers in edition.sections.items():
        findings = [finding for finding in states.findings if finding.block in numbers]
        if any(finding.is_error for finding in findings):
            by_name[name] = _ERROR
        elif findings:
            by_name[name] = _WARNING
        elif carried.intersection(numbers):
            by_name[name] = _CARRIED
        elif blank.intersection(numbers) or not filled.intersection(numbers):
            by_name[name] = _OPEN
        else:
            by_name[name] = _DONE
    return by_name


def _tabs(states: FieldStates, width: int) -> Row:
    """The cursor's tab hangs from the title bar. In a narrow window, those furthest before it give way."""
    by_name = _section_states(states)
    current = states.report.edition.section_of(states.cursor.key)
    names = list(by_name)

    def width_of_tabs(padding: int) -> int:
        return 1 + sum(len(name) + 2 + 2 * padding for name in names)

    padding = " " if width_of_tabs(1) <= width else ""
    while width_of_tabs(0) > width and names.index(current) > len(names) // 2:
        del names[0]
    row = Row()
    gap_style = ""  # of the space before a tab, which it shares with the one before
    for name in names:
        state = by_name[name]
        if name == current:
            row.add(f" {padding}{state.sign}{name}{padding}", "bar strong")
            gap_style = "bar strong"
        else:
            row.add(" ", gap_style).add(padding).add(state.sign, state.style).add(name + padding, state.name_style)
            gap_style = ""
    return row.add(" ", gap_style)
