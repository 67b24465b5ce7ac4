"""A strike team whose number counts its engines, and not teams."""

from __future__ import annotations

from .account import ResourceList, quoted
from .kinds import unit_of_strike_team
from .words import mentions

_ENGINES_IN_A_TEAM = 5


def kind_counted(kind: str, number: int | None, people: int | None, row: int, result: ResourceList) -> str:
    """The kind that `number` counts. A roll-up takes a strike team for five engines, so 5 teams would be 25."""
    if not number or number < 2 or not (unit := unit_of_strike_team(kind)):
        return kind
    fewest_people = 25 if mentions(unit, r"(hand)?crews?") else 10 if mentions(unit, "engines?") else 5
    is_too_many = people < number * fewest_people if people else number % _ENGINES_IN_A_TEAM == 0
    if not is_too_many:
        return kind
    doubt = f"Row {row} has {number} of {quoted(kind)}. Does that count the teams, or the units in them?"
    options = {"units": f"Take it as {number} of {quoted(unit)}", "teams": f"Take it as {number} teams"}
    return unit if result.ask("strike teams", doubt, options) == "units" else kind
