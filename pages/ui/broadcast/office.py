"""The office of this tab: the operator's, with the list of transmitters that the user has uploaded."""

from dataclasses import replace
from typing import NamedTuple

from core.commands.office import configured_office
from core.commands.register import register_of
from core.commands.register_list import RegisterList
from core.errors import InputError
from core.interference.register import Register
from core.office import Office

from ..workspace import workspace

TRANSMITTERS = "senderliste"
_BYTES_PER_ENTRY = 600


class _ReadList(NamedTuple):
    cases: RegisterList
    found: Register | str

    @property
    def size_bytes(self) -> int:
        return _BYTES_PER_ENTRY * len(self.cases)


def _uploaded() -> Register | str | None:
    """Read anew when the file or a column's meaning has changed."""
    entry, kept = workspace().lists.get(TRANSMITTERS), workspace().uploads.get(TRANSMITTERS)
    if not entry:
        return None
    if not kept or kept.cases is not entry.cases:
        try:
            if entry.cases.problem:
                raise InputError(entry.cases.problem)
            kept = _ReadList(entry.cases, register_of(entry.cases, entry.content, entry.name))
        except InputError as error:
            kept = _ReadList(entry.cases, f"Senderliste: {error}")
        workspace().uploads[TRANSMITTERS] = kept
    found: Register | str = kept.found
    return found


def tab_office() -> Office:
    return replace(configured_office(), uploaded_transmitters=_uploaded())
