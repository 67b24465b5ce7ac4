"""Reviewing a report, and its ways out."""
