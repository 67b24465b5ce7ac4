"""A report in the format that was asked for, and cut for the link. Each format is imported only if it is wanted."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..checks.rules import fatalities_are_marked
from ..errors import Ics209Error
from ..form.findings import plural
from ..form.number_lists import name_numbers
from ..form.report import Report
from ..reports.ascii import transliterate
from ..reports.outgoing import prepare
from ..reports.wire import text
from ..reports.wire.envelope import Outgoing
from ..reports.wire.sheet import approximations
from ..reports.wire.spellings import spelling_notice
from ..values.kinds import shorten, squeeze
from . import flwrap
from .profiles import LINKS, Link, airtime

SUFFIXES = {
    "text": "txt",
    "markdown": "md",
    "json": "json",
    "brief": "txt",
    "packed": "txt",
    "eml": "eml",
    "pdf": "pdf",
}
TRAVELLING = ("text", "brief", "packed")
_NO_LINK = Link("", 1)


class Choice(NamedTuple):
    format: str = "text"
    link: str | None = None
    withhold: bool | None = None  # None: withheld on a link, and included otherwise
    parts: str = ""  # only these, when resending

    def __str__(self) -> str:
        return self.format + (f" for {self.link}" if self.link else "") + (f", parts {self.parts}" * bool(self.parts))


class Composed(NamedTuple):
    out: Outgoing
    choice: Choice
    parts: list[bytes]
    notices: list[str]

    @property
    def data(self) -> bytes:
        """All of it. Parts are lines, so each gets its line end here."""
        cut = self.choice.link and LINKS[self.choice.link].part_size
        return b"".join(part + b"\n" for part in self.parts) if cut else b"".join(self.parts)

    @property
    def stem(self) -> str:
        return file_stem(self.out)

    def file_names(self) -> list[str]:
        if self.choice.link == "fldigi":
            return [f"{self.stem}.txt.wrap"]
        numbers = [re.match(rb"209:(\w+):(\d+)/(\d+)", part) for part in self.parts]
        return [
            f"{self.stem}-{found[1].decode()}-{int(found[2]):0{len(found[3])}}.txt"
            if found
            else f"{self.stem}.{SUFFIXES[self.choice.format]}"
            for found in numbers
        ]

    def size(self) -> str:
        size = sum(map(len, self.parts))
        if not self.choice.link:
            return plural(size, "byte")
        time = airtime(LINKS[self.choice.link], size, self.choice.format != "packed")
        return f"{plural(size, 'byte')}, {plural(len(self.parts), 'part')}, about {time}"


def file_stem(out: Outgoing) -> str:
    name = "-".join(re.findall(r"[a-z0-9]+", transliterate(out.report["incident.name"])[0].lower()))[:40].strip("-")
    header = out.header
    marks = (
        [f"r{header.revision}"] * bool(header.revision) + ["draft"] * header.draft + ["changes"] * bool(header.since)
    )
    return "-".join(["ics209", name or header.incident.lower(), str(header.sequence), *marks])


def subject(out: Outgoing, most: int = 128) -> str:
    """The marks always fit; the name gives way first."""
    header, report = out.header, out.report
    front = " ".join([*header.flags(), header.edition.form])
    when = report.spelled("incident.period_to") if report.value("incident.period_to") else ""
    backs = [
        f" - {when}" * bool(when) + f" - #{header.sequence}" + " changes" * bool(header.since),
        f" #{header.sequence}",
        "",
    ]
    back = next(back for back in backs if len(front + back) + 15 <= most or not back)
    name = squeeze(transliterate(report.title)[0]).replace("=?", "= ?")  # "=?" would start an encoded word
    name = re.sub(r"(?<=209)[/:]", " ", name)
    return f"{front} - {shorten(name, most - len(front + back) - 3)}{back}"


def message_text(out: Outgoing, format: str, link: Link = _NO_LINK) -> str:
    if format == "text":
        message = text.write(out, link.forbidden)
    else:
        from ..reports.wire import brief, packed

        if format == "packed":
            return packed.write(out, link.radix)
        message = brief.write(out, link.forbidden)
    return message.upper() if link.upper_case else message


def _for_link(out: Outgoing, choice: Choice, link: Link) -> list[str]:
    from .parts import chosen_parts, cut_parts

    if choice.format not in TRAVELLING:
        raise Ics209Error(f"A link carries text, brief or packed, and not {choice.format}.")
    message = message_text(out, choice.format, link)
    if link.part_size:
        parts = cut_parts(message, link, exercise=out.header.exercise, is_packed=choice.format == "packed")
    elif link.name == "fldigi":
        parts = [flwrap.wrap(f"{file_stem(out)}.txt", message)]
    else:  # a BBS takes the first line as the title
        parts = [f"{subject(out, link.subject_size)}\n{message}" if link.name == "packet" else message]
    return chosen_parts(parts, choice.parts) if choice.parts else parts


def _pdf(out: Outgoing, notices: list[str]) -> bytes:
    try:
        from ..reports.pdf import paper_form as pdf
    except ImportError as error:
        raise Ics209Error(
            'A PDF needs reportlab. Install it with "pip install reportlab", or for pipx "pipx inject ics209-tui '
            'reportlab", or install ics209 again with its [pdf] extra.'
        ) from error
    if lacking := pdf.unprintable(out):
        shown = " ".join(one if one.isprintable() else f"U+{ord(one):04X}" for one in lacking[:12])
        notices.append(f"No font here has these, so they are spelled in ASCII: {shown}")
    return pdf.write(out)


def compose(report: Report, choice: Choice, since: Report | None = None) -> Composed:
    if since and choice.format in ("json", "pdf"):
        raise Ics209Error(f"A {choice.format} report is always whole. Changes go as text, markdown, brief or packed.")
    if choice.parts and not choice.link:
        raise Ics209Error("Parts belong to a link. Name the one that they went by, with --link.")
    out = prepare(report, since, withhold=bool(choice.link) if choice.withhold is None else choice.withhold)
    notices = []
    if withheld := out.header.withheld - report.withheld:
        notices.append(f"Withheld as sensitive: {name_numbers(withheld)}.")
    if choice.link:
        notices += [finding.message for finding in fatalities_are_marked(out.report)]
    if choice.format in (*TRAVELLING, "eml"):
        notices += filter(None, [approximations(out.report), spelling_notice(out)])
    if choice.link:
        return Composed(out, choice, [part.encode() for part in _for_link(out, choice, LINKS[choice.link])], notices)
    if choice.format == "pdf":
        data = _pdf(out, notices)
    elif choice.format == "eml":
        from .mail import build

        data = build(subject(out), message_text(out, "text")).as_bytes()
    elif choice.format in TRAVELLING:
        data = message_text(out, choice.format).encode()
    else:
        from ..reports import json_report, markdown

        data = (markdown.write if choice.format == "markdown" else json_report.write)(out).encode()
    return Composed(out, choice, [data], notices)
