"""Real programs that some tests need. CI sets ICS209_REQUIRE_ALL, which turns a skip into a failure."""

import os
import shutil

import pytest


def missing(reason):
    (pytest.fail if os.environ.get("ICS209_REQUIRE_ALL") else pytest.skip)(reason)


def program(*names):
    path = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin"])
    return next(filter(None, (shutil.which(name, path=path) for name in names)), None) or missing(
        f"{names[0]} is not installed"
    )
