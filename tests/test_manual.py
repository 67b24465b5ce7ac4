import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from docs import write_key_card
from docs.draw_picture import PICTURE, draw, draw_tutorial
from ics209_tui import check
from ics209_tui.cli import cli
from ics209_tui.form.report import Report
from ics209_tui.form.tables import to_tables
from ics209_tui.resource_lists import read_sheets, replaced, sheet_of_text
from ics209_tui.store.draft_file import read_draft
from ics209_tui.store.settings import SETTINGS
from tests.support.commands import ok
from tests.support.manual import PAGES, examples
from tests.support.openssh import prepared_sshd
from tests.support.samples import PROJECT

DOCS = PROJECT / "docs"


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if examples(page, language)], ids=lambda page: page.name
    )


@pytest.fixture(autouse=True)
def as_in_a_clone(monkeypatch):
    for name in ("examples", "ics209_tui"):
        Path(name).symlink_to(PROJECT / name)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")


@pages_with("console")
def test_commands_print_what_is_shown(page):
    """Three dots stand for any text."""
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(examples(page, "console")), re.M):
        printed = subprocess.run(
            ["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        ).stdout
        assert re.fullmatch(".*".join(map(re.escape, shown.split("..."))), printed, re.S), f"{command}\n{printed}"


@pages_with("python")
def test_python_examples_run(page):
    for example in examples(page, "python"):
        assert "assert " in example
        subprocess.run([sys.executable, "-c", example], check=True)


@pages_with("toml")
def test_drafts_have_nothing_wrong_but_blanks(page):
    for example in examples(page, "toml"):
        assert [finding for finding in check(read_draft(example.encode(), page)) if not finding.is_blank] == []


def test_the_three_lists_give_the_same_table():
    tables = []
    for text in examples(DOCS / "reference/resources.md", "csv"):
        found = read_sheets([sheet_of_text(text)], Report(), {})
        assert not found.questions
        tables.append(to_tables(replaced(Report(), found).after)["resources"]["agencies"])
    committed = {"Type 3 Engine": "2/7", "Dozer": "1/2"}
    assert tables == 3 * [[{"name": "County FD", "committed": committed, "additional_personnel": 4}]]


def received(message, *options):
    ok("receive", f"examples/messages/{message}.txt", "-o", f"{message}.toml", *options)
    return tomllib.loads(Path(f"{message}.toml").read_text(encoding="utf-8"))


def test_the_wildland_vectors_are_read():
    for first in (received("ridge-1.text"), received("ridge-1.packed")):
        assert first["summary"]["fuels"] == ["Chaparral (6 feet)", "Dormant Brush, Hardwood Slash"]
        assert (first["routing"]["approved_by"], first["responders"]["evacuated"]["period"]) == ("A. Example", 20)
    second = received("ridge-2.packed", "--base", "ridge-1.packed.toml")
    assert second["incident"]["strategy"] == {"confine": 40, "full_suppression": 60}
    assert "characteristics" not in second["summary"]


def test_sshd_accepts_the_kiosk_set_up():
    sshd, (example,) = prepared_sshd("host"), examples(DOCS / "reference/shared-server.md", "sshd_config")
    Path("config").write_text(f"HostKey {Path('host').resolve()}\n{example}")
    subprocess.run([sshd, "-t", "-f", "config"], check=True)


def named_under(heading):
    """The words in code, in that section of the list of commands."""
    section = (DOCS / "commands.md").read_text().partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    return set(re.findall(r"`([\w-]+)`", section))


def test_every_command_is_listed():
    assert named_under("Commands") == set(cli.list_commands(cli.make_context("ics209", ["list"])))


def test_every_setting_is_listed():
    assert {setting.key for setting in SETTINGS} - named_under("Settings") == set()


def test_the_architecture_names_only_paths_that_exist():
    paths = re.findall(r"`([\w/]+(?:/|\.py))`", (DOCS / "architecture.md").read_text())
    assert [path for path in paths if not (PROJECT / "ics209_tui" / path).exists()] == ["tests/"]


def test_the_key_card_is_of_the_keys_as_they_are():
    assert write_key_card.CARD.read_text(encoding="utf-8") == write_key_card.card(), "Run `make picture`."


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readmes_picture_is_of_the_program_as_it_is():
    assert "](docs/picture.svg)" in (PROJECT / "README.md").read_text()
    assert PICTURE.read_text(encoding="utf-8") == draw(), "Run `make picture`."


def test_the_tutorial_can_be_followed_and_its_pictures_are_true():
    pictures = draw_tutorial()
    assert set(pictures) == set((DOCS / "pictures").iterdir())
    for path, picture in pictures.items():
        assert path.read_text(encoding="utf-8") == picture, "Run `make picture`."
