"""The office that the operator's settings describe."""

from ..office import Office
from ..settings import settings
from .finders import office_finders


def configured_office() -> Office:
    return Office(office_finders(), settings().population)
