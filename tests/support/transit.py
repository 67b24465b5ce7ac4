"""Sending a report and reading it back, and what links do to it on the way."""

import re
import textwrap

from ics209_tui.desk.receiving.receiver import receive
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.links.containers import unpack
from ics209_tui.reports.ascii import transliterate
from ics209_tui.reports.wire.envelope import header_of
from ics209_tui.values.kinds import fold


def sent(report, format="text", link=None, since=None, withhold=False):
    """Without a summary, so that what a test alters is in the message itself."""
    return compose(report, Choice(format, link, withhold, summary=False), since).data.decode()


def received(workspace, text, base=None):
    receipt = receive(workspace, [unpack(text.encode())], base, filing=False)
    assert not receipt.problems, receipt.problems
    (report,) = receipt.reports
    return report


def content(report, *, keep_case=True):
    """What must survive any link. It is taken from the report's fields, not from the lines that the formats share."""
    report = report.tidied()
    values = {
        report.dotted(key): " ".join(transliterate(report.spelled(key))[0].split())
        for key in report.values
        if report.edition.block_of(key)
        and key not in ("resources.agencies", "resources.kinds", "responders.other", "safety.other")
    }
    values = {fold(transliterate(key)[0]): text if keep_case else text.upper() for key, text in values.items() if text}
    return header_of(report), values


def _rewrapped(text, width):
    return "\n".join(textwrap.fill(paragraph, width) for paragraph in text.split("\n\n"))


MANGLINGS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "re-wrapped": lambda text: _rewrapped(text, 55),
    "cut at the 80th column": lambda text: re.sub(r"(.{80})", r"\1\n", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "one line": lambda text: " ".join(text.split()),
    "quoted twice": lambda text: textwrap.indent(text, "> > ", lambda _: True),
    "re-wrapped and quoted": lambda text: textwrap.indent(_rewrapped(text, 60), "> "),
    "headers and footers": lambda text: (
        f"From: a@example.org\nSubject: ICS 209\n\nSee below.\n{text}\n-- \nSent by radio"
    ),
    "mbox": lambda text: text.replace("\nFrom ", "\n>From ").replace("\n.", "\n.."),
    "trailing =20": lambda text: text.replace("\n", "=20\n"),
    "a terminal's log": lambda text: "\x1b[1m$ cat\x1b[0m\r\n" + text.replace("\n", "\x1b[K\r\n"),
}
