"""The office's list of direction finders, for § 7 BFV."""

from ..application import Finders
from ..errors import InputError
from ..settings import settings


def office_finders() -> Finders:
    """What FUNKPLANER_DIRECTION_FINDERS names."""
    return InputError("Ihr Format wird nicht unterstützt.") if settings().direction_finders else None
