"""A report from one post to another by radio, with both ends in this process and an air that has its own clock."""

import random
from pathlib import Path

import pytest

from ics209_tui.desk import radios
from ics209_tui.desk.receiving.answers import OutboxSource
from ics209_tui.desk.receiving.fetching.radio import RadioSource
from ics209_tui.desk.sending import chasing, clerk
from ics209_tui.desk.workspace import Workspace
from ics209_tui.errors import SendFailed
from ics209_tui.links.radio import exchange, listener
from ics209_tui.links.radio.station import Heard
from tests.support.commands import ok
from tests.support.posts import NAME, Post, edit
from tests.support.radios import Air, receipt_of
from tests.support.samples import FLOOD


class Net:
    """N0AAA sends with the command, and N0BBB watches."""

    def __init__(self, monkeypatch):
        self.air = Air()
        self.said = []  # by the watch
        monkeypatch.setattr(radios.RadioKind, "connect", lambda _, settings: self.air.radio(settings["call_sign"]))
        self.near, self.far = Post("data"), Post("far")
        self.workspace = Workspace(self.far.folder)
        for key, value in {"kiss_host": "localhost", "radio_replies": "on", "call_sign": "N0BBB"}.items():
            self.workspace.settings.change(key, value)
        ok("settings", "call_sign", "N0AAA")
        self.source = RadioSource(self.workspace, radios.KISS)
        self.air.meanwhile = self.watch
        self.air.wait(0)
        self.receipt = receipt_of(self.near.submit(FLOOD))

    def watch(self):
        self.said += [note.text for note in self.source.fetch(None)]

    def send(self, *more, to="N0BBB", report=NAME):
        result = self.near("send", report, "--via", "kiss", "--to", to, *more)
        self.air.wait(60)
        return result

    def call(self, *texts, sender="N0CCC", to="N0BBB", wait=60):
        """Another station transmits, and does not say when it has finished."""
        for text in texts:
            self.air.carry(Heard(text, sender, to))
        self.air.wait(0)
        self.air.wait(wait)

    def lose_once(self, *marks):
        """The first frame that has each mark in it."""
        left = list(marks)

        def loses(frame):
            found = next((mark for mark in left if mark in frame.text), None)
            return bool(found) and not left.remove(found)

        self.air.loses = loses

    @property
    def numbers(self):
        return [int(text.split(":")[2].split("/")[0]) for text in self.air.texts("N0AAA")]

    @property
    def answers(self):
        return [text.split()[1] for text in self.air.texts("N0BBB")]

    @property
    def delivery(self):
        return self.near.rows()[0]["delivery"]

    def has_it(self):
        ours = self.near.ok("render", NAME, "--format", "brief", "--withhold-sensitive")
        return self.far("render", NAME, "--format", "brief").out == ours.out


@pytest.fixture
def net(monkeypatch):
    net = Net(monkeypatch)
    yield net
    net.source.close()


@pytest.mark.parametrize("format", ["text", "brief", "packed"])
def test_on_a_clean_channel_each_part_goes_once_and_the_receipt_comes(net, format):
    result = net.send("--format", format)
    assert (result.status, "Received by N0BBB" in result.out) == (0, True)
    assert net.numbers == list(range(1, len(net.numbers) + 1)) and net.answers == ["GOT"]
    assert net.has_it() and net.delivery == "received"
    assert max(len(frame.text) for frame in net.air.frames) <= 256
    assert "Sending to N0BBB: part 2 of" in result.err


@pytest.mark.parametrize(
    ("lost", "sent_again", "answers"),
    [
        ([":2/", ":4/"], [2, 4], ["RESEND", "GOT"]),
        ([" K"], [-1], ["RESEND", "GOT"]),
        ([":2/", "RESEND"], [-1, 2], ["RESEND", "RESEND", "GOT"]),
        (["GOT"], [-1], ["GOT", "GOT"]),
        ([":2/", ":2/", "GOT"], [2, 2, 2], ["RESEND", "GOT", "GOT"]),
    ],
    ids=["parts", "the last part", "the request", "the receipt", "a part twice, and the receipt"],
)
def test_what_is_lost_is_recovered_and_nothing_else_goes_again(net, lost, sent_again, answers):
    net.lose_once(*lost)
    assert "Received" in net.send("--format", "packed").out
    last = max(net.numbers)
    assert net.numbers[last:] == [last if number == -1 else number for number in sent_again]
    assert net.answers == answers and net.has_it()
    assert net.far.states() == ["rx submitted"]


