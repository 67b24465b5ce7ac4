"""The submit sheet, as it is typed at."""

import random
from pathlib import Path

import pytest

from ics209_tui.checks.held import clearing, deaths_in
from ics209_tui.editing import approval
from ics209_tui.form.holding import held_deaths, held_passages
from ics209_tui.screens.review.sheet import SubmitSheet
from ics209_tui.store.shared_draft import SharedDraft
from tests.support.commands import ok
from tests.support.console import form_of, opened
from tests.support.flood_keys import INITIAL, INITIAL_VALUES, keys_beyond_values
from tests.support.keys import goto, menu, paste
from tests.support.samples import flood
from tests.support.sheet import CLEAR, HOLD, KEEP, submitting
from tests.support.storm import STORM, counts, file_first, start_next, storm

DEATH = counts("fatalities", period=1, to_date=1)
TOLD = {"summary.events": "Lines are down. One resident died, kin not told."}
NAME = "Dana Example"


def nothing_is_filed():
    return not any(Path("data").rglob("0001.toml"))


def filed(workspace):
    return workspace.open(STORM, submitted=True).report


async def test_a_complete_initial_takes_15_keys_beyond_its_values(workspace):
    assert keys_beyond_values(INITIAL) == 15
    workspace.settings.change("zone", "US/Eastern")
    async with opened(workspace) as console:
        await console.type(INITIAL.format(**INITIAL_VALUES))
        assert "Submitted as report 1." in console.words
    report = workspace.open("Elm Street Gas Leak").report
    assert (report.version, report.record.incomplete) == ("Initial 1", False)
    times = [report[f"incident.{name}"] for name in ("start", "period_from", "period_to")]
    assert times == ["2026-04-03 03:40 EDT", "2026-04-03 03:40 EDT", "2026-04-03 06:00 EDT"]


async def test_it_shows_what_is_held_then_warnings_then_blanks_then_changes_and_who_signs(workspace):
    file_first(DEATH, "--hold-fatalities")
    start_next({"incident.size": "12", "sensitive": "31"})
    async with form_of(workspace, STORM) as console:
        await console.type("<c-r>s" + HOLD)
        wanted = ["Held. Public dead: 1 new", "Sensitive: block 31", "has no unit", "Blank: blocks 16"]
        wanted += ["What changed since report 1", "Crews are out.", f"{NAME}, Incident Commander: type your name"]
        places = [console.words.index(words) for words in wanted]
        assert places == sorted(places)


def type_ahead(console, seed):
    rng = random.Random(seed)
    words = ["y", "yes", "s", "cleared", "CLEARED", "SUBMIT", "RELEASE", NAME, "Ryan Doyle", " ", "1", paste("cleared")]
    keys = [*words, *"abcdhkt", *["<enter>"] * 8, "<bs>", "<left>", "<right>", "<up>", "<down>", "<tab>" * 4]
    console.press("<c-r>s")
    for _ in range(150):
        console.press(rng.choice(keys))
        assert len(console.app.pages) == 3


@pytest.mark.parametrize("seed", range(4))
async def test_no_text_typed_ahead_clears_a_death_or_files_it(workspace, seed):
    async with form_of(workspace, storm(DEATH | {"routing.signature": NAME})) as console:
        type_ahead(console, seed)
        assert console.report.record.cleared == []
    assert nothing_is_filed()


async def test_that_typing_would_find_a_sheet_on_which_a_letter_clears(workspace, monkeypatch):
    def press(sheet, key, _character):
        if key == "y":
            sheet.editing.answer(clearing(deaths_in(sheet.report, "public")), "routing.approved_by")

    monkeypatch.setattr(SubmitSheet, "press", press)
    async with form_of(workspace, storm(DEATH)) as console:
        type_ahead(console, 0)
        assert console.report.record.cleared != []


@pytest.mark.parametrize("seed", range(2))
async def test_no_text_typed_ahead_releases_what_an_earlier_report_held(workspace, seed):
    file_first(DEATH | TOLD, "--hold-fatalities")
    start_next()
    async with form_of(workspace, STORM) as console:
        held = console.report.record.held
        type_ahead(console, seed)
        assert console.report.record.held == held != []
    assert filed(workspace).sequence == 1


@pytest.mark.parametrize("typed", ["Ryan Doyle<enter>", f"{NAME}<enter>", "<c-k>y<enter>", "<c-k><c-k><enter>"])
async def test_a_name_or_a_y_neither_clears_nor_files(workspace, typed):
    async with form_of(workspace, storm(DEATH)) as console:
        assert "Has the commander cleared" in await console.type("<c-r>s" + typed)
        assert console.report.record.cleared == []
    assert nothing_is_filed()


async def test_a_cleared_death_goes_and_the_record_says_who_typed_so(workspace):
    async with form_of(workspace, storm(DEATH)) as console:
        await console.type(submitting(NAME, CLEAR))
    assert "1 dead" in ok("render", STORM, "--format", "summary").out
    assert (filed(workspace).record.fatalities_cleared, filed(workspace).record.cleared_by) == (True, "C. Placeholder")


