"""Whatever is submitted can be read back and received."""

from pathlib import Path

import pytest

from ics209_tui.desk.size_limit import LARGEST_MESSAGE
from tests.support.commands import ics209, ok
from tests.support.storm import STORM, write


def submitted(words, times):
    return ics209("submit", write({"outlook.remarks": words * times}), "--accept-warnings")


@pytest.mark.parametrize(("words", "times"), [("Ice fell. ", 195_000), ("½ ", 600_000)])
def test_a_draft_whose_message_would_be_too_large_is_refused_and_kept(words, times):
    refused = submitted(words, times)
    assert (refused.status, f"{LARGEST_MESSAGE:,} is the most" in refused.err) == (1, True)
    assert ok("list", "--json").json == []
    assert Path("storm.toml").exists()


def test_one_just_under_the_limit_is_received_and_read_again():
    record = Path(submitted("Ice fell. ", 180_000).out.strip()).with_suffix(".txt")
    assert record.stat().st_size > LARGEST_MESSAGE * 0.9
    ok("--data-dir", "eoc", "receive", record)
    assert ok("--data-dir", "eoc", "render", STORM, "--format", "json").out.count("fell.") == 180_000
