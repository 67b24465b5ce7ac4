"""Finding the messages in what has arrived, and putting together those that come in parts."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import Refused
from ...form.number_lists import name_numbers
from ...links.containers import Arrival
from ...links.parts import Part, find_parts, resend_line
from ...reports.wire.incoming import Damaged, Message, Patience, find_messages
from ...store.inbox import Inbox, PartSet

_MOST_DAMAGED_PARTS = 100  # that are looked up in the inbox
_MOST_SETS_NAMED = 5


class MissingParts(Refused):
    """A message whose other parts may yet come."""


class Found(NamedTuple):
    item: Message | Refused
    sender: str  # of the mail that held it, or its last part; "" if it came in none


@dataclass
class Gathered:
    found: list[Found] = field(default_factory=list)
    requests: list[str] = field(default_factory=list)  # lines to send back


@dataclass
class _Fresh:
    """What has just come of one set. The words of each part go by its number."""

    good: dict[int, str] = field(default_factory=dict)
    damaged: dict[int, str] = field(default_factory=dict)
    sender: str = ""


def _in_order(parts: dict[int, str]) -> str:
    return " ".join(parts[number] for number in sorted(parts))


class _Gatherer:
    def __init__(self, inbox: Inbox) -> None:
        self.inbox = inbox
        self.gathered = Gathered()
        self.patience = Patience()
        self.sets: dict[PartSet, _Fresh] = {}
        self.damaged_parts: list[tuple[Part, str]] = []  # each with its sender

    def add(self, items: Iterable[Message | Refused], sender: str) -> None:
        self.gathered.found += [Found(item, sender) for item in items]

    def read(self, arrival: Arrival) -> None:
        """Takes the whole messages, and sets the parts aside."""
        self.add((Refused(problem) for problem in arrival.problems), arrival.sender)
        between_parts = []
        position = 0
        for part in find_parts(arrival.text):
            start, end = part.span
            between_parts.append(arrival.text[position:start])
            position = end
            if part.words is None:
                self.damaged_parts.append((part, arrival.sender))
            else:
                fresh = self.sets.setdefault(PartSet(part.set, part.of), _Fresh())
                fresh.good[part.number] = part.words
                fresh.sender = arrival.sender
        between_parts.append(arrival.text[position:])
        self.add(find_messages("\n".join(between_parts), self.patience), arrival.sender)

    def place_damaged_parts(self) -> set[str]:
        """Gives the sets that only damaged parts name.

        The damage may lie in a part's head, so it needs the backing of good parts, if there are any.
        """
        for part, sender in self.damaged_parts[:_MOST_DAMAGED_PARTS]:
            part_set = PartSet(part.set, part.of)
            is_backed = not self.sets or part_set in self.sets or self.inbox.parts(part_set)
            if is_backed and 1 <= part.number <= part.of:
                fresh = self.sets.setdefault(part_set, _Fresh(sender=sender))
                if part.damaged_words:
                    fresh.damaged[part.number] = part.damaged_words
        return {part.set for part, _ in self.damaged_parts} - {part_set.name for part_set in self.sets}

    def assemble(self, part_set: PartSet, fresh: _Fresh) -> None:
        parts = self.inbox.add_parts(part_set, fresh.good)
        missing = part_set.numbers - set(parts)
        if missing:
            self.add([self.without_all_parts(part_set, parts, fresh.damaged)], fresh.sender)
            return
        found = list(find_messages(_in_order(parts), self.patience))
        if not found or isinstance(found[0], Refused):
            self.inbox.remove_parts(part_set)
            self.gathered.requests.append(resend_line(part_set.name, part_set.numbers))
        self.add(found or [Refused(f"The parts of {part_set.name} do not make a report.")], fresh.sender)

    def without_all_parts(self, part_set: PartSet, parts: dict[int, str], damaged: dict[int, str]) -> Message | Refused:
        """If the rest came damaged, the message may be legible, or even whole: its own check code decides."""
        missing = part_set.numbers - set(parts)
        attempt = None
        if missing <= set(damaged):
            attempt = next(find_messages(_in_order(damaged | parts), self.patience), None)
        if isinstance(attempt, Message):
            self.inbox.add_parts(part_set, {number: damaged[number] for number in missing})
            return attempt
        self.gathered.requests.append(resend_line(part_set.name, missing))
        lacking = name_numbers(missing, "part")
        refusal = f"Message {part_set.name} lacks {lacking} of {part_set.of}. The rest are kept."
        if isinstance(attempt, Damaged):
            return Damaged(refusal, attempt.message, [f"The damage is in {lacking}.", *attempt.notes])
        return MissingParts(refusal)


def gather(inbox: Inbox, arrivals: Iterable[Arrival]) -> Gathered:
    """Finds nothing if the arrivals hold nothing of ours. Parts are kept in the inbox, to wait for the rest."""
    gatherer = _Gatherer(inbox)
    for arrival in arrivals:
        gatherer.read(arrival)
    strays = gatherer.place_damaged_parts()
    for part_set, fresh in gatherer.sets.items():
        gatherer.assemble(part_set, fresh)
    if strays and not gatherer.gathered.requests:
        names = ", ".join(sorted(strays)[:_MOST_SETS_NAMED])
        gatherer.add([Refused(f"A damaged part of {names} was ignored. Ask for it again.")], sender="")
    return gatherer.gathered


def awaited_parts(inbox: Inbox) -> list[str]:
    """The line to send back for each message of the last day that still lacks parts."""
    requests = []
    for part_set in inbox.recent_part_sets():
        if missing := part_set.numbers - set(inbox.parts(part_set)):
            requests.append(resend_line(part_set.name, missing))
    return requests
