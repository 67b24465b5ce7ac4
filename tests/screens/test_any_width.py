"""Keys act even in a window that is too small to show anything, and none may loop there."""

import sys
from contextlib import contextmanager
from unittest import mock

import pytest
from textual.geometry import Size

from ics209_tui.app import Ics209App
from tests.support.console import opened
from tests.support.keys import goto, menu
from tests.support.morning import storm

_MOVES = "<down><pgdn><end><up><pgup><home><tab><right><left>"
_MOST_CALLS = 3_000_000  # a visit takes far fewer
VISITS = {
    "board": f"elm{_MOVES}",
    "roll-up": f"<f5>{_MOVES}{menu('opening')}word 火{_MOVES}<enter>{_MOVES}{menu('issue it')}{_MOVES}",
    "history": f"<f3>{_MOVES}c{_MOVES}",
    "help": f"<f1>{_MOVES}",
    "settings": f"{menu('settings')}word 火{_MOVES}",
    "form": "<f2>" + "".join(f"{goto(block)}word 火{_MOVES}" for block in (1, 28, 31, 34, 48)),
    "review": f"<f2>Oak<c-r>{_MOVES}",
}


@contextmanager
def bounded():
    """Turns an endless loop into a failure, by counting calls and not by the clock."""
    calls = 0

    def count(*_):
        nonlocal calls
        calls += 1
        assert calls < _MOST_CALLS, "it loops"

    sys.setprofile(count)
    try:
        yield
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize("keys", VISITS.values(), ids=VISITS)
async def test_no_width_makes_a_screen_loop(workspace, keys):
    storm(workspace)
    async with opened(workspace) as console:
        board = console.app.pages[0]
        for width, height in ((1, 1), (3, 24), (8, 5), (21, 24)):
            with mock.patch.object(Ics209App, "size", Size(width, height)), bounded():
                console.press(keys)
                assert len(console.app.pages[-1].rows(width, height)) == height
            board.dialog = None
            console.app.go_to_board()
