"""Sending by radio: AX.25 frames, through a KISS TNC."""

from __future__ import annotations

from functools import partial

from ...radios import KISS
from . import on_air

addresses = on_air.addresses
deliver = partial(on_air.deliver_through, KISS)
