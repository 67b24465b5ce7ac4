"""Selecting, cutting and pasting on the form, and a narrative in the user's own editor."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from ics209_tui.desk.workspace import Workspace
from ics209_tui.store.settings import personal_folder
from ics209_tui.widgets.editor import Editor
from tests.support.console import form_of
from tests.support.keys import goto
from tests.support.samples import flood

EVENTS, REMARKS = "summary.events", "outlook.remarks"
LINES = "one two\nthree four\nfive six"
FIRST_ROW, SECOND_ROW = "alpha " * 12, "omega omega"  # at 80 columns


def report_with(text):
    report = flood()
    report[EVENTS] = text
    report[REMARKS] = ""
    return report


@pytest.mark.parametrize(
    ("text", "keys", "wanted"),
    [
        (LINES, "<s-left><s-left><s-left>ten", "one two\nthree four\nfive ten"),
        (LINES, "<f4><left><left><left>ten", "one two\nthree four\nfive ten"),
        (LINES, "<c-space><up><del>", "one two\nthree fo"),
        (LINES, "<f4><up><up><up><up><bs>", ""),
        (LINES, "<c-s-left><bs>", "one two\nthree four\nfive "),
        (LINES, "<f4><f4>new", "new"),
        (LINES, "<f4><home><esc>x", "one two\nthree four\nxfive six"),
        (LINES, "<s-home><right>!", LINES + "!"),
        (LINES, "<c-u>", "one two\nthree four\n"),
        (LINES, "<c-u><c-u><c-u>", "one two\n"),
        (LINES, "<up><c-x>", "one two\nfive six"),
        (LINES, "<up><home><c-right><c-f>", "one two\nthree\nfive six"),
        (LINES, "<up><end><c-f>", "one two\nthree fourfive six"),
        (LINES, "<up><c-x><up><c-v>", "three four\none two\nfive six"),
        (LINES, "<c-home><c-x><c-x><c-end><enter><f9>", "five six\none two\nthree four\n"),
        (LINES, "<c-x><c-x><c-x><c-x><c-x><c-x><c-v>!", LINES + "!"),
        (LINES, "<s-home><c-c><c-home><s-end><c-v>", "five six\nthree four\nfive six"),
        (FIRST_ROW + SECOND_ROW, "<c-u>", FIRST_ROW),
        (FIRST_ROW + SECOND_ROW, "<home>X", FIRST_ROW + "X" + SECOND_ROW),
        (FIRST_ROW + SECOND_ROW, "<up><end>X", FIRST_ROW.rstrip() + "X " + SECOND_ROW),
        (FIRST_ROW + SECOND_ROW, "<up><c-x>", SECOND_ROW),
        (FIRST_ROW + SECOND_ROW, "<c-home><c-right><c-f>", "alpha " + SECOND_ROW),
        ("x" * 80, "<up><end><end>Y", "x" * 73 + "Y" + "x" * 7),
        ("abcdef\na\n火火", "<up><up>|", "abcd|ef\na\n火火"),
    ],
)
async def test_keys_edit_a_narrative_and_are_undone(workspace, text, keys, wanted):
    async with form_of(workspace, report_with(text)) as console:
        await console.type(goto(28) + keys)
        assert console.report[EVENTS] == wanted
        console.press("<c-z>" * 9)
        assert console.report[EVENTS] == text


async def test_each_cut_and_paste_is_undone_alone(workspace):
    async with form_of(workspace, report_with(LINES)) as console:
        console.press(goto(28) + "<c-x><bs><c-v>!")
        seen = []
        for _ in range(4):
            console.press("<c-z>")
            seen.append(console.report[EVENTS].removeprefix("one two\nthree four"))
        assert seen == ["five six", "", "\n", "\nfive six"]


async def test_text_goes_from_field_to_field(workspace):
    async with form_of(workspace, report_with(LINES)) as console:
        await console.type(goto(28) + "<f4><home><up>")
        assert "^X cut" in console.lines[-1]
        await console.type("<c-x>" + goto(47) + "<c-v>" + goto(1) + "<c-c>" + goto(47) + " at <c-v>")
        assert console.on_disk[EVENTS] == "one two"
        assert console.on_disk[REMARKS] == "three four\nfive six at Mill Creek Flood"
        await console.type("<c-c>" + goto(1) + "<c-v>")
        assert console.report.title == "three four; five six at Mill Creek Flood"


async def test_pasting_nothing_says_so_and_keeps_the_value(workspace):
    async with form_of(workspace, flood()) as console:
        assert "Nothing has been cut or copied" in await console.type("<c-v>")
        assert console.report.title == "Mill Creek Flood"


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [
        ([("x", "x")], "x"),
        ([("enter", "\n"), ("x", "x")], "6 ambulances\nx"),
        ([("home", ""), ("1", "1")], "16 ambulances"),
        ([("ctrl+w", "")], "6 "),
    ],
)
def test_a_carried_narrative(keys, wanted):
    editor = Editor("6 ambulances", replacing=True)
    for key, character in keys:
        editor.press(key, character, 70)
    assert editor.text == wanted


@pytest.fixture
def editor_that(monkeypatch):
    """Names a small Python program as the editor. It has the file as `path`."""
    monkeypatch.setattr("ics209_tui.app.Ics209App.run_program", lambda _, arguments: subprocess.call(arguments))
    monkeypatch.delenv("VISUAL", raising=False)

    def name(code):
        program = f"import pathlib, sys; path = pathlib.Path(sys.argv[1]); {code}"
        monkeypatch.setenv("EDITOR", shlex.join([sys.executable, "-c", program]))

    return name


def kept_files(workspace):
    return list((personal_folder(workspace.library) / "editing").glob("*"))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
async def test_whatever_the_editor_saves_reads_cleanly(workspace, editor_that, encoding, line_end):
    data = "Cañón Road\nis shut\n".replace("\n", line_end).encode(encoding)
    editor_that(f"assert path.read_text() == {LINES + chr(10)!r}; path.write_bytes({data!r})")
    async with form_of(workspace, report_with(LINES)) as console:
        await console.type(goto(28) + "<c-e>")
        assert (console.on_disk[EVENTS], kept_files(workspace)) == ("Cañón Road\nis shut", [])
        await console.type("<c-z>")
        assert console.report[EVENTS] == LINES


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
async def test_the_editors_file_is_private(workspace, editor_that):
    editor_that("path.write_text(f'{path.stat().st_mode & 0o777:o} {path.parent.stat().st_mode & 0o777:o}')")
    async with form_of(workspace, flood()) as console:
        await console.type(goto(28) + "<c-e>")
        assert console.report[EVENTS] == "600 700"


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("sys.exit(3)", "failed, with status 3"),
        ("path.unlink()", "cannot be used"),
        ("path.write_bytes(b'PK\\3\\4\\0 not text at all')", "not plain text"),
        ("path.write_text('x' * 3_000_000)", "over 2 MB"),
        ("path.write_text('x' * 600_000)", "500,000"),
        ("pass", "The text is unchanged"),
    ],
)
async def test_an_editor_that_goes_wrong_changes_nothing(workspace, editor_that, code, said):
    editor_that(code)
    async with form_of(workspace, report_with(LINES)) as console:
        await console.type(goto(28) + "<c-e>")
        assert said in console.app.pages[0].message
        await console.type("!")
        assert console.report[EVENTS] == LINES + "!"


@pytest.mark.parametrize(("answer", "wanted"), [("s", "Saved in time"), ("d", LINES)])
async def test_what_a_failed_editor_saved_is_offered_in_the_next_run(workspace, editor_that, answer, wanted):
    editor_that("path.write_text('Saved in time'); sys.exit(1)")
    async with form_of(workspace, report_with(LINES)) as console:
        await console.type(goto(28) + "<c-e>")
    editor_that("pass")
    async with form_of(workspace, "loose.toml") as console:
        assert "Saved in time" in await console.type(goto(28) + "<c-e>")
        await console.type(answer)
        assert (console.on_disk[EVENTS], kept_files(workspace)) == (wanted, [])


@pytest.mark.parametrize(
    ("setting", "said"),
    [("", "No editor is named"), ("no-such-editor -w", 'EDITOR names "no-such-editor"'), ("'vi", "cannot be read")],
)
async def test_a_missing_editor_is_named(workspace, editor_that, monkeypatch, setting, said):
    monkeypatch.setenv("EDITOR", setting)
    async with form_of(workspace, flood()) as console:
        assert said in await console.type(goto(28) + "<c-e>")


async def test_a_kiosk_runs_no_editor(editor_that):
    editor_that("pathlib.Path('ran').touch()")
    async with form_of(Workspace(Path.cwd(), kiosk=True), flood()) as console:
        assert "No other program" in await console.type(goto(28) + "<c-e>")
        assert not Path("ran").exists()
        assert "editor" not in console.lines[-1]
