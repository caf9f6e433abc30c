"""How long work tells how far it is, and learns that it should stop."""


class Cancelled(Exception):
    """The user no longer wants the result."""


class Progress:
    def __init__(self) -> None:
        self.share: float | None = None
        """From 0 to 1, or None while it is not known."""
        self._cancelled = False

    def cancel(self) -> None:
        self._cancelled = True

    def report(self, share: float | None = None) -> None:
        """Raises Cancelled once the work has been cancelled."""
        if self._cancelled:
            raise Cancelled
        self.share = share
