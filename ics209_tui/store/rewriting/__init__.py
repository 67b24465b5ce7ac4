"""Changing a draft's file without disturbing what a person wrote there."""
