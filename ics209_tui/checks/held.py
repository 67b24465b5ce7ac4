"""Questions about deaths that are not cleared, what is held, and sentences that would tell of either.

In all of them the offer is to hold, so one key always holds, and only the other lets a fact out.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial

from ..editing.confirming import confirmed, is_confirmed
from ..errors import Ics209Error
from ..figures.wording import WHOM
from ..form import holding
from ..form.death_words import Sentence, death_sentences, doubtful_end, tells_of_death
from ..form.findings import plural
from ..form.holding import HeldDeaths, Passage
from ..form.keys import without_row_ids
from ..form.report import Report
from ..form.topics import STATUS_TOPICS
from ..values.kinds import PENDING, UNKNOWN, fold, shorten, squeeze
from ..values.numbers import COUNT
from .questions import Answer, Question, Questions, Reply, keeping

_STILL_HELD = "held"
_MAY_GO = "may_go"
_LONGEST_QUOTE = 110
_WHOSE = {"public": "Public", "responders": "Responders"}


def quoted(text: str) -> str:
    return f'"{shorten(squeeze(text), _LONGEST_QUOTE)}"'


def deaths_in_words(deaths: HeldDeaths) -> str:
    """Such as "Public dead: 1 new, 2 to date"."""
    cells = ((deaths.period, "new"), (deaths.to_date, "to date"))
    counts = [f"{count} {words}" for count, words in cells if count not in ("", PENDING)]
    return f"{_WHOSE[deaths.table]} dead: {', '.join(counts)}"


# What holding and clearing do to a draft


def with_deaths_held(
    draft: Report, previous: Report | None, revised: Report | None, tables: Collection[str] = STATUS_TOPICS
) -> Report:
    """The draft with every death in those tables held that is not cleared. They are not asked about again."""
    draft = holding.with_deaths_held(draft, previous, revised, tables)
    for table in tables:
        draft = confirmed(draft, _STILL_HELD, table)
    return draft


def with_passage_held(draft: Report, key: str, start: int, end: int) -> Report:
    """The draft with that passage held. It is not asked about again."""
    passage = draft[key][start:end].strip()
    return confirmed(holding.with_passage_held(draft, key, start, end), _STILL_HELD, passage)


def with_all_kept_held(draft: Report, previous: Report | None) -> Report:
    """The draft with each sentence held that seems to tell of a held death, and nothing held left to ask about."""
    if holding.held_deaths(draft):
        draft = holding.with_sentences_held(draft, telling_sentences(draft, previous))
    for passage in holding.held_passages(draft):
        draft = confirmed(draft, _STILL_HELD, passage.text)
    return draft


def _telling_passages(draft: Report) -> list[Passage]:
    return [passage for passage in holding.held_passages(draft) if tells_of_death(passage.text)]


def with_deaths_cleared(draft: Report, tables: Collection[str] = STATUS_TOPICS) -> Report:
    """The draft with those tables' deaths cleared, and held ones back in it.

    The passages that tell of a death come back with the last of them, since nothing says whose death each tells of.
    """
    if holding.held_deaths(draft):
        draft = holding.with_deaths_released(draft, tables)
        if not holding.held_deaths(draft):
            draft = holding.with_passages_released(draft, _telling_passages(draft))
    return holding.with_deaths_cleared(draft, tables)


def clearing(deaths: HeldDeaths, hold: Answer | None = None) -> Answer:
    """For one table alone: a responder's kin and a resident's are seldom told at the same time.

    `hold` is for deaths that are not held yet: it holds the rest, if only some are cleared.
    """
    caution = f"{deaths_in_words(deaths)}. The commander has cleared these deaths for release, and they will go out."
    clear = partial(with_deaths_cleared, tables=[deaths.table])
    new = COUNT.read(deaths.period).value
    in_part = partial(_clearing_some, deaths, hold, int(new.number)) if new and new.number > 1 else None
    return Answer(Reply.KEEP, "they are cleared", clear, word="CLEARED", caution=caution, in_part=in_part)


def _clearing_held(draft: Report, deaths: HeldDeaths) -> Answer:
    """It says so if sentences go out with them, since a name may not be cleared when a count is."""
    answer = clearing(deaths)
    telling = _telling_passages(draft)
    if not telling or len(holding.held_deaths(draft)) > 1:
        return answer
    return answer._replace(caution=f"{answer.caution} So will {plural(len(telling), 'held sentence')}.")


def _clearing_some(deaths: HeldDeaths, hold: Answer | None, new: int, count: int) -> Answer:
    """Two families are seldom told at the same time either. No sentence is released: it may be about the other."""
    if count == new:
        return clearing(deaths)._replace(in_part=None)
    if not 0 < count < new:
        raise Ics209Error(f"That is not from 1 to {new}, so nothing has changed.")

    def clear(draft: Report) -> Report:
        draft = holding.with_some_deaths_released(hold.apply(draft) if hold else draft, deaths.table, count)
        return confirmed(holding.with_deaths_cleared(draft, [deaths.table]), _STILL_HELD, deaths.table)

    caution = f"{_WHOSE[deaths.table]} dead: {count} cleared by the commander to go out, and {new - count} held."
    return Answer(Reply.KEEP, "some are cleared", clear, word="CLEARED", caution=caution)


def holding_them(table: str, previous: Report | None, revised: Report | None) -> Answer:
    """It takes back a clearance too."""

    def hold(draft: Report) -> Report:
        return with_deaths_held(holding.without_clearance(draft, [table]), previous, revised, [table])

    return Answer(Reply.TAKE, "hold them", hold, keeps_signature=True)


def deaths_in(draft: Report, table: str) -> HeldDeaths:
    """The counts that are in its cells."""
    return HeldDeaths(table, *map(draft.spelled, holding.death_keys(table)))


def releases(draft: Report) -> dict[str, Answer]:
    """For a menu: its words for releasing each table's held deaths, and the answer that does."""
    return {
        f"Release the held deaths of {WHOM[deaths.table]}: they are cleared": _clearing_held(draft, deaths)
        for deaths in holding.held_deaths(draft)
    }


