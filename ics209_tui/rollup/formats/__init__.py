"""The roll-up's formats. Every command imports this table, so a writer is imported only when it is wanted."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..model import Rollup


class RollupFormat(NamedTuple):
    name: str  # as --format takes it
    title: str
    suffix: str
    menu_letter: str
    writer: str  # "module:function", in this package

    def write(self, rollup: Rollup) -> bytes:
        module, _, function = self.writer.partition(":")
        writer: Callable[[Rollup], bytes] = getattr(import_module(f".{module}", __package__), function)
        return writer(rollup)


ROLLUP_FORMATS = {
    format.name: format
    for format in (
        RollupFormat("text", title="Text", suffix="txt", menu_letter="t", writer="text:write"),
        RollupFormat("markdown", title="Markdown", suffix="md", menu_letter="m", writer="markdown:write"),
        RollupFormat("csv", title="CSV, for a spreadsheet", suffix="csv", menu_letter="c", writer="data:write_csv"),
        RollupFormat("json", title="JSON", suffix="json", menu_letter="j", writer="data:write_json"),
        RollupFormat("geojson", title="GeoJSON, for a map", suffix="geojson", menu_letter="g", writer="geojson:write"),
    )
}
