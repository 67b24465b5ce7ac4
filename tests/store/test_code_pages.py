"""A draft that is not Unicode is read as Windows-1252, and never in silence."""

from pathlib import Path

import pytest

from ics209_tui.store.code_pages import ASSUMED, encoding_assumed, encoding_doubt
from tests.support.commands import ics209

FOREIGN = [
    ("Пожар", "cp1251"),
    ("Ёж и я", "cp1251"),
    ("Юг Fire", "cp1251"),
    ("洪水", "gbk"),
    ("火", "gbk"),
    ("山火 Fire", "gbk"),
    ("산불", "cp949"),
    ("강", "cp949"),
    ("火災", "shift_jis"),
    ("大火", "big5"),
    ("Łódź flood", "cp1250"),
    ("Peña", "cp437"),
]
WESTERN = ["Cañón – “East…”", "Inundação à São João", "31°F, 1½ mi ±5 m², £5", "¿Está él aquí?", "Île-à-la-Crosse"]


def draft(name, encoding):
    return f'format = 1\n[incident]\nname = "{name}"\n'.encode(encoding)


@pytest.mark.parametrize(("name", "encoding"), FOREIGN)
def test_another_code_page_is_doubted(name, encoding):
    assert "save it as UTF-8" in encoding_doubt(draft(name, encoding))


@pytest.mark.parametrize("name", WESTERN)
def test_western_text_is_not_doubted(name):
    data = draft(name, "cp1252")
    assert (encoding_doubt(data), encoding_assumed(data)) == ("", ASSUMED)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_nothing_is_said_of_unicode(encoding):
    data = draft("Пожар 火", encoding)
    assert (encoding_doubt(data), encoding_assumed(data)) == ("", "")


@pytest.mark.parametrize("command", [["check"], ["render"], ["render", "--format", "json"]])
@pytest.mark.parametrize(("name", "encoding"), [("洪水", "gbk"), ("Peña", "cp1252"), ("Peña", "mac_roman")])
def test_a_command_says_once_what_it_assumed(command, name, encoding):
    Path("draft.toml").write_bytes(draft(name, encoding))
    result = ics209(*command, "draft.toml")
    assert (result.out + result.err).count(ASSUMED) == 1


def test_a_draft_that_its_code_page_breaks_names_that_cause():
    Path("draft.toml").write_bytes(draft("顔噴表ザ", "cp932"))  # the second byte of 表 is a backslash
    result = ics209("check", "draft.toml")
    assert (result.status, "save it as UTF-8" in result.err) == (2, True)
