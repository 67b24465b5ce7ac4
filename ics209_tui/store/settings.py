"""What a user sets once, in the config folder."""

from __future__ import annotations

import os
import re
from datetime import time, timedelta
from pathlib import Path
from typing import NamedTuple

from ..errors import Ics209Error
from ..form.edition import EDITION
from ..form.editions import EDITIONS, FEMA, edition_named
from ..form.identity import digest
from ..form.rhythm import USUAL_PERIOD, Schedule
from ..form.tables import normal_key
from ..values.kinds import TEXT, Context, Kind, Reading, Unreadable, choice, squeeze
from ..values.patterns import compile_on_use
from ..values.zones import ZONE
from .files import decode, make_folder, read_bytes, write_atomic, writing
from .incidents.library import APP, Library
from .locks import user_name
from .toml_text import editable, literal, parse

_MAX_PORT = 65535
_MIN_PERIOD_HOURS = 0.25
_MAX_PERIOD_HOURS = 31 * 24
_NAME_BEFORE_ADDRESS = compile_on_use(r'(?:"[^"]*" *|[^"<>@,;0-9]*)<([^<>]*)>')
_DOMAIN = compile_on_use(r"(?:\*?@)?([a-z0-9-]+(?:\.[a-z0-9-]+)+)")
_ADDRESS_OR_CALL_SIGN = compile_on_use(r'[^<>"@*]+@[a-z0-9.-]+|[a-z0-9][a-z0-9-]*')


def _read_port(text: str, _: Context) -> Reading:
    if not (text.isascii() and text.isdigit() and 0 < int(text) <= _MAX_PORT):
        raise Unreadable("is not a port. Enter a number like 587.")
    return Reading(int(text), text, text)


def _read_host(text: str, _: Context) -> Reading:
    if re.search(r"[\s/@]", text) or text.count(":") == 1:  # an IPv6 address has more colons
        raise Unreadable("is not a server's name. Enter the name alone, like mail.example.org. A port is set apart.")
    return Reading(text, text, text)


def _read_hours(text: str, _: Context) -> Reading:
    match = re.fullmatch(r"([0-9]{1,3}(?:\.[0-9]{1,2})?) ?(?:h|hrs?|hours?)?", text, re.IGNORECASE)
    if not match or not _MIN_PERIOD_HOURS <= float(match[1]) <= _MAX_PERIOD_HOURS:
        raise Unreadable(
            f"is not a number of hours from {_MIN_PERIOD_HOURS} to {_MAX_PERIOD_HOURS}. Enter one like 12."
        )
    hours = float(match[1])
    return Reading(hours, f"{hours:g}", f"{hours:g}")


def _read_senders(text: str, _: Context) -> Reading:
    """The value is each address, @domain or call sign, in lower case."""
    without_names = _NAME_BEFORE_ADDRESS.sub(r" \1 ", text)
    senders = []
    for word in re.findall(r"[^,;\s]+", without_names.lower()):
        if domain := _DOMAIN.fullmatch(word):
            senders.append(f"@{domain[1]}")
        elif _ADDRESS_OR_CALL_SIGN.fullmatch(word):
            senders.append(word)
        else:
            raise Unreadable("is not a list of senders. Enter one like jo@example.org, @example.gov, N0CALL.")
    if not senders:
        raise Unreadable("names no sender. Leave it blank to take reports from anyone.")
    tidy = ", ".join(senders)
    return Reading(tuple(senders), tidy, tidy)


def _read_call_sign(text: str, _: Context) -> Reading:
    """As AX.25 can carry it. With no digit it identifies nobody: it is NOCALL, or a tactical name."""
    if not re.fullmatch(r"(?=[A-Za-z]*[0-9])[A-Za-z0-9]{3,6}(-([0-9]|1[0-5]))?", text):
        raise Unreadable("is not a call sign. Enter one like N0CALL or N0CALL-1.")
    return Reading(text.upper(), text.upper(), text.upper())


def _read_report_hours(text: str, _: Context) -> Reading:
    """The value is each time of day, in order."""
    times = set()
    for word in re.findall(r"[^,;\s]+", text.lower().replace("and", ",")):
        match = re.fullmatch(r"([01]?[0-9]|2[0-4]):?([0-5][0-9])", word)
        if not match:
            raise Unreadable("is not a list of times of day. Enter one like 0600, 1800.")
        times.add(time(int(match[1]) % 24, int(match[2])))
    tidy = ", ".join(f"{one:%H%M}" for one in sorted(times))
    return Reading(tuple(sorted(times)), tidy, tidy)


def _edition_names() -> str:
    *others, last = EDITIONS
    return f"{', '.join(others)} or {last}"


