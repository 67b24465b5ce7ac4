"""Head counts, corrections and the Final, as they are typed."""

import pytest

from ics209_tui.form.keys import ACTIVE, OTHER_THREATS
from tests.support.commands import ics209, ok
from tests.support.console import blank_form, form_of
from tests.support.keys import goto, menu
from tests.support.sheet import submitting
from tests.support.storm import STORM, counts, file_first, file_next, revise, start_next, storm

NAME = "Dana Example"
NOW, PERIOD, TO_DATE = goto("31g"), goto("31g") + "<tab>", goto("31g") + "<tab><tab>"


def row(report, name="missing"):
    return tuple(report[f"public.{name}.{column}"] for column in ("now", "period", "to_date"))


@pytest.mark.parametrize(
    ("last", "keys", "cells"),
    [
        ({"now": 3, "to_date": 3}, NOW + "1", ("1", "", "3")),
        ({"to_date": 3}, NOW + "1", ("1", "", "3")),
        ({"now": 1, "to_date": 3}, NOW + "4", ("4", "3", "6")),
        ({"now": 1, "to_date": 3}, NOW + "+2", ("3", "2", "5")),
        ({"now": 1, "to_date": 3}, NOW + "4" + NOW + "0", ("0", "", "3")),
        ({"now": 1, "to_date": 3}, PERIOD + "2", ("3", "2", "5")),
        ({"now": 1, "to_date": 3}, PERIOD + "2" + PERIOD + "1", ("2", "1", "4")),
        ({"now": 1, "to_date": 3}, NOW + "1<tab>2", ("1", "2", "5")),
        ({"now": 1, "to_date": 3}, PERIOD + "2" + NOW + "0", ("0", "2", "5")),
        ({"now": 1, "to_date": 3}, NOW + "unk", ("unknown", "", "3")),
        ({"to_date": 3}, PERIOD + "2", ("", "2", "5")),
        ({}, PERIOD + "2", ("2", "2", "2")),
        ({}, NOW + "2", ("2", "2", "2")),
        ({"now": 126, "to_date": 126}, TO_DATE + "0<tab><c-t>", ("0", "", "126")),
    ],
)
async def test_typing_one_count_proposes_the_others(workspace, last, keys, cells):
    file_first(counts("missing", **last))
    start_next()
    async with form_of(workspace, STORM) as console:
        console.press(keys + goto(1))
        assert row(console.report) == cells
        assert [one.message for one in console.app.editing.findings if one.block == 31 and not one.is_blank] == []


@pytest.mark.parametrize(
    ("keys", "cells"),
    [
        *((place + "3", ("3", "3", "3")) for place in (NOW, PERIOD, TO_DATE)),
        (NOW + "1<tab>3", ("1", "3", "3")),
        (NOW + "1<tab><tab>3", ("1", "3", "3")),
    ],
)
async def test_on_an_initial_one_figure_fills_all_three(workspace, keys, cells):
    async with blank_form(workspace) as console:
        console.press(keys + goto(1))
        assert row(console.report) == cells


async def test_todays_head_counts_go_down_the_first_column(workspace):
    file_first(counts("missing", period=3, to_date=3) | counts("in_shelters", period=120, to_date=120))
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type(goto(31) + "<down>" * 3 + "1" + "<down>" * 3 + "90" + submitting(NAME))
    summary = ok("render", STORM, "--format", "summary").out
    assert ("1 missing, of 3" in summary, "90 in shelters, of 120" in summary) == (True, True)


async def test_the_guide_stops_at_the_preparer_and_at_each_row_with_someone_still_out(workspace):
    file_first(
        counts("missing", now=1, to_date=3) | counts("evacuated", now=0, to_date=9) | counts("trapped", to_date=2)
    )
    start_next()
    async with form_of(workspace, STORM) as console:
        stops = []
        while len(console.app.pages) == 1:
            stops.append(console.field)
            console.press("<c-n>")
    assert "routing.prepared_by" in stops
    assert [stop for stop in stops if stop.endswith(".now")] == ["public.trapped.now", "public.missing.now"]


async def test_an_estimate_ends_a_sentence_with_one_full_stop(workspace):
    file_first(counts("evacuated", to_date="126 est."))
    start_next(counts("evacuated", to_date=0))
    async with form_of(workspace, STORM) as console:
        await console.type("<c-r>s")
        assert "fallen from 126 est. Is 0" in console.words


async def test_the_sheet_asks_about_a_lowered_total(workspace):
    file_first(counts("evacuated", to_date=126))
    start_next(counts("evacuated", to_date=0))
    async with form_of(workspace, STORM) as console:
        await console.type(submitting(NAME, "<c-t>"))
    assert row(workspace.open(STORM).report, "evacuated") == ("0", "", "126")


def corrections():
    return [one["message"] for one in ics209("check", STORM, "--json").json if "corrected" in one["message"]]


