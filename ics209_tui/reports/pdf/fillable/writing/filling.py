"""From a report and the user's copy of FEMA's form to a filled one. Needs reportlab as well as pypdf."""

from __future__ import annotations

from pathlib import Path

from .....errors import Ics209Error
from .....form.editions import FEMA
from .....form.findings import plural
from .....form.now import on_paper
from .....form.number_lists import name_numbers
from ....ascii import visible
from ....formats import Written
from ....wire.envelope import Outgoing
from ...fonts import printable
from .. import MAX_PDF_BYTES
from ..locating import FormPage, form_pages
from ..memo import MEMO_FIELD, memo_of
from ..opening import entry, open_pages, reading_pdf
from ..slots import PAGES, RESOURCE_PAGE, Rect
from ..texts import texts_of, unshown_zone
from .assembling import MARGINS, assemble
from .margins import add_margins
from .planning import Plan, plan
from .sheets import TOO_LARGE, Box

_ADVICE = "Name a copy of FEMA's fillable form."
_MAX_CHARACTERS_NAMED = 12
_MEMO_RECT = Rect(4, 4, 14, 14)


def _blank_pages(data: bytes) -> list[FormPage]:
    """The form's four pages, each with all of its fields."""
    located = form_pages(open_pages(data), _ADVICE)
    pages = []
    for index, slots in enumerate(PAGES):
        page = next((page for page in located if page.form_page == index), None)
        if page is None:
            raise Ics209Error(f"It lacks page {index + 1} of the form, or that page's fields. {_ADVICE}")
        if lacking := len(slots) - len(page.widgets):
            raise Ics209Error(f"Its page {index + 1} lacks {plural(lacking, 'field')} that FEMA's has. {_ADVICE}")
        pages.append(page)
    first = pages[0].page
    if any(widget.name == MEMO_FIELD for widget in first.widgets):
        with reading_pdf():
            if entry(entry(entry(first.source, "/Resources"), "/XObject"), MARGINS) is None:
                raise Ics209Error("It bears the marks of a report that ics209 filled in before. Name a blank copy.")
    return pages


def _notices(outgoing: Outgoing, blank: list[FormPage], planned: Plan) -> list[str]:
    notices = []
    if any(widget.text.strip() for page in blank for widget in page.widgets.values()):
        notices.append("The copy of the form was not blank. What it held is left out.")
    edition = outgoing.report.edition
    if edition is not FEMA:
        notices.append(f"The form is FEMA's, and the report is {edition.full_name}. Each page's foot says so.")
    blocks = set(edition.numbers(planned.continued))
    if sum(sheet.form_page == RESOURCE_PAGE for sheet in planned.sheets) > 1:
        blocks |= edition.resource_blocks
    if blocks:
        added = plural(len(planned.sheets) - len(PAGES), "added page")
        notices.append(f"The form has too little room in {name_numbers(blocks)}. The rest is on {added}.")
    texts = [box.text for sheet in planned.sheets for box in sheet.boxes]
    if respelled := printable(" ".join(texts)).respelled:
        named = " ".join(visible(character) for character in respelled[:_MAX_CHARACTERS_NAMED])
        notices.append(f"No font here has these, so the fields hold them but show them in ASCII: {named}")
    return notices


def _open_copy(path: Path) -> list[FormPage]:
    try:
        with path.open("rb") as file:
            return _blank_pages(file.read(MAX_PDF_BYTES + 1))
    except OSError as error:
        raise Ics209Error(f"{path}: {error.strerror or error}.") from error
    except Ics209Error as error:
        raise Ics209Error(f"{path}: {error}") from error


def fill(outgoing: Outgoing, path: Path) -> Written:
    blank = _open_copy(path)
    report = on_paper(outgoing.report)
    texts = texts_of(report)
    planned = plan(report, texts, [page.widgets for page in blank])
    add_margins(planned, report, outgoing.header)

    sheets = planned.sheets
    fields = [(box.name, box.text) for sheet in sheets for box in sheet.boxes]
    memo = memo_of(outgoing.header, texts, zone=unshown_zone(report), fields=fields, pages=len(sheets))
    sheets[0].boxes.append(Box(MEMO_FIELD, _MEMO_RECT, memo.spelled(), is_hidden=True))

    title = f"{FEMA.form} - {printable(report.title).text}"
    data = assemble(sheets, [page.page.source for page in blank], title)
    if len(data) > MAX_PDF_BYTES:
        raise Ics209Error(TOO_LARGE.format(f"{MAX_PDF_BYTES // 10**6} MB"))
    return Written(data, _notices(outgoing, blank, planned))
