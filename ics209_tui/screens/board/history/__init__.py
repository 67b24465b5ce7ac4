"""An incident's history."""

from .screen import KEYS, HistoryScreen

__all__ = ["KEYS", "HistoryScreen"]
