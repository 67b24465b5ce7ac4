"""TOML text: parsing it within limits, and laying out a new file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import date, time
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING, Any

import tomli  # the same parser as tomllib, but compiled, which is three times quicker

from ..errors import Ics209Error
from ..form.keys import quote_key
from ..form.tables import Tables
from ..values.patterns import compile_on_use

if TYPE_CHECKING:
    from tomlkit import TOMLDocument

MAX_DEPTH = 20
# No group here is possessive: before 3.11.5, which Debian 12's Python is, that matches wrongly.
_STRING_OR_COMMENT = compile_on_use(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*(?:"{3,5}|\Z)|\'\'\'.*?(?:\'{3,5}|\Z)|"(?:[^"\\\n]++|\\.)*"?|'[^'\n]*+'?|#[^\n]*+''',
    re.S,
)
_HEADER_OR_SKIPPED = compile_on_use(rf"(^[ \t]*+\[[^\n]*+\n)|{_STRING_OR_COMMENT.pattern}", re.M | re.S)
_NO_BREAK_SPACE_OR_SKIPPED = compile_on_use(f"(\xa0)|{_STRING_OR_COMMENT.pattern}", re.S)
_KEY_STEP = r"\.[ \t]*+[\w-]++[ \t]*+"
_LONG_KEY = compile_on_use(
    rf"{_KEY_STEP}(?:{_KEY_STEP}){{{MAX_DEPTH - 1}}}"
)  # with one step apart, the search is quick
_CONTROL_CHARACTER = compile_on_use(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
# What to do about an error, by how the parser's message starts.
_HINTS = {
    "Invalid value": "Text needs quotes around it, and true and false are lower case",
    "Unescaped": "Write a backslash twice",
    "Invalid hex": "Write a backslash twice",
    "Expected newline": "Text needs quotes around it",
    "Illegal character '\\n'": "Close the quotes, or use three of them for several lines",
}


def comments(text: str) -> list[str]:
    if "#" not in text:
        return []
    return [found.rstrip() for found in _STRING_OR_COMMENT.findall(text) if found.startswith("#")]


def headers(text: str) -> list[re.Match[str]]:
    """Each line that opens a table, with its line end."""
    return [match for match in _HEADER_OR_SKIPPED.finditer(text) if match[1]]


def _is_too_deep(text: str) -> bool:
    """The parser recurses on brackets and is quadratic in dotted keys, so both are measured first."""
    bare = _STRING_OR_COMMENT.sub("s", text)
    depth = 0
    for bracket in re.findall(r"[][{}]", bare):
        if bracket in "[{":
            depth += 1
        elif depth > 0:
            depth -= 1
        if depth > MAX_DEPTH:
            return True
    return bool(_LONG_KEY.search(bare))


def _with_plain_spaces(text: str) -> str:
    """Text copied from a web page has no-break spaces, which TOML allows only in strings and comments."""
    if "\xa0" not in text:
        return text
    return _NO_BREAK_SPACE_OR_SKIPPED.sub(lambda match: " " if match[1] else match[0], text)


def _explained(error: tomli.TOMLDecodeError, text: str) -> str:
    cause, _, where = str(error).rpartition(" (at ")
    line = re.match(r"line (\d+)", where)
    line_number = line[1] if line else len(text.splitlines())
    message = f"line {line_number}: {cause}."
    for start, hint in _HINTS.items():
        if cause.startswith(start):
            return f"{message} {hint}."
    return message


def parse(text: str) -> Tables:
    if _is_too_deep(text):
        raise Ics209Error(f"It is nested more than {MAX_DEPTH} deep, which is the limit.")
    try:
        return tomli.loads(_with_plain_spaces(text), parse_float=Decimal)  # so that 1.50 stays as it was typed
    except tomli.TOMLDecodeError as error:
        raise Ics209Error(_explained(error, text)) from None
    except (ValueError, InvalidOperation):
        raise Ics209Error("It holds a number too large to read.") from None


def editable(text: str) -> TOMLDocument:
    """A text that `parse` takes, with its comments and order."""
    import tomlkit

    if text and not text.endswith("\n"):  # or what is added would run on from the last line
        text += "\n"
    try:
        return tomlkit.parse(_with_plain_spaces(text))
    except ValueError as error:
        raise Ics209Error(f"The file is written in a way that cannot be changed from here: {error}.") from None


def _quoted(text: str) -> str:
    """Our own quoting, because tomlkit writes some escapes of TOML 1.1, which tomllib cannot read."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    if not escaped.isprintable():
        escaped = _CONTROL_CHARACTER.sub(lambda found: f"\\u{ord(found[0]):04x}", escaped)
    if "\n" in text:
        return f'"""\n{escaped}"""'
    return f'"{escaped}"'


def literal(value: Any) -> str:
    """The value as it stands after an equals sign."""
    if isinstance(value, str):
        return _quoted(value)
    if type(value) is int:
        return str(value)
    if isinstance(value, list):
        items = ", ".join(literal(item) for item in value)
        return f"[{items}]"
    if isinstance(value, dict):
        pairs = ", ".join([f"{quote_key(name)} = {literal(inner)}" for name, inner in value.items()])
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, date | time):
        return value.isoformat()
    return str(value).lower().replace("infinity", "inf")


def _is_agency_rows(name: str, value: Any) -> bool:
    if name != "agencies" or not isinstance(value, list) or not value:
        return False
    return all(type(row) is dict for row in value)


def _lines(table: Tables, path: str) -> Iterator[str]:
    """Top-level tables and agencies get headers of their own, below the table's plain keys. The rest are inline."""
    headed = {}
    for name, value in table.items():
        if type(value) is str:
            yield f"{quote_key(name)} = {_quoted(value)}"
        elif _is_agency_rows(name, value) or (not path and isinstance(value, dict)):
            headed[name] = value
        else:
            yield f"{quote_key(name)} = {literal(value)}"
    for name, value in headed.items():
        inner_path = f"{path}.{quote_key(name)}".lstrip(".")
        if isinstance(value, dict):
            yield f"\n[{inner_path}]"
            yield from _lines(value, inner_path)
            continue
        for row in value:
            yield f"\n[[{inner_path}]]"
            yield from _lines(row, inner_path)


def layout(tables: Tables) -> str:
    """The text of a new file."""
    return "\n".join(_lines(tables, path="")) + "\n"
