"""Advice to ask for a report again says whom to ask."""

from tests.support.fetching import mail
from tests.support.posts import Post, message
from tests.support.samples import flood
from tests.support.transit import sent


def test_a_damaged_report_among_many_mails_names_its_sender():
    good = mail(message("1 acre", sequence=1), sender="ann@example.org")
    damaged = mail(message("14 acres").replace("14 acres", "41 acres"), sender="bo@example.org")
    assert "Ask for it again. It came from bo@example.org." in Post("data").receive(good + damaged).err


def test_changes_that_wait_name_their_report_and_sender():
    post = Post("data")
    post.receive(mail(sent(flood({"incident.report_number": "3"}), since=flood()), sender="bo@example.org"))
    assert "in full. Report 3 from bo@example.org needs it." in post.ok("list").err
