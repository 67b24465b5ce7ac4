import pytest

from ics209_tui.form.errors import Ics209Error
from ics209_tui.form.spreadsheet import read_spreadsheet
from ics209_tui.form.tables import to_tables
from ics209_tui.store.files import decode

GRID = "Agency,ENG3,Dozer,Additional personnel,Total\nCañón FD,3/9,1/2,4,15\nState,,2/4,,4\n"
CHECK_IN = (
    "Resource,Agency,Kind,Personnel,Status\nE-1,Cañón FD,ENG3,3,Assigned\nE-2,cañón fd,Type 3 Engine,6,\n"
    "E-3,Cañón FD,ENG3,0,\nD-1,Cañón FD,DOZR,2,\nO-1,Cañón FD,Overhead,4,\nD-2,State,Dozer,2,\nD-3,State,Dozer,2,\n"
)
EXPECTED = {
    "kinds": ["Type 3 Engine", "Dozer"],
    "agencies": [
        {"name": "Cañón FD", "committed": {"Type 3 Engine": "3/9", "Dozer": "1/2"}, "additional_personnel": 4},
        {"name": "State", "committed": {"Dozer": "2/4"}},
    ],
}
SAVINGS = {
    "plain": lambda text: text.encode(),
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "windows-1252 with semicolons": lambda text: text.replace(",", ";").encode("cp1252"),
    "a sep line": lambda text: ("sep=|\n" + text.replace(",", "|")).encode(),
    "a title and empty rows": lambda text: ("Cedar Gap, day 2,,,\n,,,,\n" + text.replace("\n", "\n,,,,\n\n")).encode(),
    "a notes column": lambda text: text.replace("\n", ",seen\n").replace("seen", "Remarks", 1).encode(),
    "rows that run on past the header": lambda text: text.replace("\n", ",,\n").replace(",,\n", "\n", 1).encode(),
    "a totals row": lambda text: (text + "Total,,,19,\n").encode(),
    "an empty first column": lambda text: "".join(f",{line}\n" for line in text.splitlines()).encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("text", [GRID, CHECK_IN], ids=["grid", "check-in"])
def test_however_it_was_saved(text, saving):
    assert to_tables(read_spreadsheet(decode(SAVINGS[saving](text))).table)["resources"] == EXPECTED


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        (GRID + "County,8-Mar,,,\n", "Row 4, ENG3:"),
        (GRID + ",1/2,,,\n", "Row 4 is not read: it names no agency"),
        (GRID + "County,1,2,3,4,5\n", "Row 4 is not read: it has more cells"),
        (CHECK_IN + "E-9,State,ENG3,some,\n", "Row 9 is not read"),
        (CHECK_IN + "E-9,State,ENG3,3,Demobilized\n", 'Row 9 is not read: its status is "Demobilized"'),
    ],
)
def test_what_is_not_read_is_named_by_row(text, remark):
    assert any(one.startswith(remark) for one in read_spreadsheet(text).remarks)


@pytest.mark.parametrize(("text", "cause"), [("1,2\n3,4\n", "No header row"), ("Kind,People\nDozer,2\n", "Agency")])
def test_a_file_that_is_no_table_is_refused(text, cause):
    with pytest.raises(Ics209Error, match=cause):
        read_spreadsheet(text)
