import pytest

from ics209_tui.form.keys import AGENCIES, KINDS
from ics209_tui.form.report import Report
from ics209_tui.form.totals import agency_sums, kind_total, personnel_total, status_total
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
