"""The painter's bytes, fed to a terminal emulator, give the screen that was asked for."""

import pyte
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ics209_tui.terminal.painter import Abilities, Painter
from ics209_tui.terminal.pens import change_of_pen
from ics209_tui.widgets import styles
from tests.support.terminal import Screen

WIDTH = 40
HEIGHT = 5
PENS = ["", "1", "2", "2;4", "1;4", "7", "32", "1;31", "97;44", "1;97;44", "30;103"]
SPANS = st.tuples(st.sampled_from(["a", "word ", "12", " ", " " * 15, "│", "─" * 4, "é", "火"]), st.sampled_from(PENS))
FRAMES = st.lists(st.lists(SPANS, max_size=7), min_size=HEIGHT, max_size=HEIGHT)


def whole_lines(frame):
    """As Textual writes them."""
    output = ""
    for y, spans in enumerate(frame):
        output += f"\x1b[{y + 1};1H{' ' * WIDTH}\x1b[{y + 1};1H"
        used = 0
        for text, pen in spans:
            used += len(text) + text.count("火")
            if used < WIDTH:
                output += f"\x1b[{pen}m{text}\x1b[0m"
    return output + "\x1b[2;3H"


def looks(screen):
    def look(cell):
        if cell.data == " " and not (cell.reverse or cell.underscore or cell.bg != "default"):
            return " "
        return cell

    return [[look(screen.buffer[y][x]) for x in range(WIDTH)] for y in range(HEIGHT)], screen.cursor.x, screen.cursor.y


@given(st.lists(FRAMES, min_size=2, max_size=4))
def test_any_run_of_frames_is_shown_as_it_was_drawn(frames):
    painter = Painter(WIDTH, HEIGHT, Abilities())
    painted = Screen(WIDTH, HEIGHT)
    for frame in frames:
        direct = Screen(WIDTH, HEIGHT)
        pyte.Stream(direct).feed(whole_lines(frame))
        painter.take(whole_lines(frame))
        pyte.Stream(painted).feed(painter.frame())
        assert looks(painted) == looks(direct)
        assert painter.frame() == ""


@given(st.text("abcdefg ", min_size=15, max_size=21), st.integers(0, 26), st.sampled_from(["", "│ panel"]))
def test_a_character_goes_into_a_line_and_out_again_beside_a_panel(words, place, panel):
    text = "The road " + words
    longer = f"{text[:place]}x{text[place:]}"
    painter = Painter(WIDTH, HEIGHT, Abilities())
    painted = Screen(WIDTH, HEIGHT)
    for line in (text, longer, text):
        wanted = (line.ljust(32) + panel).ljust(WIDTH)
        painter.take(f"\x1b[2;1H{wanted}\x1b[2;{place + 1}H")
        pyte.Stream(painted).feed(painter.frame())
        assert painted.display[1] == wanted


@pytest.mark.parametrize(
    ("old", "new", "sent"),
    [
        ("2", "2;4", "4"),
        ("97;44", "1;97;44", "1"),
        ("97;44", "30;103", "30;103"),
        ("1;31", "32", "0;32"),
        ("7", "", ""),
    ],
)
def test_a_change_of_pen_sends_only_what_it_must(old, new, sent):
    assert change_of_pen(old, new) == f"\x1b[{sent}m"


def test_without_colour_a_bar_is_reversed_and_without_unicode_the_signs_are_ascii():
    painter = Painter(WIDTH, HEIGHT, Abilities(colour=False, unicode=False))
    painter.take(f"\x1b[1;1H\x1b[97;44m{styles.UPRIGHT}{styles.LEVEL}{styles.CROSSING}{styles.TICK}\x1b[0m\x1b[1;1H")
    assert "\x1b[7m|-++" in painter.frame()
