"""The user's own list of other stations."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import PlanningError
from ..geodesy import Point
from ..scenario.entries import Entry


class UnreadableRow(NamedTuple):
    """What is known of a row, or of the part of one, that gives no entry. `reason` may quote its cells."""

    row: int
    reason: str
    frequencies_mhz: tuple[float, ...] = ()
    """All on which it may send or receive; empty if they are unknown."""
    emission: str = ""
    point: Point | None = None
    name: str = ""
    network: str = ""


@dataclass(frozen=True, eq=False)
class Register:
    """`identity` changes with the file's content and with how it is read.

    While there are `questions` about columns, no frequency is free. They and the `notes` may quote cells.
    `assumptions` are the values that the user stated for all rows.
    """

    name: str
    identity: str
    entries: Sequence[Entry] = field(repr=False)
    unreadable: Sequence[UnreadableRow] = field(default=(), repr=False)
    questions: Sequence[str] = ()
    notes: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    confidential: bool = False
    """Nothing shows its rows' names and places."""

    @property
    def cache_key(self) -> str:
        return self.identity

    @property
    def row_count(self) -> int:
        return len({each.row for each in self.entries} | {each.row for each in self.unreadable})


FoundRegister = Register | PlanningError | None
"""The register in use, the reason why it cannot be read, or None without one."""
