"""A network namespace with nothing but loopback, for programs that listen on every interface."""

import os
import subprocess
from contextlib import contextmanager

from tests.support.needs import missing, program


@contextmanager
def private_network():
    """Gives the words to put before a command, so that it runs inside."""
    is_root = os.getuid() == 0
    create = [program("unshare"), "--net", *([] if is_root else ["--map-root-user"])]
    hold = f"{program('ip')} link set lo up && echo ready && exec cat"
    with subprocess.Popen([*create, "sh", "-c", hold], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if holder.stdout.readline() != b"ready\n":
            missing("a network namespace cannot be made here")
        as_user = [] if is_root else ["--user", "--preserve-credentials"]
        yield [program("nsenter"), f"--target={holder.pid}", "--net", *as_user]


def refuse_a_real_network(inside):
    """Raises unless a command that follows those words sees only loopback."""
    listing = subprocess.run([*inside, program("ip"), "-o", "link", "show", "up"], capture_output=True, text=True)
    names = [line.split(": ")[1] for line in listing.stdout.splitlines()]
    assert names == ["lo"], f"this is no private network: it has {names}"
