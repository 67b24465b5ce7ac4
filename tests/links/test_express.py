"""The file for Winlink Express. That program is closed and is not run, so the file is held to what is known of it."""

import email
import email.policy
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from ics209_tui import load
from tests.support.commands import ics209, ok, submit
from tests.support.posts import NAME, edit
from tests.support.radios import receipt_of
from tests.support.samples import FLOOD, flood
from tests.support.transit import content


def written(report, *more):
    ok("settings", "call_sign", "N0AAA-1")
    result = ok("send", report, "--via", "express", "--to", "n0bbb, eoc@example.org", "-o", "out.xml", *more)
    assert "Import messages" in result.out
    root = ElementTree.parse("out.xml").getroot()
    (message,) = root.iterfind("message_list/message")
    elements = {element.tag: element.text for element in [*root.find("export_parameters"), *message]}
    return elements, email.message_from_string(elements["mime"], policy=email.policy.default)


def test_it_is_one_message_for_the_outbox():
    elements, mail = written(FLOOD, "--precedence", "priority")
    assert (elements["folder"], elements["foldertype"], elements["xml_file_version"]) == ("Outbox", "Fixed", "1.0")
    assert {elements[name] for name in ("callsign", "sender", "source")} == {"N0AAA"}
    assert re.fullmatch(r"[0-9A-Z]{12}", elements["id"]) and f"\nMessage-ID: {elements['id']}\n" in elements["mime"]
    assert re.fullmatch(r"\d{4}/\d\d/\d\d \d\d:\d\d", elements["time"])
    assert (mail["From"], mail["To"]) == ("N0AAA@winlink.org", "N0BBB@winlink.org, eoc@example.org")
    assert mail["Subject"] == elements["subject"] and mail["Subject"].startswith("//WL2K P/ ")


@pytest.mark.parametrize("format", ["text", "brief", "packed"])
def test_the_report_comes_back_without_its_sensitive_blocks(format):
    elements, _ = written(FLOOD, "--format", format)
    Path("mail.mime").write_text(elements["mime"])
    for name in ("out.xml", "mail.mime"):
        ok("receive", name, "-o", f"{name}.toml")
        assert content(load(f"{name}.toml")) == content(flood().without(frozenset({31, 33})))


def test_a_name_stays_text():
    name = "</subject><id>&amp; ]]> Cañon " + "Long " * 30
    elements, mail = written(edit("odd.toml", {"incident.name": name}))
    assert "</subject><id>&amp; ]]>" in elements["subject"] and mail["Subject"] == elements["subject"]
    assert len(elements["subject"]) <= 128 and len(elements["id"]) == 12


def test_each_send_has_an_id_of_its_own_since_a_known_one_is_skipped():
    assert written(FLOOD)[0]["id"] != written(FLOOD)[0]["id"]


def test_a_file_is_not_called_sent_until_its_receipt_comes():
    receipt = receipt_of(submit(FLOOD))
    written(NAME)
    assert ok("list", "--json").json[0]["delivery"] == "not sent"
    ok("receive", "-", stdin=b"From: N0BBB@winlink.org\nSubject: Re\n\n" + receipt.encode())
    assert "received" in ok("history", NAME).out.lower()


def test_it_needs_a_call_sign():
    result = ics209("send", FLOOD, "--via", "express", "--to", "N0BBB", "-o", "out.xml")
    assert (result.status, "call_sign" in result.err, Path("out.xml").exists()) == (2, True, False)
