"""The one family of exceptions whose messages are written for users."""


class FountainError(ValueError):
    """Something the user can put right. The message names the place and the cause."""


class FieldError(FountainError):
    """A wrong value in one named field, so that a form can explain it in place."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field
