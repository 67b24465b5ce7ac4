from datetime import date

import pytest

from ics209_tui.commands.fetch import read_since
from tests.support.commands import ics209
from tests.support.fetching import configure


@pytest.mark.parametrize(
    ("typed", "day"),
    [
        ("30d", date(2026, 3, 3)),
        ("0d", date(2026, 4, 2)),
        ("2 weeks", date(2026, 3, 19)),
        ("2026-01-05", date(2026, 1, 5)),
        ("3/15", date(2026, 3, 15)),
        ("12/20", date(2025, 12, 20)),
        ("All", date.min),
        ("9999w", date.min),
    ],
)
def test_how_far_back(typed, day):
    assert read_since(typed, today=date(2026, 4, 2)) == day


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--since", "soon"], "--since takes"),
        (["--since", "unknown"], "--since takes"),
        (["--since", "2099-01-01"], "has not come"),
        (["--every", "5"], "goes with --watch"),
    ],
)
def test_a_wrong_call_is_status_2(options, cause):
    configure(inbox_folder=".")
    result = ics209("fetch", *options)
    assert (result.status, cause in result.err) == (2, True)


def test_with_no_source_it_says_what_to_set():
    result = ics209("fetch")
    assert (result.status, "imap_host or inbox_folder" in result.err) == (2, True)
