"""Winlink's precedences and their letters, the least urgent first. Apart from winlink.py, which is slow to import."""

PRECEDENCES = {"routine": "R", "priority": "P", "immediate": "O", "flash": "Z"}