_HOST = Kind("host", _read_host)
_PORT = Kind("port", _read_port)
_HOURS = Kind("hours", _read_hours)
_SECURITY = choice("security", {"starttls": "starttls", "tls": "tls", "none": "none"}, aliases={"ssl": "tls"})
_SWITCH = choice("switch", {"on": "on", "off": "off"}, aliases={"true": "on", "yes": "on", "false": "off", "no": "off"})
_AUTH = choice("log-in", {"password": "password", "oauth": "oauth"}, aliases={"oauth2": "oauth", "xoauth2": "oauth"})
_CALL_SIGN = Kind("call sign", _read_call_sign)
_REPORT_HOURS = Kind("report hours", _read_report_hours)
_SENDERS = Kind("senders", _read_senders)
_VERBATIM = Kind("verbatim")  # such as a command, in which every space counts
_PATH = Kind("path")


class Setting(NamedTuple):
    key: str
    label: str
    hint: str  # `{topic}` stands for that block's number
    kind: Kind = TEXT
    personal: bool = False  # a kiosk's user may change only these: the others name hosts, files and programs


GROUPS = {
    "You and your reports": (
        Setting("preparer", "Your name", "Fills block {preparer}", personal=True),
        Setting("position", "Your position", "Fills block {preparer}", personal=True),
        Setting("zone", "Time zone", "For new incidents, e.g. US/Pacific", kind=ZONE, personal=True),
        Setting("edition", "Edition", _edition_names(), kind=EDITION, personal=True),
        Setting("recipient", "Usual recipient", "Fills block {recipient}", personal=True),
        Setting("period_hours", "Hours in a period", "After an Initial. Blank: 24", kind=_HOURS, personal=True),
        Setting("shared_account", "Shared account", "on: ask who is typing. Blank: off", kind=_SWITCH, personal=True),
        Setting("email_to", "Email to", "The address offered when you send", personal=True),
        Setting("winlink_to", "Winlink to", "The call sign offered when you send", personal=True),
        Setting("pdf_form", "FEMA's fillable PDF", "Your copy, to fill in from the review screen", kind=_PATH),
    ),
    "Sending email": (
        Setting("email_from", "Email from", "Your own address"),
        Setting("smtp_host", "SMTP server", "Blank: email is written to an .eml file", kind=_HOST),
        Setting("smtp_port", "SMTP port", "Blank: 587, or 465 with tls", kind=_PORT),
        Setting("smtp_security", "SMTP security", "starttls (the default), tls or none", kind=_SECURITY),
        Setting("smtp_user", "SMTP user", "The password is asked for, never stored"),
        Setting("smtp_auth", "SMTP log-in", "password (the default) or oauth", kind=_AUTH),
        Setting("smtp_ca_file", "SMTP CA file", "For a server with a private certificate", kind=_PATH),
        Setting(
            "password_command", "Password command", "Prints the SMTP or IMAP password, or OAuth token", kind=_VERBATIM
        ),
    ),
    "Fetching": (
        Setting("imap_host", "IMAP server", "Blank: no mail is fetched", kind=_HOST),
        Setting("imap_port", "IMAP port", "Blank: 993, or 143 with starttls", kind=_PORT),
        Setting("imap_security", "IMAP security", "tls (the default) or starttls", kind=_SECURITY),
        Setting("imap_user", "IMAP user", "The password is asked for, never stored"),
        Setting("imap_auth", "IMAP log-in", "password (the default) or oauth", kind=_AUTH),
        Setting("imap_ca_file", "IMAP CA file", "For a server with a private certificate", kind=_PATH),
        Setting("imap_folder", "IMAP folder", "Blank: INBOX", kind=_VERBATIM),
        Setting("inbox_folder", "Fetch from folder", "A folder where messages are dropped", kind=_PATH),
        Setting("fetch_from", "Only these senders", "Addresses, @domains, call signs. Blank: all", kind=_SENDERS),
        Setting("receipts", "Send receipts", "on: answer each report that is fetched. Blank: off", kind=_SWITCH),
        Setting(
            "report_hours", "Reports are due at", "Like 0600, 1800. Blank: by each one's rhythm", kind=_REPORT_HOURS
        ),
    ),
    "Winlink, through Pat": (
        Setting("pat_fetch", "Fetch from Pat", "on, or off (the default)", kind=_SWITCH),
        Setting("pat_command", "Pat's command", "Blank: pat, or pat-winlink", kind=_VERBATIM),
        Setting("pat_config", "Pat's config file", "Blank: Pat's own default", kind=_PATH),
        Setting("pat_mailbox", "Pat's mailbox", "Blank: Pat's own default", kind=_PATH),
    ),
    "Radio": (
        Setting("call_sign", "Call sign", "Nothing is transmitted without one", kind=_CALL_SIGN),
        Setting("kiss_host", "KISS TNC's host", "Such as localhost, for Direwolf. Blank: none", kind=_HOST),
        Setting("kiss_port", "KISS TNC's port", "Blank: 8001", kind=_PORT),
        Setting("fldigi_host", "fldigi's host", "Such as localhost. Blank: none", kind=_HOST),
        Setting("fldigi_port", "fldigi's port", "Blank: 7362", kind=_PORT),
        Setting("radio_replies", "Reply by radio", "on: answer a station that calls you. Blank: off", kind=_SWITCH),
    ),
}
SETTINGS = tuple(setting for group in GROUPS.values() for setting in group)
_BY_KEY = {setting.key: setting for setting in SETTINGS}


