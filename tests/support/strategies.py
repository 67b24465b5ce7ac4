"""Random reports, full of the text that formats trip on."""

from hypothesis import strategies as st

from ics209_tui.form.editions import FEMA
from ics209_tui.form.keys import AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS
from ics209_tui.values.kinds import LIST, fold
from tests.support.samples import flood

TRAPS = [
    *("END/ABCDEFGH", "ICS209/T1", "209:ABCD:1/2", ":ABCD", "/EX", "[WRAP:end]", "28)", "31D)x", "(cleared)"),
    *("(same 1)", "(as 28)", "28. Significant Events:", "- Total:", "- 12 hours:", "From", "=20", "=?", "\\(pipe)"),
    *("x" * 90, "'''", '"""'),
    *"\\*>;:=\"|~{`.-#\n\t",
    *(" ", " ", " ", "fire", "North", "3/8", "12", "est.", "unk", "é", "½", "火", "\x1b", "\x00", "personnel", "note"),
]  # fmt: skip
TEXT = st.lists(st.sampled_from(TRAPS), max_size=8).map("".join)
_KEYS = [field.key for field in FEMA.fixed_fields if field.block and field.kind is not LIST and field.part != "now"]


@st.composite
def reports(draw, text=TEXT):
    report = flood(draw(st.dictionaries(st.sampled_from(_KEYS), text, max_size=6)))
    for table in draw(st.lists(st.sampled_from([AGENCIES, KINDS, OTHER_RESPONDERS, OTHER_THREATS]), max_size=3)):
        name = draw(text)
        if fold(name) and fold(name) not in map(fold, report.names(table).values()):
            keys = report.row_keys(table, report.add_row(table, name))
            for key in keys[1:3]:
                report[key] = draw(text)
    return report
