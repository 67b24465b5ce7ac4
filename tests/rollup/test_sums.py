"""Adding incidents up, and where the totals to date begin."""

import pytest

from ics209_tui.figures.record import figures_of
from ics209_tui.form.totals import Total
from ics209_tui.rollup.model import RolledIncident
from ics209_tui.rollup.sums import Change, changes_between, sums_of
from ics209_tui.rollup.tolls import Span, start_of_tolls
from tests.support.incidents import report
from tests.support.morning import people

HOUR = 3600
WHOLE, ESTIMATE, PART = Total(5, known=1), Total(5, known=1, estimates=1), Total(5, known=1, lacking=1)


def entry(now, before=None, *, is_open=True, **more):
    figures = figures_of(now)
    baseline = before and figures_of(before)
    stood = [(baseline, True)] if baseline else []
    return RolledIncident("A", figures, baseline, is_open=is_open, stood_before=stood, **more)


def injured(count, fields=None):
    return report("Oak", people(injured=count) | (fields or {}))


@pytest.mark.parametrize(
    ("before", "after", "change"),
    [
        (WHOLE, WHOLE._replace(number=7), Change(2)),
        (ESTIMATE, WHOLE._replace(number=7), Change(2, estimate=True)),
        (WHOLE, ESTIMATE._replace(number=3), Change(-2, estimate=True)),
        (ESTIMATE, ESTIMATE, Change(0)),
        (PART, PART._replace(number=7), Change(2)),
        (PART, WHOLE, None),
        (PART, Total(lacking=1), None),
        (Total(), WHOLE, None),
    ],
)
def test_which_figures_are_compared(before, after, change):
    assert changes_between({"dead": before}, {"dead": after}).get("dead") == change


def test_what_cannot_be_compared_moves_the_total_but_is_no_change():
    entries = [entry(injured(5), injured(3)), entry(injured(10)), entry(injured("unk"))]
    summed = sums_of(entries)["injured"]
    assert (summed.total, summed.uncompared) == (Total(15, known=2, lacking=1), Total(10, known=1))
    assert (summed.change, summed.moved) == (Change(2), Change(12))
    assert sums_of(entries[2:])["injured"].moved is None


def test_one_estimate_makes_the_change_an_estimate():
    entries = [entry(injured("5e"), injured(3)), entry(injured(2), injured(1))]
    assert sums_of(entries)["injured"].change == Change(3, estimate=True)


def test_a_figure_that_has_become_whole_moves_the_total_by_the_difference():
    before = report("Oak", people=40, resources={"Engine": "2"})
    summed = sums_of([entry(report("Oak", people=50), before)])["personnel"]
    assert (summed.change, summed.moved) == (None, Change(10))


def test_only_the_measures_of_a_marked_block_are_withheld_or_sensitive():
    marked = injured(5, {"sensitive": "31", "incident.size": "3 acres"})
    withheld = marked.without(marked.sensitive)
    sums = sums_of([entry(withheld), entry(withheld), entry(marked)])
    assert [(sums[name].withheld, sums[name].is_sensitive) for name in ("injured", "acres")] == [(2, True), (0, False)]
    assert entry(withheld, marked).sensitive == []


def test_an_unreadable_incident_is_a_lacking_term_of_each_total_that_has_any():
    sums = sums_of([entry(injured(5))], unreadable=1)
    assert (str(sums["injured"].total), str(sums["acres"].total)) == ("at least 5", "")


def test_an_ended_incident_keeps_its_tolls_and_gives_up_the_rest():
    before = report("Oak", people(injured=3, missing=(2, "unk")), people=40)
    ended = entry(report("Oak", people(injured=5), people=9), before, is_open=False)
    assert ended.changes_in_totals == {"injured": Change(2), "personnel": Change(-40)}
    assert list(ended.given_terms) == ["injured"]


def test_a_complex_is_compared_with_all_that_stood_for_it():
    whole = entry(report("Rim", people(injured=9), people=100), report("Rim", people(injured=1), people=30))
    for was_open in (True, False):
        whole.stood_before.append((figures_of(report("Oak", people(injured=2), people=20)), was_open))
    assert whole.changes_in_totals == {"injured": Change(4), "personnel": Change(50)}
    assert entry(injured(5), part_of="Rim").given_terms == {}


@pytest.mark.parametrize(("missing", "term"), [(3, "unknown"), ("unk", "unknown"), (0, ""), ("", ""), ((3, 1), "1")])
def test_an_incident_that_does_not_say_who_is_out_now_lacks_a_term_if_any_were(missing, term):
    terms = entry(report("Oak", people(missing=missing, injured=2)), asked_now=["missing"]).terms
    assert (str(terms["missing_now"]), str(terms["injured"])) == (term, "2")


@pytest.mark.parametrize(
    ("hours", "start"),
    [
        ([], None),
        ([(100, None)], 100),
        ([(100, 929)], 100),
        ([(100, 928)], None),  # the board has been clear for 72 hours
        ([(100, 429), (500, None)], 100),
        ([(100, 428), (500, None)], 500),
        ([(100, 250), (300, 450), (500, None)], 100),
        ([(10, 20), (100, 990), (500, 600), (900, None)], 100),
        ([(1200, 1300)], 1000),
    ],
)
def test_the_tolls_begin_when_the_board_was_last_clear(hours, start):
    spans = [Span(opened * HOUR, ended and ended * HOUR) for opened, ended in hours]
    for in_order in (spans, spans[::-1]):
        assert start_of_tolls(in_order, 1000 * HOUR) == (start and start * HOUR)
