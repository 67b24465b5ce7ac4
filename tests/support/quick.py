"""Run one case of the first tests in each file. Property tests are left out, as are those that are slow."""

from collections import defaultdict
from itertools import islice

from hypothesis import is_hypothesis_test

TESTS_A_FILE = 10
# A test is left out if its id holds one of these.
SLOW = (
    "tests/commands/test_what_is_held_stays.py",
    "tests/desk/receiving/fetching/test_mailbox.py",
    "tests/desk/receiving/fetching/test_watching.py",
    "tests/desk/receiving/test_numbering.py",
    "tests/links/radio/test_direwolf.py",
    "tests/desk/sending/test_round_trips.py",
    "tests/desk/test_size_limit.py",
    "tests/reports/pdf/fillable/test_coming_back.py",
    "tests/reports/pdf/fillable/test_filling.py",
    "tests/reports/pdf/fillable/test_reading.py",
    "tests/reports/wire/test_mixed_releases.py",
    "tests/screens/test_boundary.py",
    "tests/terminal/test_any_terminal.py",
    "tests/terminal/test_bytes.py",
    "tests/terminal/test_editing_keys.py",
    "tests/terminal/test_hang_up.py",
    "tests/terminal/test_key_order.py",
    "tests/terminal/test_over_ssh.py",
    "tests/terminal/test_unmarked_paste.py",
    "tests/test_installing.py",
    "tests/test_real_reports.py",
    "tests/test_set_up_pages.py",
    "test_the_tutorial_can_be_followed",
    "tests/windows/",
    "_killed_",
    "_real_report",
    "test_damage_gives_the_right_report",
    "tests/store/test_two_users.py",
    "tests/storm/",
    "test_no_format_tells_what_a_withheld_block_held",
    "test_the_demo_neither_sends",
)


def chosen(items):
    by_file = defaultdict(dict)
    for item in items:
        if not is_hypothesis_test(item.obj) and not any(part in item.nodeid for part in SLOW):
            by_file[item.path].setdefault(item.originalname, item)
    return [item for first_cases in by_file.values() for item in islice(first_cases.values(), TESTS_A_FILE)]
