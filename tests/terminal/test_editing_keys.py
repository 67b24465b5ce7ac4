"""The editing keys and the user's own editor, in a real terminal."""

import shlex
import statistics
import sys

import pytest

from ics209_tui.store.draft_file import load
from tests.support.keys import goto
from tests.support.needs import program
from tests.support.terminal import ICS209, Terminal

APPENDS_A_LINE = "import sys; line = input('Add: '); open(sys.argv[1], 'a').write(line)"


@pytest.mark.parametrize("multiplexer", [None, "tmux", "screen"])
def test_text_is_moved_and_then_edited_outside(draft, multiplexer, tmp_path_factory):
    sockets = tmp_path_factory.mktemp("s")
    options = {"tmux": ["-S", sockets / "t", "-f", "/dev/null", "new"], "screen": ["-c", "/dev/null"]}
    start = [program(multiplexer), *options[multiplexer]] if multiplexer else []
    editor = shlex.join([sys.executable, "-c", APPENDS_A_LINE])
    with Terminal([*start, *ICS209, "edit", draft], SCREENDIR=str(sockets), VISUAL=editor) as terminal:
        terminal.until("^Q quit").type(goto(28) + "<f4><f4>Stays. Moves<enter>Goes<c-x><bs>")
        terminal.type("<c-space>" + "<left>" * 5 + "<c-x>" + goto(47) + "<f4><f4><c-v><c-e>")
        terminal.until("Add:").type("Added<enter>")
        terminal.until("The editor's text is in").type("!<f10>")
        terminal.exit_status()
    report = load(draft).report
    assert (report["summary.events"], report["outlook.remarks"]) == ("Stays.", "Moves\nAdded!")


@pytest.mark.parametrize("before", ["", "<c-x>", "<f4><f4>", "<c-c><c-v><enter>"])
def test_a_character_in_a_narrative_costs_one_byte(editing, before):
    editing.type(goto(28) + before)
    editing.settle(0.3)
    assert statistics.median(editing.cost("Roads_open")) == 1
