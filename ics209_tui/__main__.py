"""The `ics209` command. It imports next to nothing, so that the terminal is raw before a fast typist starts."""

import sys

_SCREEN_COMMANDS = ("new", "edit", "demo")


def _opens_a_screen(arguments: list[str]) -> bool:
    words = [word for before, word in zip(["", *arguments], arguments, strict=False) if before != "--data-dir"]
    command = next((word for word in words if not word.startswith("-")), _SCREEN_COMMANDS[0])
    return command in _SCREEN_COMMANDS and not {"-h", "--help", "--version"} & set(words)


def main() -> None:
    import gc
    import os

    from .terminal import line

    gc.set_threshold(50_000)  # start-up makes many objects and frees few
    if _opens_a_screen(sys.argv[1:]) and "_ICS209_COMPLETE" not in os.environ and not line.unusable():
        line.seize()
    try:
        from .cli import run

        sys.exit(run())
    finally:
        line.release()
        gc.freeze()  # or Python walks them all once more on its way out


if __name__ == "__main__":
    main()
