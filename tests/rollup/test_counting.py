"""Which report counts, what it is compared with, and how the figures add up."""

import pytest

from tests.support.commands import ics209, ok
from tests.support.incidents import file, report, rolled_up, rollup, start_draft

SIZE = "incident.size"
EVACUATED = "public.evacuated.to_date"
RECEIVED = "2026-04-03 06:01 EDT"


def acres(name, number, **more):
    return report(name, {SIZE: f"{number} acres"}, **more)


def final(name, **more):
    return report(name, {"incident.version": "final"}, **more)


def picked(table, *names):
    return tuple(table[name] for name in names)


def words(result):
    return " ".join(result.out.split())


def test_an_incident_counts_once_by_its_latest_report(workspace):
    file(workspace, acres("Oak", 10, ends=-24), acres("Oak", 100, ends=-12), acres("Oak", 250))
    file(workspace, acres("Elm", 7), received=RECEIVED)
    whole = rolled_up()
    assert picked(whole["by_name"]["Oak"], "acres", "acres_change", "new") == (250, 150, False)
    assert picked(whole["by_name"]["Elm"], "acres", "acres_change", "new") == (7, None, True)
    assert picked(whole["totals"], "incidents", "acres", "acres_change", "acres_uncompared") == (2, 257, 150, 7)


def test_a_revision_stands_for_its_report(workspace):
    file(workspace, acres("Oak", 100, ends=-12), acres("Oak", 2500))
    file(workspace, acres("Oak", 250), sequence=2, revision=1)
    assert picked(rolled_up()["by_name"]["Oak"], "acres", "acres_change", "revision") == (250, 150, 1)
    assert "Oak - REVISION 1" in rollup().out


def test_drafts_and_unverified_copies_do_not_count_and_are_named(workspace):
    file(workspace, acres("Oak", 100))
    start_draft(workspace, acres("Oak", 999, ends=12))
    start_draft(workspace, acres("Elm", 999))
    file(workspace, acres("Ash", 999), received=RECEIVED, submitted=False)
    file(workspace, acres("Fir", 999), received=RECEIVED, unverified=True)
    whole = rolled_up()
    assert picked(whole["totals"], "incidents", "acres") == (1, 100)
    named = [picked(remark, "name", "reason") for remark in whole["not_counted"]]
    assert named == [("Ash", "draft"), ("Elm", "draft"), ("Fir", "unverified"), ("Oak", "draft")]
    assert "Fir: report 1 came damaged, and is in no total." in rollup().out
    assert "Not counted: Elm: only a draft" in rollup(format="csv").err


def test_one_read_from_a_pdf_counts(workspace):
    file(workspace, acres("Oak", 100), received=RECEIVED, from_pdf=True)
    assert rolled_up()["totals"]["acres"] == 100


def test_of_two_other_posts_reports_the_later_to_arrive_counts_and_the_clash_is_named(workspace):
    file(workspace, acres("Oak", 100), received="2026-04-03 06:01 EDT")
    file(workspace, acres("Oak", 300), received="2026-04-03 06:03 EDT", sequence=1)
    whole = rolled_up()
    assert (whole["totals"]["acres"], [clash["name"] for clash in whole["clashes"]]) == (300, ["Oak"])
    assert "Oak: two posts filed different reports as number 1" in words(rollup())


def test_a_complex_is_named_beside_the_totals(workspace):
    file(workspace, acres("Rim Complex", 100))
    file(workspace, report("Twin", {"incident.complexity": "Complex"}))
    file(workspace, report("Oak", {"incident.management": "Complex IMT"}))
    assert sorted(rolled_up()["complexes"]) == ["Rim Complex", "Twin"]
    totals = words(rollup()).partition("TOTALS")[2].partition("LATE REPORTS")[0]
    assert "Rim Complex: calls itself a complex" in totals


def test_exercises_and_real_incidents_never_mix(workspace):
    file(workspace, report("Drill", {"exercise": "true", SIZE: "5 acres"}))
    assert "--exercise" in rollup().err
    file(workspace, acres("Oak", 100))
    assert list(rolled_up()["by_name"]) == ["Oak"]
    assert list(rolled_up("--exercise")["by_name"]) == ["Drill"]
    assert "EXERCISE" not in rollup().out


