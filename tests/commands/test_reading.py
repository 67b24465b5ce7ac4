import csv
import io
import subprocess
import sys
from pathlib import Path

import pytest

import ics209_tui
from ics209_tui.store.draft_file import dump
from tests.support.commands import ics209, ok, submit, without_the_clock
from tests.support.samples import AWKWARD, FLOOD, flood


def written(report, name="draft.toml"):
    Path(name).write_bytes(dump(report))
    return name


def test_check_exits_1_for_errors_only():
    assert ics209("check", FLOOD) == (0, b"", "No findings.\n")
    assert ics209("check", written(flood({"location.city": ""}))).status == 0
    result = ics209("check", written(flood({"summary.events": ""})), "--json")
    assert (result.status, result.json) == (
        1,
        [
            {
                "block": 28,
                "field": "summary.events",
                "level": "error",
                "message": "Block 28: Significant events is required. Fill it in.",
            }
        ],
    )


def test_check_compares_with_previous():
    assert "Make this 3" in ok("check", FLOOD, "--previous", FLOOD).out


def test_render_works_whatever_the_findings():
    assert "12o" in ok("render", written(flood({"summary.events": "", "public.injured.period": "12o"}))).out


def test_a_link_writes_one_file_a_part():
    printed = ok("render", FLOOD, "--link", "sms").out.splitlines()
    ok("render", FLOOD, "--link", "sms", "-o", "parts")
    assert [path.read_text() for path in sorted(Path("parts").iterdir())] == printed


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ([], True),
        (["--withhold-sensitive"], False),
        (["--link", "packet"], False),
        (["--link", "packet", "--include-sensitive"], True),
    ],
)
def test_sensitive_blocks_stay_off_the_radio(options, shown):
    text = ok("render", FLOOD, *options).out
    assert ("coroner" in text, "WITHHELD" in text) == (shown, not shown)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "missing.toml"], "No such file"),
        (["check", "Nowhere"], "no file or incident"),
        (["check", sys.executable], "ics209: "),
        (["render", FLOOD, "--format", "doc"], "Invalid value"),
        (["render", FLOOD, "--format", "json", "--since", FLOOD], "always whole"),
        (["render", FLOOD, "--format", "pdf", "--link", "sms"], "A link carries"),
        (["render", FLOOD, "-o", "no/such/folder/x.txt"], "Cannot write"),
        (["new"], "needs a terminal"),
        (["--kiosk", "render", FLOOD], "runs no other command"),
    ],
)
def test_a_wrong_call_is_status_2_with_its_cause(arguments, cause):
    result = subprocess.run([sys.executable, "-m", "ics209_tui", *arguments], capture_output=True, text=True)
    assert (result.returncode, result.stdout, cause in result.stderr, "Traceback" in result.stderr) == (
        2,
        "",
        True,
        False,
    )


def test_render_never_writes_over_a_draft():
    assert ics209("render", written(flood()), "-o", "draft.toml").status == 2
    assert Path("draft.toml").read_bytes() == dump(flood())


def test_a_report_is_named_by_name_number_or_sequence():
    submit(FLOOD)
    ok("next", "001084")

    def number(reference):
        return ok("render", reference, "--format", "json").json["incident"]["report_number"]

    assert list(map(number, ["mill creek flood", "Mill Creek Flood@draft", "001084@1"])) == [3, 3, 2]
    assert "SINCE 1.0" in ok("render", "001084", "--since", "001084").out


def test_a_name_that_fits_two_incidents_is_refused_and_both_are_listed():
    submit(FLOOD)
    submit(written(flood({"incident.number": "777"})))
    result = ics209("render", "Mill Creek Flood")
    assert (result.status, "001084" in result.err, "777" in result.err) == (2, True, True)


def test_list_gives_the_latest_figures():
    submit(FLOOD)
    (row,) = ok("list", "--json").json
    assert {key: row[key] for key in ("name", "state", "size", "percent", "personnel", "due")} == {
        "name": "Mill Creek Flood",
        "state": "submitted",
        "size": "14 sq mi (est.)",
        "percent": "35%",
        "personnel": "105",
        "due": "04/03/2026 1800 EDT",
    }
    assert "Mill Creek Flood  001084  submitted" in ok("list").out


