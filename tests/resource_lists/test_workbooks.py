"""What only a workbook can hold, in each sort of workbook. All the lists are invented."""

from pathlib import Path

import pytest
from openpyxl.styles import Font

from ics209_tui import resource_lists
from ics209_tui.form.report import Report
from tests.support.lists import SHEET, parts_of, sheets_of, workbook, zipped

# Each workbook has these rows, with Released merged over rows 3 and 4, and row 5 struck through.
LIST = """Agency,Kind,Personnel,Status
City,Engine,3,Assigned
City,Engine,4,Released
City,Engine,5
City,Engine,6,Assigned"""
OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns"


def read(data):
    return resource_lists.read_sheets(sheets_of(data), Report(), {})


def xlsx():
    def mark(book):
        book.active.merge_cells("D3:D4")
        book.active["B5"].font = Font(strike=True)

    return workbook(LIST, edit=mark)


def rewritten(data, *pairs):
    parts = parts_of(data)
    for old, new in pairs:
        assert any(old in content for content in parts.values())
        parts = {name: content.replace(old, new) for name, content in parts.items()}
    return zipped(parts)


def strict():
    usual, purl = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    return rewritten(
        xlsx(),
        (usual + b"spreadsheetml/2006/", purl + b"spreadsheetml/"),
        (usual + b"officeDocument/2006/relationships", purl + b"officeDocument/relationships"),
    )


def ods():
    def cell(text, row):
        marks = ' table:number-rows-spanned="2"' * (text == "Released") + ' table:style-name="struck"' * (row == 5)
        return f'<table:table-cell office:value-type="string"{marks}><text:p>{text}</text:p></table:table-cell>'

    rows = ["".join(cell(text, row) for text in line.split(",")) for row, line in enumerate(LIST.splitlines(), 1)]
    names = " ".join(f'xmlns:{name}="{OPEN_DOCUMENT}:{name}:1.0"' for name in ("office", "table", "text", "style"))
    content = (
        f'<office:document-content {names}><office:automatic-styles><style:style style:name="struck">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style></office:automatic-styles>'
        '<office:body><office:spreadsheet><table:table table:name="List">'
        + "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
        + "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


WORKBOOKS = {
    "xlsx": xlsx,
    "strict": strict,
    "an empty fill": lambda: rewritten(xlsx(), (b"</fills>", b"<fill/></fills>")),
    "a font family out of range": lambda: rewritten(xlsx(), (b'<family val="2"', b'<family val="34"')),
    "a named colour": lambda: rewritten(xlsx(), (b'<color theme="1"', b'<color rgb="black"')),
    "ods": ods,
    "xls": Path(__file__).with_name("invented.xls").read_bytes,
}


@pytest.mark.parametrize("sort", WORKBOOKS)
def test_merged_cells_and_lines_through_are_seen(sort):
    found = read(WORKBOOKS[sort]())
    assert found.cells == {("city", "engine"): "1/3"}
    assert [question.doubt[:5] for question in found.questions.values()] == ["Row 5"]


def test_an_escaped_carriage_return_is_no_part_of_a_name():
    assert list(read(rewritten(xlsx(), (b">City<", b">City_x000D_<"))).agencies.values()) == ["City"]


def test_a_formula_that_was_saved_as_0_and_never_worked_out_is_a_question():
    parts = parts_of(workbook("Agency,Kind,Personnel\nCity,Engine,7"))
    found = read(zipped(parts | {SHEET: parts[SHEET].replace(b"<v>7</v>", b"<f>3+4</f><v>0</v>")}))
    (question,) = found.questions.values()
    assert "no saved result" in question.doubt
    assert found.cells == {("city", "engine"): "1"}
