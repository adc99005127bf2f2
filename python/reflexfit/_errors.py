"""The package's own exceptions."""


class InvalidInputError(ValueError):
    """A wrong setting, column or path. The message names the cause."""


class UnavailableError(RuntimeError):
    """This machine or Spark session cannot do what was asked. The message says what can."""
