"""Where a report's figures come from: the index has the last two, and each incident's own cache has the rest."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..figures.record import Figures, unpacked
from ..store.incidents import Incident
from ..store.index import Summary
from ..store.library import Library


def figures_in(library: Library, summary: Summary, files: Iterable[str]) -> Iterator[Figures | None]:
    """Each is read only once it is reached. None stands for a file that cannot be read."""
    incident: Incident | None = None
    for file in files:
        figures = unpacked(summary.figures.get(file, ""))
        if figures is None and file:
            incident = incident or library.incident(summary.id)
            figures = unpacked(incident.figures([file])[0])
        yield figures
