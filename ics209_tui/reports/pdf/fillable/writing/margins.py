"""What is printed around the fields: the marks at the head of every page, and pointers at its foot."""

from __future__ import annotations

from .....form.editions import FEMA
from .....form.number_lists import name_numbers
from .....form.report import Report
from .....form.topics import Topic
from .....values.kinds import bare_letters
from ....wire.envelope import Header
from ...drawing import LEFT, WIDTH
from ...fonts import BOLD, ITALIC, width_of
from ..slots import PAGES, RESOURCE_PAGE, Rect
from .fitting import LINE_SPACING, Room, set_anyhow
from .planning import Plan
from .sheets import Label, Sheet

_BOLD_IS_WIDER = 1.1
_MARKS_BOTTOM = 762
_MARKS_ROOM = Room(WIDTH / _BOLD_IS_WIDER, height=21)
_FOOT_TOP = 50
_FOOT_ROOM = Room(WIDTH, height=28)
_NOTE_SIZE = 7
_NOTATION_AT = (54, 349.5)
_NOTATION_WIDTH = 112
_MORE_ROWS_AT = (311, 696)
_HEAD_FRAME = Rect(LEFT, 723, LEFT + WIDTH, 739)


def _in_femas_numbers(header: Header) -> Header:
    """The marks name blocks, and the page has FEMA's numbers for them."""

    def renumbered(blocks: frozenset[int]) -> frozenset[int]:
        return FEMA.numbers([header.edition.numbered(number).topic for number in blocks])

    return header._replace(
        missing=None if header.missing is None else renumbered(header.missing),
        sensitive=renumbered(header.sensitive),
        withheld=renumbered(header.withheld),
    )


def _centred(text: str, baseline: float, size: float) -> Label:
    return Label(text, LEFT + (WIDTH - width_of(text, BOLD, size)) / 2, baseline, font=BOLD, size=size)


def _marks(header: Header) -> list[Label]:
    sentences = _in_femas_numbers(header).sentences()
    lines, _, size = set_anyhow(" ".join(sentences), _MARKS_ROOM)
    labels = []
    for above, line in enumerate(reversed(lines)):
        labels.append(_centred(line, _MARKS_BOTTOM + 2 + above * size * LINE_SPACING, size))
    return labels[::-1]


def _where_blocks_go_on(form_page: int, plan: Plan) -> list[str]:
    topics = {slot.topic for slot in PAGES[form_page]}
    blocks_by_page: dict[int, list[int]] = {}
    for topic, page in plan.continued.items():
        if topic in topics:
            blocks_by_page.setdefault(page, []).append(FEMA.number(topic))
    return [f"Page {page} has more of {name_numbers(blocks)}." for page, blocks in blocks_by_page.items()]


def _editions_own_rows(form_page: int, report: Report) -> list[str]:
    """Where a filled row means something else in the report's edition than FEMA's label says."""
    own_labels = {}
    for slot in PAGES[form_page]:
        femas = FEMA.field(slot.name)
        own = report.edition.field(slot.name)
        if femas is None or own is None or not report.filled(slot.name):
            continue
        if bare_letters(own.row_label) not in bare_letters(femas.row_label):
            own_labels[femas.row_label] = own.row_label
    return [f'Read "{femas}" as "{own}".' for femas, own in own_labels.items()]


def _foot(form_page: int, plan: Plan, report: Report) -> list[Label]:
    sentences = _where_blocks_go_on(form_page, plan)
    if report.edition is not FEMA:
        sentences.append(f"Filled in as {report.edition.full_name}.")
        sentences += _editions_own_rows(form_page, report)
    if plan.has_narrow_totals and any(slot.name.startswith("total.") for slot in PAGES[form_page]):
        sentences.append('After a total, + means "at least", and e "estimated".')
    lines, font, size = set_anyhow(" ".join(sentences), _FOOT_ROOM)
    return [
        Label(line, LEFT, _FOOT_TOP - below * size * LINE_SPACING, font=font, size=size)
        for below, line in enumerate(lines, 1)
    ]


def _in_boxes(form_page: int, plan: Plan, report: Report) -> list[Label]:
    """What FEMA's boxes have no field for: the notation of a position, and that a total has rows elsewhere."""
    topics = {slot.topic for slot in PAGES[form_page]}
    labels = []
    if Topic.POSITION in topics:
        angles = [report.value(key) for key in ("location.longitude", "location.latitude")]
        if notations := "; ".join(dict.fromkeys(angle.notation for angle in angles if angle)):
            size = min(_NOTE_SIZE, _NOTATION_WIDTH / width_of(f"In {notations}", ITALIC, 1))
            labels.append(Label(f"In {notations}", *_NOTATION_AT, font=ITALIC, size=size))
    if Topic.RESPONDERS in topics and (page := plan.continued.get(Topic.RESPONDERS)):
        labels.append(
            Label(f"More on page {page}. The totals count all rows.", *_MORE_ROWS_AT, font=BOLD, size=_NOTE_SIZE)
        )
    return labels


def _dress_added_page(sheet: Sheet, number: int, count: int) -> None:
    middle = LEFT + WIDTH / 2
    sheet.frames += [_HEAD_FRAME._replace(right=middle), _HEAD_FRAME._replace(left=middle)]
    sheet.labels[:0] = [
        _centred(f"INCIDENT STATUS SUMMARY ({FEMA.form}), CONTINUED", baseline=744, size=13),
        Label(FEMA.with_numbers("{name}. Incident Name:"), LEFT + 5, 728, font=BOLD, size=8.5),
        Label(FEMA.with_numbers("{number}. Incident Number:"), middle + 5, 728, font=BOLD, size=8.5),
    ]
    sheet.labels.append(Label(f"{FEMA.form}, Page {number} of {count}", LEFT, _FOOT_TOP, font=BOLD, size=9))


def add_margins(plan: Plan, report: Report, header: Header) -> None:
    marks = _marks(header)
    grids = [number for number, sheet in enumerate(plan.sheets, 1) if sheet.form_page == RESOURCE_PAGE]
    for number, sheet in enumerate(plan.sheets, 1):
        if sheet.form_page is None:
            _dress_added_page(sheet, number, len(plan.sheets))
        else:
            sheet.labels += _foot(sheet.form_page, plan, report) + _in_boxes(sheet.form_page, plan, report)
        if number in grids and len(grids) > 1:
            people = FEMA.with_numbers("Blocks {additional_personnel}-{total_resources}")
            note = f"Continued over {name_numbers(grids, 'page')}. {people} count all of them."
            sheet.labels.append(Label(note, 240, 713, font=ITALIC, size=9))
        sheet.labels[:0] = marks
