"""The screen that tries the settings, on another thread, and shows each result as it comes."""

from __future__ import annotations

import threading
from functools import partial

from ..desk import accounts
from ..desk.trying import NOTHING_SET_UP, Trial, trials
from ..widgets.canvas import Row, paragraph
from ..widgets.dialogs import password_prompt
from .base import Host, Page
from .pager import PagerScreen


def try_settings(page: Page, passwords: dict[str, str] | None = None) -> None:
    """First asks for each password that only the user can give."""
    given = passwords or {}
    settings = page.workspace.settings

    def take(protocol: str, typed: str) -> None:
        try_settings(page, given | {protocol: typed})

    if not settings.mistakes():
        for protocol in ("smtp", "imap"):
            if protocol not in given and accounts.must_ask_password(settings, protocol):
                page.ask(password_prompt(protocol, partial(take, protocol)))
                return
    page.host.open(TrialScreen(page.host, given))


class TrialScreen(PagerScreen):
    def __init__(self, host: Host, passwords: dict[str, str]) -> None:
        super().__init__(host, "Trying the settings", self._results)
        self._trials: list[Trial] = []
        self._crash: Exception | None = None
        self._shown = (0, False)  # how many results, and whether they were all
        # A daemon, so that a server that stalls cannot hold up quitting.
        self._thread = threading.Thread(target=self._try, args=(passwords,), name="ics209-try", daemon=True)
        self._thread.start()

    def _try(self, passwords: dict[str, str]) -> None:
        try:
            for trial in trials(self.workspace, passwords):
                self._trials.append(trial)
        except Exception as error:  # raised again on the screen's thread
            self._crash = error

    def tick(self) -> bool:
        is_over = not self._thread.is_alive()
        if self._crash:
            raise self._crash
        before = self._shown
        self._shown = (len(self._trials), is_over)
        if self._shown == before:
            return False
        self.lay_out_again()
        return True

    def _results(self, width: int) -> list[Row]:
        count, is_over = self._shown
        rows: list[Row] = []
        for trial in self._trials[:count]:
            rows += paragraph(f"{trial.verdict}: {trial.subject}", width, "strong" if trial.works else "error")
            rows += paragraph(trial.words, width, indent=3)
        if not is_over:
            closing = "Trying..."
        else:
            closing = "That is all. Nothing was sent or fetched." if count else NOTHING_SET_UP
        return [*rows, Row(), *paragraph(closing, width)]
