"""Faults in the content of a file of numbers."""


class UnreadableError(Exception):
    """A fault in a file's content. The caller adds the file's name."""


class TooLargeError(UnreadableError):
    """A file past a limit, which is not worth a second try."""


class StrayWordsError(UnreadableError):
    """Words where numbers belong. The advice is for a record, and another reader may give its own."""

    def __init__(self, fault: str, advice: str) -> None:
        super().__init__(f"{fault} {advice}")
        self.fault = fault


class NoNumbersError(StrayWordsError):
    """A file of words alone."""
