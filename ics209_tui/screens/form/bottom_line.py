"""Which of the form's keys its bottom line has room for, by where the cursor is."""

from __future__ import annotations

from ...editing.guide import SIGNERS
from ...form.topics import RESOURCE_TOPICS
from .cursor import Cursor
from .text_keys import FormTyping


def names_of_keys_that_matter(cursor: Cursor, typing: FormTyping) -> list[str]:
    editing = cursor.editing
    if editing.other_values(cursor.key):
        return ["ctrl+k", "ctrl+t", "tab", "ctrl+r"]
    if editing_keys := typing.keys_that_matter():
        return editing_keys
    is_update = editing.previous and not editing.report.revision
    if cursor.field.topic in RESOURCE_TOPICS:
        return ["ctrl+n" if is_update else "tab", "f6", "ctrl+r"]
    if not is_update:
        return ["tab", "pagedown", "ctrl+g", "ctrl+r"]
    if cursor.key in SIGNERS:
        return ["tab", "ctrl+n", "ctrl+k", "ctrl+r"]
    return ["ctrl+n", "ctrl+k", "f8", "ctrl+r"]
