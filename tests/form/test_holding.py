"""Holding a death or a passage, carrying it on, and releasing it."""

import pytest

from ics209_tui.errors import Ics209Error
from ics209_tui.form import holding
from ics209_tui.form.death_words import death_sentences, sentence_at, tells_of_death
from ics209_tui.form.holding import HeldDeaths, held_deaths, held_passages, releasable, released, uncleared_tables
from ics209_tui.form.report import Report
from ics209_tui.form.rolling import next_report, revision_of
from ics209_tui.form.totals import shown_count, status_total
from ics209_tui.store.draft_file import dump, read_draft
from tests.support.samples import changed, from_toml

PERIOD, TOTAL = holding.death_keys("public")
EVENTS, REMARKS = "summary.events", "safety.remarks"


def dead(period, to_date, more=None):
    return changed(Report(), {PERIOD: period, TOTAL: to_date} | (more or {}))


def row(report):
    return report[PERIOD], report[TOTAL]


def held(report, previous=None, revised=None):
    return holding.with_deaths_held(report, previous, revised)


def holding_words(report, key, words):
    start = report[key].index(words)
    return holding.with_passage_held(report, key, start, start + len(words))


@pytest.mark.parametrize(
    ("previous", "goes_out"),
    [
        (None, "pending"),
        (dead("", ""), "pending"),
        (dead("0", "0"), "pending"),
        (dead("unk", "unk"), "pending"),
        (dead("0", "1"), "1"),
        (dead("2", ""), "2"),
        (held(dead("3", "5"), dead("0", "2")), "2"),
        (changed(held(dead("3", "5"), dead("0", "2")), {TOTAL: "9"}), "2"),
    ],
)
def test_the_total_that_goes_out_is_the_last_cleared_one_and_never_0(previous, goes_out):
    report = held(dead("1", "7"), previous)
    assert row(report) == ("pending", goes_out)
    assert held_deaths(report) == [HeldDeaths("public", "1", "7")]
    assert row(released(report)) == ("1", "7")
    assert not released(report).is_holding


def test_a_pending_total_reads_at_least():
    report = held(dead("1", "3", {"public.injured.to_date": "4", "responders.fatalities.to_date": "1"}), dead("", "2"))
    assert shown_count(report, TOTAL) == "at least 2"
    assert shown_count(report, "public.injured.to_date") == "4"
    assert str(status_total(report, "public", "to_date")) == "at least 6"
    assert str(status_total(dead("Pending", "0"), "public", "to_date")) == "unknown"
    assert str(status_total(dead("Pending", "1"), "public", "to_date")) == "at least 1"
    assert str(status_total(dead("unk", "2"), "public", "to_date")) == "2"


def test_pending_is_kept_only_for_the_dead():
    tidy = dead("PENDING.", "tbd", {"public.injured.period": "pending"}).tidied()
    assert (*row(tidy), tidy["public.injured.period"]) == ("pending", "unknown", "unknown")


@pytest.mark.parametrize(
    ("report", "previous", "is_uncleared"),
    [
        (dead("1", ""), None, True),
        (dead("", "1"), None, True),
        (dead("0", "0"), None, False),
        (dead("0", "2"), dead("2", "2"), False),
        (dead("0", "3"), dead("2", "2"), True),
        (dead("1", "2"), dead("2", "2"), True),
        (dead("-1", "1"), dead("2", "2"), False),
        (dead("unk", "unk"), None, False),
        (dead("2 (kin not told)", ""), None, True),
        (dead("", "2 or 3"), None, True),
        (dead("", "2 or 3"), dead("", "2"), True),
        (dead("", "2 or 3"), dead("", "2 or 3"), False),
        (held(dead("1", "1")), None, False),
        (changed(held(dead("1", "1")), {PERIOD: "4"}), None, False),
        (dead("0", "3"), changed(held(dead("1", "3"), dead("", "2")), {TOTAL: "3"}), True),
    ],
)
def test_which_deaths_are_not_cleared(report, previous, is_uncleared):
    assert uncleared_tables(report, previous) == (["public"] if is_uncleared else [])
    assert holding.new_fatalities(report, previous) is is_uncleared
    assert holding.fatalities_to_clear(report, previous, None) is is_uncleared


def test_a_clearance_covers_its_counts_and_no_more():
    cleared = holding.with_deaths_cleared(dead("1", "3"))
    assert uncleared_tables(cleared, None) == []
    for later in ({PERIOD: "2"}, {TOTAL: "4"}, {PERIOD: "1 or 2"}):
        assert uncleared_tables(changed(cleared, later), None) == ["public"]
    assert uncleared_tables(changed(cleared, {"responders.fatalities.period": "1"}), None) == ["responders"]


