"""Two sentences that are taken for one are held together, and the question says so."""

import pytest

from ics209_tui.checks.held import _about_sentence
from ics209_tui.form.death_words import death_sentences
from ics209_tui.form.report import Report

EVENTS = "summary.events"


def question_about(text):
    (sentence,) = death_sentences(Report({EVENTS: text}))
    return _about_sentence(sentence, "seems to tell of a death that is held", is_held=True).text


@pytest.mark.parametrize(
    ("short", "full"), [("Elm St.", "Elm Street."), ("5th Ave.", "5th Avenue."), ("3 p.m.", "3 in the afternoon.")]
)
@pytest.mark.parametrize("gap", [" ", "\n"])
def test_the_question_says_how_to_part_two_sentences(short, full, gap):
    assert f'ends at "{short}", write that in full' in question_about(f"Shelter opened at {short}{gap}One man died.")
    assert question_about(f"Shelter opened at {full}{gap}One man died.").startswith('"One man died."')


@pytest.mark.parametrize("text", ["A man died at St. Mary's.", "Mr. Example of Elm St. died.", "A man died on Elm St."])
def test_one_sentence_draws_no_such_advice(text):
    assert "in full" not in question_about(text)
