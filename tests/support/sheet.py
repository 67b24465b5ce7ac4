"""Keys for the submit sheet."""

HOLD = "<c-t>"
CLEAR = "<c-k>cleared<enter>"
KEEP = "<c-k>"


def submitting(name="SUBMIT", answers=""):
    """From the form to a filed report. The default name is for a draft that is signed already, or is incomplete.

    `answers` are for the sheet's questions, in order: HOLD or CLEAR for new deaths, and KEEP for a clash, for blanks
    in required blocks, and for each thing that still stands.
    """
    return f"<c-r>s{answers}{name}<enter>"
