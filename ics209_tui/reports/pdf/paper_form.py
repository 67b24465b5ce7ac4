"""The four-page form on US Letter, for signature."""

from __future__ import annotations

import io
from functools import partial

from reportlab.pdfgen.canvas import Canvas

from ...form.keys import ACTIVE, AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS
from ...form.legacy import BY_BLOCK, LINES, THREATS, WHEN_APPLICABLE, block_of
from ...form.totals import additional_total, agency_sums, kind_total, personnel_total
from ...values.kinds import shorten, squeeze
from ...values.places import Angle
from ..wire import text
from ..wire.envelope import Outgoing
from ..wire.sheet import THREAT_LINES
from .drawing import (
    BOLD,
    BOTTOM,
    ITALIC,
    LEFT,
    PAGE,
    PLAIN,
    WIDTH,
    Box,
    Line,
    Pages,
    draw_box,
    fit,
    font_for,
    height_of,
    printable,
)

_STARRED = {13, *WHEN_APPLICABLE, *(block for block, fields in BY_BLOCK.items() if any(f.required for f in fields))}
_KINDS_ON_A_PAGE = 12
_HEADING_HEIGHT = 104.0
_PARTS = {
    "incident.report_number": "Rpt #",
    "routing.prepared_by": "Print Name",
    "routing.approved_by": "Print Name",
    "routing.prepared_at": "Date/Time Prepared",
    "incident.zone": "Time Zone",
}


def unprintable(out: Outgoing) -> str:
    return "".join(dict.fromkeys(printable(" ".join(v for k, v in out.report.values.items() if block_of(k)))[1]))


def _number(value: object, width: float, font: str = PLAIN) -> Box:
    return Box(width, [Line(str(value), font, 8)], centred=True)