# The deaths


def deaths_are_cleared(draft: Report, previous: Report | None, revised: Report | None) -> Questions:
    """Only submitting asks this: a draft may well have a death that is not yet cleared."""
    text = 'Has the commander cleared their release? Until then, hold them: the report goes, and says "pending".'
    for table in holding.uncleared_tables(draft, previous, revised):
        deaths = deaths_in(draft, table)
        hold = holding_them(table, previous, revised)
        answers = (hold, clearing(deaths, hold))
        yield Question(holding.death_keys(table)[0], f"{deaths_in_words(deaths)}. {text}", answers)


def _as_held(draft: Report, table: str, period: str) -> Report:
    """The draft with that in the cell for this period's deaths, and no total typed beside it."""
    period_key, to_date_key = holding.death_keys(table)
    copy = draft.copy()
    copy[period_key] = period
    copy[to_date_key] = UNKNOWN
    return copy


def _with_count_held(draft: Report, *, table: str, count: str, hold: Callable[[Report], Report]) -> Report:
    return hold(_as_held(draft, table, count))


def _deaths_of(draft: Report, table: str) -> HeldDeaths:
    return next(deaths for deaths in holding.held_deaths(draft) if deaths.table == table)


def held_counts_are_not_typed_over(draft: Report, previous: Report | None, revised: Report | None) -> Questions:
    """A count typed over `pending` may be more deaths, or the same ones again."""
    if not draft.is_holding:
        return
    for typed in holding.held_deaths(draft):
        hold = partial(with_deaths_held, previous=previous, revised=revised, tables=[typed.table])
        key = holding.death_keys(typed.table)[0]
        kept = _deaths_of(_as_held(draft, typed.table, PENDING), typed.table)
        if typed == kept and draft.read(key).stored in ("", PENDING, UNKNOWN):
            continue
        answers = [Answer(Reply.KEEP, f"{typed.period or 0} held in all", hold)]
        more, before = (COUNT.read(deaths.period).value for deaths in (typed, kept))
        if more and before:
            both = str(more.number + before.number)
            add = partial(_with_count_held, table=typed.table, count=both, hold=hold)
            answers.insert(0, Answer(Reply.TAKE, f"add: {both} held", add))
        text = "A count is typed over deaths that are held. It takes their place, and is held too. Check it."
        yield Question(key, text, tuple(answers), private=f"Held so far: {kept.period or kept.to_date}.")


def unasked_deaths(draft: Report) -> list[HeldDeaths]:
    """Those that it holds from an earlier report, and that nobody has said are still to be held."""
    return [deaths for deaths in holding.held_deaths(draft) if not is_confirmed(draft, _STILL_HELD, deaths.table)]


def _holding_on(label: str, fact: str) -> Answer:
    return keeping(label, _STILL_HELD, fact)._replace(reply=Reply.TAKE)


