"""A large table is saved by an excerpt, and the file comes out as if it had been rewritten whole."""

import random

import pytest

from ics209_tui.form.keys import AGENCIES, KINDS, additional_key, cell_key, name_key
from ics209_tui.form.tables import to_tables
from ics209_tui.store.draft_file import DraftFile, dump, read_draft
from ics209_tui.store.rewriting import excerpts
from ics209_tui.store.rewriting.folding import LARGE
from ics209_tui.store.rewriting.rewriter import Rewriter
from ics209_tui.store.toml_text import comments
from tests.support.samples import changed, flood, with_table

PLAIN = dump(with_table(flood(), 60, 30))
COMMENTED = PLAIN.replace(b'name = "Agency 7"', b'name = "Agency 7" # on loan\nradio = 4') + b"# the end\n"
FILES = {
    "plain": PLAIN,
    "commented": COMMENTED,
    "crlf": COMMENTED.replace(b"\n", b"\r\n"),
    "no last line end": COMMENTED.rstrip(),
    "a table after the agencies": COMMENTED + b'[record]\nid = "abcd1234"\n',
    "a table among the agencies": COMMENTED.replace(
        b'[[resources.agencies]]\nname = "Agency 9"', b'[notes]\nby = "me"\n[[resources.agencies]]\nname = "Agency 9"'
    ),
    "a header inside a narrative": COMMENTED.replace(b'"Agency 3"', b'"""Agency 3\n[[resources.agencies]]\n"""'),
}


def some_change(report, chance):
    agency = chance.choice(report.items(AGENCIES))
    kind = chance.choice(report.items(KINDS))
    cell = cell_key(agency, kind)
    return chance.choice(
        [
            {cell: "7/21"},
            {cell: ""},
            {cell: "2/2", cell_key(report.items(AGENCIES)[-1], kind): "1/1"},
            {additional_key(agency): chance.choice(["", "9"])},
            {name_key(AGENCIES, agency): f"Renamed # {chance.random()}"},
            {name_key(KINDS, kind): f"Kind {chance.random()}"},
            {"outlook.remarks": f"[[resources.agencies]]\n{chance.random()}", "record.follows": "1"},
            {AGENCIES: "\n".join(row for row in report.items(AGENCIES) if row != agency)},
        ]
    )


@pytest.mark.parametrize("name", FILES)
def test_a_run_of_saves_keeps_every_value_and_comment(name):
    chance = random.Random(name)
    file = DraftFile(FILES[name], read_draft(FILES[name], name))
    assert len(file.data) > LARGE
    rewriter = Rewriter()
    for _ in range(8):
        report = changed(file.report, some_change(file.report, chance))
        data = rewriter.rewrite(file, report)
        assert to_tables(read_draft(data, name)) == to_tables(report)
        assert sorted(comments(data.decode())) == sorted(comments(FILES[name].decode()))
        assert name != "plain" or data == dump(report)
        file = DraftFile(data, report)


def test_only_the_changed_agency_and_the_last_are_rewritten():
    text = COMMENTED.decode()
    before = read_draft(COMMENTED, "draft")
    after = changed(before, {additional_key(before.items(AGENCIES)[6]): "5"})
    seen = []

    def rewrite(excerpt, old, new):
        seen.append(list(new.names(AGENCIES).values()))
        return excerpt.replace("additional_personnel = 2", "additional_personnel = 5", 1)

    result = excerpts.ExcerptRewriter(rewrite).rewrite(text, before, after)
    assert seen == [["Agency 7", "Agency 60"]]
    assert to_tables(read_draft(result.encode(), "draft")) == to_tables(after)
    assert len(result) == len(text)
