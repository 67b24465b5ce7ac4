"""Drafts, incidents and settings on disk."""
