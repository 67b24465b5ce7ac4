"""Running `ics209` in this process."""

import io
import json
import sys
from typing import NamedTuple
from unittest import mock

from ics209_tui import cli


class Result(NamedTuple):
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()

    @property
    def json(self):
        return json.loads(self.data)


def ics209(*arguments, stdin=b""):
    streams = [io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="\n") for data in (stdin, b"", b"")]
    with mock.patch.multiple(sys, **dict(zip(("stdin", "stdout", "stderr"), streams, strict=True))):
        status = cli.run(list(map(str, arguments)))
    for stream in streams:
        stream.flush()
    return Result(status, streams[1].buffer.getvalue(), streams[2].buffer.getvalue().decode())


def ok(*arguments, stdin=b""):
    result = ics209(*arguments, stdin=stdin)
    assert result.status == 0, result.err
    return result


def submit(report, *more):
    return ok("submit", report, "--accept-warnings", "--fatalities-cleared", *more)


def without_the_clock(listing):
    """The rows of `list --json`, less what grows by the minute, so that two runs can be compared."""
    return [{name: value for name, value in row.items() if name != "minutes_late"} for row in listing.json]
