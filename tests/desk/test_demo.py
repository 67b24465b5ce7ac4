from datetime import UTC, datetime

import pytest

from ics209_tui import check, load
from ics209_tui.desk.demo import file_demo
from ics209_tui.desk.rolling_up import Request, roll_up
from ics209_tui.desk.workspace import Workspace
from tests.support.samples import NOW

JUST_AFTER_THE_CLOCKS_CHANGE = datetime(2026, 11, 2, 4, 59, tzinfo=UTC)


@pytest.mark.parametrize("now", [NOW, JUST_AFTER_THE_CLOCKS_CHANGE])
def test_the_demo_is_a_busy_day(tmp_path, now):
    workspace = Workspace(tmp_path / "demo", clock=lambda: now)
    file_demo(workspace)
    rollup = roll_up(workspace, Request(exercise=True))
    assert len(rollup.entries) == 5
    assert {entry.figures.edition for entry in rollup.entries} == {"fema", "ism", "indiana", "wildland"}
    assert [entry.name for entry in rollup.late] == ["Cedar Gap Fire"]
    assert [(remark.name, remark.reason) for remark in rollup.not_counted] == [("Willow Bend Flood", "draft")]
    assert [summary.name for summary in workspace.library.index.fresh() if summary.received] == ["Larkfield Tornado"]


def test_its_reports_pass_our_own_checks(workspace):
    file_demo(workspace)
    for folder in (workspace.library.root / "incidents").iterdir():
        previous = None
        for path in sorted(folder.glob("0*.toml")):
            report = load(path)
            findings = [finding.message for finding in check(report, previous) if "Carried over" not in finding.message]
            assert findings == [], report.title
            previous = report
