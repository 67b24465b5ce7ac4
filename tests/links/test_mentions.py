import pytest

from ics209_tui.links.mentions import names_a_209, speaks_of_a_209


@pytest.mark.parametrize(
    "title",
    ["ICS 209 - URGENT", "209", "Lost River 209.docx", "ics209_wf.pdf", "Incident Status Summary", "Rd 209 209"],
)
def test_a_title_that_names_a_209(title):
    assert names_a_209(title)


@pytest.mark.parametrize("title", ["Room 209", "Call (209) 555-0100", "IMG_209.jpg", "1209", "Invoice #209", "ICS 214"])
def test_a_title_that_does_not(title):
    assert not names_a_209(title)


@pytest.mark.parametrize(
    "words",
    [
        *("Our ICS-209 follows.", "Here is the 209.", "209 update below", "ICS Form 209", "incident status summary"),
        *("I.C.S. 209", "ICS Form No. 209", "Jo,\n209 for Lost River:", "Oak Flood 209\r\n3 dead", "Sending 209 now."),
        '[incident]\nperiod_to = "04/03/2026 0600 EDT"',
    ],
)
def test_words_that_speak_of_a_209(words):
    assert speaks_of_a_209(words)


@pytest.mark.parametrize(
    "words",
    [
        "We served 209 meals.",
        "Of the 209 acres",
        "the 209,000 people",
        "Physics 209",
        "Sending 209 people",
        "Meals: 209",
    ],
)
def test_words_that_do_not(words):
    assert not speaks_of_a_209(words)
