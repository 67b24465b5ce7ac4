"""Writing a report to a file, or its parts to a folder."""

from __future__ import annotations

import os
from pathlib import Path

from ..form.errors import Ics209Error
from ..links.compose import Composed
from ..store.files import write_atomic, writing


def write_file(path: Path, data: bytes) -> None:
    with writing(path):
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            path.write_bytes(data)
        else:
            write_atomic(path, data)


def export(composed: Composed, path: Path) -> None:
    if path.suffix.lower() == ".toml" and os.path.exists(path):
        raise Ics209Error(f"{path} may be a draft, so a report is not written over it. Choose another name.")
    if not composed.choice.link:
        write_file(path, composed.data)
        return
    with writing(path):
        path.mkdir(parents=True, exist_ok=True)
    for name, part in zip(composed.file_names(), composed.parts, strict=True):
        write_file(path / name, part)
