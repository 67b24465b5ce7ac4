"""Fits the tests to Windows: it skips those that need Unix, each with its reason, and hides the user's folders."""

import importlib
import sys
from fnmatch import fnmatchcase
from unittest import mock

import pytest
from hypothesis import settings

from tests.windows.needs_unix import FILES, TESTS

_UNIX_MODULES = ("fcntl", "grp", "pwd", "termios")


def _skipping(reason):
    return lambda *_, **__: pytest.skip(reason)


def _stand_in_for_what_is_missing():
    vars(importlib.import_module("_winapi")).pop("CopyFile2", None)  # Wine 8 lacks it, and shutil can do without

    # Files that have some tests in a pseudo-terminal or against Dovecot can then be imported, and run their others.
    for library in ("pyte", "trustme", "shutil", "tarfile", "ics209_tui.cli"):  # these must not see the stand-ins
        importlib.import_module(library)
    sys.modules.update({name: mock.Mock() for name in _UNIX_MODULES})
    importlib.import_module("tests.support.dovecot")
    terminal = importlib.import_module("tests.support.terminal")
    for name in _UNIX_MODULES:
        del sys.modules[name]
    terminal.Terminal.__init__ = _skipping("it needs a pseudo-terminal")


_stand_in_for_what_is_missing()  # at once, before any conftest.py is imported


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::EncodingWarning")
    config.addinivalue_line("filterwarnings", r"error::EncodingWarning:ics209_tui\..*")


def pytest_sessionstart():
    """Wine is slow, and no property depends on the system."""
    settings.register_profile("windows", settings.get_profile("quick"), max_examples=5)
    settings.load_profile("windows")


def pytest_ignore_collect(collection_path, config):
    if collection_path.is_relative_to(config.rootpath):
        return collection_path.relative_to(config.rootpath).as_posix() in FILES or None
    return None


def pytest_collection_modifyitems(items):
    for item in items:
        for reason, patterns in TESTS.items():
            if any(fnmatchcase(item.name, pattern) or item.originalname == pattern for pattern in patterns):
                item.add_marker(pytest.mark.skip(reason=reason))


@pytest.fixture(autouse=True)
def private_windows_home(tmp_path, monkeypatch):
    home = tmp_path / "home"
    monkeypatch.setenv("USERPROFILE", str(home))
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(home / "AppData" / "Local"))
    monkeypatch.setenv("WIN_PD_OVERRIDE_APPDATA", str(home / "AppData" / "Roaming"))
