"""Fill in, check and send the ICS 209 Incident Status Summary.

The names in `__all__` are the public Python API; everything else in the package is internal.
"""

from .version import __version__

TYPE_CHECKING = False  # not typing's: importing that would delay the moment when the terminal is made raw
if TYPE_CHECKING:
    from .api import Finding, Ics209Error, check, load, render

__all__ = ["Finding", "Ics209Error", "__version__", "check", "load", "render"]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import api

    return getattr(api, name)
