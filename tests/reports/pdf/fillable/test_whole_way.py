"""From the command that fills the form to those that take it in."""

from email.message import EmailMessage
from pathlib import Path

from ics209_tui import load
from tests.support.commands import ics209, ok, submit
from tests.support.fema_form import BY_HAND, printed, stand_in, tables, typed_into
from tests.support.samples import FLOOD

FLOODS_OWN = {"incident.name": "MILL CREEK FLOOD", "incident.number": "001084", "start.date": "4/2/26"}


def mail_with(data):
    message = EmailMessage()
    message["From"] = "jo@example.org"
    message.set_content("See attached.")
    message.add_attachment(data, maintype="application", subtype="pdf", filename="form.pdf")
    return bytes(message)


def submit_the_flood():
    Path("flood.toml").write_bytes(FLOOD.read_bytes())
    return Path(submit("flood.toml").out.strip())


def test_our_form_goes_from_one_post_to_another(either_form):
    sent = load(submit_the_flood())
    ok("render", "Mill Creek Flood@1", "--format", "pdf", "--form", either_form, "-o", "sent.pdf")
    result = ok("--data-dir", "other", "receive", "sent.pdf")
    received = load(Path(result.out.strip()))
    assert "from a PDF" in result.err
    assert tables(received) == tables(sent)
    assert (received.record.id, received.sequence, received.record.from_pdf) == (sent.record.id, 1, True)


def test_a_strangers_form_in_a_mail_joins_its_incident_and_its_warning_lasts():
    submit_the_flood()
    Path("mail.eml").write_bytes(mail_with(typed_into(stand_in(), BY_HAND | FLOODS_OWN | {"total.personnel": "20"})))
    result = ok("receive", "mail.eml")
    filed = Path(result.out.strip())
    warning = "The PDF gives 20 as the total of personnel, but its figures add up to 13."
    assert len(ok("list", "--json").json) == 1
    assert load(filed).exercise  # the form has no box for that, and the flood is one
    assert "name, number and start day" in result.err
    assert warning in result.err
    assert warning in ics209("check", filed).out


def test_fetch_takes_forms_names_a_spoiled_one_and_passes_over_other_pdfs():
    folder = Path("dropped")
    folder.mkdir()
    files = {
        "one.pdf": typed_into(stand_in(), BY_HAND),
        "two.eml": mail_with(typed_into(stand_in(), BY_HAND | FLOODS_OWN)),
        "flat.pdf": printed("INCIDENT STATUS SUMMARY (ICS 209)"),
        "menu.pdf": printed("Lunch menu"),
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
    ok("settings", "inbox_folder", folder)
    result = ics209("fetch")
    assert sorted(load(Path(line)).title for line in result.out.splitlines()) == ["Elm Street Fire", "MILL CREEK FLOOD"]
    assert "flattened" in result.err
    assert "menu.pdf" not in result.err


def test_a_form_that_cannot_be_read_is_an_unreadable_file():
    Path("flat.pdf").write_bytes(printed("INCIDENT STATUS SUMMARY (ICS 209)"))
    result = ics209("receive", "flat.pdf")
    assert (result.status, result.out) == (2, "")
    assert "flat.pdf: It has no form fields: it has been flattened" in result.err