@pytest.mark.parametrize(
    ("keys", "total"), [("<c-t>", "6"), ("<c-t>" + goto("31e") + "1", "7"), (goto("31e") + "1" + "<tab><c-t>", "7")]
)
async def test_a_correction_two_reports_back_offers_the_right_total(workspace, keys, total):
    file_first(counts("injured", period=14, to_date=14))
    file_next(counts("injured", period=2, to_date=16))
    revise(1, counts("injured", period=4, to_date=4))
    start_next()
    assert corrections() == [
        "Block 31: With Injuries/Illness, to date is 16. Report 1 was corrected from 14 to 4, so make this 6."
    ]
    async with form_of(workspace, STORM) as console:
        console.press(goto("31e") + "<tab>" + keys + goto(1))
        assert console.report["public.injured.to_date"] == total
        assert [one.message for one in console.app.editing.findings if one.block == 31] == []
        await console.type(submitting(NAME))
    start_next()
    assert corrections() == []


def test_a_correction_is_followed_through_later_reports_and_their_revisions():
    file_first(counts("injured", period=14, to_date=14) | {"location.county": "Lame"})
    file_next(counts("injured", period=2, to_date=16))
    file_next()
    revise(1, counts("injured", period=4, to_date=4) | {"location.county": "Lane"})
    revise(2, counts("injured", period=3, to_date=17))
    start_next()
    assert [message.rpartition(" ")[2] for message in corrections()] == ["Lane.", "7."]


def test_a_correction_that_a_later_report_has_made_is_not_offered():
    file_first(counts("injured", period=14, to_date=14))
    file_next(counts("injured", period=-10, to_date=4))
    revise(1, counts("injured", period=4, to_date=4))
    start_next()
    assert corrections() == []


STANDING = {
    **counts("missing", now=1, to_date=3),
    **counts("evacuated", to_date=126),
    "structures.residences.threatened": "40",
    ACTIVE: "notifications_completed\nevacuation_in_progress\narea_restriction",
    "threats.h12": "More lines may fall.",
    "needs.h12": "4 generators",
}


async def test_a_final_asks_about_each_thing_that_still_stands(workspace):
    file_first(STANDING)
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type(menu("final report") + "<c-r>s")
        for words, key in [
            ("40 still threatened", "<c-t>"),
            ("1 now in the row Missing", "<c-k>"),
            ("Evacuated: 126 to date", "<c-t>"),
            ("Evacuation(s) in Progress", "<c-t>"),
            ("Area Restriction in Effect", "<c-k>"),
            ("still looks ahead", "<c-t>"),
            ("4 generators", "<c-t>"),
        ]:
            assert words in console.app.pages[-1].question.text
            await console.type(key)
        await console.type(NAME + "<enter>")
    final = workspace.open(STORM).report
    assert (final.is_final, row(final), row(final, "evacuated")) == (True, ("1", "", "3"), ("0", "", "126"))
    assert final.items(ACTIVE) == ["notifications_completed", "area_restriction"]
    assert [final[key] for key in ("structures.residences.threatened", "threats.h12", "needs.h12")] == ["0", "", ""]


async def test_the_guide_of_a_final_stops_at_each_and_one_key_ends_it(workspace):
    file_first(STANDING)
    start_next({"incident.version": "final", "incident.period_to": "2026-04-04 06:00 EDT"})
    async with form_of(workspace, STORM) as console:
        while len(console.app.pages) == 1:
            console.press("<c-t>" if console.app.pages[0].offers.label() else "<c-k>")
        assert console.app.editing.questions == []
        assert console.report["incident.period_to"] == "2026-04-03 06:05 EDT"


@pytest.mark.parametrize(
    "words", ["Roads are closed", "evacuation in progress", "Had a flood", "each bridge", "calm", "ICE"]
)
async def test_prose_typed_at_the_boxes_ticks_none_and_is_kept(workspace, words):
    async with form_of(workspace, storm({ACTIVE: "area_restriction"})) as console:
        await console.type(goto(34) + words)
        assert "No box has changed" in console.words
        assert (console.report[ACTIVE], list(console.report.names(OTHER_THREATS).values())) == (
            "area_restriction",
            [words],
        )


@pytest.mark.parametrize(
    ("letters", "ticked"),
    [("na", ["N/A"]), ("N/A", ["N/A"]), ("hd", ["notifications_completed", "evacuation_in_progress"])],
)
async def test_not_applicable_and_the_letters_of_boxes_are_no_prose(workspace, letters, ticked):
    async with form_of(workspace, storm()) as console:
        await console.type(goto(34) + letters)
        assert (console.report.items(ACTIVE), console.report.items(OTHER_THREATS)) == (ticked, [])


async def test_the_period_follows_the_start_and_its_zone_until_it_is_typed(workspace):
    async with blank_form(workspace) as console:
        await console.type(goto(6) + "4/2 2330<tab>US/Pacific<tab>")
        period = [console.report[f"incident.period_{end}"] for end in ("from", "to")]
        assert period == ["2026-04-02 23:30 PDT", "2026-04-03 03:05 PDT"]
        await console.type(goto(11) + "4/3 0100" + goto(6) + "4/2 2200<tab>")
        assert console.report["incident.period_from"] == "2026-04-03 01:00 PDT"


async def test_a_bare_start_is_the_last_such_time_and_one_to_come_is_a_warning(workspace):
    async with blank_form(workspace) as console:
        await console.type(goto(6) + "11:30 am<tab>")
        assert console.report["incident.start"] == "2026-04-02 11:30 UTC"
        assert "is still to come" in await console.type(goto(6) + "4/5 0600<tab>")