def test_a_revision_holds_only_what_its_report_did_not_clear():
    first = dead("1", "3", {"record.fatalities_cleared": "true"})
    assert uncleared_tables(dead("1", "3"), dead("", "2"), first) == []
    assert uncleared_tables(dead("1", "3"), dead("", "2"), dead("1", "3")) == ["public"]
    assert row(held(dead("2", "4"), dead("", "2"), first)) == ("pending", "3")


def test_each_table_is_held_by_itself():
    report = held(dead("0", "2", {"responders.fatalities.period": "1"}), dead("2", "2"))
    assert (row(report), held_deaths(report)) == (("0", "2"), [HeldDeaths("responders", "1", "")])
    both = held(changed(report, {PERIOD: "1", TOTAL: "3"}), dead("2", "2"))
    assert held_deaths(both) == [HeldDeaths("public", "1", "3"), HeldDeaths("responders", "1", "")]


@pytest.mark.parametrize(
    ("typed", "true"),
    [
        ({PERIOD: "2"}, ("2", "4")),
        ({TOTAL: "5"}, ("3", "5")),
        ({PERIOD: "2", TOTAL: "9"}, ("2", "9")),
        ({PERIOD: "unk", TOTAL: "pending"}, ("1", "3")),
        ({PERIOD: "", TOTAL: ""}, ("1", "3")),
        ({PERIOD: "2 or 3"}, ("2 or 3", "3")),
    ],
)
def test_a_count_typed_over_a_held_one_is_held_too(typed, true):
    report = changed(held(dead("1", "3"), dead("", "2")), typed)
    assert row(releasable(report)) == ("pending", "2")
    assert row(released(report)) == true
    again = held(report, dead("", "2"))
    assert (row(again), row(released(again))) == (("pending", "2"), true)


def test_with_none_cleared_a_typed_count_is_the_whole_total():
    report = held(dead("1", "1"))
    assert row(released(changed(report, {PERIOD: "2"}))) == ("2", "2")
    assert row(released(changed(report, {TOTAL: "2"}))) == ("2", "2")


def test_the_next_report_and_a_revision_keep_what_is_held():
    last = holding_words(held(dead("1", "3", {EVENTS: "Ice. One died."}), dead("", "2")), EVENTS, "One died.")
    for draft in (next_report(last), next_report(next_report(last)), revision_of(last)):
        assert row(draft) == ("pending", "2")
        assert row(released(draft)) == ("1" if draft.revision else "0", "3")
        assert "One died." not in draft[EVENTS]
        assert released(draft)[EVENTS].endswith("One died.")


def test_the_next_report_gives_held_deaths_in_its_total_alone():
    revision = held(dead("2", "4"), dead("", "2"), dead("1", "3", {"record.fatalities_cleared": "true"}))
    assert row(released(next_report(revision))) == ("0", "4")
    assert row(released(next_report(held(dead("2", ""))))) == ("0", "2")


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Ice fell. One died. Roads shut.", "Ice fell. Roads shut."),
        ("One died. Roads shut.", "Roads shut."),
        ("Ice fell. One died.", "Ice fell."),
        ("Ice fell.\nOne died.\nRoads shut.", "Ice fell.\nRoads shut."),
        ("Ice fell.\nOne died. Roads shut.", "Ice fell.\nRoads shut."),
        ("Ice fell. One died.\nRoads shut.", "Ice fell.\nRoads shut."),
        ("One died.\nRoads shut.", "Roads shut."),
        ("Ice fell.\nOne died.", "Ice fell."),
        ("One died.", holding.STAND_IN),
    ],
)
def test_a_passage_leaves_no_gap_and_comes_back_to_its_place(text, left):
    report = holding_words(Report({EVENTS: text}), EVENTS, "One died.")
    assert report[EVENTS] == left
    assert released(report).values == {EVENTS: text}


def test_passages_come_back_in_order_and_one_can_be_dropped():
    text = "A one. B two. C three. D four."
    report = holding_words(holding_words(Report({REMARKS: text}), REMARKS, "C three."), REMARKS, "B two.")
    assert released(report)[REMARKS] == text
    dropped = holding.without_passage(report, held_passages(report)[0])
    assert released(dropped)[REMARKS] == "A one. B two. D four."
    assert released(changed(report, {REMARKS: "New words."}))[REMARKS] == "New words. B two. C three."


def test_only_a_required_block_gets_a_stand_in_and_nothing_is_held_twice():
    assert holding_words(Report({REMARKS: "One died."}), REMARKS, "One died.")[REMARKS] == ""
    report = holding_words(Report({EVENTS: "One died."}), EVENTS, "One died.")
    assert holding_words(report, EVENTS, holding.STAND_IN).values == report.values
    assert holding.with_passage_held(report, REMARKS, 0, 0).values == report.values


