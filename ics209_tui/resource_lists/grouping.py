"""Which rows of a check-in list are one resource: a name that comes again, a crew's members, or a request's."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import groupby
from typing import NamedTuple

from ..values.kinds import UNKNOWN
from ..values.numbers import COUNT
from .account import ResourceList, quoted
from .columns import Layout, Meaning
from .crews import parent_of
from .kinds import has_identifier, is_equipment, is_known_kind, is_overhead, kind_key_of
from .rows import Entry
from .sums import number_in
from .words import DITTO, name_key_of, words_of


class Resource(NamedTuple):
    rows: list[Entry]  # unless it is a crew, the first is the resource and the others are its members
    is_crew: bool = False  # each row is a member


class Grouping:
    def __init__(self, layout: Layout, result: ResourceList) -> None:
        self.layout = layout
        self.result = result
        self.is_of_persons = bool(layout.all(Meaning.PERSON))

    def resources(self, entries: list[Entry], *, away: Collection[int]) -> list[Resource]:
        """`away` has the numbers of the rows that do not count in any case."""
        if self.is_of_persons or not self.layout.all(Meaning.CREW):
            entries = self._without_repeats(entries, away)
        requests = {self._request(entry): entry for entry in reversed(entries)}
        resources: dict[object, Resource] = {}
        for entry in entries:
            crew = words_of(self.layout.text(entry.line, Meaning.CREW))
            if head := self._head_of(entry, requests):
                resources.setdefault(head.line.number, Resource([])).rows.append(entry)
            elif crew:
                resources.setdefault((name_key_of(entry.agency), crew), Resource([], is_crew=True)).rows.append(entry)
            else:
                resources.setdefault(entry.line.number, Resource([])).rows.insert(0, entry)
        return self._with_unnamed_crews(list(resources.values()))

    def _name(self, entry: Entry) -> str:
        return self.layout.text(entry.line, Meaning.PERSON) or self.layout.text(entry.line, Meaning.NAME)

    def _identity(self, entry: Entry) -> tuple[str, ...] | None:
        """What a resource or a person is known by, if it has a name of its own."""
        name = self._name(entry)
        is_a_kind = not has_identifier(name) and (is_known_kind(name) or kind_key_of(name) == kind_key_of(entry.kind))
        if not name or name.lower() in DITTO or COUNT.read(name).stored == UNKNOWN or is_a_kind:
            return None
        return name_key_of(entry.agency), "" if self.is_of_persons else kind_key_of(entry.kind), words_of(name)

    def _without_repeats(self, entries: list[Entry], away: Collection[int]) -> list[Entry]:
        """A log has a row for each change, so a later row may say that the same resource has left."""
        identities = [self._identity(entry) for entry in entries]
        last = dict(zip(identities, entries, strict=True))
        kept = []
        for entry, identity in zip(entries, identities, strict=True):
            number, later = entry.line.number, last[identity].line.number
            if identity and later != number and number not in away:
                doubt = f"Rows {number} and {later} both have {quoted(self._name(entry))} of {quoted(entry.agency)}."
                options = {"last": "Go by the last row of each", "all": "Count every row"}
                if self.result.ask("repeats", doubt, options) == "last":
                    self.result.skip_row(number, f"row {later} has it again")
                    continue
            kept.append(entry)
        return kept

    def _request(self, entry: Entry) -> str:
        return self.layout.text(entry.line, Meaning.REQUEST).upper()

    def _head_of(self, entry: Entry, requests: dict[str, Entry]) -> Entry | None:
        """The row that this one is a member of: by a number under that row's, or as a person with the same number."""
        request = self._request(entry)
        if parent := parent_of(request):
            return requests.get(parent)
        head = requests[request]
        if not re.fullmatch(r"[A-Z]-?[0-9]+", request) or is_equipment(entry.kind) or not is_equipment(head.kind):
            return None
        doubt = f"Rows {head.line.number} and {entry.line.number} both have the request {quoted(request)}."
        options = {"members": "Take such rows as members of the first", "all": "Count every row"}
        return head if self.result.ask("same request", doubt, options) == "members" else None

    def _size(self, resource: Resource) -> tuple[str, str, int]:
        """What the rows of a crew with no name would have in common."""
        (entry, *others), is_crew = resource
        size = number_in(self.layout.text(entry.line, Meaning.PEOPLE)) or 0
        kind = "" if self.is_of_persons else kind_key_of(entry.kind)
        return name_key_of(entry.agency), kind, 0 if others or is_crew else size

    def _with_unnamed_crews(self, resources: list[Resource]) -> list[Resource]:
        """Three rows together that each say 3 may be one crew, with its size on each member's row."""
        if self.layout.all(Meaning.NUMBER):
            return resources
        grouped = []
        for (_, _, size), alike in groupby(resources, self._size):
            run = list(alike)
            if size > 1 and len(run) % size == 0 and self._is_crew(run[0].rows[0], size):
                rows = [resource.rows[0] for resource in run]
                run = [Resource(rows[start : start + size], is_crew=True) for start in range(0, len(rows), size)]
            grouped += run
        return grouped

    def _is_crew(self, first: Entry, size: int) -> bool:
        options = {"once": "Count such a figure once, as a crew's size", "all": "Count it on every row"}
        is_called_size = any(column.says("size|strength") for column in self.layout.all(Meaning.PEOPLE))
        names = self.layout.all(Meaning.NAME)
        if not self.is_of_persons:
            has_persons = any(column.has_persons and column.says("^name$") for column in names)
            may_be_people = not names and not is_equipment(first.kind) and not is_overhead(first.kind)
            if not has_persons and not (may_be_people and (size > 2 or is_called_size)):
                return False
            if is_equipment(first.kind):  # the names are likelier those of leaders
                options = dict(reversed(options.items()))
        doubt = f"{size} rows from row {first.line.number} on each have {size} people. Are they one crew?"
        return self.result.ask("repeated size", doubt, options) == "once"
