"""The office that the operator's settings describe."""

from dataclasses import replace
from functools import lru_cache

from ..datafiles import DATA
from ..errors import InputError
from ..files.finders import office_finders
from ..interference.register import FoundRegister, Register
from ..office import Office
from ..settings import settings


@lru_cache(2)
def _changed(register: Register, name: str, *, confidential: bool) -> Register:
    return replace(register, name=name, confidential=confidential)


def _practice_register() -> Register:
    from .register import stored_register

    return _changed(stored_register(DATA / "practice_register.csv"), "Übungsregister (erfunden)", confidential=False)


def _register() -> FoundRegister:
    """The reader's messages quote cells, so a confidential file gets none of them."""
    from .register import stored_register  # most offices never need the reader

    chosen = settings()
    assert chosen.register
    try:
        return _changed(stored_register(chosen.register), chosen.register.name, confidential=not chosen.register_names)
    except InputError as error:
        return error if chosen.register_names else InputError("Bitte Pfad und Format von FUNKPLANER_REGISTER prüfen.")


def _transmitters() -> Register | str | None:
    if not (path := settings().transmitters):
        return None
    from .register import stored_register

    try:
        return stored_register(path)
    except InputError as error:
        return f"FUNKPLANER_TRANSMITTERS: {error}"


def configured_office() -> Office:
    return Office(
        office_finders(),
        settings().population,
        register=_register if settings().register else None,
        practice_register=_practice_register,
        transmitters=_transmitters(),
    )
