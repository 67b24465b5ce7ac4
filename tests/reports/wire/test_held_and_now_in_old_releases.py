"""The real releases 1.0.0 and 1.1.0 file a report that has held facts and counts for now, and give nothing away."""

import tomllib
from pathlib import Path

import pytest

from ics209_tui import render
from ics209_tui.form.rolling import next_report
from ics209_tui.store.draft_file import dump
from tests.reports.test_held import first, with_secret
from tests.support.old_release import old_release, release_1_1  # noqa: F401
from tests.support.samples import changed

SECRET = (4321, "Quentin was found.")


@pytest.fixture(params=["old_release", "release_1_1"])
def release(request):
    return request.getfixturevalue(request.param)


def held_report(marks):
    stand_ins = dict.fromkeys(("record.source", "record.seal", "record.conflicts"), "")
    return changed(
        with_secret(first("2"), SECRET), {"public.missing.now": "1", "sensitive": marks} | stand_ins
    ).tidied()


@pytest.mark.parametrize(("format", "marks"), [("text", ""), ("brief", "31"), ("packed", "31\n33")])
def test_it_files_the_report_and_the_changes_that_follow(release, format, marks):
    report = held_report(marks)
    following = changed(next_report(report), {"public.missing.now": "0"})
    release.ok("receive", "-", "-o", "first.toml", stdin=render(report, format))
    release.ok("receive", "-", "--base", "first.toml", "-o", "next.toml", stdin=render(following, format, since=report))
    filed = tomllib.loads(Path("next.toml").read_text())
    assert filed["public"]["fatalities"] in ({"period": word, "to_date": 2} for word in ("pending", "unknown"))
    assert filed["safety"]["remarks"].endswith("public: missing 0.")


def test_it_keeps_a_sensitive_count_off_the_radio(release):
    release.ok("receive", "-", "-o", "first.toml", stdin=render(held_report("31"), "text"))
    assert "missing 1" not in release.ok("render", "first.toml", "--link", "winlink").out


def test_on_the_same_folder_it_cannot_send_what_is_held(release):
    Path("held.toml").write_bytes(dump(held_report("")))
    assert b"Quentin" in Path("held.toml").read_bytes()
    for format in ("text", "json"):
        sent = release.ok("render", "held.toml", "--format", format).out
        assert not any(secret in sent for secret in ("Quentin", "4321", "4,321"))
