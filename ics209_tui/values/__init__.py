"""Kinds of typed value: text, numbers, times, zones and places. It knows no block."""
