"""Whole jobs that the commands and the screens share: submit, start the next report, send, receive."""
