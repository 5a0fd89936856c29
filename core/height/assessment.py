"""A base station's application under the whole BFV. Nothing that is only looked at changes it."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..antenna.pattern import pattern_of
from ..border import BorderCheck, border_readings, check_border
from ..errors import PlanningError
from ..explanation import Finding, Reading
from ..lazy import cached_property
from ..methods import bfv
from ..procedure import FREE_SPACE_AT_FINDERS, Emitter, Finders, general_findings
from ..scenario import HeightScenario, Station
from ..terrain import Terrain
from . import findings, notes
from .compute import DirectionResult, compute_height
from .limits import Limits, compute_limits
from .mobiles import mobile_area
from .service import AreaService, Need, compute_need, compute_service


class Borders(NamedTuple):
    """§ 8. Without an applied-for output the base station's check is for 1 W, and tells only the highest one."""

    base: BorderCheck
    mobiles: BorderCheck | None


def check_base(scenario: HeightScenario, terrain: Terrain, *, skip_distant: bool = False) -> BorderCheck:
    how = scenario.frequency_mhz, scenario.power_w or 1, scenario.continuous
    return check_border(scenario.tx, *how, terrain, skip_distant=skip_distant)


def check_mobiles(scenario: HeightScenario, terrain: Terrain) -> BorderCheck | None:
    """None without their output or their area."""
    mobiles, area = scenario.mobiles, scenario.service_area
    if not mobiles.power_w or not area.stated:
        return None
    centre, radius_km, outline = mobile_area(area, scenario.tx.point, terrain)
    name = "Einsatzgebiet" if outline else ""  # its centre need not be the middle
    station = Station(name=name, lat=centre.lat, lon=centre.lon, height_m=mobiles.height_m, gain_dbd=mobiles.gain_dbd)
    how = mobiles.frequency_mhz or scenario.frequency_mhz, mobiles.power_w, scenario.continuous
    return check_border(station, *how, terrain, radius_km, outline=outline)


@dataclass(frozen=True, eq=False)
class HeightAssessment:
    """§ 8 takes longest, so it is added by `with_borders`; until then its finding is open."""

    scenario: HeightScenario
    terrain: Terrain = field(repr=False)
    finders: Finders = None
    borders: Borders | None = None

    def with_borders(self, *, skip_distant: bool = False) -> "HeightAssessment":
        base = check_base(self.scenario, self.terrain, skip_distant=skip_distant)
        complete = replace(self, borders=Borders(base, check_mobiles(self.scenario, self.terrain)))
        kept = ("limits", "binding", "service", "need", "general")
        vars(complete).update({name: value for name, value in vars(self).items() if name in kept})
        return complete

    @cached_property
    def limits(self) -> Limits | None:
        return compute_limits(self.scenario, self.terrain)

    def direction(self, azimuth_deg: float, distance_km: float | None = None) -> DirectionResult:
        """One known direction on the terrain model, for its Rechenweg."""
        looking = {"direction_deg": azimuth_deg, "distance_km": distance_km, "paper_profile": None}
        return compute_height(self.scenario.replace(**looking), self.terrain)

    @cached_property
    def binding(self) -> DirectionResult | None:
        limits = self.limits
        return self.direction(limits.binding_deg) if limits and limits.known[limits.binding_deg] else None

    @cached_property
    def service(self) -> AreaService | str:
        """The map of § 9, or why there is none."""
        try:
            return compute_service(self.scenario, self.terrain)
        except PlanningError as error:
            return str(error)

    @cached_property
    def need(self) -> Need | str:
        """What the service area needs, or why that is not known."""
        if not self.scenario.service_area.stated:
            return findings.NO_AREA
        try:
            return compute_need(self.scenario, self.terrain) or "Das Gelände zum Rand des Gebiets ist unbekannt."
        except PlanningError as error:
            return str(error)

    @cached_property
    def general(self) -> list[Finding]:
        """§§ 4, 5 and 7."""
        scenario = self.scenario
        emitter = Emitter("", scenario.tx, pattern_of(scenario.tx), scenario.power_w)
        return general_findings(scenario, [emitter], self.terrain, self.finders)

    @cached_property
    def findings(self) -> list[Finding]:
        scenario = self.scenario
        if not bfv.applies(scenario.frequency_mhz):
            return [findings.erp_finding(scenario, None)]
        base, mobiles = self.borders or (None, None)
        return [
            findings.erp_finding(scenario, self.limits),
            *findings.base_border_findings(scenario, base),
            findings.service_finding(self.service if scenario.service_area.stated else findings.NO_AREA),
            findings.need_finding(scenario, self.need),
            findings.mobile_finding(scenario),
            *(replace(found, key="mobiles") for found in findings.mobile_border_findings(scenario, mobiles)),
            *self.general,
        ]

    @property
    def warnings(self) -> list[str]:
        found = notes.station_warnings(self.scenario, self.terrain, self.limits)
        if self.scenario.service_area.stated and isinstance(self.service, AreaService):
            found += self.service.coverage.warnings
        return list(dict.fromkeys(found))

    @property
    def readings(self) -> list[Reading]:
        used = notes.limit_readings(self.limits) if self.limits else []
        if isinstance(self.need, Need):
            used += [notes.NEED, notes.SERVICE]
        for check in filter(None, self.borders or ()):
            used += border_readings(check)
        return used + ([FREE_SPACE_AT_FINDERS] if self.general and self.scenario.power_w else [])
