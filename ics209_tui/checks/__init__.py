"""Findings on one report, and against the one before it."""
