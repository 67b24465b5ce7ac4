"""One menu on every screen, and keys that are declared once and keep their meaning."""

from collections import defaultdict

import pytest

from docs.write_key_card import MOVING, SCREENS, screens
from ics209_tui.app import Ics209App
from ics209_tui.desk.demo import file_demo
from ics209_tui.terminal.keys import KeyDecoder
from ics209_tui.widgets.finder import MenuEntry, found
from tests.support.commands import ok
from tests.support.console import blank_form, decoded, opened
from tests.support.keys import goto, menu

OFFER = "ctrl+t"  # it takes what is offered, and the bottom line names that
# Where a key is on several screens, its words there share this.
SHARED_MEANING = {
    "ctrl+g": "block",
    "ctrl+n": "next",
    "ctrl+r": "review",
    "ctrl+v": "paste",
    "ctrl+z": "undo",
    "f9": "paste",
    "d": "changed",
    "e": " it",
    "w": "save",
    "x": "sensitive",
    "y": "copy",
}


@pytest.fixture
def demo(workspace):
    file_demo(workspace)
    return workspace


def every_screen(workspace):
    """Those on the key card, and those that the board's menu leads to."""
    yield from (page for _, page in screens(workspace))
    for words in ("settings", "usual recipients", "outbox", "tray"):
        app = Ics209App(workspace)
        app.go_to_board()
        for key in decoded(menu(words)):
            app.press(*key)
        assert len(app.pages) == 2, words
        yield app.pages[-1]
        app.finish()


def test_a_key_has_one_meaning(demo):
    meanings = defaultdict(list)
    for page in every_screen(demo):
        for command in page.commands():
            for key in set(command.keys) - MOVING - {" "}:
                meanings[key].append(command.help.lower())
        common = {key for command in page.common_commands() for key in command.keys}
        assert not common & meanings.keys()
    for key, helps in meanings.items():
        if len(set(helps)) > 1 and key != OFFER:
            assert all(SHARED_MEANING[key] in words for words in helps), (key, helps)


def test_the_menu_has_every_action_with_its_key(demo):
    for page in every_screen(demo):
        page.open_menu()
        listed = {entry.words: entry.key for entry in page.dialog.entries}
        for command in page.commands():
            if command.run and command.applies:
                assert listed[command.words] == command.key_names.split(", ")[0]
        assert listed["Save and quit"] == "Ctrl+Q"


@pytest.mark.parametrize("name", SCREENS)
async def test_every_screen_names_the_menu_and_says_when_a_key_does_nothing(demo, name):
    async with opened(demo) as console:
        for key in SCREENS[name]:
            console.app.press(key, "")
        assert "Ctrl+B does nothing here" in await console.type("<c-b>")
        assert "^O menu" in console.lines[-1]


async def test_the_arrows_and_enter_reach_an_action_and_a_stray_enter_does_none(workspace):
    async with blank_form(workspace) as console:
        assert "Do what?" in await console.type("<c-o><enter>")
        assert "Nothing here has those words" in await console.type("zzz<enter>")
        await console.type("<c-u>mark this<down><up><enter>")
        assert console.report.exercise


async def test_f1_explains_the_block_before_the_keys(workspace):
    async with blank_form(workspace) as console:
        await console.type(goto(7) + "<f1>")
        assert console.lines[1].strip().startswith("7. ")


def test_what_begins_as_typed_comes_first_and_help_is_searched_last():
    entries = [
        MenuEntry("Choose the format", "f", print, more="Save as PDF"),
        MenuEntry("Quit, and save", "", print),
        MenuEntry("Save it", "w", print),
        MenuEntry("Unsaved things", "", print),
    ]
    assert [entry.words for entry in found(entries, "SAV")] == ["Save it", "Quit, and save", "Choose the format"]


@pytest.mark.parametrize(
    ("keys", "text"),
    [("wrong text<c-a>Ice", "Ice"), ("Ice<f5>", "Ice")],
)
async def test_keys_from_other_programs_do_what_is_expected_or_no_harm(workspace, keys, text):
    async with blank_form(workspace) as console:
        await console.type(keys)
        assert console.report["incident.name"] == text


@pytest.mark.parametrize("text", ["1200 ac", "ice", "Ice"])
@pytest.mark.parametrize("together", [False, True])
async def test_f1_in_puttys_sco_mode_eats_no_typing(workspace, text, together):
    packets = [b"\x1b[M" + text.encode()] if together else [b"\x1b[M", *(letter.encode() for letter in text)]
    decoder = KeyDecoder()
    async with blank_form(workspace) as console:
        for packet in packets:
            for key in (*decoder.feed(packet), *decoder.expire()):
                console.app.press(*key)
        assert console.report["incident.name"] == text


async def test_a_new_incident_says_how_to_send_at_once_and_that_way_works(workspace):
    async with opened(workspace) as console:
        await console.type("<f2>")
        assert "Urgent? Type the name" in console.words
        await console.type("Elm Ice<c-r>s<c-k>SUBMIT<enter>")
    assert "INCOMPLETE" in ok("render", "Elm Ice@1", "--format", "summary").out
