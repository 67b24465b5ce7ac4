"""A report as the text for each slot, and back. The resource grid is `grid`'s.

A text whose name is no slot's has no box on the form, and goes on the added pages.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ....checks.stated_totals import for_message
from ....form.editions import FEMA
from ....form.holding import death_keys
from ....form.keys import ACTIVE, MAX_ROWS, OTHER_RESPONDERS, OTHER_THREATS, STATUS_COLUMNS
from ....form.report import Report
from ....form.topics import STATUS_TOPICS, Topic
from ....form.totals import is_pending, shown_count, status_total, without_at_least
from ....values.kinds import NOT_APPLICABLE, is_not_applicable
from ....values.times import MOMENT
from ....values.zones import ZONE
from . import slots
from .checklist import read_box, spell_box
from .opening import TICKED
from .slots import START_DATE, START_TIME, START_ZONE, VERSION_TICKS, responder_slots, spare_threat_slots, threat_slot

Texts = dict[str, str]
RowSlots = Callable[[int], list[str]]

WITHHELD = "(withheld)"
MORE_ROWS = "(more rows on the added pages)"
_VERSION = "incident.version"
_START = "incident.start"
_ZONE = "incident.zone"
_SUBMITTED = "routing.submitted_at"
_SIGNATURE = slots.TYPED_SIGNATURE.name
_NOTES = FEMA.block(Topic.THREAT_MANAGEMENT).checklist


def quoted(text: str) -> str:
    return f'"{for_message(text)}"'


def _note_key(box: str) -> str:
    assert _NOTES
    return _NOTES.note_key(box)


# From a report


def texts_of(report: Report) -> Texts:
    texts = {field.key: report.spelled(field.key) for field in report.edition.fixed_fields if field.topic}
    _spell_version(report, texts)
    _spell_start(report, texts)
    _spell_checklist(report, texts)
    if report.value(_SUBMITTED):  # its zone has the second line
        texts[_SUBMITTED] = "\n".join(texts[_SUBMITTED].rsplit(" ", 1))
    _spell_responders(report, texts)
    for table in STATUS_TOPICS:
        _, dead = death_keys(table)
        texts[dead] = shown_count(report, dead)
        for column in STATUS_COLUMNS:
            texts[slots.total_slot(table, column)] = str(status_total(report, table, column))
    for slot in withheld_slots(report):
        texts[slot] = WITHHELD
    return {name: text.strip() for name, text in texts.items() if text.strip()}


def withheld_slots(report: Report) -> list[str]:
    """The slots that say so, since a blank one would mean something else."""
    edition = report.edition
    topics = {edition.numbered(number).topic for number in report.withheld}
    in_grid = (slots.agency_slots(0)[0], slots.ALL_PERSONNEL)
    names = []
    for name, slot in slots.SLOTS.items():
        if slot.topic not in topics or slot.style in (slots.Style.TICK, slots.Style.SIGNATURE):
            continue
        is_spare = name.startswith("added ") or slot is slots.TYPED_SIGNATURE
        is_in_grid = edition.number(slot.topic) in edition.resource_blocks
        if name in in_grid or not (is_spare or is_in_grid):
            names.append(name)
    return names


def _spell_version(report: Report, texts: Texts) -> None:
    if version := report.value(_VERSION):
        del texts[_VERSION]
        texts |= {slot: TICKED for word, slot in VERSION_TICKS.items() if word in version}


def unshown_zone(report: Report) -> str:
    """The incident's zone by name, where the box has the start's abbreviation for it."""
    return report[_ZONE] if report.value(_START) and report.value(_ZONE) else ""


def _spell_start(report: Report, texts: Texts) -> None:
    start = texts.pop(_START)
    if not report.value(_START):
        texts[START_DATE] = start
        texts[START_ZONE] = texts.pop(_ZONE)
        return
    texts[START_DATE], texts[START_TIME], texts[START_ZONE] = start.split(" ")
    if unshown_zone(report):
        del texts[_ZONE]


def _rows_that_fema_lacks(report: Report) -> dict[str, list[str]]:
    """The keys of each row of responders that only the report's edition has, by its label."""
    rows: dict[str, list[str]] = {}
    for field in report.edition.block(Topic.RESPONDERS).fields:
        if field.key not in slots.SLOTS:
            rows.setdefault(field.row_label, []).append(field.key)
    return rows


def _spell_responders(report: Report, texts: Texts) -> None:
    """The spare rows take the edition's own rows, and then those that were added. The rest go on an added page."""
    own = {label: keys for label, keys in _rows_that_fema_lacks(report).items() if any(texts[key] for key in keys)}
    rows = [[label, *map(texts.pop, keys)] for label, keys in list(own.items())[: slots.SPARE_RESPONDER_ROWS]]
    for row in report.items(OTHER_RESPONDERS):
        rows.append([report.spelled(key) for key in report.row_keys(OTHER_RESPONDERS, row)])
    texts |= _spell_rows(rows, responder_slots)


def _spell_checklist(report: Report, texts: Texts) -> None:
    ticked = report.items(ACTIVE)
    boxes = {}
    for box in FEMA.threats:
        boxes[threat_slot(box)] = spell_box(is_ticked=box in ticked, note=texts.pop(_note_key(box)))
    measures = [[name.strip(), TICKED] for name in report.names(OTHER_THREATS).values() if name.strip()]
    if ticked == [NOT_APPLICABLE] and not measures and not any(boxes.values()):
        boxes = dict.fromkeys(boxes, NOT_APPLICABLE)
        ticked = []
    texts[ACTIVE] = "\n".join(name for name in ticked if name not in FEMA.threats)
    texts |= boxes
    if len(measures) > slots.SPARE_THREAT_ROWS:
        measures.insert(slots.SPARE_THREAT_ROWS - 1, [MORE_ROWS])
    texts |= _spell_rows(measures, spare_threat_slots)


