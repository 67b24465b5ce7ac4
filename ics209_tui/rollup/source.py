"""Where a report's figures come from: the index has the last two, and each incident's own cache has the rest."""

from __future__ import annotations

from datetime import UTC, datetime
from functools import cached_property

from ..figures.record import Figures, unpacked
from ..store.incidents.facts import Facts
from ..store.incidents.facts_cache import FactsCache
from ..store.incidents.index import IncidentRow
from ..store.incidents.library import Library
from ..store.incidents.names import SET_ASIDE

_TO_THE_MINUTE = len("2026-04-03 06:00")


class FigureSource:
    """The figures of one incident's reports, with the blocks that the EOC has marked sensitive."""

    def __init__(self, library: Library, row: IncidentRow) -> None:
        self._library = library
        self._row = row
        self._read: dict[str, Figures | None] = {}

    def of(self, file: str) -> Figures | None:
        """None for a file that cannot be read. It is named from the incident's folder."""
        if file and file not in self._read:
            figures = unpacked(self._row.packed_figures(file) or self._facts(file).packed)
            self._read[file] = figures and figures.marked(self._row.marks.sensitive)
        return self._read.get(file)

    def key_of(self, file: str) -> str:
        """What names that file within the data folder: ID/0002.toml."""
        return file.removeprefix("../") if file.startswith("../") else f"{self._row.id}/{file}"

    def of_key(self, key: str) -> Figures | None:
        """The figures of a report that once counted, even if it has been set aside since."""
        folder, _, name = key.partition("/")
        way = "" if folder == self._row.id else f"../{folder}/"
        return self.of(way + name) or self.of(way + SET_ASIDE + name)

    def rivals(self, sequence: int) -> list[Figures]:
        """The figures of the reports that clash with the one that counts under that number."""
        incident = self._library.incident(self._row.id)
        found = [self.of(incident.relative_path(filed)) for filed in incident.standing(sequence).rivals]
        return [figures for figures in found if figures]

    def as_it_stood(self, file: str, figures: Figures, *, at: float, until: float | None) -> Figures:
        """The revision of that report which was here at that time, if it has been revised between the two."""
        came = self._came_at(file, figures) if figures.revision else None
        if came is None or came <= at or (until is not None and came > until):
            return figures
        incident = self._library.incident(self._row.id)
        earlier = [filed for filed in incident.copies_of(figures.sequence) if filed.revision < figures.revision]
        for standing in incident.standings(earlier):
            earlier_file = incident.relative_path(standing.counts) if standing.counts else ""
            if revised := self.of(earlier_file):
                return self.as_it_stood(earlier_file, revised, at=at, until=None)
        return figures

    def _came_at(self, file: str, figures: Figures) -> float | None:
        """When it arrived, or else when it was submitted here."""
        try:
            arrived = datetime.fromisoformat(self._facts(file).arrival[:_TO_THE_MINUTE])
        except ValueError:
            return figures.numbers.get("routing.submitted_at")
        return arrived.replace(tzinfo=UTC).timestamp()

    def _facts(self, file: str) -> Facts:
        if file == self._row.shown_file:
            return self._row.shown
        facts = self._cache.facts_at(file)
        self._cache.save()
        return facts

    @cached_property
    def _cache(self) -> FactsCache:
        return self._library.facts_cache(self._row)
