"""The one error and the one warning that users are meant to read."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the fix."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key  # The setting at fault, where there is just one.


class ProkopWarning(UserWarning):
    """A note on how the data was read, or on how far a result can be trusted."""
