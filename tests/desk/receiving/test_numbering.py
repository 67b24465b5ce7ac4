"""Forms from a county that has no ics209: out of order, with a stale number, or with a slip in the heading."""

from pathlib import Path

import pytest

from tests.support.fema_form import BY_HAND, stand_in, typed_into
from tests.support.posts import NAME, Post
from tests.support.samples import FLOOD

FIRE = BY_HAND["incident.name"]


@pytest.fixture
def post():
    return Post("data")


def form(day, number="", **more):
    """Its size is its day, in acres."""
    texts = {
        "version.initial": day == 1,
        "version.update": day > 1,
        "incident.report_number": number,
        "incident.size": f"{day} ac",
        "incident.period_from": f"8/{11 + day}/26 1800",
        "incident.period_to": f"8/{12 + day}/26 1800",
    }
    return typed_into(stand_in(), BY_HAND | texts | {key.replace("__", "."): text for key, text in more.items()})


def board(post):
    return [(row["reports"], row["size"], row["clash"]) for row in post.rows()]


def test_an_initial_that_comes_after_its_update_goes_before_it(post):
    post.receive(form(2))
    post.receive(form(1))
    assert board(post) == [(2, "2 acres", False)]
    assert post.size(f"{FIRE}@1") == "1 acre"


def test_an_older_form_with_no_free_number_is_set_aside_and_can_be_brought_back(post):
    post.receive(form(1))
    post.receive(form(3))
    told = post.receive(form(2)).err
    assert "older than report 2" in told
    assert post.size(FIRE) == "3 acres"
    assert "Already filed" in post.receive(form(2)).err
    post.ok(*told.partition("ics209 ")[2].split()[:3])
    assert post.size(FIRE) == "2 acres"


def test_the_next_form_counts_after_one_was_set_aside(post):
    for day in (1, 3, 2, 4):
        post.receive(form(day))
    assert (post.size(FIRE), post.rows()[0]["clash"]) == ("4 acres", False)


def test_a_stale_number_on_a_later_period_is_the_next_report(post):
    for day in (1, 2, 3):
        post.receive(form(day, "1"))
    assert board(post) == [(3, "3 acres", False)]
    for day in (1, 2, 3):
        assert "Already filed" in post.receive(form(day, "1")).err


def test_a_number_again_for_the_same_period_is_still_a_clash(post):
    post.receive(form(2, "2"))
    post.receive(form(2, "2", incident__period_to="8/14/26 1900", incident__size="9 ac"))
    assert board(post) == [(1, "9 acres", True)]


@pytest.mark.parametrize(
    ("slip", "difference"),
    [
        ({"incident__number": "26-412"}, "number"),
        ({"incident__name": "Elm St Fire"}, "name"),
        ({"incident__name": "Elm Street", "incident__number": "26-412"}, "name and number"),
        ({"start__date": "8/11/26"}, "start day"),
    ],
)
def test_a_slip_in_the_heading_is_pointed_out_and_joining_makes_no_clash(post, slip, difference):
    post.receive(form(1))
    post.receive(form(2))
    told = post.receive(form(3, **slip)).err
    assert f"only by its {difference}." in told
    post.ok(*told.partition("ics209 ")[2].split()[:3])
    assert board(post) == [(3, "3 acres", False)]


@pytest.mark.parametrize("number", ["", "26-0999"])
def test_another_incident_of_the_same_day_is_no_near_miss(post, number):
    post.receive(form(1))
    assert "join" not in post.receive(form(1, incident__name="Ash Fire", incident__number=number)).err


def test_our_own_form_is_already_filed_where_its_report_is(post):
    post.submit(FLOOD)
    Path("blank.pdf").write_bytes(stand_in())
    post.ok("render", NAME, "--format", "pdf", "--form", "blank.pdf", "-o", "ours.pdf")
    assert "Already filed" in post.ok("receive", "ours.pdf").err
    assert len(post.states()) == 1


def test_forms_that_come_together_are_filed_in_the_order_of_their_periods(post):
    for day in (1, 2, 3):
        Path(f"{day}.pdf").write_bytes(form(day))
    post.ok("receive", "3.pdf", "1.pdf", "2.pdf")
    assert [post.size(f"{FIRE}@{day}") for day in (1, 2, 3)] == ["1 acre", "2 acres", "3 acres"]
