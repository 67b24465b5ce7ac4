"""What an archive says that it holds, and what its withheld copy keeps."""

from pathlib import Path

import pytest

from ics209_tui.desk.archive.contents import Contents
from ics209_tui.desk.archive.withholding import WithheldCopy, name_files, what_it_holds
from ics209_tui.form.holding import with_deaths_held
from ics209_tui.store import sent_log
from ics209_tui.store.draft_file import load
from ics209_tui.store.incidents.choices import write_choices
from ics209_tui.store.incidents.marks import change_marks
from ics209_tui.store.incidents.standing import ClashChoice
from ics209_tui.store.notes import NOTES
from ics209_tui.store.originals import FOLDER as ORIGINALS
from ics209_tui.store.originals import Original, Originals
from tests.support.incidents import file, report, start_draft
from tests.support.morning import people
from tests.support.samples import NOW

RECEIVED = "2026-04-03 06:01 EDT"
DEATH = people(fatalities=1)
SENDER = "county@example.org"


def oak(fields=None):
    return report("Oak", fields)


def holds(incident):
    return [sentence.partition("holds ")[2] for sentence in what_it_holds(Contents(incident))]


def withheld(incident):
    return WithheldCopy(Contents(incident), Path("copy").resolve())


def reports_in(copy):
    return [paper.report for paper in Contents(copy.incident).papers]


def files_in(incident):
    return {path.name: path.read_bytes() for path in Contents(incident).files}


def spoil(path, change):
    data = path.read_bytes()
    path.unlink()
    path.write_bytes(change(data))


def test_it_names_only_the_blocks_and_reports_that_hold_something(workspace):
    marked = oak({"sensitive": "7\n31"})
    incident = file(workspace, oak(DEATH), marked.without(marked.sensitive))
    assert holds(incident) == []
    file(workspace, marked.without(frozenset([7])), with_deaths_held(oak(DEATH), None), oak())
    spoil(incident.folder / "0005.toml", lambda data: b"= cut short")
    assert holds(incident) == ["block 31, of report 3.", "deaths or passages that were not cleared, in report 4."]


@pytest.mark.parametrize(("dead", "is_named"), [(1, False), (2, True)])
def test_a_drafts_death_is_named_unless_it_has_been_reported(workspace, dead, is_named):
    file(workspace, oak(DEATH))
    incident = start_draft(workspace, oak(people(fatalities=dead)))
    assert holds(incident) == ["deaths or passages that were not cleared, in the draft."] * is_named


@pytest.mark.parametrize("kind", ["note", "mail"])
def test_notes_and_mails_are_said_to_bear_no_marks(workspace, kind):
    incident = file(workspace, oak())
    if kind == "note":
        (incident.folder / NOTES).write_text("")
    else:
        Originals(incident.folder).keep(Original(b"Hello", ".eml", NOW.timestamp(), SENDER, "Our 209"), ["1"])
    (sentence,) = holds(incident)
    assert kind in sentence.partition(".")[0] and "bear no marks" in sentence


def test_a_report_with_nothing_to_leave_out_is_copied_as_it_is(workspace):
    marked = oak({"sensitive": "31"})
    incident = file(workspace, oak(), marked.without(marked.sensitive), sender=SENDER)
    (incident.folder / "0001.txt").write_text("Its text record")
    change_marks(incident.folders, remark="Watch it")
    start_draft(workspace, oak({"sensitive": "1"})).discard()
    copy = withheld(incident)
    kept = {name: data for name, data in files_in(incident).items() if not name.startswith("discarded")}
    assert kept.items() <= files_in(copy.incident).items()
    assert len(copy.left_behind) == 1


def test_our_own_report_gets_a_new_text_record_and_a_received_one_keeps_its_sender(workspace):
    marked = oak({"sensitive": "7", "incident.size": "7717 acres"})
    file(workspace, marked)
    incident = file(workspace, marked, received=RECEIVED, sender=SENDER)
    (incident.folder / "0001.txt").write_text("7717 acres")
    copy = withheld(incident)
    files = files_in(copy.incident)
    assert [name for name in files if name.endswith(".txt")] == ["0001.txt"] and b"WITHHELD" in files["0001.txt"]
    assert not any(b"7717" in data or b"7,717" in data for data in files.values())
    assert ([one.record.sender for one in reports_in(copy)], copy.left_behind) == (["", SENDER], [])


