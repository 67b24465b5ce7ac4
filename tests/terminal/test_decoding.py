"""No escape sequence becomes text, wherever a slow link cuts it; and typing after Esc stays typing."""

import random

import pytest

from ics209_tui.terminal.keys import KeyDecoder
from ics209_tui.terminal.sequences import Doubt, key_of
from tests.support.console import blank_form, opened
from tests.support.keys import goto

KNOWN = {
    "[A": "up",
    "OD": "left",
    "[Z": "shift+tab",
    "[1;5C": "ctrl+right",
    "[1;3D": "ctrl+left",
    "[1;2H": "shift+home",
    "[1;6F": "ctrl+shift+end",
    "O5C": "ctrl+right",
    "[3~": "delete",
    "[15~": "f5",
    "[20~": "f9",
    "[24~": "f12",
    "OP": "f1",
    "[[E": "f5",
    "Od": "ctrl+left",
    "[c": "shift+right",
    "[7$": "shift+home",
    "[8^": "ctrl+end",
    "Ow": "end",
    "[0n": "answer",
}
UNKNOWN = [
    *("[2~", "[23~", "[3;2~", "[23$", "[11^", "[E", "[G", "[I", "[O", "Oq", "OX", "[97;5u", "[27;5;13~", "[97:65;2u"),
    *("[12;40R", "[1;1R", "[?1;2c", "[>0;276;0c", "[?2004;1$y", "[8;24;80t", "[3n", "[201~", "[" + "1;" * 40 + "c"),
    *("[M !!", "[M#a~", "[<0;12;7M", "[<0;12;7m", "[32;12;7M"),
    *("]11;rgb:0000/0000/0000\x07", "]52;c;YQ==\x1b\\", "]ltitle\x1b\\", "P>|tmux 3.3\x1b\\", "P1$r0m\x1b\\"),
    "_Gi=1;OK\x1b\\",
]


def over_a_link(*pieces):
    """The keys for pieces of text, and the pauses in seconds between them."""
    now = 0.0
    decoder, keys = KeyDecoder(lambda: now), []
    for piece in (*pieces, 60):
        if isinstance(piece, str):
            keys += decoder.feed(piece.encode())
            continue
        end = now + piece
        while decoder.patience and now + decoder.patience <= end:
            now += decoder.patience
            keys += decoder.expire()
        now = end
    return keys


def on_the_form(*pieces):
    """The names of the keys that count where Esc closes nothing."""
    keys = [key_of(doubt[1]) if (doubt := Doubt.of(key.name)) else key for key in over_a_link(*pieces)]
    return [key.name for key in keys if key and key.name != "escape"]


def meaning(sequence):
    return [KNOWN[sequence]] if sequence in KNOWN else []


@pytest.mark.parametrize("sequence", [*KNOWN, *UNKNOWN], ids=ascii)
def test_a_sequence_cut_at_any_point_means_what_it_does_whole(sequence):
    sent = "\x1b" + sequence
    for cut in range(len(sent)):
        for pause in (0, 0.1, 0.4, 1.2):
            assert on_the_form("a" + sent[:cut], pause, sent[cut:], 0.1, "z") == ["a", *meaning(sequence), "z"]


@pytest.mark.parametrize("seed", range(20))
def test_any_keys_cut_at_any_number_of_points(seed):
    rng = random.Random(seed)
    pieces, expected = [], []
    for sequence in rng.choices([*KNOWN, *UNKNOWN, "[200~a\x1b[A\tb\x1b[201~"], k=100):
        for character in "\x1b" + sequence:
            if pieces and isinstance(pieces[-1], str) and rng.random() < 0.5:
                pieces[-1] += character
            else:
                pieces += [rng.choice([0, 0.1, 0.4, 1.2]), character]
        typed = rng.choice(["", "x", "12", "é"])
        pieces += [0.1, typed]
        expected += [*(["paste"] if sequence.startswith("[200~") else meaning(sequence)), *typed]
    assert on_the_form(*pieces) == expected


@pytest.mark.parametrize(
    "sequence", ["b", "f", "d", "7", "é", "\x7f", "P", "O", "Xany\x1b\\", "^any\x1b\\", *UNKNOWN], ids=ascii
)
async def test_a_stray_key_leaves_the_value(workspace, sequence):
    async with blank_form(workspace) as console:
        console.press(goto(1) + "Heron Flat Fire" + goto(1))
        for key in over_a_link("\x1b" + sequence):
            console.app.press(*key)
        assert console.report.title == "Heron Flat Fire"


@pytest.mark.parametrize(
    "name", ["bear", "fox", "Oak", "Odell", "OK", "Pine", "P1", "X Bar", "[north]", "[2 a]", "120"]
)
async def test_after_an_esc_that_closes_something_letters_are_typing(workspace, name):
    async with blank_form(workspace) as console:
        for first_pause in (None, 0.1, 0.4, 1, 5):
            for typing in ([name], [piece for letter in name for piece in (letter, 0.15)]):
                pieces = ["\x1b" + typing[0], *typing[1:]] if first_pause is None else ["\x1b", first_pause, *typing]
                console.press(goto(1) + "Old" + goto(1) + "<c-g>")
                for key in over_a_link(*pieces):
                    console.app.press(*key)
                assert console.report.title == name, pieces


@pytest.mark.parametrize("pause", [0.4, 1, 5])
@pytest.mark.parametrize("name", ["Oak", "Pine", "120", "[north]"])
def test_typing_after_a_needless_esc_is_whole(name, pause):
    assert on_the_form("\x1b", pause, name) == list(name)


async def test_option_and_an_arrow_moves_by_words_in_a_prompt(workspace):
    async with blank_form(workspace) as console:
        console.press("<c-g>two words")
        for key in over_a_link("\x1bb", 1, "more "):
            console.app.press(*key)
        assert console.app.pages[-1].dialog.editor.text == "two more words"


async def test_option_and_an_arrow_moves_by_words_in_the_settings(workspace):
    async with opened(workspace) as console:
        console.press("<c-o>settings<enter>Ann Invented")
        for key in over_a_link("\x1bb", 1, "B. \t"):
            console.app.press(*key)
        assert "Ann B. Invented" in await console.type("<up>")


async def test_typing_after_an_esc_that_ends_a_selection_is_whole(workspace):
    async with blank_form(workspace) as console:
        console.press(goto(47) + "Held<s-left><s-left>")
        for key in over_a_link("\x1bfie"):
            console.app.press(*key)
        assert console.report["outlook.remarks"] == "Hefield"


def test_a_reply_that_never_ends_does_not_kill_the_keyboard():
    assert on_the_form("\x1b]52;c;", "A" * 100_000, "\x11") == ["ctrl+q"]
    assert on_the_form("\x1b]52;c;AAAA", 11, "x") == ["x"]
    assert on_the_form("\x1b[1;", "\x11") == ["ctrl+q"]
