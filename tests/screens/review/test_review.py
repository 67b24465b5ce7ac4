import errno
import os
import re
import socket
from pathlib import Path

import pytest

from ics209_tui import load, render
from ics209_tui.form.conflicts import conflict_list, conflicts
from ics209_tui.form.record import CONFLICTS
from ics209_tui.store.shared_draft import SharedDraft
from tests.support.commands import ok, submit
from tests.support.console import form_of
from tests.support.keys import goto, menu
from tests.support.mail_server import PASSWORD, mail_server
from tests.support.network import LOOPBACK
from tests.support.samples import FLOOD, flood


async def test_every_finding_is_listed_and_enter_goes_to_it(workspace):
    async with form_of(workspace, flood({"location.city": "", "outlook.final_cost": "lots"})) as console:
        await console.type("<c-r>")
        assert [line[1:12] for line in console.lines if "Block" in line] == ["! Block 46:", "? Block 18:"]
        await console.type("<down><enter>")
        assert console.field == "location.city"


@pytest.mark.parametrize(("key", "format"), [("t", "text"), ("m", "markdown"), ("j", "json"), ("p", "pdf")])
async def test_the_preview_gives_the_size_and_is_saved(workspace, key, format):
    expected = render(flood(), format)
    async with form_of(workspace, flood()) as console:
        assert f"{format}: {len(expected):,} bytes" in await console.type(f"<c-r>f{key}")
        await console.type("wout.file<enter>")
    assert Path("out.file").read_bytes() == expected


async def test_the_link_menu_gives_bytes_parts_and_airtime(workspace):
    parts = ok("render", FLOOD, "--link", "meshtastic").out.splitlines()
    async with form_of(workspace, flood()) as console:
        await console.type("<c-r><c-o>link<enter>")
        assert console.line_with("meshtastic").startswith(f"m meshtastic {sum(map(len, parts)):,} {len(parts)} 5 min")
        await console.type("my2<enter>")
        assert console.app.clipboard == parts[1] + "\n"


@pytest.mark.filterwarnings("ignore:Session.login_data")
async def test_a_failed_send_says_why_and_the_menu_tries_again(workspace):
    with mail_server("starttls", smtp_user="icp") as mailbox:
        mailbox.refusal = "451 Try later"
        async with form_of(workspace, flood()) as console:
            assert PASSWORD not in await console.type(f"<c-r>eeoc@example.org<enter>{PASSWORD}")
            await console.type("<enter>")
            await console.until("451 Try later")
            mailbox.refusal = None
            await console.type("<c-o>again<enter>")
            await console.until("Sent to eoc@example.org")
    assert len(mailbox.messages) == 1


async def test_a_full_disk_warns_keeps_the_work_and_offers_another_place(workspace, monkeypatch):
    replace = os.replace

    def full(source, target):
        if Path(target).name == "loose.toml":
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(source, target)

    monkeypatch.setattr(os, "replace", full)
    async with form_of(workspace, flood()) as console:
        await console.type("Kept")
        await console.until("NOT SAVED: No space left on device")
        assert "NOT SAVED" in await console.type("<tab><pgdn>")
        assert "NOT SAVED" not in await console.type("<c-s>elsewhere.toml<enter>")
    assert (load("elsewhere.toml").title, load("loose.toml").title) == ("Kept", "Mill Creek Flood")


@pytest.mark.parametrize(("key", "size"), [("<c-k>", "20 sq mi"), ("<c-t>", "30 sq mi")])
async def test_anothers_changes_appear_and_one_key_settles_a_conflict(workspace, key, size):
    async with form_of(workspace, flood()) as console:
        other = SharedDraft(Path("loose.toml"), user="clerk")
        other.report["incident.management"] = "Area Command"
        other.flush()
        await console.until("Area Command")
        await console.until("also here: clerk")
        await console.type(goto(7) + "30 sq mi" + goto(7))
        console.app.editing.draft.flush()
        other.report["incident.size"] = "20 sq mi"
        other.flush()
        other.close()
        await console.until("Two people changed Size or area")
        await console.type(key)
        assert (console.on_disk["incident.size"], conflicts(console.on_disk)) == (size, [])


async def test_typing_after_someone_submits_is_set_aside_and_changes_no_record(workspace):
    submit(FLOOD)
    ok("next", "Mill Creek Flood")
    async with form_of(workspace, "Mill Creek Flood") as console:
        filed = Path(submit("Mill Creek Flood", "--incomplete").out.strip())
        before = filed.read_bytes()
        await console.type(goto(28) + "Late news")
        await console.until("set aside")
        await console.type("<c-o>back to<enter><f3><end><enter>")
        assert (console.on_disk["summary.events"], console.report.sequence, console.report.revision) == (
            "Late news",
            2,
            1,
        )
    assert filed.read_bytes() == before


