"""The program itself, as separate processes on Windows: in a console, and through pipes."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from ics209_tui import load
from ics209_tui.form.tables import to_tables
from ics209_tui.store.draft_file import dump
from tests.support.flood_keys import FLOOD_KEYS
from tests.support.keys import goto, paste
from tests.support.samples import FLOOD, flood
from tests.support.transit import content, sent
from tests.windows.console import WindowsConsole

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="make test-windows runs it")

NAME = "Mill Creek Flood"
FOREIGN = "Cañón Иванов 火 🔥"
FORM = "^Q quit"
BOARD = "F2 starts one"


def ics209(*arguments, stdin=b"", status=0):
    """Gives its standard output and standard error."""
    command = [sys.executable, "-m", "ics209_tui", *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, timeout=120)
    assert done.returncode == status, done.stderr
    return done.stdout, done.stderr


def draft_of(report, name="draft.toml"):
    Path(name).write_bytes(dump(report))
    return name


def test_a_report_is_typed_saved_submitted_rendered_and_received(workspace):
    with WindowsConsole() as console:
        console.until(BOARD).type("<f2>" + FLOOD_KEYS)
        console.type(goto(47) + paste(f"\r{FOREIGN}\r\nLast line")).until("Last line").type("<c-q>")
        assert console.exit_status() == 0
    remarks = f"{flood()['outlook.remarks']}\n{FOREIGN}\nLast line"
    typed = to_tables(workspace.open(NAME).report)
    del typed["record"]
    assert typed == to_tables(flood({"outlook.remarks": remarks}))

    ics209("submit", NAME, "--accept-warnings", "--fatalities-cleared", "--signature", "/s/ A. Example")
    assert FOREIGN in json.loads(ics209("render", NAME, "--format", "json")[0])["outlook"]["remarks"]
    assert ics209("render", NAME, "--format", "pdf")[0].startswith(b"%PDF-")
    for format in ("text", "packed"):
        message, _ = ics209("render", NAME, "--format", format)
        ics209("receive", "-", "-o", f"{format}.toml", stdin=message)
        assert content(load(f"{format}.toml")) == content(workspace.open(NAME).report)


def test_a_report_is_submitted_on_screen(workspace):
    with WindowsConsole("edit", draft_of(flood())) as console:
        console.until(FORM).type("<c-r>s<c-k>cleared<enter>submit<enter>").until("Submitted as report").type("<c-q>")
        assert console.exit_status() == 0
    assert workspace.open(NAME).report.submitted


@pytest.mark.parametrize("marked", [paste, str], ids=["Windows Terminal", "an old console"])
def test_a_message_pasted_on_the_board_is_filed(workspace, marked):
    with WindowsConsole() as console:
        console.until(BOARD).type(marked(sent(flood()).replace("\n", "\r"))).until(f"Filed {NAME}")
    assert content(workspace.open(NAME).report) == content(flood())


def test_a_key_that_we_do_not_know_types_nothing():
    draft = draft_of(flood())
    with WindowsConsole("edit", draft) as console:
        console.until(FORM).type(goto(1) + "\x1bb\x1bOd\x1b[0n\x1b[99~\x1b[I" + goto(18) + "Hope<tab><c-q>")
        assert console.exit_status() == 0
    assert (load(draft)["incident.name"], load(draft)["location.city"]) == (NAME, "Hope")


def test_keys_that_come_with_no_character_work():
    """As from a console that sends no escape sequences. Shift by itself is no key."""
    shift, home, right, delete = 0x10, 0x24, 0x27, 0x2E
    draft = draft_of(flood())
    with WindowsConsole("edit", draft) as console:
        console.until(FORM).type(goto(1)).press(home, right, shift, delete).type("a<c-q>")
        assert console.exit_status() == 0
    assert load(draft)["incident.name"] == "Mall Creek Flood"


def test_a_half_typed_word_is_saved_when_the_console_tells_the_program_to_end():
    draft = draft_of(flood())
    with WindowsConsole("edit", draft) as console:
        console.until(FORM).type(goto(18) + "Hop").until("Hop").interrupt()
        assert console.exit_status() == 0
    assert load(draft)["location.city"] == "Hop"


def test_two_consoles_share_a_draft_and_a_killed_one_loses_nothing():
    draft = draft_of(flood())
    with WindowsConsole("edit", draft) as first, WindowsConsole("edit", draft) as second:
        first.until(FORM).type(goto(18) + "Hope<tab>")
        second.until(FORM).type(goto(17) + "Brown<tab>").until("Hope")
        first.until("Brown")
    assert (load(draft)["location.city"], load(draft)["location.county"]) == ("Hope", "Brown")


def test_typing_is_saved_once_another_program_lets_go_of_the_draft():
    draft = draft_of(flood())
    with WindowsConsole("edit", draft) as console:
        console.until(FORM)
        with open(draft, "rb"):
            console.type(goto(18) + "Hope<tab>").until("Another program has it open")
        console.until(lambda: load(draft)["location.city"] == "Hope")


def test_pipes_and_file_names_keep_every_letter():
    folder = Path(FOREIGN)
    folder.mkdir()
    draft = draft_of(flood({"incident.name": FOREIGN}), folder / f"{FOREIGN}.toml")
    data = ("--data-dir", folder / "data")
    path, _ = ics209(*data, "submit", draft, "--accept-warnings", "--fatalities-cleared")
    assert Path(path.decode().strip()).is_file()
    assert FOREIGN in ics209(*data, "list", "--csv")[0].decode("utf-8-sig")
    assert FOREIGN in ics209(*data, "render", FOREIGN, "--format", "markdown")[0].decode()
    assert FOREIGN in ics209("check", f"{FOREIGN}.toml", status=2)[1].decode()


@pytest.mark.parametrize("name", ["CON", "NUL.txt", 'A: "B" <C>|?*\\ .'])
def test_a_name_that_windows_forbids_never_reaches_a_file(name):
    ics209("render", draft_of(flood({"incident.name": name})), "--link", "winlink", "-o", "out")
    (written,) = os.listdir("out")
    assert ics209("receive", Path("out", written))[1].startswith(b"Filed")


def test_what_powershell_saves_is_received_by_a_wildcard():
    """Its `>` writes UTF-16, and it leaves a wildcard to the program."""
    parts, _ = ics209("render", FLOOD, "--link", "sms", "--format", "packed")
    for number, part in enumerate(parts.decode().splitlines()):
        Path(f"part {number}.txt").write_text(part + "\n", encoding="utf-16")
    assert ics209("receive", "part*.txt")[1].startswith(b"Filed")
