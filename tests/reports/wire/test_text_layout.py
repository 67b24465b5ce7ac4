"""The text report is laid out for eyes, in the very words that release 1.0.0 wrote."""

import re
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given

from ics209_tui import load, render
from ics209_tui.form.keys import AGENCIES, KINDS, cell_key, name_key
from ics209_tui.reports.outgoing import prepare
from ics209_tui.reports.phrases import phrases
from ics209_tui.reports.wire import text
from ics209_tui.reports.wire.sheet import to_sheet
from ics209_tui.reports.wire.text_layout import Pair, TableRow, laid_out
from ics209_tui.reports.wire.words import joined, words_of
from ics209_tui.store.draft_file import dump
from tests.support.old_release import old_release  # noqa: F401
from tests.support.samples import AWKWARD, FLOOD, flood, series, with_table
from tests.support.strategies import reports

WHOLE = [
    "17.8 ft",
    "14 sq mi (est.)",
    "04/02/2026 0340 EDT",
    "04/02/2026 at 0340 EDT",
    "April 3, 2026",
    "3:40 pm EDT",
    "$1.2 million",
    "1 1/2 mi",
    "35 deg F",
    "2 Type 2 crews",
    "at least 1,200 est.",
]


def lines_of(report):
    return render(report, summary=False).decode().split("\n")


@pytest.mark.parametrize("whole", WHOLE)
def test_no_line_breaks_inside_a_date_or_a_figure_with_its_unit(whole):
    assert phrases(f"word {whole}")[1:] == [whole]
    for length in range(20, 50):
        report = flood({"summary.events": f"{'x' * length} {whole} then"})
        assert any(whole in line for line in lines_of(report)[30:])


def test_figures_do_not_tie_a_whole_sentence_together():
    assert phrases("at 0215 and is 3, then 4 ft.") == ["at 0215", "and", "is", "3,", "then", "4 ft."]


@pytest.mark.parametrize(("agencies", "kinds"), [(1, 14), (2, 3), (12, 14)])
@pytest.mark.parametrize("name", ["Engine", "Type 2 Initial Attack Hand Crew", "A long name " * 4 + "for a kind"])
def test_no_line_breaks_inside_a_pair(agencies, kinds, name):
    report = with_table(flood(), agencies, kinds)
    report[name_key(KINDS, report.items(KINDS)[1])] = name
    lines = lines_of(report)
    assert max(map(len, lines)) <= 72
    assert sum(bool(re.search(rf"{name} = \d+/\d+;", line)) for line in lines) == agencies
    assert sum(len(re.findall(r"Kind \d+ = \d+/\d+;", line)) for line in lines) == agencies * (kinds - 1)


def test_a_large_table_has_each_kind_in_one_column():
    report = with_table(flood(), 12, 14)
    for number, agency in enumerate(report.items(AGENCIES)):
        report[cell_key(agency, report.items(KINDS)[number])] = ""
    lines = lines_of(report)
    columns = {(found[1], found.end()) for line in lines for found in re.finditer(r"(Kind \d+) =", line)}
    assert len(columns) == 14
    assert len({column for _, column in columns}) <= 4
    assert [line for line in lines if line.startswith("* Agency")] == [f"* Agency {n}:" for n in range(1, 13)]


@given(reports())
def test_the_layout_changes_no_word(report):
    outgoing = prepare(report)
    assert joined(words_of(text.write(outgoing))) == joined(words_of(text.write_as_first_released(outgoing)))


@pytest.mark.parametrize("path", [FLOOD, AWKWARD])
def test_the_first_layout_is_byte_for_byte_that_of_1_0_0(path, old_release):  # noqa: F811
    assert text.write_as_first_released(prepare(load(path))) == old_release.ok("render", path).out


def test_1_0_0_receives_a_large_table(old_release):  # noqa: F811
    report = with_table(flood(), 12, 14)
    Path("large.toml").write_bytes(dump(report))
    old_release.ok("receive", "-", "-o", "back.toml", stdin=render(report))
    assert to_sheet(load("back.toml")) == to_sheet(report)


def test_1_0_0_receives_every_real_report(real_reports, old_release):  # noqa: F811
    wanted = {}
    messages = []
    for paths in series(real_reports).values():
        fire = [load(path) for path in paths]
        for sequence, report in enumerate(fire, start=1):
            report.record.id = f"{len(messages):08}"
            report.record.sequence = sequence
            report.record.submitted = True
            wanted[report.record.id, sequence] = to_sheet(report)
        messages.append(render(fire[0]))
        messages += [render(later, since=earlier) for earlier, later in pairwise(fire)]
    filed = [load(path) for path in old_release.ok("receive", "-", stdin=b"\n".join(messages)).out.splitlines()]
    assert {(report.record.id, report.sequence): to_sheet(report) for report in filed} == wanted


def test_an_agency_with_one_kind_or_none_stands_apart_on_one_line():
    pairs = [Pair(kind, "1/3") for kind in ("Engine", "Bus", "Boat", "Dozer")]
    rows = [
        TableRow("* City:", pairs, ["total personnel 12"]),
        TableRow("* Transit:", pairs[1:2], ["total personnel 3"]),
        TableRow("* Sheriff:", [], ["personnel 8"]),
        TableRow("52. Total Resources:", pairs, ["total personnel 23"]),
    ]
    assert "\n\n* Transit: Bus = 1/3; total personnel 3\n\n* Sheriff: personnel 8\n\n" in "\n".join(laid_out(rows))
