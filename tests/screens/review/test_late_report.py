"""A report that is written long after it was due does not go out under the time when it was due."""

from datetime import timedelta
from pathlib import Path

import pytest

from ics209_tui.checks.rules import Circumstances, questions
from ics209_tui.desk.workspace import Workspace
from ics209_tui.store.draft_file import dump
from tests.support.commands import submit
from tests.support.console import opened
from tests.support.keys import goto
from tests.support.samples import NOW, flood

END = "incident.period_to"


@pytest.mark.parametrize(("answer", "end"), [("<c-t>", "04/06/2026 0605 EDT"), ("<c-k>", "04/03/2026 1800 EDT")])
async def test_the_sheet_asks_when_a_late_reports_figures_held(workspace, answer, end):
    Path("real.toml").write_bytes(dump(flood({"exercise": ""})))
    submit("real.toml")
    later = Workspace(workspace.library.root, clock=lambda: NOW + timedelta(days=3))
    async with opened(later) as console:
        await console.type(f"<c-n>{goto(28)}Calm.<c-r>s")
        assert 'It will read "as of 04/03/2026 1800 EDT"' in console.words
        await console.type(answer)
        assert "It will read" not in console.words
        assert console.report.spelled(END) == end


@pytest.mark.parametrize(
    ("hours", "changes", "is_asked"),
    [
        (5, {}, True),
        (3, {}, False),
        (48, {"routing.prepared_at": "2026-04-03 06:30 EDT"}, False),  # it is typed in from paper
        (48, {"record.revision": "1"}, False),
        (48, {"exercise": "true"}, False),
        (48, {"record.follows": ""}, False),
    ],
)
def test_which_drafts_are_asked(hours, changes, is_asked):
    draft = flood({"exercise": "", "routing.prepared_at": "", "record.follows": "1"} | changes)
    asked = questions(draft, None, Circumstances(now=NOW + timedelta(hours=hours)))
    assert (END in [question.key for question in asked]) is is_asked
