"""The board of incidents, and each one's history."""