async def test_a_stalled_send_does_not_freeze_the_screen_and_its_end_is_told_wherever_the_user_is(workspace):
    with socket.create_server((LOOPBACK, 0)) as silent, mail_server(smtp_port=silent.getsockname()[1]):
        async with form_of(workspace, flood()) as console:
            assert "Sending to" in await console.type("<c-r>eeoc@example.org<enter>")
            assert "Still typing" in await console.type("<esc>Still typing")
            silent.accept()[0].close()
            await console.until("NOT SENT. Cannot send through")


@pytest.mark.parametrize(("key", "kept"), [("<c-k>", "Mine."), ("<c-t>", "Theirs.")])
async def test_a_conflict_in_the_field_being_typed_is_settled_by_what_this_screen_shows(workspace, key, kept):
    async with form_of(workspace, flood({"outlook.strategy": "Old."})) as console:
        other = SharedDraft(Path("loose.toml"))
        await console.type(goto(40) + "<c-u>Mine. ")
        console.app.editing.draft.flush()
        other.report["outlook.strategy"] = "Theirs."
        other.flush()
        other.close()
        await console.until('the other value is "Theirs."')
        assert console.line_with("Mine.").startswith("Mine.")
        await console.type(key)
        assert (console.on_disk["outlook.strategy"], conflicts(console.on_disk)) == (kept, [])


async def test_adding_to_someones_narrative_is_no_conflict(workspace):
    async with form_of(workspace, flood({"outlook.strategy": "Old."})) as console:
        await console.type(goto(40) + "<c-u>First. ")
        console.app.editing.draft.flush()
        other = SharedDraft(Path("loose.toml"))
        other.report["outlook.strategy"] += "Second."
        other.flush()
        other.close()
        await console.until("First. Second.")
        assert conflicts(console.on_disk) == []


async def test_a_draft_that_fits_two_incidents_is_warned_of_on_screen_as_by_check(workspace):
    for number in ("1", "2"):
        Path("other.toml").write_text(FLOOD.read_text().replace("001084", number))
        submit("other.toml")
    async with form_of(workspace, flood({"incident.number": ""})) as console:
        await console.type("<c-r>")
        assert "Another incident this year has this name" in console.words


async def test_the_menu_leaves_the_summary_out_and_a_link_does_too(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type("<c-r>")
        assert "Public, to date: 1 dead" in console.words
        await console.type("<c-o>summary<enter>")
        assert "Public, to date" not in console.words
        await console.type("<c-o>summary<enter>fb<c-o>summary<enter>")
        assert "Only text, markdown or eml opens with a summary." in console.words


async def test_the_summary_is_one_message_on_a_link(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type("<c-r>fs<c-o>link<enter>s")
        assert re.search(r"summary for sms: \d+ bytes, 1 part", console.words)
        assert "EXERCISE, DRAFT, SENSITIVE PARTS WITHHELD. Mill Creek Flood." in console.words


async def test_an_unverified_report_is_marked_and_gets_no_check_code(workspace):
    async with form_of(workspace, flood({"record.unverified": "true"})) as console:
        await console.type("<c-r>")
        assert "UNVERIFIED" in console.lines[0]
        await console.type("fk")
        assert "packed cannot be read without one" in console.words
        await console.type("w<enter>")
    (saved,) = Path().glob("*-unverified.txt")
    assert saved.read_text().endswith("END/UNVERIFIED\n")


async def test_a_wrong_form_in_the_settings_is_named_and_not_chosen(workspace):
    Path("form.pdf").write_text("no PDF at all")
    workspace.settings.change("pdf_form", "form.pdf")
    async with form_of(workspace, flood()) as console:
        await console.type("<c-r>fp")
        assert "It is not a PDF" in console.words
        assert "text: " in console.line_with("bytes")


async def test_two_endings_of_one_text_are_told_apart_and_both_can_be_kept(workspace):
    start = "The creek crested at 17.8 ft at 0215 and is falling slowly."
    theirs = conflict_list([("summary.events", f"{start} The levee holds.")])
    async with form_of(workspace, flood({"summary.events": f"{start} Boats are out.", CONFLICTS: theirs})) as console:
        await console.type(goto(28))
        assert '"...slowly. The levee holds.", not "...slowly. Boats are out."' in console.words
        await console.type(menu("keep both"))
        assert console.on_disk["summary.events"] == f"{start} Boats are out.\nThe levee holds."
        assert conflicts(console.on_disk) == []


async def test_saving_names_the_sensitive_blocks_that_it_includes(workspace):
    async with form_of(workspace, flood()) as console:
        await console.type("<c-r>w")
        assert "It includes sensitive blocks 31, 33. Save as" in console.words
        await console.type("<esc>xw")
        assert "It includes" not in console.words and "Save as" in console.words
