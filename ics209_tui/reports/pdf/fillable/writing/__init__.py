"""Filling the form: `planning` and `margins` make sheets, which `assembling` writes. These need reportlab too."""
