"""What an application's frequencies cost, as a guide."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from ..datafiles import read_toml
from ..errors import InputError
from ..explanation import Reading
from ..procedure.area_class import AREA_CLASSES
from ..scenario import HeightScenario
from ..scenario.application import MemberScenario
from ..text.emissions import parse_emissions

FEES = read_toml("fees.toml")
FEE_FREQUENCIES = Reading(
    "Für die Gebühr zählt jede verschiedene Frequenz des Gebiets und jeder Strecke, mit der Bandbreite ihrer "
    "Aussendung, ohne Angabe mit 12,5 kHz."
)
_USUAL_KHZ = 12.5
_LINK_CLASS = next(iter(AREA_CLASSES))


class Channel(NamedTuple):
    frequency_mhz: float
    bandwidth_khz: float


class Charge(NamedTuple):
    """The exclusive use of the frequencies of the service area or of one link."""

    units: int
    euros_each: float
    coordinated: bool


def _bandwidth_khz(emission: str) -> float:
    with suppress(InputError):  # a finding names it
        return max(each.bandwidth_hz for each in parse_emissions(emission)) / 1000
    return _USUAL_KHZ


def channels_of(scenario: MemberScenario) -> list[Channel]:
    """Those on which the member's stations send, its own first."""
    own = Channel(scenario.frequency_mhz, _bandwidth_khz(scenario.application.emission))
    if isinstance(scenario, HeightScenario):
        classes = scenario.mobile_classes
        return [
            own,
            *(Channel(each.frequency_mhz or own.frequency_mhz, _bandwidth_khz(each.emission)) for each in classes),
        ]
    return [own, own._replace(frequency_mhz=scenario.return_frequency_mhz or own.frequency_mhz)]


def _units(channels: Iterable[Channel]) -> int | None:
    """None if a frequency lies beyond the table."""
    widest_khz = dict(sorted(channels))
    units = 0
    for frequency_mhz, bandwidth_khz in widest_khz.items():
        if not (unit := next((each for each in FEES["units"] if frequency_mhz <= each["to_mhz"]), None)):
            return None
        units += math.ceil(round(bandwidth_khz / unit["khz"], 9))
    return units


@dataclass(frozen=True)
class Fees:
    """In euros."""

    charges: tuple[Charge, ...]

    @property
    def units(self) -> int:
        return sum(charge.units for charge in self.charges)

    def a_year(self, *, shared: bool) -> float:
        return sum(charge.units * charge.euros_each for charge in self.charges) * (
            FEES["shared_share"] if shared else 1
        )

    def once(self, *, shared: bool) -> float:
        """For the assignment."""
        return sum(
            Fees((charge,)).a_year(shared=shared)
            * FEES["months_once"]
            / 12
            * (FEES["coordinated_factor"] if charge.coordinated else 1)
            for charge in self.charges
        )


def fees_of(members: Iterable[tuple[MemberScenario, bool]], area_class: str) -> Fees | None:
    """From each member and whether it is coordinated abroad. None for a frequency that the table does not price."""
    members = list(members)
    bases = [(scenario, coordinated) for scenario, coordinated in members if isinstance(scenario, HeightScenario)]
    groups: list[tuple[Sequence[tuple[MemberScenario, bool]], str]] = [(bases, area_class)] if bases else []
    groups += [([member], _LINK_CLASS) for member in members if not isinstance(member[0], HeightScenario)]
    charges = []
    for group, name in groups:
        if (units := _units(channel for scenario, _ in group for channel in channels_of(scenario))) is None:
            return None
        charges.append(Charge(units, AREA_CLASSES[name]["euros"], any(coordinated for _, coordinated in group)))
    return Fees(tuple(charges))
