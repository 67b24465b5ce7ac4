"""Marks that must hold on the way out: unverified, from a PDF, and sensitive in the wrong place."""

import io
from email import message_from_bytes
from pathlib import Path

import pytest
from pypdf import PdfReader

from ics209_tui import Ics209Error, load, render
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.reports.formats import FORMATS
from ics209_tui.reports.naming import subject
from ics209_tui.reports.outgoing import prepare
from ics209_tui.reports.summary import summarise
from ics209_tui.store.draft_file import dump
from ics209_tui.store.draft_file import load as load_file
from ics209_tui.store.rewriting.rewriter import Rewriter
from tests.support.commands import ics209, ok, submit
from tests.support.old_release import old_release  # noqa: F401
from tests.support.samples import FLOOD, changed, flood

UNVERIFIED = {"record.unverified": "true", "record.submitted": "true", "record.received": "2026-04-03 10:00:00 UTC"}


def shown(report, format):
    data = render(report, format, summary=False)
    if FORMATS[format].is_binary:
        return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages)
    return data.decode()


@pytest.mark.parametrize("format", [name for name, format in FORMATS.items() if not format.is_packed])
def test_every_format_says_unverified_and_bears_no_check_code(format):
    text = shown(flood(UNVERIFIED), format)
    assert "UNVERIFIED" in text
    assert "UNVERIFIED" not in shown(flood(), format)
    sound = shown(flood(UNVERIFIED | {"record.unverified": ""}), "text")
    assert sound.rstrip().rpartition("/")[2] not in text


def test_a_subject_line_has_every_mark_within_its_limit():
    outgoing = prepare(flood({"record.unverified": "true", "record.incomplete": "true", "record.revision": "1"}))
    for limit in (60, 128):
        assert subject(outgoing, limit).startswith("EXERCISE DRAFT INCOMPLETE REVISION UNVERIFIED ICS 209")
        assert len(subject(outgoing, limit)) <= limit


@pytest.mark.parametrize(
    "options", [(), ("--format", "brief"), ("--format", "eml"), ("--link", "winlink"), ("--link", "fldigi")]
)
def test_no_release_verifies_an_unverified_report_that_is_passed_on(options, old_release):  # noqa: F811
    Path("damaged.toml").write_bytes(dump(flood(UNVERIFIED)))
    written = ok("render", "damaged.toml", *options)
    assert "gets no check code" in written.err
    for receive in (ics209, old_release):
        assert receive("receive", "-", "-o", "back.toml", stdin=written.data).status == 1
        assert not Path("back.toml").exists()


def test_nor_one_that_is_sent():
    Path("damaged.toml").write_bytes(dump(flood(UNVERIFIED)))
    ok("send", "damaged.toml", "--via", "email", "--to", "eoc@example.org", "-o", "sent.eml")
    assert "EXERCISE UNVERIFIED" in message_from_bytes(Path("sent.eml").read_bytes())["Subject"]
    assert ics209("receive", "sent.eml").status == 1


@pytest.mark.parametrize("choice", [Choice("packed"), Choice("text", "sms"), Choice("brief", "aprs")])
def test_what_needs_a_check_code_is_refused(choice):
    with pytest.raises(Ics209Error, match="UNVERIFIED, so it gets no check code"):
        compose(flood(UNVERIFIED), choice)


@pytest.mark.parametrize("format", ["text", "summary", "brief", "packed", "markdown"])
def test_no_change_builds_on_an_unverified_report(format):
    with pytest.raises(Ics209Error, match="UNVERIFIED, so no changes can build on it"):
        render(flood(), format, since=flood(UNVERIFIED))


def test_an_unverified_report_goes_whole_and_is_not_compared_with():
    with pytest.raises(Ics209Error, match="can only go whole"):
        render(flood(UNVERIFIED), since=flood())
    assert summarise(flood(), flood(UNVERIFIED | {"incident.size": "2 sq mi"})) == summarise(flood())


@pytest.mark.parametrize("format", ["text", "summary", "markdown", "json", "eml"])
def test_a_report_from_a_pdf_says_so(format):
    assert "from a pdf" in shown(flood({"record.from_pdf": "true"}), format).lower()


def test_whom_a_report_came_from_is_not_passed_on():
    assert "someone" not in shown(flood({"record.sender": "someone@example.org"}), "json")


def misplaced(line, after):
    """The flood, with its own marks taken out and `line` written after the line `after`."""
    kept = [old for old in FLOOD.read_text().splitlines() if not old.startswith(("sensitive =", "exercise ="))]
    kept.insert(kept.index(after) + 1 if after else len(kept), line)
    Path("flood.toml").write_text("\n".join(kept))
    return "flood.toml"


@pytest.mark.parametrize(
    ("line", "after"),
    [
        ("sensitive = [33]", "[safety]"),
        ("Sensitive = 33", "[incident]"),
        ('sensitive = "all"', "[outlook]"),
        ("sensitive = true", "[safety]"),
        ("sensitive = [33]", ""),
        ("sensitve = [33]", "format = 1"),
        ('[resources.agencies.sub]\n[record]\nsensitive = ["33"]', ""),
    ],
)
def test_a_misplaced_sensitive_mark_still_withholds_and_is_said(line, after):
    result = ok("render", misplaced(line, after), "--link", "winlink")
    assert "next of kin" not in " ".join(result.out.split())
    assert "WITHHELD" in result.out
    assert "Withheld as sensitive" in result.err
    assert 'is taken as "sensitive", which belongs at the top' in result.err


def test_a_misplaced_mark_adds_to_one_in_its_place():
    Path("both.toml").write_text("format = 1\nsensitive = [31]\n[safety]\nsensitive = [33]\nexercise = true\n")
    report = load("both.toml")
    assert (report.sensitive, report.exercise) == ({31, 33}, True)


def test_a_misplaced_mark_outlasts_saving_and_submitting():
    path = Path(misplaced("sensitive = [33]  # for the coroner", "[safety]"))
    file = load_file(path)
    path.write_bytes(Rewriter().rewrite(file, changed(file.report, {"incident.size": "15 sq mi"})))
    assert "# for the coroner" in path.read_text()
    assert load(submit(path).out.strip()).sensitive == {33}
