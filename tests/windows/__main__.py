"""`python -m tests.windows [pytest's arguments]` runs the tests that need no Unix: on Windows, or else under Wine."""

import os
import subprocess
import sys

from tests.windows import wine

# The tests themselves take UTF-8 for granted. The program may not, so there it is an error to leave an encoding out.
PYTEST = [
    *("-X", "utf8", "-X", "warn_default_encoding", "-m", "pytest"),
    *("-p", "tests.windows.plugin", "-p", "no:cacheprovider"),
]


def under_wine(arguments):
    """Through a pipe, since Python dies at its start if Wine's output is a file."""
    wine.prepare()
    with subprocess.Popen(
        [*wine.PYTHON, *arguments],
        env=os.environ | wine.ENVIRONMENT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        while output := process.stdout.read1():
            sys.stdout.buffer.write(output)
            sys.stdout.buffer.flush()
    return process.returncode


if __name__ == "__main__":
    arguments = [*PYTEST, *sys.argv[1:]]
    sys.exit(subprocess.call([sys.executable, *arguments]) if sys.platform == "win32" else under_wine(arguments))
