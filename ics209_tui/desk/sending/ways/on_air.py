"""Sending through a radio that the program works itself, and saying what came of it."""

from __future__ import annotations

import time
from contextlib import closing

from ....form.number_lists import name_numbers
from ....links.framing import without_caret_commands
from ....links.radio.exchange import Ending, Exchange, Result
from ....links.radio.sharing import SharedRadio
from ....links.radio.station import Radio, Stopped, call_sign_of, refuse_without_call_sign
from ....links.receipts import Answer, PartsRequest, Receipt, WholeRequest
from ....reports.phrases import wrap_prose
from ....values.kinds import squeeze
from ...radios import RadioKind, call_sign_in
from ...workspace import Workspace
from ..parcels import Attempt, Outcome, Parcel, State

_LINE_LENGTH = 250
_USUAL_WAIT = 1.0  # seconds, for a listener to give way
_NOTHING_WENT = Outcome(State.NOT_SENT, "Stopped. Nothing was transmitted.")


def addresses(typed: str) -> list[str]:
    return [call_sign_of(typed)]


def deliver_through(kind: RadioKind, workspace: Workspace, parcel: Parcel, to: str, attempt: Attempt) -> Outcome:
    settings = workspace.settings
    to = call_sign_of(to)
    refuse_without_call_sign(call_sign_in(settings))
    shared = SharedRadio(workspace.library.root, kind.name)
    began = time.monotonic()
    has_said_so = False

    def while_waiting() -> None:
        nonlocal has_said_so
        if attempt.stop.is_set():
            raise Stopped
        if not has_said_so and time.monotonic() - began > _USUAL_WAIT:
            has_said_so = True
            attempt.progress("Waiting for the radio, which is in use")

    def is_awaited(answer: Answer) -> bool:
        if isinstance(answer, Receipt):
            return parcel.is_confirmed_by(answer)
        return answer == WholeRequest(parcel.reference)

    try:
        with shared.for_sending(while_waiting), closing(kind.connect(settings)) as radio:
            exchange = Exchange(
                radio,
                to,
                _lines_of(parcel),
                is_awaited=is_awaited if parcel.code else None,
                show=attempt.progress,
                must_stop=attempt.stop.is_set,
                overhear=shared.keep_overheard,
            )
            attempt.committing()
            result = exchange.run()
    except Stopped:
        return _NOTHING_WENT
    if result.ending is Ending.STOPPED:
        attempt.stop.set()  # after Ctrl+C too, so that the next recipient's turn does not begin
    return _outcome(result, radio, to, can_be_confirmed=bool(parcel.code))


def _lines_of(parcel: Parcel) -> list[str]:
    """Its numbered parts. Anything else, such as a reminder, is wrapped to fit."""
    texts = [part.decode("ascii", "replace") for part in parcel.parts]
    if parcel.code:
        return texts
    return wrap_prose(without_caret_commands(squeeze(" ".join(texts)), is_read_back=False), _LINE_LENGTH)


def _outcome(result: Result, radio: Radio, to: str, *, can_be_confirmed: bool) -> Outcome:
    answer = result.answer
    if isinstance(answer, Receipt):
        return Outcome(State.RECEIVED, f"Received by {to}, whose receipt was heard.")
    if isinstance(answer, WholeRequest):
        return Outcome(State.SENT, f"{to} lacks the report that these changes build on.", wants_whole=True)
    if result.ending is Ending.STOPPED:
        if not radio.has_transmitted:
            return _NOTHING_WENT
        if result.has_all_gone and not answer:
            return Outcome(State.SENT, f"Stopped. To {to}: sent, not confirmed. {radio.after_stopping()}")
        return Outcome(State.NOT_SENT, f"Stopped before {to} had all of it. {radio.after_stopping()}")
    if isinstance(answer, PartsRequest):
        cause = f"It still lacked {name_numbers(answer.numbers, 'part')} when it last answered."
    elif can_be_confirmed:
        cause = "No answer came: it may not be listening, or may have radio_replies off."
    else:
        cause = "Only a whole report or its changes get a receipt."
    return Outcome(State.SENT, f"To {to}: sent, not confirmed. {cause}")
