"""Fetching: receiving whatever is new in a mailbox, in Pat's inbox or in a folder, all of which are only read."""
