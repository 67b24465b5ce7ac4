"""Coverage-guided fuzzing of the PDF reader: `python -m tests.fuzz_pdf CORPUS -max_total_time=600`. It needs atheris.

A whole form takes too long to parse for a fuzzer. So an input is either a small PDF, or what is typed in a form
that is already open: between bytes of 255, two that pick a field and then its text.
"""

import re
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from unittest import mock

import atheris

with atheris.instrument_imports(include=["ics209_tui"]):
    from ics209_tui import Ics209Error, check, render
    from ics209_tui.reports.pdf.fillable import is_pdf, read_form, reading
    from ics209_tui.reports.pdf.fillable.locating import form_pages
    from ics209_tui.reports.pdf.fillable.opening import open_pages
    from ics209_tui.store.draft_file import dump, read_draft
    from tests.support.fema_form import BY_HAND, filled, opened, printed, saved, stand_in, tables, typed_into
    from tests.support.samples import flood, wildfire

_FAR_IN_GRID = re.compile(r"(cell|agency|kind)\.([0-9]+\.)?([3-9]|[12][0-9])\.")


def open_forms():
    with tempfile.TemporaryDirectory() as folder:
        blank = Path(folder, "blank.pdf")
        blank.write_bytes(stand_in())
        ours = [filled(report, blank, withhold=True) for report in (flood({"needs.h12": "a\nb\nc"}), wildfire())]
    return [open_pages(data) for data in (typed_into(stand_in(), BY_HAND), *ours)]


def cut_down(pages):
    """The pages, and those of the form among them, with a grid of only three by three; and the fields' names."""
    located = []
    dropped = set()
    for page in form_pages(pages, ""):
        dropped |= {widget.name for slot, widget in page.widgets.items() if _FAR_IN_GRID.match(slot)}
        located.append(page._replace(widgets={s: one for s, one in page.widgets.items() if one.name not in dropped}))
    pages = [page._replace(widgets=[one for one in page.widgets if one.name not in dropped]) for page in pages]
    return pages, located, [widget.name for page in pages for widget in page.widgets]


FORMS = [cut_down(pages) for pages in open_forms()]


def as_typing(data):
    pages, located, names = FORMS[sum(data[:1]) % len(FORMS)]
    typed = {}
    for entry in data[1:].split(b"\xff"):
        typed[names[int.from_bytes(entry[:2]) % len(names)]] = entry[2:].decode(errors="replace").replace("\r", "\n")

    def edited(widget):
        return widget._replace(text=typed[widget.name]) if widget.name in typed else widget

    pages = [page._replace(widgets=[edited(widget) for widget in page.widgets]) for page in pages]
    located = [page._replace(widgets={slot: edited(one) for slot, one in page.widgets.items()}) for page in located]
    with mock.patch.multiple(reading, open_pages=lambda _: pages, form_pages=lambda *_: located):
        report, notices = read_form(b"")
    assert all(notice.isprintable() for notice in notices), notices
    check(report)
    render(report, "json")
    assert tables(read_draft(dump(report), "x")) == tables(report)


def read(data):
    with suppress(Ics209Error):
        if is_pdf(data):
            read_form(data)
        else:
            as_typing(data)


def seeds():
    yield printed("ICS 209")
    one_page = opened(typed_into(stand_in(), BY_HAND))
    one_page.pages[0]["/Annots"][8:] = []
    small = opened(printed("ICS 209"))
    small.add_page(one_page.pages[0])
    yield saved(small)
    for number, (pages, _, names) in enumerate(FORMS):
        texts = [widget.text.encode() for page in pages for widget in page.widgets if widget.text]
        for shift in range(0, len(texts), 4):  # each text in many fields that it does not belong in
            entries = [place.to_bytes(2) + texts[(place + shift) % len(texts)] for place in range(len(names))]
            yield bytes([number]) + b"\xff".join(entries[shift % 3 :: 3])


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(exist_ok=True)
    for number, seed in enumerate(seeds()):
        Path(sys.argv[1], f"seed-{number}").write_bytes(seed)
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
