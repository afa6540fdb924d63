"""The named ways in which a procedure declines to give an answer."""


class SettingError(ValueError):
    """A setting or request that cannot work, whatever the data."""


class ProcedureError(Exception):
    """The data did not allow an answer. `status` names the outcome in stored rows."""

    status = "declined"


class InvalidResult(ProcedureError):
    """The procedure returned something that is no answer. That is a fault, not a refusal."""

    status = "invalid"


class DegenerateData(ProcedureError):
    """The data have no spread to estimate a variance from: they are constant or tied."""

    status = "degenerate"


class InsufficientData(ProcedureError):
    """There are too few observations; `needed` is how many the next step takes."""

    status = "insufficient_data"

    def __init__(self, needed: int, available: int, reason: str = "") -> None:
        super().__init__(needed, available, reason)
        self.needed = needed
        self.available = available
        self.reason = reason

    def __str__(self) -> str:
        why = f" ({self.reason})" if self.reason else ""
        return f"needs at least {self.needed:,} observations but has {self.available:,}{why}"
