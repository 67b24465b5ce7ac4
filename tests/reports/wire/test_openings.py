"""A message whose first words are gone is mended or named, and never passed over."""

import pytest

from ics209_tui.links.containers import unpack
from ics209_tui.reports.wire.incoming import Damaged, Message, find_messages
from tests.support.manglings import quoted
from tests.support.samples import flood
from tests.support.transit import content, sent

every_format = pytest.mark.parametrize("format", ["text", "brief", "packed"])


def found_in(text):
    return list(find_messages(unpack(text.encode())))


def without_first_line(message):
    return message[message.index("ICS209/") :].partition("\n")[2]


@every_format
@pytest.mark.parametrize("edition", ["fema", "wildland"])
@pytest.mark.parametrize("garbled", ["ICS2O9/", "IC#209/", "CS209/", "ICS209", "ICS 209 /", ""])
def test_a_garbled_opening_is_restored(format, edition, garbled):
    message = sent(flood({"edition": edition}), format)
    (good,) = found_in(message)
    (found,) = found_in(message.replace("ICS209/", garbled))
    assert content(found.report()) == content(good.report())


def test_other_damage_beside_it_leaves_it_legible():
    (found,) = found_in(sent(flood(), "brief").replace("ICS209/", "ICS2O9/").replace("14 sq mi", "41 sq mi"))
    assert isinstance(found, Damaged) and found.message.report()["incident.size"] == "41 sq mi (est.)"


@every_format
def test_one_with_no_first_line_is_named_even_beside_a_good_one(format):
    other = sent(flood({"incident.size": "20 acres"}), format)
    lost = without_first_line(sent(flood(), format))
    for texts in ([lost], [other, lost], [lost, other], [quoted(other), lost]):
        *good, refusal = found_in("\n".join(texts))
        assert [type(one) for one in good] == [Message] * (len(texts) - 1)
        assert "lost its first line" in str(refusal) and lost.split()[-1] in str(refusal)


@every_format
def test_nothing_is_said_if_a_good_copy_came_with_it(format):
    message = sent(flood(), format)
    assert [type(one) for one in found_in(f"{without_first_line(message)}\n{message}")] == [Message]


def test_a_quoted_tail_and_prose_are_no_report():
    tail = without_first_line(sent(flood(), "text"))
    assert found_in(quoted(tail)) == found_in("The figures for YEAR END/20262027\nare due.") == []


@pytest.mark.parametrize("format", ["text", "brief"])
@pytest.mark.parametrize("lead", range(55, 76, 4))
def test_a_writers_own_words_are_not_taken_for_one(format, lead):
    report = flood({"summary.events": f"{'x' * lead} END/ABCD1234 {'y' * 70} ABCD1234.1.0 {'z' * 70}"})
    (found,) = found_in(sent(report, format))
    assert content(found.report()) == content(report)
