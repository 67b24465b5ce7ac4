"""A report that the EOC enters for a post that has no program."""

from pathlib import Path

import pytest

from ics209_tui.desk.workspace import Workspace
from ics209_tui.store.draft_file import dump, load
from ics209_tui.store.originals import Originals
from tests.support.commands import ics209, ok, submit
from tests.support.console import opened
from tests.support.fetching import TYPED, configure, mail
from tests.support.keys import menu
from tests.support.samples import flood

CALL = ("--from", "a phone call from Lost County")
FIRST = {
    "incident.name": "Lost River Flood",
    "incident.period_from": "12/21/2026 1900 EST",
    "incident.period_to": "12/22/2026 0500 EST",
    "public.fatalities.period": "3",
    "public.fatalities.to_date": "3",
}
SECOND = {
    "incident.period_to": "12/22/2026 1700 EST",
    "public.fatalities.period": "1",
    "public.fatalities.to_date": "4",
}


@pytest.fixture(autouse=True)
def duty_officer():
    configure(preparer="Pat Example", zone="America/New_York")


def typed_in(values, *arguments):
    path = Path(ok("take-down", *arguments).out.strip())
    draft = load(path).report
    for key, text in values.items():
        draft[key] = text
    path.write_bytes(dump(draft))
    return path


def taken_down(values, *arguments):
    result = ok("submit", typed_in(values, *arguments), "--incomplete", "--accept-warnings")
    return load(Path(result.out.strip())).report


def dead():
    rollup = ok("rollup", "--format", "json", "--at", "12/22/2026 1800 EST").json
    return [incident["fatalities"] for incident in rollup["incidents"]]


def test_a_typed_mail_is_taken_down_counts_and_is_kept(workspace):
    typed = mail(TYPED)
    ics209("receive", "-", stdin=typed)
    report = taken_down(FIRST, "--item", ok("tray", "--json").json[0]["key"])
    assert "TAKEN DOWN by Pat Example, from a mail from Jo Doe" in " ".join(
        ok("render", "Lost River Flood").out.split()
    )
    assert (report.record.sender, report["routing.prepared_by"], report.received) == (
        "Jo Doe <jo@example.org>",
        "",
        True,
    )
    assert (dead(), ok("tray", "--json").json) == ([3], [])
    (folder,) = workspace.library.root.glob("incidents/*")
    assert [(kept.path.read_bytes(), kept.reports) for kept in Originals(folder).all()] == [(typed, ("1",))]


def test_the_next_report_starts_from_the_last_and_a_slip_can_be_corrected():
    taken_down(FIRST, *CALL)
    second = taken_down(SECOND, "Lost River Flood", *CALL, "--by", "Sam Example")
    assert (second.sequence, second.record.taken_by, dead()) == (2, "Sam Example", [4])
    corrected = taken_down(
        {"public.fatalities.period": "2", "public.fatalities.to_date": "5"}, "Lost River Flood", "--correct"
    )
    assert (corrected.sequence, corrected.revision, corrected.record.taken_from, dead()) == (2, 1, CALL[1], [5])


def test_a_second_call_that_is_taken_as_a_new_incident_joins_the_first():
    taken_down(FIRST, *CALL)
    assert (taken_down(FIRST | SECOND, *CALL).sequence, dead()) == (2, [4])


def test_it_gives_way_to_the_posts_own_copy():
    taken_down(FIRST, *CALL)
    own = flood(
        FIRST | {"incident.version": "initial", "incident.report_number": "1", "incident.start": "12/21/2026 1900 EST"}
    )
    own["public.fatalities.to_date"] = own["public.fatalities.period"] = "2"
    own.exercise, own.sensitive = False, set()
    Path("own.toml").write_bytes(dump(own))
    submit("own.toml", "--incomplete", "--data-dir", "county")
    result = ok("receive", "-", stdin=ok("render", "Lost River Flood", "--data-dir", "county").data)
    assert ("clash" in result.err, dead()) == (False, [2])
    assert "as the names agree" in result.err and "by its name, number" not in result.err


@pytest.mark.parametrize("blank", ["incident.name", "incident.period_to"])
def test_it_cannot_be_filed_without_a_name_or_a_time(blank):
    result = ics209("submit", typed_in(FIRST | {blank: ""}, *CALL), "--incomplete", "--accept-warnings")
    assert (result.status, "needs" in result.err, dead()) == (1, True, [])


def test_blanks_need_consent_and_the_draft_stays():
    path = typed_in(FIRST, *CALL)
    assert ("--incomplete" in ics209("submit", path).err, path.exists()) == (True, True)


def test_it_must_say_by_whom_and_from_what():
    assert "--from" in ics209("take-down").err
    configure(preparer="")
    assert "--by" in ics209("take-down", *CALL).err


async def test_at_the_keyboard_from_the_tray_and_then_by_phone(tmp_path):
    ics209("receive", "-", stdin=mail(TYPED))
    async with opened(Workspace(tmp_path / "data"), size=(160, 45)) as console:
        await console.type(menu("tray") + "<enter>")
        await console.until("Send 2 boats")
        await console.type("Lost River Flood<c-g>11<enter>12/21/2026 1900<tab>12/22/2026 0500<tab><c-r>")
        assert "taken down by Pat Example" in await console.type("s")
        await console.type("<enter>")
        await console.until("Filed Lost River Flood")
        await console.type("<c-n>pSam at Lost County<enter>")
        record = console.report.record
        assert (record.taken_from, record.sequence) == ("a phone call from Sam at Lost County", 2)


def test_a_new_incident_is_not_joined_to_its_own_draft_and_keeps_the_notes_made_meanwhile():
    path = typed_in(FIRST | {"incident.start": "12/21/2026 1900 EST", "location.county": "Lost"}, *CALL)
    ok("note", "Lost River Flood", "The line is poor")
    assert "joined" not in ok("submit", path, "--incomplete", "--accept-warnings").err
    assert dead() == [3] and "The line is poor" in ok("note", "Lost River Flood").out


def test_one_taken_down_as_new_goes_to_the_incident_that_it_fits():
    known = {"incident.start": "12/21/2026 1900 EST", "incident.number": "77"}
    taken_down(FIRST | known, *CALL)
    taken_down(FIRST | SECOND | known | {"incident.version": "update", "location.county": "Lost"}, *CALL)
    assert dead() == [4]


@pytest.mark.parametrize(("name", "is_doubted"), [("Lost River Flooding", True), ("December Storm", False)])
def test_the_posts_own_copy_under_another_name_is_not_counted_twice_in_silence(name, is_doubted):
    taken_down(FIRST | {"location.county": "Bartholomew"}, *CALL)
    own = flood(FIRST | {"incident.name": name, "incident.version": "initial", "incident.report_number": "1"})
    own.exercise, own.sensitive = False, set()
    Path("own.toml").write_bytes(dump(own))
    submit("own.toml", "--incomplete", "--data-dir", "county")
    said = ok("receive", "-", stdin=ok("render", name, "--data-dir", "county").data).err
    assert "Lost River Flood was taken down for the same county" in said
    rolled = " ".join(ok("rollup", "--at", "12/22/2026 1800 EST").out.split())
    assert ("an incident may be counted twice" in rolled) is is_doubted
    ok(*said.partition("If they are one: ics209 ")[2].split()[:3])
    assert dead() == [3]
