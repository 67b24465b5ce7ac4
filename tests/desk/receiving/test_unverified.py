"""A report that fails its check, but can be read."""

import pytest

from ics209_tui.form.rolling import next_report
from tests.support.posts import CONSENT, NAME, Post, message
from tests.support.samples import changed, flood
from tests.support.transit import sent

GOOD = message("14 acres")
DAMAGED = GOOD.replace("14 acres", "41 acres")


@pytest.fixture
def post():
    return Post("data")


def test_it_is_shown_and_not_filed(post):
    result = post.receive(DAMAGED)
    assert (result.status, result.out, post.rows()) == (1, "", [])
    assert all(words in result.err for words in ("damaged", "41 acres", "--unverified"))


def test_kept_it_is_marked_and_still_a_failure(post):
    assert post.receive(DAMAGED, "--unverified").status == 1
    for command in (("list",), ("history", NAME), ("render", NAME), ("check", NAME), ("compare", NAME, NAME)):
        assert "UNVERIFIED" in post(*command).out, command
    assert "Already filed" in post.receive(DAMAGED, "--unverified").err


def test_the_flag_marks_nothing_that_is_whole(post):
    assert post.receive(GOOD, "--unverified").status == 0
    assert "UNVERIFIED" not in post.ok("list").out


@pytest.mark.parametrize("order", [1, -1])
def test_it_gives_way_to_a_good_copy(post, order):
    results = [post.receive(text, "--unverified") for text in (DAMAGED, GOOD)[::order]]
    assert "gives way" in results[1].err
    assert (post.size(), post.states()) == ("14 acres", ["rx submitted", "UNVERIFIED"])
    assert "UNVERIFIED" not in post.ok("list").out and "CLASH" not in post.ok("list").out


def test_nothing_is_built_on_it(post):
    post.receive(DAMAGED, "--unverified")
    post.receive(DAMAGED, "--unverified", "-o", "kept.toml")
    for report in (NAME, "kept.toml"):
        for command in (
            ("next", report),
            ("next", report, "-o", "n.toml"),
            ("revise", report),
            ("submit", report, *CONSENT),
        ):
            assert post(*command).status != 0, command
    assert post.receive(GOOD, "--base", NAME).status == 2


def test_changes_wait_for_a_good_base_even_if_the_damage_was_only_to_the_code(post):
    first = flood({"record.id": "ABCDEFGH", "record.submitted": "true", "record.sequence": "1"})
    second = changed(next_report(first), {"incident.size": "2 acres", "record.submitted": "true"})
    post.receive(sent(first).rpartition("END/")[0] + "END/00000000\n", "--unverified")
    assert (
        "is kept until then"
        in post.receive(b"From: Jo <jo@example.org>\nSubject: x\n\n" + sent(second, since=first).encode()).err
    )
    post.receive(sent(first))
    assert (post.size(), post.ok("history", NAME, "--json").json[0]["sender"]) == ("2 acres", "Jo <jo@example.org>")


def test_the_next_report_starts_from_the_last_good_one(post):
    post.receive(message("1 acre", sequence=1) + DAMAGED, "--unverified")
    assert (post.rows()[0]["size"], "UNVERIFIED" in post.ok("list").out) == ("1 acre", True)
    post.ok("next", NAME)
    assert post.size() == "1 acre"


def test_passed_on_it_verifies_nowhere(post):
    post.receive(DAMAGED, "--unverified")
    other = Post("other")
    assert (other.receive(post.ok("render", NAME).data).status, other.rows()) == (1, [])
