"""Joining an incident that has a clash of its own."""

import pytest

from tests.support.posts import Post, message


@pytest.fixture
def eoc():
    post = Post("data")
    post.receive("From: ann@example.org\nSubject: 209\n\n" + message("9 acres", identifier="AAAAAAAA"))
    post.receive(message("13 acres", identifier="AAAAAAAA") + message("1 acre", sequence=1, identifier="BBBBBBBB"))
    return post


@pytest.mark.parametrize("order", [("AAAAAAAA", "BBBBBBBB"), ("BBBBBBBB", "AAAAAAAA")])
def test_a_choice_outlasts_a_join_and_its_undoing(eoc, order):
    assert "as 2.1 from ann@example.org" in eoc.ok("choose", "AAAAAAAA@2.1").err
    assert "CLASH" not in eoc.ok("join", *order).err
    assert [(row["size"], row["clash"]) for row in eoc.rows()] == [("9 acres", False)]
    eoc.ok("join", "--undo", order[0])
    assert eoc.size("AAAAAAAA") == "9 acres"


def test_a_clash_that_one_brings_is_not_laid_to_both(eoc):
    assert "both have" not in eoc.ok("join", "AAAAAAAA", "BBBBBBBB").err
    assert eoc.rows()[0]["clash"]
