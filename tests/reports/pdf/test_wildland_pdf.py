"""What is particular to NWCG's pages. test_pdf.py has what holds for every edition."""

import io

import pytest
from pypdf import PdfReader

from ics209_tui import render
from ics209_tui.form.editions import WILDLAND
from ics209_tui.form.keys import AGENCIES, KINDS, cell_key
from ics209_tui.reports.pdf import drawing
from ics209_tui.values.kinds import LIST
from tests.reports.pdf.test_pdf import pages_of
from tests.support.samples import changed, wildfire, with_table

KEYS = [field.key for field in WILDLAND.fixed_fields if field.block and field.kind is not LIST and field.part != "now"]


def test_each_block_is_on_the_papers_page():
    pages = pages_of(wildfire())
    assert len(pages) == 4
    for page, numbers in zip(pages, (range(1, 31), range(31, 38), range(38, 48), range(48, 54)), strict=True):
        for number in numbers:
            assert f"{number}. " in page or f"{number}a. " in page


def test_each_page_has_the_papers_foot_and_the_reports_marks():
    code = render(wildfire()).decode().strip()[-8:]
    for number, page in enumerate(pages_of(wildfire()), start=1):
        for words in (f"ICS 209, Page {number} of 4", "ICS 209 WF \N{EN DASH} 2015", f"check code {code}", "EXERCISE"):
            assert words in page


def test_the_stars_are_the_papers():
    words = " ".join(pages_of(wildfire())).split()
    starred = {number for number in range(1, 54) if f"*{number}." in words}
    assert starred == {1, 2, 3, 4, 6, 9, *range(11, 18), 21, 22, 25, 28, 34, 36, 38, 45}


def test_the_fires_own_values_stand_by_their_labels():
    first, second, *_ = pages_of(wildfire())
    for words in (
        "Contained or Completed: 15% contained",
        "be Contained or Completed: 80%",
        "*Cause: Lightning/Natural",
        "Monitor 5 Confine 15 Point Zone Protection 10 Full Suppression 70",
        "*13. Approved By: Print Name: A. Example",
        "*14. Date/Time Submitted: 08/14/2026 1810 Time Zone: PDT",
        "Fire Behavior: Active",
        "Fuel Models: Timber (Litter and Understory); Brush (2 feet); Dormant Brush, Hardwood Slash",
        "F. Multiple Residences 4 1 0",
    ):
        assert words in first
    assert "H. Evacuated 20 20" in second


def test_every_field_is_printed_even_if_it_cannot_be_read():
    marks = {key: f"q{number}z" for number, key in enumerate(KEYS)}
    printed = " ".join(pages_of(wildfire(marks)))
    assert [key for key, mark in marks.items() if mark not in printed] == []


@pytest.mark.parametrize(
    "key", ["incident.name", "incident.cause", "routing.approved_by", "summary.fuels", "needs.h12"]
)
def test_a_long_value_is_never_clipped(key):
    words = [f"w{number}" for number in range(3000)]
    assert set(words) <= set(" ".join(pages_of(wildfire({key: " ".join(words)}))).split())


@pytest.mark.parametrize("text", ["", "Wm", "a much longer value than the paper has room for, " * 4], ids=len)
def test_no_line_crosses_the_edge_of_its_box(text, monkeypatch):
    drawn = []
    monkeypatch.setattr(drawing, "draw_box", lambda _canvas, box, **place: drawn.append((box, place["height"])))
    report = with_table(wildfire(dict.fromkeys(KEYS, text)), 3, 3)
    report[cell_key(report.items(AGENCIES)[0], report.items(KINDS)[0])] = text
    render(report, "pdf")
    assert len(drawn) > 200
    for box, height in drawn:
        assert sum(line.height for line in box.lines) <= height
        assert all(line.width <= box.width for line in box.lines)


def test_a_withheld_block_says_so_and_shows_nothing():
    printed = PdfReader(io.BytesIO(render(wildfire({"sensitive": "all"}), "pdf", withhold_sensitive=True)))
    text = " ".join(" ".join(page.extract_text() for page in printed.pages).split())
    assert text.count("(withheld from this copy)") == 49  # the resource table's five blocks say it once
    assert [word for word in ("Cedar", "Lightning", "Active;", "Timber", "Example", "USFS") if word in text] == []


def test_a_cell_has_its_resources_above_its_people():
    assert "PRI 6 120 3 9 2 4 2 135" in pages_of(wildfire())[3]


def test_a_long_figure_stays_on_one_line():
    report = wildfire()
    report = changed(report, {cell_key(report.items(AGENCIES)[0], report.items(KINDS)[0]): "1234/1234567"})
    assert "USFS 1234 1234567" in pages_of(report)[3]
