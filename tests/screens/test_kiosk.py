"""What a kiosk's user can reach by the paths that screens ask for."""

import pytest

from ics209_tui.desk.sending.composing import Choice
from ics209_tui.desk.sending.preparing import form_in_settings
from ics209_tui.desk.workspace import Workspace
from tests.support.commands import ok
from tests.support.console import opened
from tests.support.posts import Post
from tests.support.samples import FLOOD, flood


@pytest.mark.parametrize("detour", ["outside", "data/joins.toml"])
async def test_a_path_that_leaves_the_exports_and_comes_back_makes_no_folder_on_its_way(tmp_path, detour):
    Post(tmp_path / "data").submit(FLOOD)
    back = "../" * len(detour.split("/"))
    async with opened(Workspace(tmp_path / "data", kiosk=True)) as console:
        await console.type(f"<f5>wt../../{detour}/{back}data/exports/all.txt<enter>")
    assert (tmp_path / "data/exports/all.txt").is_file()
    assert not (tmp_path / detour).exists()


def test_the_form_that_the_administrator_set_may_lie_outside_the_data_folder(tmp_path):
    form = tmp_path / "forms" / "ics209.pdf"
    ok("settings", "pdf_form", form)
    workspace = Workspace(tmp_path / "data", kiosk=True)
    assert form_in_settings(workspace, flood(), Choice("pdf")) == form