def test_releasing_deaths_leaves_passages_held():
    report = holding_words(held(dead("1", "1", {EVENTS: "Ice. One died."})), EVENTS, "One died.")
    freed = holding.with_deaths_released(report)
    assert (row(freed), freed[EVENTS], held_deaths(freed), len(held_passages(freed))) == (("1", "1"), "Ice.", [], 1)


def test_a_draft_keeps_what_is_held():
    report = holding_words(held(dead("1", "1", {EVENTS: 'Ice.\nA  "man"\ndied.'})), EVENTS, 'A  "man"\ndied.')
    assert released(read_draft(dump(report), "draft")).values == released(report).values


@pytest.mark.parametrize("entry", ['"One died."', '[{ value = "x" }]', '[{ field = "summary.events", text = "x" }]'])
def test_a_mangled_list_of_held_facts_is_refused(entry):
    with pytest.raises(Ics209Error, match=r"record\.held must be a list"):
        from_toml(f"[record]\nheld = {entry}")


def test_a_draft_that_is_sent_holds_its_uncleared_death_and_the_words_for_it():
    previous = dead("1", "1", {REMARKS: "A driver drowned on Monday."})
    draft = dead("1", "2", {EVENTS: "One died. Ice fell. Kin not told.", REMARKS: previous[REMARKS]})
    sent, notice = holding.fit_to_send(draft, previous)
    assert (row(sent), sent[EVENTS], sent[REMARKS]) == (("pending", "1"), "Ice fell.", previous[REMARKS])
    assert "go as pending. Left out of block 28: 2 sentences" in notice
    assert holding.fit_to_send(dead("1", "1"), None)[1].endswith("go as pending.")


def test_a_draft_whose_death_is_held_already_is_sent_without_the_words_for_it():
    draft = held(dead("1", "1", {"incident.name": "Fatal Crash", "incident.definition": "Deadly crash"}))
    sent, notice = holding.fit_to_send(changed(draft, {EVENTS: "Ice fell. One died."}), None)
    assert (sent[EVENTS], sent["incident.definition"]) == ("Ice fell.", holding.STAND_IN)
    assert ("blocks 9, 28: 2 sentences" in notice, "A name in block 1 " in notice) == (True, True)


@pytest.mark.parametrize(
    "marks", [{"record.submitted": "true"}, {"record.received": "today"}, {PERIOD: "0", TOTAL: ""}]
)
def test_other_reports_are_sent_as_they_are(marks):
    report = dead("1", "1", {EVENTS: "One died."} | marks)
    assert holding.fit_to_send(report, None) == (report, "")


@pytest.mark.parametrize(
    "sentence",
    [
        "One resident died, kin not told.",
        "A body was recovered from the creek.",
        "Coroner on scene.",
        "The driver did not make it.",
        "Two fatalites at the bridge.",
        "The patient expired en route.",
        "We lost a firefighter today.",
        "One black tag, three red.",
        "His wife has not yet been told.",
        "Deputies are notifying the family.",
        "The search has moved from rescue to recovery.",
        "The driver didn't survive.",
        "1 FATALITY confirmed",
        "A man was found dead in his home.",
        "One dead firefighter.",
        "Two people were killed by a falling tree.",
        "The family has not been notified.",
        "Human remains were found.",
        "The storm claimed one life.",
    ],
)
def test_sentences_that_tell_of_a_death(sentence):
    assert tells_of_death(sentence)


@pytest.mark.parametrize(
    "sentence",
    [
        "Heavy dead and down fuels.",
        "Beetle-killed timber is torching.",
        "The Dead Man Fire is to the north.",
        "Winds died down at dusk.",
        "The road remains closed.",
        "Diesel is short.",
        "The tender did not make it up the grade.",
        "The warning has expired.",
        "We lost a pump.",
    ],
)
def test_sentences_that_do_not(sentence):
    assert not tells_of_death(sentence)


def test_a_denial_is_found_even_if_it_has_gone_out():
    report = Report({REMARKS: "No injuries or fatalities. No deaths, but one body was found."})
    found = death_sentences(report, previous=Report({REMARKS: "No injuries or fatalities."}))
    assert [sentence.denies for sentence in found] == [True, False]


def test_a_sentence_is_not_cut_at_an_abbreviation_or_a_broken_line():
    text = "Ice fell. Mr. J. Example of Elm St. died at\nhome at 3 p.m. today.\nRoads shut"
    (found,) = death_sentences(Report({EVENTS: text}))
    assert found.text == text[len("Ice fell. ") : -len("\nRoads shut")]
    assert sentence_at(text, 20) == (found.start, found.end)
    assert [sentence_at(text, offset)[0] for offset in (9, 999)] == [0, text.index("Roads")]
    assert sentence_at("", 0) == (0, 0)
