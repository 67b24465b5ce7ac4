"""A resident's death and a responder's, cleared at different times, and the sentences around them. All is invented."""

import pytest

from ics209_tui.form.death_words import death_sentences
from ics209_tui.form.holding import death_keys, held_deaths, with_passage_held
from tests.support.commands import ics209, ok
from tests.support.console import form_of
from tests.support.keys import goto, menu
from tests.support.sheet import CLEAR, HOLD, KEEP, submitting
from tests.support.storm import STORM, counts, file_first, file_next, start_next, storm, write

NAME = "Dana Example"
EVENTS, REMARKS = "summary.events", "safety.remarks"
RESIDENT = counts("fatalities", period=1, to_date=1)
RESPONDER = {"responders.fatalities.period": "1", "responders.fatalities.to_date": "1"}


def said(*arguments):
    return " ".join(ok(*arguments).out.split())


@pytest.mark.parametrize(
    ("answers", "public", "responders"),
    [(HOLD + CLEAR, "1 dead (1 not reported before)", "count of dead pending"), (CLEAR + HOLD, "count of", "1 dead")],
)
async def test_a_new_death_and_a_held_one_are_answered_apart(workspace, answers, public, responders):
    file_first(RESIDENT, "--hold-fatalities")
    start_next(RESPONDER)
    async with form_of(workspace, STORM) as console:
        await console.type(submitting(NAME, answers))
    text = said("render", f"{STORM}@2")
    assert f"Public, to date: {public}" in text
    assert f"Responders, to date: {responders}" in text


async def test_clearing_one_of_two_held_deaths_releases_no_sentence(workspace):
    file_first(RESIDENT | RESPONDER | {EVENTS: "Lines are down. Lt. Keel died."}, "--hold-fatalities")
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type(submitting(NAME, CLEAR + HOLD))
    text = said("render", f"{STORM}@2")
    assert ("Public, to date: 1 dead" in text, "Keel" in text) == (True, False)


async def test_the_menu_clears_only_the_deaths_that_it_names_and_takes_that_back(workspace):
    file_first(RESIDENT, "--hold-fatalities")
    start_next(RESPONDER)
    async with form_of(workspace, STORM) as console:
        await console.type(menu("release the held deaths of the public"))
        assert "Public dead: 1 new, 1 to date. The commander has cleared" in console.words
        await console.type("cleared<enter><c-r>s")
        assert "Responders dead: 1 new, 1 to date. Has the commander" in console.words
        await console.type("<esc><esc>" + menu("hold the deaths of the public"))
        assert [deaths.table for deaths in held_deaths(console.report)] == ["public"]
        assert console.report.record.cleared == []


@pytest.mark.parametrize("is_held", [False, True])
@pytest.mark.parametrize(
    ("death", "other", "is_found"),
    [
        ("Crews recovered the body of Owen Pruitt.", "Mr. Pruitt's wife is driving from Ohio.", True),
        ("Crews recovered the body of Owen Pruitt.", "He was the night millwright.", True),
        ("Lt. Sam Keel of Engine 4 did not survive.", "Keel had 19 years of service.", True),
        ("Keel died.", "Flags are at half staff.", True),
        ("Muñoz died at 0410.", "Muñoz drove the tender.", True),
        ("Keel succumbed.", "A chaplain is with Mrs. Keel.", True),
        ("Crews recovered the body of Owen Pruitt.", "Crews are resting.", False),
        ("Lt. Sam Keel of Engine 4 did not survive.", "Lt. Ames has Engine 6.", False),
        ("One died on Elm St on Monday.", "One lane of Elm St opens Monday.", False),
        ("Chief Example confirmed one death.", "Chief Example wants boats.", False),
        ("No deaths, says Ames.", "Ames wants boats.", False),
    ],
)
def test_a_sentence_about_the_dead_person_is_found_with_no_word_of_death(death, other, is_found, is_held):
    report = storm({EVENTS: f"{death} {other}"})
    if is_held:
        report = with_passage_held(report, EVENTS, 0, len(death))
    assert (other in [sentence.text for sentence in death_sentences(report)]) == is_found


