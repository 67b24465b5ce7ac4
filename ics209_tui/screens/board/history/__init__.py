"""An incident's history."""

from .screen import _KEYS, HistoryScreen

__all__ = ["_KEYS", "HistoryScreen"]
