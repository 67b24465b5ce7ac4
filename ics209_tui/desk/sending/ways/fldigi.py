"""Sending by radio: text, through fldigi."""

from __future__ import annotations

from functools import partial

from ...radios import FLDIGI
from . import on_air

addresses = on_air.addresses
deliver = partial(on_air.deliver_through, FLDIGI)
