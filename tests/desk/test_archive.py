"""`ics209 archive` and `ics209 adopt`."""

import hashlib
import json
import os
import random
import re
import zipfile
from pathlib import Path

import pytest

from ics209_tui import load
from ics209_tui.desk.archive import container
from ics209_tui.desk.workspace import Workspace
from ics209_tui.form.holding import with_deaths_held, with_passage_held
from ics209_tui.store import sent_log
from ics209_tui.store.draft_file import dump
from ics209_tui.store.incidents.library import Library
from ics209_tui.store.incidents.marks import change_marks
from ics209_tui.store.originals import Original, Originals
from tests.support.commands import ics209, ok
from tests.support.console import opened
from tests.support.incidents import file, report, start_draft
from tests.support.keys import menu
from tests.support.morning import text_of
from tests.support.posts import NAME, Post, clashing_posts, edit, message
from tests.support.samples import FLOOD, NOW

MAIL = b"From: county@example.org\r\nSubject: Our 209\r\n\r\nAs it came, Zebulon."


def members(path):
    """The files of an archive, by their paths under its top folder."""
    with zipfile.ZipFile(path) as archive:
        return {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}


def every_word(path):
    with zipfile.ZipFile(path) as archive:
        return "\n".join(f"{name}\n{text_of(archive.read(name))}" for name in archive.namelist())


def index(path):
    return " ".join(members(path)["INDEX.txt"].decode().split())


def files_in(folder):
    paths = [path for path in Path(folder).rglob("*") if path.is_file()]
    return {path: path.read_bytes() for path in paths if not any(name.startswith(".") for name in path.parts[-2:])}


def incident_of(post):
    return Library(post.folder).named(NAME)


def archived(post, *options, name=NAME, to="record.zip"):
    return post.ok("archive", name, "-o", to, *options)


