"""The 68 reports of the Boundary Fire, each started with `next`, typed over on the form, and submitted."""

from ics209_tui import load
from ics209_tui.desk.drafting.editing import Editing
from ics209_tui.form.editions import FEMA
from ics209_tui.form.keys import ACTIVE, AGENCIES, KINDS
from ics209_tui.form.tables import to_tables
from ics209_tui.values.kinds import VERSION
from tests.support.commands import ok, submit
from tests.support.console import opened
from tests.support.keys import goto, paste
from tests.support.samples import series

NAME = "Boundary Fire"


async def type_over(console, wanted):
    form = console.app.pages[0]
    for field in FEMA.fixed_fields:
        # A total to date follows its period's count, so each field is looked at only when its turn comes.
        if field.block and console.report.read(field.key).stored != wanted.read(field.key).stored:
            form.go(field.key)
            if field.key == ACTIVE:
                flips = set(console.report.items(ACTIVE)) ^ set(wanted.items(ACTIVE))
                keys = "".join(chr(97 + list(FEMA.threats).index(name)) for name in flips)
            else:
                keys = wanted[field.key] if field.kind is VERSION else "<f4><f4><del>" + paste(wanted[field.key])
            console.press(keys + "<tab>")
    for _ in console.report.items(KINDS):
        console.press(goto(49) + "<c-o>delete kind<enter>")
    for _ in console.report.items(AGENCIES):
        console.press(goto(48) + "<c-o>delete this row<enter>")
    rows = [["Agency", *wanted.names(KINDS).values(), "Additional personnel"]]
    rows += [[wanted[key] for key in wanted.row_keys(AGENCIES, row)] for row in wanted.items(AGENCIES)]
    if rows[1:]:
        console.press(goto(48) + paste("\n".join(map("\t".join, rows))))
    if (reading := console.app.pages[-1]) is not form:
        questions = reading.listed.found.questions
        assert list(questions) in ([], ["answer: all agencies"])  # it is asked once, and then kept
        console.press(" " * len(questions) + "<enter>")
    await console.type("<c-o>back to<enter>")


def move_overhead_to_block_50(resources):
    """The archive has overhead as a kind of resource. A pasted list counts them as additional personnel."""
    if "Overhead" in resources.get("kinds", []):
        resources["kinds"].remove("Overhead")
    for agency in resources.get("agencies", []):
        if "Overhead" in agency.get("committed", {}):
            agency["additional_personnel"] = int(agency["committed"].pop("Overhead"))
            if not agency["committed"]:
                del agency["committed"]
    if resources.get("kinds") == []:
        del resources["kinds"]


async def test_the_history_equals_what_was_filed(workspace, real_reports):
    filed = [load(path) for path in series(real_reports)["boundary"]]
    assert len(filed) == 68
    async with opened(workspace) as console:
        for number, wanted in enumerate(filed):
            if number:
                ok("next", NAME)
            located = (workspace.library.locate(NAME),) if number else workspace.new_incident()
            console.app.edit(Editing(workspace, *located))
            await type_over(console, wanted)
            submit(NAME, "--incomplete")
    history = [workspace.open(f"{NAME}@{number}").report for number in range(1, 69)]
    for kept, wanted in zip(history, filed, strict=True):
        ours, theirs = to_tables(kept), to_tables(wanted.tidied())
        del ours["record"]
        theirs["routing"] = {name: ours["routing"][name] for name in ("prepared_at", "submitted_at")} | theirs[
            "routing"
        ]
        move_overhead_to_block_50(theirs.get("resources", {}))
        assert ours == theirs
    assert sum(report.is_final for report in history[:-1]) == 2
    assert 0 < sum(bool(report.record.incomplete) for report in history) < 10
