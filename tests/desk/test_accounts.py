import pytest

from ics209_tui.desk import accounts
from ics209_tui.desk.workspace import Workspace
from ics209_tui.errors import Ics209Error, SendFailed
from ics209_tui.store.settings import personal_folder


def imap_password(settings, command):
    for key, value in {"imap_host": "mail.example", "imap_user": "eoc", "password_command": command}.items():
        settings.change(key, value)
    return accounts.password(settings, accounts.server(settings, "imap"))


@pytest.mark.parametrize(
    ("protocol", "port", "security", "expected"),
    [
        ("smtp", "", "", (587, "starttls")),
        ("smtp", "465", "", (465, "tls")),
        ("smtp", "", "none", (25, "none")),
        ("imap", "", "", (993, "tls")),
        ("imap", "993", "", (993, "tls")),
        ("imap", "143", "", (143, "starttls")),
        ("imap", "10993", "", (10993, "tls")),
        ("smtp", "2525", "", (2525, "starttls")),
        ("imap", "", "starttls", (143, "starttls")),
    ],
)
def test_the_port_and_the_security_follow_each_other(workspace, protocol, port, security, expected):
    for name, value in {"host": "mail.example", "port": port, "security": security}.items():
        workspace.settings.change(f"{protocol}_{name}", value)
    server = accounts.server(workspace.settings, protocol)
    assert (server.port, server.security) == expected


def test_the_commands_first_line_is_the_password_spaces_and_all(workspace):
    assert imap_password(workspace.settings, "printf ' two  spaces \\nmore'") == " two  spaces "


def test_the_environment_comes_before_the_command(workspace, monkeypatch):
    monkeypatch.setenv("ICS209_IMAP_PASSWORD", "given")
    assert imap_password(workspace.settings, "exit 1") == "given"


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("echo secret; echo The store is locked >&2; exit 4", "status 4. The store is locked"),
        ("true", "printed no password"),
        ("echo secret; sleep 30", "did not end"),
    ],
)
def test_a_command_that_fails_says_why_and_never_what_it_printed(workspace, monkeypatch, command, cause):
    monkeypatch.setattr(accounts, "COMMAND_PATIENCE", 1)
    with pytest.raises(SendFailed, match=cause) as failure:
        imap_password(workspace.settings, command)
    assert "secret" not in str(failure.value)


@pytest.mark.parametrize(
    "key", ["password_command", "imap_host", "inbox_folder", "fetch_from", "pat_fetch", "pdf_form"]
)
def test_a_kiosk_user_cannot_set_what_names_a_program_a_host_or_a_file(tmp_path, key):
    kiosk = Workspace(tmp_path / "data", kiosk=True)
    with pytest.raises(Ics209Error, match="is not one of"):
        kiosk.settings.change(key, "on")
    own = personal_folder(kiosk.library)
    own.mkdir(parents=True)
    (own / "settings.toml").write_text(f'{key} = "on"\npreparer = "Jo"\n')
    settings = Workspace(tmp_path / "data", kiosk=True).settings
    assert (settings[key], settings["preparer"]) == ("", "Jo")
