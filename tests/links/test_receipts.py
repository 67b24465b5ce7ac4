import pytest
from hypothesis import given
from hypothesis import strategies as st

from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.links.profiles import LINKS
from ics209_tui.links.receipts import (
    PartsRequest,
    Receipt,
    WholeRequest,
    code_of,
    find_answers,
    receipt_for,
)
from tests.support.samples import awkward, flood
from tests.support.transit import received

RECEIPT = receipt_for(flood(), ["eoc@example.org", "N0BBB"])
ANSWERS = [RECEIPT, receipt_for(flood()), WholeRequest("ABCDEFGH.12.1"), PartsRequest("4QX1", frozenset({3, 7, 8, 9}))]


def test_each_line_reads_back_once_and_in_order():
    assert find_answers("\n".join(answer.line for answer in ANSWERS * 2)) == ANSWERS


def test_the_longest_receipt_fits_aprs():
    longest = Receipt("ABCDEFGH.999999999.999999999", "0000", ("1111", "2222", "3333"))
    assert len(longest.line) <= LINKS["aprs"].part_size
    assert find_answers(longest.line) == [longest]


@pytest.mark.parametrize("report", [flood(), awkward()])
@pytest.mark.parametrize("format", ["text", "brief", "packed"])
@pytest.mark.parametrize("link", [None, "winlink", "js8call"])
def test_both_ends_work_out_the_same_code(workspace, report, format, link):
    composed = compose(report, Choice(format, link))
    assert receipt_for(received(workspace, composed.data.decode())).code == code_of(composed.outgoing)


def test_the_code_tells_reports_apart_but_not_by_a_sensitive_block():
    assert 31 in flood().sensitive
    assert receipt_for(flood({"incident.size": "9 acres"})).code != RECEIPT.code
    assert receipt_for(flood({"public.fatalities.to_date": "77"})).code == RECEIPT.code


@given(st.integers(8, len(RECEIPT.line) - 1), st.sampled_from("0123456789ABCDEFGH"))
def test_a_changed_character_is_never_another_receipt(place, character):
    assert find_answers(RECEIPT.line[:place] + character + RECEIPT.line[place + 1 :]) in ([], [RECEIPT])


def test_a_receipt_says_whose_it_is():
    assert (RECEIPT.is_from("EOC@example.org"), RECEIPT.is_from("other@example.org")) == (True, False)
