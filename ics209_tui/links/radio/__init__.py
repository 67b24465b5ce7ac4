"""Radios that the program works itself: a KISS TNC or fldigi, and the one exchange that runs over either."""
