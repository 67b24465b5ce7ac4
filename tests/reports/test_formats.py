"""The table of formats: a new format is a module and an entry."""

import subprocess
import sys
from pathlib import Path

import pytest

import ics209_tui
from ics209_tui.reports.formats import FORMATS, Format, Written
from tests.support.commands import ics209
from tests.support.console import form_of
from tests.support.samples import FLOOD, flood

HEADLINE = Format(
    "headline",
    title="a headline",
    suffix="head",
    menu_letter="h",
    writer=f"{__name__}:render_headline",
    carries_changes=False,
    travels=True,
    mailable=True,
)


def render_headline(outgoing, options):
    return Written(f"{outgoing.report.title} goes on\n".encode(), ["It is only a headline."])


@pytest.fixture
def headline(monkeypatch):
    monkeypatch.setitem(FORMATS, HEADLINE.name, HEADLINE)


def run_with_headline(*arguments):
    """In a new process, since the commands read the table as they are imported."""
    script = (
        f"import sys; sys.path.insert(0, {str(Path(__file__).parents[2])!r})\n"
        "from ics209_tui.reports.formats import FORMATS, Format\n"
        f"FORMATS['headline'] = {HEADLINE!r}\n"
        "from ics209_tui.cli import run\n"
        "sys.exit(run(sys.argv[1:]))"
    )
    return subprocess.run([sys.executable, "-c", script, *map(str, arguments)], capture_output=True, text=True)


def test_the_api_writes_a_new_format(headline):
    assert ics209_tui.render(flood(), "headline") == b"Mill Creek Flood goes on\n"
    with pytest.raises(ics209_tui.Ics209Error, match="A headline report is always whole"):
        ics209_tui.render(flood(), "headline", since=flood())
    with pytest.raises(ics209_tui.Ics209Error, match=r"is not one of: text, .*headline"):
        ics209_tui.render(flood(), "sonnet")


def test_the_commands_write_cut_and_send_a_new_format():
    rendered = run_with_headline("render", FLOOD, "--format", "headline")
    assert (rendered.stdout, rendered.stderr) == ("Mill Creek Flood goes on\n", "It is only a headline.\n")

    run_with_headline("render", FLOOD, "--format", "headline", "--link", "sms", "-o", "parts")
    (part,) = Path("parts").glob("*.head")
    assert "Mill Creek Flood goes on" in part.read_text()

    run_with_headline("send", FLOOD, "--format", "headline", "--via", "email", "--to", "a@example.org", "-o", "a.eml")
    assert "Mill Creek Flood goes on" in Path("a.eml").read_text()


async def test_the_review_screen_offers_and_saves_a_new_format(workspace, headline):
    async with form_of(workspace, flood()) as console:
        await console.type("<c-r>fh")
        assert "Mill Creek Flood goes on" in console.words
        assert "It is only a headline." in console.words
        await console.type("w<enter>")
    (saved,) = Path().glob("*.head")
    assert saved.read_text() == "Mill Creek Flood goes on\n"


def test_no_two_formats_share_a_menu_letter():
    assert len({format.menu_letter for format in FORMATS.values()}) == len(FORMATS)


def test_the_commands_start_without_importing_a_writer():
    script = "import sys, ics209_tui.cli; print(*sorted(name for name in sys.modules if '.reports.' in name))"
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert result.stdout.split() == ["ics209_tui.reports.formats"]


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        (["out.JSON"], b"{"),
        (["out.md"], b"INCIDENT"),  # as in 1.1.0, whose scripts could receive it
        (["out.md", "--format", "markdown"], b"# "),
        (["out.209"], b"INCIDENT"),
        (["out.json", "--format", "text"], b"INCIDENT"),
    ],
)
def test_a_files_ending_gives_the_format_unless_one_is_named(arguments, start, tmp_path):
    name, *options = arguments
    assert ics209("render", FLOOD, "-o", tmp_path / name, *options).status == 0
    assert (tmp_path / name).read_bytes().startswith(start)


def test_an_ending_that_promises_another_programs_file_is_refused(tmp_path):
    result = ics209("render", FLOOD, "-o", tmp_path / "out.docx")
    assert (result.status, (tmp_path / "out.docx").exists()) == (2, False)
    assert "End the file's name in .txt, .md, .json, .eml or .pdf." in result.err
