"""A narrative in the user's own text editor."""

from __future__ import annotations

import os
import shlex
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...errors import Ics209Error
from ...form.identity import digest
from ...store.code_pages import encoding_doubt
from ...store.files import decode, make_data_folder, read_bytes, writing
from ...store.settings import personal_folder
from .editing import Editing

_AT_ONCE = 1.0  # seconds; an editor that ends sooner has probably left the file to a window of its own


class Edited(NamedTuple):
    text: str
    remark: str = ""  # anything that the user should be told


def _words_of(command: str) -> list[str]:
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split = True
    lexer.commenters = ""
    if sys.platform == "win32":
        lexer.escape = ""  # a backslash parts folders there
    return list(lexer)


def editor_command() -> list[str]:
    """The words of $VISUAL or $EDITOR. No shell sees them, nor the file's name."""
    variable = next((name for name in ("VISUAL", "EDITOR") if os.environ.get(name, "").strip()), None)
    if variable is None:
        raise Ics209Error("No editor is named. Set VISUAL or EDITOR, as in EDITOR=nano, before starting ics209.")
    setting = os.environ[variable].strip()
    if shutil.which(setting):  # a path with spaces in it needs no quotes
        return [setting]
    try:
        program, *options = _words_of(setting)
    except ValueError as error:
        raise Ics209Error(f"{variable} cannot be read as a command: {str(error).lower()}.") from error
    found = shutil.which(os.path.expanduser(program))
    if found is None:
        raise Ics209Error(f'{variable} names "{program}", which is not a program here. The text is unchanged.')
    return [found, *options]


def _read(path: Path) -> Edited:
    data = read_bytes(path)
    text = decode(data).rstrip("\n")
    if "\0" in text:
        raise Ics209Error(f"{path}: It is not plain text.")
    return Edited(text, encoding_doubt(data))


class OutsideEdit:
    """One field's trips to the editor. A file stays until its text is in the draft, so a dropped link loses none."""

    def __init__(self, editing: Editing, key: str) -> None:
        library = editing.workspace.library
        if library.kiosk:
            raise Ics209Error("No other program can be run here. F1 lists the keys that edit.")
        self._folder = personal_folder(library) / "editing"
        report = editing.report
        identity = f"{editing.draft.path.absolute()} {report.record.sequence or ''} {report.dotted(key)}"
        self._prefix = f"block-{report.edition.block_of(key)}-{digest(identity, 8)}-"
        self._path: Path | None = None

    def _files(self) -> list[Path]:
        return sorted(self._folder.glob(f"{self._prefix}*.txt"), key=os.path.getmtime)

    def left_behind(self, text: str) -> str:
        """What an earlier trip saved and never brought back, unless it is just `text`."""
        with suppress(OSError, Ics209Error):
            for path in reversed(self._files()):
                saved = _read(path).text
                if saved.strip() not in ("", text.strip()):
                    self._path = path
                    return saved
                path.unlink()
        return ""

    def _write(self, text: str) -> Path:
        with writing(self._folder):
            make_data_folder(self._folder)
            handle, name = tempfile.mkstemp(prefix=self._prefix, suffix=".txt", dir=self._folder)
            with open(handle, "w", encoding="utf-8", errors="replace") as file:
                file.write(f"{text}\n" if text else "")
        return Path(name)

    def run(self, text: str, command: list[str], run_program: Callable[[list[str]], int]) -> Edited:
        """The text as the editor saved it. Call `forget` once that is safe."""
        text = text.rstrip("\n")
        path = self._write(text)
        self.forget()
        self._path = path
        started = time.monotonic()
        status = run_program([*command, str(path)])
        try:
            edited = _read(path)
        except Ics209Error as error:
            raise Ics209Error(f"The text is unchanged, because the editor's file cannot be used. {error}") from error
        if status:
            ending = f"was stopped by signal {-status}" if status < 0 else f"failed, with status {status}"
            offer = " ^E offers what it saved." if edited.text != text else ""
            raise Ics209Error(f"{Path(command[0]).name} {ending}, so the text is unchanged.{offer}")
        if edited.text == text and time.monotonic() - started < _AT_ONCE:
            return Edited(text, 'The editor ended at once. If it opens a window, make it wait, as in "code --wait".')
        return edited

    def forget(self) -> None:
        """Removes the file, and any backup that the editor made of it."""
        if self._path:
            with suppress(OSError):
                for path in list(self._folder.glob(f"*{self._path.stem}*")):
                    path.unlink()
