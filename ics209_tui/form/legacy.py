"""LEGACY: FEMA's tables under their global names, until every caller asks the report's edition."""

from .blocks import Help
from .edition import Edition
from .editions import FEMA
from .editions.fema_rows import PUBLIC, RESPONDERS, STRUCTURES, TIME_FRAMES
from .fields import Field

__all__ = ["TIME_FRAMES"]
FIELDS = FEMA.fields
FIXED_FIELDS = FEMA.fixed_fields
BY_KEY = {field.key: field for field in FIELDS}
BY_BLOCK = {block.number: block.fields for block in FEMA.blocks}
LINES = FEMA.lines
SECTIONS = FEMA.sections
THREATS = dict(FEMA.threats)
ALL_BLOCKS = FEMA.all_blocks
RESOURCE_BLOCKS = FEMA.resource_blocks
STATUS_BLOCKS = {"public": 31, "responders": 32}
STRUCTURE_COLUMNS = dict(STRUCTURES.columns)
STRUCTURE_ROWS = {row.name: row.label for row in STRUCTURES.rows}
PUBLIC_ROWS = {row.name: row.label for row in PUBLIC.rows}
RESPONDER_ROWS = {row.name: row.label for row in RESPONDERS.rows}
WHEN_APPLICABLE = tuple(block.number for block in FEMA.blocks if block.when_applicable)
TIME_BOUND = tuple(block.number for block in FEMA.blocks if block.time_bound)
field_of = FEMA.field
block_of = FEMA.block_of
with_whole_table = FEMA.with_whole_table


def block_help(edition: Edition, block: int) -> Help:
    return edition.block_help(edition.numbered(block).topic)


def hint(edition: Edition, field: Field) -> str:
    return edition.hint(field)
