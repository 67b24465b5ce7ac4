"""All the lists here are invented."""

import sys
from datetime import datetime

import pytest
from openpyxl.styles import Font

from ics209_tui import resource_lists
from ics209_tui.errors import Ics209Error
from ics209_tui.form.keys import AGENCIES
from ics209_tui.form.report import Report
from ics209_tui.form.tables import to_tables
from ics209_tui.resource_lists.statuses import is_here
from tests.support.lists import CHECK_IN, GRID, PAGE_4, TABLE, sheet_xml, sheets_of, with_sheet_xml, workbook
from tests.support.samples import flood


def read(source):
    return usable(resource_lists.read_sheets(sheets_of(source), Report(), {}))


def usable(found):
    if found.problem:
        raise Ics209Error(found.problem)
    return found


def table_of(found):
    assert list(found.questions.values()) == []
    return to_tables(resource_lists.replaced(Report(), found).after)["resources"]


SAVINGS = {
    "plain": lambda text: text.encode(),
    "a workbook": workbook,
    "a workbook with a cover sheet": lambda text: workbook("Read me first", text),
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "windows-1252 with semicolons": lambda text: text.replace(",", ";").encode("cp1252"),
    "a sep line": lambda text: ("sep=|\n" + text.replace(",", "|")).encode(),
    "a title and empty rows": lambda text: ("Cedar Gap, day 2,,,\n,,,,\n" + text.replace("\n", "\n,,,,\n\n")).encode(),
    "a title that names an agency": lambda text: ("Agency:,Cedar County,Date:,Tuesday\n\n" + text).encode(),
    "a notes column": lambda text: text.replace("\n", ",seen\n").replace("seen", "Remarks", 1).encode(),
    "rows that run on past the header": lambda text: text.replace("\n", ",,\n").replace(",,\n", "\n", 1).encode(),
    "a totals row": lambda text: (text + "Total,,,19,\n").encode(),
    "a footnote": lambda text: (text + "Prepared by: Planning\n").encode(),
    "the headings again": lambda text: (text + text.splitlines()[0]).encode(),
    "an empty first column": lambda text: "".join(f",{line}\n" for line in text.splitlines()).encode(),
}
LAYOUTS = {
    "an ICS 211": (
        "CHECK-IN LIST\n1. Incident Name:,Cedar Gap,2. Incident Number:,17\n\n"
        "State,Agency,Category,Kind,Type,Resource Name or Identifier,Date/Time Check-In,Leader's Name,"
        "Total Number of Personnel,Home Unit or Agency\n"
        "NM,Cañón FD,Equipment,Engine,3,E-1,5/2 0900,A,3,Station 1\nNM,Cañón FD,Equipment,Engines,T3,E-2,,,3\n"
        "NM,Cañón FD,Equipment,ENG3,III,E-3,,,3\nNM,Cañón FD,Equipment,Dozer,,D-1,,,2\n"
        "NM,Cañón FD,Overhead,DIVS,2,O-1,,,4\n"
        "NM,State,Equipment,Dozer,N/A,D-1,,,2\nNM,State,Equipment,Dozer,-,D-2,,,2\n"
        ",,,,,,,Total,19\n"
    ),
    "merged cells": (
        ",Resource,,,Personnel\nAgency,Kind,Type,Qty,Number\n"
        "Cañón FD,Engine,3,3,9\n,Dozer,,1,2\n,Overhead,,4,\nCañón FD subtotal,,,8,15\nState,Dozer,,2,4\n,,,,\n"
    ),
    "agencies over groups": "Agency,Kind,Qty,People\nCañón FD\n,ENG3,3,9\n,Dozer,1,2\n,OVHD,4,4\nState\n,Dozer,2,4",
    "page 4 with its own headings": (
        "48. Agency or Organization,49. Resources (by kind),,,50. Additional Personnel not assigned to a resource:\n"
        ",,ENG3,Dozer,\nCañón FD,Resources,3,1,\n,Personnel,9,2,4\nState,Resources,-,2,\n,Personnel,-,4,\n"
        "52. Total Resources,Resources,3,3,\n,Personnel,9,6,4\n53. Additional Cooperating Organizations:,,Red Cross\n"
    ),
    "two columns a kind": (
        "Agency,ENG3,,Dozer,,Overhead\n,Resources,Personnel,Resources,Personnel,\nCañón FD,3,9,1,2,4\nState,,,2,4,\n"
    ),
    "a personnel column a kind": "Agency,ENG3,ENG3 personnel,Dozer,Dozer people,OVHD\nCañón FD,3,9,1,2,4\nState,,,2,4",
    "agencies last": "ENG3,Dozer,Overhead,Agency\n3/9,1/2,4,Cañón FD\n,2/4,,State\n3/9,3/6,4,TOTALS:\n",
    "a blank corner and bare totals": ",ENG3,Dozer,Overhead\nCañón FD,'3/9,1/2,4\nState,,2/4,\n,3/9,3/6,4\n",
    "personnel that are totals": "Agency,ENG3,Dozer,Overhead,Personnel\nCañón FD,3/9,1/2,4,15\nState,,2/4,,4\n",
    "all agencies": GRID + "All agencies,3/9,3/6,4,19\n",
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("text", [GRID, CHECK_IN, PAGE_4], ids=["grid", "check-in", "page 4"])
def test_however_it_was_saved(text, saving):
    assert table_of(read(SAVINGS[saving](text))) == TABLE


@pytest.mark.parametrize("layout", LAYOUTS)
def test_however_it_is_laid_out_every_row_and_column_is_accounted_for(layout):
    found = read(LAYOUTS[layout])
    assert table_of(found) == TABLE
    (sheet,) = sheets_of(LAYOUTS[layout])
    assert set(found.rows) == {line.number for line in sheet.lines}
    assert set(found.columns) >= {column for line in sheet.lines for column, cell in enumerate(line.cells) if cell}
    assert found.warnings == []


HERE = "Assigned;AVAILABLE;Staged;At incident;on-scene;Out of service - pump;O/S;Checked in 8/12;Assigned to Div A"
AWAY = (
    "Ordered;Requested;En-route;enroute to incident;In transit, ETA 1400;Travelling;Traveling;Mobilizing;Pending;"
    "Released 8/14;DEMOB;Demobed;Demobilised;Cancelled;Checked out;Returned home;Not arrived"
)
UNSURE = "Parked;Not assigned;Unavailable;Assigned, demob 8/15;Pending demob;Release requested;Available tomorrow;R"


@pytest.mark.parametrize(("statuses", "meaning"), [(HERE, True), (AWAY, False), (UNSURE, None)])
def test_statuses(statuses, meaning):
    assert [status for status in statuses.split(";") if is_here(status) is not meaning] == []


def with_date(number_format, moment):
    def edit(book):
        book.active["B2"] = moment
        book.active["B2"].number_format = number_format

    return workbook("Agency,Dozer\nA,x", edit=edit)


@pytest.mark.parametrize(
    ("source", "asked", "word", "cell"),
    [
        ("Agency,Kind,People,Status\nA,Dozer,2,Parked\nA,Dozer,3,Staged", '"Parked"', "away", "1/3"),
        ("Agency,Kind,Souls\nA,Dozer,2", '"Souls"', "people", "1/2"),
        ("Agency,Kind,Number\nA,Dozer,2", '"Number"', "number", "2"),
        ("Agency,Kind,People,Demob date\nA,Dozer,2,8/14\nA,Dozer,3,", '"Demob date"', "ignore", "2/5"),
        ("Agency,Kind,Qty,Crew size\nA,Dozer,2,2", '"Crew size"', "people each", "2/4"),
        ("Agency,Kind,Resource,People\nA,Dozer,D-1,2\nA,Dozer,D-1,2", '"D-1"', "last", "1/2"),
        ("Agency,Kind,People\nA,Dozer,2\nA,,3", "no kind", "above", "2/5"),
        ("Agency,Kind,People\nA,Dozer,2\nA,Dozer,some", '"some"', "leave", "1/2"),
        ("Agency,Dozer,Meals\nA,1/2,40", '"Meals"', "ignore", "1/2"),
        ("Agency,Dozer\nA,1/2,40", "Column C", "ignore", "1/2"),
        ("Agency,Dozer,Dozers\nA,1/2,1/3", "second", "resources", "2/5"),
        ("Agency,Dozer\nA,1/2\na,1/3", "again", "all", "2/5"),
        ("Agency,Dozer\nA,1/2\n,1/3", "no agency", "above", "2/5"),
        ("Agency,Dozer\nA,1\n,3", "paper form", "personnel", "1/3"),
        ("Agency,Dozer\nA,1/2\nTotal Fire Protection,1/3", "agency, or totals", "totals", "1/2"),
        ("Who,Dozer\nA,1/2", '"Who"', "agency", "1/2"),
        ("Agency,Dozer\nA,7-Feb", "B2", "month first", "2/7"),
        ("Agency,Dozer\nA,2/7/2026", "B2", "keep", "2/7/2026"),
        ("Agency,Dozer\nA,46060", "a date?", "keep", "46060 (a date?)"),
        pytest.param(with_date("d-mmm", datetime(2026, 2, 7)), "B2", "month first", "2/7", id="date"),
        pytest.param(with_date("dd-mmm", datetime(2026, 7, 2)), "B2", "day first", "2/7", id="day first"),
        pytest.param(with_date("mmm-yy", datetime(1945, 3, 1)), "B2", "month first", "3/45", id="month and year"),
        pytest.param(with_date("# ?/?", 2), "fraction", "keep", "2 as a fraction", id="fraction"),
        pytest.param(workbook("Agency,Dozer\nA,=1+1"), "no saved result", "keep", "=1+1", id="formula"),
        pytest.param(workbook("Agency,Dozer\nA,1/2", "Agency,Dozer\nA,2/4"), "sheets", "latest", "2/4", id="sheets"),
    ],
)
def test_a_doubt_is_a_question_and_the_answer_is_followed(source, asked, word, cell):
    sheets = sheets_of(source)
    (question,) = resource_lists.read_sheets(sheets, Report(), {}).questions.values()
    assert asked in question.doubt
    found = resource_lists.read_sheets(sheets, Report(), {question.topic: word})
    assert table_of(found)["agencies"] == [{"name": "A", "committed": {"Dozer": cell}}]


def test_a_stated_total_that_differs_is_said():
    assert read(GRID + "Total,,,,21\n").warnings == ["Row 4 gives 21 personnel in all; the rows used have 19."]


XML = sheet_xml(workbook(GRID))


def test_a_workbook_that_misstates_its_extent_is_read_whole():
    assert b'ref="A1:E3"' in XML
    assert table_of(read(with_sheet_xml(XML.replace(b'ref="A1:E3"', b'ref="A1:B2"')))) == TABLE


REFUSED = {
    "No header row": "1,2\n3,4\n",
    "no agency column": "Engine,Dozer\n2/7,1/2\n",
    "headed Agency": "Kind,People\nDozer,2\n",
    "nothing below": "Agency,Dozer\n",
    "empty": "",
    "never closes": 'Agency,Dozer\n"A,1/2\nB,1/2\n',
    "20,000 rows": "Agency,Dozer\n" + "A,1\n" * 20_000,
    "1,000 agencies": "Agency,Dozer\n" + "".join(f"A{number},1/2\n" for number in range(1001)),
    "once unpacked": with_sheet_xml(b" " * 11_000_000),
    "entities": with_sheet_xml(b'<!DOCTYPE x [<!ENTITY a "b">]>' + XML),
    "spans more": with_sheet_xml(XML.replace(b'<row r="3"', b'<row r="999999999"')),
    "damaged": workbook(GRID)[:-40],
    "password": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "web page": "<html><table><tr><td>Agency</td><td>Dozer</td></tr></table></html>",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(Ics209Error, match=cause):
        read(REFUSED[cause])


def test_without_calamine_the_extra_is_named(monkeypatch):
    data = workbook(GRID)
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(Ics209Error, match="xlsx extra"):
        read(data)


def pasted(text, row=0, column=0):
    report = flood()
    key = report.row_keys(AGENCIES, report.items(AGENCIES)[row])[column]
    found = usable(resource_lists.read_pasted(text, report, key, {}))
    assert list(found.questions.values()) == []
    return found, resource_lists.merged(report, found)


@pytest.mark.parametrize(
    ("text", "row", "column"),
    [
        ("Agency\tRescue Boat\nState DNR\t5/15\nCity FD\t3/9\n", 0, 0),
        ("rescue boats\tAgency\n5/15\tSTATE DNR\n3/9\tCity F.D.\n", 2, 3),
        ("Agency,Rescue Boat\nState DNR,5/15\nCity FD,3/9\n", 0, 0),
        ("\tRescue Boat\nState DNR\t5/15\nCity FD\t3/9\n", 0, 0),
        ("State DNR\t5/15\nCity FD\t3/9\nTotal\t8/24\n", 0, 0),
        ("State DNR\t5/15\nCity FD\t3/9\n", 1, 2),
        ("3/9\n5/15\n", 0, 1),
        ("Agency\tKind\tQty\tPeople\nState DNR\tRescue Boat\t5\t15\nCity FD\tRescue Boat\t3\t9\n", 0, 0),
    ],
)
def test_a_paste_changes_only_the_cells_that_it_names(text, row, column):
    _, outcome = pasted(text, row, column)
    assert {outcome.after.label(key): value for key, value in outcome.changes.items()} == {
        "City FD, Rescue Boat": "3/9",
        "State DNR, Rescue Boat": "5/15",
    }
    assert outcome.summary == "2 agencies updated, personnel 105 to 109"


def test_a_totals_row_in_a_paste_with_no_headings_is_said_to_be_left_out():
    found, _ = pasted("City FD\t3/9\nTotal\t3/9\n")
    assert found.rows_account(found.uncounted) == ["Row 2: left out: totals are computed."]


@pytest.mark.parametrize(
    "text", ["Agency\tRescue Boat\nCity FD\t\n", "Agency\tKind\tPeople\tStatus\nCity FD\tRescue Boat\t4\tReleased\n"]
)
def test_a_cell_that_a_paste_clears_is_named(text):
    assert pasted(text)[1].losses == ["Cleared: City FD, Rescue Boat (was 2/8)."]


def test_a_column_of_names_adds_agencies():
    _, outcome = pasted("Smith, Jones and Co.\nCity FD\nRed Cross\n")
    assert list(outcome.after.names(AGENCIES).values())[3:] == ["Smith, Jones and Co.", "Red Cross"]


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [("2/7\t1/2\n", 0, "no agency column"), ("Engine\tDozer\n2/7\t1/2\n", 1, "no agency"), ("1\n" * 4, 1, "run past")],
)
def test_figures_with_no_agency_are_refused(text, column, cause):
    with pytest.raises(Ics209Error, match=cause):
        pasted(text, column=column)


BUSES = "Agency,Kind,Personnel\nTransit,Bus,2\n"


def test_a_row_that_is_struck_through_is_a_question():
    def strike(book):
        book.active["B3"].font = Font(strike=True)

    sheets = sheets_of(workbook(BUSES + "Transit,Bus,3\n", edit=strike))
    (question,) = resource_lists.read_sheets(sheets, Report(), {}).questions.values()
    assert 'Row 3 has "Bus" struck through' in question.doubt
    for word, cell in (("away", "1/2"), ("here", "2/5")):
        found = resource_lists.read_sheets(sheets, Report(), {question.topic: word})
        assert list(found.cells.values()) == [cell]


def test_a_resource_whose_personnel_is_no_count_can_still_be_counted():
    found = read(BUSES + "County,Hazmat Unit,5+1\n")
    assert (list(found.cells.values()), len(found.questions)) == (["1/2", "1"], 1)
    assert 'Row 3 has "5+1" under "Personnel", which is no count, and is taken as unknown.' in found.warnings


def test_an_estimate_stays_one_or_is_said_to_be_lost():
    found = read(BUSES + "Red Cross,Overhead,approx 10\nCounty,Crew,~20\n")
    assert list(found.cells.values()) == ["1/2", "10 est.", "1/20"]
    assert found.warnings == ["Row 4 has the estimate 20 est., which a cell shows as exact."]
