"""The few facts of a report that the board and the roll-up go by, small enough to cache."""
