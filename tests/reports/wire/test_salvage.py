"""A message whose check fails is handed back as far as it is legible."""

import pytest

from ics209_tui.errors import Refused
from ics209_tui.reports.wire.incoming import Damaged, Message, find_messages
from tests.support.manglings import quoted, rewritten, with_addresses
from tests.support.samples import flood
from tests.support.transit import content, sent

readable = pytest.mark.parametrize("format", ["text", "brief"])


def damaged(text):
    (found,) = find_messages(text)
    assert isinstance(found, Damaged), found
    return found


def spoiled(text, old, new):
    assert old in text
    return damaged(text.replace(old, new, 1))


@readable
def test_it_reads_as_it_came_with_the_rest_repaired(format):
    found = spoiled(quoted(rewritten(sent(with_addresses(), format))), "14 sq mi", "41 sq mi")
    expected = with_addresses()
    expected["incident.size"] = "41 sq mi (est.)"
    report = found.message.report()
    assert ("check code" in str(found), found.notes) == (True, [])
    assert content(report) == content(expected)


@readable
def test_a_change_message_builds_on_its_base(format):
    found = spoiled(sent(flood({"incident.size": "20 acres"}), format, since=flood()), "20 acres", "30 acres")
    assert content(found.message.report([flood()])) == content(flood({"incident.size": "30 acres"}))


@readable
def test_one_that_is_cut_short_says_so(format):
    text = sent(flood(), format)
    found = damaged(text[: text.index("Bartholomew") + 11])
    assert ("cut short" in str(found), "blocks may be missing" in found.notes[0]) == (True, True)
    assert found.message.report().title == "Mill Creek Flood"


@pytest.mark.parametrize(
    ("title", "garbled"),
    [
        ("Responder Status", "Respondfr Status"),
        ("Significant Events:", "Significant Events;"),
        ("- Evacuated", "- Evcuated"),
    ],
)
def test_a_damaged_title_is_recognised_and_said(title, garbled):
    _, mark, body = sent(flood()).partition("ICS209/")
    found = spoiled(mark + body, title, garbled)
    assert content(found.message.report()) == content(flood())
    assert garbled in found.notes[0]


def test_rows_whose_title_is_lost_are_not_given_to_the_block_before():
    lines = sent(flood()).split("\n")
    found = damaged("\n".join(line for line in lines if "32. Responder Status" not in line))
    report = found.message.report()
    public = [key for key in flood().values if key.startswith("public.")]
    assert [report.spelled(key) for key in public] == [flood().spelled(key) for key in public]
    assert found.notes and all("left out" in note for note in found.notes)


@pytest.mark.parametrize("code", ["77)", "1)"])
def test_a_line_of_a_brief_that_cannot_be_placed_is_quoted(code):
    found = spoiled(sent(flood(), "brief"), "\n7)", f"\n{code}")
    assert content(found.message.report()) == content(flood({"incident.size": ""}))
    assert found.notes == [f'This could not be placed, and is left out: "{code}14 sq mi (est.)"']


@readable
def test_an_exercise_stays_one_though_that_word_is_damaged(format):
    text = sent(flood(), format)
    assert spoiled(text[text.index("ICS209/") :], "EXERCISE", "EXERC1SE").message.header.exercise


def test_noise_never_reaches_a_report():
    found = spoiled(sent(flood(), "brief"), "Mill Creek", "Mill \x9bCreek")
    assert found.message.report().title == "Mill ?Creek Flood"


@pytest.mark.parametrize(
    "text",
    [
        sent(flood(), "packed").replace("D85:\n", "D85:\nAAAAA"),
        "Did ICS209/T1 ABCDEFGH.1.0 reach you?",
        sent(flood(), "brief").replace(".2.0", " 2 0"),
    ],
    ids=["packed", "a mention", "no reference"],
)
def test_what_is_not_legible_is_only_refused(text):
    (found,) = find_messages(text)
    assert type(found) is Refused


def test_a_damaged_copy_gives_way_to_a_good_one_but_not_to_another_message():
    good = sent(flood())
    bad = good.replace("14 sq mi", "41 sq mi")
    assert [type(found) for found in find_messages(bad + good + bad)] == [Message]
    assert [type(found) for found in find_messages(bad + bad)] == [Damaged]
    assert [type(found) for found in find_messages(bad + sent(flood({"incident.size": "1 acre"})))] == [
        Damaged,
        Message,
    ]


def test_a_damaged_message_on_one_long_line_is_still_read():
    report = flood({"summary.events": "word " * 15_000})
    found = spoiled(" ".join(sent(report).split()), "word", "ward")
    assert found.message.report()["summary.events"].startswith("ward word")