class _Form:
    def __init__(self, out: Outgoing) -> None:
        self.report, self.header, self.edition = out.report, out.header, out.header.edition
        self.pages = Pages(self.head)
        self.notes: dict[str, int] = {}

    def title(self, block: int) -> Line:
        return Line(f"{'*' * (block in _STARRED)}{block}. {self.edition.titles[block]}:", BOLD, 8)

    def box(self, block: int, width: float = WIDTH) -> Box:
        lines = [self.title(block)]
        if block in self.report.withheld:
            return Box(width, [*lines, Line("(withheld from this copy)", ITALIC)])
        for field in BY_BLOCK[block]:
            reading = self.report.read(field.key)
            part = _PARTS.get(field.key, field.part.capitalize())
            if field.key == "incident.version" and not reading.error:
                lines += [Line(word, tick=word.lower() in reading.stored) for word in ("Initial", "Update", "Final")]
            elif field.key == "routing.signature":
                lines += [Line(f"Typed signature: {reading.spelled}")] * bool(reading.spelled)
                lines += [Line(""), Line("Signature: " + "_" * 52)]
            elif field.row and block > 34:
                lines += [Line(f"{self.edition.row_label(field)}:", BOLD, 7.5), Line(reading.spelled)]
            elif not field.row and (reading.spelled or field.key != "incident.zone"):
                notation = f" ({reading.value.notation})" if isinstance(reading.value, Angle) else ""
                lines.append(Line(f"{part}: " * bool(part) + reading.spelled + notation))
        return Box(width, lines)

    def blocks(self, least: float, *widths: tuple[int, float]) -> None:
        self.pages.row([self.box(block, width) for block, width in widths], least)

    def head(self, pages: Pages) -> None:
        pages.caption(f"INCIDENT STATUS SUMMARY ({self.edition.form})", BOLD, 13, centred=True)
        if marks := self.header.marks():
            pages.caption("  ".join(sentence for _, sentence in marks), BOLD, 8, centred=True)
        if len(pages.pages) > 1:  # page 1 has them in full
            values = {1: self.report.title, 2: squeeze(self.report["incident.number"])}
            pages.row(
                [Box(WIDTH / 2, [Line(f"{self.title(n).text} {shorten(v, 100)}", BOLD, 8)]) for n, v in values.items()]
            )

    def page_1(self) -> None:
        self.blocks(0, (1, 270), (2, 270))
        self.blocks(58, (3, 100), (4, 170), (5, 120), (6, 150))
        self.blocks(50, (7, 110), (8, 96), (9, 92), (10, 92), (11, 150))
        self.pages.caption("Approval & Routing Information")
        self.blocks(0, (12, 340), (13, 200))
        self.blocks(0, (14, 340), (15, 200))
        self.pages.caption("Incident Location Information")
        for first in (16, 19):
            self.blocks(0, *((block, 180) for block in range(first, first + 3)))
        self.blocks(0, (22, 220), (23, 160), (24, 160))
        self.blocks(0, (25, 360), (26, 180))
        self.blocks(0, (27, WIDTH))
        self.pages.caption("Incident Summary")
        self.blocks(48, (28, WIDTH))
        self.blocks(0, (29, WIDTH))
        widths = (132, 64, 52, 52)
        heads = ("A. Structural Summary", "B. # Threatened (72 hrs)", "C. # Damaged", "D. # Destroyed")
        rows = [[Box(width, [Line(head, BOLD, 7)]) for width, head in zip(widths, heads, strict=True)]]
        rows += [self.counts(code, widths) for code in LINES if code.startswith("30") and code != "30"]
        self.beside([[self.box(30, 240)]], rows)

    def counts(self, code: str, widths: tuple[int, ...]) -> list[Box]:
        letter = "" if code in ("30G", "30H") else f"{code[-1]}. "
        label = Box(widths[0], [Line(letter + text.row_label(self.edition, code), size=7.5)])
        return [label, *(_number(self.report.spelled(f.key), w) for f, w in zip(LINES[code], widths[1:], strict=True))]

    def beside(self, *columns: list[list[Box]]) -> None:
        """Two stacks of rows side by side, as on the form. If they outgrow a page, one follows the other."""
        pages = self.pages
        fitted = [
            [
                [box._replace(lines=[piece for line in box.lines for piece in fit(line, box.width)]) for box in row]
                for row in rows
            ]
            for rows in columns
        ]
        heights = [[max(height_of(box.lines) for box in row) for row in rows] for rows in fitted]
        tallest = max(map(sum, heights))
        if tallest > 600:
            for row in (row for rows in columns for row in rows):
                scale = WIDTH / sum(box.width for box in row)
                pages.row([box._replace(width=box.width * scale) for box in row])
            return
        if tallest > pages.room:
            pages.new_page()
        left = LEFT
        for rows, row_heights in zip(fitted, heights, strict=True):
            top, spare = pages.y, (tallest - sum(row_heights)) / len(rows)
            for row, height in zip(rows, row_heights, strict=True):
                for index, box in enumerate(row):
                    pages.place(left + sum(before.width for before in row[:index]), top, height + spare, box)
                top -= height + spare
            left += sum(box.width for box in rows[0])
        pages.y -= tallest

    def status(self, block: int) -> list[list[Box]]:
        report, widths = self.report, (154, 58, 58)
        heads = (f"A. # {self.edition.period_column}", "B. Total # to Date")
        title = self.box(block, widths[0])
        rows = [[title, *(Box(58, [Line(head, BOLD, 7)], centred=True) for head in heads)]]
        rows += [self.counts(code, widths) for code, fields in LINES.items() if fields[0].block == block]
        for row in report.items(OTHER_RESPONDERS) if block == 32 else ():
            label, *counts = map(report.spelled, report.row_keys(OTHER_RESPONDERS, row))
            rows.append([Box(widths[0], [Line(label, size=7.5)]), *(_number(count, 58) for count in counts)])
        rows += [[Box(width, [Line("", size=8)]) for width in widths]] * (11 - len(rows))
        who = "Civilians (Public)" if block == 31 else "Responders"
        totals = (*text.status_totals(report, block), "", "")[:2]
        label_box = Box(widths[0], [Line(f"N. Total # {who} Affected:", ITALIC, 7.5)])
        return [*rows, [label_box, *(_number(total, 58, BOLD) for total in totals)]]

    def checklist(self) -> Box:
        report, ticked = self.report, self.report.items(ACTIVE)
        lines = self.box(34, 270).lines[: 1 + (34 in report.withheld)]
        for code, name in THREAT_LINES.items():
            note = report.spelled(LINES[code][0].key)
            lines.append(Line(f"{code[-1]}. {THREATS[name]}" + f": {note}" * bool(note), tick=name in ticked))
        others = [name for name in ticked if name not in THREATS] + list(report.names(OTHER_THREATS).values())
        return Box(270, lines + [Line(name, tick=True) for name in others if name.strip()])

    def page_2(self) -> None:
        self.pages.caption("Additional Incident Decision Support Information")
        self.beside(self.status(31), self.status(32))
        self.beside([[self.box(33, 270)], [self.box(35, 270)]], [[self.checklist()]])
        self.blocks(150, (36, WIDTH))
        self.blocks(60, (37, WIDTH))

    def page_3(self) -> None:
        self.pages.caption("Additional Incident Decision Support Information (continued)")
        for block, least in ((38, 0), (39, 0), (40, 70), (41, 50)):
            self.blocks(least, (block, WIDTH))
        for block in range(42, 47):
            title, *value = self.box(block).lines
            self.pages.row([Box(300, [title]), Box(240, value)])
        self.blocks(70, (47, WIDTH))

    def resource_heading(self, names: list[str], width: float, note: str) -> None:
        pages, titles = self.pages, self.edition.titles
        pages.caption(f"Incident Resource Commitment Summary{note}")
        title = Line(f"49. {titles[49]} (number of resources / personnel with them):", BOLD, 8)
        columns = [list(fit(Line(name, size=7), _HEADING_HEIGHT)) for name in names]
        for index, lines in enumerate(columns):
            if height_of(lines) > width:  # the whole name is given under the table
                columns[index] = [Line(f"See note {self.note_for(names[index])}", ITALIC, 7)]
        columns += [[]] * (round(336 / width) - len(columns))
        people = [list(fit(Line(f"{block}. {titles[block]}", BOLD, 7.5), _HEADING_HEIGHT)) for block in (50, 51)]
        top, tall = pages.y, _HEADING_HEIGHT + 15
        pages.place(LEFT, top, tall, Box(116, list(fit(self.title(48), 116))))
        pages.place(LEFT + 116, top, 15, Box(336, [title]))

        def sideways(x: float, across: float, box: Box, canvas: Canvas) -> None:
            canvas.saveState()
            canvas.translate(x, top - tall)
            canvas.rotate(90)
            draw_box(canvas, 0, 0, across, box)
            canvas.restoreState()

        for index, lines in enumerate(columns):
            pages.draw(partial(sideways, LEFT + 116 + index * width, width, Box(_HEADING_HEIGHT, lines)))
        for index, lines in enumerate(people):
            pages.draw(partial(sideways, LEFT + 452 + index * 44, 44, Box(tall, lines)))
        pages.y -= tall

    def note_for(self, name: str) -> int:
        return self.notes.setdefault(name, len(self.notes) + 1)

    def page_4(self) -> None:
        report, pages = self.report, self.pages
        kinds = list(report.names(KINDS).items())
        for first in range(0, len(kinds) or 1, _KINDS_ON_A_PAGE):
            shown = kinds[first : first + _KINDS_ON_A_PAGE]
            across = max(len(shown), 8)
            note = f" (kinds {first + 1} to {first + len(shown)} of {len(kinds)}; 50 and 51 cover them all)"
            note = " (withheld from this copy)" if 48 in report.withheld else note * (len(kinds) > len(shown))
            heading = partial(self.resource_heading, [name for _, name in shown], 336 / across, note)

            def row(name: Line, cells: list[str], people: list[str], across: int = across) -> list[Box]:
                cells = cells + [""] * (across - len(cells))
                middle = [Box(336 / across, [Line(cell, name.font, 7.5)], centred=True) for cell in cells]
                return [Box(116, [name]), *middle, *(_number(number, 44, name.font) for number in people)]

            if first:
                pages.new_page()
            heading()
            agencies = report.items(AGENCIES)
            for agency in agencies:
                name, *cells, additional = map(report.spelled, report.row_keys(AGENCIES, agency))
                people = [additional, str(agency_sums(report, agency).personnel)]
                pages.row(row(Line(name, size=8), cells[first : first + len(shown)], people), 20, heading)
            for _ in range(len(agencies), 17):
                if pages.room > 150:
                    pages.row(row(Line(""), [], ["", ""]), 20)
            totals = [str(kind_total(report, kind)) for kind, _ in shown]
            people = [str(additional_total(report)), str(personnel_total(report))]
            pages.row(row(self.title(52), totals, people), 24, heading)
        if self.notes:
            pages.row([Box(WIDTH, [self.title(49), *(Line(f"Note {n}: {name}") for name, n in self.notes.items())])])
        self.blocks(60, (53, WIDTH))


