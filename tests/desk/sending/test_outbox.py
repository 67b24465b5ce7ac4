import itertools
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path

import pytest

from ics209_tui.desk.receiving.answers import OutboxSource
from ics209_tui.desk.sending import outbox
from ics209_tui.desk.sending.parcels import Attempt
from ics209_tui.desk.workspace import Workspace
from ics209_tui.links.servers import MayHaveGone, WrongPassword
from ics209_tui.store import sent_log
from tests.support.commands import ics209, ok, submit
from tests.support.mail_server import PASSWORD, mail_server
from tests.support.network import free_port, wait_for
from tests.support.post_office import Killed, PostOffice, parsed
from tests.support.posts import NAME, Post
from tests.support.samples import FLOOD

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")
EOC = "eoc@example.org"


@pytest.fixture
def office(monkeypatch):
    submit(FLOOD)
    return PostOffice(monkeypatch)


def send(*more, report=NAME, to=EOC):
    return ics209("send", report, "--via", "email", "--to", to, *more)


def queue(office, *more, **how):
    office.is_down = True
    assert send("--queue", *more, **how).status == 0
    office.is_down = False


def listed():
    return [(row["state"], row["report"], row["to"]) for row in ok("outbox", "--json").json]


def states(report=NAME):
    return {row["address"]: row["state"] for row in ok("sent", report, "--json").json}


def only_id():
    (row,) = ok("outbox", "--json").json
    return row["id"]


def test_what_cannot_go_waits_and_goes_as_it_was_composed_with_no_password_stored(tmp_path, monkeypatch):
    monkeypatch.setenv("ICS209_SMTP_PASSWORD", PASSWORD)
    draft = Path("flood.toml")
    draft.write_text(FLOOD.read_text())
    with mail_server("starttls", smtp_user="icp") as mailbox:
        assert send(report=draft).status == 0
        mailbox.refusal = "451 Try later"
        waiting = send("--queue", report=draft)
        draft.write_text(FLOOD.read_text().replace("Mill Creek", "Other"))
        assert (waiting.status, "451 Try later" in waiting.out, ics209("outbox", "--send").status) == (0, True, 3)
        assert not any(PASSWORD.encode() in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
        mailbox.refusal = None
        ok("outbox", "--send")
        ok("outbox", "--send")
    direct, queued = (parsed(envelope.content) for envelope in mailbox.messages)
    assert (queued["Subject"], queued.get_content()) == (direct["Subject"], direct.get_content())
    assert os.listdir("data/outbox") == []


def test_a_failure_without_queue_is_kept_but_goes_only_when_asked(office):
    office.is_down = True
    assert send().status == 3
    office.is_down = False
    assert "Not tried (failed)" in ok("outbox", "--send").err
    assert (office.mails, listed(), states()) == ([], [("failed", "1", EOC)], {EOC: "failed"})
    ok("outbox", "--retry", only_id().lower())
    assert (len(office.mails), listed(), states()) == (1, [], {EOC: "sent"})


def test_sending_again_clears_the_failure(office):
    office.is_down = True
    send()
    send()
    assert len(listed()) == 1
    office.is_down = False
    send()
    assert (len(office.mails), listed()) == (1, [])


def test_an_address_that_the_server_refuses_does_not_wait_and_the_others_have_it():
    submit(FLOOD)
    with mail_server() as mailbox:
        mailbox.unknown_recipients = ["gone@example.org"]
        assert send("--queue", to=f"{EOC}, gone@example.org").status == 3
        ok("outbox", "--send")
        assert listed() == [("failed", "1", "gone@example.org")]
        assert states() == {EOC: "sent", "gone@example.org": "failed"}
        mailbox.unknown_recipients = []
        ok("outbox", "--retry", only_id())
    assert [envelope.rcpt_tos for envelope in mailbox.messages] == [[EOC], ["gone@example.org"]]


def test_may_have_gone_is_never_tried_again_unasked(office):
    office.error = MayHaveGone("It may have gone.")
    assert send("--queue").status == 3
    ok("outbox", "--send")
    assert (office.mails, listed(), ok("sent", NAME).out.startswith(f"{EOC}: may have gone")) == (
        [],
        [("may have gone", "1", EOC)],
        True,
    )
    ok("outbox", "--retry", only_id())
    assert (len(office.mails), listed()) == (1, [])


def test_cancelling_takes_it_out_and_forgets_a_mistyped_address(office):
    queue(office, to="eco@example.org")
    send()
    assert states() == {"eco@example.org": "queued", EOC: "sent"}
    ok("outbox", "--cancel", only_id())
    ok("outbox", "--send")
    assert ([to for to, _ in office.mails], states()) == ([EOC], {EOC: "sent"})
    assert ics209("outbox", "--cancel", "ZZZZZZ").status == 2


@pytest.mark.parametrize("is_sent_again", [True, False])
def test_a_revision_replaces_its_report_and_keeps_what_was_withheld(office, is_sent_again):
    queue(office, "--withhold-sensitive", "--format", "brief")
    post = Post("data")
    post.draft("revise", "77 acres")
    assert ("takes the place of report 1" in post.submit().err, states()) == (True, {EOC: "queued"})
    if is_sent_again:
        queue(office, "--withhold-sensitive", "--format", "brief")
    ok("outbox", "--send")
    ((_, data),) = office.mails
    assert all(words in data for words in (b"77 acres", b"REVISION", b"WITHHELD 31", b"ICS209/B"))
    assert (listed(), states(f"{NAME}@1r0"), states()) == ([], {EOC: "not sent"}, {EOC: "sent"})


def test_the_next_report_waits_behind_the_last_and_replaces_nothing(office):
    queue(office)
    post = Post("data")
    post.draft("next", "77 acres")
    post.submit()
    queue(office)
    ok("outbox", "--send")
    assert [parsed(data)["Subject"][-2:] for _, data in office.mails] == ["#1", "#2"]


@pytest.mark.parametrize("name", ["*.json", "*.parcel"])
@pytest.mark.parametrize("harm", [lambda data: data[:-9], lambda data: data.replace(b"e", b"o", 9), lambda _: b""])
def test_a_damaged_item_is_named_and_never_sent(office, name, harm):
    queue(office)
    (path,) = Path("data/outbox").glob(name)
    path.write_bytes(harm(path.read_bytes()))
    ics209("outbox", "--send")
    assert (office.mails, "damaged" in ok("outbox").out, states()[EOC] in ("failed", "not sent")) == ([], True, True)
    ok("outbox", "--cancel", only_id())
    assert listed() == []


def test_a_report_goes_even_if_the_outbox_cannot_be_written(office):
    Path("data/outbox").write_text("in the way")
    assert (send().status, len(office.mails), send("--queue").status) == (0, 1, 2)


def test_someone_with_no_server_leaves_it_for_someone_who_has(office):
    queue(office)
    ok("settings", "smtp_host", "")
    result = ics209("outbox", "--send")
    assert (result.status, "No SMTP server" in result.err, listed()) == (3, True, [("queued", "1", EOC)])


def test_a_watch_tries_after_a_pause_that_grows_and_says_each_cause_once(office):
    queue(office)
    now = datetime.now(UTC)
    source = OutboxSource(Workspace(Path("data"), clock=lambda: now))
    tries = []
    office.step = lambda name: tries.append(seconds) if name == "connecting" else None
    office.is_down = True
    said = []
    for seconds in range(0, 200, 4):
        said += source.fetch(None)
        office.is_down = seconds < 60
        now += timedelta(seconds=4)
    assert (tries, len(office.mails)) == ([8, 20, 40, 80], 1)
    assert ["link is down" in said[0].text, "Sent to" in said[1].text, len(said)] == [True, True, 2]
    events = [entry.event for entry in sent_log.entries(Workspace(Path("data")).library.named(NAME))]
    assert events == ["queued", "sent"]


def test_a_wrong_password_is_tried_once_for_all_that_wait(office):
    queue(office)
    queue(office, to="b@example.org")
    office.error = WrongPassword("Wrong.")
    assert (ics209("outbox", "--send").status, office.mails) == (3, [])


def test_many_programs_at_once_send_each_once(office):
    addresses = [f"eoc{number}@example.org" for number in range(6)]
    for address in addresses:
        queue(office, to=address)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: list(outbox.send_waiting(Workspace(Path("data")), Attempt())), range(4)))
    assert (sorted(to for to, _ in office.mails), listed()) == (addresses, [])


