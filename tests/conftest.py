import gc
import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from ics209_tui.desk.workspace import Workspace
from tests.support import quick
from tests.support.needs import missing
from tests.support.samples import NOW

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

# In a shell's background SIGINT is ignored, and the programs that we start would inherit that and not stop on it.
signal.signal(signal.SIGINT, signal.default_int_handler)

# The tests start the program hundreds of times, and each start would compile it again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help=quick.__doc__)


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        chosen = quick.chosen(items)
        config.hook.pytest_deselected(items=list(set(items) - set(chosen)))
        items[:] = chosen


def pytest_collection_finish():
    """Collects garbage as seldom as the program does. Walking pytest's own objects is otherwise a large cost."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """No test reads or writes the real user's folders."""
    for name in [
        name
        for name in os.environ
        if name.startswith(("XDG_", "ICS209_DATA", "ICS209_SMTP", "ICS209_IMAP", "NO_COLOR"))
    ]:
        monkeypatch.delenv(name)
    (tmp_path / "home").mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("ICS209_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("TZ", "UTC")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "data", clock=lambda: NOW)


@pytest.fixture(scope="session")
def real_reports():
    """The folder of filed reports, which are not part of the project."""
    folder = os.environ.get("ICS209_REAL_REPORTS")
    if not folder:
        pytest.skip("ICS209_REAL_REPORTS does not name the folder of real reports")
    if not Path(folder, "filed-totals.csv").is_file():
        missing(f"{folder} does not hold the real reports")
    return Path(folder)
