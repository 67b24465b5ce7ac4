"""What typing and pasting do to a report. No I/O."""
