"""Mails and PDFs are kept as they came, beside their reports."""

from pathlib import Path

import pytest
from pypdf.annotations import FreeText, Highlight, Line
from pypdf.generic import ArrayObject, FloatObject, NameObject, StreamObject

from ics209_tui.store.originals import Originals
from tests.support.commands import ics209, ok
from tests.support.fema_form import opened, saved, stand_in
from tests.support.fetching import configure, dropped, filed_names, mail, report_text
from tests.support.samples import FLOOD, flood
from tests.support.transit import sent

JO = "Jo Doe <jo@example.org>"


def kept(workspace):
    return [one for folder in workspace.library.root.glob("incidents/*") for one in Originals(folder).all()]


def contents(workspace):
    return sorted(one.path.read_bytes() for one in kept(workspace))


@pytest.fixture
def form():
    Path("blank.pdf").write_bytes(stand_in())
    return (
        ok("render", FLOOD, "--format", "pdf", "--form", "blank.pdf", "-o", "flood.pdf")
        and Path("flood.pdf").read_bytes()
    )


def test_each_mail_is_kept_once_with_who_sent_what_and_no_other_mail_is(workspace):
    text = report_text("Oak")
    first, again = mail(text, subject="Oak"), mail(text, sender="al@example.org")
    for data in (first, first, again, text.encode(), mail("Lunch?", subject="Lunch")):
        ics209("receive", "-", stdin=data)
    facts = [(one.path.read_bytes(), one.sender, one.title, one.reports) for one in kept(workspace)]
    assert facts == [(first, JO, "Oak", ("2",)), (again, "al@example.org", "ICS 209", ("2",))]


def test_a_mail_with_two_incidents_reports_is_kept_with_both(workspace):
    both = mail(report_text("Oak") + report_text("Elm"))
    ok("receive", "-", stdin=both)
    assert contents(workspace) == [both, both]


def test_the_mails_of_parts_and_of_changes_that_waited_are_kept_too(workspace):
    later = flood({"incident.report_number": "3", "summary.events": "The creek fell."})
    mails = [mail(sent(later, since=flood())), *map(mail, sent(flood(), "packed", "sms").splitlines())]
    for one in mails:
        ics209("receive", "-", stdin=one)
    assert (len(filed_names(workspace)), contents(workspace)) == (2, sorted(mails))
    assert not list(workspace.library.root.glob("inbox/*/"))
    assert ok("tray", "--json").json == []


def test_a_pdf_is_kept_with_its_name(workspace, form):
    ok("receive", "flood.pdf")
    assert [(one.path.read_bytes(), one.title) for one in kept(workspace)] == [(form, "flood.pdf")]


def test_a_damaged_note_loses_no_original(workspace):
    ok("receive", "-", stdin=(data := mail(report_text("Oak"))))
    kept(workspace)[0].path.with_suffix(".json").write_text('{"came": "x"}')
    assert contents(workspace) == [data]


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-256"])
def test_a_pdf_with_only_an_owners_password_is_filed(workspace, form, algorithm):
    writer = opened(form)
    writer.encrypt("", "owner", algorithm=algorithm)
    ok("receive", "-", stdin=saved(writer))
    assert filed_names(workspace) == ["Mill Creek Flood"]


def fill_and_sign(writer):
    page = writer.pages[1]
    drawing = StreamObject()
    drawing.set_data(b"/ADBE_FillSign BMC BT (2 dead) Tj ET EMC")
    page[NameObject("/Contents")] = ArrayObject([writer._add_object(drawing)])


def highlight(writer):
    writer.add_annotation(1, Highlight(rect=(0, 0, 9, 9), quad_points=ArrayObject([FloatObject(0)] * 8)))


@pytest.mark.parametrize(
    ("mark", "kind"),
    [
        (fill_and_sign, "Fill & Sign text"),
        (highlight, "highlighting"),
        (lambda writer: writer.add_annotation(1, Line((0, 0), (9, 9), (0, 0, 9, 9))), "drawings"),
    ],
)
def test_marks_on_a_form_are_named_and_it_waits_in_the_tray_though_it_is_filed(workspace, form, mark, kind):
    writer = opened(form)
    mark(writer)
    dropped("marked.pdf", saved(writer))
    configure(inbox_folder="drop")
    assert f"on page 2 are not read: {kind}." in ok("fetch").err
    assert (filed_names(workspace), len(ok("tray", "--json").json)) == (["Mill Creek Flood"], 1)


@pytest.mark.parametrize(
    "name", ["winmail.eml", "outlook.msg", "outpost-b64.eml", "owner-password.pdf", "fill-and-sign.pdf", "markup.pdf"]
)
def test_the_samples_of_mail_are_filed(workspace, real_reports, name):
    path = real_reports.parent / "mail" / name
    if not path.is_file():
        pytest.skip(f"The samples of mail are not in the project, and are not at {path}")
    dropped(name, path.read_bytes())
    configure(inbox_folder="drop")
    assert ("are not read" in ok("fetch").err) == (name in ("fill-and-sign.pdf", "markup.pdf"))
    assert contents(workspace) == [path.read_bytes()]


def comment(writer):
    writer.add_annotation(1, FreeText(text="2 dead", rect=(50, 200, 200, 220)))


@pytest.mark.parametrize("mark", [fill_and_sign, comment])
def test_the_tray_shows_what_is_written_over_a_form(form, mark):
    writer = opened(form)
    mark(writer)
    ok("receive", "-", stdin=saved(writer))
    (item,) = ok("tray", "--json").json
    assert "Written over page 2: 2 dead\n" in ok("tray", item["key"]).out
