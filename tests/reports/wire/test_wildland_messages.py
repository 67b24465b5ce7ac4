"""Wildland reports are read back whole by this release, and refused by 1.0.0."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ics209_tui.form.changing_edition import in_edition
from ics209_tui.form.editions import FEMA, WILDLAND
from ics209_tui.form.rolling import next_report
from ics209_tui.reports.wire.envelope import check_code
from ics209_tui.reports.wire.incoming import find_messages
from tests.support.commands import ics209, ok
from tests.support.old_release import old_release  # noqa: F401
from tests.support.samples import WILDFIRE, changed, flood, wildfire
from tests.support.strategies import TEXT
from tests.support.transit import MANGLINGS, content, received, sent

FORMATS = pytest.mark.parametrize("format", ["text", "brief", "packed"])
NEWS = {"summary.behavior": "Minimal", "summary.fuels": "6\n4", "incident.strategy.monitor": "", "incident.cause": ""}
OWN_KEYS = [field.key for field in WILDLAND.fixed_fields if not FEMA.field(field.key) and field.part != "now"]
OWN_KEYS.append("incident.definition")
LABELS = st.sampled_from(["- Cause: x", "- Strategy: monitor 5", "9.cause)x", "8B)1", "a; confine 5", "4, 10"])


@FORMATS
@pytest.mark.parametrize("mangling", MANGLINGS)
def test_whole_through_any_mailer(workspace, format, mangling):
    assert content(received(workspace, MANGLINGS[mangling](sent(wildfire(), format)))) == content(wildfire())


@FORMATS
@pytest.mark.parametrize("link", [None, "sms", "js8call"])
def test_changes_in_parts(workspace, format, link):
    first = wildfire({"record.id": "C3DARGAP"})
    second = changed(next_report(first), NEWS)
    base = received(workspace, sent(first, format, link))
    arrived = received(workspace, sent(second, format, link, since=first), base)
    assert content(arrived, keep_case=False) == content(second, keep_case=False)
    assert arrived.value("summary.fuels") == ("Dormant Brush, Hardwood Slash", "Chaparral (6 feet)")


@FORMATS
@given(values=st.dictionaries(st.sampled_from(OWN_KEYS), TEXT | LABELS, max_size=5))
def test_any_text_in_its_own_fields(format, values):
    report = wildfire(values)
    (message,) = find_messages(sent(report, format))
    assert content(message.report()) == content(report)


@FORMATS
@pytest.mark.parametrize(
    ("first", "edition"),
    [(flood, WILDLAND), (wildfire, FEMA), (lambda marks: in_edition(wildfire(marks), FEMA), WILDLAND)],
    ids=["to wildland", "from wildland", "values that were set aside come back"],
)
@pytest.mark.parametrize("withhold", [False, True])
def test_changes_across_a_change_of_edition(workspace, format, first, edition, withhold):
    earlier = first({"record.id": "C3DARGAP", "sensitive": "13"})
    later = changed(in_edition(next_report(earlier), edition), {"routing.approved_by": "D. Other"})
    base = received(workspace, sent(earlier, format, withhold=withhold))
    arrived = received(workspace, sent(later, format, since=earlier, withhold=withhold), base)
    assert content(arrived) == content(later.without(later.sensitive) if withhold else later)


@pytest.mark.parametrize("opening", ["ICS209/B1 C3DARGAP.1.0 WILDLAND", "ICS209/B2 C3DARGAP.1.0 COASTAL"])
def test_a_version_that_is_not_the_editions_is_refused(opening):
    words = f"{opening} 1)Cedar Gap 13)A. Example"
    result = ics209("receive", "-", stdin=f"{words} END/{check_code(words)}".encode())
    assert (result.status, "newer ics209" in result.err) == (1, True)
    assert ok("list", "--json").json == []


@FORMATS
@pytest.mark.parametrize("link", [[], ["--link", "sms"]], ids=["whole", "in parts"])
def test_the_first_release_refuses_it_as_newer(old_release, format, link):  # noqa: F811
    Path("message.txt").write_text(ok("render", WILDFIRE, "--format", format, *link).out)
    result = old_release("receive", "message.txt", "-o", "misread.toml")
    assert (result.status, "needs a newer ics209" in result.err) == (1, True)
    assert not Path("misread.toml").exists()
