"""What each release stored or sent must open, whole, for ever. All of it is invented. Add folders; never change one."""

import json
import shutil
from pathlib import Path

import pytest

from ics209_tui.store import sent_log
from tests.support.commands import ics209, ok

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())
NAME = "Mill Creek Flood"


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def expected(request, tmp_path):
    shutil.copytree(request.param, tmp_path, copy_function=shutil.copy, dirs_exist_ok=True)
    return json.loads(Path("expected.json").read_text())


def assert_says(reference, expected):
    """A later release may say more, but nothing else."""

    def within(now, then):
        return {key: within(now.get(key), then[key]) for key in then} if isinstance(then, dict) and now else now

    assert within(ok("render", reference, "--format", "json").json, expected) == expected


def test_the_draft_and_every_filed_report(expected):
    for reference in set(expected) - {"whole", "changes"}:
        assert_says(reference, expected[reference])
    assert "Two people changed" in ics209("check", "draft.toml").out


def test_the_data_folder(expected, workspace):
    assert sorted((row["reports"], row["damage"]) for row in ok("list", "--json").json) == [(1, ""), (2, "")]
    incident = workspace.library.named(NAME)
    assert (len(incident.discarded()), [sent.to for sent in sent_log.entries(incident)]) == (1, ["eoc@example.org"])
    assert "Filed Pine Fire" in ok("receive", "last-part.txt").err


def test_a_message_of_each_format(expected):
    messages = sorted(Path("messages").iterdir())
    assert len(messages) >= 11
    for message in messages:
        ok("receive", message, "--base", f"{NAME}@1", "-o", f"{message.stem}.toml")
        assert_says(f"{message.stem}.toml", expected["changes" if "changes" in message.name else "whole"])
