import pytest

from ics209_tui.form.tables import to_tables
from tests.support.console import blank_form, form_of
from tests.support.keys import goto, paste
from tests.support.samples import flood, with_table

AGENCIES = ["City FD", "State DNR", "National Guard"]
KINDS = ["Rescue Boat", "Type 1 Engine", "Type 2 Helicopter"]


def resources(console):
    return to_tables(console.on_disk)["resources"]


async def test_totals_follow_the_typing(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(31) + "1000")
        await console.until("Total 1,437 est. 1,609 est.")
        await console.type(goto(49) + "5/20")
        await console.until("52 Total 9 11 3 28 117")
        await console.type("<tab>12<tab>")
        assert console.line_with("52 Total").endswith("at least 73")


@pytest.mark.parametrize(
    ("keys", "agencies", "kinds"),
    [
        ("<c-o>add agency<enter>Red Cross<tab>", [*AGENCIES, "Red Cross"], KINDS),
        ("<c-o>rename row<enter>Town FD<tab>", ["Town FD", *AGENCIES[1:]], KINDS),
        ("<c-o>move down<enter>", ["State DNR", "City FD", "National Guard"], KINDS),
        ("<c-o>delete this row<enter>", AGENCIES[1:], KINDS),
        ("<f6>DOZR<right><tab>", AGENCIES, [*KINDS, "Dozer"]),
        ("<c-o>rename kind<enter>Raft<tab>", AGENCIES, ["Raft", *KINDS[1:]]),
        ("<c-o>move right<enter>", AGENCIES, [KINDS[1], KINDS[0], KINDS[2]]),
        ("<c-o>delete kind<enter>", AGENCIES, KINDS[1:]),
    ],
)
async def test_rows_and_columns_change_by_keyboard_and_undo_brings_them_back(workspace, keys, agencies, kinds):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(49) + keys)
        assert ([row["name"] for row in resources(console)["agencies"]], resources(console)["kinds"]) == (
            agencies,
            kinds,
        )
        await console.type("<c-z><c-z>")
        assert resources(console) == to_tables(flood())["resources"]


async def test_renaming_a_kind_to_anothers_name_is_refused(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(49) + "<c-o>rename kind<enter>type 1 engine<tab>")
        assert "already" in console.words
        assert resources(console) == to_tables(flood())["resources"]


async def test_a_large_table_scrolls_with_headings_and_totals_in_view(workspace):
    async with form_of(workspace, with_table(flood(), 200, 100)) as console:
        await console.type(goto(49) + "<down>" * 150 + "<tab>" * 60)
        assert console.field == 'resources.agencies[150].committed."Kind 61"'
        assert "Kind 61" in console.line_with("48 Agency")
        assert console.line_with("Agency 151").startswith(">")
        people = sum(((a + k) % 9 + 1) * 3 for a in range(200) for k in range(100)) + 400
        assert console.line_with("52 Total").endswith(f"400 {people:,}")


async def test_spreadsheet_cells_paste_into_a_count_table(workspace):
    async with blank_form(workspace) as console:
        await console.type(goto(31) + paste("0\t1\r\n4\t1,200\tstray\r\n"))
        assert to_tables(console.on_disk)["public"] == {
            "fatalities": {"period": 0, "to_date": 1},
            "injured": {"period": 4, "to_date": "1,200; stray"},
        }


async def test_spreadsheet_cells_with_headings_make_a_resource_table(workspace):
    async with blank_form(workspace) as console:
        await console.type(goto(48) + paste("Agency\tEngine\tDozer\nCity\t3/8\t\nState\t1/2\t2/4\n"))
        assert resources(console) == {
            "kinds": ["Engine", "Dozer"],
            "agencies": [
                {"name": "City", "committed": {"Engine": "3/8"}},
                {"name": "State", "committed": {"Engine": "1/2", "Dozer": "2/4"}},
            ],
        }


def cells(console):
    return {row["name"]: row.get("committed", {}) for row in resources(console)["agencies"]}


async def test_a_paste_matches_by_name_says_what_changed_and_is_undone_at_once(workspace):
    pasted = "Agency\tDozer\tRescue Boats\nstate dnr\t\t5/15\nCity FD\t1/2\t2/8\nCounty\t1/2\t\n"
    async with form_of(workspace, flood()) as console:
        await console.type(goto(48) + paste(pasted))
        assert "2 agencies updated, 1 added, 1 new kind, personnel 105 to 112." in console.words
        assert cells(console) == {
            "City FD": {"Rescue Boat": "2/8", "Type 1 Engine": "11/44", "Dozer": "1/2"},
            "State DNR": {"Rescue Boat": "5/15"},
            "National Guard": {"Type 2 Helicopter": "3/13"},
            "County": {"Dozer": "1/2"},
        }
        await console.type("<c-z>")
        assert resources(console) == to_tables(flood())["resources"]


async def test_the_refusal_of_a_paste_goes_with_the_next(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type(goto(48) + paste("2/7\t1/2\n"))
        assert "no agency column" in console.words
        await console.type(paste("Town FD"))
        assert "no agency column" not in console.words


@pytest.mark.parametrize("count", [5, 9])
@pytest.mark.parametrize("cell", ["12/240", "3"], ids=["whole", "lacking personnel"])
async def test_five_kinds_fit_in_80_columns(workspace, count, cell):
    kinds = "\t".join(f"Type {number} Helicopter Module" for number in "123456789"[:count])
    rows = "".join(name + f"\t{cell}" * count + "\t25\n" for name in ("State Department of Forestry", "BLM"))
    async with blank_form(workspace) as console:
        await console.type(goto(48) + paste(f"Agency\t{kinds}\tOverhead\n{rows}") + "<tab>")
        assert console.line_with("BLM").split()[1:7] == [cell] * 5 + ["25"]
        assert "Type 1 Helicopter Module" in console.line_with("48-52")
