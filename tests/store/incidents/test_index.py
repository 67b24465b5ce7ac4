"""The caches, what is read when, and what a failed write leaves."""

import errno
import json
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from ics209_tui.commands.progress import ProgressLine
from ics209_tui.desk.receiving.receiver import receive
from ics209_tui.desk.workspace import Workspace
from ics209_tui.errors import Ics209Error
from ics209_tui.figures.record import figures_of
from ics209_tui.form.identity import digest
from ics209_tui.store.incidents import facts, facts_cache
from tests.support.posts import CONSENT, NAME, Post, message
from tests.support.samples import FLOOD, flood


@pytest.fixture
def reads(monkeypatch):
    """The name of each report's file, whenever its facts are read from it."""
    names = []

    def counted(path, **options):
        names.append(path.name)
        return facts.read_facts(path, **options)

    monkeypatch.setattr(facts_cache, "read_facts", counted)
    return names


def test_a_change_to_an_incident_reads_only_the_new_report(reads):
    post = Post("data")
    post.receive("".join(message("1 acre", sequence=number) for number in range(1, 9)))
    post.rows()
    assert len(reads) == 8
    post.receive(message("9 acres", sequence=9))
    assert (post.rows()[0]["size"], len(reads)) == ("9 acres", 9)


def test_each_of_many_copies_is_read_once_at_most(reads):
    post = Post("data")
    for number in range(1, 9):
        post.receive(message(f"{number + 1} acres"))
    assert (post.size(), len(reads)) == ("9 acres", 1)


@pytest.mark.parametrize("edition", ["fema", "indiana"])
@pytest.mark.parametrize("blank", [[], ["incident.period_to"], ["incident.period_from", "routing.submitted_at"]])
def test_an_old_report_read_briefly_has_the_roll_ups_time(edition, blank):
    report = flood({"edition": edition, **dict.fromkeys(blank, "")})
    assert facts.brief_facts_of(report).as_of == facts.facts_of(report).as_of == figures_of(report).as_of


def test_an_old_report_is_read_in_full_when_more_of_it_is_wanted():
    post = Post("data")
    post.receive("".join(message(f"{number + 1} acres", sequence=number) for number in range(1, 6)))
    assert post.rows()[0]["trend"] == [2, 3, 4, 5, 6]
    assert post.ok("history", f"{NAME}@1", "--json").json[0]["period_to"] == "04/03/2026 0600 EDT"


def values_in(entries):
    """Each place in a cache, as its container and its key."""
    for key, value in entries.items() if isinstance(entries, dict) else enumerate(entries):
        yield entries, key
        if isinstance(value, dict | list):
            yield from values_in(value)


def test_no_null_in_a_cache_is_believed():
    post = Post("data")
    post.submit(FLOOD)
    listed = post.rows()
    board, (reports,) = Path("data/.board-cache.json"), Path("data/.report-cache").iterdir()
    for path in (board, reports):
        good = path.read_text()
        for place in range(0, len(list(values_in(json.loads(good)))), 3):
            cache = json.loads(good)
            container, key = list(values_in(cache))[place]
            container[key] = None
            board.unlink()
            path.write_text(json.dumps(cache, separators=(",", ":")))
            assert post.rows() == listed


def test_a_screen_is_given_every_name_before_any_report_is_read(workspace, reads):
    texts = [message("1 acre", identifier=digest(str(n), 8), incident__name=f"Flood {n}") for n in range(25)]
    receive(workspace, texts)
    assert sorted(row.name for row in workspace.library.index.named()) == sorted(f"Flood {n}" for n in range(25))
    reading = workspace.library.index.refresh()
    next(reading)
    assert (len(workspace.library.neighbours(None)), reads) == (25, [])
    list(reading)
    assert {row.state for row in workspace.library.index.summaries()} == {"submitted"}


@pytest.mark.parametrize("is_first", [True, False])
@pytest.mark.parametrize("suffix", [".txt", ".toml"])
def test_a_submit_on_a_full_disk_leaves_nothing_behind(monkeypatch, suffix, is_first):
    post = Post("data")
    if not is_first:
        post.submit(FLOOD)
        post.ok("next", NAME)
    before = sorted(post.folder.glob("incidents/*")) + sorted(post.folder.glob("incidents/*/*"))
    replace = os.replace

    def full(source, destination):
        if str(destination).endswith(suffix):
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(source, destination)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", full)
        result = post("submit", FLOOD if is_first else NAME, *CONSENT)
    assert (result.status, "No space left" in result.err) == (2, True)
    assert sorted(post.folder.glob("incidents/*")) + sorted(post.folder.glob("incidents/*/*")) == before
    post.submit(FLOOD if is_first else NAME)


def test_a_fraction_is_sealed_as_it_reads_back():
    post = Post("data")
    post.receive(message("1 acre", incident__percent_completed="35.5", outlook__cost_to_date="1200.25"))
    assert post.rows()[0]["damage"] == ""


@pytest.mark.parametrize(
    ("seconds_a_step", "is_terminal", "shown"), [(0.3, True, True), (0.3, False, False), (0.001, True, False)]
)
def test_long_work_shows_progress_on_a_terminal_and_wipes_it(capsys, monkeypatch, seconds_a_step, is_terminal, shown):
    monkeypatch.setattr("sys.stderr.isatty", lambda: is_terminal)
    ticks = iter(range(10_000))
    workspace = Workspace(Path("data"), progress=ProgressLine(clock=lambda: next(ticks) * seconds_a_step))
    receive(workspace, ["".join(message("1 acre", sequence=number) for number in range(1, 11))])
    workspace.library.index.fresh(thorough=True)
    written = capsys.readouterr().err
    assert ("Receiving: 50%" in written, "Reading reports: 50%" in written) == (shown, shown)
    assert not written or written.split("\r")[-2].isspace()


def test_what_one_user_could_not_read_is_not_cached_for_the_next(monkeypatch):
    post = Post("data")
    post.receive(message("1 acre", sequence=1) + message("9 acres", sequence=2))
    read_bytes = facts.read_bytes

    def denied(path):
        if path.name.startswith("0002"):
            raise Ics209Error(f"{path}: Permission denied.")
        return read_bytes(path)

    with monkeypatch.context() as patch:
        patch.setattr(facts, "read_bytes", denied)
        assert "Permission denied" in post.rows()[0]["damage"]
    (row,) = post.rows()
    assert (row["size"], row["damage"]) == ("9 acres", "")


def test_a_dangling_link_in_a_folder_hides_no_new_report(monkeypatch):
    post = Post("data")
    post.receive(message("1 acre", sequence=1))
    Path("data/incidents/ABCDEFGH/0-map.pdf").symlink_to("gone.pdf")
    scandir = os.scandir

    @contextmanager
    def in_order_of_name(folder):
        with scandir(folder) as entries:
            yield sorted(entries, key=lambda entry: entry.name)

    monkeypatch.setattr(os, "scandir", in_order_of_name)
    assert post.rows()[0]["size"] == "1 acre"
    post.receive(message("9 acres", sequence=2))
    assert post.rows()[0]["size"] == "9 acres"
