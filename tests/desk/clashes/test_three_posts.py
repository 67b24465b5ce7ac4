"""Three posts submit, revise, send and receive in any order, and a model says what each must then show.

Every draft gets a size that no other has, so a size says who wrote a report and what it is.
"""

import random
import shutil
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

import pytest

from ics209_tui.desk.clashes import deciding
from ics209_tui.desk.receiving.receiver import arrivals_in, receive_arrivals
from ics209_tui.desk.submitting import Consent, submit
from ics209_tui.desk.workspace import Opened, Workspace
from ics209_tui.store.draft_file import load
from ics209_tui.store.incidents.library import Located
from tests.support.posts import edit
from tests.support.samples import NOW, PROJECT
from tests.support.transit import sent

STEPS = 120
CONSENT = Consent(warnings=True, incomplete=True, fatalities=True)


class Written(NamedTuple):
    size: str
    author: str
    sequence: int
    revision: int
    submitted: bool


class ModelPost:
    def __init__(self, name, world):
        self.name = name
        self.world = world
        self.workspace = Workspace(Path(name), clock=world.unsteady_clock)
        self.held = set()  # what it has submitted, or received whole
        self.draft_size = ""

    @property
    def incident(self):
        return self.workspace.library.incident(self.world.incident_id)

    def type_a_size(self):
        self.draft_size = self.world.new_size()
        edit(self.incident.draft_path, {"incident.size": self.draft_size})

    def start_next(self):
        if not self.draft_size:
            self.workspace.start_next(self.workspace.latest(self.incident))
        self.type_a_size()

    def start_revision(self):
        own = sorted({written.sequence for written in self.held if written.author == self.name})
        if own and not self.draft_size:
            filed = self.incident.own_copy(self.world.random.choice(own))
            self.workspace.start_revision(Opened.of(filed, self.incident))
            self.type_a_size()

    def submit(self):
        """No report of another post's may make it fail, or change its number."""
        if not self.draft_size:
            return
        draft = load(self.incident.draft_path)
        report = submit(self.workspace, Opened(Located.draft_of(self.incident), draft), CONSENT).report
        assert (report.sequence, report.revision) == (draft.report.sequence, draft.report.revision)
        self.held.add(self.world.note(report, self.name))
        self.draft_size = ""

    def send(self):
        """Its draft, or any report that it holds, whoever wrote it."""
        choose = self.world.random.choice
        if self.draft_size and self.world.random.random() < 0.4:
            report = load(self.incident.draft_path).report
            written = self.world.note(report, self.name)
        else:
            copies = [filed for filed in self.incident.filed() if not self.incident.facts(filed).unverified]
            report = self.incident.load(choose(sorted(copies, key=self._written_as)[-4:]))
            written = self.world.written[report["incident.size"], report.submitted]
        text = sent(report, choose(["text", "brief", "packed"]), withhold=choose([False, True]))
        if text.startswith("ICS209/B") and choose([False, True]):
            text = text.upper()
        for post in self.world.posts:  # itself too: a reply may quote it
            self.world.in_flight.append((post, written, text))

    def _written_as(self, filed):
        """An order that does not rest on the incident's random id."""
        facts = self.incident.facts(filed)
        return filed.sequence, filed.revision, facts.size, facts.submitted, facts.arrival

    def receive(self, written, text):
        receipt = receive_arrivals(self.workspace, arrivals_in(text.encode(), name="message"))
        assert not receipt.problems
        self.held.add(written)

    def receive_damaged(self, written, text):
        damaged = text.replace(written.size, "7 acres")
        if damaged != text:
            receipt = receive_arrivals(self.workspace, arrivals_in(damaged.encode(), name="x"), keep_unverified=True)
            assert receipt.problems

    def decide_and_undo(self):
        library = self.workspace.library
        for standing in self.incident.standings():
            if standing.rivals:
                deciding.choose(library, self.incident, standing.rivals[0])
                assert self.incident.standing(standing.sequence).counts == standing.rivals[0]
                deciding.undo_choice(library, self.incident, standing.sequence)
            elif standing.counts and standing.counts.received:
                deciding.set_aside(library, self.incident, standing.counts)
                assert self.incident.standing(standing.sequence).counts != standing.counts
                deciding.bring_back(library, self.incident, standing.counts.moved())

    def check(self):
        incident = self.incident
        (row,) = self.workspace.library.index.fresh(thorough=True)
        submitted = [written for written in self.held if written.submitted]
        standings = {standing.sequence: standing for standing in incident.standings() if standing.counts}
        assert set(standings) == {written.sequence for written in submitted}
        for sequence, standing in standings.items():
            self.check_report(standing, [written for written in submitted if written.sequence == sequence], row)
        if not self.draft_size:
            assert row.shown.size == incident.facts(standings[max(standings)].counts).size
        kept = {(incident.facts(filed).size, incident.facts(filed).submitted) for filed in incident.filed()}
        assert {(written.size, written.submitted) for written in self.held} <= kept
        assert not row.damage

    def check_report(self, standing, held, row):
        facts = self.incident.facts(standing.counts)
        assert facts.submitted and not facts.unverified
        counts = self.world.written[facts.size, True]
        authors = {written.author for written in held}
        has_two_alike = len({written.revision for written in held}) < len(held)
        if self.name in authors:
            assert counts.author == self.name
        if self.name in authors or len(authors) == 1:
            assert counts.revision == max(written.revision for written in held if written.author == counts.author)
        # A message names no post, so a third post may take one post's revision for a correction of the other's.
        if len(authors) == 1:
            assert standing.sequence not in row.clashes
        elif self.name in authors or has_two_alike:
            assert standing.sequence in row.unsettled
            self.world.clashes_seen += 1


