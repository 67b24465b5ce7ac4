"""Approval: a draft that is ready, a signature, and what has changed since it was given.

Signing notes what each block said. Nothing has to take a signature back, then: any change shows, whoever made it
and with whatever program.
"""

from __future__ import annotations

import re
from collections import defaultdict
from datetime import datetime

from ..form.identity import digest
from ..form.keys import AGENCIES, KINDS
from ..form.report import Report
from ..form.topics import RESOURCE_TOPICS, STATUS_TOPICS, Topic
from ..values.kinds import squeeze, unaccented
from ..values.times import moment_reading

SIGNATURE = "routing.signature"
READY = "ready"
SIGNED = "signed"
VOID = "void"
REMOTE_WAYS = ("phone", "radio")

_MARKS = "marks"  # the edition, the exercise and the sensitive blocks, which lie in no block
_NOT_SIGNED_FOR = (SIGNATURE, "routing.submitted_at")
_HASH_LENGTH = 8
_NAME_WORD = re.compile(r"[^\W\d_]+")
_SIGNATURE_MARK = re.compile(r"^\s*/s/", re.IGNORECASE)


def standing(draft: Report) -> str:
    """READY, SIGNED, VOID, or "" for a draft that nobody has put up for approval."""
    if is_stamped(draft):
        return VOID if changed_since_signing(draft) else SIGNED
    return READY if draft.record.ready else ""


def is_stamped(draft: Report) -> bool:
    """Was its signature given through this program? One that was written in the file is taken as it is."""
    return draft.filled(SIGNATURE) and _signature_line(draft) in draft.record.approved


def is_void(draft: Report) -> bool:
    return not draft.submitted and standing(draft) == VOID


def is_signed(draft: Report) -> bool:
    """Has it a signature that stands?"""
    return draft.filled(SIGNATURE) and not is_void(draft)


def sign(draft: Report, name: str, now: datetime, *, how: str = "", typist: str = "") -> None:
    """Signs the draft as it stands. `how` is one of REMOTE_WAYS, and then `typist` is who took the approval."""
    signature = squeeze(name)
    if how:
        signature += f" (by {how}, taken by {typist})"
    draft[SIGNATURE] = signature
    record = draft.record
    record.approved_at = moment_reading(now.astimezone(draft.context.zone)).stored
    record.approved_how = how
    record.approval_taken_by = typist
    stamp(draft)


def stamp(draft: Report) -> None:
    """Makes the signature cover the draft as it now stands."""
    lines = [f"{name} {text}" for name, text in contents(draft).items()]
    draft.record.approved = [_signature_line(draft), *lines]


def _signature_line(draft: Report) -> str:
    return f"signature {digest(squeeze(draft[SIGNATURE]), _HASH_LENGTH)}"


def contents(draft: Report) -> dict[str, str]:
    """What a signature covers: each count of people by its key, and a hash of the rest of each block by its topic."""
    counts = {}
    blocks: dict[str, list[str]] = defaultdict(list)
    for key in draft.small_keys():
        text = draft.read(key).stored
        if not text or key in _NOT_SIGNED_FOR:
            continue
        topic = draft.edition.topic_of(key)
        if topic in STATUS_TOPICS.values() and "[" not in key:
            counts[key] = squeeze(draft.spelled(key))
        elif key != "edition":
            lines = sorted(text.split("\n")) if key in ("sensitive", "safety.active") else [text]
            blocks[topic or _MARKS] += [draft.dotted(key), *lines]
    blocks[_MARKS].append(draft.edition.name)
    if table := _resource_table(draft):
        blocks[Topic.AGENCIES] = table
    return counts | {str(name): digest("\0".join(texts), _HASH_LENGTH) for name, texts in blocks.items()}


def _resource_table(draft: Report) -> list[str]:
    texts = [squeeze(name) for name in draft.names(KINDS).values()]
    for agency in draft.items(AGENCIES):
        texts += [draft.read(key).stored for key in draft.row_keys(AGENCIES, agency)]
    return texts


def changed_since_signing(draft: Report) -> list[str]:
    """Each change in a few words, such as "Fatalities, to date (1, now 2)" or "block 28 (Significant Events)"."""
    if not is_stamped(draft):
        return []
    present = contents(draft)
    signed = {}
    changed = []
    for line in draft.record.approved:
        name, _, text = line.partition(" ")
        signed[name] = text
        if name != "signature" and present.get(name) != text:
            changed.append(name)
    changed += [name for name in present if name not in signed]
    described = [_describe(draft, name, signed.get(name, "")) for name in dict.fromkeys(changed)]
    return [words for _block, words in sorted(described, key=lambda pair: pair[0])]


def _describe(draft: Report, name: str, signed_text: str) -> tuple[int, str]:
    """The block's number, to sort by, and the words."""
    edition = draft.edition
    if field := edition.field(name):
        now = draft.spelled(name) or "blank"
        return field.block, f"block {field.block} {field.label} (was {signed_text or 'blank'}, is {now})"
    block = next((block for block in edition.blocks if block.topic == name), None)
    if block is None:
        return 0, "the edition, or the marks for sensitive and exercise"
    title = "Resources" if block.topic in RESOURCE_TOPICS else block.short_title
    return block.number, f"block {block.number} ({title})"


def void_words(draft: Report) -> str:
    """Two sentences: that the signature is void, and why."""
    changes = changed_since_signing(draft)
    return f'The signature "{squeeze(draft[SIGNATURE])}" is void. Changed since it was given: {"; ".join(changes)}.'


def signer(draft: Report) -> str:
    """The signature, without the words that say how it was taken."""
    signature = squeeze(draft[SIGNATURE])
    how = draft.record.approved_how
    return signature.partition(f" (by {how}, ")[0] if how else signature


def without_mark(signature: str) -> str:
    """The name in a signature such as "/s/ A. Example"."""
    return squeeze(_SIGNATURE_MARK.sub("", signature))


def _name_words(name: str) -> list[str]:
    return _NAME_WORD.findall(unaccented(without_mark(name)))


def is_same_person(typed: str, name: str) -> bool:
    """Could a signature be that person's? They share a surname, and no first name or initial tells them apart."""
    signed = _name_words(typed)
    named = _name_words(name)
    if not signed or not named:
        return False
    if signed == named:
        return True
    surnames = {signed[-1], named[-1]} & set(signed) & set(named)
    if not any(len(surname) > 1 for surname in surnames):
        return False
    signed_initials = {word[0] for word in signed if word not in surnames}
    named_initials = {word[0] for word in named if word not in surnames}
    return not signed_initials or not named_initials or bool(signed_initials & named_initials)
