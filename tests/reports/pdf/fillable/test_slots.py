"""Our table of slots against FEMA's own file: its fields, and the words that are printed beside them."""

import html
import re
import subprocess
from typing import NamedTuple

import pytest

from ics209_tui.form.editions import FEMA
from ics209_tui.form.topics import RESOURCE_TOPICS, Topic
from ics209_tui.reports.pdf.fillable.locating import form_pages
from ics209_tui.reports.pdf.fillable.opening import open_pages
from ics209_tui.reports.pdf.fillable.slots import PAGES, SLOTS, threat_slot
from ics209_tui.values.kinds import bare_letters
from tests.support.needs import program


class Word(NamedTuple):
    left: float
    middle: float  # from the foot of the page
    text: str


@pytest.fixture(scope="module")
def located(femas_form):
    return form_pages(open_pages(femas_form.read_bytes()), "")


@pytest.fixture(scope="module")
def printed_words(femas_form):
    listing = subprocess.run(
        [program("pdftotext"), "-bbox", "-l", "4", femas_form, "-"], capture_output=True, text=True, check=True
    ).stdout
    pages = []
    for page in listing.split("<page ")[1:]:
        found = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax=".*?" yMax="(.*?)">(.*?)<', page)
        pages.append([Word(float(x), 792 - (float(y1) + float(y2)) / 2, html.unescape(t)) for x, y1, y2, t in found])
    return pages


def words_left_of(rect, words, slack):
    beside = [word for word in words if word.left < rect.left and rect.bottom - slack < word.middle < rect.top + slack]
    return bare_letters(" ".join(word.text for word in sorted(beside, key=lambda word: (-word.middle // 5, word.left))))


def test_every_slot_has_a_field_and_every_field_a_slot(located):
    assert [page.form_page for page in located] == [0, 1, 2, 3]
    for page, slots in zip(located, PAGES, strict=True):
        assert set(page.widgets) == {slot.name for slot in slots}
        assert len(page.page.widgets) == len(slots)
    assert len({widget.name for page in located for widget in page.widgets.values()}) == 956


def test_every_value_of_femas_edition_has_a_slot_or_is_spelled_over_several():
    others = {field.key for field in FEMA.fixed_fields if field.topic and field.key not in SLOTS}
    others = {key for key in others if not key.endswith(".now")}  # they go as a sentence of block 33
    notes = {f"safety.notes.{box}" for box in FEMA.threats}
    assert others - notes == {"incident.version", "incident.start", "incident.zone", "safety.active"}


def test_each_field_lies_under_its_blocks_number(located, printed_words):
    checked = 0
    for page, words in zip(located, printed_words, strict=True):
        numbers = [word for word in words if re.fullmatch(r"\*?[0-9]+\.", word.text)]
        for name, widget in page.widgets.items():
            topic = SLOTS[name].topic
            if topic is None or topic in RESOURCE_TOPICS:
                continue
            rect = widget.rect
            before = [word for word in numbers if word.left < rect.left + 12 and word.middle > rect.bottom]
            lowest = min(word.middle for word in before)
            if topic is Topic.THREAT_MANAGEMENT:  # it runs down beside two other blocks
                lowest = min(word.middle for word in before if word.left > 300)
            nearest = max((word for word in before if abs(word.middle - lowest) < 12), key=lambda word: word.left)
            assert nearest.text.strip("*.") == str(FEMA.number(topic)), name
            checked += 1
    assert checked == 155


def test_each_rows_fields_lie_beside_its_label(located, printed_words):
    labels = {field.key: field.row_label for field in FEMA.fixed_fields if field.row_label}
    labels |= {threat_slot(box): label for box, label in FEMA.threats.items()}
    labels |= {
        "location.latitude": "Latitude",
        "location.longitude": "Longitude",
        "incident.period_from": "From Date",
        "incident.period_to": "To Date",
        "start.date": "Date",
        "start.time": "Time",
        "start.zone": "Time Zone",
        "routing.prepared_by": "Print Name",
        "routing.prepared_position": "ICS Position",
        "routing.prepared_at": "Time Prepared",
        "routing.approved_by": "Print Name",
        "routing.approved_position": "ICS Position",
        "total.public.period": "Total # Civilians",
        "total.responders.to_date": "Total # Responders",
    }
    checked = 0
    for page, words in zip(located, printed_words, strict=True):
        for name, widget in page.widgets.items():
            if name not in labels:
                continue
            own_half = words
            if name.startswith(("responders.", "threat.")):
                own_half = [word for word in words if word.left > 306]
            if name.startswith("structures."):
                own_half = [word for word in words if word.left > 280]
            assert bare_letters(labels[name]) in words_left_of(widget.rect, own_half, slack=1), name
            checked += 1
    assert checked == 12 + 20 + 16 + 14 + 15 + 14
