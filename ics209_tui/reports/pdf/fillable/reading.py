"""From a filled form, whoever filled it, to a report."""

from __future__ import annotations

import re

from ....checks.stated_totals import Stated, disagreeing, stated_totals_agree, status_total_name
from ....errors import Ics209Error
from ....form.findings import plural
from ....form.keys import STATUS_COLUMNS
from ....form.now import from_paper
from ....form.number_lists import name_numbers
from ....form.report import Report
from ....form.topics import STATUS_TOPICS
from ...wire.envelope import mark
from . import UNREAD_MARKS, FilledForm, continuation, slots
from .grid import GridCell, GridPage, GridReader
from .locating import OURS, FormPage, form_pages
from .memo import MEMO_FIELD, Memo, find_memo
from .opening import Widget, open_pages
from .slots import NAME, NUMBER, PAGE_COUNT, PAGE_NUMBER, RESOURCE_PAGE, SLOTS, TYPED_SIGNATURE
from .texts import WITHHELD, TextReader, Texts, quoted, withheld_slots

_ADVICE = "Ask for the fillable form as it was saved, or for the report as text."
_PAGES_OF_INSTRUCTIONS = 19
_MOST_QUOTED = 5
_COOPERATORS = "resources.cooperators"
_EXERCISE = re.compile(r"\b(exercise|drill)\b", re.I)


