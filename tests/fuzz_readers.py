"""Coverage-guided fuzzing of all that reads a file: `python -m tests.fuzz_readers CORPUS -max_total_time=600`.

It needs atheris. The first byte of an input picks the reader. Messages get a right check code, or the fuzzer
would never get past it.
"""

import base64
import sys
import tempfile
import zlib
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ics209_tui"]):
    from ics209_tui import Ics209Error, check, render, resource_lists
    from ics209_tui.desk.receiving.receiver import arrivals_in, receive_arrivals
    from ics209_tui.desk.workspace import Workspace
    from ics209_tui.form.tables import to_tables
    from ics209_tui.reports.wire.envelope import check_code
    from ics209_tui.reports.wire.sheet import serialise, to_sheet
    from ics209_tui.reports.wire.words import joined, words_of
    from ics209_tui.store.draft_file import dump, read_draft
    from ics209_tui.store.files import decode
    from tests.links.test_containers import WAYS
    from tests.support.lists import CHECK_IN, GRID, PAGE_4, sheet_xml, with_sheet_xml, workbook
    from tests.support.manglings import ON_THE_WAY
    from tests.support.samples import AWKWARD, FLOOD, WILDFIRE, awkward, flood, wildfire
    from tests.support.transit import sent

BASE = flood()


def use(report):
    check(report, BASE)
    for format in ("text", "markdown", "json"):
        render(report, format)
    assert to_tables(read_draft(dump(report), "x")) == to_tables(report)


def as_received(data):
    with tempfile.TemporaryDirectory() as folder:
        arrived = arrivals_in(data, name="x")
        receipt = receive_arrivals(Workspace(Path(folder)), arrived, base=BASE, filing=False, keep_unverified=True)
        for report in receipt.reports:
            use(report)


def with_check_code(data):
    text = data.decode("latin-1")
    as_received(f"{text} END/{check_code(joined(words_of(text)))}".encode())


def packed(payload):
    head, data = "ICS209/P1 ABCDEFGH.1.0 D32:", zlib.compress(payload, wbits=-15)
    armour = base64.b32encode(data).decode().rstrip("=")
    as_received(f"{head} {armour} END/{check_code(f'{head} {data.hex()}')}".encode())


def as_list(sheets):
    """Once with no answers, and once with the last answer to each choice."""
    found = resource_lists.read_sheets(sheets, BASE, {})
    answers = {topic: list(question.options)[-1] for topic, question in found.choices.items()}
    use(resource_lists.replaced(BASE, found).after)
    use(resource_lists.replaced(BASE, resource_lists.read_sheets(sheets, BASE, answers)).after)


def as_paste(data):
    keys = BASE.row_keys("resources.agencies", BASE.items("resources.agencies")[0])
    found = resource_lists.read_pasted(decode(data), BASE, keys[len(data) % len(keys)], {})
    use(resource_lists.merged(BASE, found).after)


READERS = [
    as_received,
    with_check_code,
    packed,
    lambda data: use(read_draft(data, "x")),
    lambda data: as_list([resource_lists.sheet_of_text(decode(data))]),
    as_paste,
    lambda data: as_list(resource_lists.sheets_of_workbook(data)),
    lambda data: as_list(resource_lists.sheets_of_workbook(with_sheet_xml(data))),
]


def read(data):
    with suppress(Ics209Error):
        READERS[sum(data[:1]) % len(READERS)](data[1:])


def seeds():
    later = flood({"summary.events": BASE["summary.events"] + " More.", "location.city": ""})
    for report, since in ((awkward(), None), (wildfire(), None), (BASE, None), (later, BASE)):
        yield from (
            b"\0" + sent(report, format, link, since).encode() for format, link in (("packed", "sms"), ("eml", None))
        )
        for text in (sent(report, format, since=since) for format in ("text", "brief")):
            yield b"\1" + text[text.index("ICS209/") : text.rindex("END/")].encode()
        yield b"\2" + serialise(to_sheet(report)).encode()
    short = sent(awkward(), "brief")
    yield from (b"\0" + bytes(contained(short)) for contained in WAYS.values())
    yield from (b"\0" + mangled(short).encode() for mangled in ON_THE_WAY.values())
    yield from (b"\3" + path.read_bytes() for path in (FLOOD, AWKWARD, WILDFIRE))
    yield b"\4Agency,ENG3,Additional personnel,Total\nCity,3/9,4,13\n"
    yield b"\4Agency;Kind;Type;Qty;Personnel;Status\nCity;Engine;3;2;8;Assigned\n"
    for text in (GRID, CHECK_IN, PAGE_4):
        yield b"\4" + text.encode()
        yield b"\5" + text.replace(",", "\t").encode()
        yield b"\6" + workbook(text)
        yield b"\7" + sheet_xml(workbook(text))


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(exist_ok=True)
    for number, seed in enumerate(seeds()):
        Path(sys.argv[1], f"seed-{number}").write_bytes(seed)
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
