"""Writing a report to a file, or its parts to a folder."""

from __future__ import annotations

import os
import re
from pathlib import Path

from ..errors import Ics209Error
from ..links.compose import Composed
from ..store.files import write_atomic, writing


def write_file(path: Path, data: bytes) -> None:
    with writing(path):
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            path.write_bytes(data)
        else:
            write_atomic(path, data)


def spare_drafts(path: Path) -> None:
    if path.suffix.lower() == ".toml" and os.path.exists(path):
        raise Ics209Error(f"{path} may be a draft, so a report is not written over it. Choose another name.")


def export(composed: Composed, path: Path) -> None:
    spare_drafts(path)
    if not composed.choice.link:
        write_file(path, composed.data)
        return
    with writing(path):
        path.mkdir(parents=True, exist_ok=True)
        # Parts of an earlier cut of this report would be sent along, and may hold what is now withheld.
        names = composed.file_names()
        part_name = re.compile(rf"{composed.stem}-([0-9A-Z]{{4}})-[0-9]+\.txt")
        this_cut = {found[1] for found in filter(None, map(part_name.fullmatch, names))}
        for found in filter(None, map(part_name.fullmatch, os.listdir(path))):
            if found[1] not in this_cut:
                (path / found[0]).unlink()
    for name, part in zip(names, composed.parts, strict=True):
        write_file(path / name, part)