def test_a_turn_that_is_lost_whole_is_asked_for(net):
    net.air.loses = lambda frame: not any(one.is_over for one in net.air.frames[:-1])
    assert "Received" in net.send("--format", "packed").out and net.has_it()


@pytest.mark.parametrize("seed", range(5))
def test_with_a_frame_in_five_lost_it_still_arrives(net, seed):
    chance = random.Random(seed)
    net.air.loses = lambda frame: chance.random() < 0.2
    assert "Received" in net.send().out and net.has_it()


def test_with_no_answer_it_is_sent_and_not_confirmed_and_never_tried_again_unasked(net):
    ok("settings", "radio_replies", "off")  # while the watch runs
    result = net.send("--queue")
    assert (result.status, "sent, not confirmed" in result.out, net.delivery) == (0, True, "sent")
    assert net.numbers.count(max(net.numbers)) == exchange.MAX_TRIES
    assert net.answers == [] and net.has_it()
    count = len(net.air.frames)
    net.near("outbox", "--send")
    assert len(net.air.frames) == count
    assert sum("Already filed" in line for line in net.said) == 1


def test_a_part_that_never_gets_through_is_named(net):
    net.air.loses = lambda frame: ":3/" in frame.text
    assert "sent, not confirmed. It still lacked part 3" in net.send().out
    assert net.numbers.count(3) == 1 + exchange.MAX_TRIES


def test_a_station_that_keeps_asking_for_other_parts_is_given_up_on(net):
    def ask():
        if net.air.frames[-1].sender == "N0AAA":
            name = net.air.frames[0].text[4:8]
            net.air.carry(Heard(f"209 RESEND {name} {len(net.answers) % 2 + 1},9999", "N0BBB", "N0AAA"))

    net.air.meanwhile = ask
    assert "sent, not confirmed" in net.send().out
    assert len(net.answers) == exchange.MAX_TURNS


@pytest.mark.parametrize("sender", ["N0CCC", "N0BBB"])
def test_only_that_stations_receipt_for_that_report_confirms_it(net, sender):
    anothers = receipt_of(Post("other").submit(edit("other.toml", {"incident.size": "3 acres"})))
    line = net.receipt if sender == "N0CCC" else anothers
    net.air.meanwhile = lambda: net.air.frames[-1].is_over and net.air.carry(Heard(line, sender, "N0AAA"))
    assert "sent, not confirmed" in net.send().out and net.delivery == "sent"


def test_changes_whose_base_is_missing_are_followed_by_the_whole_report(net):
    net.near.draft("next", "15 sq mi")
    net.near.submit()
    assert "Received" in net.send("--since", f"{NAME}@1").out
    assert net.answers[0] == "NEED" and net.has_it() and net.delivery == "received"


@pytest.mark.parametrize("to", ["N0BBB-1", "N0CCC"])
def test_what_is_overheard_is_filed_and_not_answered(net, to):
    assert "sent, not confirmed" in net.send(to=to).out
    assert net.has_it() and net.answers == []


def test_a_station_with_no_call_sign_listens_and_never_transmits(net):
    message = net.near.ok("render", NAME, "--link", "aprs", "--format", "packed").out
    net.workspace.settings.change("call_sign", "")
    net.call()
    net.call(*message.splitlines())
    result = net.send()
    assert (result.status, "call_sign" in result.err) == (2, True)
    assert net.has_it() and {frame.sender for frame in net.air.frames} == {"N0CCC"}


def test_a_whole_message_from_another_program_is_filed_however_its_frames_cut_it(net):
    message = net.near.ok("render", NAME, "--link", "packet").out
    net.call(*(message[start : start + 128] for start in range(0, len(message), 128)), wait=5)
    assert net.has_it() and net.answers == ["GOT"]