def personal_folder(library: Library) -> Path:
    """Where this user's own small files go. A kiosk keeps them in the data folder."""
    from platformdirs import user_state_path

    if library.kiosk:
        return library.root / "users" / digest(user_name(), 8)
    return user_state_path(APP, appauthor=False)


def _tidied(key: str, text: str) -> str:
    if key in _BY_KEY and _BY_KEY[key].kind in (_VERBATIM, _PATH):
        return text.strip()
    return squeeze(text)


def _as_text(value: object) -> str:
    """A hand-written file may hold TOML's own numbers, truth values and lists."""
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return str(value)


def _read(path: Path) -> dict[str, str]:
    if not os.path.exists(path):
        return {}
    text = decode(read_bytes(path))
    try:
        values = {normal_key(key): _as_text(value) for key, value in parse(text).items()}
    except Ics209Error as error:
        raise Ics209Error(f"{path}: {error}") from None
    return {key: _tidied(key, value) for key, value in values.items()}


class Settings:
    """In a kiosk, the user's own few settings lie over those that the administrator made for the account."""

    def __init__(self, library: Library) -> None:
        from platformdirs import user_config_path

        self.path = user_config_path(APP, appauthor=False) / "settings.toml"
        self.editable = [setting for setting in SETTINGS if setting.personal or not library.kiosk]
        self._values = _read(self.path)
        if library.kiosk:
            self.path = personal_folder(library) / "settings.toml"
            allowed = {setting.key for setting in self.editable}
            self._values |= {key: value for key, value in _read(self.path).items() if key in allowed}

    def raw(self, key: str) -> str:
        """As it is written, though it may be wrong."""
        return self._values.get(key, "")

    def hint(self, setting: Setting) -> str:
        """With the block numbers of the edition that this user's reports start in."""
        edition = edition_named(self.raw("edition")) or FEMA
        return edition.with_numbers(setting.hint)

    def _reading(self, key: str) -> Reading:
        reading = _BY_KEY[key].kind.read(self.raw(key))
        if reading.error:
            raise Ics209Error(f"{self.path}: {key}: {reading.error}")
        return reading

    def __getitem__(self, key: str) -> str:
        return self._reading(key).stored

    def mistakes(self) -> list[str]:
        """What is wrong in a file that was edited by hand: values that cannot be read, and unknown keys."""
        from difflib import get_close_matches

        found = []
        for key in self._values:
            if key not in _BY_KEY:
                nearest = "".join(f" Is it {name}?" for name in get_close_matches(key, _BY_KEY, n=1))
                found.append(f'{self.path}: there is no setting "{key}".{nearest}')
                continue
            try:
                self._reading(key)
            except Ics209Error as error:
                found.append(str(error))
        return found

    def allowed_senders(self) -> tuple[str, ...]:
        """Addresses, @domains and call signs, in lower case. None at all allows everyone."""
        return tuple(self._reading("fetch_from").value or ())

    def report_hours(self) -> tuple[time, ...]:
        """The times of day at which the EOC wants reports, in its own zone; none if each incident keeps its rhythm."""
        return tuple(self._reading("report_hours").value or ())

    def change(self, key: str, text: str) -> None:
        import tomlkit

        if _BY_KEY.get(key) not in self.editable:
            raise Ics209Error(f'"{key}" is not one of: {", ".join(setting.key for setting in self.editable)}.')
        text = _tidied(key, text)
        if _BY_KEY[key].kind is _PATH and text and not os.path.isabs(os.path.expanduser(text)):
            text = os.path.abspath(text)  # a service or a cron job starts in another folder
        reading = _BY_KEY[key].kind.read(text)
        if reading.error:
            raise Ics209Error(reading.error)
        _read(self.path)  # a file that was broken meanwhile is named, and not overwritten
        present_text = decode(read_bytes(self.path)) if self.path.exists() else ""
        document = editable(present_text)
        key_as_written = next((name for name in document if normal_key(name) == key), key)
        document[key_as_written] = tomlkit.value(literal(reading.stored))
        with writing(self.path):
            make_folder(self.path.parent)
            write_atomic(self.path, document.as_string().encode())
        self._values[key] = reading.stored

    def usual_period(self) -> timedelta:
        """How long the period after an Initial is taken to be."""
        hours = self["period_hours"]
        return timedelta(hours=float(hours)) if hours else USUAL_PERIOD

    def schedule(self) -> Schedule:
        return Schedule(self.usual_period(), self.report_hours(), ZONE.read(self["zone"]).value)

    def proposed_zone(self) -> str:
        return self["zone"] or _machine_zone()


def _machine_zone() -> str:
    """UTC if it cannot be told."""
    import warnings

    from tzlocal import get_localzone_name

    try:
        with warnings.catch_warnings(action="ignore"):
            name = get_localzone_name() or ""
    except (LookupError, ValueError, OSError):
        return "UTC"
    is_known = ZONE.read(name).value is not None
    return name if is_known and "UTC" not in name else "UTC"
