"""The report that a summary is drawn from, with its text made fit to show."""

from __future__ import annotations

from ...form.holding import releasable
from ...form.report import Report
from ...values.kinds import PENDING, Reading, squeeze
from ..ascii import transliterate, visible_text, without_word_bullets
from ..outgoing import may_quote
from .shortening import shortened

_MAX_READ = 5000  # characters of a value; far more than a summary can hold
_MAX_UNREADABLE = 24


class Source:
    def __init__(self, report: Report, previous: Report | None, *, in_ascii: bool) -> None:
        self.report = releasable(report)
        self.previous = previous and releasable(previous)
        self.edition = report.edition
        self._in_ascii = in_ascii

    def earlier(self, key: str) -> Reading | None:
        """The previous report's value, if there is one that this report may give away."""
        previous = self.previous
        if previous and previous.value(key) is not None and may_quote(self.report, previous, key):
            return previous.read(key)
        return None

    def was_pending(self, key: str) -> bool:
        previous = self.previous
        return previous is not None and previous.read(key).stored == PENDING and may_quote(self.report, previous, key)

    def lines(self, key: str) -> list[str]:
        """A value's lines that are not blank."""
        return self.fit_to_show(self.report.spelled(key))

    def fit_to_show(self, text: str) -> list[str]:
        text = text[:_MAX_READ]
        if self._in_ascii:
            text, _ = transliterate(text)
        lines = [visible_text(squeeze(line)) for line in without_word_bullets(text).split("\n")]
        return [line for line in lines if line]

    def words(self, key: str, max_length: int) -> str:
        """A value on one line."""
        return shortened(" ".join(self.lines(key)), max_length)

    def figure(self, key: str) -> str:
        """As reports spell it. What cannot be read is quoted as it was typed."""
        if self.report.read(key).error:
            return f'"{self.words(key, _MAX_UNREADABLE)}"'
        return self.report.spelled(key)
