"""Each morning of an invented storm, every total is the truth for what has arrived, or the roll-up says why not."""

import json
import os
from pathlib import Path

import pytest

from ics209_tui.desk.rolling_up import current_figures
from ics209_tui.rollup.cautions import cautions_on_totals
from ics209_tui.rollup.formats import ROLLUP_FORMATS
from tests.storm import story
from tests.storm.playing import Eoc, id_of
from tests.storm.truth import Truth

SEEDS = range(int(os.environ.get("ICS209_STORMS", "6")))
SILENT_FOR = 18  # hours, after which the EOC may close an incident


def key_of(entry):
    return entry.figures.name, entry.figures.text("location.county")


def keys_of(incidents):
    return {(incident.name, incident.county) for incident in incidents}


def decide(eoc, truth, chance):
    """The duty officer sometimes gets round to a complex's members, and to incidents that have gone silent."""
    latest = truth.latest()
    for incident, filing in latest.items():
        for member in filing.members:
            if member in latest and member not in truth.part_of and chance.random() < 0.6:
                eoc.make_part_of(member, incident)
                truth.part_of[member] = incident
        if truth.ended_at(filing) is None and eoc.hour - filing.ends > SILENT_FOR and chance.random() < 0.5:
            eoc.close(incident)
            truth.closed[incident] = (filing.number, eoc.hour)


def check_totals(rollup, expected):
    """As a program reads them."""
    totals = json.loads(ROLLUP_FORMATS["json"].write(rollup))["totals"]
    assert {name: (totals[name] or 0, name in totals["partial"]) for name in expected} == expected


def check_what_is_named(rollup, truth, hour):
    named = {(remark.reason, remark.id) for remark in rollup.missing}
    stuck = truth.stuck()
    for message in stuck:
        identifier = id_of(message.filing.incident)
        assert named & {("base", identifier), ("parts", identifier), ("parts", "")}, message
    pending = {remark.name.partition(" (")[0] for remark in rollup.missing if remark.reason == "pending"}
    assert pending == {filing.incident.name for filing in truth.counted(hour) if filing.held_dead}
    cautions = cautions_on_totals(rollup)
    twice = {member.name for member in truth.counted_twice(hour)}
    assert {remark.name for remark in cautions if remark.reason == "member"} == twice
    assert not [remark for remark in cautions if remark.reason in ("twin", "county")] + rollup.clashes
    assert {key_of(entry) for entry in rollup.late} == keys_of(truth.late(hour))


def check_news(rollup, counted, before, totals, totals_before):
    """A report is news on the first morning that has it, and the totals move by just what they differ."""
    assert {key_of(entry) for entry in rollup.counted} == keys_of(filing.incident for filing in counted)
    news = keys_of(filing.incident for filing in counted if filing not in before.values())
    assert {key_of(entry) for entry in rollup.counted if entry.has_reported} == news
    for name in ("injured", "structures_destroyed", "personnel") if totals_before else ():
        moved = rollup.sums[name].moved
        assert (moved.number if moved else 0) == totals[name][0] - totals_before[name][0], name


@pytest.mark.parametrize("seed", SEEDS)
def test_every_morning_of_a_storm(seed):
    storm = story.invent(seed)
    eoc, truth = Eoc(Path("eoc")), Truth()
    before, totals_before, counted_before = {}, None, set()
    for hour in story.MORNINGS:
        for message in storm.messages[len(truth.arrived) :]:
            if message.arrives < hour:
                eoc.take(message)
                truth.arrived.append(message)
        eoc.hour = hour
        decide(eoc, truth, storm.chance)

        totals = truth.totals(hour, with_sensitive=True)
        issued = eoc.issue()
        check_totals(issued, totals)
        check_totals(eoc.roll_up(), truth.totals(hour, with_sensitive=False))
        check_totals(current_figures(eoc.workspace, eoc.workspace.library.index.summaries(), exercise=False), totals)
        check_what_is_named(issued, truth, hour)
        counted = truth.counted(hour)
        incidents = {filing.incident for filing in counted}
        has_cleared = counted_before - incidents - truth.part_of.keys()
        check_news(issued, counted, before, totals, None if has_cleared else totals_before)
        before, totals_before, counted_before = truth.latest(), totals, incidents


def test_the_storms_have_every_kind_of_trouble():
    storms = [story.invent(seed) for seed in range(6)]
    filings = [filing for storm in storms for filing in storm.filings]
    messages = [message for storm in storms for message in storm.messages]
    assert {message.way for message in messages} == {story.WHOLE, story.CHANGES, story.PARTS, story.FORM, story.PHONE}
    assert any(filing.held_dead for filing in filings)
    assert any(filing.revision and filing.is_final for filing in filings)
    assert any(filing.incident.is_sensitive for filing in filings)
    assert any(message.arrives > message.filing.filed + 24 for message in messages)
    assert set(filings) - {message.filing for message in messages}


@pytest.mark.parametrize("module", ["story", "truth"])
def test_the_truth_shares_no_code_with_the_program(module):
    assert "ics209" not in Path(__file__).with_name(f"{module}.py").read_text()
