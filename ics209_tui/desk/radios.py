"""The radios that the settings name: connecting to one, and trying them without transmitting."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ..errors import Ics209Error

if TYPE_CHECKING:
    from ..links.radio.station import Radio
    from ..store.settings import Settings


class RadioKind(NamedTuple):
    name: str  # of its way of sending, which is how the names of its settings begin
    title: str
    usual_port: int

    def address(self, settings: Settings) -> tuple[str, int]:
        return settings[f"{self.name}_host"], int(settings[f"{self.name}_port"] or self.usual_port)

    def connect(self, settings: Settings) -> Radio:
        """Transmits nothing."""
        from ..links.radio.fldigi import Fldigi
        from ..links.radio.kiss import Tnc

        host, port = self.address(settings)
        if not host:
            raise Ics209Error(f"No radio is set up. Set {self.name}_host in the settings.")
        return (Tnc if self is KISS else Fldigi)(host, port, call_sign_in(settings))


KISS = RadioKind("kiss", "the TNC", usual_port=8001)
FLDIGI = RadioKind("fldigi", "fldigi", usual_port=7362)


def set_up(settings: Settings) -> list[RadioKind]:
    return [kind for kind in (KISS, FLDIGI) if settings.raw(f"{kind.name}_host")]


def call_sign_in(settings: Settings) -> str:
    """As it is heard; "" if there is none."""
    return settings["call_sign"].upper().removesuffix("-0")


class Tried(NamedTuple):
    is_wrong: bool
    words: str


def try_settings(settings: Settings) -> list[Tried]:
    """What works and what is wrong, a sentence each. It transmits nothing. With no radio set up, it says nothing."""
    kinds = set_up(settings)
    tried = [_try_connecting(kind, settings) for kind in kinds]
    try:
        if kinds:
            tried.append(_try_call_sign(settings))
        elif settings["radio_replies"] == "on":
            tried.append(Tried(True, "radio_replies is on, but there is no radio. Set kiss_host or fldigi_host."))
    except Ics209Error as error:
        tried.append(Tried(True, str(error)))
    return tried


def _try_call_sign(settings: Settings) -> Tried:
    from ..links.radio.station import NO_CALL_SIGN

    call_sign = call_sign_in(settings)
    if not call_sign:
        return Tried(True, NO_CALL_SIGN)
    if settings["radio_replies"] == "on":
        return Tried(False, f"A watch or an open board answers a station that calls {call_sign}.")
    return Tried(False, f"Reports go out as {call_sign}. What is heard gets no receipt, since radio_replies is off.")


def _try_connecting(kind: RadioKind, settings: Settings) -> Tried:
    from ..links.radio.fldigi import Fldigi

    try:
        host, port = kind.address(settings)
        radio = kind.connect(settings)
        try:
            if isinstance(radio, Fldigi):
                return Tried(False, f"fldigi answers at {host}:{port}, and its mode is {radio.mode()}.")
            radio.hear(0.5)  # a TNC that has no room for another client hangs up
        finally:
            radio.close()
    except Ics209Error as error:
        return Tried(True, str(error))
    return Tried(False, f"{host}:{port} takes a connection. KISS has no greeting, so only a send proves it a TNC.")
