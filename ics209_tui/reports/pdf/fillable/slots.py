"""Where each box lies on FEMA's fillable ICS 209, version 3. Its fields' own names mislead, and are never read.

A slot that holds one of a report's values as it is has that value's key for its name. Lengths are in points,
from the bottom left of the page.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from ....form.editions import FEMA
from ....form.keys import STATUS_COLUMNS
from ....form.topics import STATUS_TOPICS, Topic


class Rect(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2


class Style(Enum):
    TEXT = auto()
    FIGURE = auto()  # centred
    TOTAL = auto()  # a figure that we compute
    SIDEWAYS = auto()
    TICK = auto()  # a real check box
    SIGNATURE = auto()  # for a digital one


class Slot(NamedTuple):
    name: str
    rect: Rect
    topic: Topic | None
    style: Style = Style.TEXT


NAME = "incident.name"
NUMBER = "incident.number"
START_DATE = "start.date"
START_TIME = "start.time"
START_ZONE = "start.zone"
DIGITAL_SIGNATURE = "digital signature"
PAGE_COUNT = "page count"
PAGE_NUMBER = "page number"  # "4 of 5"
ALL_ADDITIONAL = "total.additional"
ALL_PERSONNEL = "total.personnel"

VERSION_TICKS = {word: f"version.{word}" for word in ("initial", "update", "final")}
SPARE_RESPONDER_ROWS = 2
SPARE_THREAT_ROWS = 4
AGENCY_ROWS = 17
KIND_COLUMNS = 21

# The form has a field only for a digital signature. A typed one takes the left of that line.
TYPED_SIGNATURE = Slot("routing.signature", Rect(87, 478, 262, 492), Topic.APPROVAL)
SIGNATURE_BESIDE_TYPED = Rect(264, 478, 378, 492)


def total_slot(table: str, column: str) -> str:
    return f"total.{table}.{column}"


def responder_slots(row: int) -> list[str]:
    """An added row's label and counts."""
    return [f"added responder.{row}.{part}" for part in ("label", *STATUS_COLUMNS)]


def threat_slot(box: str) -> str:
    return f"threat.{box}"


def spare_threat_slots(row: int) -> list[str]:
    """An added row's label and tick."""
    return [f"added threat.{row}.label", f"added threat.{row}.tick"]


def agency_slots(row: int) -> list[str]:
    """An agency's name, additional personnel and total personnel."""
    return [f"agency.{row}.name", f"agency.{row}.additional", f"agency.{row}.total"]


def kind_slots(column: int) -> list[str]:
    """A kind's name and total."""
    return [f"kind.{column}.name", f"kind.{column}.total"]


def cell_slots(row: int, column: int) -> list[str]:
    """The resources, and the personnel with them."""
    return [f"cell.{row}.{column}.resources", f"cell.{row}.{column}.personnel"]


def _value(key: str, left: float, bottom: float, right: float, top: float, style: Style = Style.TEXT) -> Slot:
    return Slot(key, Rect(left, bottom, right, top), FEMA.topic_of(key), style)


def _head() -> Iterator[Slot]:
    yield _value(NAME, 119, 724, 305, 738)
    yield _value(NUMBER, 397, 724, 575, 738)


def _time_frames(table: str, bottoms: tuple[float, ...]) -> Iterator[Slot]:
    for frame, bottom in zip(("h12", "h24", "h48", "h72", "later"), bottoms, strict=True):
        left = 157 if frame == "later" else 85
        yield _value(f"{table}.{frame}", left, bottom, 564, bottom + 18)


