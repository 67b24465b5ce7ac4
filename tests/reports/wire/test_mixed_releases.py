"""Changes to a report that the real release 1.0.0 sent arrive, whichever end has since upgraded."""

from pathlib import Path

import pytest

from ics209_tui.reports.wire.sheet import to_sheet
from ics209_tui.store.draft_file import dump, load
from tests.support.commands import ics209, ok
from tests.support.old_release import old_release  # noqa: F401
from tests.support.samples import changed, flood

SUBMIT = ("--accept-warnings", "--fatalities-cleared")
NEWS = {"summary.events": "The creek is falling.", "outlook.cost_to_date": "190000"}
RESPELLED = {
    "routing.sent_to": "State EOC, by KØABC",
    "outlook.objectives": "\uf0b7 Account for every resident.\n▪ Thank Søren.",
    "safety.remarks": "WØXYZ told the coroner.",  # a sensitive block
    "resources.cooperators": "NØARC",
}
MISREAD = {
    "incident.zone": "San Juan",
    "incident.size": "12\u202f500 acres",
    "outlook.final_size": "15\u00a0000 ac",
    "location.state": "N. Mariana Islands",
    "location.longitude": "145.7",
}
REFUSED = {
    "incident.version": "U",
    "routing.prepared_at": "Fri, 04/03/2026 - 05:45",
    "public.evacuated.to_date": "12\u202f500",
    "structures.other.damaged": "Nil.",
    "location.latitude": "3912.08N",
    "location.utm": "16S 05 93134   43 39681",
}
CASES = {"respelled": RESPELLED, "misread": MISREAD, "both": RESPELLED | MISREAD, "refused": REFUSED | RESPELLED}
SUBMITTED = ("respelled", "misread", "both")
UPGRADES = [
    *((upgraded, case) for upgraded in ("sender", "both") for case in SUBMITTED),
    *((upgraded, case) for upgraded in ("receiver", "receiver, beforehand") for case in CASES),
]
FORMATS = pytest.mark.parametrize("form", ["text", "brief", "packed"])


class Post:
    """A data folder, and the release that runs on it."""

    def __init__(self, name, release):
        self.name, self.release = name, release

    def run(self, *arguments, stdin=b""):
        return self.release(*arguments, "--data-dir", self.name, stdin=stdin)

    def path(self, *arguments, stdin=b""):
        return Path(self.run(*arguments, stdin=stdin).out.strip())

    def send(self, receiver, report, form, *options):
        message = self.run("render", report, "--format", form, *options).data
        return receiver.path("receive", "-", stdin=message)


def first_report(sender, case):
    draft = Path("first.toml")
    if case == "refused":  # 1.0.0 would not submit these, but sent the draft
        draft.write_bytes(dump(flood(CASES[case] | {"record.id": "F100D001", "record.sequence": "1"})))
        return draft
    draft.write_bytes(dump(flood(CASES[case])))
    return sender.path("submit", draft, *SUBMIT)


def second_report(sender, first, case):
    if case == "refused":
        draft = Path("second.toml")
        draft.write_bytes(dump(changed(load(first).report, NEWS | {"record.sequence": "2"})))
        return draft
    draft = sender.path("next", first)
    signed = {key: flood()[key] for key in flood().values if key.startswith("routing.") and key not in CASES[case]}
    draft.write_bytes(dump(changed(load(draft).report, signed | NEWS)))
    return sender.path("submit", draft, *SUBMIT)


def sheet(path):
    return to_sheet(load(path).report)


def assert_arrived(sender, second, receiver, copy, form):
    """The changes give what the whole report would have given."""
    whole = sender.send(Post(f"{receiver.name}-whole", receiver.release), second, form)
    assert load(copy).report["summary.events"] == NEWS["summary.events"]
    assert sheet(copy) == sheet(whole)


@pytest.fixture
def old(old_release):  # noqa: F811
    return old_release.ok


@FORMATS
@pytest.mark.parametrize(("upgraded", "case"), UPGRADES)
def test_changes_arrive(old, upgraded, case, form):
    sender = Post("sender", old)
    receiver = Post("receiver", ok if upgraded == "receiver, beforehand" else old)
    first = first_report(sender, case)
    sender.send(receiver, first, form)
    if upgraded in ("sender", "both"):
        sender.release = ok
    if upgraded != "sender":
        receiver.release = ok
    second = second_report(sender, first, case)
    copy = sender.send(receiver, second, form, "--since", first)
    assert_arrived(sender, second, receiver, copy, form)


@FORMATS
@pytest.mark.parametrize("case", SUBMITTED)
def test_changes_pass_through_a_relay_that_upgrades(old, case, form):
    sender, relay, receiver = (Post(name, old) for name in ("sender", "relay", "receiver"))
    first = first_report(sender, case)
    relayed_first = sender.send(relay, first, form)
    relay.send(receiver, relayed_first, form)
    relay.release = ok
    second = second_report(sender, first, case)
    relayed_second = sender.send(relay, second, form, "--since", first)
    copy = relay.send(receiver, relayed_second, form, "--since", relayed_first)
    assert_arrived(relay, relayed_second, receiver, copy, form)


@FORMATS
@pytest.mark.parametrize("upgraded", ["sender", "both", "relay"])
def test_changes_to_a_draft_that_is_now_read_otherwise_wait_for_it_in_full(old_release, upgraded, form):  # noqa: F811
    """A draft has no text record, so nothing tells a sender who has upgraded how it went out."""
    sender, receiver = Post("sender", old_release.ok), Post("receiver", old_release.ok)
    first = first_report(sender, "refused")
    second = second_report(sender, first, "refused")
    if upgraded == "relay":
        origin = Post("origin", old_release.ok)
        first, second = origin.send(sender, first, form), origin.send(sender, second, form)
    sender.send(receiver, first, form)
    sender.release = ok
    receiver.release = ics209 if upgraded == "both" else old_release
    changes = sender.run("render", second, "--format", form, "--since", first).data
    refusal = receiver.run("receive", "-", stdin=changes)
    assert refusal.status != 0
    assert "Ask for report 1 in full" in refusal.err
    whole = sender.run("render", first, "--format", form).data
    filed = receiver.run("receive", "-", stdin=whole).out.splitlines()
    assert sheet(Path(filed[-1])) == sheet(second)


@FORMATS
def test_the_old_release_receives_what_is_written_today(old, form):
    sender, receiver = Post("sender", ok), Post("receiver", old)
    Path("first.toml").write_bytes(dump(flood(RESPELLED | MISREAD | REFUSED)))
    first = sender.path("submit", "first.toml", *SUBMIT)
    copy = sender.send(receiver, first, form)
    assert load(copy).report["routing.sent_to"] == "State EOC, by K0ABC"
    assert sheet(copy) == sheet(first)
    second = second_report(sender, first, "both")
    assert sheet(sender.send(receiver, second, form, "--since", first)) == sheet(second)
