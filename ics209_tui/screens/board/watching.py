"""Keeping the board up to date with the data folder, a moment at a time, so that keys never wait for it."""

from __future__ import annotations

import time
from collections.abc import Iterator

from ...errors import Ics209Error
from ...store.incidents.index import IncidentRow, Index

_SECONDS_BETWEEN_SCANS = 2.0


class Watcher:
    def __init__(self, index: Index) -> None:
        self._index = index
        self.summaries: list[IncidentRow] = index.summaries()
        self.knows_all = False  # whether every incident has at least its name by now
        self._scan: Iterator[bool] | None = None
        self._last_scan_ended = 0.0

    @property
    def is_due(self) -> bool:
        return self._scan is not None or time.monotonic() - self._last_scan_ended > _SECONDS_BETWEEN_SCANS

    def read_for(self, seconds: float) -> bool:
        """Carries on with the scan, or starts one. True if there is something new to draw."""
        if self._scan is None:
            self._scan = self._index.refresh()
        deadline = time.monotonic() + seconds
        knew_all = self.knows_all
        changed = False
        try:
            for is_news in self._scan:
                changed = changed or is_news
                if time.monotonic() > deadline:
                    break
            else:
                self._end_scan()
        except Ics209Error:
            self._end_scan()
            raise
        finally:
            self.summaries = self._index.summaries()
        return changed or self.knows_all != knew_all

    def _end_scan(self) -> None:
        self._scan = None
        self._last_scan_ended = time.monotonic()
        self.knows_all = True

    def read_names(self) -> None:
        self.summaries = self._index.named()

    def read_now(self) -> None:
        """Reads each incident's latest report at once. Its earlier ones follow, in the next scan."""
        self.summaries = self._index.fresh()
        self.knows_all = True
        self._scan = None
        self._last_scan_ended = 0.0
