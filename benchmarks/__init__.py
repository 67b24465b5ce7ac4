"""`make bench`: speed, memory and bytes, each beside a yardstick measured in the same run."""
