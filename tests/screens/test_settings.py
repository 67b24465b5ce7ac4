from ics209_tui.desk.workspace import Workspace
from tests.support.console import opened


async def test_every_setting_comes_into_view_with_its_hint(workspace):
    async with opened(workspace) as console:
        await console.type("<c-o>settings<enter>")
        for setting in workspace.settings.editable:
            assert setting.label in console.text and f"{setting.key}: " in console.text and "{" not in console.text
            await console.type("<tab>")


async def test_page_down_goes_to_the_next_group_and_saves_on_the_way(workspace):
    async with opened(workspace) as console:
        await console.type("<c-o>settings<enter>Jo<pgdn><pgdn>mail.example<pgup>jo@example.org<esc>")
    typed = [workspace.settings[key] for key in ("preparer", "imap_host", "email_from")]
    assert typed == ["Jo", "mail.example", "jo@example.org"]


async def test_a_kiosk_shows_only_the_users_own(tmp_path):
    async with opened(Workspace(tmp_path / "data", kiosk=True)) as console:
        text = await console.type("<c-o>settings<enter><pgdn>")
    assert "preparer: Fills block 12" in text and "Password command" not in text and "Fetching" not in text


async def test_f1_is_help_here_too_and_keeps_what_is_being_typed(workspace):
    async with opened(workspace) as console:
        assert "Next group of settings" in await console.type("<c-o>settings<enter>J<f1>")
        await console.type("<f1>o<esc>")
    assert workspace.settings["preparer"] == "Jo"
