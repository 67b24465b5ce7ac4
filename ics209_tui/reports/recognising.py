"""Knowing our own roll-ups and reminders, which speak of 209s and are none."""

from __future__ import annotations

import re

_ROLLUP_TITLE = re.compile(r"\W*+(?:exercise\W*+)?incident roll\\?-up\b", re.I)
REMINDER_OPENING = "Reminder - ICS 209 for "
REMINDER_OF_AN_EXERCISE = "EXERCISE: this is not a real incident."
REMINDERS_FIRST_WORDS = "The last ICS 209 that we have for "


def opens_as_a_rollup(words: str) -> bool:
    return bool(_ROLLUP_TITLE.match(words))


def is_a_reminder(subject: str, words: str) -> bool:
    """On the air it has no subject, and its words follow a heading and a blank line."""
    if subject:
        return subject.removeprefix("EXERCISE ").startswith(REMINDER_OPENING)
    openings = (REMINDERS_FIRST_WORDS, f"{REMINDER_OF_AN_EXERCISE} {REMINDERS_FIRST_WORDS}")
    return any(line.startswith(openings) for line in words.splitlines()[:3])