class _FormReader:
    def __init__(self, data: bytes) -> None:
        self.pages = open_pages(data)
        self.located = form_pages(self.pages, _ADVICE)
        self.widgets = [widget for page in self.pages for widget in page.widgets]
        self.memo = find_memo(self.widgets)
        self.pieces = continuation.joined_pieces(self.widgets)
        self.report = Report()
        self.notices: list[str] = []

    def read(self) -> FilledForm:
        report = self.report
        if self.memo:
            mark(report, self.memo.read_header())
            report.record.unverified = self.memo.is_unverified
        else:
            report["edition"] = report.edition.name
            report.record.submitted = True

        texts, grids = self._gather()
        as_shown = dict(texts)
        self._drop_withheld(texts, grids)
        stated = self._take_status_totals(texts)
        TextReader(texts, report, self.notices, is_ours=self.memo is not None).read()
        grid_reader = GridReader(report, self.notices)
        for grid in grids:
            grid_reader.read(grid)
        if not report.filled_blocks() - {0} and not report.withheld:
            raise Ics209Error(self._why_blank())

        report = self.report = from_paper(report)
        if self.memo:
            self._recall(self.memo, as_shown)
        elif any(widget.name.startswith(OURS) for widget in self.widgets):
            self.notices.append("ics209 filled it, but its marks are gone. Look for any at the head of its pages.")
        elif _EXERCISE.search(report[NAME]):
            self.notices.append("Its name suggests an exercise, and the form has no mark for one. Check which it is.")
        self._say_how_values_are_read()
        self._say_what_is_left_out(texts)

        report = report.tidied()
        report.record.stated_totals = disagreeing(report, [*stated, *grid_reader.stated.values()])
        self.notices += [finding.message for finding in stated_totals_agree(report)]
        return FilledForm(report, list(dict.fromkeys(self.notices)))

    def _why_blank(self) -> str:
        if any(page.marks for page in self.pages):
            return "Its fields are blank. What was written over them, as comments or drawings, cannot be read."
        return "It is FEMA's form, but nothing is filled in."

    def _where(self, slot: str) -> str:
        topic = SLOTS[slot].topic
        return f"Block {self.report.edition.number(topic)}" if topic else "The page count"

    # The text of each slot

    def _whole_text(self, slot: str, widget: Widget) -> str:
        text = widget.text.strip()
        rest = self.pieces.get(continuation.rest_of(widget.name))
        if rest is None:
            return text
        whole = continuation.with_rest(text, rest)
        if whole is not None:
            return whole.strip()
        if rest.strip():
            self.notices.append(
                f"{self._where(slot)}: Its box was rewritten and no longer points to the added page, "
                f"so what stands there is left out: {quoted(rest)}."
            )
        return text

    def _gather(self) -> tuple[Texts, list[GridPage]]:
        texts: Texts = {}
        grids: list[GridPage] = []
        for page in self.located:
            grid: GridPage = {}
            for slot, widget in page.widgets.items():
                text = self._whole_text(slot, widget)
                if slot in (PAGE_COUNT, PAGE_NUMBER):
                    continue
                if page.form_page == RESOURCE_PAGE and slot not in (NAME, NUMBER, _COOPERATORS):
                    grid[slot] = GridCell(text, field=widget.name)
                elif text:
                    self._add_text(texts, slot, text, page)
            if grid:
                grids.append(grid)
        for subject, text in self.pieces.items():
            if subject.sort == continuation.VALUE and text.strip():
                texts[subject.name] = text.strip()
        for widget in self.widgets:
            if widget.name == continuation.TYPED_SIGNATURE_FIELD:  # it lies on page 1, and may go on like any box
                texts[TYPED_SIGNATURE.name] = self._whole_text(TYPED_SIGNATURE.name, widget)
        return texts, grids

    def _add_text(self, texts: Texts, slot: str, text: str, page: FormPage) -> None:
        """A slot may have come on an earlier page too."""
        earlier = texts.setdefault(slot, text)
        if earlier == text:
            return
        is_repeat = sum(other.form_page == page.form_page for other in self.located) > 1
        if slot == _COOPERATORS:
            texts[slot] = f"{earlier}\n{text}"
        elif is_repeat and page.form_page != RESOURCE_PAGE:
            twice = f"page {page.form_page + 1} of the form twice, filled differently"
            raise Ics209Error(f"It has {twice}. Save each report as a file of its own.")
        else:
            self.notices.append(
                f"{self._where(slot)}: Page {page.page.number} has {quoted(text)}, but {quoted(earlier)} is kept."
            )

    def _drop_withheld(self, texts: Texts, grids: list[GridPage]) -> None:
        """A box that has been filled in since keeps what it has."""
        for slot in withheld_slots(self.report):
            if texts.get(slot) == WITHHELD:
                del texts[slot]
            for grid in grids:
                if slot in grid and grid[slot].text == WITHHELD:
                    del grid[slot]

    def _take_status_totals(self, texts: Texts) -> list[Stated]:
        stated = []
        for table in STATUS_TOPICS:
            for column in STATUS_COLUMNS:
                if text := texts.pop(slots.total_slot(table, column), ""):
                    stated.append(Stated(status_total_name(table, column), text))
        return stated

    # A form that we filled

    def _recall(self, memo: Memo, texts: Texts) -> None:
        """Keeps as much of the memo as the boxes still bear out."""
        report = self.report
        record = report.record
        if zone := memo.zone_for(texts):
            report["incident.zone"] = zone
        record.withheld = report.withheld
        if (lost := memo.page_count - len(self.pages)) > 0:
            self.notices.append(f"It has lost {plural(lost, 'page')} since ics209 filled it. Ask for the whole file.")
        if not memo.is_edited(self.widgets):
            return
        record.missing = record.missing - report.filled_blocks()
        if memo.is_same_report(texts):
            self.notices.append("It was edited after ics209 filled it, and is read as it now stands.")
            return
        record.sequence = None
        record.revision = None
        changed = "report number or period"
        if not memo.is_same_incident(texts):
            record.id = ""
            changed = "name, number or start day"
        self.notices.append(f"Its {changed} was edited after ics209 filled it, so it is taken as another report.")

    # What is not read

    def _say_how_values_are_read(self) -> None:
        """Names what cannot be read, and what tidying is about to settle or drop."""
        report = self.report
        unreadable = set()
        for key in report.values:
            block = report.edition.block_of(key)
            reading = report.read(key)
            if reading.error:
                unreadable.add(block)
            elif reading.doubt and reading.stored != report[key]:
                self.notices.append(f"Block {block}: {quoted(report[key])} {reading.doubt}")
        if unreadable:
            self.notices.append(f"What cannot be read in {name_numbers(unreadable)} is kept as it was typed.")

    def _say_what_is_left_out(self, unplaced: Texts) -> None:
        found = {page.form_page for page in self.located}
        if lacking := [index + 1 for index in range(len(slots.PAGES)) if index not in found]:
            self.notices.append(f"It lacks {name_numbers(lacking, 'page')} of the form, so those blocks are blank.")

        nameless = [slot for page in self.located for slot, widget in page.widgets.items() if not widget.name]
        if broken := self.report.edition.numbers([topic for slot in nameless if (topic := SLOTS[slot].topic)]):
            self.notices.append(
                f"Some boxes of {name_numbers(broken)} have lost their fields, and may show what cannot be read."
            )

        placed = {widget.name for page in self.located for widget in page.widgets.values()}
        strays = dict.fromkeys(unplaced.values())
        for widget in self.widgets:
            is_ours = widget.name == MEMO_FIELD or continuation.is_piece(widget)
            if widget.text.strip() and widget.name not in placed and not is_ours:
                strays[widget.text] = None
        if strays:
            shown = ", ".join(quoted(text) for text in list(strays)[:_MOST_QUOTED])
            self.notices.append(f"The report has no place for {plural(len(strays), 'field')}, left out: {shown}.")

        if marked := [page.number for page in self.pages if page.marks]:
            kinds = ", ".join(dict.fromkeys(kind for page in self.pages for kind in page.marks))
            self.notices.append(f"{UNREAD_MARKS} {name_numbers(marked, 'page')} are not read: {kinds}. Look at them.")
        others = [page.number for page in self.pages if not page.widgets]
        if others and len(others) != _PAGES_OF_INSTRUCTIONS:
            self.notices.append(f"Nothing is read from {name_numbers(others, 'page')}, for lack of form fields.")


def read(data: bytes) -> FilledForm:
    return _FormReader(data).read()
