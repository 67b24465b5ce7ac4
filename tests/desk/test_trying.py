"""`try-settings` and its screen. Each server's own refusals are tried beside that server's tests."""

from pathlib import Path

import pytest

from tests.support.commands import ics209, ok
from tests.support.console import opened
from tests.support.keys import menu
from tests.support.mail_server import PASSWORD, mail_server


def test_with_nothing_set_up_it_says_so():
    result = ok("try-settings")
    assert (result.out, "nothing to try" in result.err) == ("", True)


def test_a_recipient_needs_its_way_and_its_folder():
    Path("binder").mkdir()
    ok("recipients", "--add", "EOC", "--to", "eoc@example.org")
    ok("recipients", "--add", "Binder", "--via", "folder", "--to", "binder")
    Path("binder").rmdir()
    result = ics209("try-settings")
    email, eoc, binder = result.out.splitlines()
    assert result.status == 3
    assert email.startswith("WRONG: Sending email") and "Set smtp_host" in email
    assert eoc.startswith("OK: Recipient EOC") and "eoc@example.org" in eoc
    assert binder.startswith("WRONG: Recipient Binder") and "not a folder" in binder


def test_each_slip_in_a_file_edited_by_hand_is_named(workspace):
    path = workspace.settings.path
    path.parent.mkdir(parents=True)
    path.write_text('smtp_hots = "localhost"\nimap_port = "many"\n')
    result = ics209("try-settings")
    assert (result.status, "Is it smtp_host?" in result.out, "not a port" in result.out) == (3, True, True)


async def test_the_screen_asks_for_the_password_and_sends_nothing(workspace):
    with mail_server("starttls", smtp_user="icp") as mailbox:
        async with opened(workspace) as console:
            assert "SMTP password" in await console.type(menu("try"))
            await console.type(f"{PASSWORD}<enter>")
            await console.until("That is all")
            assert "OK: Sending email" in console.text
    assert (mailbox.logins, mailbox.messages) == ([PASSWORD], [])


@pytest.mark.parametrize("key", ["smtp_ca_file", "imap_ca_file", "inbox_folder", "pdf_form", "pat_config"])
def test_a_path_is_kept_so_that_it_holds_in_any_folder(key):
    for typed, kept in {"ca.pem": str(Path.cwd() / "ca.pem"), "~/ca.pem": "~/ca.pem", "": ""}.items():
        ok("settings", key, typed)
        assert ok("settings", key).out.strip() == kept


@pytest.mark.parametrize("key", ["smtp_host", "imap_host", "kiss_host", "fldigi_host"])
def test_a_host_is_a_name_alone(key):
    for typed in ("mail.example.org:587", "smtp://mail.example.org", "jo@example.org"):
        assert "name alone" in ics209("settings", key, typed).err
    ok("settings", key, "::1")
