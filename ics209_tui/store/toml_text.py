"""TOML text: parsing it within limits, and laying out a new file."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from datetime import date, time
from decimal import Decimal, InvalidOperation
from typing import Any

from ..errors import Ics209Error
from ..form.keys import quote_key
from ..form.tables import Tables

MAX_DEPTH = 20
# No group here is possessive: before 3.11.5, which Debian 12's Python is, that matches wrongly.
_STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*(?:"{3,5}|\Z)|\'\'\'.*?(?:\'{3,5}|\Z)|"(?:[^"\\\n]++|\\.)*"?|'[^'\n]*+'?|#[^\n]*+''',
    re.S,
)
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MAX_DEPTH}}}")
_HINTS = {
    "Invalid value": "Text needs quotes around it, and true and false are lower case",
    "Unescaped": "Write a backslash twice",
    "Invalid hex": "Write a backslash twice",
    "Expected newline": "Text needs quotes around it",
    "Illegal character '\\n'": "Close the quotes, or use three of them for several lines",
}


def comments(text: str) -> list[str]:
    return [found.rstrip() for found in _STRING_OR_COMMENT.findall(text) if found[0] == "#"] if "#" in text else []


def headers(text: str) -> list[re.Match[str]]:
    """Each line that opens a table, with its line end."""
    found = re.finditer(rf"(?m)(^[ \t]*+\[[^\n]*+\n)|{_STRING_OR_COMMENT.pattern}", text, re.S)
    return [match for match in found if match[1]]


def _refuse_deep_nesting(text: str) -> None:
    """The parser recurses on brackets and is quadratic in dotted keys, so both are measured first."""
    bare = _STRING_OR_COMMENT.sub("s", text)
    depth = 0
    for bracket in re.findall(r"[][{}]", bare):
        depth = depth + 1 if bracket in "[{" else max(depth - 1, 0)
        if depth > MAX_DEPTH:
            break
    if depth > MAX_DEPTH or _LONG_KEY.search(bare):
        raise Ics209Error(f"It is nested more than {MAX_DEPTH} deep, which is the limit.")


def parse(text: str) -> Tables:
    _refuse_deep_nesting(text)
    if "\xa0" in text:  # text copied from a web page has no-break spaces, which TOML allows only in strings
        text = re.sub(f"(\xa0)|{_STRING_OR_COMMENT.pattern}", lambda m: " " if m[1] else m[0], text, flags=re.S)
    try:
        return tomllib.loads(text, parse_float=Decimal)  # so that 1.50 stays as it was typed
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).rpartition(" (at ")
        line = re.match(r"line (\d+)", where)
        hint = next((f". {hint}" for start, hint in _HINTS.items() if cause.startswith(start)), "")
        raise Ics209Error(f"line {line[1] if line else len(text.splitlines())}: {cause}{hint}.") from None
    except (ValueError, InvalidOperation):
        raise Ics209Error("It holds a number too large to read.") from None


def literal(value: Any) -> str:
    """Our own quoting, because tomlkit writes some escapes of TOML 1.1, which tomllib cannot read."""
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace('"', '\\"')
        if not escaped.isprintable():
            escaped = re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04x}", escaped)
        return f'"""\n{escaped}"""' if "\n" in value else f'"{escaped}"'
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, dict):
        pairs = ", ".join(f"{quote_key(name)} = {literal(inner)}" for name, inner in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, date | time):
        return value.isoformat()
    return str(value).lower().replace("infinity", "inf")


def _lines(path: str, table: Tables) -> Iterator[str]:
    def is_rows(name: str) -> bool:
        rows = table[name]
        return name == "agencies" and isinstance(rows, list) and bool(rows) and all(type(row) is dict for row in rows)

    below = [name for name in table if is_rows(name) or (not path and isinstance(table[name], dict))]
    yield from (f"{quote_key(name)} = {literal(value)}" for name, value in table.items() if name not in below)
    for name in below:
        inner = f"{path}.{quote_key(name)}".lstrip(".")
        for row in table[name] if is_rows(name) else [table[name]]:
            yield f"\n[[{inner}]]" if is_rows(name) else f"\n[{inner}]"
            yield from _lines(inner, row)


def layout(tables: Tables) -> str:
    return "\n".join(_lines("", tables)) + "\n"
