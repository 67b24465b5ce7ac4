"""What gateways and mail programs do to web and mail addresses. No address is ever visited."""

from __future__ import annotations

import base64
import itertools
import re
from collections.abc import Iterator
from contextlib import suppress
from urllib.parse import unquote

from .sites import Site, restorations

_SCHEME = re.compile(r"(?:https?|ftp):/+", re.I)
_ADDRESS_START = re.compile(r"(?:https?|ftp):/|www\.", re.I)
_WRAPPED = re.compile(
    # Proofpoint's third version and Check Point leave the address legible, between underscores.
    r"https?://[\w.-]{1,99}/v3/__(?P<proofpoint>\S{1,2000}?)__;(?P<taken_out>[\w=-]*+)![\w!-]*+\$?"
    r"|https?://[\w.-]{1,99}/v2/(?:r[0-9]+/)?___(?P<check_point>\S{1,2000}?)___\.[\w+/=-]*+"
    r"|https?://[\w%&=.+/|~*!$:?@#,-]*[\w%&=/~$#-]",
    re.I | re.A,
)
_GATEWAY_HOST = re.compile(
    r"https?://[\w.-]*(?:safelinks|urldefense|cudasvc|secure-web|sophos|trendmicro|fireeye|trellix|symantec"
    r"|checkpoint|avanan|mimecast|edgepilot|google\.com/url)",
    re.I,
)
_ONLY_THE_HOST = re.compile(r"mimecast[^?]*\?(?:.*&)?domain=([\w.-]+)", re.I)
_RUN_LENGTHS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"  # Proofpoint's; A is 2
_MOST_WRAPPERS = 4
_HOST_LENGTH = 200
_LONGEST_ADDRESS = 4000
_LAST_PARAMETER = re.compile(r"(?:&reserved=0|&typo=1|&e=|\$)[.,;)]*$")

_DISARMED = re.compile(
    r"(?:Caution-|blocked(?:::)?|\[?BLOCKED\]?){1,4}(?=https?:|www\.|mailto:)|(?P<scheme>\bhxxp)|\[(?P<mark>[.:@]|://)\]",
    re.I,
)
_TARGET = r"(?:Caution-)?(?:https?:|ftp:|mailto:|tel:|callto:|sip:|x-apple-data-detectors:)"
_GAP = r"(?P<gap>[ \t]*+(?:\n[> \t]*+)?)"
_ADDED_TARGET = re.compile(
    r"\[(?P<shown>[^\[\]\n]{1,300})\]\(" + _TARGET + r"[^\s()]{1,2000}\)"  # as Markdown has it
    rf"|<{_TARGET}[^\s<>|]{{1,2000}}\|(?P<labelled>[^<>\n]{{1,300}})>"  # as Slack has it
    rf"|(?<=\S){_GAP}(?:"
    rf"< ?(?P<angled>{_TARGET}[^<>|]{{1,2000}}|[+(0-9][0-9()%+.-]{{6,30}}|[\w.+-]{{1,64}}@[\w.-]{{1,99}})>"
    rf"|\[(?P<squared>{_TARGET}[^\s\[\]]{{1,2000}}|[\w-]{{1,63}}(?:\.[\w-]{{1,63}}){{1,5}})\](?!\({_TARGET})"
    rf"|\((?P<rounded>{_TARGET}[^\s()]{{1,2000}})\))",
    re.I,
)
_NEVER_TYPED = re.compile(r"tel:|callto:|x-apple|[+(0-9][0-9()%+.-]*$|https?://(?:www\.|maps\.)?google\.com/maps", re.I)


def _from_base_64(text: str) -> str:
    with suppress(ValueError):
        return base64.urlsafe_b64decode(text.rstrip("=") + "==").decode()
    return ""


def _from_proofpoint(address: str, taken_out: str) -> str:
    """Each `*` stands for the next character that was taken out, and `**A` for a run of them."""
    characters = iter(_from_base_64(taken_out))

    def put_back(found: re.Match[str]) -> str:
        count = _RUN_LENGTHS.index(found[1]) + 2 if found[1] else 1
        return "".join(next(characters, "*") for _ in range(count))

    return re.sub(r"\*(?:\*([A-Za-z0-9_-]))?", put_back, address)


def _carried_in(address: str) -> str:
    """The address that lies encoded in one of this one's parameters or steps; "" if none does."""
    path, _, query = _SCHEME.sub("", address, count=1).partition("?")
    values = [parameter.partition("=")[2] for parameter in query.split("&")]
    for value in (*values, *path.split("/")[1:]):
        if re.match(r"(?:https?|ftp)-3A_", value, re.I):  # Proofpoint's second version
            return unquote(value.replace("-", "%").replace("_", "/"))
        for decoded in (unquote(value), unquote(unquote(value)), _from_base_64(unquote(value))):
            if _ADDRESS_START.match(decoded):
                return decoded
    return ""