def held_facts_are_asked_about(draft: Report) -> Questions:
    """Each report asks again about what an earlier one held."""
    if not draft.is_holding or draft.submitted:
        return
    deaths = holding.held_deaths(draft)
    for unasked in unasked_deaths(draft):
        text = "Deaths are still held. Release them once the commander has cleared them."
        answers = (_holding_on("hold them still", unasked.table), _clearing_held(draft, unasked))
        yield Question(holding.death_keys(unasked.table)[0], text, answers, private=f"{deaths_in_words(unasked)}.")
    for passage in holding.held_passages(draft):
        goes_with_the_deaths = deaths and tells_of_death(passage.text)
        if not goes_with_the_deaths and not is_confirmed(draft, _STILL_HELD, passage.text):
            answers = (_holding_on("hold it still", passage.text), releasing(passage))
            text = "A passage is still held. Release it once it may go out."
            yield Question(passage.key, text, answers, private=quoted(passage.text))


def releasing(passage: Passage) -> Answer:
    release = partial(holding.with_passage_released, passage=passage)
    return Answer(Reply.KEEP, "release it", release, word="RELEASE", caution=f"{quoted(passage.text)} may go out.")


# Sentences that tell of them


def _private_death_blocks(report: Report) -> list[int]:
    """The casualty tables that have deaths, and that a radio link would withhold."""
    blocks = []
    for table, topic in STATUS_TOPICS.items():
        counts = [report.value(key) for key in holding.death_keys(table)]
        block = report.edition.number(topic)
        if block in report.sensitive and any(count and count.number > 0 for count in counts):
            blocks.append(block)
    return blocks


def _may_go(sentence: Sentence, *, is_held: bool) -> str:
    """The fact that is confirmed. Letting a sentence go by radio says nothing about a death that is held later."""
    return f"{is_held} {without_row_ids(sentence.key)} {fold(sentence.text)}"


def telling_sentences(report: Report, previous: Report | None = None) -> list[Sentence]:
    """The sentences that would give away a death which is held, or whose block is withheld as sensitive."""
    is_held = report.is_holding and bool(holding.held_deaths(report))
    if is_held:
        sentences = death_sentences(report, previous)
    elif _private_death_blocks(report):
        sentences = [
            sentence
            for sentence in death_sentences(report)
            if not sentence.denies and report.edition.block_of(sentence.key) not in report.sensitive
        ]
    else:
        return []
    return [one for one in sentences if not is_confirmed(report, _MAY_GO, _may_go(one, is_held=is_held))]


def sentences_let_go(report: Report, previous: Report | None) -> list[Sentence]:
    """Those that seem to tell of a held death, and that the user has said may go."""
    if not holding.held_deaths(report):
        return []
    open_ones = telling_sentences(report, previous)
    return [sentence for sentence in death_sentences(report, previous) if sentence not in open_ones]


def _about_sentence(sentence: Sentence, fault: str, *, is_held: bool) -> Question:
    text = f"{quoted(sentence.text)} {fault}."
    let_go = keeping("it may go", _MAY_GO, _may_go(sentence, is_held=is_held))
    if not sentence.can_be_held:
        return Question(sentence.key, f"{text} Reword it.", (let_go,))
    holding_it = partial(with_passage_held, key=sentence.key, start=sentence.start, end=sentence.end)
    hold = Answer(Reply.TAKE, "hold it", holding_it, keeps_signature=True)
    otherwise = "reword it" if is_held else "mark this block sensitive too"
    text += f" Hold it, or {otherwise}."
    if end := doubtful_end(sentence.text):
        text += f' If a sentence ends at "{end}", write that in full, or both are held.'
    return Question(sentence.key, text, (hold, let_go))


def held_deaths_are_not_told(report: Report, previous: Report | None) -> Questions:
    if report.submitted or not (report.is_holding and holding.held_deaths(report)):
        return
    for sentence in telling_sentences(report, previous):
        fault = "is untrue while a death is held" if sentence.denies else "seems to tell of a death that is held"
        yield _about_sentence(sentence, fault, is_held=True)


def withheld_deaths_are_not_told(report: Report) -> Questions:
    blocks = _private_death_blocks(report)
    if not blocks or (report.is_holding and holding.held_deaths(report)):
        return
    fault = f"seems to tell of a death, and would go out where block {blocks[0]} is withheld"
    for sentence in telling_sentences(report):
        yield _about_sentence(sentence, fault, is_held=False)