class World:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.posts = [ModelPost(name, self) for name in ("north", "south", "state")]
        self.in_flight = []
        self.written = {}
        self.sizes_used = 100
        self.clashes_seen = 0
        first = self.posts[0]
        draft = Path(shutil.copy(PROJECT / "examples" / "pine-1.toml", "first.toml"))
        edit(draft, {"incident.size": self.new_size(), "sensitive": "28"})
        report = submit(first.workspace, first.workspace.open(str(draft)), CONSENT).report
        self.incident_id = report.record.id
        for post in self.posts:
            post.receive(self.note(report, first.name), sent(report))

    def unsteady_clock(self):
        return NOW + timedelta(minutes=self.random.randint(-600, 600))

    def new_size(self):
        self.sizes_used += 1
        return f"{self.sizes_used} acres"

    def note(self, report, author):
        written = Written(report["incident.size"], author, report.sequence, report.revision, report.submitted)
        self.written[written.size, written.submitted] = written
        return written

    def deliver(self):
        """Late, out of order, twice or damaged."""
        post, written, text = arrival = self.random.choice(self.in_flight)
        fate = self.random.random()
        if fate < 0.15:
            post.receive_damaged(written, text)
            return post
        if fate > 0.3:
            self.in_flight.remove(arrival)
        post.receive(written, text)
        return post

    def step(self):
        if self.in_flight and self.random.random() < 0.4:
            return self.deliver()
        post = self.random.choice(self.posts)
        actions = [post.start_next, post.start_revision, post.submit, post.send, post.decide_and_undo]
        self.random.choices(actions, weights=[3, 3, 5, 5, 1])[0]()
        return post


@pytest.mark.parametrize("seed", range(4))
def test_each_post_shows_what_the_rule_says(seed):
    world = World(seed)
    for _ in range(STEPS):
        world.step().check()
    for post, written, text in world.in_flight:
        post.receive(written, text)
    for post in world.posts:
        post.check()
        cached = post.workspace.library.index.fresh(thorough=True)
        shutil.rmtree(Path(post.name, ".report-cache"))
        Path(post.name, ".board-cache.json").unlink()
        assert Workspace(Path(post.name)).library.index.fresh(thorough=True) == cached
    assert world.clashes_seen
