"""The table of formats, which the commands, the review screen, the API and sending all read.

A new format is a module with a writer, and an entry in `FORMATS`. Every command imports this table, so a writer is
imported only when its format is wanted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from ..errors import Ics209Error

if TYPE_CHECKING:
    from pathlib import Path

    from ..form.report import Report
    from .wire.envelope import Outgoing


class Medium(NamedTuple):
    """What a link can carry, as far as a writer needs to know. The defaults limit nothing."""

    forbidden: str = ""  # characters
    radix: int = 85  # of the packed format's characters
    upper_case: bool = False
    part_size: int = 0  # 0: a message goes whole
    cost: Callable[[str], int] = len  # how many of a part's places a text takes

    def in_its_case(self, text: str) -> str:
        return text.upper() if self.upper_case else text


class Options(NamedTuple):
    """All that a writer is told, besides the report. Each takes what bears on it."""

    medium: Medium = Medium()
    with_summary: bool = False
    previous: Report | None = None  # what a summary's changes are from, and what a change message builds on
    sender: str = ""  # of an email file
    form: Path | None = None  # the user's copy of a fillable form
    revised: Report | None = None  # the report that a revision corrects
    to: str = ""  # of an email file
    call_sign: str = ""  # for a link that does not identify the station


class Written(NamedTuple):
    data: bytes
    notices: Sequence[str] = ()  # what the user should know about how it came out


Writer = Callable[["Outgoing", Options], Written]


class Format(NamedTuple):
    name: str  # as --format and the API take it
    title: str  # as a sentence calls it
    suffix: str
    menu_letter: str
    writer: str  # "module:function", where a leading dot stands for this package
    carries_changes: bool = True  # can it give only what changed?
    travels: bool = False  # can a link carry it?
    mailable: bool = False  # can it be the body of an email?
    is_packed: bool = False  # compressed, so a link may cut it anywhere and gains nothing by compressing it
    is_summary: bool = False  # always of the whole report, and one message on any link
    opens_with_summary: bool = False  # unless the user or the link says otherwise
    fills_form: bool = False  # can it be written into the user's copy of a fillable form?
    is_binary: bool = False  # not for a screen or a clipboard
    holds: str = ""  # for an email file, the format of its body, which is what `send` sends

    def write(self, outgoing: Outgoing, options: Options) -> Written:
        module, _, function = self.writer.partition(":")
        writer: Writer = getattr(import_module(module, __package__), function)
        return writer(outgoing, options)


TEXT = Format(
    "text",
    title="text",
    suffix="txt",
    menu_letter="t",
    writer=".messages:render_text",
    travels=True,
    mailable=True,
    opens_with_summary=True,
)

FORMATS = {
    format.name: format
    for format in (
        TEXT,
        Format(
            "summary",
            title="summary",
            suffix="summary.txt",
            menu_letter="s",
            writer=".summary:render",
            carries_changes=False,
            travels=True,
            mailable=True,
            is_summary=True,
        ),
        Format(
            "brief",
            title="brief",
            suffix="txt",
            menu_letter="b",
            writer=".messages:render_brief",
            travels=True,
            mailable=True,
        ),
        Format(
            "packed",
            title="packed",
            suffix="txt",
            menu_letter="k",
            writer=".messages:render_packed",
            travels=True,
            mailable=True,
            is_packed=True,
        ),
        Format(
            "markdown",
            title="Markdown",
            suffix="md",
            menu_letter="m",
            writer=".markdown.writer:render",
            mailable=True,
            opens_with_summary=True,
        ),
        Format(
            "json",
            title="JSON",
            suffix="json",
            menu_letter="j",
            writer=".json_report:render",
            carries_changes=False,
        ),
        Format(
            "eml",
            title="an email file",
            suffix="eml",
            menu_letter="e",
            writer=".eml:render",
            holds=TEXT.name,
            opens_with_summary=True,
        ),
        Format(
            "pdf",
            title="PDF",
            suffix="pdf",
            menu_letter="p",
            writer=".printed:render",
            carries_changes=False,
            fills_form=True,
            is_binary=True,
        ),
    )
}


# A file with one of these endings would be opened as something that it is not.
FOREIGN_ENDINGS = ("csv", "doc", "docx", "htm", "html", "odt", "ods", "rtf", "xls", "xlsx", "xml", "zip")


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise Ics209Error(f"{name!r} is not one of: {', '.join(FORMATS)}.")
    return FORMATS[name]


def format_for_file(name: str) -> Format:
    """The format that a file's ending asks for; text for any other. One that promises another program's is refused."""
    ending = name.rpartition(".")[2].lower() if "." in name else ""
    if ending in FOREIGN_ENDINGS:
        endings = either(dict.fromkeys(f".{format.suffix.rpartition('.')[2]}" for format in FORMATS.values()))
        raise Ics209Error(f"A report cannot be written as .{ending}. End the file's name in {endings}.")
    return next((format for format in FORMATS.values() if ending == format.suffix), TEXT)


def formats_that(test: Callable[[Format], bool]) -> str:
    """Their names, for a message: "text, brief or packed"."""
    return either(format.name for format in FORMATS.values() if test(format))


def either(choices: Iterable[str]) -> str:
    """Such as "a, b or c"."""
    *others, last = choices
    if not others:
        return last
    return f"{', '.join(others)} or {last}"
