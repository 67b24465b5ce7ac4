"""Where the real release 1.0.0 and this one are given the same mail, or the same data folder."""

from email.message import EmailMessage

import pytest

from tests.support.commands import ics209, ok
from tests.support.old_release import old_release  # noqa: F401
from tests.support.samples import FLOOD

NAME = "Mill Creek Flood"


def mail(text, pdf):
    message = EmailMessage()
    message["From"] = "post@example.org"
    message["Subject"] = "ICS 209"
    message.set_content(text)
    message.add_attachment(pdf, "application", "pdf", filename="copy.pdf")
    return bytes(message)


@pytest.mark.parametrize("length", [None, 300], ids=["printed", "cut short"])
def test_a_pdf_beside_a_good_report_is_named_and_does_not_change_the_status(old_release, length):  # noqa: F811
    pdf = ok("render", FLOOD, "--format", "pdf").data[:length]
    both = mail(ok("render", FLOOD).out, pdf)
    old_release.ok("--data-dir", "old", "receive", "-", stdin=both)
    said = ok("receive", "-", stdin=both).err
    assert f"Filed {NAME}" in said
    assert "Passed over copy.pdf: " in said


@pytest.mark.parametrize("text", ["See the form.", "The message starts with ICS209/ as usual."])
def test_that_pdf_with_no_report_beside_it_is_refused(text):
    refused = ics209("receive", "-", stdin=mail(text, ok("render", FLOOD, "--format", "pdf").data))
    assert refused.status == 1
    assert "copy.pdf: It has no form fields" in refused.err


def test_the_old_release_cannot_pass_an_unverified_copy_on_as_a_good_one(old_release):  # noqa: F811
    good = ok("render", FLOOD).data
    assert ics209("receive", "-", "--unverified", stdin=good.replace(b"17.8", b"11.8")).status == 1
    assert "11.8" in ok("render", NAME).out
    assert old_release.ok("list", "--json").json == []
    assert old_release("render", NAME).status == 2

    old_release.ok("receive", "-", stdin=good)
    assert "17.8" in old_release.ok("render", NAME).out
    assert "17.8" in ok("render", NAME).out
