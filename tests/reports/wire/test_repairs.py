import random

import pytest

from ics209_tui.links.containers import unpack
from ics209_tui.reports.wire import incoming
from ics209_tui.reports.wire.incoming import Message, find_messages
from ics209_tui.reports.wire.repairs import MAX_GUESSES, effort_for
from tests.support.manglings import ON_THE_WAY, WRAPPERS, as_a_chat_shows, curled, cut, rewritten, with_addresses
from tests.support.old_release import old_release  # noqa: F401
from tests.support.samples import FLOOD, awkward, flood
from tests.support.transit import content, received, sent

REPORT = with_addresses()
SENT = {format: sent(REPORT, format) for format in ("text", "brief", "packed")}


def words_read(text):
    (message,) = find_messages(unpack(text.encode()))
    assert isinstance(message, Message), message
    return message.header, content(message.report())


@pytest.mark.parametrize("format", SENT)
@pytest.mark.parametrize("way", ON_THE_WAY)
def test_what_the_way_did_is_undone(way, format):
    mangled = ON_THE_WAY[way](SENT[format])
    assert mangled != SENT[format] or format != "text"
    assert words_read(mangled) == words_read(SENT[format])


@pytest.mark.parametrize("way", ["Safe Links", "Proofpoint 3", "Outlook's targets", "cut at 64", "curled"])
@pytest.mark.parametrize("link", ["sms", "meshtastic"])
def test_it_is_undone_in_parts_too(workspace, link, way):
    assert content(received(workspace, ON_THE_WAY[way](sent(REPORT, "brief", link)))) == content(REPORT)


def test_what_looks_like_harm_in_the_writers_own_words_is_left():
    own = f"See {WRAPPERS['Safe Links']('https://example.org/a')[:70]} or Jo <mailto:jo@example.org>, not hxxp://a[.]b"
    text = sent(flood({"outlook.remarks": own + " but https://example.org/b"}))
    mangled = text.replace("https://example.org/b", WRAPPERS["Cisco"]("https://example.org/b"))
    assert words_read(mangled) == words_read(text)


@pytest.mark.parametrize("typed", ["www.example.org", "https://example.org", "example.org"])
def test_a_gateway_that_keeps_only_the_host_is_undone_where_that_was_all(typed):
    text = sent(flood({"outlook.remarks": f"See {typed} today."}))
    mangled = text.replace(typed, "https://protect-us.mimecast.com/s/0wSdCVON0g?domain=example.org")
    assert words_read(mangled) == words_read(text)


@pytest.mark.parametrize("way", ["Safe Links", "cut and paged", "all of a forward"])
def test_a_changed_figure_is_not_hidden_by_a_repair(way):
    (refusal,) = find_messages(unpack(ON_THE_WAY[way](SENT["text"].replace("14 sq mi", "41 sq mi")).encode()))
    assert "does not match its check code" in str(refusal)


def test_a_gateway_that_changes_where_an_address_leads_is_refused():
    (refusal,) = find_messages(rewritten(SENT["text"].replace("maps.example.org", "maps.example.net")))
    assert "does not match its check code" in str(refusal)


def test_few_enough_guesses_are_checked_to_leave_32_bits(monkeypatch):
    checked = []
    monkeypatch.setattr(incoming, "check_code", lambda words: checked.append(words) or "")
    three_ends = SENT["text"] + "END/AAAAAAAA END/BBBBBBBB"
    list(find_messages(cut(curled(rewritten(three_ends)), 64)))
    assert len(checked) == MAX_GUESSES < 2 ** (40 - 32)


def test_a_flood_of_damage_gets_few_guesses_and_a_plain_repair_still_works(monkeypatch):
    real, checked = incoming.check_code, []
    monkeypatch.setattr(incoming, "check_code", lambda words: checked.append(words) or real(words))
    monkeypatch.setattr(incoming, "_MAX_WASTED_EFFORT", effort_for(SENT["text"]))
    damaged = sent(flood()).replace("14 sq mi", "41 sq mi")
    *_, last = find_messages(damaged * 50 + rewritten(SENT["text"]))
    assert isinstance(last, Message)
    assert len(checked) <= MAX_GUESSES + 2 * 50


@pytest.mark.parametrize("format", ["text", "brief", "packed"])
@pytest.mark.parametrize("report", [REPORT, awkward()], ids=["addresses", "awkward"])
def test_parts_arrive_through_a_phone_and_a_chat_that_shows_styles(workspace, report, format):
    shown = as_a_chat_shows(curled(sent(report, format, "meshtastic")))
    assert content(received(workspace, shown)) == content(report)


@pytest.mark.parametrize("link", ["meshtastic", "sms"])
def test_packed_data_for_a_chat_holds_nothing_that_one_alters(link):
    rng = random.Random(209)
    report = flood({"outlook.remarks": rng.randbytes(600).hex()})
    assert not set(sent(report, "packed", link).partition("D64:")[2]) & set("*_~`'\"-\\[<&")


@pytest.mark.parametrize("format", ["text", "brief", "packed"])
def test_the_first_release_reads_what_we_write_for_a_chat(old_release, format):  # noqa: F811
    old_release.ok("receive", "-", stdin=sent(awkward(), format, "meshtastic").encode())
    ours = sent(awkward(), "brief")
    assert old_release.ok("render", ours.split()[1].partition(".")[0], "--format", "brief").out.split() == ours.split()


def test_the_first_releases_packed_parts_arrive_through_a_phone(old_release, workspace):  # noqa: F811
    parts = old_release.ok("render", FLOOD, "--format", "packed", "--link", "meshtastic").out
    assert "’" in curled(parts)
    assert received(workspace, curled(parts)).title == "Mill Creek Flood"
