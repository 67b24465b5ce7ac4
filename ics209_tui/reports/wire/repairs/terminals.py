"""What a terminal, a pager or a BBS does to a message: margins, prompts, and lines cut at a column."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator

from .sites import Site, restorations

_OPENING = re.compile(r"ICS209/|209:\w{4}:", re.I)
_LONGEST_MARGIN = 40

_KEY = r"(?:any key|a key|<?(?:enter|return|space(?: ?bar)?|cr)>?|\[(?:enter|return|space|cr)\])"
_PROMPTS = (
    r"[<(\[]A[>)\]]bort,[^\n]{0,60}?(?:\.\.>|-->|[>?:](?=[ \t]*$))",  # LinBPQ, FBB
    r"More ?[(\[][^\n)\]]{1,40}[)\]] ?[?:]?",  # JNOS, and dial-up boards
    r"<?(?P<rule>-{2,4}+|\*{2,3}+) ?\(?more\b[^\n]{0,20}?(?P=rule)>?(?:\(\d+%\))?",  # more, and routers
    r"[<\[]more\b[^\n]{0,20}?[>\]]",
    rf"(?:-+ ?|\[)?(?:press|hit|strike) {_KEY}(?: (?:to|for) (?:continue|more))?(?: ?\.){{0,3}}(?: ?-+|\]|:)?",
    r"(?:more|continue)\? ?(?:[(\[][yn/,=a-z ]{3,20}[)\]])?:?",
    r"(?::|\(END\)|lines \d+-\d+\S*(?: \d+%)?)(?=[ \t]*$)",  # less
)
# With the key that answered it. Where that is not echoed, the message goes on in the prompt's own line.
_PROMPT = re.compile(rf"^[ \t]*+(?:{'|'.join(_PROMPTS)})(?:[ \t]*+[a-z]?[ \t]*\n)?", re.I | re.M)
_PROMPT_WORDS = re.compile(r"\b(?:more|continue|press|hit|abort|quit|page|enter|return|next|cr)\b", re.I)
_ENDS_A_PROMPT = re.compile(r"[>?:\])]")
_LINE = re.compile(r"^[^\S\n]*+\S.*+\n", re.M)
_MOST_REPEATED_LINES = 8
_LONGEST_PROMPT = 60

_WIDEST_WRITTEN = 76
_NARROWEST_TERMINAL = 20
_STARTS_A_LINE = re.compile(r"[0-9]{1,2}(?:-[0-9]{2})?\. [A-Z]|[-*](?: |$)|[0-9]{1,2}[\w.]{0,6}\)\S|END/|[A-Z]{5,}: ")


def without_margin(text: str) -> Iterator[str]:
    """Takes off what stands before every line: a reply's marks, an indent, or a log's time of day."""
    opening = _OPENING.search(text)
    margin = text[: opening.start()] if opening else ""
    if margin and len(margin) <= _LONGEST_MARGIN:
        marks = re.sub("[0-9]", "[0-9]", re.escape(margin.rstrip()))
        spaces = len(margin) - len(margin.rstrip())
        bare, count = re.subn(rf"^{marks}[ \t]{{0,{spaces}}}", "", text, flags=re.M)
        if count * 2 > text.count("\n"):
            yield bare
    yield text


def without_prompts(text: str) -> Iterator[str]:
    """Takes out the prompts of the pagers that we know."""
    sites = [Site(*found.span(), readings=("", found[0])) for found in _PROMPT.finditer(text)]
    return restorations(text, sites)


def _without(text: str, spans: list[tuple[int, int]]) -> str:
    return next(restorations(text, [Site(start, end, readings=("",)) for start, end in spans]))


def _repeated_lines(lines: list[re.Match[str]]) -> list[list[tuple[int, int]]]:
    """Where each line lies that comes more than once, whatever its numbers. Those like a prompt come first."""
    places = defaultdict(list)
    for line in lines:
        places[re.sub("[0-9]+", "0", line[0].strip())].append(line.span())
    repeated = [shape for shape, spans in places.items() if len(spans) > 1]
    repeated.sort(key=lambda shape: (not _PROMPT_WORDS.search(shape), -len(places[shape])))
    return [places[shape] for shape in repeated[:_MOST_REPEATED_LINES]]


def _shared_start(lines: list[str]) -> str:
    shared = lines[0][:_LONGEST_PROMPT]
    while not all(line.startswith(shared) for line in lines):
        shared = shared[:-1]
    return shared


def _prompts_at_line_starts(lines: list[re.Match[str]]) -> Iterator[list[tuple[int, int]]]:
    """Where a prompt may lie that left no line end behind it: at the start of lines that open alike."""
    by_opening = defaultdict(list)
    for line in lines:
        by_opening[line[0][:8]].append(line)
    for alike in by_opening.values():
        shared = _shared_start([line[0] for line in alike])
        for end in _ENDS_A_PROMPT.finditer(shared):
            if _PROMPT_WORDS.search(shared, 0, end.end()):
                yield [(line.start(), line.start() + end.end()) for line in alike]


def without_stray_lines(text: str) -> Iterator[str]:
    """For prompts, page headings and banners that we do not know: a line that repeats, or any one line."""
    yield text
    lines = list(_LINE.finditer(text))[1:]
    singly = sorted(lines, key=lambda line: (not _PROMPT_WORDS.search(line[0]), bool(_STARTS_A_LINE.match(line[0]))))
    like_prompts = itertools.islice(_prompts_at_line_starts(lines), _MOST_REPEATED_LINES)
    for spans in (*_repeated_lines(lines), *like_prompts, *([line.span()] for line in singly)):
        yield _without(text, spans)


def _cuts(lines: list[str], width: int) -> list[Site]:
    """The end of each line that fills the terminal, where it matters whether that is a cut. The doubtful come first.

    It is one if what follows fits in the line as we wrote it, and does not look like the start of another.
    """
    doubtful: list[Site] = []
    clear: list[Site] = []
    position = 0
    written = 0  # the length so far of the line as it was before the cuts
    room = _WIDEST_WRITTEN
    for line, following in itertools.pairwise(lines):
        if not written:
            room = _WIDEST_WRITTEN + len(line) - len(line.lstrip("> "))
        position += len(line) + 1
        written += len(line)
        fits = written + len(following.rstrip()) <= room
        starts_a_line = bool(_STARTS_A_LINE.match(following)) or following.startswith("> ")
        is_cut = len(line) == width and fits and not starts_a_line
        if len(line) == width and line[-1:].strip() and following[:1].strip():
            # The next two readings are for a message that had been re-wrapped into long lines.
            readings = ("" if is_cut else "\n", "\n" if starts_a_line else "", "", "\n")
            group = doubtful if fits and starts_a_line else clear
            group.append(Site(position - 1, position, readings))
        if not is_cut:
            written = 0
    return doubtful + clear


def with_cut_lines_joined(text: str) -> Iterator[str]:
    """A narrow terminal cuts each line at its last column, even inside a word."""
    lines = text.split("\n")
    width = max(len(line) for line in lines)
    sites = _cuts(lines, width) if width >= _NARROWEST_TERMINAL else []
    joins = sum(1 for site in sites if not site.readings[0])
    if joins < 2 or joins * 2 < len(sites):  # some line is always the longest, which alone shows nothing
        yield text
    yield from restorations(text, sites)
