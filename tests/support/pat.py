"""Real Pat stations, on loopback."""

import json
import subprocess
from pathlib import Path
from typing import NamedTuple

from tests.support.commands import ok
from tests.support.needs import program
from tests.support.network import LOOPBACK, free_port, is_listening, wait_for


class Station(NamedTuple):
    call: str
    command: list
    ports: dict

    def messages(self, folder):
        return list(Path("mail", self.call, folder).glob("*.b2f"))

    def make_ours(self):
        ok("settings", "pat_config", f"{self.call}.json")
        ok("settings", "pat_mailbox", "mail")

    def compose(self, subject, body, to):
        subprocess.run([*self.command, "compose", "-s", subject, to], input=body, check=True, capture_output=True)

    def deliver_to(self, receiver):
        """Connects until the outbox has crossed."""
        expected = len(receiver.messages("in")) + len(self.messages("out"))
        url = f"telnet://{self.call}:@{LOOPBACK}:{receiver.ports['telnet']}/{receiver.call}"

        def all_have_crossed():
            subprocess.run([*self.command, "connect", url], timeout=30, capture_output=True)
            return len(receiver.messages("in")) == expected

        with subprocess.Popen(
            [*receiver.command, "--listen", "telnet", "http"], stdout=subprocess.DEVNULL
        ) as listening:
            try:
                # A bare probe of its telnet port would stall Pat, so the sender simply tries until it is there.
                wait_for(lambda: is_listening(receiver.ports["http"]))
                wait_for(all_have_crossed)
            finally:
                listening.kill()


def station(call):
    """Pat's defaults report to Winlink's servers and listen everywhere, so none of them is left to stand."""
    ports = {"http": free_port(), "telnet": free_port()}
    config = {
        "mycall": call,
        "version_reporting_disabled": True,
        "listen": [],
        "http_addr": f"{LOOPBACK}:{ports['http']}",
        "connect_aliases": {"telnet": f"telnet://{LOOPBACK}:{ports['telnet']}/{call}"},
        "telnet": {"listen_addr": f"{LOOPBACK}:{ports['telnet']}", "password": ""},
        "gpsd": {"addr": ""},
    }
    Path(f"{call}.json").write_text(json.dumps(config))
    return Station(call, [program("pat-winlink", "pat"), "--config", f"{call}.json", "--mbox", "mail"], ports)
