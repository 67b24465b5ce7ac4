"""A real OpenSSH server and client, with a 9600 bit/s link between them."""

import getpass
import os
import shlex
import socket
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path

import pytest

from ics209_tui.form.tables import to_tables
from tests.support.flood_keys import FLOOD_KEYS
from tests.support.keys import each_key, goto
from tests.support.needs import program
from tests.support.network import LOOPBACK, free_port, is_listening, wait_for
from tests.support.openssh import prepared_sshd
from tests.support.samples import flood
from tests.support.terminal import ICS209, Terminal

BYTES_A_SECOND = 960


class SlowLink:
    """Carries one connection, at that speed each way, until it is cut."""

    def __init__(self, to_port):
        self._listener, self._ends = socket.create_server((LOOPBACK, 0)), []
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._connect, args=[to_port], daemon=True).start()

    def _connect(self, to_port):
        self._ends = [self._listener.accept()[0], socket.create_connection((LOOPBACK, to_port))]
        for ends in (self._ends, self._ends[::-1]):
            threading.Thread(target=self._carry, args=ends, daemon=True).start()

    def _carry(self, source, target):
        with suppress(OSError):
            while data := source.recv(48):
                time.sleep(len(data) / BYTES_A_SECOND)
                target.sendall(data)

    def cut(self):
        for end in (*self._ends, self._listener):
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()


@pytest.fixture
def server(tmp_path):
    sshd, port = prepared_sshd("host", "user"), free_port()
    kiosk = ["env", f"HOME={tmp_path / 'home'}", *ICS209, "--kiosk", "--data-dir", str(tmp_path / "data")]
    Path("sshd_config").write_text(
        f"ListenAddress {LOOPBACK}:{port}\nHostKey {tmp_path}/host\nAuthorizedKeysFile {tmp_path}/user.pub\n"
        "PidFile none\nStrictModes no\nPasswordAuthentication no\nKbdInteractiveAuthentication no\n"
        f"DisableForwarding yes\nPermitUserRC no\nForceCommand {shlex.join(kiosk)}\n"
    )
    with subprocess.Popen([sshd, "-D", "-f", tmp_path / "sshd_config", "-E", tmp_path / "sshd.log"]) as process:
        try:
            wait_for(lambda: is_listening(port))
            yield port
        finally:
            process.kill()


def ssh(port, *command):
    options = ["StrictHostKeyChecking=no", "UserKnownHostsFile=/dev/null", "IdentitiesOnly=yes", "IdentityAgent=none"]
    options += ["KexAlgorithms=curve25519-sha256", "BatchMode=yes", "LogLevel=ERROR"]
    target = f"{getpass.getuser()}@{LOOPBACK}"
    return [
        program("ssh"),
        "-F",
        "none",
        "-i",
        "user",
        "-p",
        str(port),
        *(f"-o{one}" for one in options),
        target,
        *command,
    ]


def test_a_report_typed_at_9600_survives_the_link_being_cut(server, workspace):
    link = SlowLink(server)
    with Terminal(ssh(link.port)) as terminal:
        terminal.until("F2 starts one")
        keys = each_key("<f2>" + FLOOD_KEYS + goto(47) + " Half a sent")
        for start in range(0, len(keys), 60):
            terminal.write(b"".join(keys[start : start + 60]))
            terminal.read(0.05)
        terminal.until("Half a sent")
        link.cut()
        terminal.exit_status()
    folder = workspace.library.named("Mill Creek Flood").folder
    wait_for(lambda: os.listdir(folder) == ["draft.toml"])  # the program has ended, and no longer has it open
    link = SlowLink(server)
    with Terminal(ssh(link.port)) as terminal:
        terminal.until("Mill Creek Flood").type("<enter>ence.")
        terminal.until("Half a sentence.").type("<c-q>")
        assert terminal.exit_status() == 0
    link.cut()
    typed = to_tables(workspace.open("Mill Creek Flood").report)
    del typed["record"]
    assert typed == to_tables(flood({"outlook.remarks": flood()["outlook.remarks"] + " Half a sentence."}))


def test_a_kiosk_runs_no_command_that_the_client_asks_for(server, tmp_path):
    result = subprocess.run(
        ssh(server, f"touch {tmp_path}/ran"), capture_output=True, text=True, stdin=subprocess.DEVNULL
    )
    assert (result.returncode, "ssh -t" in result.stderr, (tmp_path / "ran").exists()) == (2, True, False)
