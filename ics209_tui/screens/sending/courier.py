"""Sending from a screen: on another thread, with progress and a way to stop, and again for what waits."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterable
from itertools import accumulate
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from ...errors import Ics209Error
from ...widgets.dialogs import password_prompt
from ..keys import Command, on_key

# Every screen has a courier, so the means of sending are imported only once there is something to send.
if TYPE_CHECKING:
    from ...desk.sending.items import Item, Ready
    from ...desk.sending.outbox import Result
    from ...desk.sending.parcels import Attempt
    from ...desk.workspace import Workspace
    from ..base import Host, Page

_SECONDS_BETWEEN_LOOKS = 3.0
_SECONDS_TO_STOP = 3.0  # that quitting waits for a transmitter to be stopped
_ROOM = 280  # characters of news. More would be cut off, and with it how many messages it is about.

Work = Callable[["Workspace", "Attempt"], Iterable["Result | str"]]


class _Job(NamedTuple):
    thread: threading.Thread
    attempt: Attempt
    progress: SimpleQueue[str]
    results: list[Result | str | Exception]  # to be read once the thread has ended
    is_asked_for: bool  # and not a try at what waits
    transmits: bool
    then: Callable[[Ics209Error | None], None] | None


class Courier:
    """The app gives it a turn at every tick, adds its commands to every screen's, and lets it finish."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._jobs: list[_Job] = []
        self._password = ""  # as typed, for as long as the program runs
        self._next_look = time.monotonic() + 1
        self.jobs_done = 0  # so that a screen can tell when to look again

    @property
    def is_busy(self) -> bool:
        return any(job.is_asked_for for job in self._jobs)

    def why_it_cannot_go(self, item: Item) -> str:
        from ...desk.sending import outbox
        from ...desk.sending.parcels import Attempt

        return outbox.why_it_cannot_go(self.workspace, item, Attempt(password=self._password))

    # Starting

    def send(self, page: Page, messages: list[Ready], *, once: bool = False) -> None:
        """What cannot go waits in the outbox."""
        from ...desk.sending import outbox

        def work(workspace: Workspace, attempt: Attempt) -> Iterable[Result]:
            return outbox.send(workspace, messages, attempt, queue=True, once=once)

        self._start_for(page, [ready.item for ready in messages], work)

    def retry(self, page: Page, item: Item) -> None:
        from ...desk.sending import outbox

        self._start_for(page, [item], lambda workspace, attempt: outbox.retry(workspace, item.token, attempt))

    def send_waiting(self, page: Page, items: list[Item]) -> None:
        from ...desk.sending import outbox

        self._start_for(page, items, outbox.send_waiting)

    def _start_for(self, page: Page, items: list[Item], work: Work) -> None:
        whom = ", ".join(dict.fromkeys(item.about.name or item.about.to for item in items))
        self.start(page, work, vias=[item.about.via for item in items], whom=whom)

    def start(
        self,
        page: Page,
        work: Work,
        *,
        vias: list[str],
        whom: str,
        then: Callable[[Ics209Error | None], None] | None = None,
    ) -> None:
        """First asks for the password, if one of those ways needs it. `then` is given any failure."""
        from ...desk import accounts
        from ...desk.sending.ways import WAYS

        def begin(typed: str = "") -> None:
            self._password = typed or self._password
            self._run(work, vias, is_asked_for=True, then=then)
            page.say(f"Sending to {whom}...")

        needs = [WAYS[via].account for via in vias if via in WAYS and WAYS[via].account]
        lacks_password = not (self._password or self.workspace.is_demo)
        if needs and lacks_password and accounts.must_ask_password(self.workspace.settings, needs[0]):
            page.ask(password_prompt(needs[0], begin))
        else:
            begin()

    def _run(
        self,
        work: Work,
        vias: list[str],
        *,
        is_asked_for: bool,
        then: Callable[[Ics209Error | None], None] | None = None,
    ) -> None:
        from ...desk.sending.parcels import Attempt
        from ...desk.sending.ways import WAYS

        workspace = self.workspace.twin()
        progress: SimpleQueue[str] = SimpleQueue()
        attempt = Attempt(password=self._password, progress=progress.put)
        results: list[Result | str | Exception] = []

        def run() -> None:
            try:
                for result in work(workspace, attempt):
                    results.append(result)
            except Exception as error:  # raised again on the screen's thread
                results.append(error)

        thread = threading.Thread(target=run, name="ics209-send")  # not a daemon: quitting must not cut a mail short
        transmits = any(via in WAYS and WAYS[via].can_be_stopped for via in vias)
        self._jobs.append(_Job(thread, attempt, progress, results, is_asked_for, transmits, then))
        thread.start()

    def _try_what_waits(self) -> None:
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        try:
            if not any(name.endswith(".json") for name in os.listdir(self.workspace.library.root / "outbox")):
                return
            from ...desk.sending import outbox
            from ...desk.sending.parcels import Attempt

            due = outbox.due_items(self.workspace, Attempt(password=self._password))
        except (OSError, Ics209Error):  # the board says why, if there is an outbox
            return
        if due:
            tokens = [item.token for item in due]

            def work(workspace: Workspace, attempt: Attempt) -> Iterable[Result]:
                return outbox.send_waiting(workspace, attempt, only_due=True, only=tokens)

            self._run(work, [item.about.via for item in due], is_asked_for=False)

    # While it runs

    def commands(self) -> list[Command]:
        if not any(job.transmits and not job.attempt.stop.is_set() for job in self._jobs):
            return []
        return [on_key("f12,ctrl+c", "Stop transmitting", self.stop, short="STOP radio")]

    def stop(self) -> None:
        for job in self._jobs:
            job.attempt.stop.set()

    def tick(self, page: Page) -> bool:
        """Tells the user, on whichever screen is on top. True if there is something new to draw."""
        has_news = False
        for job in list(self._jobs):
            if not job.thread.is_alive():
                self._jobs.remove(job)
                self.jobs_done += 1
                self._tell_outcome(page, job)
                has_news = True
            elif words := _latest(job.progress):
                page.say(f"{words.rstrip('.')}. F12 stops it.")
                has_news = True
        if not self._jobs and time.monotonic() >= self._next_look:
            self._try_what_waits()
        return has_news

    def _tell_outcome(self, page: Page, job: _Job) -> None:
        from ...desk.sending.parcels import State
        from ...links.servers import MayHaveGone, WrongPassword

        good: list[str] = []
        bad: list[str] = []
        failure = None
        is_alone = job.is_asked_for and len(job.results) == 1
        for result in job.results:
            if isinstance(result, str):
                good.append(result)
                continue
            if isinstance(result, Exception):
                if not isinstance(result, Ics209Error):
                    raise result
                error, words = result, str(result)
            elif result.error is None:
                good.append(result.words if is_alone else result.sentence)
                continue
            else:
                error, words = result.error, result.words if is_alone else result.sentence
                is_repeat = result.state is State.QUEUED and result.item.tries > 1
                if is_repeat and not job.is_asked_for:
                    words = ""
            failure = error
            if isinstance(error, WrongPassword) and job.attempt.password == self._password:
                self._password = ""
            if words:
                bad.append(words if isinstance(error, MayHaveGone) else f"NOT SENT. {words}")
        if bad:
            page.say(_in_short(bad, "failed too"), "error")
        elif good:
            page.say(_in_short(good, "done too"))
        if job.then:
            job.then(failure)

    def finish(self) -> list[str]:
        """Stops any transmitter, and gives what the user should be told on leaving."""
        self.stop()
        for job in self._jobs:
            if job.transmits:
                job.thread.join(_SECONDS_TO_STOP)
        is_sending = any(job.thread.is_alive() for job in self._jobs)
        self._jobs = []
        return ["A message is still being sent. The incident's history will log how that ends."] * is_sending


def _latest(progress: SimpleQueue[str]) -> str:
    words = ""
    try:
        while True:
            words = progress.get_nowait()
    except Empty:
        return words


def _in_short(sentences: list[str], rest: str) -> str:
    named = max(1, sum(length <= _ROOM for length in accumulate(map(len, sentences))))
    more = f" {len(sentences) - named} more {rest}." if len(sentences) > named else ""
    return " ".join(sentences[:named]) + more


_COURIERS: WeakKeyDictionary[Host, Courier] = WeakKeyDictionary()


def courier_of(host: Host) -> Courier:
    if host not in _COURIERS or _COURIERS[host].workspace is not host.workspace:  # the demo has its own
        _COURIERS[host] = Courier(host.workspace)
    return _COURIERS[host]
