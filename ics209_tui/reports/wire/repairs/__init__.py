"""Undoing what the way does to a message. Every repair is only a guess, until the check code proves it.

A step undoes one kind of harm. It gives the texts that may have come before that harm, the likeliest first, and
gives the text itself if it sees no sign of any. To undo another kind, write a step and list it here.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence

from . import mailers, phones, terminals, web_links

Step = Callable[[str], Iterator[str]]

# In the reverse of the order in which the harm is usually done.
STEPS: tuple[Step, ...] = (
    terminals.without_prompts,
    terminals.without_margin,
    mailers.without_quoted_printable,
    terminals.without_stray_lines,
    terminals.with_cut_lines_joined,
    mailers.without_stuffing,
    mailers.without_markup,
    phones.with_plain_punctuation,
    web_links.with_addresses_rearmed,
    web_links.with_addresses_unbroken,
    web_links.with_addresses_unwrapped,
    web_links.without_added_targets,
    mailers.with_broken_words_joined,
)
STEPS_FOR_PARTS = (*STEPS, phones.with_backslashes)

# Each guess is one more chance for damage to pass. Fewer than 256 leave over 32 of the check code's 40 bits.
MAX_GUESSES = 240
_LIKELY_PER_STEP = 3
_MAX_LIKELY = 60
_EFFORT_OF_A_SITE = 30
_MAX_REPEATS = 240  # guesses that come out the same as an earlier one


def likeliest(text: str, steps: Sequence[Step] = STEPS) -> str:
    """With all the harm undone that there are clear signs of."""
    for step in steps:
        text = next(step(text))
    return text


def _likely_results(step: Step, text: str) -> list[str]:
    return list(dict.fromkeys(itertools.islice(step(text), _LIKELY_PER_STEP + 1)))[:_LIKELY_PER_STEP]


def _with_second_thoughts(text: str, steps: Sequence[Step], count: int) -> Iterator[str]:
    """Each result in which just `count` of the steps take a likely guess other than their first."""
    if count == 0:
        yield likeliest(text, steps)
    elif steps:
        first, *others = _likely_results(steps[0], text)
        yield from _with_second_thoughts(first, steps[1:], count)
        for other in others:
            yield from _with_second_thoughts(other, steps[1:], count - 1)


def _all_of_one_step(text: str, steps: Sequence[Step]) -> Iterator[str]:
    """Every guess of the first step, each with the other steps' likeliest."""
    for guess in steps[0](text):
        yield likeliest(guess, steps[1:])


def _in_turn(streams: Iterable[Iterator[str]]) -> Iterator[str]:
    for row in itertools.zip_longest(*streams):
        yield from (guess for guess in row if guess is not None)


def _guesses(text: str, steps: Sequence[Step]) -> Iterator[str]:
    yield text
    likely = itertools.chain.from_iterable(_with_second_thoughts(text, steps, count) for count in range(4))
    yield from itertools.islice(likely, _MAX_LIKELY)
    # Each step is also tried alone, in case the signs of other harm are the writer's own words.
    streams = [step(text) for step in steps]
    for index, step in enumerate(steps):
        streams.append(_all_of_one_step(text, steps[index:]))
        text = next(step(text))
    yield from _in_turn(streams)


def hasty_repairs(text: str) -> Iterator[str]:
    """The text as it came, then the likeliest guess."""
    yield text
    if (guess := likeliest(text)) != text:
        yield guess


def effort_for(text: str) -> int:
    """Roughly what one guess at it costs, in plain characters."""
    not_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return len(text) + _EFFORT_OF_A_SITE * (text.count("\n") + text.count("://") + not_ascii)


def repairs(text: str, steps: Sequence[Step] = STEPS) -> Iterator[str]:
    """The text as it came, then as it may have been sent: at most `MAX_GUESSES` in all, and no two the same.

    Give it from the start of the line that the message starts in, so that columns can be counted.
    """
    seen: set[str] = set()
    for guess in itertools.islice(_guesses(text, steps), MAX_GUESSES + _MAX_REPEATS):
        if guess not in seen:
            seen.add(guess)
            yield guess
            if len(seen) == MAX_GUESSES:
                return
