import pytest

from ics209_tui.form.keys import AGENCIES, KINDS
from ics209_tui.form.report import Report
from ics209_tui.form.totals import (
    Total,
    agency_sums,
    kind_total,
    narrow_total,
    personnel_total,
    shown_count,
    status_total,
    without_at_least,
)
from tests.support.samples import flood, from_toml


@pytest.mark.parametrize(
    ("terms", "total"),
    [
        (["1", "2"], "3"),
        (["1", "1200e"], "1,201 est."),
        (["1", "N/A"], "1"),
        (["1", "unk"], "at least 1"),
        (["1", "12o"], "at least 1"),
        (["unk", "unk"], "unknown"),
        (["", "N/A"], ""),
    ],
)
def test_no_total_looks_complete_when_it_is_not(terms, total):
    report = Report(dict(zip(("public.injured.period", "public.missing.period"), terms, strict=True)))
    assert str(status_total(report, "public", "period")) == total


def test_personnel_never_counts_resources():
    report = from_toml(
        '[[resources.agencies]]\nname = "A"\nadditional_personnel = 4\ncommitted = { E = "3/8", D = "2" }'
    )
    assert str(personnel_total(report)) == "at least 12"
    assert [str(kind_total(report, kind)) for kind in report.items(KINDS)] == ["3", "2"]


def test_a_changed_cell_changes_its_totals():
    report = flood()
    agency = report.items(AGENCIES)[0]
    assert personnel_total(report).number == 105
    report[report.row_keys(AGENCIES, agency)[1]] = "3/12"
    assert (agency_sums(report, agency).personnel.number, personnel_total(report).number) == (63, 109)


def test_a_total_knows_how_many_terms_it_has_and_lacks():
    counts = {"injured": "2e", "missing": "3", "trapped": "unk", "fatalities": "1"}
    report = Report({f"public.{row}.to_date": count for row, count in counts.items()})
    assert status_total(report, "public", "to_date") == Total(number=6, known=3, lacking=1, estimates=1)
    report["public.fatalities.period"] = "pending"
    assert status_total(report, "public", "to_date") == Total(number=6, known=3, lacking=2, estimates=1)
    assert [total.blank for total in (Total(), Total(known=1), Total(lacking=1))] == [True, False, False]


def test_only_a_count_of_the_dead_is_shown_as_a_total():
    assert shown_count(Report({"incident.size": "3 ac"}), "incident.size") == "3 acres"
    assert [without_at_least(shown) for shown in ("at least 2", "2")] == ["2", "2"]


def test_added_rows_of_responders_count():
    report = from_toml('[responders]\ninjured = { period = 1 }\nother = [{ label = "Resting", period = 2 }]')
    assert str(status_total(report, "responders", "period")) == "3"


@pytest.mark.parametrize(
    ("cell", "resources", "personnel"),
    [
        ("3/8", Total(3, known=1), Total(8, known=1)),
        ("3", Total(3, known=1), Total(lacking=1)),
        ("1", Total(1, known=1), Total(lacking=1)),
        ("0", Total(0, known=1), Total(0, known=1)),
        ("0/4", Total(0, known=1), Total(4, known=1)),
        ("unk", Total(lacking=1), Total(lacking=1)),
        ("8-Mar", Total(lacking=1), Total(lacking=1)),
        ("N/A", Total(), Total()),
    ],
)
def test_what_one_cell_adds(cell, resources, personnel):
    report = from_toml(f'[[resources.agencies]]\ncommitted = {{ E = "{cell}" }}\n[[resources.agencies]]\nname = "B"')
    assert (kind_total(report, report[KINDS]), personnel_total(report)) == (resources, personnel)
    sums = agency_sums(report, report.items(AGENCIES)[0])
    assert len(sums.unreadable) == (cell == "8-Mar")
    assert agency_sums(report, report.items(AGENCIES)[0]) is sums


def test_a_narrow_total_keeps_what_is_unsure_of_it():
    assert [narrow_total(text) for text in ("7", "at least 7 est.", "unknown")] == ["7", "7e+", "unk"]
