"""The subcommands of `ics209`. Each imports what it needs late, so that the others start fast."""
