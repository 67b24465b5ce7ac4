"""An incident that goes silent, is closed and reports again; and other news that no total shows."""

import pytest

from ics209_tui.desk import marking
from ics209_tui.desk.rolling_up import Request, roll_up, trend
from ics209_tui.rollup.lead import lead_of
from ics209_tui.rollup.model import Remark
from ics209_tui.rollup.news import news_items
from ics209_tui.rollup.outline import marks_on, outline
from ics209_tui.rollup.paragraph import ended_line
from ics209_tui.rollup.parts import NO_COVER
from ics209_tui.store.incidents.marks import change_marks
from tests.support.incidents import file, hours_from_now, report
from tests.support.morning import people
from tests.support.samples import NOW

HOUR = 3600


def rolled(workspace, hours=0, *, after=None):
    issued = {"since": "issued", "issued": after.snapshot} if after else {}
    return roll_up(workspace, Request(at=hours_from_now(hours), zone="US/Eastern", **issued))


def news(rollup):
    return {name: text for name, text, *_ in news_items(rollup)}


def close(incident, *, hours):
    change_marks(incident.folders, closed_after=1, closed_at=NOW.timestamp() + hours * HOUR)


@pytest.fixture
def leak(workspace):
    """It had 500 out three days ago, and has said nothing since. Another incident reports each day."""
    file(workspace, *(report("Quake", people(evacuated=(100, 100)), ends=ends) for ends in (-72, -48, -24, 0)))
    return file(workspace, report("Leak", people(evacuated=(500, 500)), ends=-72))


@pytest.mark.parametrize("reports_again", [False, True])
def test_a_closing_changes_no_earlier_roll_up_and_no_earlier_bar(workspace, leak, reports_again):
    close(leak, hours=-25)
    if reports_again:
        file(workspace, report("Leak", people(evacuated=(500, 80))))
    bars = [totals["evacuated_now"].number for _, totals in trend(workspace, rolled(workspace))]
    assert bars == [600, 600, 100, 180 if reports_again else 100]
    assert [entry.name for entry in rolled(workspace, -30).late] == ["Leak"]


def test_a_closing_just_after_the_round_time_counts_under_its_own_time(workspace, leak):
    close(leak, hours=1)
    rollup = rolled(workspace)
    assert ended_line(*rollup.ended_entries, rollup.scope) == (
        "closed 04/03 0705 EDT, with no Final. Its figures are as of 03/31 0600 EDT. "
        "Public at its last report: 500 evacuated."
    )


def test_the_officer_and_the_reader_are_told_who_leaves_the_totals(workspace, leak):
    issued = rolled(workspace, -24)
    assert "That report has 500 evacuated, no longer counted" in marking.close(workspace, leak)
    assert news(rolled(workspace, after=issued))["Leak"] == (
        "closed with no Final; its last report had 500 evacuated, no longer counted in who is out now."
    )


def test_one_that_reports_again_is_compared_with_its_own_last_report(workspace, leak):
    close(leak, hours=-25)
    issued = rolled(workspace, -24)
    file(workspace, report("Leak", people(evacuated=(500, 80))))
    assert news(rolled(workspace, after=issued))["Leak"].endswith("80 evacuated now (down 420).")


def test_joining_a_complex_is_news_once(workspace):
    member = file(workspace, report("Gas", people(injured=3), ends=-24))
    before = rolled(workspace, -24)
    whole = file(workspace, report("River", people(injured=7), ends=-12))
    change_marks(member.folders, part_of=whole.id, included_from=1)
    joined = rolled(workspace, -12, after=before)
    assert news(joined) == {"River": "new, now includes Gas; 7 injured or ill (up 4)."}
    assert news(rolled(workspace, after=joined)) == {}


def test_a_correction_to_an_older_report_is_named_once(workspace):
    incident = file(workspace, report("Oak", people(injured=61), ends=-48), report("Oak", people(injured=66), ends=-24))
    before = rolled(workspace, -24)
    revision = incident.load(incident.filed()[0])
    revision.record.revision = 1
    revision["public.injured.to_date"] = "58"
    revision["routing.submitted_at"] = hours_from_now(-20)
    incident.file(revision)
    told = rolled(workspace, -12, after=before)
    assert [remark.text for remark in told.not_counted] == [
        "a correction has come to report 1, but the totals go by a later report"
    ]
    assert "no change in the main figures" in lead_of(told, NO_COVER)[1]
    assert rolled(workspace, after=told).not_counted == []


def test_the_first_lines_doubt_the_totals_while_one_is_closed_with_people_out(workspace, leak):
    close(leak, hours=-50)
    assert "1 incident had people still out when closed" in str(
        list(outline(rolled(workspace), NO_COVER, is_narrow=True))
    )


def test_a_need_whose_time_has_run_out_comes_last_and_bears_its_date(workspace):
    file(workspace, report("Oak", {"needs.h12": "4 dogs"}, ends=-25))
    file(workspace, report("Elm", {"needs.h12": "1 crane"}))
    assert lead_of(rolled(workspace), NO_COVER)[2] == (
        "Within 12 hours, Elm needs 1 crane. Oak (as of 04/02 0500 EDT) needed 4 dogs."
    )


def test_one_whose_later_report_lacks_a_part_is_not_called_silent(workspace, leak):
    rollup = rolled(workspace)
    assert "nothing since" in str(list(outline(rollup, NO_COVER, is_narrow=True)))
    rollup.missing.append(Remark(leak.id, "Leak", "parts", "report 2 has come, but lacks part 3 of 5."))
    assert "nothing since" not in str(list(outline(rollup, NO_COVER, is_narrow=True)))


@pytest.mark.parametrize(("block", "words"), [(38, "The totals are not affected."), (31, "in no row or total.")])
def test_what_is_withheld_casts_doubt_on_the_totals_only_if_it_holds_figures(workspace, block, words):
    marked = report("Oak", people(injured=2) | {"threats.h12": "An unguarded truck"})
    marked.sensitive = {block}
    file(workspace, marked)
    assert marks_on(rolled(workspace))[0].endswith(words)
