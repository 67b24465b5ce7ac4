"""The text of an HTML page or mail, as a browser would show it."""

from __future__ import annotations

from html.parser import HTMLParser

# Any other tag, such as <a>, <span> or <wbr>, may lie inside a word.
_LINE_BREAKING = frozenset(
    {
        *("address", "article", "blockquote", "body", "br", "center", "dd", "div", "dl", "dt", "footer", "header"),
        *("h1", "h2", "h3", "h4", "h5", "h6", "hr", "li", "ol", "p", "pre", "section", "table", "td", "textarea"),
        *("th", "tr", "ul"),
    }
)
_UNSEEN = frozenset({"script", "style", "title", "xml"})


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._inside_unseen = ""

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in _UNSEEN:
            self._inside_unseen = tag
        elif tag in _LINE_BREAKING:
            self._break_line()
        if tag == "li":
            self.pieces.append("• ")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._inside_unseen:
            self._inside_unseen = ""
        elif tag in _LINE_BREAKING:
            self._break_line()

    def handle_data(self, data: str) -> None:
        if not self._inside_unseen:
            self.pieces.append(data)

    def _break_line(self) -> None:
        if self.pieces and not self.pieces[-1].endswith("\n"):
            self.pieces.append("\n")


def text_of_html(html: str) -> str:
    reader = _Reader()
    # The parser searches the whole rest of the page for the end of each tag that has none.
    closed, mark, rest = html.rpartition(">")
    try:
        reader.feed(closed + mark + rest.replace("<", "&lt;"))
        reader.close()
    except (AssertionError, ValueError):  # how it refuses a broken declaration, or a huge character number
        return "".join(reader.pieces) + "\n" + html
    return "".join(reader.pieces)
