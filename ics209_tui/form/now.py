"""How many are missing, out or sheltered now, and how those counts go where there is no column for them.

On paper and in a message they are the last sentence of the safety remarks, which every release can carry:

    Right now, public: missing 1, evacuated 66; responders: trapped 0.
"""

from __future__ import annotations

import re

from ..values.kinds import fold, squeeze
from ..values.patterns import compile_on_use
from .keys import NOW, row_name
from .report import Report
from .topics import STATUS_TOPICS, Topic

REMARKS = "safety.remarks"
# These words are read back, so they are part of the wire formats.
_ROW_WORDS = {
    "trapped": "trapped",
    "missing": "missing",
    "evacuated": "evacuated",
    "sheltering_in_place": "sheltering in place",
    "in_shelters": "in shelters",
    "quarantined": "in quarantine",
}
_LENDS_MARK = " (sensitive)"  # the remarks are marked for this sentence's sake alone
_REST_WITHHELD = " (other remarks withheld)"
_OPENING = compile_on_use(r"^Right now\b", re.I | re.M)
_PIECE = compile_on_use(
    rf"(?:(?P<table>public|responders): )?(?P<row>{'|'.join(_ROW_WORDS.values())}) "
    r'(?:"(?P<typed>[^"]*)"|(?P<count>-?[0-9](?:[0-9,]*[0-9])?(?: est\.)?|unknown|n/a))',
    re.I,
)


def now_key(report: Report, key: str) -> str:
    """The key of the count of those now in the row that `key` lies in; "" if that row has none."""
    sibling = f"{key.rpartition('.')[0]}.{NOW}"
    return sibling if report.edition.field(sibling) else ""


def now_keys(report: Report, table: str) -> list[str]:
    """Those of the "public" or "responders" table that are filled."""
    fields = report.edition.block(STATUS_TOPICS[table]).now_fields
    return [field.key for field in fields if report.filled(field.key)]


def _remarks_block(report: Report) -> int:
    return report.edition.number(Topic.SAFETY_REMARKS)


def lent_mark(report: Report) -> frozenset[int]:
    """The remarks' block, if its sentence is sensitive and it is not.

    A message marks it then, so that a release which takes the sentence for a remark still keeps it off the radio.
    """
    marked = report.sensitive
    block = _remarks_block(report)
    if not marked or block in marked or block in report.withheld:
        return frozenset()
    tables = [table for table, topic in STATUS_TOPICS.items() if report.edition.number(topic) in marked]
    return frozenset([block] if any(now_keys(report, table) for table in tables) else [])


def _figure(report: Report, key: str) -> str:
    if report.read(key).error:
        return '"' + squeeze(report[key]).replace('"', "'") + '"'
    return report.spelled(key)


def now_sentence(report: Report) -> str:
    """The sentence that gives the counts; "" if the report has none."""
    tables = []
    for table in STATUS_TOPICS:
        counts = [f"{_ROW_WORDS[row_name(key)]} {_figure(report, key)}" for key in now_keys(report, table)]
        if counts:
            tables.append(f"{table}: {', '.join(counts)}")
    if not tables:
        return ""
    note = ""
    if lent_mark(report):
        note = _LENDS_MARK
    elif _remarks_block(report) in report.withheld:
        note = _REST_WITHHELD
    return f"Right now{note}, {'; '.join(tables)}".removesuffix(".") + "."


def on_paper(report: Report) -> Report:
    """A copy with the counts as a sentence of the remarks, and not under their keys; itself, if it has none."""
    sentence = now_sentence(report)
    if not sentence:
        return report
    paper = report.copy()
    if lent := lent_mark(report):
        paper.sensitive = report.sensitive | lent
    paper[REMARKS] = f"{report[REMARKS].rstrip()}\n{sentence}".lstrip()
    for table in STATUS_TOPICS:
        for key in now_keys(report, table):
            paper[key] = ""
    return paper


def without_sensitive_now(report: Report) -> Report:
    """A copy with only those counts that a copy for the radio has."""
    public = from_paper(report).copy()
    for table, topic in STATUS_TOPICS.items():
        if report.edition.number(topic) in report.sensitive:
            for key in now_keys(public, table):
                public[key] = ""
    return public


def from_paper(paper: Report) -> Report:
    """The inverse of `on_paper`. A sentence that is not just as we would write it stays a remark."""
    remarks = paper[REMARKS]
    openings = list(_OPENING.finditer(remarks))
    if not openings or any(now_keys(paper, table) for table in STATUS_TOPICS):
        return paper
    start = openings[-1].start()
    sentence = squeeze(remarks[start:])
    report = paper.copy()
    report[REMARKS] = remarks[:start].rstrip()
    if _LENDS_MARK in sentence.lower():
        report.sensitive = paper.sensitive - {_remarks_block(paper)}
    _read_counts(sentence, report)
    return report if fold(now_sentence(report)) == fold(sentence) else paper


def _read_counts(sentence: str, report: Report) -> None:
    rows = {words: name for name, words in _ROW_WORDS.items()}
    table = ""
    for piece in _PIECE.finditer(sentence):
        table = (piece["table"] or table).lower()
        key = f"{table}.{rows[piece['row'].lower()]}.{NOW}"
        if report.edition.field(key):
            report[key] = piece["count"] or piece["typed"]
            report[key] = report.read(key).stored
