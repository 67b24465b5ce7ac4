import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ics209_tui.errors import Ics209Error
from ics209_tui.form.keys import AGENCIES, name_key
from ics209_tui.form.tables import to_tables
from ics209_tui.store.draft_file import DraftFile, dump, load, read_draft
from ics209_tui.store.rewriting.rewriter import Rewriter
from ics209_tui.store.toml_text import comments
from tests.support.samples import FLOOD, changed, from_toml
from tests.support.strategies import TEXT, reports

SOURCE = FLOOD.read_text().replace("Mill Creek Flood", "Cañón Flood – “East”")
SAVINGS = {
    "bom": SOURCE.encode("utf-8-sig"),
    "utf-16": SOURCE.encode("utf-16"),
    "utf-16 without a mark": SOURCE.encode("utf-16-be"),
    "windows-1252": SOURCE.encode("cp1252"),
    "no-break spaces": SOURCE.replace(" = ", "\xa0=\xa0").encode(),
    "crlf": SOURCE.replace("\n", "\r\n").encode(),
    "upper-case keys": re.sub(r"^[\w\[\].]+", lambda key: key[0].upper(), SOURCE, flags=re.M)
    .replace("THE", "The")
    .replace("BOAT", "Boat")
    .encode(),
    "upper-case choices": SOURCE.replace('"update"', '"UPDATE"').replace('"area_r', '"AREA_R').encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_draft_reads_the_same_however_it_was_saved(saving):
    clean, saved = (read_draft(data, "x").tidied() for data in (SOURCE.encode(), SAVINGS[saving]))
    assert (to_tables(saved), saved.strays) == (to_tables(clean), ())


@given(reports(TEXT | st.text(st.characters(codec="utf-8", exclude_characters="\r"), max_size=10)))
def test_a_draft_comes_back_as_it_was_typed(report):
    assert to_tables(read_draft(dump(report), "x")) == to_tables(report)


@given(reports())
def test_rewriting_a_commented_file_keeps_its_comments_and_says_what_was_typed(report):
    written = Rewriter().rewrite(load(FLOOD), report)
    assert to_tables(read_draft(written, "x")) == to_tables(report)
    assert sorted(comments(written.decode())) == sorted(comments(FLOOD.read_text()))


def test_a_save_changes_one_line_and_keeps_unknown_keys():
    data = FLOOD.read_bytes().replace(b"[routing]\n", b"[routing]\nshift = 'night'  # ours\n")
    file = DraftFile(data, read_draft(data, "x"))
    written = Rewriter().rewrite(file, changed(file.report, {"incident.size": "15 sq mi"}))
    assert written == data.replace(b"14 sq mi (est.)", b"15 sq mi")


def test_a_renamed_agency_keeps_its_place():
    file = load(FLOOD)
    key = name_key(AGENCIES, file.report.items(AGENCIES)[0])
    written = Rewriter().rewrite(file, changed(file.report, {key: "Town FD"}))
    assert written == file.data.replace(b'name = "City FD"', b'name = "Town FD"')


def test_tomls_own_dates_and_numbers_are_read():
    report = from_toml(
        '[incident]\nzone = "US/Pacific"\nstart = 2026-08-12T14:30:00-07:00\nperiod_to = 2026-08-12 18:00:00\n'
        "[outlook]\ncompletion_date = 2026-08-24\ncost_to_date = 1_200.50"
    )
    assert tomllib.loads(dump(report.tidied()).decode()) == {
        "format": 1,
        "incident": {"start": "2026-08-12 14:30 PDT", "zone": "US/Pacific", "period_to": "2026-08-12 18:00 PDT"},
        "outlook": {"completion_date": "2026-08-24", "cost_to_date": 1200.5},
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 1\n[incident]\nname = Cedar\n", r"bad.toml, line 3: Invalid value. Text needs quotes"),
        ("format = 2\n", "in format 2.*Upgrade"),
        ("name = 'x'\n", 'no "format" key'),
        ("format = 1\nx = " + "[" * 5000, "nested more than 20 deep"),
        ("format = 1\n" + "a." * 5000 + "a = 1", "nested more than 20 deep"),
        ("format = 1\n#" + "x" * 2_000_000, "over 2 MB"),
        ("format = 1\n" + "[[resources.agencies]]\n" * 1001, "more than 1,000"),
    ],
    ids=lambda value: value[:30],
)
def test_a_broken_draft_is_refused_with_its_cause(text, cause):
    Path("bad.toml").write_text(text)
    with pytest.raises(Ics209Error, match=cause):
        load(Path("bad.toml"))


@pytest.mark.parametrize("cells", ["committed = {{ {} }}", "[resources.agencies.committed]\n{}"])
def test_a_save_to_a_large_table_changes_only_what_was_typed(cells):
    row = cells.format((", " if "{{" in cells else "\n").join(f"K{kind}='1/2'" for kind in range(60)))
    rows = [f"[[resources.agencies]]\nname = 'A{number}'  # row {number}\n{row}\n\n" for number in range(80)]
    head, tail = "format = 1\n", '[summary]\nevents = """\n[[resources.agencies]]\n"""\n'
    data = "".join([head, *rows, tail]).encode()
    file = DraftFile(data, read_draft(data, "x"))
    first, second, *others = file.report.items(AGENCIES)
    report = changed(file.report, {name_key(AGENCIES, first): "Renamed"})
    report.set_items(AGENCIES, [second, first, *others])
    expected = [head, rows[1], rows[0].replace("'A0'", '"Renamed"'), *rows[2:], tail]
    assert Rewriter().rewrite(file, report).decode().split() == "".join(expected).split()


def test_another_code_page_draws_a_warning():
    (stray,) = read_draft(SOURCE.replace("Cañón", "Иванов").encode("cp1251"), "x").strays
    assert "save it as UTF-8" in stray.message


def test_a_list_with_comments_keeps_its_lines():
    data = b'format = 1\n[safety]\nactive = [\n  "planning_evacuation",  # north\n  "area_restriction",  # roads\n]\n'
    file = DraftFile(data, read_draft(data, "x"))
    report = changed(file.report, {"safety.active": "planning_evacuation\nevacuation_in_progress\narea_restriction"})
    assert Rewriter().rewrite(file, report) == data.replace(b"north\n", b'north\n  "evacuation_in_progress",\n')
