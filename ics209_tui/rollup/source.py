"""Where a report's figures come from: the index has the last two, and each incident's own cache has the rest."""

from __future__ import annotations

from functools import cached_property

from ..figures.record import Figures, unpacked
from ..store.incidents.facts_cache import FactsCache
from ..store.incidents.index import IncidentRow
from ..store.incidents.library import Library


class FigureSource:
    def __init__(self, library: Library, summary: IncidentRow) -> None:
        self._library = library
        self._summary = summary

    def of(self, file: str) -> Figures | None:
        """None for a file that cannot be read."""
        if not file:
            return None
        return unpacked(self._summary.figures.get(file, "")) or unpacked(self._known.figures(file))

    @cached_property
    def _known(self) -> FactsCache:
        return self._library.known(self._summary)
