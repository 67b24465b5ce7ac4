import shutil

import pytest

from tests.support.samples import FLOOD
from tests.support.terminal import ICS209, Terminal


@pytest.fixture
def draft(tmp_path):
    return shutil.copy(FLOOD, tmp_path / "draft.toml")


@pytest.fixture
def editing(draft):
    with Terminal([*ICS209, "edit", draft]) as terminal:
        yield terminal.until("^Q quit")
