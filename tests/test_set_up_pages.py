"""A post and an EOC are set up from their pages in the manual, with mail servers on loopback."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.dovecot import PASSWORD, dovecot
from tests.support.mail_server import mail_server
from tests.support.manual import examples
from tests.support.network import LOOPBACK, wait_for
from tests.support.samples import FLOOD, PROJECT

POST, EOC = PROJECT / "docs/command-post.md", PROJECT / "docs/eoc.md"


class Machine:
    """A home folder of its own. The pages' first step, which installs, is tried by tests/test_installing.py."""

    def __init__(self, name, account, smtp_port):
        self.home, self.account = Path(name).resolve(), account
        (self.home / "ics209").mkdir(parents=True)
        (self.home / "ics209/bin").symlink_to(Path(sys.executable).parent)
        self.environment = os.environ | {"HOME": str(self.home), "PATH": f"{self.home}/ics209/bin:{os.environ['PATH']}"}
        del self.environment["ICS209_DATA_DIR"]
        ours = account.settings() | {"smtp_port": smtp_port, "smtp_ca_file": Path("ca.pem").resolve()}
        for key in ("imap_port", "imap_ca_file", "smtp_port", "smtp_ca_file"):
            self.run(f"ics209 settings {key} {ours[key]}")

    def run(self, script):
        script = script.replace("mail.example.org", LOOPBACK)
        script = re.sub(r"imap_user \S+", f"imap_user {self.account.user}", script)
        script = script.replace("nano ", f"echo {shlex.quote(PASSWORD)} | tee ")
        done = subprocess.run(["bash", "-ec", script], env=self.environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{script}\n{done.stdout}{done.stderr}"
        return done.stdout

    def lose_everything(self):
        self.run("rm -rf ~/.local/share/ics209 ~/.config/ics209")


@pytest.fixture
def machines():
    with dovecot() as imap, mail_server("starttls") as smtp:
        smtp.password = PASSWORD
        port = subprocess.check_output([sys.executable, "-m", "ics209_tui", "settings", "smtp_port"], text=True)
        yield smtp, *(Machine(name, imap.new_account(), int(port)) for name in ("post", "eoc"))


def mails_to(smtp, address):
    return [mail.content for mail in smtp.messages if address in mail.rcpt_tos]


def test_a_report_is_sent_answered_rolled_up_and_restored(machines):
    smtp, post, eoc = machines
    _, *post_steps, post_backup = examples(POST, "sh")
    _, eoc_step, restoring = examples(EOC, "sh")
    morning, nightly = (line.split(maxsplit=5)[5] for line in examples(EOC, "crontab")[0].splitlines())
    assert "OK: " in post.run("".join(post_steps))
    assert "OK: " in eoc.run(eoc_step)
    eoc.run("ics209 fetch; " + nightly.replace("$(date +\\%a)", "Mon"))

    post.run(f"ics209 submit {FLOOD} --fatalities-cleared; ics209 send 'Mill Creek Flood' --queue")
    eoc.account.deliver(*mails_to(smtp, "eoc@example.org"))
    service = re.search("ExecStart=(.*)", examples(EOC, "ini")[0])[1].replace("%h", str(eoc.home))
    with subprocess.Popen(service.split(), env=eoc.environment, stdin=subprocess.DEVNULL) as watch:
        try:
            wait_for(lambda: mails_to(smtp, "post@example.org"))
        finally:
            watch.terminate()
    post.account.deliver(*mails_to(smtp, "post@example.org"))
    post.run("ics209 fetch; ics209 confirm 'Mill Creek Flood' Mayor")
    assert '"delivery": "received"' in post.run("ics209 list --json")

    eoc.run(f"{morning} --exercise")
    assert b"Mill Creek Flood" in mails_to(smtp, "director@example.org")[0]

    eoc.lose_everything()
    assert "Mill Creek Flood" in eoc.run(restoring)
    post.run(post_backup)
    post.lose_everything()
    post.run("tar -xzf ~/ics209-backup.tgz -C ~")
    assert "Mayor" in post.run("ics209 try-settings >&2; ics209 sent 'Mill Creek Flood'")
