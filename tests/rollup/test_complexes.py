"""Which incidents seem to be part of a complex, and how those that are marked so count."""

import pytest

from ics209_tui.figures.record import figures_of
from ics209_tui.rollup.complexes import likely_members, names
from ics209_tui.rollup.model import RolledIncident
from ics209_tui.store.incidents.likeness import Likeness
from tests.support.commands import ok
from tests.support.incidents import file, report, rolled_up, rollup

REMARKS, DEFINITION, NUMBER = "outlook.remarks", "incident.definition", "incident.number"


def members(**incidents):
    """Each member's name, with its complex's."""
    reports = {name: report(name.replace("_", " "), fields) for name, fields in incidents.items()}
    entries = [RolledIncident(name, figures_of(one), None, likeness=Likeness.of(one)) for name, one in reports.items()]
    return {member: whole.id for member, whole in likely_members(entries).items()}


@pytest.mark.parametrize(
    ("name", "number", "words", "is_named"),
    [
        ("Cañon Fire", "", "CANON", True),
        ("Oak Creek", "", "Oak", False),
        ("Oak", "", "Oakridge", False),
        ("Fire", "", "Fire", True),
        ("", "", "Oak", False),
        ("Oak", "OR-123", "OR-123", True),
        ("Oak", "123", "123", False),
        ("a b c d e f", "", "a b c d e f", True),
        ("a b c d e f g", "", "a b c d e f g", False),
    ],
)
def test_what_names_an_incident(name, number, words, is_named):
    other = figures_of(report(name, {NUMBER: number}))
    for remarks in (f"The complex has {words}", f"{words} is in the complex"):
        assert names(figures_of(report("Rim", {REMARKS: remarks})), other) is is_named


@pytest.mark.parametrize(
    ("incidents", "found"),
    [
        ({"Rim_Complex": {REMARKS: "Has Oak."}, "Oak": {}, "Elm": {}}, {"Oak": "Rim_Complex"}),
        ({"Rim": {DEFINITION: "A complex with Oak"}, "Oak": {}}, {"Oak": "Rim"}),
        ({"Rim_Complex": {}, "Oak": {DEFINITION: "Wildfire, in the Rim Complex"}}, {"Oak": "Rim_Complex"}),
        ({"Rim": {"incident.complexity": "complex"}, "Oak": {DEFINITION: "In the complex of Rim"}}, {"Oak": "Rim"}),
        ({"Rim": {}, "Oak": {REMARKS: "Oak has merged into Rim."}}, {"Oak": "Rim"}),
        ({"Rim": {}, "Oak": {REMARKS: "May merge. Rim is near."}}, {}),
        ({"Rim": {}, "Oak": {REMARKS: "Merged into another.", DEFINITION: "Oak"}}, {}),
        ({"Rim_Complex": {REMARKS: "Has Oak.", "location.state": "OR"}, "Oak": {"location.state": "TX"}}, {}),
        ({"Rim": {}, "Oak": {DEFINITION: "Near Rim"}}, {}),
        ({"Rim_Complex": {}, "Oak": {DEFINITION: "Near Elm"}, "Elm": {DEFINITION: "A complex"}}, {}),
    ],
)
def test_which_is_the_complex_and_which_the_member(incidents, found):
    assert members(**incidents) == found


def test_of_several_that_it_names_the_same_one_is_always_taken():
    others = {f"Rim{letter}": {} for letter in "abcdefghijklmnopqrstuvwxyz"}
    assert members(Oak={REMARKS: f"Merged with {', '.join(others)}"}, **others) == {"Oak": "Rimz"}


def told():
    """The roll-up's first lines, and the rest."""
    first, _, rest = " ".join(rollup().out.split()).partition("TOTALS")
    return first, rest


def test_what_a_complex_leaves_blank_does_not_vanish_in_silence(workspace):
    counts = {"public.evacuated.to_date": "140", "public.missing.to_date": "3", "public.missing.now": "2"}
    file(workspace, report("Oak", counts, ends=-2))
    file(workspace, report("Elm", {"public.evacuated.to_date": "25"}))
    file(workspace, report("Rim Complex", {REMARKS: "Has Oak."}))
    ok("part-of", "Oak", "Rim Complex")
    assert set(rolled_up()["totals"]["partial"]) == {"evacuated", "missing", "missing_now"}
    first, rest = told()
    assert "at least 25" in first
    assert "a complex gives less than its members had" in first
    assert "blank, against 140" in rest and "blank, against 2" in rest


@pytest.mark.parametrize(("state", "is_doubted"), [("NE", True), ("OR", False)])
def test_the_first_lines_doubt_a_complex_that_may_include_another_incident(workspace, state, is_doubted):
    file(workspace, report("Rim Complex", {"location.state": "NE"}))
    assert "counted twice" not in told()[0]
    file(workspace, report("Oak", {"location.state": state}))
    assert ("counted twice" in told()[0]) is is_doubted
