"""The lists of joins and of marks, cut short at every byte."""

from pathlib import Path

from ics209_tui.store.incidents.joins import JOINS, Joins
from ics209_tui.store.incidents.marks import MARKS, change_marks, read_marks


def cuts_of(name):
    """Leaves each shorter file in its place, in turn."""
    whole = Path(name).read_bytes().rstrip()
    for length in range(len(whole)):
        Path(name).write_bytes(whole[:length])
        yield length


def test_no_cut_of_the_joins_passes_for_a_shorter_list():
    for part in ("AAAAAAAA", "BBBBBBBB"):
        Joins(Path()).join(part, "CCCCCCCC")
    assert Joins(Path()).parts_of("CCCCCCCC") == ["AAAAAAAA", "BBBBBBBB"]
    assert [length for length in cuts_of(JOINS) if not Joins(Path()).damage] == []


def test_no_cut_of_the_marks_lifts_a_sensitive_one():
    change_marks([Path()], remark="No power.", sensitive=("needs",))
    assert read_marks(Path()).sensitive == ("needs",)
    assert [length for length in cuts_of(MARKS) if "needs" not in read_marks(Path()).sensitive] == []


def test_a_list_that_an_older_release_wrote_needs_no_last_line():
    Path(JOINS).write_text('# Each incident on the left is part of the one on the right.\nAAAAAAAA = "CCCCCCCC"\n')
    assert (Joins(Path()).damage, Joins(Path()).whole_of("AAAAAAAA")) == ("", "CCCCCCCC")