def rezipped(change, *, source="record.zip", listed=False):
    """The archive with its files changed. With `listed`, its manifest agrees with them."""
    files = members(source)
    change(files)
    if listed:
        manifest = json.loads(files.pop("manifest.json"))
        manifest["files"] = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
        files["manifest.json"] = json.dumps(manifest).encode()
    with zipfile.ZipFile("changed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(f"top/{name}", data)
    return "changed.zip"


@pytest.fixture
def team():
    """A post with a report, its revision, a draft, a sending, a mail and a note."""
    post = Post("data")
    post.submit(FLOOD)
    post.draft("revise", "15 sq mi")
    post.submit()
    post.draft("next", "16 sq mi")
    incident = incident_of(post)
    entry = sent_log.Sent(report="1", via="email", to="eoc@example.org", result="Sent to eoc.", event="sent")
    sent_log.record(incident, entry, NOW)
    sent_log.record(incident, entry._replace(event="reply", result="Sorry to hear of Zebulon."), NOW)
    Originals(incident.folder).keep(Original(MAIL, ".eml", NOW.timestamp(), "county@example.org", "Our 209"), ["1"])
    post.ok("note", NAME, "Zebulon's kin called")
    (incident.folder / "of a later release.txt").write_text("Zebulon")
    return post


def test_it_holds_every_report_as_pdf_and_text_and_an_index_of_who_did_what(team):
    result = archived(team)
    assert (
        "Archived 1 report and 1 other version" in result.out
        and "SENSITIVE, NOT FOR RELEASE: it holds blocks 31, 33" in result.err
    )
    files = members("record.zip")
    for stem, size in (("report-001-superseded", "14"), ("report-001-revision-1", "15"), ("draft", "16")):
        assert all(f"{size} sq mi" in text_of(files[f"reports/{stem}.{suffix}"]) for suffix in ("pdf", "txt"))
    incident = incident_of(team)
    assert {name: data for name, data in files.items() if name.startswith("data/")} == {
        f"data/{path.relative_to(incident.folder.parent).as_posix()}": data
        for path, data in files_in(incident.folder).items()
    }
    signed = load(incident.folder / "0001.toml")
    text = index("record.zip")
    for words in (
        "EXERCISE (not a real incident). ICS 209 RECORD: Mill Creek Flood",
        "SENSITIVE, NOT FOR RELEASE",
        "Report 1, revision 1:",
        "Corrects: Size or area: 15 sq mi, not 14 sq mi (est.)",
        f"Approved: {signed['routing.approved_by']}",
        f"Signed: {signed['routing.signature']}",
        "report 1 by email to eoc@example.org",
        "from county@example.org Called: Our 209 Reports: 1",
        "Zebulon's kin called",
        "Came: 04/03/2026 0605 EDT",
        "It holds the notes and 1 mail or PDF as it came. They bear no marks",
    ):
        assert words in text
    assert all(name in text for name in files if not name.endswith(("INDEX.txt", ".json")))


def test_whoever_corrects_a_report_is_not_said_to_have_cleared_its_deaths(monkeypatch):
    post = Post("data")
    monkeypatch.setattr(Workspace, "typist", lambda _: "First Shift")
    post.ok("submit", FLOOD, "--accept-warnings", "--fatalities-cleared")
    post.draft("revise", "15 sq mi")
    monkeypatch.setattr(Workspace, "typist", lambda _: "Second Shift")
    post.ok("submit", NAME, "--accept-warnings", "--signature", "A. Example")
    archived(post)
    assert re.findall(r"the deaths, by (\w+)", index("record.zip")) == ["First", "First"]


def test_the_next_team_carries_on_with_revisions_and_all(team):
    archived(team)
    relief = Post("relief")
    assert "1 report and a draft" in relief.ok("adopt", "record.zip").out
    assert relief.rows() == team.rows() and relief.states() == team.states()
    assert not (incident_of(relief).folder / "0001.toml").stat().st_mode & 0o222
    relief.submit()
    relief.draft("revise", "17 sq mi", f"{NAME}@1")
    assert Path(relief.submit().out.strip()).name == "0001-r2.toml"
    eoc = Post("eoc")
    for post, which in ((team, "@1"), (relief, "@1"), (relief, "@2")):
        post.send(eoc, NAME + which)
    assert [(row["reports"], row["clash"]) for row in eoc.rows()] == [(2, False)]


def test_an_incident_that_is_handed_back_gains_what_is_new_and_loses_nothing(team):
    archived(team)
    relief = Post("relief")
    relief.ok("adopt", "record.zip")
    relief.submit()
    relief.draft("next", "18 sq mi")
    sent_log.record(incident_of(relief), sent_log.Sent(report="2", result="Sent on.", event="sent"), NOW)
    relief.ok("note", NAME, "The levee held")
    archived(relief, to="back.zip")
    before = files_in(team.folder)
    result = team.ok("adopt", "back.zip")
    assert before.items() <= files_in(team.folder).items()
    assert team.size(f"{NAME}@2") == "16 sq mi"
    assert "among the discarded drafts" in result.err
    notes = team.ok("note", NAME).out
    assert (notes.count("The levee held"), notes.count("Zebulon's kin called")) == (1, 1)
    log = [entry.result for entry in sent_log.all_entries(incident_of(team))]
    assert log == ["Sent to eoc.", "Sorry to hear of Zebulon.", "Sent on."]
    assert [entry.result for entry in sent_log.entries_with(incident_of(team), "report", "2")] == ["Sent on."]
    after = files_in(team.folder)
    assert "is here already" in team.ok("adopt", "back.zip").out
    assert files_in(team.folder) == after


def test_two_different_reports_under_one_name_are_refused_whole(team):
    archived(team)
    relief = Post("relief")
    relief.ok("adopt", "record.zip")
    relief.submit()
    relief.draft("next", "18 sq mi")
    archived(relief, to="back.zip")
    edit(incident_of(team).draft_path, {"incident.size": "99 sq mi"})
    team.submit()
    before = files_in(team.folder)
    result = team("adopt", "back.zip")
    assert result.status == 2 and "0002.toml" in result.err and "Nothing was adopted" in result.err
    assert files_in(team.folder) == before


def test_an_archive_with_facts_left_out_does_not_take_them_from_a_post_that_has_them(team):
    eoc = Post("eoc")
    team.send(eoc, f"{NAME}@1")
    archived(team, "--withhold-sensitive")
    before = files_in(eoc.folder)
    result = eoc("adopt", "record.zip")
    assert result.status == 2 and "blocks of report 1 that the archive withholds" in result.err
    assert files_in(eoc.folder) == before
    archived(team)
    eoc.ok("adopt", "record.zip")
    assert [row["clash"] for row in eoc.rows()] == [False]


def test_a_join_that_comes_with_an_archive_is_said():
    first, second = Post("data"), Post("second")
    for post in (first, second):
        post.receive(message("5 acres", identifier="AAAAAAAA"))
        post.receive(message("6 acres", identifier="BBBBBBBB", sequence=3))
    first.ok("join", "AAAAAAAA", "BBBBBBBB")
    archived(first)
    part = second.ok("adopt", "record.zip").err.partition("join --undo ")[2].split()[0]
    assert len(second.rows()) == 1
    second.ok("join", "--undo", part)
    assert len(second.rows()) == 2


@pytest.mark.parametrize("options", [(), ("--withhold-sensitive",)])
def test_joins_choices_and_copies_set_aside_travel(options):
    first, _ = clashing_posts()
    first.ok("choose", f"{NAME}@2.2")
    first.receive(message("21 acres", sequence=3))
    first.receive(message("22 acres", sequence=4))
    first.ok("join", "ABCDEFGH", next(row["id"] for row in first.rows() if row["id"] != "ABCDEFGH"))
    first.ok("set-aside", f"{NAME}@4")
    archived(first, *options)
    relief = Post("relief")
    relief.ok("adopt", "record.zip")
    assert relief.states() == first.states() and {"chosen", "set aside"} <= set(first.states())
    assert (relief.size(f"{NAME}@2"), relief.size()) == ("19 acres", "21 acres")
    assert [row["damage"] for row in relief.rows()] == [""]


def test_what_is_left_out_is_nowhere_in_the_archive(team):
    incident = incident_of(team)
    edit(incident.draft_path, {"safety.remarks": "Zebulon is dead."})
    incident.discard()
    draft = team.draft("next", "16 sq mi")
    edit(draft, {"safety.remarks": "Zebulon is dead."})
    draft.write_text("# Zebulon\n" + draft.read_text())
    result = archived(team, "--withhold-sensitive")
    assert "the notes, 1 mail or PDF as it came, 1 discarded draft and 1 damaged or unknown file." in result.err
    words = every_word("record.zip")
    assert "Zebulon" not in words and load(FLOOD)["safety.remarks"][:20] not in words
    assert "NOT FOR RELEASE" not in index("record.zip") and "Withheld: blocks 31, 33" in index("record.zip")
    relief = Post("relief")
    assert "were left out" in relief.ok("adopt", "record.zip").err
    assert relief.states() == ["draft", "submitted", "superseded"] and relief.rows()[0]["damage"] == ""


def test_held_facts_travel_only_in_the_toml_and_can_be_left_out(workspace):
    deaths = {"public.fatalities.period": "7717", "public.fatalities.to_date": "7717"}
    held = with_deaths_held(report("Oak", deaths | {"summary.events": "Rain. Zebulon drowned."}), None)
    file(workspace, with_passage_held(held, "summary.events", 6, 22))
    start_draft(
        workspace, report("Oak", {"responders.fatalities.period": "8818", "summary.events": "Quill was killed."})
    )
    post = Post("data")
    assert (
        "HELD FACTS, NOT FOR RELEASE: it holds deaths or passages that were not cleared, in report 1 and the draft"
        in (archived(post, name="Oak").err)
    )
    holding = [name for name, data in members("record.zip").items() if "Zebulon" in text_of(data)]
    assert [name.rpartition("/")[2] for name in holding] == ["0001.toml"]
    archived(post, "--withhold-sensitive", name="Oak")
    # As whole words, since a hash in the manifest may have those digits.
    assert not re.search(r"\b(?:7,?717|8,?818)\b|Zebulon|Quill", every_word("record.zip"))


def test_a_block_marked_by_the_eoc_or_only_in_a_revision_is_left_out_of_every_copy(workspace):
    incident = file(workspace, report("Zebulon Farm", {"summary.events": "Quill", "needs.h12": "a hearse"}))
    revision = load(incident.folder / "0001.toml")
    revision.record.revision = 1
    revision["sensitive"] = "1\n28"
    incident.file(revision)
    change_marks(incident.folders, sensitive=("needs",))
    result = ok("archive", incident.id, "--withhold-sensitive")
    (path,) = Path().glob("*.zip")
    assert not any(secret in (every_word(path) + result.out).casefold() for secret in ("zebulon", "quill", "hearse"))


def test_damage_and_links_are_named_and_the_rest_is_archived(team):
    folder = incident_of(team).folder
    (folder / "0001.toml").unlink()
    (folder / "0001.toml").write_text("= cut short")
    Path("private").write_text("not the incident's")
    (folder / "link").symlink_to(Path("private").resolve())
    result = archived(team)
    assert "DAMAGED" in result.err and "Left out, since it is a link" in result.err
    assert "Report 1: its file is DAMAGED" in index("record.zip") and "not the incident's" not in every_word(
        "record.zip"
    )
    assert Post("relief").ok("adopt", "record.zip")


def test_it_is_not_written_into_the_record_or_over_a_draft(team):
    Path("mine.toml").write_bytes(dump(load(FLOOD)))
    for path in ("mine.toml", "record.pdf", incident_of(team).folder / "a.zip", "-", "no/such/folder.zip"):
        assert team("archive", NAME, "-o", path).status == 2
    assert load("mine.toml")["incident.name"] == NAME


def _first_report(files):
    return next(name for name in files if name.endswith("0001.toml"))


def _in_manifest(**changes):
    return lambda files: files.update(
        {"manifest.json": json.dumps(json.loads(files["manifest.json"]) | changes).encode()}
    )


@pytest.mark.parametrize(
    ("change", "listed", "cause"),
    [
        (lambda files: files.pop(_first_report(files)), False, "0001.toml is missing"),
        (lambda files: files.update({_first_report(files): b"x"}), False, "0001.toml was changed"),
        (lambda files: files.update({"reports/draft.pdf": b"x"}), False, "draft.pdf was changed"),
        (lambda files: files.pop("manifest.json"), False, "is not a zip that `ics209 archive` wrote"),
        (lambda files: files.update({"manifest.json": b"{"}), False, "manifest.json cannot be read"),
        (_in_manifest(ics209_archive=2), False, "newer ics209"),
        (_in_manifest(incident="../../x"), False, "manifest.json cannot be read"),
        (_in_manifest(files=[]), False, "manifest.json cannot be read"),
        (_in_manifest(files={}), False, "holds no report"),
        (lambda files: files.update({"data/../../../out.txt": b"x"}), True, "would lie outside"),
        (lambda files: files.update({"data\\..\\..\\out.txt": b"x"}), False, "would lie outside"),
        (lambda files: files.update({"data/settings.toml": b"x"}), True, "no file of this incident"),
        (lambda files: files.update({"data/ABCDEFGH/0001.toml": b"x"}), True, "no file of this incident"),
        (lambda files: files.update({_first_report(files)[:14] + ".report-cache/x": b"x"}), True, "no name"),
        (lambda files: files.update({_first_report(files).upper(): b"x"}), True, "two files of one name"),
        (lambda files: files.update({_first_report(files) + "/x": b"x"}), True, "two files of one name"),
    ],
)
def test_a_damaged_archive_is_refused_with_its_cause_and_nothing_is_written(workspace, change, listed, cause):
    file(workspace, report("Oak"))
    start_draft(workspace, report("Oak"))
    ok("archive", "Oak", "-o", "record.zip")
    changed = rezipped(change, listed=listed)
    before = files_in(".")
    result = ics209("--data-dir", "relief", "adopt", changed)
    assert result.status == 2 and cause in result.err
    assert files_in(".") == before and not list(Path("relief").glob("*"))


def test_no_cut_or_changed_byte_is_adopted_wrongly(workspace):
    incident = file(workspace, report("Oak"))
    ok("archive", "Oak", "-o", "record.zip")
    whole = Path("record.zip").read_bytes()
    chance = random.Random(209)
    for attempt in range(60):
        place = chance.randrange(len(whole)) if attempt % 2 else len(whole) - 1 - chance.randrange(600)
        changed = whole[:place] + bytes([whole[place] ^ 1 << chance.randrange(8)]) + whole[place + 1 :]
        Path("bad.zip").write_bytes(changed if attempt % 5 else whole[:place])
        result = ics209("--data-dir", f"relief{attempt}", "adopt", "bad.zip")
        adopted = list(files_in(f"relief{attempt}/incidents").values())
        assert (result.status, adopted) in ((2, []), (0, list(files_in(incident.folder).values())))


@pytest.mark.parametrize("limit", ["MAX_FILES", "MAX_BYTES", "MAX_FILE_BYTES", "_MAX_LIST_BYTES"])
def test_an_archive_past_a_limit_is_refused_before_anything_is_unpacked(workspace, monkeypatch, limit):
    file(workspace, report("Oak"))
    ok("archive", "Oak", "-o", "record.zip")
    monkeypatch.setattr(container, limit, 4)
    monkeypatch.delattr(zipfile.ZipFile, "open")
    result = ics209("--data-dir", "relief", "adopt", "record.zip")
    assert result.status == 2 and "is too large: an archive may hold 20,000 files" in result.err


def test_one_that_was_unpacked_and_zipped_again_is_adopted(team):
    archived(team)
    extras = {"__MACOSX/._INDEX.txt": b"x", ".DS_Store": b"x", "photo.jpg": b"x"}
    result = Post("relief").ok("adopt", rezipped(lambda files: files.update(extras)))
    assert "added after the archive was made: photo.jpg." in result.err


def test_nothing_is_written_through_a_link_that_leads_out(team):
    archived(team)
    relief = Post("relief")
    folder = relief.folder / "incidents" / incident_of(team).id
    folder.mkdir(parents=True)
    Path("outside").mkdir()
    (folder / "originals").symlink_to(Path("outside").resolve())
    assert "leads out of the data folder" in relief("adopt", "record.zip").err
    assert os.listdir("outside") == []


def test_a_shared_data_folder_shares_what_it_adopts(team):
    archived(team)
    relief = Post("relief")
    relief.folder.mkdir()
    relief.folder.chmod(0o2770)
    relief.ok("adopt", "record.zip")
    incident = incident_of(relief)
    assert (incident.folder.stat().st_mode & 0o777, incident.draft_path.stat().st_mode & 0o777) == (0o770, 0o660)


async def test_the_boards_menu_archives_and_adopts(team, workspace):
    async with opened(workspace) as console:
        await console.type(menu("archive the incident"))
        assert "it holds blocks 31, 33" in console.words
        await console.type("xpublic.zip<enter>")
        assert "Archived 1 report and 1 other version" in console.words and "Zebulon" not in every_word("public.zip")
    async with opened(type(workspace)(Path("relief"))) as console:
        await console.type(f"{menu('adopt')}public.zip<enter>")
        assert "Adopted Mill Creek Flood" in console.words
