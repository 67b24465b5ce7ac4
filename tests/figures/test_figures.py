import pytest

from ics209_tui.figures.measures import ACRES, MEASURES
from ics209_tui.figures.record import EVENTS, figures_of, packed_figures, unpacked
from ics209_tui.figures.resource_kinds import counted_as
from tests.support.incidents import report
from tests.support.samples import awkward, changed, flood, wildfire

KINDS = {
    ("crews", 1): "Type 1 Crew; Crew, Type 2IA; CR2I; CR2IA; Handcrew; hand crews; Hotshots; IHC; HC2; T2IA crew",
    ("crews", 2): "Type 2 Crew Strike Team; Crew S/T; CRW1 ST",
    ("engines", 1): "Engine; Type 3 Engine; Engine, Type 6; ENG3; eng; Engines; Brush truck; E6",
    ("engines", 5): "Engine Strike Team; Strike Team, Engines; ENG3 S/T",
    ("helicopters", 1): "Type 2 Helicopter; Helicopter, Type 1; HEL3; Helo; Helitanker",
    None: "Airtanker, Single Engine; Single Engine Airtanker; SEAT; Camp Crew; Crew, Camp; CRC; Skidgine; Engineer; "
    "Engine Boss; Helitack Crew; Helicopter Manager; Crew Bus; Dozer Strike Team; Shelter; Screw pump; Rescue Boat",
}


@pytest.mark.parametrize(("counts_as", "kinds"), KINDS.items())
def test_kinds_are_known_by_name_and_code(counts_as, kinds):
    assert {kind: counted_as(kind) for kind in kinds.split("; ")} == dict.fromkeys(kinds.split("; "), counts_as)


@pytest.mark.parametrize(
    ("size", "hundredths", "lacking"),
    [("1,600 ac", 160000, 0), ("2 sq mi", 128000, 0), ("100 ha", 24711, 0), (".25 acres", 25, 0), ("N/A", 0, 0)]
    + [(size, 0, 1) for size in ("3 miles", "12 city blocks", "500", "unk", "the whole county")],
)
def test_only_an_area_becomes_acres(size, hundredths, lacking):
    acres = figures_of(report("Any", {"incident.size": size})).amount(ACRES)
    assert (acres.number, acres.lacking) == (hundredths, lacking)


def test_a_count_for_this_period_alone_is_the_least_that_the_total_can_be():
    figures = figures_of(report("Any", {"public.fatalities.period": "2", "public.injured.period": "0"}))
    assert str(figures.amount(MEASURES["fatalities"])) == "at least 2"
    assert figures.amount(MEASURES["injured"]).blank


def test_every_row_of_structures_counts_whatever_the_edition():
    fire = report("Any", {"edition": "wildland", "structures.multiple.destroyed": "2"})
    fire["structures.mixed.destroyed"] = "3"
    assert figures_of(fire).amount(MEASURES["structures_destroyed"]).number == 5


def test_long_events_end_at_a_sentence_and_show_that_there_is_more():
    events = figures_of(report("Any", {EVENTS: "The river rose 2.5 ft. " * 40})).text(EVENTS)
    assert events == "The river rose 2.5 ft. " * 10 + "[...]"


def quoted():
    return flood({"incident.name": "O'Neil \\' \"Creek\" \\u0027 \\"})


@pytest.mark.parametrize("sample", [flood, wildfire, awkward, quoted])
def test_packing_loses_nothing(sample):
    packed = packed_figures(sample())
    assert packed.isascii() and packed.isprintable()
    figures = figures_of(sample())
    assert (unpacked(packed).texts, unpacked(packed).numbers) == (figures.texts, figures.numbers)
    assert all(unpacked(packed).amount(measure) == figures.amount(measure) for measure in MEASURES.values())


@pytest.mark.parametrize("sample", [flood, wildfire])
def test_withholding_figures_leaves_no_more_than_withholding_the_reports_blocks(sample):
    for block in sample().edition.blocks:
        marked = changed(sample(), {"sensitive": str(block.number)})
        released = figures_of(marked).for_release()
        sent = figures_of(marked.without(marked.sensitive))
        if "incident.zone" not in released.texts:
            del sent.texts["incident.zone"]  # with its own block gone, that copy takes the period's
        assert (released.texts, released.numbers, released.amounts) == (sent.texts, sent.numbers, sent.amounts)
        assert sorted(released.withheld) == sorted(sent.withheld)
