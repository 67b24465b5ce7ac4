"""Where an archive's file is kept when its name is taken here. Notes and logs are read from those places too."""

from __future__ import annotations

import os
from pathlib import Path

from ..form.identity import fingerprint

_PREFIX = "adopted-"


def place_beside(path: Path, data: bytes) -> Path:
    return path.with_name(f"{_PREFIX}{fingerprint(data)[:8]}-{path.name}")


def adopted_copies(path: Path) -> list[Path]:
    try:
        names = os.listdir(path.parent)
    except OSError:
        return []
    ending = f"-{path.name}"
    return [path.with_name(name) for name in sorted(names) if name.startswith(_PREFIX) and name.endswith(ending)]