def test_a_withheld_name_is_in_no_sender_and_no_line_of_the_log(workspace):
    file(workspace, oak(), received=RECEIVED, sender="oak.txt")
    incident = file(workspace, oak({"sensitive": "1"}))
    sent_log.record(incident, sent_log.Sent(report="2", via="file", to="", result="Saved oak.txt", event="sent"), NOW)
    copy = withheld(incident)
    assert not any(b"oak.txt" in data for data in files_in(copy.incident).values())
    assert not copy.left_behind


def test_the_log_keeps_what_was_sent_but_not_what_was_replied(workspace):
    incident = file(workspace, oak({"sensitive": "31"}))
    for event in ("sent", "reply"):
        sent_log.record(incident, sent_log.Sent(report="1", via="email", to=SENDER, result=event, event=event), NOW)
    assert [entry.result for entry in sent_log.entries(withheld(incident).incident)] == ["sent", "(left out)"]


def test_a_block_that_a_revision_marks_is_marked_in_the_report_that_it_corrects(workspace):
    file(workspace, oak({"sensitive": "7"}))
    incident = file(workspace, oak({"sensitive": "31"}), sequence=1, revision=1)
    assert [(one.sensitive, one.withheld) for one in reports_in(withheld(incident))] == [({7, 31}, {7, 31})] * 2


def test_copies_that_differ_only_in_what_is_left_out_become_one(workspace):
    for dead in (1, 2):
        incident = file(workspace, oak({"sensitive": "31"} | people(fatalities=dead)), sequence=1, received=RECEIVED)
    assert len(reports_in(withheld(incident))) == 1


def test_an_altered_or_unreadable_file_stays_behind(workspace):
    incident = file(workspace, oak(), oak({"summary.events": "Rain"}), oak())
    spoil(incident.folder / "0002.toml", lambda data: data.replace(b"Rain", b"Snow"))
    spoil(incident.folder / "0003.toml", lambda data: b"= cut short")
    spoil(start_draft(workspace, oak()).draft_path, lambda data: b"= cut short")
    copy = withheld(incident)
    assert ([one.sequence for one in reports_in(copy)], len(copy.left_behind)) == ([1], 3)


def test_a_draft_loses_another_editors_text_and_a_count_typed_over_a_held_one(workspace):
    held = with_deaths_held(oak(DEATH), None)
    held["public.fatalities.to_date"] = "7717"
    file(workspace, held)
    draft = oak()
    draft.record.conflicts = ['["summary.events", "Zebulon"]']
    incident = start_draft(workspace, draft)
    assert load(incident.draft_path).report.record.conflicts
    copy = withheld(incident)
    assert not any(b"7717" in data or b"Zebulon" in data for data in files_in(copy.incident).values())
    assert not copy.left_behind


def test_a_report_with_no_sender_is_copied_as_it_is_though_another_withholds_the_name(workspace):
    incident = file(workspace, oak(), oak({"sensitive": "1"}))
    assert files_in(withheld(incident).incident)["0001.toml"] == files_in(incident)["0001.toml"]


def test_a_block_that_came_withheld_keeps_its_mark_and_a_choice_is_not_left_behind(workspace):
    incident = file(workspace, oak({"sensitive": "7\n31"}).without(frozenset([7])))
    write_choices(incident.folder, {1: ClashChoice(f"{incident.id}/0001.toml", [f"{incident.id}/0001.toml"])})
    copy = withheld(incident)
    assert ([one.sensitive for one in reports_in(copy)], copy.left_behind) == ([{7, 31}], [])


@pytest.mark.parametrize(
    ("names", "words"),
    [
        ([f"{ORIGINALS}/a.json"], "1 file"),
        ([f"{ORIGINALS}/a.eml", f"{ORIGINALS}/a.json"], "1 mail or PDF as it came"),
        (
            [NOTES, f"{ORIGINALS}/a.eml", f"{ORIGINALS}/b.pdf", "discarded-1.toml", "0002.toml", "odd.txt"],
            "the notes, 2 mails or PDFs as they came, 1 discarded draft and 2 damaged or unknown files",
        ),
    ],
)
def test_the_files_that_stay_behind_are_named_by_kind(names, words):
    assert name_files([Path(name) for name in names]) == words