def _spell_rows(rows: list[list[str]], slots_of: RowSlots) -> Texts:
    rows = [row for row in rows if any(row)]
    texts: Texts = {}
    for number, row in enumerate(rows):
        texts.update(zip(slots_of(number), row, strict=False))
    return texts


# To a report


class TextReader:
    """Takes each text out of `texts` as it puts it in the report, so what is left has no place there."""

    def __init__(self, texts: Texts, report: Report, notices: list[str], *, is_ours: bool) -> None:
        self.texts = texts
        self.report = report
        self.notices = notices
        self.is_ours = is_ours

    def read(self) -> None:
        for field in self.report.edition.fixed_fields:
            if field.topic:
                self.report[field.key] = self._take(field.key)
        for table in STATUS_TOPICS:
            _, dead = death_keys(table)
            if is_pending(self.report, table):
                self.report[dead] = without_at_least(self.report[dead])
        self._read_version()
        self._read_start()
        self._read_signature()
        self._read_responders()
        self._read_checklist()

    def _take(self, slot: str) -> str:
        return self.texts.pop(slot, "")

    def _say(self, topic: Topic, notice: str) -> None:
        self.notices.append(f"Block {self.report.edition.number(topic)}: {notice}")

    def _read_version(self) -> None:
        """Two that do not go together stay as they are, and are an error on the field."""
        ticked = [word for word, slot in VERSION_TICKS.items() if self._take(slot)]
        if ticked:
            self.report[_VERSION] = "+".join(ticked)

    def _read_start(self) -> None:
        report = self.report
        when = " ".join(text for slot in (START_DATE, START_TIME) if (text := self._take(slot)))
        zone = self._take(START_ZONE)
        has_zone_apart = report.filled(_ZONE)  # on an added page
        if zone and not has_zone_apart:
            report[_ZONE] = zone
        report[_START] = when
        if not zone or not when:
            return
        with_zone = f"{when} {zone}"
        if MOMENT.read(with_zone, report.context).error:
            return
        report[_START] = with_zone
        named = ZONE.read(zone).value
        if not has_zone_apart and (named is None or named.utcoffset(None) is not None):
            report[_ZONE] = ""  # an abbreviation is the start's, and says nothing of another season

    def _read_signature(self) -> None:
        if digital := self._take(slots.DIGITAL_SIGNATURE):
            typed = self.report[_SIGNATURE]
            self.report[_SIGNATURE] = f"{typed}; {digital}" if typed else digital
            self._say(Topic.APPROVAL, "The digital signature is noted, and not verified.")

    def _rows(self, table: str, slots_of: RowSlots) -> Iterator[list[str]]:
        """The added rows that have anything in them."""
        for number in range(MAX_ROWS[table] + 1):  # one may only say that there are more
            label, *rest = [self._take(slot) for slot in slots_of(number)]
            row = ["" if label == MORE_ROWS else label, *rest]
            if any(row):
                yield row

    def _read_responders(self) -> None:
        report = self.report
        own = _rows_that_fema_lacks(report)
        for label, *counts in self._rows(OTHER_RESPONDERS, responder_slots):
            keys = own.get(label, [])
            if not keys or not any(counts) or any(report.filled(key) for key in keys):
                _, *keys = report.row_keys(OTHER_RESPONDERS, report.add_row(OTHER_RESPONDERS, label))
            for key, text in zip(keys, counts, strict=True):
                report[key] = text

    def _read_checklist(self) -> None:
        report = self.report
        ticked = []
        says_not_applicable = False
        for name, label in FEMA.threats.items():
            text = self._take(threat_slot(name))
            box = read_box(text)
            says_not_applicable = says_not_applicable or is_not_applicable(text)
            report[_note_key(name)] = box.note
            if box.is_ticked:
                ticked.append(name)
            if box.is_guess:
                state = "active" if box.is_ticked else "not active"
                self._say(
                    Topic.THREAT_MANAGEMENT, f"{label} has {quoted(text)}. It is taken as {state}, with that note."
                )
        self._read_measures()
        if says_not_applicable and not ticked and not report[OTHER_THREATS]:
            ticked = [NOT_APPLICABLE]
        report.set_items(ACTIVE, ticked + report.items(ACTIVE))

    def _read_measures(self) -> None:
        rows = [tuple(row) for row in self._rows(OTHER_THREATS, spare_threat_slots)]
        if not self.is_ours:  # FEMA's four spare rows are one field, so each shows the same
            rows = list(dict.fromkeys(rows))
        for label, tick in rows:
            box = read_box(tick)
            if not box.is_ticked and not box.note and (not label or is_not_applicable(label)):
                continue
            measure = label or "Unnamed measure"
            if box.note:
                measure += f": {box.note}"
            if not box.is_ticked:
                measure += " (not ticked)"
            if not label or not box.is_ticked:
                lacks = "tick" if label else "name"
                self._say(Topic.THREAT_MANAGEMENT, f"A spare row has no {lacks}, and is kept as {quoted(measure)}.")
            self.report.add_row(OTHER_THREATS, measure)
