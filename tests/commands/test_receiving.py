import email.message
import random
from pathlib import Path

import pytest

from ics209_tui.form.rolling import next_report
from tests.support.commands import ics209, ok, submit
from tests.support.samples import FLOOD, awkward, changed, flood
from tests.support.transit import content, sent

NAME = "Mill Creek Flood"
FILED = {"record.id": "ABCDEFGH", "record.submitted": "true"}


def receive(text, *more):
    return ics209("receive", "-", *more, stdin=text if isinstance(text, bytes) else text.encode())


def test_a_report_is_filed_as_received_with_its_marks(workspace):
    report = flood(FILED | {"record.incomplete": "true", "record.missing": "15", "record.revision": "1"})
    assert receive(sent(report)).status == 0
    (row,) = ok("list", "--json").json
    assert (row["id"], row["received"], row["exercise"], row["incomplete"]) == ("ABCDEFGH", True, True, True)
    assert content(workspace.open(NAME).report) == content(report)
    assert ok("render", NAME, "--no-summary").out == sent(report)
    assert "Already filed" in receive(sent(report, "packed")).err


def test_parts_come_in_any_order_twice_across_runs_and_mixed(workspace):
    parts = [*sent(flood(), "brief", "sms").splitlines(), *sent(awkward(), "packed", "aprs").splitlines()] * 2
    random.Random(209).shuffle(parts)
    statuses = [receive("\n".join(parts[start : start + 9])).status for start in range(0, len(parts), 9)]
    assert (statuses[0], statuses[-1]) == (1, 0)
    assert content(workspace.open(NAME).report) == content(flood())
    assert [row["reports"] for row in ok("list", "--json").json] == [1, 1]


def test_missing_and_damaged_parts_are_named_and_just_those_are_sent_again():
    options = ("--format", "brief", "--link", "meshtastic")
    parts = ok("render", FLOOD, *options).out.splitlines()
    parts[4] = parts[4].replace("e", "a", 1)
    result = receive("\n".join(parts[:1] + parts[2:]))
    assert (result.status, result.out, ok("list", "--json").json) == (1, f"209 RESEND {parts[0][4:8]} 2,5\n", [])
    again = ok("render", FLOOD, *options, "--parts", result.out).out
    assert (len(again.splitlines()), receive(again).status) == (2, 0)


def test_a_missing_base_is_named_and_the_change_waits_for_it(workspace):
    first = flood(FILED)
    second = changed(next_report(first), {"summary.events": "Falling.", "record.submitted": "true"})
    result = receive(sent(second, "packed", since=first))
    assert (result.status, "Ask for report 2 in full" in result.err) == (1, True)
    assert receive(sent(first)).status == 0
    assert content(workspace.open(NAME).report) == content(second)


def test_base_names_a_file_and_o_files_nothing():
    later = flood({"incident.size": "2 acres"})
    assert receive(sent(later, "brief", since=flood()), "--base", FLOOD, "-o", "back.toml").status == 0
    assert ("2 acres" in Path("back.toml").read_text(), ok("list", "--json").json) == (True, [])


def test_changed_content_is_never_filed():
    result = receive(sent(flood()).replace("14 sq mi", "41 sq mi"))
    assert (result.status, "check code" in result.err, ok("list", "--json").json) == (1, True, [])


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("lesser", "better"),
    [
        (sent(flood(FILED), withhold=True), sent(flood(FILED))),
        (sent(flood(FILED)), sent(flood(FILED | {"record.revision": "1", "incident.size": "1 acre"}))),
        (sent(flood(FILED | {"record.submitted": ""})), sent(flood(FILED))),
    ],
    ids=["full copy", "revision", "submitted"],
)
def test_the_better_copy_is_shown_and_both_are_kept(lesser, better, order):
    paths = [Path(receive(text).out.strip()) for text in (lesser, better)[::order]]
    assert (ok("render", NAME, "--no-summary").out, [path.exists() for path in paths]) == (better, [True, True])


