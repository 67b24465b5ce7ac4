"""Nothing that leaves this machine depends on a held value."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ics209_tui import render
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.editing import approval
from ics209_tui.figures.changes import changes
from ics209_tui.form import holding
from ics209_tui.form.rolling import next_report, revision_of
from ics209_tui.links.profiles import LINKS
from ics209_tui.reports.formats import FORMATS, Options
from ics209_tui.reports.naming import subject
from ics209_tui.reports.outgoing import prepare
from ics209_tui.reports.summary import summarise
from tests.reports.test_now import received
from tests.support.samples import NOW, changed, flood

EVENTS = "summary.events"
SECRETS = st.tuples(
    st.integers(1, 999),
    st.text(st.characters(codec="utf-8", categories=["L", "N", "P", "S"]), min_size=1, max_size=40),
)
CHOICES = [Choice(name) for name in FORMATS if name not in ("eml", "pdf")]
CHOICES += [Choice("text", withhold=True), Choice("summary", link=next(iter(LINKS)))]


def first(dead):
    counts = {"public.fatalities.period": "", "public.fatalities.to_date": dead}
    return flood(counts | {"record.id": "ABCDEFGH", "record.sequence": "2", "record.submitted": "true"})


def with_secret(previous, secret, *, table="public", key=EVENTS, is_typed_over=False):
    """The next report, as a preparer would come to it: a count and a passage typed, signed, and then held."""
    number, words = secret
    draft = next_report(previous)
    period, to_date = holding.death_keys(table)
    counts = {period: str(number), to_date: str(number + 1000)}
    draft = changed(draft, counts | {key: f"Ice fell. {words} Roads are shut."})
    draft.record.source = draft.record.seal = f"hash of {secret}"
    draft.record.conflicts = [json.dumps([key, words])]
    draft = holding.with_passage_held(draft, key, len("Ice fell. "), len(f"Ice fell. {words}"))
    draft = holding.with_deaths_held(draft, previous)
    if is_typed_over:
        draft = changed(draft, counts)
    approval.sign(draft, "A. Example", NOW)
    return draft


def all_that_leaves(report, earlier):
    sent = [changes(earlier, report), summarise(report, earlier, revised=earlier), subject(prepare(report))]
    for choice in CHOICES:
        options = Options(previous=earlier, revised=earlier)
        composed = compose(report, choice, None, options)
        sent += [composed.data, composed.notices, composed.stem]
        if FORMATS[choice.format].carries_changes:
            sent.append(compose(report, choice, earlier, options).data)
    return sent


@settings(max_examples=12, derandomize=True, deadline=None)
@given(
    secrets=st.tuples(SECRETS, SECRETS),
    cleared=st.sampled_from(["", "0", "2"]),
    table=st.sampled_from(["public", "responders"]),
    key=st.sampled_from([EVENTS, "safety.remarks", "needs.h12", "outlook.remarks"]),
    is_typed_over=st.booleans(),
    then=st.sampled_from([None, next_report, revision_of]),
)
def test_two_reports_that_differ_only_in_what_is_held_go_out_alike(secrets, cleared, table, key, is_typed_over, then):
    previous = first(cleared)
    outputs = []
    for secret in secrets:
        report = with_secret(previous, secret, table=table, key=key, is_typed_over=is_typed_over)
        outputs.append(all_that_leaves(then(report), report) if then else all_that_leaves(report, previous))
    assert outputs[0] == outputs[1]


def test_paper_and_mail_are_alike_too():
    one, other = (with_secret(first("2"), secret, is_typed_over=True) for secret in ((1, "One died."), (77, "Many.")))
    assert render(one, "pdf") == render(other, "pdf")
    assert render(one, "eml").partition(b"\r\n\r\n")[2] == render(other, "eml").partition(b"\r\n\r\n")[2] != b""


@pytest.mark.parametrize(
    ("cleared", "summary", "cell"),
    [("2", "at least 2 dead (count pending)", "at least 2"), ("0", "count of dead pending", "pending")],
)
def test_what_a_reader_is_told(cleared, summary, cell):
    report = with_secret(first(cleared), (1, "One died."))
    assert f"Public, to date: {summary}," in summarise(report)
    assert f"| Fatalities | pending | {cell} |" in render(report, "markdown").decode()
    assert "public.to_date" in json.loads(render(report, "json"))["totals"]["partial"]


def test_a_void_signature_does_not_go_out_and_a_good_one_does():
    signed = with_secret(first("2"), (1, "One died."))
    assert b"signature A. Example" in render(signed, "text")
    assert b"signature" not in render(changed(signed, {EVENTS: "Other words."}), "text")


def test_who_typed_stays_on_this_machine():
    report = flood({"record.submitted_by": "typist", "record.ready": "typist", "record.cleared_by": "typist"})
    assert json.loads(render(report, "json"))["record"] == {"submitted": False}


@pytest.mark.parametrize("marks", ["", "31"])
@pytest.mark.parametrize("then", [lambda report: report, holding.released], ids=["still held", "released"])
def test_changes_to_a_report_with_pending_deaths_arrive(marks, then):
    report = changed(with_secret(first("0"), (1, "One died.")), {"sensitive": marks})
    following = then(next_report(report))
    base = received(render(report, "brief"))
    copy = received(render(following, "brief", since=report), base)
    assert [copy[key] for key in holding.death_keys("public")] == [
        following[key] for key in holding.death_keys("public")
    ]
