"""The title bar, the line of keys, the ruled table and the side panel."""

import pytest

from ics209_tui.widgets.bars import heading_row, key_row, title_row
from ics209_tui.widgets.canvas import Row
from ics209_tui.widgets.panel import with_panel
from ics209_tui.widgets.ruled_table import Column, Table

KEYS = "Tab next  Arrows, Home select  ^G go to  ^R review  ^O menu  F1 help  ^Q quit"


def text_of(row):
    return "".join(text for text, _ in row.spans)


@pytest.mark.parametrize("width", [60, 80, 160])
@pytest.mark.parametrize("name", ["Pine", "火" * 90])
def test_the_title_gives_way_to_its_flags_and_its_alarm(name, width):
    row = title_row(name, "2 errors", width, detail="Update 2", flags=["EXERCISE"], alarm="NOT SAVED")
    assert row.width == width
    assert "EXERCISE" in text_of(row)
    assert text_of(row).endswith("NOT SAVED ")


def test_the_alarm_and_the_flags_outlast_all_else_in_a_crowded_title():
    state = "also here: A. Example, B. Sample  12 errors, 11 warnings"
    row = title_row("Mill Creek Flood", state, 60, detail="Update 2", flags=["EXERCISE", "REVISION"], alarm="NOT SAVED")
    assert row.width == 60
    assert all(word in text_of(row) for word in ("Mill Creek", "EXERCISE", "REVISION", "NOT SAVED"))


def test_keys_stand_out_from_their_words():
    keys = [text for text, style in key_row(KEYS, 100).spans if style == "key"]
    assert keys == ["Tab", "Arrows, Home", "^G", "^R", "^O", "F1", "^Q"]


def test_a_narrow_line_of_keys_drops_whole_entries_and_keeps_help():
    assert text_of(key_row(KEYS, 60)).split() == "Tab next Arrows, Home select ^O menu F1 help ^Q quit".split()


def test_a_heading_is_ruled_from_margin_to_margin():
    row = heading_row("Findings", 40, note="3 more")
    assert (row.width, text_of(row).endswith("3 more")) == (39, True)
    assert all("ruled" in style for _, style in row.spans[1:])


@pytest.mark.parametrize("width", [40, 50, 60, 120])
def test_a_fitted_table_fills_the_width_and_clips_no_figure(width):
    rows = [["Mill Creek Flood and its eastern branch", "1,200", "35%"], ["Pine", "7", "100%"]]
    table = Table.fitted(["Incident", "People", "Done"], rows, width, figures={"People", "Done"})
    lines = [text_of(row) for row in (*table.headings(), *map(table.row, rows), table.rule())]
    assert {len(line) for line in lines} == {width - 1}
    assert lines[1].index("1,200") + len("1,200") == lines[2].index("7") + 1
    assert [column for column, sign in enumerate(lines[3]) if sign == "┼"] == [
        column for column, sign in enumerate(lines[1]) if sign == "│"
    ]


def test_a_figure_leaves_its_line_before_it_loses_a_digit():
    table = Table([Column("Count", 7, figures=True, tail=len(" est."))])
    assert [text_of(table.row([cell]))[2:] for cell in ("4", "40 est.", "123,456")] == [" 4", "40 est.", "123,456"]
    assert text_of(table.row(["1,234,567"])).endswith(">")


def test_a_narrow_heading_keeps_the_words_that_tell_it_from_its_neighbours():
    table = Table([Column("Helicopter, Type 2", 7)])
    assert [text_of(row).strip() for row in table.headings(height=2)] == ["Helico>", "Type 2"]


def test_a_panel_keeps_the_cursor_and_changes_no_row():
    left = Row("ab").with_cursor()
    rows = with_panel([left], [Row(" one"), Row(" two"), Row(" cut")], column=4, height=2)
    assert [text_of(row) for row in rows] == ["ab  │ one", "    │ two"]
    assert (rows[0].cursor, text_of(left)) == (2, "ab")
