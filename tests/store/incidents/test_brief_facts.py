"""An old report is read only in part, which must give the same facts and miss no damage."""

from pathlib import Path

import pytest

from ics209_tui.store.draft_file import load
from ics209_tui.store.incidents.facts import brief_facts_of, read_facts
from tests.support.posts import Post, message

RELEASES = Path(__file__).parents[2] / "releases"
FILED = sorted(RELEASES.glob("*/**/incidents/*/[0-9]*.toml"))


def test_the_part_gives_what_the_whole_does():
    assert len(FILED) > 5
    for path in FILED:
        assert read_facts(path, brief=True) == brief_facts_of(load(path).report), path


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [
        ("City FD", "Town FD", "was changed after it was filed"),
        ("[record]", "[other]", "was changed after it was filed"),
        ("format = 1", "format = 2", "Upgrade ics209"),
        ("kinds = [", "kinds = [" + "".join(f'"Kind {n}", ' for n in range(2000)), "which is the limit"),
    ],
    ids=["an agency", "no seal", "a later format", "too many kinds"],
)
def test_damage_is_seen_wherever_it_lies(before, after, cause):
    Post("data").receive(message("1 acre"))
    (path,) = Path("data").glob("incidents/*/*.toml")
    text = path.read_text()
    assert before in text
    path.chmod(0o600)
    path.write_text(text.replace(before, after))
    assert cause in read_facts(path, brief=True).damage
    assert read_facts(path, brief=True).readable == read_facts(path).readable