def test_a_name_that_an_earlier_report_held_stays_out_of_the_next(workspace):
    file_first(RESIDENT | {EVENTS: "Lines are down. Owen Pruitt died."}, "--hold-fatalities")
    file_next({REMARKS: "A chaplain will meet Pruitt's wife. Roads are icy."}, "--hold-fatalities")
    text = said("render", f"{STORM}@2")
    assert ("Pruitt" in text, "Roads are icy." in text) == (False, True)


async def test_the_sheet_shows_a_sentence_that_was_let_go(workspace):
    async with form_of(workspace, storm(RESIDENT | {EVENTS: "Owen Pruitt died."})) as console:
        await console.type("<c-r>s" + HOLD + KEEP)
        assert 'NOT held, in block 28: "Owen Pruitt died."' in console.words


def test_sentences_released_later_say_which_report_they_are_from_and_stale_ones_are_pointed_out(workspace):
    file_first(RESIDENT | {EVENTS: "Ice fell. One died at 0630, kin not yet told."}, "--hold-fatalities")
    file_next({EVENTS: "Ice fell. The coroner left at 2100."}, "--hold-fatalities")
    result = file_next({}, "--fatalities-cleared")
    assert "may be untrue, now that the deaths are released" in " ".join((result.out + result.err).split())
    assert (
        "Crews are out. Held from report 1: One died at 0630, kin not yet told. "
        "Held from report 2: The coroner left at 2100."
    ) in said("render", f"{STORM}@3")


@pytest.mark.parametrize(
    ("remark", "changes", "answer", "is_out"),
    [
        ("Three are missing.", counts("missing", now=1), HOLD, False),
        ("Three are missing.", counts("missing", now=1), KEEP, True),
        ("Three are missing.", {}, "", True),
        ("Dogs seek the missing.", counts("missing", now=1), "", True),
        ("Dogs seek the missing.", counts("missing", now=0), HOLD, False),
        ("No injuries.", counts("injured", period=2, to_date=2), HOLD, False),
    ],
)
async def test_a_carried_remark_is_asked_about_when_its_count_has_moved(workspace, remark, changes, answer, is_out):
    file_first(counts("missing", period=3, to_date=3, now=3) | {REMARKS: f"{remark} Roads are icy."})
    start_next(changes)
    async with form_of(workspace, STORM) as console:
        await console.type(submitting(NAME, answer))
    text = said("render", f"{STORM}@2")
    assert (remark in text, "Roads are icy." in text) == (is_out, True)


def test_a_lower_total_of_injured_is_called_a_correction(workspace):
    file_first(counts("injured", period=19, to_date=19))
    file_next(counts("injured", to_date=9))
    assert "9 injured or ill (corrected from 19)" in said("render", STORM, "--format", "summary")
    assert "10 fewer injured or ill (a correction)" in said("rollup", "--since", "2026-03-29 20:00 EDT")


def test_the_roll_up_says_beside_the_incident_too_that_fewer_injured_is_a_correction(workspace):
    file_first(counts("injured", period=14, to_date=14) | counts("missing", period=3, to_date=3, now=3))
    file_next(counts("injured", period=1, to_date=10) | counts("missing", now=1))
    text = said("rollup", "--since", "2026-03-29 20:00 EDT")
    assert (text.count("(down 4, a correction)"), "(down 4)" in text, "(down 2)" in text) == (2, False, True)


