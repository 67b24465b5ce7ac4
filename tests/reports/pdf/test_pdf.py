import io
import subprocess
import sys

import pytest
from pypdf import PdfReader

from ics209_tui import render
from ics209_tui.form.editions import FEMA, INDIANA, ISM
from ics209_tui.form.keys import AGENCIES, KINDS, cell_key
from ics209_tui.form.report import Report
from ics209_tui.values.kinds import squeeze
from tests.support.samples import FLOOD, awkward, flood, with_table


def pages_of(report):
    """Each page's text. Text that starts outside the margins is left out, as a printer would leave it."""

    def text_of(page):
        found = []

        def visit(text, page_matrix, text_matrix, *_):
            upright = page_matrix[0]
            found.extend([text] if not upright or (30 < text_matrix[4] < 580 and 25 < text_matrix[5] < 770) else [])

        page.extract_text(visitor_text=visit)
        assert (page.mediabox.width, page.mediabox.height) == (612, 792)
        return squeeze(" ".join(found))

    return list(map(text_of, PdfReader(io.BytesIO(render(report, "pdf"))).pages))


@pytest.mark.parametrize("edition", [FEMA, ISM, INDIANA], ids=repr)
def test_four_pages_with_every_block_a_line_to_sign_and_a_foot(edition):
    report = flood({"edition": edition.name})
    pages, code = pages_of(report), render(report).decode().strip()[-8:]
    assert len(pages) == 4
    assert "Signature: ____" in pages[0]
    for block in edition.blocks:
        assert f"{block.number}. {block.title}" in " ".join(pages)
    for number, page in enumerate(pages, 1):
        for words in (f"{edition.form}, Page {number} of 4", "Mill Creek Flood", f"check code {code}", "EXERCISE"):
            assert words in page


@pytest.mark.parametrize(
    "key",
    ["incident.commanders", "summary.events", "summary.damage", "safety.remarks", "threats.h24", "outlook.remarks"],
)
def test_a_long_value_is_never_clipped(key):
    words = [f"w{number}" for number in range(4000)]
    pages = pages_of(flood({key: " ".join(words)}))
    assert set(words) <= set(" ".join(pages).split())
    assert any("(continued):" in page for page in pages)


def test_the_resource_page_repeats_as_needed():
    pages = pages_of(with_table(flood(), 40, 30))[3:]
    assert all("48. Agency" in page for page in pages)
    assert sum(word.count("/") == 1 and word[0].isdigit() for page in pages for word in page.split()) == 40 * 30


@pytest.mark.parametrize("edition", ["fema", "wildland"])
def test_a_thin_table_names_an_agency_again_only_where_it_has_resources(edition):
    report = Report({"edition": edition})
    kinds = [report.add_row(KINDS, f"Kind{number}") for number in range(84)]
    for number, kind in enumerate(kinds):
        report[cell_key(report.add_row(AGENCIES, f"Agency{number}"), kind)] = f"{number + 100}/{number + 300}"
    words = " ".join(pages_of(report)).replace("/", " ").split()
    assert (words.count("Agency0"), words.count("Agency83")) == (1, 2)
    assert all(words.count(str(number + 100)) == 2 for number in range(84))  # in its cell, and as its kind's total


def test_accented_names_print():
    assert "Cañón [north flank] [/]" in pages_of(awkward())[0]


def test_without_reportlab_it_says_how_to_install_it():
    script = "import sys; sys.modules['reportlab'] = None; from ics209_tui.cli import run; sys.exit(run())"
    result = subprocess.run([sys.executable, "-c", script, "render", FLOOD, "--format", "pdf"], capture_output=True)
    assert (result.returncode, b"pip install reportlab" in result.stderr) == (2, True)
