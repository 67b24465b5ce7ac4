"""Writing a report to a file, or its parts to a folder."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import Ics209Error
from ...store.files import write_atomic, writing

if TYPE_CHECKING:  # a roll-up writes its file here too, and has no use for the writers of reports
    from .composing import Composed


def write_file(path: Path, data: bytes) -> None:
    with writing(path):
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            path.write_bytes(data)
        else:
            write_atomic(path, data)


def spare_drafts(path: Path) -> None:
    """Refuses a path at which a draft may lie."""
    if path.suffix.lower() == ".toml" and os.path.exists(path):
        raise Ics209Error(f"{path} may be a draft, so a report is not written over it. Choose another name.")


def export(composed: Composed, path: Path) -> None:
    """With a link, `path` is a folder."""
    spare_drafts(path)
    if not composed.link:
        write_file(path, composed.data)
        return
    with writing(path):
        path.mkdir(parents=True, exist_ok=True)
        _remove_earlier_cuts(composed, path)
    for name, part in zip(composed.file_names(), composed.parts, strict=True):
        write_file(path / name, part)


def _remove_earlier_cuts(composed: Composed, folder: Path) -> None:
    """Parts of an earlier cut of this report would be sent along, and may hold what is now withheld."""
    suffix = re.escape(composed.format.suffix)
    part_name = re.compile(rf"{composed.stem}-(?P<set>[0-9A-Z]{{4}})-[0-9]+\.{suffix}")
    this_cut = {found["set"] for name in composed.file_names() if (found := part_name.fullmatch(name))}
    for name in os.listdir(folder):
        found = part_name.fullmatch(name)
        if found and found["set"] not in this_cut:
            (folder / name).unlink()
