"""Where a report's figures come from: the index has the last two, and each incident's own cache has the rest."""

from __future__ import annotations

from functools import cached_property

from ..figures.record import Figures, unpacked
from ..store.incidents.facts_cache import FactsCache
from ..store.incidents.index import IncidentRow
from ..store.incidents.library import Library


class FigureSource:
    def __init__(self, library: Library, row: IncidentRow) -> None:
        self._library = library
        self._row = row

    def of(self, file: str) -> Figures | None:
        """None for a file that cannot be read."""
        if not file:
            return None
        if packed := self._row.packed_figures(file):
            return unpacked(packed)
        facts = self._cache.facts_at(file)
        self._cache.save()
        return facts.figures

    @cached_property
    def _cache(self) -> FactsCache:
        return self._library.facts_cache(self._row)
