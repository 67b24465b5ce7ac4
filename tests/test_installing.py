"""Each recipe in docs/installing.md, from a clone of the last commit, and then the main job outside the clone."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.manual import examples
from tests.support.samples import FLOOD, PROJECT
from tests.support.terminal import Terminal

RECIPES = dict(zip(["pipx", "uv", "pip", "wheels"], examples(PROJECT / "docs" / "installing.md", "sh"), strict=True))
REAL_HOME = Path.home()

pytestmark = pytest.mark.skipif(not os.environ.get("ICS209_TRY_INSTALLS"), reason="ICS209_TRY_INSTALLS is not set")


@pytest.mark.parametrize("recipe", RECIPES)
def test_an_installed_program_does_its_main_job(recipe, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(REAL_HOME / ".config"))  # the way to the package index may be set there
    subprocess.run([sys.executable, "-m", "venv", "tools"], check=True)
    if recipe in ("pipx", "uv"):
        subprocess.run(["tools/bin/pip", "install", "--quiet", recipe], check=True)
    monkeypatch.setenv("PATH", f"{tmp_path / 'tools' / 'bin'}{os.pathsep}{os.environ['PATH']}")
    subprocess.run(["git", "clone", "--quiet", PROJECT, "clone"], check=True)
    subprocess.run(["bash", "-ec", RECIPES[recipe]], cwd="clone", check=True)
    subprocess.run(["rm", "-rf", "clone"], check=True)
    monkeypatch.delenv("XDG_CONFIG_HOME")

    ics209 = tmp_path / "home" / (".local" if recipe in ("pipx", "uv") else "ics209") / "bin" / "ics209"
    packed = subprocess.check_output([ics209, "render", FLOOD, "--format", "packed"])
    subprocess.run([ics209, "receive", "-"], input=packed, check=True)
    assert subprocess.check_output([ics209, "render", "Mill Creek Flood", "--format", "pdf"]).startswith(b"%PDF")
    with Terminal([ics209, "demo"]) as terminal:
        terminal.until("Cedar Gap Fire").type("<c-n>+250<c-r>s<c-k>submit<enter>")
        terminal.until("Submitted as report 4").until("1,450 acres (up 250)").type("<c-q>")
        assert terminal.exit_status() == 0