def test_two_stations_at_once_are_each_answered(net):
    parts = net.near.ok("render", NAME, "--link", "aprs", "--format", "packed").out.splitlines()
    others = ok("render", "--link", "sms", "--format", "packed", edit("x.toml", {"incident.number": "7"})).out
    for ours, theirs in zip(parts[1:], others.splitlines() * 9, strict=False):
        net.air.carry(Heard(ours, "N0CCC", "N0BBB"))
        net.air.carry(Heard(theirs, "N0DDD", "N0BBB"))
    net.call()
    assert {frame.to: frame.text.split()[1] for frame in net.air.frames if frame.sender == "N0BBB"} == {
        "N0CCC": "RESEND",
        "N0DDD": "GOT",
    }


def test_an_answer_is_never_answered_and_others_answers_are_not_news(net):
    net.call(net.receipt, "209 RESEND ABCD 1-3", "chatter", to="N0DDD")
    assert net.said == []
    net.call(net.receipt, "209 RESEND ABCD 1-3")
    assert net.answers == []


def test_answers_are_bounded(net, monkeypatch):
    monkeypatch.setattr(listener, "MOST_ANSWERS", 3)
    net.source.close()
    net.source = RadioSource(net.workspace, radios.KISS)
    net.call()
    last = net.near.ok("render", NAME, "--link", "sms").out.splitlines()[-1]
    for _ in range(5):
        net.call(last, wait=10)
    assert len(net.answers) == 3
    net.call(last, wait=600)
    assert len(net.answers) == 4


@pytest.mark.parametrize(("allowed", "is_filed"), [("N0AAA", True), ("N0CCC", False)])
def test_fetch_from_names_the_stations_that_are_filed_and_answered(net, allowed, is_filed):
    net.workspace.settings.change("fetch_from", allowed)
    ok("settings", "call_sign", "N0AAA-7")
    assert ("Received" in net.send().out, net.has_it()) == (is_filed, is_filed)
    assert any("not in fetch_from" in line for line in net.said) != is_filed


def test_a_receipt_that_comes_late_is_taken_by_the_senders_watch(net):
    net.air.loses = lambda frame: frame.sender == "N0BBB"
    net.send()
    receipt = net.air.frames[-1]
    net.air.loses = lambda frame: False
    net.source.close()
    net.source = RadioSource(Workspace(net.near.folder), radios.KISS)
    net.call()
    net.air.carry(receipt)
    net.call()
    assert net.delivery == "received"


def test_a_summary_goes_once_and_is_shown_at_the_far_end(net):
    assert "sent, not confirmed" in net.send("--format", "summary").out
    assert len(net.air.frames) == 1 and "Mill Creek Flood" in " ".join(net.said)
    (item,) = net.far.ok("tray", "--json").json
    assert "23 destroyed" in net.far.ok("tray", item["key"]).out


def test_sensitive_blocks_stay_off_the_air_unless_they_are_asked_for(net):
    net.send()
    assert "WITHHELD" in net.air.frames[0].text
    assert net.far.ok("render", NAME, "--format", "json").json["totals"]["public"]["to_date"] is None
    assert "Evacuated" not in " ".join(net.air.texts("N0AAA"))
    net.send("--include-sensitive")
    assert "Evacuated" in " ".join(net.air.texts("N0AAA"))


def test_a_held_death_stays_off_the_air_even_with_the_sensitive_blocks(net):
    edit(net.near.ok("next", NAME).out, {"public.fatalities.period": "7000", "public.fatalities.to_date": "7001"})
    net.near.ok("submit", NAME, "--accept-warnings", "--incomplete", "--hold-fatalities")
    assert "Received" in net.send("--include-sensitive").out
    on_the_air = " ".join(net.air.texts("N0AAA"))
    assert "pending" in on_the_air and not any(count in on_the_air for count in ("7000", "7,000", "7001", "7,001"))


def test_ctrl_c_stops_it_and_it_is_not_called_sent(net):
    def interrupt(frame):
        if ":3/" in frame.text:
            raise KeyboardInterrupt

    net.air.loses = interrupt
    result = net.send()
    assert "Stopped before N0BBB had all of it. It is silent." in result.out + result.err
    assert (net.numbers, net.delivery) == ([1, 2, 3], "not sent")


