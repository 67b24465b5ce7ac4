import base64
import re
from pathlib import Path

import pyte
import pytest

from ics209_tui import load
from tests.support.commands import ok, submit
from tests.support.keys import goto
from tests.support.needs import program
from tests.support.samples import AWKWARD, FLOOD
from tests.support.terminal import ICS209, Terminal

COLOUR = re.compile(rb"\x1b\[(?:\d+;)*(?:3[0-8]|4[0-8]|9[0-7]|10[0-7])(?:;\d+)*m")


def tour(draft, **environment):
    draft.write_bytes(AWKWARD.read_bytes())
    with Terminal([*ICS209, "edit", draft], **environment) as terminal:
        for keys, words in [
            (goto(1), "Incident name"),
            ("<pgdn>" * 3, "quoted | piped"),
            ("<c-r>", "is required"),
            ("<f1>", "Help"),
        ]:
            terminal.type(keys)
            terminal.until(words)
        terminal.type("<f10>")
        assert (terminal.exit_status(), terminal.restored) == (0, True)
        return bytes(terminal.output)


def test_lang_c_gets_ascii(draft):
    assert (tour(draft, LANG="C").isascii(), tour(draft).isascii()) == (True, False)


@pytest.mark.parametrize("environment", [{"NO_COLOR": "1"}, {"TERM": "vt100"}])
def test_no_colour_where_there_should_be_none(draft, environment):
    output = tour(draft, **environment)
    assert not COLOUR.search(output)
    assert re.search(rb"\x1b\[(0;)?7mF1\x1b", output)  # a key still stands out


@pytest.mark.parametrize("term", ["linux", "xterm-256color"])
def test_colours_read_on_any_background(draft, term):
    screen = pyte.Screen(80, 24)
    stream = pyte.ByteStream(screen)
    used = set()
    for piece in re.split(rb"(?=\x1b)", tour(draft, TERM=term)):
        stream.feed(piece)
        used.add((screen.cursor.attrs.fg, screen.cursor.attrs.bg))
    on_the_users_background = {fg for fg, bg in used if bg == "default"}
    assert {"green", "red"} & on_the_users_background
    assert on_the_users_background <= {"default", "green", "red", "brightmagenta", "brightblue"}
    pairs = {pair for pair in used if pair[1] != "default"}
    assert ("brightwhite", "blue") in pairs
    assert pairs <= {("brightwhite", "blue"), ("brightwhite", "red"), ("black", "brightbrown")}


def test_a_dumb_terminal_gets_a_message():
    with Terminal(ICS209, TERM="dumb") as terminal:
        assert (terminal.exit_status(), b"\x1b" in terminal.output) == (2, False)
        assert "TERM is dumb" in terminal.text


def test_a_resize_is_followed_whatever_columns_says(draft):
    with Terminal([*ICS209, "edit", draft], COLUMNS="80", LINES="24") as terminal:
        terminal.until("^Q quit").resize(40, 10)
        terminal.until("too small: 40x10").resize(160, 50)
        terminal.until(lambda: "^Q quit" in terminal.screen.display[49] and "saved" in terminal.screen.display[0][150:])


def test_bytes_that_are_not_utf_8_are_read_as_windows_1252(editing, draft):
    editing.write(b"Ca\xf1\xf3n\x11")
    assert (editing.exit_status(), load(draft).title) == (0, "Cañón")


def test_ctrl_l_mends_line_noise(editing):
    editing.settle()
    clean = editing.text
    editing.screen.draw("noise")
    editing.type("<c-l>")
    editing.until(lambda: editing.text == clean)


@pytest.mark.parametrize("multiplexer", ["tmux", "screen"])
def test_inside_a_multiplexer(draft, multiplexer, tmp_path_factory):
    sockets = tmp_path_factory.mktemp("s")
    start = {"tmux": ["-S", sockets / "t", "-f", "/dev/null", "new"], "screen": ["-c", "/dev/null"]}[multiplexer]
    with Terminal([program(multiplexer), *start, *ICS209, "edit", draft], SCREENDIR=str(sockets)) as terminal:
        terminal.until("^Q quit").type("<pgdn><tab><tab><s-tab>Clerk" + goto(47) + "<c-u>Done")
        terminal.until("47 Remarks").until("Done").type("<c-q>" if multiplexer == "tmux" else "<f10>")
        terminal.exit_status()
    assert (load(draft)["routing.prepared_position"], load(draft)["outlook.remarks"]) == ("Clerk", "Done")


def test_a_report_goes_to_the_clipboard_and_to_the_plain_terminal(editing):
    editing.type("<c-r>fby")
    editing.until("clipboard")
    brief = ok("render", FLOOD, "--format", "brief").data
    assert b"\x1b]52;c;" + base64.b64encode(brief) in editing.output
    editing.type("<c-o>print<enter>")
    editing.until("Any key returns")
    assert brief.replace(b"\n", b"\r\n") in editing.output
    editing.type(" ")
    editing.until("Review: Mill Creek Flood")


def test_the_demo_keeps_nothing(tmp_path):
    with Terminal([*ICS209, "demo"], TMPDIR=str(tmp_path)) as terminal:
        terminal.until("Cedar Gap Fire").type("<c-n>+250<c-q>")
        assert terminal.exit_status() == 0
    assert [path.name for path in tmp_path.iterdir()] == ["home"]


def test_a_kiosk_reaches_no_file_outside_the_data_folder_and_no_program(tmp_path):
    submit(FLOOD)
    Path("secret.csv").write_text("Agency,Dozer\nSecret,1/2\n")
    (tmp_path / "data" / "link").symlink_to(tmp_path)
    refused = "Here, files must be inside"
    with Terminal([*ICS209, "--kiosk"]) as terminal:
        terminal.until("Mill Creek Flood").type("<c-o>settings<enter>")
        assert "SMTP" not in terminal.until("Winlink to").text and "Pat" not in terminal.text
        terminal.type("<esc>")
        terminal.until("ICS 209 incidents").type("<c-n>")
        for name in (tmp_path / "secret.csv", "../../secret.csv", "../link/secret.csv"):
            terminal.type(goto(48) + f"<c-o>fill<enter>{name}<enter>")
            terminal.until(refused).type(goto(1))
            terminal.until("Incident name").type(f"<c-r>w{name}.txt<enter>")
            terminal.until(refused).type("<esc>")
            terminal.until("Incident name").type("<c-z><c-c>\x1c")
            terminal.until("^Q saves")
        terminal.type("<c-r>winside.txt<enter>")
        terminal.until("Saved").type("<c-q>")
        assert terminal.exit_status() == 0
    assert (tmp_path / "data" / "exports" / "inside.txt").exists()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["data", "home", "secret.csv"]
    assert list((tmp_path / "home").iterdir()) == []