@pytest.mark.parametrize(
    ("sentence", "is_found"),
    [
        ("Ines Calder, 54, was located in the stairwell at 0210.", True),
        ("She is Ana Muñoz, 54.", True),
        ("Ines Calder (54) was in unit 2B.", True),
        ("A 54-year-old woman was in the stairwell.", True),
        ("The last tenant was pulled from the rubble.", True),
        ("Ines Calder, 54, was found safe at a motel.", False),
        ("Engines 4, 5, and 6 are clearing debris.", False),
        ("In Tipton, 1,200 homes have no power.", False),
    ],
)
def test_a_name_with_an_age_or_a_find_in_the_debris_is_held_with_the_death(workspace, sentence, is_found):
    file_first(RESIDENT | {EVENTS: f"Lines are down. {sentence}"}, "--hold-fatalities")
    assert (sentence not in said("render", STORM)) == is_found


@pytest.mark.parametrize(("answer", "is_out"), [(HOLD, False), (KEEP, True)])
async def test_a_sentence_released_late_is_not_carried_on_unasked(workspace, answer, is_out):
    file_first(RESIDENT | {REMARKS: "Roads are icy. One resident died."}, "--hold-fatalities")
    file_next({}, "--fatalities-cleared")
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type(submitting(NAME, answer))
    text = said("render", f"{STORM}@3")
    assert ("One resident died." in text, "Roads are icy." in text) == (is_out, True)


def test_a_daughter_who_was_not_reached_is_pointed_out_like_any_kin(workspace):
    file_first(RESIDENT | {EVENTS: "Ice fell. One died, and his daughter has not been reached."}, "--hold-fatalities")
    result = file_next({}, "--fatalities-cleared")
    assert "may be untrue" in " ".join((result.out + result.err).split())


async def test_clearing_says_that_held_sentences_go_too(workspace):
    file_first(RESIDENT | {EVENTS: "Lines are down. Owen Pruitt died."}, "--hold-fatalities")
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type("<c-r>s")
        assert "read the narratives too" in console.words
        await console.type(KEEP)
        assert "they will go out. So will 1 held sentence." in console.words


async def test_the_name_in_the_settings_does_not_come_back_unseen_after_a_shift_change(workspace):
    file_first()
    ok("settings", "preparer", "Day Shift")
    start_next({"routing.prepared_by": "Day Shift"})
    async with form_of(workspace, STORM) as console:
        await console.type("<c-r>s")
        assert "Prepared by Day Shift, as the settings say. The last report was by C. Placeholder." in console.words
    workspace.typist_given = "N. Shift"
    assert workspace.following(storm())["routing.prepared_by"] == "N. Shift"


def clearing(count):
    return f"<c-k>{count}<enter>cleared<enter>"


async def test_one_of_two_held_deaths_is_cleared_and_the_other_a_report_later(workspace):
    file_first(counts("fatalities", period=2, to_date=2) | {EVENTS: "Ice fell. Keel died."}, "--hold-fatalities")
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type("<c-r>s" + clearing(1))
        assert "Cleared for release. Public dead: 1 to date. Held sentences wait" in console.words
        await console.type(f"{NAME}<enter>")
    text = said("render", f"{STORM}@2")
    assert ("Fatalities: this period pending; to date 1 " in text, "at least 1 dead" in text) == (True, True)
    assert "Keel" not in text
    file_next({}, "--fatalities-cleared")
    assert "Fatalities: this period 0; to date 2 " in said("render", f"{STORM}@3")


@pytest.mark.parametrize(
    ("then", "cells", "held"),
    [
        ("", ("pending", "2"), [("public", "3", "5")]),
        (menu("release the held deaths") + "1<enter>cleared<enter>", ("pending", "3"), [("public", "2", "5")]),
        (menu("release the held deaths") + "cleared<enter>", ("5", "5"), []),
        (menu("release the held deaths") + "3<enter>cleared<enter>", ("5", "5"), []),
        (menu("release the held deaths") + "4<enter>", ("pending", "2"), [("public", "3", "5")]),
        (menu("release the held deaths") + "0<enter>", ("pending", "2"), [("public", "3", "5")]),
        (menu("release the held deaths") + "1<enter><enter>", ("pending", "2"), [("public", "3", "5")]),
        (menu("hold the deaths of the public"), ("pending", "pending"), [("public", "5", "5")]),
    ],
)
async def test_no_death_is_lost_or_counted_twice_after_some_are_cleared(workspace, then, cells, held):
    async with form_of(workspace, storm(counts("fatalities", period=5, to_date=5))) as console:
        await console.type("<c-r>s" + clearing(2) + "<esc><esc>" + then)
        assert tuple(console.report[key] for key in death_keys("public")) == cells
        assert held_deaths(console.report) == held


