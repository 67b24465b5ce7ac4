"""What the first frame can do without stays out of start-up."""

import subprocess
import sys

import pytest

LATER = {
    "email",
    "ics209_tui.commands.send",
    "ics209_tui.desk.receiving.receiver",
    "ics209_tui.resource_lists",
    "ics209_tui.screens.review.screen",
}


@pytest.mark.parametrize("module", ["ics209_tui.screens.form.screen", "ics209_tui.screens.board.screen"])
def test_a_first_screen_imports_no_reader_and_no_way_out(module):
    script = f"import sys, ics209_tui.cli, ics209_tui.app, {module}; print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, text=True).stdout.split()
    assert module in imported
    assert LATER.isdisjoint(imported)
