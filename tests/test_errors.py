import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from ics209_tui.errors import MissingExtra
from tests.support.samples import PROJECT

LIBRARIES = "reportlab pypdf cryptography"


@pytest.mark.parametrize(
    ("left_by_installer", "python", "advice"),
    [
        ("pyvenv.cfg", "/opt/bin/python", "Add it with `/opt/bin/python -m pip install {}`."),
        ("pyvenv.cfg", "/my env/python", 'Add it with `"/my env/python" -m pip install {}`.'),
        ("pipx_metadata.json", "python", "Add it with `pipx inject ics209-tui {}`."),
        ("uv-receipt.toml", "python", "Run `uv tool install` again, for ics209-tui[pdf,xlsx]."),
    ],
)
def test_the_advice_fits_how_the_program_was_installed(left_by_installer, python, advice, tmp_path, monkeypatch):
    (tmp_path / left_by_installer).touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sys, "executable", python)
    assert str(MissingExtra("A PDF", extra="pdf")) == f"A PDF needs the pdf extra. {advice.format(LIBRARIES)}"


@pytest.mark.parametrize("extra", ["pdf", "xlsx"])
def test_the_advice_names_every_library_of_the_extra(extra):
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]
    libraries = {Requirement(line).name for line in project["optional-dependencies"][extra]}
    advised = str(MissingExtra("This", extra=extra)).partition("pip install")[2].strip("`.")
    assert set(advised.split()) == libraries
