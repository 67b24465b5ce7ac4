"""An EOC that files nothing itself, and holds the reports of two other posts."""

import pytest

from tests.support.posts import Post, message

ANN = "Ann <ann@example.org>"


def mailed(sender, text):
    return f"From: {sender}\nSubject: 209\n\n{text}" if sender else text


@pytest.mark.parametrize(
    ("first", "second", "preparer", "is_clash"),
    [
        (ANN, "Bo <bo@example.org>", "Bo", True),
        ("N0CALL", "N1CALL", "Bo", True),
        (ANN, "Bo <bo@example.org>", "Ann", False),
        (ANN, "Night shift <ANN@example.org>", "Bo", False),
        ("N0CALL", "n0call@winlink.org", "Bo", False),
        (ANN, "", "Bo", False),
    ],
)
def test_another_posts_revision_does_not_pass_for_a_correction(first, second, preparer, is_clash):
    eoc = Post("data")
    eoc.receive(mailed(first, message("9 acres", routing__prepared_by="Ann")))
    said = eoc.receive(mailed(second, message("13 acres", revision=1, routing__prepared_by=preparer))).err
    assert ("CLASH" in said, eoc.rows()[0]["clash"], eoc.size()) == (is_clash, is_clash, "13 acres")
