"""How a roll-up spells a time."""

from __future__ import annotations

from ..figures.wording import SENSITIVE_MARK, narrow, short_money, spell_percent, spell_time, spell_total
from .model import Scope

__all__ = ["SENSITIVE_MARK", "narrow", "short_money", "spell_percent", "spell_time", "spell_timestamp", "spell_total"]


def spell_timestamp(timestamp: float, scope: Scope) -> str:
    """In the roll-up's zone, and without the year if it is the roll-up's own."""
    return spell_time(scope.moment(timestamp), this_year=scope.at.astimezone(scope.zone).year)