async def test_a_rise_after_clearing_is_asked_about_again(workspace):
    async with form_of(workspace, storm(DEATH)) as console:
        await console.type("<c-r>s" + CLEAR + "<esc><esc>" + goto("31d") + "2")
        assert "Public dead: 2 new, 2 to date. Has the commander" in " ".join((await console.type("<c-r>s")).split())


async def test_a_held_death_and_its_sentence_stay_here_until_one_key_releases_them(workspace):
    async with form_of(workspace, storm(DEATH | TOLD)) as console:
        await console.type("<c-r>s" + HOLD + NAME + "<enter>")
        assert '"One resident died, kin not told." seems to tell of a death' in console.words
        await console.type(HOLD + NAME + "<enter>")
        text = ok("render", STORM).out
        assert ("pending" in text, "died" in text, "Lines are down." in text) == (True, False, True)
        await console.type("<esc><c-t>")
        assert console.report.revision == 1
        await console.type(submitting(NAME, CLEAR + KEEP))
    text = ok("render", STORM).out
    assert ("1 dead" in text, "One resident died" in text, filed(workspace).is_holding) == (True, True, False)


@pytest.mark.parametrize(("answer", "is_out"), [(HOLD, False), (CLEAR + KEEP, True)])
async def test_the_next_report_asks_again(workspace, answer, is_out):
    file_first(DEATH | TOLD, "--hold-fatalities")
    start_next()
    async with form_of(workspace, STORM) as console:
        assert "Deaths are still held" in await console.type("<c-r>s")
        await console.type(answer + NAME + "<enter>")
    text = ok("render", f"{STORM}@2").out
    assert ("1 dead" in text, "One resident died" in text) == (is_out, is_out)


@pytest.mark.parametrize(("typed", "key", "held"), [("1", "<c-t>", "2"), ("0", "<c-t>", "1"), ("3", "<c-k>", "3")])
async def test_a_count_typed_over_a_held_one_is_added_or_takes_its_place(workspace, typed, key, held):
    file_first(DEATH, "--hold-fatalities")
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type(goto("31d") + typed + submitting(NAME, key))
    report = filed(workspace)
    assert (report.sequence, report["public.fatalities.period"]) == (2, "pending")
    assert [deaths.to_date for deaths in held_deaths(report)] == [held]


async def test_a_measure_that_tells_of_a_held_death_is_asked_about(workspace):
    async with form_of(workspace, storm(DEATH)) as console:
        await console.type(goto(34) + "Coroner on scene" + submitting(NAME, HOLD * 2))
        assert '"Coroner on scene" seems to tell of a death that is held. Reword it.' in console.words
        assert nothing_is_filed()
        assert "Submitted as report 1" in await console.type(KEEP + NAME + "<enter>")


async def test_any_passage_is_held_from_the_menu_and_released_only_with_a_word(workspace):
    async with form_of(workspace, storm({"summary.events": "Lines are down. Arson is suspected."})) as console:
        await console.type(goto(28) + menu("hold this sentence"))
        assert (console.report["summary.events"], "Held: Arson is suspected." in console.words) == (
            "Lines are down.",
            True,
        )
        await console.type(menu("release the held") + "y<enter>")
        assert len(held_passages(console.report)) == 1
        await console.type(menu("release the held") + "release<enter>")
        assert console.report["summary.events"] == "Lines are down. Arson is suspected."


@pytest.mark.parametrize("keys", ["<c-r><c-t>", goto(28) + "<c-t>", "<c-r>s" + CLEAR + "<c-t>"])
async def test_a_sentence_that_would_outlive_its_withheld_block_is_held_with_one_key(workspace, keys):
    answered = {
        "location.state": "IN",
        "location.county": "N/A",
        "location.city": "N/A",
        "location.jurisdiction": "N/A",
    }
    async with form_of(workspace, storm(DEATH | TOLD | answered | {"sensitive": "31"})) as console:
        await console.type(keys)
        assert console.report["summary.events"] == "Lines are down."