@pytest.mark.parametrize("is_revised", [False, True])
def test_killed_at_any_step_it_goes_once_or_is_shown_as_perhaps_gone(office, monkeypatch, is_revised):
    """The steps are each change to a file, and each stage of the talk with the server."""
    steps_left = 0

    def step(*_):
        nonlocal steps_left
        steps_left -= 1
        if steps_left == 0:
            raise Killed

    def after_a_step(real, *given, **more):
        step()
        return real(*given, **more)

    for name in ("replace", "unlink"):
        monkeypatch.setattr(os, name, partial(after_a_step, getattr(os, name)))
    office.step = step
    post = Post("data")
    endings = set()
    for fatal_step in itertools.count(1):
        address = f"eoc{fatal_step}@example.org"
        queue(office, to=address)
        if is_revised:
            post.draft("revise", f"{fatal_step} acres")
            with monkeypatch.context() as patch:  # as if `submit` were killed first, which leaves it to `--send`
                patch.setattr("ics209_tui.desk.sending.outbox.replace_revised", lambda _: [])
                post.submit()
        steps_left = fatal_step
        try:
            ok("outbox", "--send")
            break
        except Killed:
            ok("outbox", "--send")
        ending = (len(office.collect(address)), states()[address], *(row[0] for row in listed() if row[2] == address))
        endings.add(ending)
    assert endings == {(1, "sent"), (0, "failed", "may have gone"), (1, "failed", "may have gone")}


def test_a_program_that_is_really_killed_frees_its_item():
    submit(FLOOD)
    with mail_server(smtp_port=free_port()):
        ok("send", NAME, "--via", "email", "--to", EOC, "--queue")
    with mail_server() as mailbox:
        mailbox.final_delay = 30
        with subprocess.Popen([sys.executable, "-m", "ics209_tui", "outbox", "--send"]) as process:
            wait_for(lambda: mailbox.messages)
            ok("outbox", "--send")
            assert listed() == [("being sent", "1", EOC)]
            process.kill()
        ok("outbox", "--send")
    assert (len(mailbox.messages), listed()) == (1, [("may have gone", "1", EOC)])
