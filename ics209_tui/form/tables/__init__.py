"""A report as the nested tables of a draft, and back."""

from .layout import FORMAT, Tables, normal_key
from .reading import from_tables
from .writing import to_tables

__all__ = ["FORMAT", "Tables", "from_tables", "normal_key", "to_tables"]
