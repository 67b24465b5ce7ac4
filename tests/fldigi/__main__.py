"""`make test-fldigi`: runs real_fldigi.py in a network of its own, since fldigi listens on every interface."""

import subprocess
import sys
from pathlib import Path

from tests.support.namespace import private_network

with private_network() as inside:
    tests = Path(__file__).with_name("real_fldigi.py")
    sys.exit(subprocess.run([*inside, sys.executable, "-m", "pytest", "-s", tests, *sys.argv[1:]]).returncode)
