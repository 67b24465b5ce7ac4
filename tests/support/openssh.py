"""What OpenSSH's server needs before it will start."""

import os
import subprocess

from tests.support.needs import program


def prepared_sshd(*key_names):
    """The server's path, with scratch keys of those names made in the current folder."""
    sshd = program("sshd")
    for name in key_names:
        subprocess.run([program("ssh-keygen"), "-q", "-t", "ed25519", "-N", "", "-f", name], check=True)
    if os.geteuid() == 0:
        os.makedirs("/run/sshd", exist_ok=True)
    return sshd
