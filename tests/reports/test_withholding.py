"""What goes out with a block withheld is the same whatever that block held, in this report and in the one before."""

import re

import pytest

from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.reports.formats import FORMATS, Options
from tests.support.fema_form import filled, stand_in
from tests.support.samples import changed, flood, wildfire

DIFFERS_EACH_TIME = re.compile(rb"^(?:Date|Message-ID):.*", re.M)


def marked(report, block, *, sequence):
    report = report.copy()
    report.record.id = "ABCDEFGH"
    report.record.sequence = sequence
    report.sensitive = frozenset([block])
    return report


def emptied(report, block):
    blocks = report.edition.with_whole_table(frozenset([block]))
    return changed(report, {key: "" for key in report.values if report.edition.block_of(key) in blocks})


def messages(report, previous):
    """In each format that is text: whole, and as changes where it carries those."""
    found = {}
    for name, format in FORMATS.items():
        if format.is_binary:
            continue
        for since in (None, previous) if format.carries_changes else (None,):
            composed = compose(report, Choice(name, withhold=True), since, Options(previous=previous))
            found[name, since is None] = DIFFERS_EACH_TIME.sub(b"", composed.data)
    return found


@pytest.mark.parametrize("sample", [flood, wildfire])
def test_no_format_tells_what_a_withheld_block_held(sample):
    whole = sample()
    earlier = changed(whole, {"incident.size": "1 acre", "summary.events": "Quiet"})
    seen = []
    for block in sorted(whole.filled_blocks() - {0}):
        report = marked(whole, block, sequence=3)
        previous = marked(earlier, block, sequence=1)
        seen.append(messages(report, previous))
        assert seen[-1] == messages(emptied(report, block), emptied(previous, block)), block
    assert seen[0] != seen[1]


@pytest.mark.parametrize("key", ["incident.name", "incident.start", "summary.events", "resources.agencies"])
def test_no_field_of_a_filled_form_tells_what_a_withheld_block_held(tmp_path, key):
    form = tmp_path / "form.pdf"
    form.write_bytes(stand_in())
    block = flood().edition.block_of(key)
    report = marked(flood(), block, sequence=3)
    assert filled(report, form, withhold=True) == filled(emptied(report, block), form, withhold=True)
