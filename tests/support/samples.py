"""Invented reports."""

from datetime import UTC, datetime
from pathlib import Path

from ics209_tui.form.keys import AGENCIES, KINDS, additional_key, cell_key
from ics209_tui.store.draft_file import load, read_draft

PROJECT = Path(__file__).parents[2]
DATA = PROJECT / "tests" / "data"
FLOOD, AWKWARD = PROJECT / "examples" / "flood.toml", DATA / "awkward.toml"
WILDFIRE = PROJECT / "examples" / "wildfire.toml"
NOW = datetime(2026, 4, 3, 10, 5, tzinfo=UTC)  # 0605 EDT, just after the flood's period ends


def changed(report, changes):
    report = report.copy()
    for key, text in changes.items():
        report[key] = text
    return report


def flood(changes=None):
    return changed(load(FLOOD).report, changes or {})


def wildfire(changes=None):
    return changed(load(WILDFIRE).report, changes or {})


def awkward():
    return load(AWKWARD).report


def from_toml(text):
    return read_draft(f"format = 1\n{text}".encode(), "test.toml")


def with_table(report, agencies, kinds):
    """A full grid, in which agency a has (a + k) % 9 + 1 of kind k, with three people on each."""
    report = changed(report, {key: "" for key in report.values if key.startswith((AGENCIES, KINDS))})
    columns = [report.add_row(KINDS, f"Kind {number + 1}") for number in range(kinds)]
    for a in range(agencies):
        row = report.add_row(AGENCIES, f"Agency {a + 1}")
        report[additional_key(row)] = "2"
        for k, kind in enumerate(columns):
            count = (a + k) % 9 + 1
            report[cell_key(row, kind)] = f"{count}/{count * 3}"
    return report


def series(folder):
    """The real reports, by incident and in filing order."""
    return {one.name: sorted(one.glob("*.toml")) for one in sorted(folder.iterdir()) if one.is_dir()}
