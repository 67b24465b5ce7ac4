"""Notes: jotted from anywhere, shown to the next user, taken into the report only when asked, and never sent."""

import pytest

from ics209_tui.reports.formats import FORMATS
from ics209_tui.store import notes
from tests.support.commands import ics209, ok, submit
from tests.support.console import form_of, opened
from tests.support.keys import goto, menu
from tests.support.samples import FLOOD

NAME = "Mill Creek Flood"
SEEPING = "Levee is [b]seeping at 4th St"


@pytest.fixture
def incident(workspace):
    submit(FLOOD)
    return workspace.library.named(NAME)


def texts(incident):
    return [note.text for note in notes.all_notes(incident)]


@pytest.mark.parametrize("way_there", ["", "<f3>", "<f5>", "<c-r>", "<f1>", "<c-n>", "<c-n><c-r>", menu("settings")])
async def test_one_key_jots_a_note_from_any_screen(workspace, incident, way_there):
    async with opened(workspace) as console:
        assert "Noted." in await console.type(f"{way_there}<c-d>{SEEPING}<enter>")
    assert texts(incident) == [SEEPING]


async def test_a_note_leaves_the_field_that_is_being_typed(workspace):
    async with opened(workspace) as console:
        await console.type("<f2>Pine<c-d>Call the county<enter> Fire<tab>")
        assert console.report.title == "Pine Fire"
        assert texts(console.app.editing.incident) == ["Call the county"]


async def test_a_note_that_cannot_be_kept_stays_on_screen(workspace, incident):
    (incident.folder / notes.NOTES).write_text("[[note]\n")
    async with opened(workspace) as console:
        await console.type(f"<c-d>{SEEPING}<enter>")
        assert "Not noted." in console.words and SEEPING in console.words


@pytest.mark.parametrize("way_in", ["", "<enter>", "<c-n>", "<tab>"])
async def test_notes_greet_whoever_opens_the_incident(workspace, incident, way_in):
    ok("note", NAME, SEEPING)
    async with opened(workspace) as console:
        assert SEEPING in await console.type(way_in)


async def test_notes_stand_beside_block_28_and_are_taken_in_one_by_one_or_all(workspace, incident):
    for text in ("Road open", "Chief is cross", "Boats back"):
        ok("note", NAME, text)
    ok("next", NAME)
    async with form_of(workspace, NAME) as console:
        assert "Chief is cross" in await console.type(goto(28) + "Calm night.")
        await console.type(menu("take road open"))
        first, second = console.report["summary.events"].splitlines()
        assert first == "Calm night." and second.endswith("T: Road open")
        await console.type(menu("take all notes"))
        assert [line.rpartition(": ")[2] for line in console.report["summary.events"].splitlines()[1:]] == texts(
            incident
        )
        assert "which are not sent" not in console.words
        await console.type("<c-z>")
        assert "Chief" not in console.report["summary.events"]


def test_only_those_since_the_last_report_are_recent(workspace):
    submit(FLOOD)
    ok("note", NAME, "Old news")
    ok("next", NAME)
    submit(NAME, "--incomplete")
    ok("note", NAME, "New", "news")
    incident = workspace.library.named(NAME)
    assert [note.text for note in notes.since_last_report(incident)] == ["New news"]
    assert [line.split(": ")[1].split(" (")[0] for line in ok("note", NAME).out.splitlines()] == texts(incident)


@pytest.mark.parametrize("format", [name for name, format in FORMATS.items() if not format.is_binary and name != "eml"])
def test_a_note_changes_nothing_that_is_sent(incident, format):
    before = ok("render", NAME, "--format", format).data
    ok("note", NAME, SEEPING)
    assert ok("render", NAME, "--format", format).data == before


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[[note]]\ntext = 'a'\n", "note 1 has no time"),
        ("[[note]]\nat = 2026-04-03T06:05:00Z\n", "note 1 has no text"),
        ("note = 3\n", "note 1 has no text"),
    ],
)
def test_a_damaged_file_is_named_and_left_alone(incident, content, cause):
    (incident.folder / notes.NOTES).write_text(content)
    result = ics209("note", NAME, "More")
    assert (result.status, cause in result.err) == (2, True)
    assert (incident.folder / notes.NOTES).read_text() == content


@pytest.mark.parametrize(("text", "cause"), [(" ", "empty"), ("x" * 2001, "2,000 characters")])
def test_an_empty_or_endless_note_is_refused(incident, text, cause):
    assert cause in ics209("note", NAME, text).err
    assert texts(incident) == []
