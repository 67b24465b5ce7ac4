"""The radios that the settings name, and connecting to one."""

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
