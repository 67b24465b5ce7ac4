"""What is sent to an 80x24 terminal."""

import random
import statistics

import pytest

from tests.support.keys import each_key, goto
from tests.support.terminal import ICS209, Terminal


@pytest.mark.parametrize(
    ("place", "typed"),
    [
        (goto(1), "Cedar Gap Fire"),
        (goto(9), "Wildland Fire"),
        (goto(25) + "<home>", "North of the "),
        (goto(28), " The road is open again, and crews are going door to door in the lower town."),
        (goto(28) + "<up><home>", "Overnight: "),
        (goto(31), "1200"),
        (goto(49), "12/140"),
    ],
    ids=["name", "suggesting", "inserting", "narrative", "inside a narrative", "count", "cell"],
)
def test_a_character_costs_one_byte_or_four_inside_a_line(editing, place, typed):
    editing.type(place)
    editing.settle(0.3)
    assert statistics.median(editing.cost(typed)) == (4 if place.endswith("<home>") else 1)


def test_a_tab_costs_at_most_40(editing):
    assert statistics.median(editing.cost("<tab>" * 135)) <= 40


def test_beside_the_live_summary_a_character_still_costs_one_byte(draft):
    with Terminal([*ICS209, "edit", draft], size=(160, 45)) as terminal:
        terminal.until("105 personnel").type(goto(7) + "1")
        terminal.settle(0.3)
        terminal.cost("6")
        assert terminal.settle(1) == 0  # the summary waits until the field is left
        assert terminal.cost("00") == [1, 1]
        terminal.type(" acres<tab>")
        terminal.until("Size 1,600 acres").type(goto(28) + "<up><home>")
        terminal.settle(0.6)
        assert statistics.median(terminal.cost("Overnight: ")) <= 20  # the panel beside the line stays put
        assert "Overnight: The creek crested at 17.8 ft" in terminal.text


def test_a_section_costs_at_most_1500(editing):
    assert max(editing.cost("<pgdn>" * 8 + "<pgup>" * 8)) <= 1500


def test_start_up_costs_at_most_2500_and_idling_nothing(editing):
    editing.settle()
    assert len(editing.output) <= 2500
    assert editing.settle(2) == 0


def test_frames_are_skipped_while_the_terminal_is_behind(editing):
    editing.settle()
    before = len(editing.output)
    for key in each_key("<pgdn>" * 8 + "<pgup>" * 8) * 3:
        editing.write(key)
        editing.read(0.03, show=False)  # taken off the line, as sshd does, but not yet shown or answered
    assert len(editing.output) - before < 2 * 1500  # unpaced, these 48 sections come to over 30,000
    editing.type(goto(47))
    editing.until("drone flight")


STOCK = """
import sys
from ics209_tui import app, cli
from ics209_tui.terminal import line
start = app.Ics209App.__init__
def with_stock_driver(self, *arguments, slow_link):
    line.release()
    start(self, *arguments)
    self.has_cursor = True
app.Ics209App.__init__ = with_stock_driver
cli.run(sys.argv[1:])
"""


def cells(terminal):
    def look(cell):
        return (cell.data, cell.reverse, cell.underscore, cell.bg, *((cell.bold, cell.fg) if cell.data != " " else ()))

    return [[look(terminal.screen.buffer[y][x]) for x in range(80)] for y in range(24)]


def test_the_screen_is_cell_for_cell_what_the_stock_driver_draws(editing, draft):
    copy = draft.with_name("copy.toml")
    copy.write_bytes(draft.read_bytes())
    rng = random.Random(209)
    moves = ["<tab>", "<s-tab>", "<pgdn>", "<pgup>", "<home>", "<left>", "<bs>", "<del>", "<down>", "<up>", "<c-z>"]
    with Terminal([ICS209[0], "-c", STOCK, "edit", copy]) as stock:
        stock.until("^Q quit")
        for _ in range(25):
            for key in each_key("".join(rng.choices([*moves, "a", "7", " ", "é", "火", "wide words "], k=5))):
                for terminal in (editing, stock):
                    terminal.write(key)
                    terminal.read(0.01)
            editing.until(lambda: stock.read(0) == b"" and cells(editing) == cells(stock), 10)
