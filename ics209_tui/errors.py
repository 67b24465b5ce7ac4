"""The failures that a user can cause or mend. Their text is shown as it is, never as a traceback."""


class Ics209Error(Exception):
    """A wrong call or an unreadable file."""

    exit_status = 2


class Refused(Ics209Error):
    """The report or message was understood, and cannot be accepted as it is."""

    exit_status = 1


class SendFailed(Ics209Error):
    """The other end could not be reached, or would not do as it was asked."""

    exit_status = 3
