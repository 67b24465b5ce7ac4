"""Picking by typing: what the keyboard takes, what a file takes, and what is left as someone's own words."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ics209_tui.form.editions.wildland_lists import BEHAVIORS, CAUSES, CHARACTERISTICS, FUEL_MODELS, INCIDENT_TYPES
from ics209_tui.values.kinds import Context
from tests.support.samples import NOW

KEYBOARD = Context(now=NOW)
LISTS = [BEHAVIORS, CAUSES, CHARACTERISTICS, FUEL_MODELS, INCIDENT_TYPES]
CHAPARRAL, DORMANT, LITTER = "Chaparral (6 feet)", "Dormant Brush, Hardwood Slash", "Timber (Litter and Understory)"


@pytest.mark.parametrize(
    ("picks", "typed", "value"),
    [
        (BEHAVIORS, "ext", "Extreme"),
        (BEHAVIORS, " MOD. ", "Moderate"),
        (BEHAVIORS, "active?", "active?"),
        (BEHAVIORS, "Active at night", "Active at night"),
        (CAUSES, "l", "Lightning/Natural"),
        (CAUSES, "nat", "Natural"),
        (CAUSES, "und", "Undetermined"),
        (CAUSES, "unk", "Unknown"),
        (CAUSES, "na", "na"),
        (CAUSES, "Campfire; escaped", "Campfire; escaped"),
        (INCIDENT_TYPES, "wf", "Wildfire"),
        (INCIDENT_TYPES, "Heat wave", "Heat wave"),
        (INCIDENT_TYPES, "Chemical", "Chemical"),
        (CHARACTERISTICS, "spot, run, gr t", ("Spotting", "Running", "Group Torching")),
        (CHARACTERISTICS, "torching", ("Torching",)),
        (CHARACTERISTICS, "short r; fire whirls", ("Short-range Spotting", "fire whirls")),
        (FUEL_MODELS, "4", (CHAPARRAL,)),
        (FUEL_MODELS, "10 4", (LITTER, CHAPARRAL)),
        (FUEL_MODELS, "10,6, chap", (LITTER, DORMANT, CHAPARRAL)),
        (FUEL_MODELS, "1", ("Short Grass (1 foot)",)),
        (FUEL_MODELS, "dormant brush, hardwood slash, 4", (DORMANT, CHAPARRAL)),
        (FUEL_MODELS, "Grass, cured", ("Grass, cured",)),
        (FUEL_MODELS, "Brush, cured; 4", ("Brush, cured", CHAPARRAL)),
        (FUEL_MODELS, "Timber", ("Timber",)),
        (FUEL_MODELS, "2 ft sage", ("2 ft sage",)),
        (FUEL_MODELS, "Brush, Tall grass, 2", ("Brush", "Tall grass", "Timber (Grass and Understory)")),
        (FUEL_MODELS, "Brush, cured", ("Brush, cured",)),
        (CAUSES, "Lightning", "Lightning"),
        (INCIDENT_TYPES, "Heat", "Heat"),
        (CHARACTERISTICS, "long range spotting, gr torching", ("Long-range Spotting", "Group Torching")),
    ],
)
def test_at_the_keyboard(picks, typed, value):
    reading = picks.kind.read(typed, KEYBOARD)
    assert (reading.value, reading.doubt, reading.error) == (value, "", "")


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("4\n10", (CHAPARRAL, LITTER)),
        ("4, 10", (CHAPARRAL, LITTER)),
        ("4 Chaparral (6 Feet)", (CHAPARRAL,)),
        (DORMANT.upper(), (DORMANT,)),
        ("Brush", ("Brush",)),
        ("Brush, 4 ft", ("Brush, 4 ft",)),
        ("TG", ("TG",)),
    ],
)
def test_a_file_takes_only_names_and_numbers(written, value):
    assert FUEL_MODELS.kind.read(written).value == value


@pytest.mark.parametrize(
    ("picks", "typed", "doubt"),
    [
        (BEHAVIORS, "m", 'has "m", which could be Minimal or Moderate'),
        (CHARACTERISTICS, "run, cr", 'has "cr", which could be Creeping or Crowning'),
        (CHARACTERISTICS, "wind, group", 'has "wind", which could be Wind Driven Runs'),
        (FUEL_MODELS, "Light", 'has "Light", which could be Light Logging Slash'),
        (FUEL_MODELS, "Timber, Grass", "could be Timber (Grass and Understory)"),
        (FUEL_MODELS, "Brush 2", "could be Brush (2 feet)"),
        (FUEL_MODELS, "14", "the numbers run from 1 to 13"),
        (FUEL_MODELS, "4, chap", "twice"),
        (FUEL_MODELS, "1 2 3 4", "lists 4, and the form has room for 3"),
    ],
)
def test_a_doubt_loses_nothing_and_outlasts_tidying(picks, typed, doubt):
    reading = picks.kind.read(typed, KEYBOARD)
    assert doubt in reading.doubt
    assert picks.kind.read(reading.stored) == reading


@pytest.mark.parametrize("picks", LISTS)
def test_every_name_and_code_gives_its_own_name(picks):
    for typed, name in ({name: name for name in picks.names} | picks.codes).items():
        assert picks.completion(typed.lower()) == name
        if typed != "HEAT":  # a whole word, which waits for Right
            assert picks.kind.read(typed.lower(), KEYBOARD).spelled == name


@pytest.mark.parametrize("picks", LISTS)
def test_whole_words_never_grow_into_a_longer_name(picks):
    for name in picks.names:
        words = re.findall(r"\w+", name)
        for count in range(1, len(words)):
            typed = " ".join(words[:count])
            assert picks.kind.read(typed, KEYBOARD).spelled == typed


def test_only_codes_and_first_letters_count_as_spelled_out():
    assert FUEL_MODELS.spelled_out("10, chap, hardwood litter, sage, sr") == [CHAPARRAL, "Southern Rough"]


@pytest.mark.parametrize(
    ("typed", "offer"),
    [
        ("4", CHAPARRAL),
        ("4, dor", f"{CHAPARRAL}; {DORMANT}"),
        ("4 10", f"{CHAPARRAL}; {LITTER}"),
        ("4, ", ""),
        ("brush", "Brush (2 feet)"),
        ("sage", ""),
    ],
)
def test_the_offer_completes_the_last_item(typed, offer):
    assert FUEL_MODELS.completion(typed) == offer


PIECES = [
    "4",
    "13",
    "0",
    ",",
    ", ",
    ";",
    " ",
    "\n",
    "and",
    "run",
    "Timber",
    "Running",
    DORMANT,
    "Dormant Brush",
    "é",
    ".",
]


@pytest.mark.parametrize("picks", LISTS)
@given(typed=st.lists(st.sampled_from(PIECES), max_size=7).map("".join))
def test_what_is_stored_or_sent_reads_back_the_same(picks, typed):
    for context in (KEYBOARD, Context()):
        reading = picks.kind.read(typed, context)
        assert not reading.error
        assert picks.kind.read(reading.stored).value == picks.kind.read(reading.spelled).value == reading.value
