import random

import pytest

from ics209_tui import load
from ics209_tui.form.tables import to_tables
from ics209_tui.terminal.keys import KeyDecoder
from tests.support.flood_keys import FLOOD_KEYS
from tests.support.keys import each_key, goto, paste
from tests.support.samples import flood
from tests.support.terminal import ICS209, Terminal


def typed_into(name, script, *, slowly=False):
    with Terminal([*ICS209, "edit", name]) as terminal:
        if slowly:
            terminal.until("^Q quit")
            for key in each_key(script):
                terminal.write(key)
                terminal.read(0.02)
        else:
            terminal.until_raw()  # which is long before the first frame
            terminal.type(script)
        terminal.type("<c-q>")
        assert terminal.exit_status() == 0
    tables = to_tables(load(name))
    tables.pop("record", None)  # a signature that is typed is stamped there with the time
    return tables


def test_a_whole_report_in_one_burst_before_the_first_frame():
    assert typed_into("burst.toml", FLOOD_KEYS) == to_tables(flood())


@pytest.mark.parametrize("seed", range(5))
def test_a_burst_gives_the_same_draft_as_slow_typing(seed):
    rng = random.Random(seed)
    keys = ["<tab>", "<s-tab>", "<enter>", "<bs>", "<pgdn>", "<pgup>", "<left>", "<right>", "<up>", "<down>", "<c-z>"]
    keys += [goto(rng.choice([1, 4, 25, 28, 31, 34, 39, 48, 49])) for _ in range(4)] + ["<f1><f1>", paste("a\rb")]
    script = "".join(rng.choice(keys) + rng.choice(["", "ab", "12", "é ", "3/8"]) for _ in range(70))
    burst = typed_into("burst.toml", script)
    assert burst == typed_into("slow.toml", script, slowly=True)
    assert len(burst) > 4


def names(*chunks):
    decoder = KeyDecoder()
    return [key.name for chunk in chunks for key in (decoder.feed(chunk) if chunk else decoder.expire())]


@pytest.mark.parametrize(
    ("chunks", "keys"),
    [
        ([b"\x1b", b"[", b"D"], ["left"]),
        ([b"\x1b[", None, b"6~"], ["pagedown"]),
        ([b"\x1b", None, b"[Z"], ["escape", "shift+tab"]),
        ([b"\xc3", b"\xa9"], ["é"]),
        ([b"\xe9t"], ["é", "t"]),
        ([b"\xe9", None], ["é"]),
        ([b"\r\n\n"], ["enter", "enter"]),
        ([b"\x1b[11~\x1b[[A\x1bOP"], ["f1"] * 3),
        ([b"\x1b[20", b"0~a\tb\x1b[2", b"01~c"], ["paste", "c"]),
    ],
)
def test_a_key_split_by_the_link_is_never_typed_as_text(chunks, keys):
    assert names(*chunks) == keys
