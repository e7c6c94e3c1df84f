"""The failures that the command line reports without a traceback."""

FAILS_AGAIN = "The same input will fail again."
"""It ends the stored cause of a job that nobody should be told to run again."""


class SilofitError(Exception):
    """A failure that silofit expects and explains. Its message says what went wrong."""

    exit_code = 1


class InputError(SilofitError, ValueError):
    """The input is not valid. The message names the file and the field, and says how to correct it."""

    exit_code = 2


class RepeatableError(SilofitError):
    """A failure that follows from the input, so that trying again cannot help."""


class UnhealthyCaseError(RepeatableError):
    """An analysis failed a numerical check, so its numbers cannot be trusted."""


class MissingLibraryError(SilofitError):
    """A system library is absent. The message names the package to install."""


class ResultNotice(UserWarning):
    """A warning that must be shown with the results, for example that a record is synthetic."""
