"""The screen on which a report is filled in."""