def test_the_late_come_first_and_then_the_new(workspace):
    file(workspace, report("Big", ends=-12), report("Big", people=900))
    file(workspace, report("New"))
    file(workspace, report("Late", ends=-25), report("Late", ends=-13))
    file(workspace, report("Later", ends=-40))
    file(workspace, report("Done", ends=-32), final("Done", ends=-20, length=1))
    incidents = rolled_up()["incidents"]
    assert [incident["name"] for incident in incidents] == ["Later", "Late", "New", "Big", "Done"]
    assert [incident["overdue"] for incident in incidents] == [True, True, False, False, False]
    assert "Late: 1 h late, due 04/03 0500 EDT. Its figures are as of 04/02 1700 EDT." in words(rollup())


def test_lateness_is_the_boards_whatever_sets_the_due_time(workspace):
    file(workspace, report("Initial", {"incident.version": "initial"}, ends=-13, length=1))
    file(workspace, report("Longer", ends=-13))
    start_draft(workspace, report("Longer", ends=11, length=24))
    file(workspace, final("Done", ends=-20))
    start_draft(workspace, report("Done", ends=-8))
    assert rolled_up()["totals"]["overdue"] == 0
    workspace.settings.change("period_hours", "12")
    assert [name for name, incident in rolled_up()["by_name"].items() if incident["overdue"]] == ["Initial"]
    assert {row["name"]: row["overdue"] for row in ok("list", "--json").json}["Done"] is False


def test_a_final_that_ended_before_the_window_has_one_line(workspace):
    file(workspace, final("Old", ends=-25))
    file(workspace, final("Recent", ends=-23))
    assert list(rolled_up()["by_name"]) == ["Recent"]
    assert "ENDED ----- - Old: ended 04/02 0500 EDT." in words(rollup())
    assert len(rolled_up("--since", "2d")["incidents"]) == 2
    assert rolled_up("--since", "4/3 0000")["incidents"] == []


def test_since_compares_with_the_last_report_that_ended_by_then(workspace):
    file(workspace, *(acres("Oak", size, ends=ends) for size, ends in ((1, -36), (10, -24), (100, -12), (1000, 0))))
    file(workspace, acres("Elm", 5, ends=-12), acres("Elm", 8))
    file(workspace, acres("Ash", 1, ends=-48), acres("Ash", 4, ends=-36))
    for since in ("2026-04-02 06:00 EDT", "24h", "-24h", "1 day ago", "yesterday 0700"):
        by_name = rolled_up("--since", since)["by_name"]
        changes = {name: picked(incident, "acres_change", "new") for name, incident in by_name.items()}
        assert changes == {"Oak": (990, False), "Elm": (None, True), "Ash": (0, False)}


def test_at_leaves_out_later_reports_and_judges_lateness_then(workspace):
    file(workspace, acres("Oak", 10, ends=-48), acres("Oak", 100, ends=-36), acres("Oak", 250))
    file(workspace, acres("Elm", 7))
    then = rolled_up(at="4/1/26 1800 EDT")
    assert [picked(one, "name", "acres", "acres_change", "overdue") for one in then["incidents"]] == [
        ("Oak", 100, 90, False)
    ]
    assert rolled_up(at="4/2/26 0601 EDT")["by_name"]["Oak"]["overdue"]


def test_without_at_a_report_filed_before_its_period_ends_counts(workspace):
    file(workspace, acres("Oak", 10, ends=24 * 365 * 50))
    assert ok("rollup", "--format", "json").json["totals"]["acres"] == 10


def test_indianas_period_looks_ahead_so_goes_by_its_start(workspace):
    file(workspace, *(report("Oak", {"edition": "indiana", SIZE: f"{ends} acres"}, ends=ends) for ends in (12, 24)))
    assert rolled_up()["totals"]["acres"] == 12


def test_estimates_stay_estimates_and_a_total_that_lacks_a_term_says_so(workspace):
    file(workspace, report("Oak", {EVACUATED: "100"}, ends=-12), report("Oak", {EVACUATED: "300 est"}))
    file(workspace, report("Elm", {EVACUATED: "40", "public.injured.to_date": "unk"}))
    totals = rolled_up()["totals"]
    assert picked(totals, "evacuated", "evacuated_change", "fatalities") == ("340 est.", "200 est.", None)
    assert picked(totals, "injured", "partial") == (None, ["injured"])
    file(workspace, report("Ash", {EVACUATED: "unknown"}))
    assert rolled_up()["totals"]["partial"] == ["injured", "evacuated"]
    assert "Evacuated at least 340 est. +240 est." in words(rollup())


