import base64
import random
import re
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ics209_tui.desk.receiving.receiver import receive
from ics209_tui.desk.sending.composing import Choice, compose
from ics209_tui.errors import Refused
from ics209_tui.form.rolling import next_report
from ics209_tui.links.profiles import LINKS
from ics209_tui.reports.wire.envelope import check_code
from ics209_tui.reports.wire.incoming import Message, find_messages
from ics209_tui.reports.wire.sheet import to_sheet
from tests.support.samples import awkward, changed, flood, with_table
from tests.support.strategies import reports
from tests.support.transit import MANGLINGS, content, received, sent

EXAMPLES = {
    "flood": flood,
    "awkward": awkward,
    "indiana": lambda: flood({"edition": "indiana", "record.incomplete": "true", "record.revision": "2"}),
    "wide": lambda: with_table(flood({"edition": "ism"}), 12, 30),
}
every_format = pytest.mark.parametrize("format", ["text", "brief", "packed"])


def read(text, base=None):
    (message,) = find_messages(text)
    assert isinstance(message, Message), message
    return message.report([base] if base else [])


@every_format
@pytest.mark.parametrize("link", [None, *LINKS])
@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_comes_back_over_every_link(workspace, example, link, format):
    report, keep_case = EXAMPLES[example](), link != "js8call"
    back = received(workspace, sent(report, format, link))
    assert content(back, keep_case=keep_case) == content(report, keep_case=keep_case)


@every_format
@pytest.mark.parametrize("link", [None, "meshtastic"])
@pytest.mark.parametrize("mangling", MANGLINGS)
@pytest.mark.parametrize("example", ["flood", "awkward"])
def test_a_message_reads_after_mail_has_had_its_way(workspace, example, mangling, link, format):
    report = EXAMPLES[example]()
    assert content(received(workspace, MANGLINGS[mangling](sent(report, format, link)))) == content(report)


@pytest.mark.parametrize("format", ["text", "brief"])
@pytest.mark.parametrize("link", [None, "sms", "aprs"])
@pytest.mark.parametrize("example", ["flood", "awkward"])
def test_a_readable_message_reads_after_upper_casing(workspace, example, link, format):
    report = EXAMPLES[example]()
    back = received(workspace, sent(report, format, link).upper())
    assert content(back, keep_case=False) == content(report, keep_case=False)


@every_format
@given(report=reports())
def test_any_report_comes_back(format, report):
    assert to_sheet(read(sent(report, format))) == to_sheet(report)


@every_format
@given(earlier=reports(), later=reports())
def test_any_change_rebuilds_the_later_report(format, earlier, later):
    base = read(sent(earlier, "text"))
    assert to_sheet(read(sent(later, format, since=earlier), base)) == to_sheet(later)


def update():
    return changed(next_report(flood()), {"summary.events": "Falling.", "location.legal": "", "incident.size": "9 ac"})


@pytest.mark.parametrize("format", ["text", "markdown", "brief"])
def test_a_change_message_names_its_base_and_holds_only_the_changes(format):
    text = sent(update(), format, since=flood())
    assert re.search(r"SINCE 2\.0\.\w{7}", text) and "9 acres" in text and re.search(r"24\D*\(cleared\)", text)
    assert "Bartholomew" not in text


@every_format
def test_a_change_builds_on_a_base_that_was_upper_cased_and_stripped(workspace, format):
    base = received(workspace, sent(flood(), "brief", "js8call", withhold=True))
    back = read(sent(update(), format, since=flood(), withhold=True), base)
    assert content(back, keep_case=False)[1] == content(update().without(frozenset({31, 33})), keep_case=False)[1]


@every_format
def test_a_change_is_refused_on_another_base(format):
    with pytest.raises(Refused, match="changes from report 2, and the copy here is not the sender's"):
        read(sent(update(), format, since=flood()), flood({"location.city": "Hope"}))


