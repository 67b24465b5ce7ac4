"""An edition: the whole description of one form. Screens, drafts, checks and formats all ask the report's."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from ..values.kinds import FLAG, LIST, BlockNames, Context, Kind, Reading, Unreadable
from ..values.picks import PickList
from .blocks import Block, Help
from .fields import Field
from .keys import ROW_NAMES, SENSITIVE, name_key, without_row_ids
from .rows import CountTable
from .topics import RESOURCE_TOPICS, Topic

if TYPE_CHECKING:
    from .findings import Finding
    from .report import Report

Check = Callable[["Report"], Iterator["Finding"]]
Comparison = Callable[["Report", "Report"], Iterator["Finding"]]  # given a report and the one before it
_NO_CHANGES: Mapping[Any, Any] = MappingProxyType({})


def _read_edition(text: str, _: Context) -> Reading:
    from .editions import EDITIONS, edition_named  # they are built from this module

    edition = edition_named(text)
    if edition is None:
        raise Unreadable(f"is not one of: {', '.join(EDITIONS)}.")
    return Reading(edition.name, edition.name, edition.full_name)


EDITION = Kind("edition", _read_edition)
_WHOLE_REPORT_FIELDS = (
    Field("edition", "Edition", kind=EDITION),
    Field("exercise", "Exercise", kind=FLAG),
    Field(SENSITIVE, "Sensitive blocks", kind=LIST),
)


@dataclass(frozen=True, eq=False, repr=False)
class Edition:
    name: str  # in a draft, on the command line and in a message's envelope
    form: str  # as the paper calls itself
    full_name: str
    menu_letter: str
    declared: Sequence[Block]
    help: Mapping[Topic, Help]
    sections: Mapping[str, range]  # the block numbers on each screen
    usually_changed: Sequence[str]  # the keys at which a guided update stops, besides forecasts and resources
    aliases: Sequence[str] = ()
    wire_version: int = 1  # the first whose readers know this edition; an older one refuses its messages
    approver: str = "Incident Commander"
    period_column: str = "This Reporting Period"
    starts_sensitive: Sequence[Topic] = ()
    periods_adjoin: bool = True  # False where the period is the coming operational one
    costs_never_fall: Sequence[str] = ("outlook.cost_to_date",)
    checks: Sequence[Check] = ()  # besides those that all editions have
    comparisons: Sequence[Comparison] = ()

    def __repr__(self) -> str:
        return f"<edition {self.name}>"

    # Blocks

    @cached_property
    def blocks(self) -> list[Block]:
        """In the order of their numbers."""
        return sorted(self.declared, key=lambda block: block.number)

    @cached_property
    def _blocks_by_topic(self) -> dict[Topic, Block]:
        return {block.topic: block for block in self.blocks}

    @cached_property
    def _blocks_by_number(self) -> dict[int, Block]:
        return {block.number: block for block in self.blocks}

    def block(self, topic: Topic) -> Block:
        return self._blocks_by_topic[topic]

    def numbered(self, number: int) -> Block:
        return self._blocks_by_number[number]

    def number(self, topic: Topic) -> int:
        return self.block(topic).number

    def numbers(self, topics: Collection[Topic]) -> frozenset[int]:
        return frozenset(self.number(topic) for topic in topics)

    @cached_property
    def all_blocks(self) -> frozenset[int]:
        return frozenset(self._blocks_by_number)

    @cached_property
    def resource_blocks(self) -> frozenset[int]:
        return self.numbers(RESOURCE_TOPICS)

    def with_whole_table(self, blocks: frozenset[int]) -> frozenset[int]:
        """Those blocks, with all of the resource table if they hold any of it."""
        if blocks & self.resource_blocks:
            return blocks | self.resource_blocks
        return blocks

    @property
    def threats(self) -> Mapping[str, str]:
        """The label of each box of threat management, by its name in a draft."""
        checklist = self.block(Topic.THREAT_MANAGEMENT).checklist
        return checklist.labels if checklist else {}

    # Fields

    @cached_property
    def fields(self) -> list[Field]:
        fields = list(_WHOLE_REPORT_FIELDS)
        for block in self.blocks:
            fields += block.fields
            fields += block.now_fields
            fields += block.repeating_fields
        return fields

    @cached_property
    def fixed_fields(self) -> list[Field]:
        """All but those of the growing tables."""
        return [field for field in self.fields if not field.repeats]

    @cached_property
    def lines(self) -> dict[str, list[Field]]:
        """The fixed fields by the code of their line: 28, 31D, 36.12."""
        lines: dict[str, list[Field]] = {}
        for block in self.blocks:
            for field in block.fields:
                lines.setdefault(field.line, []).append(field)
        return lines

    @cached_property
    def _fields_by_key(self) -> dict[str, Field]:
        fields = {field.key: field for field in self.fields}
        for table in ROW_NAMES:  # the order of a table's rows belongs with their names
            fields[table] = fields[name_key(table, "")]
        return fields

    def field(self, key: str) -> Field | None:
        """The field that a report's key belongs to; None for the record's keys."""
        if "[" in key:
            key = without_row_ids(key)
        return self._fields_by_key.get(key)

    def block_of(self, key: str) -> int:
        """The number of the block that a key lies in; 0 if it lies in none."""
        field = self.field(key)
        return field.block if field else 0

    def topic_of(self, key: str) -> Topic | None:
        field = self.field(key)
        return field.topic if field else None

    def section_of(self, key: str) -> str:
        """A key that lies in no block counts as in the first section."""
        number = self.block_of(key)
        for name, numbers in self.sections.items():
            if number in numbers:
                return name
        return next(iter(self.sections))

    # Help

    def with_numbers(self, text: str) -> str:
        """Our own words, with each `{topic}` replaced by that block's number. Never give it a user's text."""
        if "{" not in text:
            return text
        return text.format_map({block.topic.value: block.number for block in self.blocks})

    @cached_property
    def bare_context(self) -> Context:
        """For reading a value that rests on no other: it only says what messages call the blocks."""
        names = BlockNames(
            start=f"block {self.number(Topic.START)}",
            period=f"block {self.number(Topic.PERIOD)}",
            remarks=f"block {self.number(Topic.REMARKS)}",
        )
        return Context(blocks=names)

    def block_help(self, topic: Topic) -> Help:
        return Help._make(self.with_numbers(text) for text in self.help[topic])

    def hint(self, field: Field) -> str:
        """The line to show beside the cursor."""
        if field.hint or field.topic is None:
            return self.with_numbers(field.hint)
        return self.with_numbers(self.help[field.topic].hint)

    # Other editions

    def revised(
        self,
        *,
        numbers: Mapping[Topic, int] = _NO_CHANGES,
        titles: Mapping[Topic, str] = _NO_CHANGES,
        shorter_titles: Mapping[Topic, str] = _NO_CHANGES,
        added: Mapping[Topic, Sequence[Field]] = _NO_CHANGES,
        labels: Mapping[str, str] = _NO_CHANGES,
        required: Mapping[str, bool] = _NO_CHANGES,
        picks: Mapping[str, PickList] = _NO_CHANGES,
        suggestions: Mapping[str, Sequence[str]] = _NO_CHANGES,
        codes: Mapping[str, Mapping[str, str]] = _NO_CHANGES,
        when_applicable: Mapping[Topic, bool] = _NO_CHANGES,
        tables: Mapping[Topic, CountTable] = _NO_CHANGES,
        time_frames: Mapping[str, str] = _NO_CHANGES,
        help: Mapping[Topic, Help] = _NO_CHANGES,
        aliases: Sequence[str] = (),
        **attributes: Any,
    ) -> Edition:
        """Another edition, given by how it differs. What differs in a field goes by its key."""

        def revised_field(field: Field) -> Field:
            if field.key in picks:
                field = field.picked_from(picks[field.key])
            return field._replace(
                suggestions=suggestions.get(field.key, field.suggestions),
                codes=codes.get(field.key, field.codes),
                label=labels.get(field.key, field.label),
                required=required.get(field.key, field.required),
            )

        def revised_block(block: Block) -> Block:
            topic = block.topic
            fields = [*block.declared, *added.get(topic, ())]
            if topic in titles:
                block = replace(block, title=titles[topic], shorter_title="")
            if block.time_frames:
                frames = block.time_frames._replace(labels={**block.time_frames.labels, **time_frames})
                block = replace(block, time_frames=frames)
            return replace(
                block,
                number=numbers.get(topic, block.number),
                shorter_title=shorter_titles.get(topic, block.shorter_title),
                declared=[revised_field(field) for field in fields],
                when_applicable=when_applicable.get(topic, block.when_applicable),
                table=tables.get(topic, block.table),
            )

        blocks = [revised_block(block) for block in self.declared]
        if len({block.number for block in blocks}) < len(blocks):
            raise ValueError("Two blocks have one number.")
        return replace(self, declared=blocks, help={**self.help, **help}, aliases=aliases, **attributes)