async def test_a_revision_releases_the_rest_of_the_deaths(workspace):
    write(counts("fatalities", period=3, to_date=3))
    async with form_of(workspace, "storm.toml") as console:
        await console.type(submitting(NAME, clearing(1)))
    ok("revise", f"{STORM}@1", "--release")
    ok("submit", STORM, "--accept-warnings", "--fatalities-cleared")
    assert "Fatalities: this period 3; to date 3 " in said("render", STORM)


@pytest.mark.parametrize("words", ["family not yet reached", "kin not yet told", "we are trying to contact his family"])
@pytest.mark.parametrize(("answer", "is_out"), [(HOLD, False), (KEEP, True)])
async def test_the_sheet_asks_before_it_releases_that_the_kin_are_not_told(workspace, words, answer, is_out):
    file_first(RESIDENT | {REMARKS: f"One is dead; {words}."}, "--hold-fatalities")
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type(submitting(NAME, CLEAR + answer))
    text = said("render", f"{STORM}@2")
    assert (words in text, "Held from" in text) == (is_out, is_out)


@pytest.mark.parametrize(("name", "is_complete"), [(NAME, True), ("Lee Other", False)])
async def test_the_last_approver_keeps_their_position_and_nobody_else_gets_it(workspace, name, is_complete):
    file_first()
    start_next({"routing.approved_by": "", "routing.approved_position": ""})
    async with form_of(workspace, STORM) as console:
        await console.type("<c-r>s")
        assert "block 14 (the approver's position)" in console.words
        await console.type(f"{KEEP}{name}<enter>")
    text = said("render", f"{STORM}@2")
    assert ("position Incident Commander" in text, "INCOMPLETE" not in text) == (is_complete, is_complete)


def test_the_roll_up_says_whose_count_is_pending_and_that_a_released_death_may_be_old(workspace):
    hurt = counts("injured", period=8, to_date=8) | {"responders.injured.to_date": "1"}
    file_first(RESIDENT | hurt, "--hold-fatalities")
    file_next({}, "--fatalities-cleared")
    text = said("rollup", "--since", "2026-03-29 20:00 EDT")
    assert "1 more dead (the count was pending)" in text
    assert "8 of the public injured or ill" in text
    file_next(RESPONDER, "--hold-fatalities")
    assert "The count of responders dead is pending." in said("rollup", "--since", "2026-03-29 20:00 EDT")


@pytest.mark.parametrize(("more", "row"), [("", {"period": 0, "to_date": 3}), ("1", {"period": 1, "to_date": 4})])
async def test_deaths_cleared_late_are_not_this_periods(workspace, more, row):
    file_first(RESIDENT, "--fatalities-cleared")
    start_next(counts("fatalities", period=2, to_date=3))
    ok("submit", STORM, "--accept-warnings", "--hold-fatalities")
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type(f"<c-r>s{CLEAR}<esc><esc>{goto(31)}{more}<tab>")
    assert not [finding for finding in ics209("check", STORM, "--json").json if "Fatalities" in finding["message"]]
    ok("submit", STORM, "--accept-warnings", "--fatalities-cleared")
    assert ok("render", STORM, "--format", "json").json["public"]["fatalities"] == row
    assert f"{row['to_date']} dead ({row['to_date'] - 1} not reported before)" in said("render", STORM)
