"""`python -m benchmarks [PART...]`, in a scratch home and data folder."""

import os
import platform
import sys
import tempfile
from contextlib import chdir

from benchmarks import many_incidents, parts
from benchmarks.fema_pdf import fema_pdf
from benchmarks.fetching import fetching
from benchmarks.large_screens import large_screens
from benchmarks.printing import printing
from benchmarks.radio import radio
from benchmarks.receiving import receiving
from benchmarks.summaries import summaries

PARTS = {
    "bytes": parts.bytes_sent,
    "start": parts.start_up,
    "keys": parts.keys,
    "large": large_screens,
    "saving": parts.saving,
    "board": many_incidents.board,
    "rollup": many_incidents.rollup,
    "held": many_incidents.held_key,
    "receiving": receiving,
    "fetch": fetching,
    "printing": printing,
    "fema": fema_pdf,
    "sizes": parts.message_sizes,
    "summary": summaries,
    "radio": radio,
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"No such part: {', '.join(unknown)}. There are: {', '.join(PARTS)}.")
if "ICS209_REAL_REPORTS" in os.environ:
    os.environ["ICS209_REAL_REPORTS"] = os.path.abspath(os.environ["ICS209_REAL_REPORTS"])
print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
    for name in [name for name in os.environ if name.startswith(("XDG_", "ICS209_DATA", "PYTHONDONTWRITE"))]:
        del os.environ[name]
    os.environ["HOME"] = scratch
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
