"""137 reports filed on five wildfires in 2004. They are not in the project: ICS209_REAL_REPORTS names their folder."""

import csv
import io
import itertools
import re
import statistics
import tomllib
from pathlib import Path

import pytest
from pypdf import PdfReader

from ics209_tui import check, load, render
from ics209_tui.desk.receiving.receiver import receive
from ics209_tui.form.editions import FEMA
from ics209_tui.form.totals import personnel_total
from ics209_tui.links.profiles import LINKS
from ics209_tui.reports.ascii import transliterate
from ics209_tui.values.kinds import NARRATIVE
from tests.support.samples import series
from tests.support.transit import content, received, sent


@pytest.fixture(scope="module")
def reports(real_reports):
    found = {path: load(path) for paths in series(real_reports).values() for path in paths}
    assert len(found) == 137
    return found


def narrative_words(path):
    """Read with tomllib alone, so that a value the program dropped is still looked for."""
    tables = tomllib.loads(Path(path).read_text())
    for field in FEMA.fixed_fields:
        table, _, name = field.key.partition(".")
        if field.kind is NARRATIVE:
            yield from re.findall(r"\w+", tables.get(table, {}).get(name, ""))


def test_no_filed_value_is_unreadable(reports):
    errors = [finding for report in reports.values() for finding in check(report) if finding.is_error]
    assert [finding for finding in errors if "is required" not in finding.message] == []
    assert not any(report.strays for report in reports.values())


def test_total_personnel_is_as_filed(real_reports, reports):
    with open(real_reports / "filed-totals.csv") as file:
        filed = {real_reports / row["file"]: int(row["total_personnel"] or 0) for row in csv.DictReader(file)}
    assert {path: personnel_total(report).number for path, report in reports.items()} == filed


def pdf_text(data):
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages)


@pytest.mark.parametrize("format", ["text", "markdown", "pdf"])
def test_every_word_of_every_narrative_is_there(reports, format):
    for path, report in reports.items():
        data = render(report, format)
        text = pdf_text(data) if format == "pdf" else data.decode().replace("\\_", "_")
        words = {transliterate(word)[0] if format == "text" else word for word in narrative_words(path)}
        assert {word for word in words if word not in text} == set(), path


@pytest.mark.parametrize("format", ["text", "brief", "packed"])
@pytest.mark.parametrize("link", [None, *LINKS])
def test_every_report_comes_back(workspace, reports, format, link):
    for path, report in reports.items():
        back, keep_case = received(workspace, sent(report, format, link)), link != "js8call"
        assert content(back, keep_case=keep_case) == content(report, keep_case=keep_case), path


@pytest.mark.parametrize("format", ["text", "brief", "packed"])
def test_a_chain_of_67_changes_rebuilds_the_last_boundary_report(workspace, real_reports, reports, format):
    boundary = [reports[path] for path in series(real_reports)["boundary"]]
    changes = [sent(later, format, since=earlier) for earlier, later in itertools.pairwise(boundary)]
    assert len(changes) == 67
    for message in (sent(boundary[0], format), *changes):
        assert receive(workspace, [message]).problems == []
    assert content(workspace.open("Boundary Fire").report) == content(boundary[-1])


@pytest.mark.parametrize(
    ("format", "changes_only", "most"),
    [
        ("text", False, 4000),
        ("brief", False, 2500),
        ("brief", True, 1700),
        ("packed", False, 1500),
        ("packed", True, 650),
    ],
)
def test_mean_size_of_an_update(real_reports, reports, format, changes_only, most):
    pairs = [pair for paths in series(real_reports).values() for pair in itertools.pairwise(map(reports.get, paths))]
    sizes = [len(render(new, format, since=old if changes_only else None, summary=False)) for old, new in pairs]
    assert len(sizes) == 132
    assert statistics.mean(sizes) <= most