def _unwrapped(address: str) -> str:
    """With one gateway's wrapper taken off; "" if it has none."""
    found = _WRAPPED.match(address)
    if not found or len(address) > _LONGEST_ADDRESS:
        return ""
    if found["proofpoint"]:
        inner = _from_proofpoint(found["proofpoint"], found["taken_out"])
    elif found["check_point"]:
        inner = found["check_point"]
    elif host := _ONLY_THE_HOST.search(address):
        inner = f"https://{host[1]}"
    else:
        inner = _carried_in(address)
    return re.sub(r"^(\w+:/)(?!/)", r"\1/", inner)  # some drop one of the slashes


def _originals(address: str) -> list[str]:
    """What may have been written, if this is a gateway's address for it."""
    once = _unwrapped(address)
    if not once:
        return []
    inner = once
    for _ in range(_MOST_WRAPPERS):
        if _GATEWAY_HOST.match(inner):
            inner = _unwrapped(inner) or inner
    # A gateway completes www.example.org to http://www.example.org/.
    no_scheme = _SCHEME.sub("", inner, count=1)
    as_typed = inner
    if inner.lower().startswith("http://www."):
        as_typed = no_scheme.removesuffix("/") if no_scheme.count("/") == 1 else no_scheme
    no_last_slash = inner.removesuffix("/") if no_scheme.count("/") == 1 else inner
    readings = [as_typed, inner, once, no_last_slash, no_scheme.removesuffix("/"), no_scheme, address]
    if _ONLY_THE_HOST.search(address):
        readings += [f"{start}{no_scheme}" for start in ("www.", "https://www.", "http://", "http://www.")]
    return readings


def with_addresses_unbroken(text: str) -> Iterator[str]:
    """A gateway's address is longer than a line, so a mail program may then have broken it."""
    lines = text.split("\n")
    width = max(len(line) for line in lines)
    sites = []
    position = 0
    word = ""
    for line, following in itertools.pairwise(lines):
        position += len(line) + 1
        word = line.rpartition(" ")[2] if " " in line else word + line
        is_full = len(line) == width and not line.endswith("\\")  # a backslash marks a cut of our own
        may_be_broken = following[:1].strip() and (is_full or line.endswith("-"))
        if (
            may_be_broken
            and len(word) < _LONGEST_ADDRESS
            and _GATEWAY_HOST.search(word[:_HOST_LENGTH] + following.partition(" ")[0])
        ):
            readings = ("\n", "") if _LAST_PARAMETER.search(line) else ("", "\n")
            sites.append(Site(position - 1, position, readings))
        else:
            word = ""
    return restorations(text, sites)


def with_addresses_unwrapped(text: str) -> Iterator[str]:
    """A gateway puts its own address in the place of each, and nearly always carries the first inside it."""
    sites = []
    for found in _WRAPPED.finditer(text):
        if readings := _originals(found[0]):
            sites.append(Site(*found.span(), readings))
    return restorations(text, sites)


def with_addresses_rearmed(text: str) -> Iterator[str]:
    """Some gateways spoil an address so that it cannot be clicked: Caution-https://, hxxp://, example[.]org."""
    sites = []
    for found in _DISARMED.finditer(text):
        original = "http" if found["scheme"] else found["mark"] or ""
        sites.append(Site(*found.span(), readings=(original, found[0])))
    return restorations(text, sites)


def _repeats_what_is_before(target: str, before: str) -> bool:
    bare = re.sub(rf"^{_TARGET}/*", "", target, flags=re.I).rstrip("/")
    return bare.lower()[:30] in before.lower()


def without_added_targets(text: str) -> Iterator[str]:
    """In turning HTML into text, a mail program adds where each link leads: a@example.org<mailto:a@example.org>."""
    sites = []
    for found in _ADDED_TARGET.finditer(text):
        if shown := found["shown"] or found["labelled"]:
            sites.append(Site(*found.span(), readings=(shown, found[0])))
            continue
        target = found["angled"] or found["squared"] or found["rounded"]
        before = text[max(found.start() - 300, 0) : found.start()]
        touches = found["angled"] and not found["gap"]
        unbracketed = found["gap"] + target
        is_repeated = _repeats_what_is_before(target, before)
        is_bracketed = found["angled"] and _SCHEME.match(target) and not is_repeated and not _NEVER_TYPED.match(target)
        if is_bracketed and target.endswith("\\"):  # the writer's own bracket, escaped, or an address that we cut
            sites.append(Site(*found.span(), readings=(found[0], unbracketed, "")))
        elif is_bracketed:
            sites.append(Site(*found.span(), readings=(unbracketed, "", found[0])))
        elif touches or _NEVER_TYPED.match(target) or is_repeated:
            sites.append(Site(*found.span(), readings=("", unbracketed, found[0])))
        else:
            sites.append(Site(*found.span(), readings=(found[0], unbracketed, "")))
    return restorations(text, sites)
