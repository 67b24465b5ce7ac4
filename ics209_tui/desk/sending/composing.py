"""A report in the format that was asked for, framed or cut for its link."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...checks.editions import edition_notices
from ...checks.held import withheld_deaths_are_not_told
from ...checks.rules import fatalities_are_marked
from ...errors import Ics209Error
from ...form.findings import plural
from ...form.number_lists import name_numbers
from ...form.report import Report
from ...links.framing import framed
from ...links.profiles import Link, airtime, link_named
from ...reports.formats import TEXT, Format, Medium, Options, format_named, formats_that
from ...reports.naming import file_stem
from ...reports.outgoing import check_comparable, prepare
from ...reports.wire.envelope import Outgoing

_PART_NUMBER = re.compile(rb"209:(?P<set>\w+):(?P<number>\d+)/(?P<of>\d+)")


class Choice(NamedTuple):
    """How the user wants a report to go out."""

    format: str = TEXT.name
    link: str | None = None
    withhold: bool | None = None  # None: withheld on a link, and included otherwise
    parts: str = ""  # only these, when resending
    summary: bool | None = None  # None: it comes first, except on a link where each byte counts

    @property
    def with_summary(self) -> bool:
        """Does the report open with its summary?"""
        if not format_named(self.format).opens_with_summary:
            return False
        if self.summary is None:
            return self.link is None or link_named(self.link).has_room_for_summary
        return self.summary

    @property
    def withholds(self) -> bool:
        if self.withhold is None:
            return bool(self.link)
        return self.withhold

    def __str__(self) -> str:
        words = self.format
        if self.link:
            words += f" for {self.link}"
        if self.parts:
            words += f", parts {self.parts}"
        return words


class Composed(NamedTuple):
    outgoing: Outgoing
    choice: Choice
    parts: list[bytes]
    notices: list[str]

    @property
    def format(self) -> Format:
        return format_named(self.choice.format)

    @property
    def link(self) -> Link | None:
        return link_named(self.choice.link) if self.choice.link else None

    @property
    def data(self) -> bytes:
        """All of it. Parts are lines, so each gets its line end here."""
        if self.link and self.link.part_size:
            return b"".join(part + b"\n" for part in self.parts)
        return b"".join(self.parts)

    @property
    def byte_count(self) -> int:
        return sum(len(part) for part in self.parts)

    @property
    def airtime(self) -> str:
        """Such as "3 min"; "" with no link."""
        if self.link is None:
            return ""
        return airtime(self.link, self.byte_count, not self.format.is_packed)

    @property
    def part_set(self) -> str:
        """The name that its parts bear; "" if it is not cut."""
        found = _PART_NUMBER.match(self.parts[0])
        return found["set"].decode() if found else ""

    @property
    def included_sensitive(self) -> str:
        """Such as "blocks 31, 33"; "" if it holds no sensitive block."""
        return _included_sensitive(self.outgoing)

    @property
    def stem(self) -> str:
        return file_stem(self.outgoing)

    def file_names(self) -> list[str]:
        """One for each part."""
        return [self._file_name(part) for part in self.parts]

    def _file_name(self, part: bytes) -> str:
        suffix = self.format.suffix
        if self.link and self.link.uses_flwrap:
            return f"{self.stem}.{suffix}.wrap"
        if found := _PART_NUMBER.match(part):
            number = found["number"].decode().zfill(len(found["of"]))
            return f"{self.stem}-{found['set'].decode()}-{number}.{suffix}"
        return f"{self.stem}.{suffix}"

    def size(self) -> str:
        """In words, with the parts and airtime on a link."""
        size = plural(self.byte_count, "byte")
        if self.link is None:
            return size
        return f"{size}, {plural(len(self.parts), 'part')}, about {self.airtime}"


def compose(
    report: Report,
    choice: Choice,
    since: Report | None = None,
    options: Options | None = None,
    *,
    is_going_now: bool = False,
) -> Composed:
    """With `since`, only the changes from that report. `options` holds what the data folder and the settings add.

    With `is_going_now`, the notices give no advice, since it would come too late.
    """
    format = format_named(choice.format)
    options = options or Options()
    link = link_named(choice.link, options.call_sign) if choice.link else None
    _refuse_mismatch(format, choice, since, options)
    if since:
        check_comparable(report, since)
    if report.record.unverified and link and link.part_size and not format.is_summary:
        raise Ics209Error(
            f"This report is UNVERIFIED, so it gets no check code, and each part on {link.name} needs one. "
            "Its summary can go."
        )

    outgoing = prepare(report, since if format.carries_changes else None, withhold=choice.withholds)
    options = options._replace(
        medium=_medium_of(link) if link else Medium(),
        with_summary=choice.with_summary,
        previous=since or options.previous,
    )
    written = format.write(outgoing, options)
    notices = [*_notices(report, outgoing, choice, is_going_now), *written.notices]
    if link is None:
        return Composed(outgoing, choice, [written.data], notices)
    parts = framed(written.data.decode(), outgoing, format, link)
    if choice.parts:
        from ...links.parts import chosen_parts

        parts = chosen_parts(parts, choice.parts)
    return Composed(outgoing, choice, [part.encode() for part in parts], notices)


def _refuse_mismatch(format: Format, choice: Choice, since: Report | None, options: Options) -> None:
    if since and not (format.carries_changes or format.is_summary):
        others = formats_that(lambda other: other.carries_changes and other.mailable)
        raise Ics209Error(f"A {format.name} report is always whole. Changes go as {others}.")
    if choice.parts and not choice.link:
        raise Ics209Error("Parts belong to a link. Name the one that they went by, with --link.")
    if choice.link and not format.travels:
        raise Ics209Error(f"A link carries {formats_that(lambda other: other.travels)}, and not {format.name}.")
    if choice.summary and not (format.opens_with_summary or format.is_summary):
        others = formats_that(lambda other: other.opens_with_summary)
        raise Ics209Error(f"A summary goes before {others}, and not before {format.name}.")
    if options.form and not format.fills_form:
        raise Ics209Error(f"--form goes with --format {formats_that(lambda other: other.fills_form)}.")


def _included_sensitive(outgoing: Outgoing) -> str:
    blocks = outgoing.header.sensitive - outgoing.header.withheld
    return name_numbers(blocks) if blocks else ""


def _notices(report: Report, outgoing: Outgoing, choice: Choice, is_going_now: bool) -> list[str]:
    """What the user should know, whatever the format."""
    notices = [stray.message for stray in report.strays if stray.is_mark]
    if report.record.unverified:
        notices.append("This report is UNVERIFIED. It is marked so, and gets no check code.")
    if newly_withheld := outgoing.header.withheld - report.withheld:
        notices.append(f"Withheld as sensitive: {name_numbers(newly_withheld)}.")
        if telling := {report.edition.block_of(question.key) for question in withheld_deaths_are_not_told(report)}:
            notices.append(f"Not withheld: words in {name_numbers(telling)} that seem to tell of a death.")
    if choice.link and (included := _included_sensitive(outgoing)):
        notices.append(f"NOT withheld, so anyone who listens can read it: sensitive {included}.")
    notices += edition_notices(report, withholding=choice.withholds)
    advice = [finding.message for finding in fatalities_are_marked(outgoing.report)] if choice.link else []
    if advice and is_going_now:
        notices.append("The count of dead goes by public radio.")
    else:
        notices += advice
    return notices


def _medium_of(link: Link) -> Medium:
    return Medium(
        forbidden=link.forbidden, radix=link.radix, upper_case=link.upper_case, part_size=link.part_size, cost=link.cost
    )