def write(out: Outgoing) -> bytes:
    form = _Form(out)
    pages, ran_over = form.pages, False
    for page in (form.page_1, form.page_2, form.page_3, form.page_4):
        # A little that ran over shares its sheet with the next page, but the resource page stands alone.
        if not ran_over or page == form.page_4:
            pages.new_page()
        sheets = len(pages.pages)
        page()
        ran_over = len(pages.pages) > sheets and pages.room > 300
    data = io.BytesIO()
    canvas = Canvas(data, PAGE, invariant=True)
    canvas.setTitle(f"{form.edition.form} - {printable(out.report.title)[0]}")
    code = text.check_code_of(out)
    for number, drawing in enumerate(form.pages.pages, 1):
        for draw in drawing:
            draw(canvas)
        canvas.setFont(BOLD, 8)
        canvas.drawString(LEFT, BOTTOM - 12, f"{form.edition.form}, Page {number} of {len(form.pages.pages)}")
        name = shorten(printable(out.report.title)[0], 40)
        canvas.setFont(font_for(name, PLAIN), 7.5)
        canvas.drawRightString(LEFT + WIDTH, BOTTOM - 12, f"{name} - report {out.header.reference} - check code {code}")
        canvas.setFont(ITALIC, 7.5)
        canvas.drawString(LEFT, BOTTOM - 22, "* Required when applicable.")
        canvas.showPage()
    canvas.save()
    return data.getvalue()
