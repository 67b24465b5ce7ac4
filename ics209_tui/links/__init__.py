"""Transports and containers: numbered parts, email, Winlink and flwrap."""
