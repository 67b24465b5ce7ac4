"""Files that only save work. One is used only if it is, byte for byte, what this release wrote."""

from __future__ import annotations

import json
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...version import __version__
from ..files import make_folder, write_atomic

# The one version of all that is cached: a report's figures, its file's facts, and an incident's row.
# Raise it when any of them gains a field, or is worked out differently.
CACHE_VERSION = 9


def _opening(body: bytes) -> bytes:
    """The start of a JSON object with one key, which is the release and a checksum of the rest."""
    checksum = zlib.crc32(body, CACHE_VERSION)
    return f'{{"{__version__}/{checksum:08x}":'.encode()


def read_cache(path: str | Path) -> dict[str, Any]:
    """The entries of a cache; none if it cannot be used."""
    try:
        with open(path, "rb", buffering=0) as file:
            data = file.read()
    except OSError:
        return {}
    body = data[data.find(b":") + 1 : -1]
    if data != _opening(body) + body + b"}":
        return {}
    entries: dict[str, Any] = json.loads(body)
    return entries


def write_cache(path: Path, entries: Mapping[str, object]) -> None:
    body = json.dumps(entries, separators=(",", ":")).encode()
    with suppress(OSError):  # a folder that is full or read-only just stays slower
        make_folder(path.parent)
        write_atomic(path, _opening(body) + body + b"}", sync=False)