@every_format
@pytest.mark.parametrize("since", [False, True])
def test_withheld_blocks_leave_no_trace(format, since):
    def message(remarks, deaths):
        secrets = {"safety.remarks": remarks, "public.fatalities.to_date": deaths}
        return sent(changed(update(), secrets), format, "winlink", flood() if since else None, withhold=None)

    assert message("Two more died.", "3") == message(flood()["safety.remarks"], "1") == message("", "")
    assert "WITHHELD" in message("", "")


def damaged(text, rng):
    characters = list(text)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(characters) - 1)
        match rng.choice("cdsr"):
            case "c":
                characters[at] = chr(rng.randrange(32, 127))
            case "d":
                del characters[at : at + rng.choice([1, 1, 40])]
            case "s":
                characters[at : at + 2] = characters[at + 1], characters[at]
            case "r":
                characters.insert(at, characters[at])
    return "".join(characters)


@every_format
@pytest.mark.parametrize("link", [None, "meshtastic", "aprs"])
@settings(max_examples=40)
@given(seed=st.integers())
def test_damage_gives_the_right_report_or_a_refusal(tmp_path_factory, workspace, format, link, seed):
    rng, lines = random.Random(seed), sent(flood(), format, link).splitlines()
    if link and rng.random() < 0.5:
        rng.shuffle(lines)
        lines[rng.randrange(len(lines))] = rng.choice(lines)
    fresh = type(workspace)(tmp_path_factory.mktemp("post"))
    receipt = receive(fresh, [damaged("\n".join(lines), rng)], filing=False)
    assert receipt.reports or receipt.problems
    for report in receipt.reports:
        assert content(report, keep_case=False) == content(flood(), keep_case=False)


def packed_by_hand(payload, head="ICS209/P1 ABCDEFGH.1.0 D64:"):
    data = zlib.compress(payload, wbits=-15)
    return f"{head} {base64.urlsafe_b64encode(data).decode().rstrip('=')} END/{check_code(f'{head} {data.hex()}')}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (packed_by_hand(b"28 " + b"x" * 3_000_000 + b"\x1e"), "over 2 MB"),
        (packed_by_hand(b"1 \x1b[2J\x1e"), "does not unpack to text"),
        (packed_by_hand(b"99 x\x1e"), "a line that the form does not"),
        (packed_by_hand(b"1 x\x1e", "ICS209/P1 ABCDEFGH.1.0 Q64:"), "codec 'Q'"),
        (packed_by_hand(b"1 x\x1e", "ICS209/P2 ABCDEFGH.1.0 D64:"), "newer ics209"),
        (packed_by_hand(b"1 x\x1e", "ICS209/P1 ../../x.1.0 D64:"), "does not say which report"),
        (sent(flood())[:900], "cut short"),
    ],
    ids=lambda value: value[:24],
)
def test_what_cannot_be_taken_is_refused_with_its_cause(workspace, text, cause):
    receipt = receive(workspace, [text])
    assert (receipt.paths, cause in " ".join(receipt.problems)) == ([], True)


GSM_COST = dict.fromkeys("[]{}|~^\\", 2)
FITS = {
    "meshtastic": lambda part: len(part.encode()) <= 200,
    "sms": lambda part: sum(GSM_COST.get(one, 1) for one in part) <= 160 and "`" not in part,
    "aprs": lambda part: len(part) <= 67 and not re.search(r"[|~{\n]", part),
    "js8call": lambda part: part == part.upper() and "\t" not in part,
    "packet": lambda part: len(part.split("\n")[0]) <= 60 and not re.search(r"^\s*/ex\s*$|\x1a", part, re.I | re.M),
    "fldigi": lambda part: part.count("[WRAP:end]") == 1 and "|" not in part,
    "winlink": lambda part: max(map(len, part.split("\n"))) < 998,
}


@every_format
@pytest.mark.parametrize("link", LINKS)
@settings(max_examples=15)
@given(report=st.just(awkward()) | reports())
def test_each_part_keeps_to_its_link(format, link, report):
    for part in compose(report, Choice(format, link)).parts:
        assert part.isascii() and FITS[link](part.decode())
        assert (b"EXERCISE" in part) == report.exercise
