"""Redraws the pictures of the manual by typing at the real program in a pseudo-terminal: `make picture`."""

import os
import subprocess
import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

from docs.replay import pictured_screens
from ics209_tui.widgets.styles import UPRIGHT
from tests.support.keys import goto
from tests.support.samples import FLOOD
from tests.support.terminal import ICS209, Terminal

PICTURE = Path(__file__).with_name("picture.svg")
KEYS = (
    goto(7)
    + "12 sq mi<tab>"
    + goto(28)
    + "The creek is at 16.9 ft and falling. Crews reopened 10th St at 0900, and are going door to door."
    + goto("30e")
    + "220e<tab>91<tab>7<tab>"
    + goto("30g")
    + "<tab>forty<tab>"
)
LAST_TO_SHOW = '"forty" is not a whole number'

CELL_WIDTH = 9
CELL_HEIGHT = 20
BASELINE = 15
MARGIN = 12
FONT = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace"
FOREGROUND = "#d8dbe0"
QUIET = "#8b919b"
BACKGROUND = "#16181d"
PALETTE = {  # by pyte's names
    "black": "#16181d",
    "red": "#e5484d",
    "green": "#46c46e",
    "blue": "#2456b8",
    "brightmagenta": "#c792ea",
    "brightblue": "#6ea8fe",
    "brightbrown": "#f5d76e",
    "brightwhite": "#ffffff",
}


def _colours(cell):
    """Of the ink, and of the paper."""
    ink = PALETTE.get(cell.fg, QUIET if cell.italics else FOREGROUND)  # the test terminal keeps dim as italics
    paper = PALETTE.get(cell.bg, BACKGROUND)
    return (paper, ink) if cell.reverse else (ink, paper)


def _box(x, y, width, height, colour):
    return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{colour}"/>'


def _run_shapes(run, left, top):
    """For cells that look alike. Each character is given its place, so that any font keeps the columns."""
    ink, paper = _colours(run[0])
    width = len(run) * CELL_WIDTH
    if paper != BACKGROUND:
        yield _box(left, top, width, CELL_HEIGHT, paper)
    if run[0].underscore:
        yield _box(left, top + CELL_HEIGHT - 1, width, 1, ink)
    places = []
    letters = []
    for index, cell in enumerate(run):
        x = left + index * CELL_WIDTH
        if cell.data == UPRIGHT:
            yield _box(x + CELL_WIDTH // 2, top, 1, CELL_HEIGHT, ink)
        elif cell.data != " ":
            places.append(str(x))
            letters.append(cell.data)
    if letters:
        weight = ' font-weight="bold"' if run[0].bold else ""
        text = escape("".join(letters))
        yield f'<text x="{" ".join(places)}" y="{top + BASELINE}" fill="{ink}"{weight}>{text}</text>'


def _look(cell):
    """A blank cell looks the same whatever ink it was last written in."""
    if cell.data == " " and not (cell.reverse or cell.underscore or cell.bg != "default"):
        return None
    return cell._replace(data="")


def svg_of(screen, title):
    width = screen.columns * CELL_WIDTH + 2 * MARGIN
    height = screen.lines * CELL_HEIGHT + 2 * MARGIN
    shapes = []
    for y in range(screen.lines):
        left = MARGIN
        for look, cells in groupby((screen.buffer[y][x] for x in range(screen.columns)), key=_look):
            run = list(cells)
            if look:
                shapes += _run_shapes(run, left, MARGIN + y * CELL_HEIGHT)
            left += len(run) * CELL_WIDTH
    cursor_left = MARGIN + screen.cursor.x * CELL_WIDTH
    shapes.append(_box(cursor_left + 1, MARGIN + screen.cursor.y * CELL_HEIGHT, 2, CELL_HEIGHT, FOREGROUND))
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"',
            f' font-family="{FONT}" font-size="15" role="img">',
            f"<title>{escape(title)}</title>",
            f'<rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/>',
            *shapes,
            "</svg>\n",
        ]
    )


def draw():
    """The flood example's next report, part of the way through its update."""
    with tempfile.TemporaryDirectory() as folder:
        private = {"HOME": folder, "XDG_CONFIG_HOME": folder, "ICS209_DATA_DIR": f"{folder}/data"}
        for arguments in (["submit", FLOOD, "--fatalities-cleared"], ["next", "Mill Creek Flood"]):
            subprocess.run([*ICS209, *arguments], env=os.environ | private, check=True, capture_output=True)
        with Terminal([*ICS209, "edit", "Mill Creek Flood"], NO_COLOR="", **private) as terminal:
            terminal.until("^Q quit").type(KEYS)
            terminal.until(LAST_TO_SHOW).settle(0.5)
            return svg_of(terminal.screen, "ics209, updating an invented flood")


def draw_tutorial():
    return {path: svg_of(screen, title) for path, title, screen in pictured_screens()}


if __name__ == "__main__":
    for path, picture in {PICTURE: draw(), **draw_tutorial()}.items():
        path.write_text(picture, encoding="utf-8")