@pytest.mark.parametrize(
    ("changes", "due"),
    [
        ({}, "04/03/2026 1800 EDT"),
        ({"incident.period_from": "2026-04-03 05:45 EDT"}, "04/04/2026 0600 EDT"),
        ({"incident.version": "initial"}, "04/04/2026 0600 EDT"),
    ],
)
def test_after_a_lone_report_the_next_is_due_when_its_proposed_period_ends(changes, due):
    submit(written(flood(changes)))
    before = ok("list", "--json").json[0]["due"]
    ok("next", "Mill Creek Flood")
    assert (before, ok("list", "--json").json[0]["due"]) == (due, due)


def test_no_csv_cell_can_run_as_a_formula():
    submit(AWKWARD, "--incomplete")
    submit(written(flood({"incident.name": "\t@SUM(A1)", "incident.size": "-2+3"})))
    cells = [cell for row in csv.reader(io.StringIO(ok("list", "--csv").out)) for cell in row]
    assert {"'=1+1", "'@SUM(A1)", "'-2+3"} <= set(cells)


def test_one_damaged_file_marks_its_own_row_and_hides_nothing():
    damaged = Path(submit(FLOOD).out.strip())
    submit(AWKWARD, "--incomplete")
    ok("list")
    damaged.unlink()
    damaged.write_text("format = 1\n[[[")
    rows = ok("list", "--json").json
    assert sorted(bool(row["damage"]) for row in rows) == [False, True]


def test_the_toml_files_are_the_only_truth(tmp_path):
    submit(FLOOD)
    listed = without_the_clock(ok("list", "--json"))
    for rubbish in ("", "[1, 2", '{"1.0.0": {"x": 3}}'):
        (tmp_path / "data" / ".board-cache.json").write_text(rubbish)
        assert without_the_clock(ok("list", "--json")) == listed
    (tmp_path / "data").rename("backup")
    assert without_the_clock(ok("--data-dir", "backup", "list", "--json")) == listed
    assert without_the_clock(ok("list", "--json", "--data-dir", "backup")) == listed


def test_check_and_render_import_no_textual():
    script = "import sys; from ics209_tui.cli import run; run(sys.argv[1:]); sys.exit('textual' in sys.modules)"
    for command in ("check", "render"):
        subprocess.run([sys.executable, "-c", script, command, FLOOD], check=True, capture_output=True)


def test_the_python_api():
    report = ics209_tui.load(FLOOD)
    assert ics209_tui.check(report) == []
    assert ics209_tui.render(report, "brief") == ok("render", FLOOD, "--format", "brief").data
    assert ics209_tui.__version__ in ok("--version").out
    with pytest.raises(ics209_tui.Ics209Error):
        ics209_tui.load("missing.toml")


def test_completion_offers_commands_and_incidents():
    submit(FLOOD)
    script = ok("completion", "bash").out
    offers = {"ics209 rend": "render", "ics209 check 001": "001084", "ics209 settings smtp_h": "smtp_host"}
    for line, word in offers.items():
        ask = f"COMP_WORDS=({line}); COMP_CWORD={line.count(' ')}; _ics209_completion ics209; echo ${{COMPREPLY[@]}}"
        path = f"PATH={Path(sys.executable).parent}:$PATH"
        assert subprocess.check_output(["bash", "-c", f"{path}\n{script}\n{ask}"], text=True).strip() == word


def test_json_does_not_hint_at_withheld_fatalities():
    submit(FLOOD)
    record = ok("render", "001084", "--format", "json", "--withhold-sensitive").json["record"]
    assert set(record) == {"id", "sequence", "revision", "submitted", "withheld"}


def test_a_folder_keeps_no_parts_of_an_earlier_cut():
    ok("render", FLOOD, "--link", "sms", "--include-sensitive", "-o", "parts")
    ok("render", FLOOD, "--link", "sms", "-o", "parts")
    ok("render", FLOOD, "--link", "sms", "-o", "parts", "--parts", "2")
    kept = [path.read_text() for path in sorted(Path("parts").iterdir())]
    assert kept == ok("render", FLOOD, "--link", "sms").out.splitlines()


def test_a_loose_draft_is_compared_with_the_report_that_it_would_follow():
    submit(FLOOD)
    assert ok("check", FLOOD).out == ""
    assert "Make this 3" in ok("check", written(flood({"incident.period_to": "4/3/26 1800"}))).out


def test_a_whole_message_also_replaces_the_parts_of_an_earlier_cut():
    ok("render", FLOOD, "--link", "sms", "--include-sensitive", "-o", "parts")
    ok("render", FLOOD, "--link", "winlink", "-o", "parts")
    assert [path.read_text() for path in Path("parts").iterdir()] == [ok("render", FLOOD, "--link", "winlink").out]
