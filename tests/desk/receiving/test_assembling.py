from ics209_tui.desk.receiving.assembling import awaited_parts, gather
from ics209_tui.links.containers import Arrival
from ics209_tui.reports.wire.incoming import Damaged, Message
from ics209_tui.store.inbox import Inbox
from tests.support.samples import flood
from tests.support.transit import content, sent

PARTS = sent(flood(), "brief", "sms").splitlines()
NAME = PARTS[0][4:8]


def gathered(inbox, parts, sender=""):
    return gather(inbox, [Arrival("\n".join(parts), sender)])


def test_two_who_each_bring_half_at_once_make_the_whole(tmp_path, monkeypatch):
    first, second = Inbox(tmp_path), Inbox(tmp_path)
    put = first.put

    def put_after_the_other_has_finished(name, text):
        assert gathered(second, PARTS[1::2]).requests
        put(name, text)

    monkeypatch.setattr(first, "put", put_after_the_other_has_finished)
    ((message, *_),) = gathered(first, PARTS[::2]).found
    assert content(message.report()) == content(flood())
    assert awaited_parts(first) == []


def test_the_sender_of_the_last_part_is_named(tmp_path):
    inbox = Inbox(tmp_path)
    gathered(inbox, PARTS[1:], "a@example.org")
    assert awaited_parts(inbox) == [f"209 RESEND {NAME} 1"]
    assert [found.arrival.sender for found in gathered(inbox, PARTS[:1], "b@example.org").found] == ["b@example.org"]


def test_a_damaged_part_leaves_the_report_legible_and_is_asked_for_again(tmp_path):
    inbox = Inbox(tmp_path)
    number = next(number for number, part in enumerate(PARTS, 1) if "14 sq mi" in part)
    result = gathered(inbox, [part.replace("14 sq mi", "41 sq mi") for part in PARTS])
    ((found, *_),) = result.found
    assert isinstance(found, Damaged)
    assert (found.message.report()["incident.size"], found.notes) == (
        "41 sq mi (est.)",
        [f"The damage is in part {number}."],
    )
    assert list(result.requests) == [f"209 RESEND {NAME} {number}"]
    assert gathered(inbox, [PARTS[number - 1]]).found[0].item.report()["incident.size"] == "14 sq mi (est.)"


def test_damage_to_a_parts_own_check_alone_does_no_harm(tmp_path):
    result = gathered(Inbox(tmp_path), [PARTS[0][:-4] + "0000", *PARTS[1:]])
    assert ([type(found.item) for found in result.found], result.requests) == ([Message], {})


def test_other_mail_holds_nothing(tmp_path):
    assert gathered(Inbox(tmp_path), ["Lunch at 12:09?"]).found == []
