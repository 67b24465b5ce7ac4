"""The ICS 209 as data: fields, editions, typed values, totals and checks. No I/O."""
