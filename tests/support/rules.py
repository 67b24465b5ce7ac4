"""A screen's line as it reads."""

from ics209_tui.widgets.styles import UPRIGHT


def without_rules(line):
    """A rule between a label and its value, or between cells, counts as a space."""
    return line.replace(UPRIGHT, " ").rstrip()
