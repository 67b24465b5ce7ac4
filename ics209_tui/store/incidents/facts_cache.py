"""The facts of one incident's files, kept for as long as each file's size and time stay the same."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from .caches import read_cache, write_cache
from .facts import Facts, read_facts

CACHE_FOLDER = ".report-cache"


def _stamp(path: str) -> list[int]:
    """A report that was submitted here has a text record, whose damage counts as the report's."""
    paths = [path]
    if "-received-" not in path.rpartition("/")[2]:
        paths.append(path.removesuffix(".toml") + ".txt")
    stamp = []
    for one in paths:
        try:
            status = os.stat(one)
        except OSError:
            continue
        stamp += [status.st_mtime_ns, status.st_size]
    return stamp


class FactsCache:
    """A file is named by its path from the folder of all incidents: ID/0002.toml."""

    def __init__(self, folder: str | Path) -> None:
        self._incidents, self._id = os.path.split(folder)
        self._entries: dict[str, Any] | None = None  # a stamp and the facts, by file
        self._has_news = False

    @property
    def _path(self) -> str:
        """As text, since a roll-up asks for a thousand, and a Path is slow to make."""
        root = os.path.dirname(self._incidents)
        return os.path.join(root, CACHE_FOLDER, f"{self._id}.json")

    def _load(self) -> dict[str, Any]:
        if self._entries is None:
            self._entries = read_cache(self._path)
        return self._entries

    def facts(self, file: str, *, with_content: bool = False, brief: bool = False) -> Facts:
        """With `brief`, brief facts will do."""
        entries = self._load()
        path = f"{self._incidents}/{file}"
        stamp = _stamp(path)
        known_stamp, facts = entries.get(file, (None, None))
        if stamp == known_stamp:
            if not isinstance(facts, Facts):
                facts = Facts.from_cache(facts)
                entries[file] = (stamp, facts)
            is_enough = (brief or not facts.is_brief) and (facts.content or not with_content)
            if facts.readable and is_enough:  # what another user could not read, this one may
                return facts
        facts = read_facts(Path(path), with_content=with_content, brief=brief)
        entries[file] = (stamp, facts)
        self._has_news = True
        return facts

    def facts_at(self, relative_path: str) -> Facts:
        """The facts of a file that is named from the incident's own folder."""
        if relative_path.startswith("../"):
            return self.facts(relative_path.removeprefix("../"))
        return self.facts(f"{self._id}/{relative_path}")

    def learn(self, file: str, facts: Facts) -> None:
        """Of a file that has just been written."""
        self._load()[file] = (_stamp(f"{self._incidents}/{file}"), facts)
        self._has_news = True

    def save(self) -> None:
        if self._has_news:
            self._has_news = False
            write_cache(Path(self._path), self._load())
