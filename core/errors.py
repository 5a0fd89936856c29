"""Failures that a user can cause or mend. Their text is German and fit to show."""


class PlanningError(ValueError):
    """There is no result, for the reason given."""


class InputError(PlanningError):
    """A wrong entry. `field` is its dotted path in the record that raised it, where one field is to blame."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class TerrainError(PlanningError):
    """A terrain source cannot be read or fetched."""


class UnknownTerrainError(PlanningError):
    """A site or path lies over ground of unknown height."""


def quoted(text: object) -> str:
    """A user's text for a message, cut to a readable length."""
    shown = " ".join(str(text).split())
    return f"„{shown if len(shown) <= 60 else shown[:59] + '…'}“"
