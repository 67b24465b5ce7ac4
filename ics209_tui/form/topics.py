"""What each block is about. Code knows a block by its topic, since its number is the edition's to choose."""

from enum import StrEnum, auto


class Topic(StrEnum):
    NAME = auto()
    NUMBER = auto()
    VERSION = auto()
    COMMANDERS = auto()
    MANAGEMENT = auto()
    START = auto()
    SIZE = auto()
    PERCENT = auto()
    DEFINITION = auto()
    COMPLEXITY = auto()
    PERIOD = auto()
    PREPARER = auto()
    SUBMISSION = auto()
    APPROVAL = auto()
    RECIPIENT = auto()
    STATE = auto()
    COUNTY = auto()
    CITY = auto()
    UNIT = auto()
    JURISDICTION = auto()
    OWNERSHIP = auto()
    POSITION = auto()
    NATIONAL_GRID = auto()
    LEGAL_DESCRIPTION = auto()
    SHORT_LOCATION = auto()
    UTM = auto()
    GEOSPATIAL = auto()
    EVENTS = auto()
    HAZARDS = auto()
    DAMAGE = auto()
    PUBLIC = auto()
    RESPONDERS = auto()
    SAFETY_REMARKS = auto()
    THREAT_MANAGEMENT = auto()
    WEATHER = auto()
    ACTIVITY = auto()
    OBJECTIVES = auto()
    THREATS = auto()
    NEEDS = auto()
    STRATEGY = auto()
    PLANNED_ACTIONS = auto()
    FINAL_SIZE = auto()
    COMPLETION_DATE = auto()
    DEMOBILIZATION_DATE = auto()
    COST_TO_DATE = auto()
    FINAL_COST = auto()
    REMARKS = auto()
    AGENCIES = auto()
    RESOURCES = auto()
    ADDITIONAL_PERSONNEL = auto()
    TOTAL_PERSONNEL = auto()
    TOTAL_RESOURCES = auto()
    COOPERATORS = auto()


# These blocks are one table, which is shown, withheld and sent whole.
RESOURCE_TOPICS = (
    Topic.AGENCIES,
    Topic.RESOURCES,
    Topic.ADDITIONAL_PERSONNEL,
    Topic.TOTAL_PERSONNEL,
    Topic.TOTAL_RESOURCES,
)
# The tables that count people, by their name in a draft.
STATUS_TOPICS = {"public": Topic.PUBLIC, "responders": Topic.RESPONDERS}
STATUS_TABLES = {topic: table for table, topic in STATUS_TOPICS.items()}
