"""Two data folders that differ only in what is held give out the same bytes, by every command that gives out any."""

import re
import shutil
import zipfile
from datetime import UTC, datetime
from pathlib import Path

import pytest

from ics209_tui.commands.common import Session
from ics209_tui.desk.workspace import Workspace
from ics209_tui.links.profiles import LINKS
from ics209_tui.reports.formats import FORMATS
from tests.support.commands import ok
from tests.support.fema_form import stand_in
from tests.support.post_office import PostOffice
from tests.support.storm import STORM, counts, file_first, start_next

NOW = datetime(2026, 3, 30, 22, 0, tzinfo=UTC)
# A mail or a Winlink message has a time and an id of its own, which are from the clock and from chance.
OWN_TO_A_MESSAGE = re.compile(rb"(?im)^(date|message-id|mid):.*(\n[ \t].*)*|={15}\d+==|<id>\w+")


@pytest.fixture(autouse=True)
def stopped_clock(monkeypatch):
    monkeypatch.setattr(Session, "workspace", lambda self: Workspace(self.data_dir or Path("data"), clock=lambda: NOW))


def file_with_secret(dead, name):
    """Report 1 has a death that is cleared, and report 2 has more that are held. The draft of report 3 is begun."""
    place = {"location.latitude": "39.2 N", "location.longitude": "85.9 W", "record.id": "AAAAAAAA"}
    file_first(counts("fatalities", period=1, to_date=1) | place, "--fatalities-cleared")
    start_next(counts("fatalities", period=dead, to_date=dead + 1) | {"summary.events": f"Ice fell. {name} died."})
    ok("approve", STORM, "--signature", "Dana Example")
    filed = ok("submit", STORM, "--accept-warnings", "--hold-fatalities").out.strip()
    assert f"{name} died." in Path(filed).read_text()
    start_next({"safety.remarks": f"The coroner has named {name}."})
    return Path(filed)


def reports():
    second = f"{STORM}@2"
    yield from (("render", second, "--format", name) for name in FORMATS)
    yield from (("render", second, "--link", link) for link in LINKS)
    for name in ("text", "brief", "packed", "eml", "markdown", "summary"):
        yield "render", second, "--format", name, "--since", f"{STORM}@1"
    yield "render", second, "--format", "pdf", "--form", "form.pdf"
    yield "compare", second
    yield "check", second, "--json"
    yield "history", STORM
    yield from (("list", flag) for flag in ("--json", "--csv"))
    for name in ("text", "markdown", "csv", "json", "geojson", "pdf"):
        yield "rollup", "--format", name, "--include-sensitive"


def all_that_leaves(monkeypatch, *secret):
    for folder in ("data", "eoc", "out"):
        shutil.rmtree(folder, ignore_errors=True)
    Path("out").mkdir()
    ok("settings", "call_sign", "N0CALL")
    office = PostOffice(monkeypatch)
    text_record = file_with_secret(*secret).with_suffix(".txt")

    left = {call: ok(*call).data for call in reports()}
    left["text record"] = text_record.read_bytes()
    ok("--data-dir", "eoc", "receive", text_record)
    left["receipt"] = ok("--data-dir", "eoc", "receipt", STORM).data
    ok("archive", STORM, "--withhold-sensitive", "-o", "storm.zip")
    with zipfile.ZipFile("storm.zip") as archive:
        left |= {name: archive.read(name) for name in archive.namelist()}
    Path("storm.zip").unlink()

    office.is_down = True
    for report in ("2", "draft"):
        ok("send", f"{STORM}@{report}", "--via", "express", "--to", "N0EOC", "-o", f"out/{report}.xml")
        ok("send", f"{STORM}@{report}", "--via", "email", "--to", f"{report}@example.org", "--queue")
    office.is_down = False
    ok("outbox", "--send")
    assert len(office.mails) == 2
    left |= dict(office.mails) | {path.name: path.read_bytes() for path in Path("out").iterdir()}
    return {what: OWN_TO_A_MESSAGE.sub(b"", data) for what, data in left.items()}


def test_nothing_that_leaves_depends_on_what_is_held(monkeypatch):
    Path("form.pdf").write_bytes(stand_in())
    first = all_that_leaves(monkeypatch, 1, "Quentin")
    second = all_that_leaves(monkeypatch, 742, "A man from the far side of the bridge")
    assert first.keys() == second.keys()
    assert [what for what in first if first[what] != second[what]] == []
