"""An earlier release itself, unpacked from the project's history and run as a command."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from tests.support.commands import Result

COMMITS = {"1.0.0": "909b0c2", "1.1.0": "4bf1a04"}
PROJECT = Path(__file__).parents[2]


class OldRelease:
    """Called as `tests.support.commands.ics209` is. It inherits the test's folder and environment."""

    def __init__(self, folder):
        self.folder = folder

    def python(self, *arguments, stdin=b""):
        """Runs Python where `import ics209_tui` gives the old release."""
        command = [sys.executable, "-P", *map(str, arguments)]
        environment = os.environ | {"PYTHONPATH": str(self.folder)}
        done = subprocess.run(command, input=stdin, env=environment, capture_output=True, timeout=120, check=False)
        return Result(done.returncode, done.stdout, done.stderr.decode())

    def __call__(self, *arguments, stdin=b""):
        return self.python("-m", "ics209_tui", *arguments, stdin=stdin)

    def ok(self, *arguments, stdin=b""):
        result = self(*arguments, stdin=stdin)
        assert result.status == 0, result.err
        return result


def _unpacked(version, tmp_path_factory):
    commit = COMMITS[version]
    if not shutil.which("git"):
        pytest.skip(f"git is not installed, so release {version} cannot be unpacked")
    archive = subprocess.run(["git", "archive", commit, "ics209_tui"], cwd=PROJECT, capture_output=True, check=False)
    if archive.returncode:
        pytest.skip(f"git cannot give commit {commit}, release {version}: {archive.stderr.decode().strip()}")
    folder = tmp_path_factory.mktemp(f"release-{version}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)  # the first releases of 3.11 have none
        files.extractall(folder)
    release = OldRelease(folder)
    imported = release.python("-c", "import ics209_tui; print(ics209_tui.__file__)").out.strip()
    assert Path(imported).is_relative_to(folder), "today's code would stand in for the old release"
    return release


@pytest.fixture(scope="session")
def old_release(tmp_path_factory):
    return _unpacked("1.0.0", tmp_path_factory)


@pytest.fixture(scope="session")
def release_1_1(tmp_path_factory):
    return _unpacked("1.1.0", tmp_path_factory)
