"""The table of ways to send, which the commands, the screens, the usual recipients and the outbox all read.

A new way is a module that is a `Carrier`, and an entry in `WAYS`. Every command imports this table, so a module is
imported only when its way is used.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, Protocol, cast

from ....errors import Ics209Error
from ....links import PAT_NAMES
from ....reports.formats import either

if TYPE_CHECKING:
    from ....store.settings import Settings
    from ...workspace import Workspace
    from ..parcels import Attempt, Outcome, Parcel


class Carrier(Protocol):
    """What a way's module gives."""

    def addresses(self, typed: str) -> list[str]:
        """The bare addresses in a typed list. Raises `Ics209Error` if one is wrong."""

    def deliver(self, workspace: Workspace, parcel: Parcel, to: str, attempt: Attempt) -> Outcome:
        """Hands the parcel over. It may take minutes, and may run on any thread.

        Raises `SendFailed` if nobody got it, `Undeliverable` if another try is of no use either, and `MayHaveGone`
        if it cannot tell.
        """


class Way(NamedTuple):
    name: str  # as --via takes it
    title: str  # as a sentence calls it, after "by"
    module: str  # in this package
    address: str  # what kind of address it takes, as a question asks for one
    link: str | None = None  # the link that it implies
    link_alias: str | None = None  # what a user would take that link to be called
    needs: tuple[str, ...] = ()  # the settings without which it is not offered
    programs: tuple[str, ...] = ()  # it is offered only if one of them is installed, or `program_setting` names one
    program_setting: str = ""
    usual_address: str = ""  # the setting that holds the address to offer
    account: str = ""  # the protocol of the server whose password it needs
    takes_precedence: bool = False
    takes_output: bool = False  # can -o name a file for it?
    takes_attachments: bool = False
    is_local: bool = False  # it only saves a file, so it takes any format, and nobody confirms it
    is_slow: bool = False  # so a recipient who has confirmed a report gets only the changes from it
    always_withholds: bool = False  # so a usual recipient cannot be given sensitive blocks
    can_be_stopped: bool = False  # does it heed `Attempt.stop`?
    is_answered_at_once: bool = False  # on the air, so silence most likely means that nobody heard

    @property
    def carrier(self) -> Carrier:
        return cast(Carrier, import_module(self.module, __package__))

    def deliver(self, workspace: Workspace, parcel: Parcel, to: str, attempt: Attempt) -> Outcome:
        """As `Carrier.deliver`. Every message leaves by this door, so that none leaves the demo."""
        if workspace.is_demo:
            from ..parcels import Outcome, State

            return Outcome(State.NOT_SENT, f"This is the demo, so nothing went to {to}.")
        return self.carrier.deliver(workspace, parcel, to, attempt)

    def unset(self, settings: Settings) -> list[str]:
        """The settings that it needs, and that are blank."""
        return [key for key in self.needs if not settings.raw(key)]

    def has_its_program(self, settings: Settings) -> bool:
        import shutil

        return not self.programs or bool(settings.raw(self.program_setting)) or any(map(shutil.which, self.programs))

    def refuse_unless_set_up(self, settings: Settings) -> None:
        if unset := self.unset(settings):
            raise Ics209Error(f"To send by {self.title}, first set {' and '.join(unset)} in the settings.")

    def address_in(self, settings: Settings) -> str:
        """The address to offer; "" if there is none."""
        return settings[self.usual_address] if self.usual_address else ""


EMAIL = Way(
    "email",
    title="email",
    module=".email",
    address="email address",
    usual_address="email_to",
    account="smtp",
    takes_output=True,
    takes_attachments=True,
)

WAYS = {
    way.name: way
    for way in (
        EMAIL,
        Way(
            "winlink",
            title="Winlink",
            module=".winlink",
            address="call sign or email address",
            link="winlink",
            programs=PAT_NAMES,
            program_setting="pat_command",
            usual_address="winlink_to",
            takes_precedence=True,
            is_slow=True,
        ),
        Way(
            "express",
            title="Winlink Express",
            module=".express",
            address="call sign or email address",
            link="winlink",
            needs=("call_sign",),
            usual_address="winlink_to",
            takes_precedence=True,
            takes_output=True,
            is_slow=True,
        ),
        Way(
            "kiss",
            title="packet radio",
            module=".kiss",
            address="call sign",
            link="kiss",
            link_alias="packet",
            needs=("kiss_host", "call_sign"),
            is_slow=True,
            always_withholds=True,
            can_be_stopped=True,
            is_answered_at_once=True,
        ),
        Way(
            "fldigi",
            title="fldigi",
            module=".fldigi",
            address="call sign",
            link="fldigi-parts",
            link_alias="fldigi",
            needs=("fldigi_host", "call_sign"),
            is_slow=True,
            always_withholds=True,
            can_be_stopped=True,
            is_answered_at_once=True,
        ),
        Way("folder", title="saving in a folder", module=".folder", address="folder", is_local=True),
    )
}


def way_named(name: str) -> Way:
    if name not in WAYS:
        raise Ics209Error(f"{name!r} is not a way to send. Give {either(WAYS)}.")
    return WAYS[name]


def offered(settings: Settings) -> list[Way]:
    """The ways that are set up, and those that need no setting up."""
    return [way for way in WAYS.values() if not way.unset(settings) and way.has_its_program(settings)]


def ways_that(test: Callable[[Way], bool]) -> str:
    """Their names, for a message: "email or winlink"."""
    return either(way.name for way in WAYS.values() if test(way))
