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
    arrival: Arrival  # that held it, or its last part
    part_set: PartSet | None = None  # if it came in parts


@dataclass
class Gathered:
    found: list[Found] = field(default_factory=list)
    requests: dict[str, Arrival] = field(default_factory=dict)  # lines to send back, each with whom to ask
    with_parts: dict[PartSet, list[Arrival]] = field(default_factory=dict)  # the arrivals that brought each set's


@dataclass
class _Fresh:
    """What has just come of one set. The words of each part go by its number."""

    good: dict[int, str] = field(default_factory=dict)
    damaged: dict[int, str] = field(default_factory=dict)
    arrivals: list[Arrival] = field(default_factory=list)


def _in_order(parts: dict[int, str]) -> str:
    return " ".join(parts[number] for number in sorted(parts))


class _Gatherer:
    def __init__(self, inbox: Inbox) -> None:
        self.inbox = inbox
        self.gathered = Gathered()
        self.patience = Patience()
        self.sets: dict[PartSet, _Fresh] = {}
        self.damaged_parts: list[tuple[Part, Arrival]] = []

    def add(self, items: Iterable[Message | Refused], arrival: Arrival, part_set: PartSet | None = None) -> None:
        self.gathered.found += [Found(item, arrival, part_set) for item in items]

    def read(self, arrival: Arrival) -> None:
        """Takes the whole messages, and sets the parts aside."""
        self.add((Refused(problem) for problem in arrival.problems), arrival)
        between_parts = []
        position = 0
        for part in find_parts(arrival.text):
            start, end = part.span
            between_parts.append(arrival.text[position:start])
            position = end
            if part.words is None:
                self.damaged_parts.append((part, arrival))
            else:
                fresh = self.sets.setdefault(PartSet(part.set, part.of), _Fresh())
                fresh.good[part.number] = part.words
                fresh.arrivals.append(arrival)
        between_parts.append(arrival.text[position:])
        self.add(find_messages("\n".join(between_parts), self.patience), arrival)

    def place_damaged_parts(self) -> set[str]:
        """Gives the sets that only damaged parts name.

        The damage may lie in a part's head, so it needs the backing of good parts, if there are any.
        """
        for part, arrival in self.damaged_parts[:_MOST_DAMAGED_PARTS]:
            part_set = PartSet(part.set, part.of)
            is_backed = not self.sets or part_set in self.sets or self.inbox.parts(part_set)
            if is_backed and 1 <= part.number <= part.of:
                fresh = self.sets.setdefault(part_set, _Fresh())
                fresh.arrivals.insert(0, arrival)
                if part.damaged_words:
                    fresh.damaged[part.number] = part.damaged_words
        return {part.set for part, _ in self.damaged_parts} - {part_set.name for part_set in self.sets}

    def assemble(self, part_set: PartSet, fresh: _Fresh) -> None:
        parts = self.inbox.add_parts(part_set, fresh.good)
        self.gathered.with_parts[part_set] = list(dict.fromkeys(fresh.arrivals))
        last = fresh.arrivals[-1]
        if part_set.numbers - set(parts):
            self.add([self.without_all_parts(part_set, parts, fresh)], last, part_set)
            return
        found = list(find_messages(_in_order(parts), self.patience))
        if not found or isinstance(found[0], Refused):
            self.inbox.remove_parts(part_set)
            self.gathered.requests[resend_line(part_set.name, part_set.numbers)] = last
        self.add(found or [Refused(f"The parts of {part_set.name} do not make a report.")], last, part_set)

    def without_all_parts(self, part_set: PartSet, parts: dict[int, str], fresh: _Fresh) -> Message | Refused:
        """If the rest came damaged, the message may be legible, or even whole: its own check code decides."""
        missing = part_set.numbers - set(parts)
        damaged = fresh.damaged
        attempt = None
        if missing <= set(damaged):
            attempt = next(find_messages(_in_order(damaged | parts), self.patience), None)
        if isinstance(attempt, Message):
            self.inbox.add_parts(part_set, {number: damaged[number] for number in missing})
            return attempt
        self.gathered.requests[resend_line(part_set.name, missing)] = fresh.arrivals[-1]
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
        arrival = next(arrival for part, arrival in gatherer.damaged_parts if part.set in strays)
        gatherer.add([Refused(f"A damaged part of {names} was ignored. Ask for it again.")], arrival)
    return gatherer.gathered


def awaited_parts(inbox: Inbox) -> list[str]:
    """The line to send back for each message of the last day that still lacks parts."""
    requests = []
    for part_set in inbox.recent_part_sets():
        if missing := part_set.numbers - set(inbox.parts(part_set)):
            requests.append(resend_line(part_set.name, missing))
    return requests
