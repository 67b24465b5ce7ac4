"""Knowing our own roll-ups and reminders, which speak of 209s and are none."""

from __future__ import annotations

import re

_ROLLUP_TITLE = re.compile(r"\W*+(?:exercise\W*+)?incident roll\\?-up\b", re.I)
REMINDER_OPENING = "Reminder - ICS 209 for "


def opens_as_a_rollup(words: str) -> bool:
    return bool(_ROLLUP_TITLE.match(words))


def is_subject_of_a_reminder(subject: str) -> bool:
    return subject.removeprefix("EXERCISE ").startswith(REMINDER_OPENING)
