"""Pastes on a terminal that does not mark them."""

import sys
import time

import pytest

from ics209_tui import load
from ics209_tui.terminal.sequences import Key, plain_key
from ics209_tui.terminal.unmarked_paste import MESSAGE, UnmarkedPaste
from tests.support.console import blank_form, opened
from tests.support.keys import goto, paste
from tests.support.samples import flood
from tests.support.terminal import ICS209, Terminal
from tests.support.transit import sent


def after_enter_on_the_board(*pieces):
    now = 0.0
    gatherer = UnmarkedPaste(lambda: now)
    keys = gatherer.feed(Key("enter"), "")
    for piece in pieces:
        if isinstance(piece, str):
            keys += [key for character in piece for key in gatherer.feed(plain_key(character), None)]
        else:
            now += piece
            keys += gatherer.tick()
    return keys[1:]


def test_a_message_is_one_paste_wherever_the_link_stalls():
    message = "\n" + sent(flood(), "brief")
    for cut in [*range(60), *range(60, len(message), 97)]:
        assert after_enter_on_the_board(message[:cut], 0.8, message[cut:], 2.5) == [Key(MESSAGE, "\n" + message)]


def test_typing_after_enter_shows_at_once_and_a_burst_soon():
    assert after_enter_on_the_board(0.5, "P", 0.1) == [Key("P", "P")]
    assert [key.name for key in after_enter_on_the_board("ab\tc\r", 1.6)] == ["a", "b", "tab", "c", "enter"]
    assert len(after_enter_on_the_board(*[0.3, "\r"] * 3, 0.1)) == 3


def test_a_long_stall_after_the_blank_line_changes_nothing():
    message = sent(flood(), "brief")
    assert after_enter_on_the_board(20, message, 2.5) == [Key(MESSAGE, "\n" + message)]


@pytest.mark.parametrize("marked", [paste, "<c-p>{}<c-p>".format])
async def test_a_message_of_many_lines_pasted_at_the_boards_prompt(workspace, marked):
    async with opened(workspace) as console:
        await console.type("<c-v>" + marked(sent(flood(), "text")))
        assert "Filed Mill Creek Flood" in console.words


@pytest.mark.parametrize("before", ["\r", "", "Pine\r\rHere it is.\r", "<c-p>\r", "<c-v>", "<c-v>\r"])
async def test_a_message_on_the_board_never_reaches_a_draft(workspace, before):
    async with opened(workspace) as console:
        await console.type("<f2>Pine Fire")
        path = console.app.editing.draft.path
        await console.type("<c-o>back to<enter>")
        saved = path.read_bytes()
        await console.type(before + sent(flood(), "brief"))
        await console.until("Filed Mill Creek Flood")
        assert path.read_bytes() == saved


def test_the_same_on_a_vt100(tmp_path):
    with Terminal(ICS209, TERM="vt100") as terminal:
        terminal.until("F2 starts one").type("<f2>Pine Fire<c-o>back to<enter>")
        terminal.until("1 in all").type("<enter>")
        terminal.until("Incident name")
        time.sleep(0.4)
        terminal.write(sent(flood(), "text").replace("\n", "\r").encode())
        terminal.until("Filed Mill Creek Flood").type("pine<enter>Oak Fire<c-o>back to<enter>")
        terminal.until("Oak Fire").until("2 in all").type("<c-q>")
        assert terminal.exit_status() == 0
        assert all(mode in terminal.output for mode in (b"\x1b[?2004h", b"\x1b>", b"\x1b[?2004l"))


async def test_ctrl_p_takes_what_follows_as_one_paste(workspace):
    async with blank_form(workspace) as console:
        assert "Taking a paste" in await console.type(goto(1) + "<c-p>Heron<enter>Flat<tab>Fire")
        assert "Taking a paste" not in await console.type("<c-p>")
        assert console.report.title == "Heron; Flat Fire"
        await console.type("<c-z><c-p>Oak<enter>")
        await console.until(lambda: console.report.title == "Oak")


def test_a_paste_that_the_line_drops_under_is_kept(editing, draft):
    editing.type(goto(1) + "<c-p>Heron Flat")
    editing.until("Taking a paste").until_delivered()
    editing.hang_up()
    editing.process.wait(30)
    assert load(draft).title == "Heron Flat"


@pytest.mark.parametrize("then", [paste("small"), "x"])
async def test_a_refusal_goes_when_the_next_action_succeeds(workspace, then):
    async with blank_form(workspace) as console:
        assert "too much" in await console.type(paste("x" * 600_000))
        assert "too much" not in await console.type(then)


RUNS_A_PROGRAM = """
import sys
from ics209_tui import cli
from ics209_tui.app import Ics209App
# Python's own handler misses a Ctrl+C that comes between the prompt and the read.
asking = "import signal, sys; signal.signal(2, signal.SIG_DFL); sys.exit(int(input('Number? ')))"
child = [sys.executable, "-c", asking]
Ics209App.show_help = lambda app: app.pages[-1].say(f"It gave {app.run_program(child)}.")
cli.run(sys.argv[1:])
"""


def test_another_program_has_the_terminal_until_it_ends(draft):
    with Terminal([sys.executable, "-c", RUNS_A_PROGRAM, "edit", draft]) as terminal:
        terminal.until("^Q quit").type("<f1>")
        terminal.until("Number?").type("7<enter>")
        terminal.until("It gave 7.").until("^Q quit").type("<f1>")
        terminal.until(lambda: terminal.output.count(b"Number?") == 2).type("<c-c>")
        terminal.until("It gave -2.").type(goto(1) + "Oak<c-q>")
        assert (terminal.exit_status(), terminal.restored, load(draft).title) == (0, True, "Oak")
