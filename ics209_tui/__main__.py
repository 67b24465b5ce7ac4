"""The `ics209` command. It imports next to nothing, so that the terminal is raw before a fast typist starts."""

import sys

_SCREEN_COMMANDS = ("new", "edit", "demo")


def _opens_a_screen(arguments: list[str]) -> bool:
    words = [word for before, word in zip(["", *arguments], arguments, strict=False) if before != "--data-dir"]
    command = next((word for word in words if not word.startswith("-")), _SCREEN_COMMANDS[0])
    return command in _SCREEN_COMMANDS and not {"-h", "--help", "--version"} & set(words)


def main() -> None:
    import os

    from .terminal import line

    if _opens_a_screen(sys.argv[1:]) and "_ICS209_COMPLETE" not in os.environ and not line.unusable():
        line.seize()
    try:
        from .cli import run

        sys.exit(run())
    finally:
        line.release()


if __name__ == "__main__":
    main()