async def test_what_was_chosen_on_the_review_survives_submitting(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type("<c-r>xfbs" + CLEAR + "submit<enter>wout.txt<enter>")
    text = Path("out.txt").read_text()
    assert (text.startswith("ICS209/B1"), "coroner" in text) == (True, False)
    assert text == ok("render", "Mill Creek Flood", "--format", "brief", "--withhold-sensitive").out


@pytest.mark.parametrize("typed", ["", "y", "submit", "Bo Sample", "Bo Example", "boats are out"])
async def test_nothing_is_filed_over_a_name_that_is_not_the_approvers(workspace, typed):
    async with form_of(workspace, storm()) as console:
        await console.type(submitting(typed) + "<enter>y<enter>")
        assert console.report["routing.signature"] == ""
    assert nothing_is_filed()


@pytest.mark.parametrize("typed", ["/s/ D. Example", "example", "Chief Dana Example", "Example, Dana"])
async def test_the_approver_may_sign_in_any_usual_way(workspace, typed):
    async with form_of(workspace, storm()) as console:
        await console.type(submitting(typed))
    assert filed(workspace)["routing.signature"] == typed


@pytest.mark.parametrize(
    ("keys", "approver"), [("<c-t>Deputy<enter>", ["Bo Sample", "Deputy"]), ("<c-k>", [NAME, "Incident Commander"])]
)
async def test_another_name_is_a_new_approver_or_the_same_person(workspace, keys, approver):
    async with form_of(workspace, storm()) as console:
        await console.type(submitting("Bo Sample") + keys + "<enter>")
    report = filed(workspace)
    assert [report["routing.approved_by"], report["routing.approved_position"]] == approver


async def test_a_draft_that_is_signed_already_is_not_filed_by_a_word_with_an_s_in_it(workspace):
    async with form_of(workspace, storm({"routing.signature": NAME})) as console:
        await console.type("<c-r>s<enter>sandbags<enter>")
        assert nothing_is_filed()
        assert "Submitted as report 1" in await console.type("submit<enter>")


async def test_an_error_keeps_the_sheet_shut_and_a_blank_is_asked_about(workspace):
    async with form_of(workspace, storm({"routing.sent_to": "", "outlook.final_cost": "lots"})) as console:
        assert "Mend 1 error first" in await console.type("<c-r>s")
        await console.type("<enter><bs>" + submitting(NAME))
        assert "Required, and blank: block 15" in console.words
        await console.type(KEEP + NAME + "<enter>")
    assert filed(workspace).record.missing == {15}


@pytest.mark.parametrize(
    ("keys", "change"),
    [
        (goto(28) + " More.", "Block 28 (Significant Events)"),
        (goto("31e") + "2", "Illness, this period (was blank, is 2)"),
    ],
)
async def test_a_signature_typed_in_its_block_is_void_after_a_change(workspace, keys, change):
    async with form_of(workspace, storm()) as console:
        await console.type(goto("14 signature") + NAME + keys + submitting())
        assert change in console.words
        assert nothing_is_filed()
        assert "Submitted as report 1" in await console.type(NAME + "<enter>")


async def test_a_y_typed_in_the_signatures_block_is_asked_about(workspace):
    async with form_of(workspace, storm()) as console:
        await console.type(goto("14 signature") + "y" + submitting())
        assert f'The signature "y" is not the approver, {NAME}' in console.words
    assert nothing_is_filed()


async def test_approval_by_phone_is_recorded_with_who_took_it(workspace):
    async with form_of(workspace, storm()) as console:
        await console.type(submitting(f"<tab>{NAME}") + "E. Invented<enter>")
    record = filed(workspace).record
    assert (record.approved_how, record.approval_taken_by) == ("phone", "E. Invented")
    assert "(by phone, taken by E. Invented)" in " ".join(ok("render", STORM).out.split())


async def test_the_preparer_marks_it_ready_and_the_approver_signs_from_the_board(workspace):
    file_first()
    start_next()
    async with form_of(workspace, STORM) as console:
        await console.type("<c-r>s<s-tab><enter>")
    async with opened(workspace) as console:
        assert "READY" in console.line_with(STORM)
        assert "Crews are out." in await console.type("<c-t>")
        await console.type(NAME + menu("do not submit"))
        assert approval.standing(workspace.open(STORM).report) == approval.SIGNED
        assert "Submitted as report 2" in await console.type("<c-t>submit<enter>")


async def test_what_another_person_changes_under_the_sheet_is_not_signed_unseen(workspace):
    async with form_of(workspace, storm()) as console:
        await console.type("<c-r>s" + NAME)
        other = SharedDraft(Path("loose.toml"))
        other.report["summary.events"] = "The dam has failed."
        other.flush()
        other.close()
        await console.type("<enter>")
        assert console.report["routing.signature"] == ""
    assert nothing_is_filed()


async def test_a_shared_account_is_asked_who_is_typing(workspace):
    ok("settings", "preparer", "Day Shift")
    ok("settings", "shared_account", "on")
    file_first()
    async with opened(workspace) as console:
        assert "Who is typing?" in await console.type("<c-n>")
        await console.type("N. Shift<enter>" + submitting(NAME, KEEP * 2))
    report = filed(workspace)
    assert (report["routing.prepared_by"], report.record.submitted_by) == ("N. Shift", "N. Shift")


async def test_at_a_shift_change_the_guide_stops_at_the_name_and_then_at_its_position(workspace):
    ok("settings", "preparer", "Day Shift")
    ok("settings", "position", "Dispatcher")
    file_first()
    async with opened(workspace) as console:
        await console.type("<c-n>" * 4 + "N. Shift<c-n>Clerk" + submitting(NAME, KEEP * 2))
    report = filed(workspace)
    names = [report["routing.prepared_by"], report["routing.prepared_position"], report.record.submitted_by]
    assert names == ["N. Shift", "Clerk", "N. Shift"]


async def test_a_head_count_that_was_only_carried_over_is_named(workspace):
    file_first(counts("missing", now=1, to_date=3))
    start_next()
    async with form_of(workspace, STORM) as console:
        assert "not confirmed. Missing, now: 1." in await console.type("<c-r>s")
        assert "not confirmed" not in await console.type("<esc><esc>" + goto("31g") + "<c-k><c-r>s")
