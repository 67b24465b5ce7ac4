"""Several posts, each with a data folder of its own, that report on the invented flood."""

from pathlib import Path

from ics209_tui import load
from ics209_tui.store.draft_file import dump
from tests.support.commands import ics209, without_the_clock
from tests.support.samples import FLOOD, changed, flood
from tests.support.transit import sent

NAME = "Mill Creek Flood"
CONSENT = ("--accept-warnings", "--fatalities-cleared", "--incomplete")


def edit(path, changes):
    path = Path(str(path).strip())
    path.write_bytes(dump(changed(load(path) if path.exists() else flood(), changes)))
    return path


def message(size, *, sequence=2, revision=0, draft=False, identifier="ABCDEFGH", withhold=False, **more):
    """Another post's report, which is told from the rest by its size."""
    report = flood({"incident.size": size, **{key.replace("__", "."): text for key, text in more.items()}})
    report.record.id = identifier
    report.record.sequence = sequence
    report.record.revision = revision
    report.record.submitted = not draft
    return sent(report, withhold=withhold)


class Post:
    def __init__(self, folder):
        self.folder = Path(folder).resolve()

    def __call__(self, *arguments, stdin=b""):
        return ics209("--data-dir", self.folder, *arguments, stdin=stdin)

    def ok(self, *arguments, stdin=b""):
        result = self(*arguments, stdin=stdin)
        assert result.status == 0, result.err
        return result

    def submit(self, report=NAME):
        return self.ok("submit", report, *CONSENT)

    def draft(self, command, size, report=NAME):
        """Runs `next` or `revise`, and types a size."""
        return edit(self.ok(command, report).out, {"incident.size": size})

    def receive(self, text, *more):
        return self("receive", "-", *more, stdin=text if isinstance(text, bytes) else text.encode())

    def send(self, other, report=NAME):
        result = other.receive(self.ok("render", report).data)
        assert result.status == 0, result.err
        return result

    def size(self, report=NAME):
        return self.ok("render", report, "--format", "json").json["incident"]["size"]

    def rows(self):
        return without_the_clock(self.ok("list", "--json"))

    def states(self, report=NAME):
        return [entry["state"] for entry in self.ok("history", report, "--json").json]


def two_posts():
    """Both hold the first's report 1. The first has the tests' usual data folder."""
    first, second = Post("data"), Post("second")
    first.submit(FLOOD)
    first.send(second)
    return first, second


def clashing_posts():
    """Each has submitted a report 2, and the first has received the second's."""
    first, second = two_posts()
    for post, size in ((first, "15 acres"), (second, "19 acres")):
        post.draft("next", size)
        post.submit()
    second.send(first)
    return first, second