def test_two_posts_incidents_of_one_name_stay_apart():
    for identifier in ("AAAAAAAA", "BBBBBBBB"):
        receive(sent(flood({"record.id": identifier})))
    assert [row["name"] for row in ok("list", "--json").json] == [NAME, NAME]


def as_mail(text, **options):
    message = email.message.EmailMessage()
    message["Subject"] = "Fwd: ICS 209"
    message.set_content(text, **options)
    return message.as_bytes()


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: b"caf\xe9\n" + text.encode(),
        lambda text: as_mail(text, cte="base64"),
        lambda text: as_mail(text, cte="quoted-printable"),
        lambda text: as_mail(f"<pre>{text.replace('&', '&amp;').replace('<', '&lt;')}</pre>", subtype="html"),
    ],
)
def test_it_reads_however_it_was_saved(saved):
    assert "Filed Canon" in receive(saved(sent(awkward()))).err


def test_no_received_name_reaches_a_path(tmp_path):
    path = Path(receive(sent(awkward())).out.strip())
    assert path.parent.parent == tmp_path / "data" / "incidents" and "anon" not in str(path)


@pytest.mark.parametrize(
    ("data", "status", "cause"),
    [(b"hello", 1, "No ICS 209"), (b"x" * 2_000_001, 2, "over 2 MB"), (b"ICS209/T1 " * 3001, 2, "over 3,000 messages")],
    ids=["none", "huge", "many"],
)
def test_what_is_no_message_is_refused(data, status, cause):
    result = receive(data)
    assert (result.status, cause in result.err) == (status, True)


@pytest.mark.parametrize("name", ["summary", "markdown", "json"])
def test_a_format_that_cannot_be_read_back_is_said_to_be(name):
    result = receive(ok("render", FLOOD, "--format", name).data)
    assert (result.status, "ask for text, brief or packed" in result.err) == (1, True)


def test_the_folder_of_parts_that_render_wrote_is_received(workspace):
    ok("render", FLOOD, "--link", "sms", "--include-sensitive", "-o", "parts")
    Path("parts", "older").mkdir()
    Path("parts", ".DS_Store").write_bytes(b"x" * 2_000_001)
    ok("receive", "parts")
    assert content(workspace.open(NAME).report) == content(flood())
    result = ics209("receive", "parts/older")
    assert (result.status, "has no files in it" in result.err) == (2, True)


def test_a_reply_that_quotes_our_draft_is_not_taken_for_a_submitted_report():
    submit(FLOOD)
    ok("next", NAME)
    assert receive(ok("render", NAME).data).status == 0
    assert "DRAFT" not in Path(ok("send", NAME, "--via", "email", "--to", "a@example.org").out.split()[-1]).read_text()
    assert "overlaps" not in ics209("check", NAME).out
    assert "report 2" in submit(NAME, "--incomplete").err


@pytest.mark.parametrize("other", [{"incident.start": "2026-01-05 12:00 EST"}, {"exercise": ""}])
def test_loose_drafts_of_two_incidents_with_one_number_stay_apart(other):
    for report in (flood(), flood(other)):
        receive(sent(report))
    assert len(ok("list", "--json").json) == 2


def test_a_loose_drafts_changes_reach_the_incident_that_they_build_on():
    submit(FLOOD)
    Path("later.toml").write_text(FLOOD.read_text().replace("report_number = 2", "report_number = 3"))
    for message in (ok("render", NAME), ok("render", "later.toml", "--since", NAME)):
        assert receive(message.data, "--data-dir", "eoc").status == 0
    assert [row["reports"] for row in ok("list", "--json", "--data-dir", "eoc").json] == [2]


def test_withholding_changes_neither_id_nor_sequence():
    report = flood({"sensitive": "all"})
    assert sent(report, "brief", withhold=True).split()[1] == sent(report, "brief").split()[1]
