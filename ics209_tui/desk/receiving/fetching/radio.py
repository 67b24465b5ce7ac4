"""Listening on a radio, for a watch or a board: filing what is heard, and answering the station that called."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import date

from ....links.containers import Arrival, arrivals
from ....links.radio.listener import Listener
from ....links.radio.sharing import SharedRadio
from ....links.radio.turns import Turn
from ....links.receipts import WholeRequest, may_hold_answer, receipt_for
from ....store.settings import Settings
from ....values.kinds import shorten, squeeze
from ...radios import RadioKind, call_sign_in
from ...workspace import Workspace
from ..fetch_notes import About, Note
from ..reception import Reception
from .intake import Intake

_LONGEST_QUOTE = 600


class RadioSource:
    seconds_between_looks = 0.01  # each look waits for the radio itself

    def __init__(self, workspace: Workspace, kind: RadioKind) -> None:
        self.name = kind.title
        self._workspace = workspace
        self._kind = kind
        shared = SharedRadio(workspace.library.root, kind.name)
        self._listener = Listener(lambda: kind.connect(workspace.settings), shared)
        self._set_up = self._present_set_up()
        self._last_said: list[Note] = []

    def _present_set_up(self) -> list[str]:
        keys = ("call_sign", f"{self._kind.name}_host", f"{self._kind.name}_port")
        return [self._workspace.settings.raw(key) for key in keys]

    def fetch(self, since: date | None) -> Iterator[Note]:
        set_up = self._present_set_up()
        has_changed, self._set_up = set_up != self._set_up, set_up
        for turn in self._listener.close() if has_changed else self._listener.look():
            yield from self._take(turn)

    def close(self) -> None:
        """Keeps what had come of a turn, so that only the rest need be sent again."""
        for turn in self._listener.close():
            list(self._take(turn))

    def _take(self, turn: Turn) -> Iterator[Note]:
        is_for_us = turn.to == call_sign_in(self._workspace.settings) or not turn.to
        if not (is_for_us or turn.has_report):
            return
        intake = Intake(self._workspace, "radio", None)
        notes = list(_filed(intake, turn))
        lines = [line for reception in intake.receptions for line in _answers_to(reception, turn.sender)]
        may_answer = bool(lines) and self._listener.is_called_by(turn) and self._may_reply()
        if may_answer:  # so nobody need ask again by hand, or keep a damaged copy
            notes = [note for note in notes if note.about not in (About.WAITING, About.REQUEST) and not note.command]
        else:
            notes += intake.closing_notes()
        if notes != self._last_said:  # a station that hears no answer calls several times
            self._last_said = notes
            yield from notes
        if may_answer:
            for line in self._listener.answer(turn, lines):
                yield Note(About.NEWS, f"Answered {turn.sender}: {line}")

    def _may_reply(self) -> bool:
        """The settings are read afresh, so that turning radio_replies off silences a watch that is running."""
        settings = Settings(self._workspace.library)
        return settings["radio_replies"] == "on" and bool(call_sign_in(settings))


def _filed(intake: Intake, turn: Turn) -> Iterator[Note]:
    who = turn.sender or "a station that gave no call sign"
    what = f"A transmission from {who}"
    arrival = _arrival_of(turn)
    without_number = arrival._replace(address=arrival.address.partition("-")[0])
    if not (intake.allows(arrival) or intake.allows(without_number)):
        why = "It is not filed, since its sender is not in fetch_from. Add the sender there, and ask for it again."
        name = re.search(r"209:\w{4}:", turn.text)  # so that each message is in the tray only once
        key = intake.left(arrival, f"{who} {name[0] if name else turn.text}", why)
        yield Note(About.NEWS, f"{what} is passed over: its sender is not in fetch_from.", tray_key=key)
        return
    is_answer = may_hold_answer(turn.text)
    if not (arrival.text or is_answer):  # such as a summary, which only a person can read
        words = squeeze("".join(character if character.isprintable() else " " for character in turn.text))
        yield Note(About.NEWS, f"{what}: {shorten(words, _LONGEST_QUOTE)}")
    if is_answer or arrival.mentions_a_209:
        yield from intake.take(arrival, what)


def _arrival_of(turn: Turn) -> Arrival:
    """The blank line keeps a turn from being taken for a mail, and so from naming its own sender."""
    (arrival,) = arrivals(f"Heard by radio\n\n{turn.text}".encode(), is_one_mail=True)
    return arrival._replace(sender=turn.sender, address=turn.sender.lower())


def _answers_to(reception: Reception, sender: str) -> Iterator[str]:
    """A report that is already filed gets its receipt again, since the first one must have been lost."""
    for accepted in reception.accepted:
        record = accepted.report.record
        if accepted.arrival.sender == sender and not (record.unverified or record.from_pdf):
            yield receipt_for(accepted.report).line
    for lacking in reception.lacking:
        yield WholeRequest(lacking.message.header.reference).line if lacking.message else lacking.request
