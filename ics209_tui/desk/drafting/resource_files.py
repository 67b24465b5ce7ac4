"""Filling a draft's resource table from a CSV file or a workbook."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ... import resource_lists
from ...errors import Ics209Error
from ...form.report import Report
from ...resource_lists import Outcome, ResourceList
from ...store.code_pages import encoding_doubt
from ...store.files import decode, read_bytes


class ResourceFile:
    """Loaded once, and read again with each answer."""

    def __init__(self, path: Path) -> None:
        data = read_bytes(path)
        self._doubt = ""
        if resource_lists.is_workbook(data):
            self._sheets = resource_lists.sheets_of_workbook(data)
        else:
            self._sheets = [resource_lists.sheet_of_text(decode(data))]
            self._doubt = encoding_doubt(data)

    def read(self, report: Report, answers: Mapping[str, str]) -> ResourceList:
        found = resource_lists.read_sheets(self._sheets, report, answers)
        if not found.agencies and not found.questions:
            reasons = found.left_out[-2:]
            raise Ics209Error(" ".join(["No row of the list counts, so the table is left alone.", *reasons]))
        if self._doubt:
            found.warnings.append(self._doubt)
        return found


def headline(found: ResourceList, outcome: Outcome) -> str:
    return f"Read as {found.shape}. {outcome.summary}."
