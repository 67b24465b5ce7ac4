"""Clashes, joins and damaged reports, by keys."""

from pathlib import Path

from tests.support.console import opened
from tests.support.posts import NAME, Post, clashing_posts, message, two_posts


async def test_a_clash_is_compared_and_settled_from_the_board(workspace):
    ours, _ = clashing_posts()
    async with opened(workspace) as console:
        assert "CLASH" in console.text
        await console.type("<c-o>compare<enter><down>")
        await console.until("15 acres -> 19 acres")
        await console.type("<c-t>")
        assert (ours.size(), "chosen" in console.line_with("19 acres")) == ("19 acres", True)
        await console.type("<c-z>")
        assert ours.size() == "15 acres"
        await console.type("<c-o>aside<enter>")
        assert "CLASH" not in console.text
        await console.type("<c-o>aside<enter>")
        assert ours.states()[:2] == ["CLASH, stands", "CLASH"]


async def test_the_history_shows_the_sender_and_the_changes_under_or_beside_the_list(workspace):
    post = Post("data")
    post.receive(message("1 acre", sequence=1))
    post.receive("From: Jo [b]Doe <jo@example.org>\nSubject: x\n\n" + message("2 acres"))
    for size in ((80, 24), (160, 45), (60, 16)):
        async with opened(workspace, size=size) as console:
            await console.type("<f3>")
            assert "Doe" in console.words and "jo@example.org" in console.words
            assert ("d shows all" if size[0] == 60 else "1 acre -> 2 acres") in console.words
            assert ("Changes from 1 to 2" in console.lines[1]) == (size[0] == 160)


async def test_an_open_history_shows_what_arrives(workspace):
    post = Post("data")
    post.receive(message("1 acre", sequence=1))
    async with opened(workspace) as console:
        await console.type("<f3>")
        post.receive(message("2 acres"))
        await console.until("2 acres")


async def test_two_incidents_are_joined_and_parted(workspace):
    post = Post("data")
    post.receive(message("1 acre", sequence=1, identifier="AAAAAAAA") + message("2 acres", identifier="BBBBBBBB"))
    async with opened(workspace) as console:
        await console.type("<c-o>join<enter><enter>")  # its namesake is proposed
        assert ([row["reports"] for row in post.rows()], "1 in all" in console.words) == ([2], True)
        await console.type("<f3><c-o>undo join<enter>")
        assert len(post.rows()) == 2
        await console.type("<c-z>")
        assert len(post.rows()) == 1


async def test_a_damaged_report_is_shown_and_a_key_keeps_it(workspace):
    Path("bad.txt").write_text(message("14 acres").replace("14 acres", "41 acres"))
    async with opened(workspace) as console:
        await console.type("<c-v>bad.txt<enter><enter>")
        assert "DAMAGED" in console.text and "41 acres" in console.text
        await console.type("<esc>")
        assert Post("data").rows() == []
        await console.type("<c-v>bad.txt<enter>u")
        assert "UNVERIFIED" in console.line_with("41 acres")
        assert "no report can be started" in " ".join((await console.type("<c-n>")).split())


async def test_submitting_asks_about_a_report_that_came_while_the_draft_was_open(workspace):
    ours, theirs = two_posts()
    theirs.draft("next", "19 acres")
    theirs.submit()
    async with opened(workspace) as console:
        await console.type("<c-n>")
        theirs.send(ours)
        await console.type("<c-r>s")
        assert "Another post has filed a report 2" in console.words
        await console.type("<c-k><c-k>A. Example<enter>")
        assert "CLASH" in console.words
    assert ours.states(NAME)[:2] == ["CLASH, stands", "CLASH"]


async def test_undoing_a_join_goes_back_to_the_incident_that_was_on_screen(workspace):
    post = Post("data")
    post.receive(message("1 acre", sequence=1, identifier="AAAAAAAA") + message("2 acres", identifier="BBBBBBBB"))
    async with opened(workspace) as console:
        await console.type("<f3>")
        title = console.lines[0]
        await console.type("<c-o>join<enter><enter>")
        assert console.lines[0] != title
        await console.type("<c-z>")
        assert console.lines[0] == title