def _first_page() -> Iterator[Slot]:
    yield from _head()
    for name, bottom in zip(VERSION_TICKS.values(), (682, 667, 654), strict=True):
        yield Slot(name, Rect(40, bottom, 53, bottom + 13), Topic.VERSION, Style.TICK)
    yield _value("incident.report_number", 83, 654, 156, 675, Style.FIGURE)
    yield _value("incident.commanders", 159, 653, 312, 702)
    yield _value("incident.management", 315, 653, 399, 691)
    yield Slot(START_DATE, Rect(433, 697, 571, 711), Topic.START)
    yield Slot(START_TIME, Rect(434, 679, 571, 692), Topic.START)
    yield Slot(START_ZONE, Rect(457, 660, 571, 674), Topic.START)
    yield _value("incident.size", 38, 584, 155, 610)
    yield _value("incident.percent_contained", 162, 616, 228, 630, Style.FIGURE)
    yield _value("incident.percent_completed", 162, 587, 228, 601, Style.FIGURE)
    yield _value("incident.definition", 237, 584, 312, 631)
    yield _value("incident.complexity", 315, 584, 399, 621)
    yield _value("incident.period_from", 479, 622, 571, 636)
    yield _value("incident.period_to", 469, 600, 571, 614)

    yield _value("routing.prepared_by", 94, 543, 207, 555)
    yield _value("routing.prepared_position", 269, 543, 378, 557)
    yield _value("routing.prepared_at", 127, 525, 378, 538)
    yield _value("routing.submitted_at", 440, 522, 574, 554)
    yield _value("routing.approved_by", 94, 497, 207, 508)
    yield _value("routing.approved_position", 269, 497, 378, 510)
    yield Slot(DIGITAL_SIGNATURE, Rect(87, 478, 378, 492), Topic.APPROVAL, Style.SIGNATURE)
    yield _value("routing.sent_to", 386, 475, 575, 500)

    yield _value("location.state", 37, 429, 215, 448)
    yield _value("location.county", 217, 429, 395, 448)
    yield _value("location.city", 397, 429, 575, 448)
    yield _value("location.unit", 39, 389, 216, 417)
    yield _value("location.jurisdiction", 218, 389, 394, 417)
    yield _value("location.ownership", 397, 389, 575, 407)
    yield _value("location.longitude", 169, 369, 214, 386)  # above the latitude
    yield _value("location.latitude", 169, 348, 214, 365)
    yield _value("location.usng", 218, 348, 394, 377)
    yield _value("location.legal", 397, 348, 575, 367)
    yield _value("location.description", 38, 310, 395, 336)
    yield _value("location.utm", 398, 310, 575, 336)
    yield _value("location.geospatial", 71, 270, 575, 298)

    yield _value("summary.events", 38, 217, 575, 242)
    yield _value("summary.hazards", 38, 179, 575, 205)
    yield _value("summary.damage", 38, 69, 278, 136)
    rows = {"residences": (137, 151), "commercial": (111, 135), "minor": (85, 108), "other": (69, 82)}
    columns = {"threatened": (379, 454), "damaged": (455, 515), "destroyed": (516, 575)}
    for row, (bottom, top) in rows.items():
        for column, (left, right) in columns.items():
            yield _value(f"structures.{row}.{column}", left, bottom, right, top, Style.FIGURE)
    yield Slot(PAGE_COUNT, Rect(121, 53, 159, 66), topic=None)


def _status_rect(line: int, left: float, right: float) -> Rect:
    bottom = 651.5 - 11.85 * line
    return Rect(left, bottom, right, bottom + 11)


def _status_table(table: str, columns: tuple[tuple[float, float], ...]) -> Iterator[Slot]:
    topic = STATUS_TOPICS[table]
    counts = FEMA.block(topic).table
    assert counts
    line_of_totals = 10
    for line, row in enumerate(counts.rows):
        for column, edges in zip(STATUS_COLUMNS, columns, strict=True):
            yield Slot(f"{table}.{row.name}.{column}", _status_rect(line, *edges), topic, Style.FIGURE)
    for spare, line in enumerate(range(len(counts.rows), line_of_totals)):
        label, *names = responder_slots(spare)
        yield Slot(label, _status_rect(line, 307, 481), topic)
        for name, edges in zip(names, columns, strict=True):
            yield Slot(name, _status_rect(line, *edges), topic, Style.FIGURE)
    for column, edges in zip(STATUS_COLUMNS, columns, strict=True):
        yield Slot(total_slot(table, column), _status_rect(line_of_totals, *edges), topic, Style.TOTAL)


def _threat_rect(line: int, left: float, right: float) -> Rect:
    bottom = 494 - 12.86 * line
    return Rect(left, bottom, right, bottom + 11)


