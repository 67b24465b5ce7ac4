"""An incident's history."""

from .screen import HistoryScreen

__all__ = ["HistoryScreen"]