def test_a_blank_or_partial_figure_gives_no_change(workspace):
    before = report("Oak", ends=-12, resources={"Engine": "3"}, people=5)
    file(workspace, before, report("Oak", {EVACUATED: "30"}, people=50))
    assert picked(rolled_up()["by_name"]["Oak"], "evacuated_change", "personnel_change") == (None, None)


def test_two_figures_that_both_lack_a_term_are_compared_all_the_same(workspace):
    file(workspace, *(report("Oak", ends=ends, resources={"Engine": "3"}, people=50 + ends) for ends in (-12, 0)))
    assert picked(rolled_up()["by_name"]["Oak"], "personnel_change", "partial") == (12, ["personnel"])
    assert "Personnel at least 50 +12 " in words(rollup())


def test_an_incident_that_names_no_zone_lends_the_rollup_that_of_its_period(workspace):
    file(workspace, report("Oak", {"incident.zone": "", "incident.period_to": "2026-04-03 03:00 MST"}))
    assert rolled_up(at="4/3/26 0400")["at"] == "2026-04-03T04:00:00-07:00"


def test_a_report_that_is_set_aside_or_joined_counts_as_the_user_decided(workspace):
    file(workspace, acres("Oak", 100, ends=-12), acres("Oak", 9000), received=RECEIVED)
    ok("set-aside", "Oak@2")
    assert picked(rolled_up()["totals"], "incidents", "acres") == (1, 100)
    file(workspace, acres("Oak Fire", 300), received=RECEIVED, sequence=3)
    assert rolled_up()["totals"]["acres"] == 400
    ok("join", "Oak Fire", "Oak")
    assert picked(rolled_up()["totals"], "incidents", "acres", "acres_change") == (1, 300, 200)


def test_sizes_are_added_only_where_they_are_areas(workspace):
    for name, size in {"Oak": "2 sq mi", "Elm": "0.1 acres", "Ash": "0.2 acres", "Spill": "3 miles"}.items():
        file(workspace, report(name, {SIZE: size}))
    assert picked(rolled_up()["totals"], "acres", "partial") == (1280.3, ["acres"])
    assert 'Spill: its size, "3 miles", is no area' in words(rollup())


def test_strike_teams_count_as_their_members_and_that_is_said(workspace):
    file(workspace, report("Oak", resources={"Engine Strike Team": "2/42", "ENG6": "1/3", "Crew Strike Team": "1/41"}))
    assert picked(rolled_up()["totals"], "engines", "crews", "helicopters") == (11, 2, 0)
    assert "A strike team counts as 5 engines or 2 crews." in words(rollup())


def test_needs_are_gathered_by_time_frame(workspace):
    file(workspace, report("Oak", {"needs.h12": "2 Type 1 crews", "needs.h24": "None", "needs.later": "An IMT"}))
    needs = rolled_up()["needs"]
    assert needs["h12"] == [{"incident": "Oak", "text": "2 Type 1 crews"}]
    assert [len(needs[frame]) for frame in ("h24", "h48", "h72", "later")] == [0, 0, 0, 1]


def test_an_unreadable_incident_is_named_and_no_total_looks_whole(workspace):
    file(workspace, acres("Oak", 100))
    path = file(workspace, acres("Elm", 7)).folder / "0001.toml"
    path.unlink()
    path.write_text("not = toml = at all")
    whole = rolled_up()
    assert (whole["totals"]["partial"], whole["not_counted"][0]["reason"]) == (["acres"], "damaged")


def test_all_times_are_in_one_zone_which_is_named(workspace):
    file(workspace, report("Oak", {"incident.zone": "US/Pacific"}, ends=-24 * 30))
    assert "All times are PDT" in words(rollup(at="4/3/26 0305"))
    assert "as of 03/04 0300 PDT" in words(rollup(at="4/3/26 0305"))  # from before the clocks changed
    workspace.settings.change("zone", "US/Central")
    assert "as of 03/04 0500 CDT" in words(rollup(at="4/3/26 0505"))
    assert "as of 03/04 0600 EDT" in words(rollup())
    assert rolled_up("--zone", "UTC")["at"] == "2026-04-03T10:05:00+00:00"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--at", "teatime"], '--at: "teatime" is not a date'),
        (["--at", "4/3/26"], "has no time"),
        (["--at", "4/3/26 0600", "--since", "4/4/26 0600"], "after the roll-up's own time"),
        (["--since", "9" * 5000], "too long"),
        (["--zone", "Mars"], "is not a time zone"),
    ],
)
def test_a_wrong_option_is_refused_with_its_cause(options, cause):
    result = ics209("rollup", *options)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err