def _checklist() -> Iterator[Slot]:
    """What look like check boxes are printed squares, each under a text field."""
    topic = Topic.THREAT_MANAGEMENT
    for line, box in enumerate(FEMA.threats):
        yield Slot(threat_slot(box), _threat_rect(line, 482, 575), topic, Style.FIGURE)
    for spare in range(SPARE_THREAT_ROWS):
        line = len(FEMA.threats) + spare
        label, tick = spare_threat_slots(spare)
        yield Slot(label, _threat_rect(line, 307, 481), topic)
        yield Slot(tick, _threat_rect(line, 482, 575), topic, Style.FIGURE)


def _second_page() -> Iterator[Slot]:
    yield from _head()
    yield from _status_table("public", columns=((211, 258), (260, 305)))
    yield from _status_table("responders", columns=((482, 528), (529, 574)))
    yield _value("safety.remarks", 38, 417, 304, 521)
    yield from _checklist()
    yield _value("safety.weather", 38, 278, 304, 392)
    yield from _time_frames("activity", bottoms=(233, 212, 191, 166, 146))
    yield _value("outlook.objectives", 41, 79, 574, 130)
    yield Slot(PAGE_COUNT, Rect(122, 65, 163, 78), topic=None)


def _third_page() -> Iterator[Slot]:
    yield from _head()
    yield from _time_frames("threats", bottoms=(645, 624, 603, 578, 558))
    yield from _time_frames("needs", bottoms=(515, 494, 473, 449, 428))
    yield _value("outlook.strategy", 38, 255, 574, 352)
    yield _value("outlook.planned_actions", 38, 197, 574, 242)
    yield _value("outlook.final_size", 323, 181, 575, 195)
    yield _value("outlook.completion_date", 276, 165, 575, 179)
    yield _value("outlook.demobilization_date", 303, 150, 575, 163)
    yield _value("outlook.cost_to_date", 199, 134, 575, 147)
    yield _value("outlook.final_cost", 223, 118, 575, 132)
    yield _value("outlook.remarks", 38, 78, 574, 104)
    yield Slot(PAGE_COUNT, Rect(123, 62, 159, 76), topic=None)


def _in_column(column: int, bottom: float, top: float) -> Rect:
    """As wide as the printed column, which is wider than the form's own fields."""
    left = 130.9 + 16.36 * column
    return Rect(left, bottom, left + 15.4, top)


def _resource_page() -> Iterator[Slot]:
    yield from _head()
    for column in range(KIND_COLUMNS):
        name, _ = kind_slots(column)
        yield Slot(name, _in_column(column, 597, 672), Topic.RESOURCES, Style.SIDEWAYS)
    for row in range(AGENCY_ROWS):
        bottom = 570.2 - 25.72 * row
        top = bottom + 24.4
        name, additional, total = agency_slots(row)
        yield Slot(name, Rect(38, bottom, 129, top), Topic.AGENCIES)
        for column in range(KIND_COLUMNS):
            resources, personnel = cell_slots(row, column)
            yield Slot(resources, _in_column(column, top - 11, top), Topic.RESOURCES, Style.FIGURE)
            yield Slot(personnel, _in_column(column, bottom, bottom + 11), Topic.RESOURCES, Style.FIGURE)
        yield Slot(additional, Rect(475, bottom, 502, top), Topic.ADDITIONAL_PERSONNEL, Style.FIGURE)
        yield Slot(total, Rect(506, bottom, 575, top), Topic.TOTAL_PERSONNEL, Style.TOTAL)
    for column in range(KIND_COLUMNS):
        _, total = kind_slots(column)
        yield Slot(total, _in_column(column, 134, 156), Topic.TOTAL_RESOURCES, Style.TOTAL)
    yield Slot(ALL_ADDITIONAL, Rect(475, 133, 502, 157), Topic.TOTAL_RESOURCES, Style.TOTAL)
    yield Slot(ALL_PERSONNEL, Rect(506, 132, 575, 156), Topic.TOTAL_RESOURCES, Style.TOTAL)
    yield _value("resources.cooperators", 37, 77, 574, 118)
    yield Slot(PAGE_NUMBER, Rect(102, 63, 206, 74.5), topic=None)


# Each page's slots, in the order that Tab takes them.
PAGES = [list(page) for page in (_first_page(), _second_page(), _third_page(), _resource_page())]
RESOURCE_PAGE = len(PAGES) - 1
SLOTS = {slot.name: slot for page in PAGES for slot in (*page, TYPED_SIGNATURE)}