def test_a_radio_that_is_lost_midway_may_have_sent_it(net):
    def fail(frame):
        if frame.is_over and frame.sender == "N0AAA":
            raise SendFailed("Lost the TNC.")

    net.air.loses = fail
    result = net.send("--queue")
    assert "Lost the TNC. Some or all of the report had gone" in result.out + result.err
    count = len(net.numbers)
    net.near("outbox", "--send")
    assert len(net.numbers) == count


def refuse(*_):
    raise SendFailed("Cannot reach the TNC.")


def test_a_report_waits_in_the_outbox_while_the_radio_is_off(net, monkeypatch):
    with monkeypatch.context() as radio_off:
        radio_off.setattr(radios.RadioKind, "connect", refuse)
        assert net.send().status == 3
        assert (net.send("--queue").status, net.delivery) == (0, "queued")
    net.near.ok("outbox", "--send")
    assert net.has_it() and net.delivery == "received"


@pytest.mark.parametrize("replies", ["on", "off"])
def test_a_watch_transmits_what_waits_only_with_radio_replies_on(net, monkeypatch, replies):
    ok("settings", "radio_replies", replies)
    monkeypatch.setattr(clerk, "_FIRST_PAUSE", 0)
    with monkeypatch.context() as radio_off:
        radio_off.setattr(radios.RadioKind, "connect", refuse)
        queued = net.send("--queue")
    list(OutboxSource(Workspace(net.near.folder)).fetch(None))
    says_why = "nothing is transmitted unasked" in queued.out + queued.err
    assert (net.delivery, says_why) == (("received", False) if replies == "on" else ("queued", True))


def test_a_report_that_would_hold_the_channel_for_long_is_refused(net):
    result = net.send(report=edit(Path("long.toml"), {"summary.events": "The river rose. " * 4000}))
    assert (result.status, "200 is the limit" in result.err, net.air.frames) == (2, True, [])


def test_what_nobody_answered_is_unconfirmed_at_once(net):
    net.air.loses = lambda frame: True
    net.send()
    assert ": sent, not confirmed" in net.near.ok("sent", NAME).out.splitlines()[0]
    assert "Report 1: sent, not confirmed" in net.near.ok("history", NAME).out


@pytest.mark.parametrize("is_tried", [True, False], ids=["unheard", "never sent"])
def test_a_correction_that_did_not_arrive_is_told_of_until_it_does(net, is_tried):
    warning = "may lack the correction 1r1"
    net.send()
    net.near.draft("revise", "9 sq mi")
    net.near.submit()
    if is_tried:
        net.lose_once(*["209:"] * 1000)
        assert "No answer came" in net.send().out
        net.lose_once()
    net.near.draft("next", "20 sq mi")
    net.near.submit()
    assert warning not in net.send("--dry-run", to="N0CCC").err
    assert warning in net.send().err
    assert "Received" in net.send(report=f"{NAME}@1r1").out
    assert warning not in net.send("--dry-run").err


def test_a_superseded_copy_is_said_to_be_so(net):
    net.near.draft("revise", "9 sq mi")
    net.near.submit()
    assert "superseded: report 1r1 corrects it" in net.send("--dry-run", report=f"{NAME}@1.1").err
    assert "superseded" not in net.send("--dry-run").err


def test_sensitive_blocks_that_go_on_the_air_are_named(net):
    assert "anyone who listens can read it: sensitive blocks 31, 33" in net.send("--include-sensitive", "--dry-run").err
    assert "anyone who listens" not in net.send("--dry-run").err


@pytest.mark.parametrize("typed", ["NOCALL", "mycall-1", "EOC"])
def test_a_name_with_no_digit_is_no_call_sign(net, typed):
    result = net.near("settings", "call_sign", typed)
    assert (result.status, "is not a call sign" in result.err) == (2, True)


def test_a_reminder_is_known_on_the_air_where_it_has_no_subject(net):
    net.send()
    [row] = net.workspace.library.index.fresh()
    reminder = chasing.reminder(net.workspace, row, to="N0AAA", via="kiss")
    net.call(" ".join(reminder.parcel.data.decode().split()))
    assert "It is a reminder" in net.far.ok("tray").out
