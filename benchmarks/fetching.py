"""What old mail costs a fetch that finds nothing, against a real Dovecot on loopback."""

import os
import shutil
import time
from functools import partial
from pathlib import Path
from unittest import mock

from benchmarks.measuring import ICS209, interleaved, table, time_to_run
from ics209_tui.desk.receiving.fetching.sources import fetch_once, sources
from ics209_tui.desk.workspace import Workspace
from tests.support.dovecot import PASSWORD, dovecot
from tests.support.fetching import configure, mail

OLD_MAILS = 5000
LIMIT = 2


def _as_user(name):
    """Each mailbox has settings and a data folder of its own."""
    folders = {"XDG_CONFIG_HOME": f"{name}/config", "ICS209_DATA_DIR": f"{name}/data"}
    environment = {variable: os.path.abspath(folder) for variable, folder in folders.items()}
    return mock.patch.dict(os.environ, environment, ICS209_IMAP_PASSWORD=PASSWORD)


def _whole_command(name, is_first):
    with _as_user(name):
        if is_first:
            shutil.rmtree(f"{name}/data", ignore_errors=True)
        return time_to_run([*ICS209, "fetch"])


def _one_look(name):
    """As `--watch` does it, with no start-up to hide the difference."""
    with _as_user(name):
        (source,) = sources(Workspace(Path(name, "data")))
        began = time.perf_counter()
        notes = list(fetch_once(source))
        assert not notes, notes
        return time.perf_counter() - began


def fetching():
    numbers = range(10_000, 10_000 + OLD_MAILS)  # a subject with 209 in it would go in the tray
    mails = [mail("Minutes of the meeting.\n" * 100, subject=f"Minutes {number}") for number in numbers]
    with dovecot() as server:
        for name, days_ago in {"empty": None, "older": 30, "recent": 1}.items():
            account = server.new_account()
            if days_ago:
                account.fill(mails, days_ago)
                assert len(account.flags()) == OLD_MAILS
            with _as_user(name):
                configure(**account.settings())
            _whole_command(name, is_first=True)
        cases = {
            "The command, first run; the mails are a month old": ("older", partial(_whole_command, is_first=True)),
            "The command again; the mails are a month old": ("older", partial(_whole_command, is_first=False)),
            "The command again; all the mails were read before": ("recent", partial(_whole_command, is_first=False)),
            "One look of --watch; all the mails were read before": ("recent", _one_look),
        }
        rows = []
        for label, (name, timer) in cases.items():
            seconds = interleaved({"empty": partial(timer, "empty"), "full": partial(timer, name)})
            ratio = seconds["full"] / seconds["empty"]
            rows.append([label, seconds["empty"] * 1000, seconds["full"] * 1000, f"{ratio:.2f}", LIMIT])
    table(["A fetch that finds nothing", "Empty box, ms", f"{OLD_MAILS:,} mails, ms", "Ratio", "Limit"], rows)
