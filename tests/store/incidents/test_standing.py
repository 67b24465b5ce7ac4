"""Which copy of a report counts: each clause of the rule, on the least that shows it."""

from itertools import permutations

import pytest

from ics209_tui.store.incidents.facts import Content, Facts
from ics209_tui.store.incidents.names import Filed
from ics209_tui.store.incidents.standing import ClashChoice, Copy, judge

HOME, JOINED = "HOME", "JOINED"


def copy(name, *, says=None, revision=0, ours=False, home=HOME, withheld=(), **facts):
    """Copies arrive in the order of their names. Each says something of its own, unless `says` gives its blocks."""
    blocks = {str(number): word for number, word in enumerate(says or name, start=1) if str(number) not in withheld}
    facts = {"readable": True, "arrival": name, "content": Content(blocks, withheld, "", "")} | facts
    return Copy(Filed(1, revision, received=not ours, name=name, home=home), Facts(**facts))


def damaged(name, **more):
    return copy(name, readable=False, content=None, **more)


def draft(name, **more):
    return copy(name, submitted=False, **more)


def chose(stands, among):
    return ClashChoice(f"{HOME}/{stands}", [f"{HOME}/{name}" for name in among])


def stands(*copies, choice=None):
    """The names of the copy that counts and of its rivals, which no order of the files may change."""
    standings = [judge(list(order), incident=HOME, choice=choice) for order in permutations(copies)]
    (names,) = {"".join(filed.name for filed in (one.counts, *one.rivals) if filed) for one in standings}
    return names


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ({"ours": True, "from_pdf": True}, {}),
        ({"withheld": ["2"]}, {"from_pdf": True}),
        ({"is_upper_case": True}, {"withheld": ["2"]}),
        ({}, {"is_upper_case": True}),
        ({"arrival": "c"}, {}),
    ],
)
def test_of_copies_that_say_the_same_the_best_counts(better, worse):
    assert stands(copy("a", says="xy", **better), copy("b", says="xy", **worse)) == "a"


def test_a_block_that_one_copy_withholds_still_tells_the_others_apart():
    assert stands(copy("a", says="xy"), copy("b", says="xz"), copy("c", says="xy", withheld=["2"])) == "ba"


def test_of_rivals_our_own_counts_and_then_the_last_to_be_news():
    assert stands(copy("a", ours=True, home=JOINED), copy("b")) == "ab"
    assert stands(copy("a", ours=True), copy("b", ours=True, home=JOINED)) == "ab"
    assert stands(copy("a"), copy("b", home=JOINED)) == "ba"
    assert stands(copy("a"), copy("b"), copy("c", says="a")) == "bc"


def test_a_damaged_copy_counts_only_if_it_is_ours_or_there_is_no_other():
    assert stands(copy("a"), damaged("b")) == "a"
    assert stands(damaged("a", ours=True), copy("b")) == "ab"
    standing = judge([damaged("a"), damaged("b"), damaged("c")], incident=HOME)
    assert (standing.counts.name, standing.rivals) == ("c", [])


@pytest.mark.parametrize(
    ("first", "revision", "names"),
    [
        ({}, {}, "b"),
        ({"ours": True}, {"ours": True}, "b"),
        ({"ours": True}, {}, "ab"),
        ({}, {"ours": True}, "ba"),
        ({"ours": True, "home": JOINED}, {"ours": True}, "ba"),
        ({"home": JOINED}, {}, "b"),
        ({"sender": "x@example.org", "prepared": "X"}, {"sender": "y@example.org"}, "ba"),
        ({"sender": "x@example.org"}, {"sender": "y@example.org"}, "b"),
        ({"sender": "X <K0ABC@winlink.org>", "prepared": "X"}, {"sender": "k0abc"}, "b"),
        ({"sender": "a file.txt", "prepared": "X"}, {"sender": "y@example.org"}, "b"),
        ({"sender": "x@example.org", "prepared": "X"}, {}, "b"),
    ],
)
def test_what_a_revision_corrects(first, revision, names):
    assert stands(copy("a", **first), copy("b", revision=1, **revision)) == names


@pytest.mark.parametrize("sign", [{"prepared": "X"}, {"home": JOINED}])
def test_a_revision_corrects_the_rival_that_it_is_like(sign):
    assert stands(copy("a", **sign), copy("b"), copy("c", revision=1, **sign)) == "cb"


def test_a_revision_that_may_correct_either_rival_counts_before_both():
    assert stands(copy("b"), copy("c"), copy("a", revision=1)) == "acb"


def test_a_choice_passes_to_revisions_and_lapses_when_we_submit():
    rivals, choice = (copy("a", prepared="X"), copy("d")), chose("a", "ad")
    revisions = (copy("b", revision=1, prepared="X"), copy("c", revision=2, prepared="X"))
    assert stands(*rivals, choice=choice) == "ad"
    assert stands(*rivals, *revisions, choice=choice) == "cd"
    assert stands(*rivals, copy("e", ours=True), choice=choice) == "eda"
    assert stands(*rivals, copy("e", ours=True), choice=chose("a", "ade")) == "aed"


@pytest.mark.parametrize(
    ("names", "choice", "is_open"),
    [
        ("a", None, False),
        ("ab", None, True),
        ("ab", chose("a", "ab"), False),
        ("abc", chose("a", "ab"), True),
        ("ab", chose("c", "abc"), True),
    ],
)
def test_a_clash_is_settled_only_among_the_copies_that_were_seen(names, choice, is_open):
    assert judge([copy(name) for name in names], incident=HOME, choice=choice).is_open_clash is is_open


@pytest.mark.parametrize(
    ("copies", "counts", "unverified", "drafted"),
    [
        ([draft("a")], None, None, "a"),
        ([copy("a", unverified=True)], None, "a", None),
        ([draft("a", ours=True, unverified=True)], "a", None, None),
        ([copy("a"), draft("b"), copy("c", unverified=True)], "a", None, None),
        ([copy("a"), draft("b", revision=1), copy("c", revision=1, unverified=True)], "a", "c", "b"),
        ([copy("a"), copy("b", revision=1), draft("c", revision=1)], "b", None, None),
        ([draft("a", revision=1), draft("b")], None, None, "a"),
        ([draft("a"), draft("b"), draft("c", says="a")], None, None, "c"),
        ([draft("a"), draft("b", unverified=True)], None, None, "a"),
        ([draft("a"), copy("b", unverified=True)], None, "b", "a"),
        ([draft("a", unverified=True)], None, "a", None),
    ],
)
def test_a_draft_or_an_unverified_copy_is_kept_until_a_report_overtakes_it(copies, counts, unverified, drafted):
    standing = judge(copies, incident=HOME)
    found = [filed and filed.name for filed in (standing.counts, standing.unverified, standing.draft)]
    assert found == [counts, unverified, drafted]
    assert (standing.sequence, standing.shown.name) == (1, counts or unverified or drafted)
