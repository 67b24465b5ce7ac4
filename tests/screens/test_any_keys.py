"""Seeded random keys on every screen: nothing crashes, and what is on disk is what is on the screen."""

import random

import pytest

from ics209_tui.desk.demo import file_demo
from ics209_tui.form.tables import to_tables
from tests.support.commands import submit
from tests.support.console import decoded, opened
from tests.support.keys import goto, paste
from tests.support.samples import AWKWARD, FLOOD

KEYS = [
    *(f"<{name}>" for name in "tab tab tab s-tab enter enter bs del esc up down left right home end pgup pgdn".split()),
    *("<f1>", "<f2>", "<f3>", "<f4>", *(f"<c-{letter}>" for letter in "deegknnorstuvwyzz")),
    *("<f5>", "<f7>", "<f8>", "<f9>", "<c-x>", "<c-c>", "<c-f>", "<s-left>", "<s-up>", "<c-space>"),
    *"abcdeflmnrstuxy 1",
    *(
        "3/8",
        "now",
        "+5",
        "unk",
        "Dozer",
        "火",
        "12e",
        "<c-r>s<c-k>SUBMIT<enter>",
        "<c-o><down><enter>",
        "<c-o><down><down><down><down><enter>",
        "<c-o><pgdn><enter>",
        "<c-o>back to<enter>",
        "<c-o>delete this row<enter>",
        "<c-o>delete kind<enter>",
        "<c-o>rename kind<enter>",
    ),
    *map(goto, (3, 6, 30, 31, 32, 34, 36, 48, 48, 49, 49, 50, 53)),
    *map(paste, ("a\tb\n1\t2\n", "1\t2\t3\t4\t5\t6", "\n", "x\ny", '"\t\n', "\t\t\n\t")),
]


@pytest.mark.parametrize("seed", range(6))
async def test_random_keys(workspace, seed, monkeypatch):
    monkeypatch.setattr(
        "ics209_tui.screens.sending.courier.Courier.start", lambda *_, **__: None
    )  # nothing is really sent
    monkeypatch.setattr("ics209_tui.app.Ics209App.print_plain", lambda *_: None)
    monkeypatch.delenv("VISUAL", raising=False)
    monkeypatch.delenv("EDITOR", raising=False)
    rng = random.Random(seed)
    file_demo(workspace)
    submit(FLOOD)
    submit(AWKWARD, "--incomplete")
    size = rng.choice([(80, 24), (80, 24), (60, 16), (160, 50)])
    async with opened(workspace, size=size) as console:
        app = console.app
        for _ in range(1200):
            for key in decoded(rng.choice(KEYS)):
                app.press(*key)
            assert len(app.pages[-1].rows(*size)) == size[1]
            if app.editing and app.editing.draft.unsaved and rng.random() < 0.05:
                assert to_tables(console.on_disk) == to_tables(console.report)
