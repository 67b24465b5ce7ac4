"""The `ics209` command. It imports next to nothing, so that the terminal is raw before a fast typist starts."""

import sys

_SCREEN_COMMANDS = ("new", "edit", "demo")
_ONLY_PRINTING = ("-h", "--help", "--version")


def _opens_a_screen(arguments: list[str]) -> bool:
    words = []
    remaining = iter(arguments)
    for word in remaining:
        if word == "--data-dir":
            next(remaining, None)  # the folder's name is no command
        else:
            words.append(word)
    if any(word in _ONLY_PRINTING for word in words):
        return False
    commands = [word for word in words if not word.startswith("-")]
    return not commands or commands[0] in _SCREEN_COMMANDS


def _write_utf_8_to_pipes() -> None:
    """Windows gives a pipe or a file its old code page, which lacks most letters. A console has UTF-8 already."""
    import io

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def main() -> None:
    import gc
    import os

    from .terminal import line

    gc.set_threshold(50_000)  # the program makes many objects and frees few
    if sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ:
        _write_utf_8_to_pipes()
    is_completing = "_ICS209_COMPLETE" in os.environ
    if _opens_a_screen(sys.argv[1:]) and not is_completing and not line.unusable():
        line.seize()
        gc.disable()  # until the screen's modules are imported: see `app.run`
    try:
        from .cli import run

        sys.exit(run())
    finally:
        line.release()
        gc.freeze()  # or Python walks them all once more on its way out


if __name__ == "__main__":
    main()
