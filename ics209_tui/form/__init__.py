"""The ICS 209 as data: editions, their blocks and fields, a report and its totals. No I/O."""
