"""Stock Textual apps to measure against: `python yardsticks.py empty|input|form`."""

import sys

from textual.app import App


def main(kind):
    class Yardstick(App):
        def compose(self):
            if kind == "empty":
                from textual.widgets import Static

                yield Static("ready")
            elif kind == "input":
                from textual.widgets import Input

                field = Input("ready", select_on_focus=False)
                field.cursor_blink = False
                yield field
            else:
                from textual.containers import VerticalScroll
                from textual.widgets import Footer, Input, Label

                with VerticalScroll(can_focus=False):
                    for number in range(24):
                        yield Label(f"ready {number}")
                        yield Input()
                yield Footer()

    Yardstick().run()


if __name__ == "__main__":
    main(sys.argv[1])
