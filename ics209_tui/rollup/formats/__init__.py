"""The roll-up's formats. Every command imports this table, so a writer is imported only when it is wanted."""

from __future__ import annotations

from codecs import BOM_UTF8
from collections.abc import Callable
from importlib import import_module
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple

from ...errors import Ics209Error
from ...reports.formats import FOREIGN_ENDINGS

if TYPE_CHECKING:
    from ..model import Rollup
    from ..parts import Cover

_NOT_WRITTEN = {*FOREIGN_ENDINGS, "eml", "kml", "kmz", "gpx", "shp"} - {"csv"}  # these promise another kind of file
_OTHER_ENDINGS = {"markdown": "md"}


class RollupFormat(NamedTuple):
    name: str  # as --format takes it
    title: str
    suffix: str
    menu_letter: str
    writer: str  # "module:function", in this package
    is_bare: bool = False  # it has only rows, and no place for what a reader of the others is told
    is_binary: bool = False  # not for a screen
    has_chart: bool = False  # so its cover needs the trend
    file_start: bytes = b""  # goes before it in a file, and not in a pipe

    def write(self, rollup: Rollup, cover: Cover | None = None) -> bytes:
        from ..parts import NO_COVER

        module, _, function = self.writer.partition(":")
        writer: Callable[[Rollup, Cover], bytes] = getattr(import_module(f".{module}", __package__), function)
        return writer(rollup, cover or NO_COVER)


ROLLUP_FORMATS = {
    format.name: format
    for format in (
        RollupFormat("text", title="Text", suffix="txt", menu_letter="t", writer="text:write"),
        RollupFormat("markdown", title="Markdown", suffix="md", menu_letter="m", writer="markdown:write"),
        RollupFormat(
            "pdf", title="PDF", suffix="pdf", menu_letter="p", writer="pdf:write", is_binary=True, has_chart=True
        ),
        RollupFormat(
            "csv",
            title="CSV, for a spreadsheet",
            suffix="csv",
            menu_letter="c",
            writer="data:write_csv",
            is_bare=True,
            file_start=BOM_UTF8,  # without it, Excel reads the file as Windows-1252
        ),
        RollupFormat("json", title="JSON", suffix="json", menu_letter="j", writer="data:write_json"),
        RollupFormat(
            "geojson",
            title="GeoJSON, for a map",
            suffix="geojson",
            menu_letter="g",
            writer="geojson:write",
            is_bare=True,
        ),
    )
}


def format_for(file_name: str, otherwise: RollupFormat = ROLLUP_FORMATS["text"]) -> RollupFormat:
    """The format that a file's ending asks for. An ending that promises some other kind of file is refused."""
    ending = PurePath(file_name).suffix.removeprefix(".").lower()
    if ending in _NOT_WRITTEN:
        endings = ", ".join(f".{format.suffix}" for format in ROLLUP_FORMATS.values())
        raise Ics209Error(f"A roll-up cannot be written as .{ending}. Give the file one of these endings: {endings}.")
    ending = _OTHER_ENDINGS.get(ending, ending)
    return next((format for format in ROLLUP_FORMATS.values() if format.suffix == ending), otherwise)
