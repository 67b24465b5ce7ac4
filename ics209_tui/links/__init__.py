"""Transports and containers: numbered parts, email, Winlink and flwrap."""

PAT_NAMES = ("pat-winlink", "pat")  # what Debian calls its program, and what others do
