import os
import random
import signal
import termios
from contextlib import ExitStack

import pytest

from ics209_tui import load
from ics209_tui.form.keys import AGENCIES
from tests.support.keys import goto
from tests.support.terminal import ICS209, Terminal


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM, signal.SIGINT])
def test_a_signal_saves_even_a_half_typed_field_and_ends(editing, draft, number):
    editing.type(goto(6) + "4/2 03")
    editing.until("4/2 03")
    editing.process.send_signal(number)
    assert (editing.exit_status(), editing.restored) == (128 + number, True)
    assert load(draft)["incident.start"] == "4/2 03"
    with Terminal([*ICS209, "edit", draft]) as again:
        again.until("> *6 Incident start")


def test_a_closed_terminal_saves_and_ends(editing, draft):
    editing.type("Last words")
    editing.until("Last words")
    editing.hang_up()
    editing.process.wait(30)
    assert load(draft).title == "Last words"


def test_a_link_that_stalls_and_then_drops_loses_nothing(draft):
    with Terminal([*ICS209, "edit", draft], answers=False) as terminal:
        terminal.until("^Q quit")
        termios.tcflow(terminal.slave, termios.TCOOFF)
        for _ in range(100):
            terminal.type("<pgdn><pgdn><pgup><pgup>")
        terminal.type(goto(1) + "Typed blind")
        terminal.until(lambda: load(draft).title == "Typed blind")
        terminal.type(" to the end")
        terminal.until_delivered()
        terminal.hang_up()
        terminal.process.wait(30)
    assert load(draft).title == "Typed blind to the end"


@pytest.mark.parametrize("seed", range(4))
def test_after_sigkill_the_draft_is_whole(editing, draft, seed):
    editing.type(goto(47) + "<f4><f4><del>saved.")
    editing.until(lambda: load(draft)["outlook.remarks"] == "saved.")
    for _ in range(random.Random(seed).randrange(5, 60)):
        editing.type("x")
        editing.read(0.01)
    editing.process.kill()
    editing.process.wait()
    report = load(draft)
    assert (report["outlook.remarks"].rstrip("x"), len(report.items(AGENCIES))) == ("saved.", 3)


BREAKS_ON_F1 = """
import sys
from ics209_tui.screens.form.screen import FormScreen
FormScreen.explanation = lambda self, width: 1 / 0
from ics209_tui.__main__ import main
main()
"""


def test_an_internal_error_saves_first_and_restores_the_terminal(draft):
    with Terminal([ICS209[0], "-c", BREAKS_ON_F1, "edit", draft]) as terminal:
        terminal.until("^Q quit").type("Kept<f1>")
        assert (terminal.exit_status(), terminal.restored, load(draft).title) == (70, True, "Kept")
        assert b"\x1b[?1049l" in terminal.output and "saved your work first" in terminal.text


def test_with_nowhere_to_save_quitting_rescues_the_work(editing, draft):
    draft.write_text("format = 1\nbroken")
    editing.type("Rescued")
    editing.until("NOT SAVED").type("<c-q>")
    assert editing.exit_status() == 0
    rescued = editing.output.decode().split()[-1]
    assert (load(rescued).title, draft.read_text()) == ("Rescued", "format = 1\nbroken")


def test_eight_processes_on_one_draft_lose_nothing(draft):
    blocks = {25: "location.description", 28: "summary.events", 29: "summary.hazards", 33: "safety.remarks"}
    blocks |= {35: "safety.weather", 37: "outlook.objectives", 41: "outlook.planned_actions", 47: "outlook.remarks"}
    with ExitStack() as stack:
        people = {block: stack.enter_context(Terminal([*ICS209, "edit", draft])) for block in blocks}
        for block, terminal in people.items():
            terminal.until("^Q quit").type(goto(block) + "<f4><f4><del>")
        for word in range(12):
            for block, terminal in people.items():
                terminal.type(f"w{block}.{word} ")
                terminal.read(0.01)
        for block, terminal in people.items():
            terminal.type(goto(48) + f"<c-o>add agency<enter>Agency {block}<tab>{block}/{block}<tab>")
        people[25].until("also here:")
        for terminal in people.values():
            terminal.type("<c-q>")
        assert [terminal.exit_status() for terminal in people.values()] == [0] * 8
    report = load(draft)
    for block, key in blocks.items():
        assert report[key] == " ".join(f"w{block}.{word}" for word in range(12))
    rows = [[report[key] for key in report.row_keys(AGENCIES, row)[:2]] for row in report.items(AGENCIES)[3:]]
    assert sorted(rows) == [[f"Agency {block}", f"{block}/{block}"] for block in blocks]
    assert sorted(os.listdir(draft.parent)) == ["draft.toml", "home"]
