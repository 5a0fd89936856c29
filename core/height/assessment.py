"""A base station's application under the whole BFV, and its verdict. Nothing that is only looked at changes it."""

from dataclasses import dataclass, field

from ..antenna.pattern import pattern_of
from ..border import BORDER_PENDING, BorderCheck, border_readings, check_border, coordination_summary
from ..border.scope import OUTSIDE_THE_BANDS, abroad_findings, without_force
from ..errors import PlanningError, UnknownTerrainError
from ..explanation import Finding, Party, Reading, Status, Verdict, gravest, verdict_of
from ..interference.check import Compatibility
from ..interference.findings import REGISTER_PENDING, RegisterCheck, check_register, compatibility_finding
from ..lazy import cached_property
from ..methods import bfv
from ..office import Office
from ..procedure import (
    FREE_SPACE_AT_FINDERS,
    Emitter,
    emission_findings,
    general_findings,
    ground_findings,
    wish_findings,
)
from ..scenario import HeightScenario, Station
from ..scenario.entries import Entry
from ..terrain import Terrain, profiles
from . import findings, notes
from .both_ways import BOTH_WAYS, BothWays, both_ways
from .compute import DirectionResult, compute_height
from .entries import own_entries
from .limits import Limits, compute_limits
from .mobiles import mobile_area
from .service import AreaService, Need, compute_service, too_far


@dataclass(frozen=True, eq=False)
class HeightAssessment:
    """Each part is computed when it is first asked for. The `…_so_far` do without § 8 and the register."""

    scenario: HeightScenario
    terrain: Terrain = field(repr=False)
    office: Office

    def require_ground(self) -> None:
        """Raises UnknownTerrainError unless the site's ground is known or stated."""
        tx = self.scenario.tx
        try:
            profiles.site_ground(tx.point, tx.ground_m, profiles.model_height_m(self.terrain, tx.point), "Standort")
        except UnknownTerrainError as error:
            abroad = [found.sentence for found in self.abroad if self.terrain.info.real]
            raise UnknownTerrainError(" ".join([str(error), *abroad])) from None

    @cached_property
    def limits(self) -> Limits | None:
        return compute_limits(self.scenario, self.terrain)

    @cached_property
    def binding(self) -> DirectionResult | None:
        """The direction that binds under § 11, if its ground is known."""
        if not (limits := self.limits) or not limits.known[limits.binding_deg]:
            return None
        looking = {"direction_deg": limits.binding_deg, "distance_km": None, "paper_profile": None}
        return compute_height(self.scenario.replace(**looking), self.terrain)

    def _service_of(self, scenario: HeightScenario) -> AreaService | str:
        try:
            return compute_service(scenario, self.terrain)
        except PlanningError as error:
            return str(error)

    @cached_property
    def service(self) -> AreaService | str:
        """The map of § 9, or why there is none."""
        return self._service_of(self.scenario)

    @cached_property
    def need(self) -> Need | str:
        """What the service area needs by that map, or why that is not known."""
        if not self.scenario.service_area.stated:
            return findings.NO_AREA
        service = self.service if self.scenario.power_w else self._service_of(self.scenario.replace(power_w=1))
        return service if isinstance(service, str) else service.need or "Das Gelände des Gebiets ist unbekannt."

    def _check_base(self, *, skip_distant: bool) -> BorderCheck:
        scenario = self.scenario
        how = scenario.frequency_mhz, scenario.power_w or 1, scenario.continuous
        return check_border(scenario.tx, *how, self.terrain, skip_distant=skip_distant)

    def _check_mobiles(self, party: Party, *, skip_distant: bool) -> BorderCheck:
        scenario, mobiles = self.scenario, self.scenario.mobiles_of(party)
        centre, radius_km, outline = mobile_area(scenario.service_area, scenario.tx.point, self.terrain)
        name = "Einsatzgebiet" if outline else ""  # its centre need not be the middle
        station = Station(name=name, **centre._asdict(), height_m=mobiles.height_m, gain_dbd=mobiles.gain_dbd)
        how = mobiles.frequency_mhz or scenario.frequency_mhz, mobiles.power_w or 1, scenario.continuous
        return check_border(station, *how, self.terrain, radius_km, skip_distant=skip_distant, outline=outline)

    @cached_property
    def base_border(self) -> BorderCheck:
        """§ 8. Without an applied-for output it is for 1 W, and tells only the highest one."""
        return self._check_base(skip_distant=True)

    def _mobile_checks(self, *, skip_distant: bool) -> dict[Party, BorderCheck]:
        usable = self.scenario.service_area.stated and not too_far(self.scenario)
        parties = self.scenario.mobile_parties if usable else []
        return {party: self._check_mobiles(party, skip_distant=skip_distant) for party in parties}

    @cached_property
    def mobile_borders(self) -> dict[Party, BorderCheck]:
        """§ 8 for each class with an output; empty without a usable area."""
        return self._mobile_checks(skip_distant=True)

    @property
    def borders(self) -> dict[Party, BorderCheck]:
        """§ 8 for all whose output is stated."""
        return ({Party.BASE: self.base_border} if self.scenario.power_w else {}) | self.mobile_borders

    def whole_borders(self) -> dict[Party, BorderCheck]:
        """The same with the distant neighbours, which change no answer."""
        base = {Party.BASE: self._check_base(skip_distant=False)} if self.scenario.power_w else {}
        return base | self._mobile_checks(skip_distant=False)

    @cached_property
    def both_ways(self) -> dict[Party, BothWays]:
        """For each class with an output; empty without a service area and its map."""
        scenario = self.scenario
        if not (scenario.mobile_parties and scenario.service_area.stated and isinstance(self.service, AreaService)):
            return {}
        return {party: both_ways(scenario, party, self.service, self.terrain) for party in scenario.mobile_parties}

    @cached_property
    def general(self) -> list[Finding]:
        """§§ 4, 5 and 7."""
        scenario = self.scenario
        emitter = Emitter(Party.BASE, "", scenario.tx, pattern_of(scenario.tx), scenario.power_w)
        return general_findings(scenario, [emitter], self.terrain, self.office.finders)

    @cached_property
    def abroad(self) -> list[Finding]:
        """Empty for a site that is within the country, or may be."""
        return abroad_findings({Party.BASE: self.scenario.tx.point}, self.terrain)

    @cached_property
    def entries(self) -> list[Entry]:
        """What is set against the register; nothing without an output."""
        return own_entries(self.scenario, self.terrain)

    @cached_property
    def compatibility(self) -> RegisterCheck:
        if not bfv.applies(self.scenario.frequency_mhz):
            return OUTSIDE_THE_BANDS
        register = self.office.register_on(self.terrain)
        return check_register(self.entries, register, self.terrain, self.scenario.application.own_rows)

    def _with(self, base: list[Finding], mobiles: list[Finding], among_others: Finding) -> list[Finding]:
        """All findings, with those of § 8 and of the register as given."""
        scenario, stated = self.scenario, self.scenario.application
        if not bfv.applies(scenario.frequency_mhz):
            return [OUTSIDE_THE_BANDS]
        found = [
            findings.erp_finding(scenario, self.limits),
            *base,
            findings.service_finding(scenario, self.service if scenario.service_area.stated else findings.NO_AREA),
            findings.need_finding(scenario, self.need),
            *(findings.mobile_finding(scenario, party) for party in scenario.mobile_parties or [Party.MOBILES]),
            *mobiles,
            *(ways.finding for ways in self.both_ways.values()),
            among_others,
            *self.general,
            *emission_findings(stated.emission, digital=scenario.digital),
            *findings.mobile_emission_findings(scenario),
            *ground_findings(scenario.tx, Party.BASE, self.terrain),
            *wish_findings(stated.coordination_wanted, base + mobiles),
        ]
        return [*self.abroad, *map(without_force, found)] if self.abroad else found

    @cached_property
    def findings_so_far(self) -> list[Finding]:
        among_others = REGISTER_PENDING if self.office.register else compatibility_finding(self.compatibility)
        return self._with([BORDER_PENDING], [], among_others)

    @cached_property
    def findings(self) -> list[Finding]:
        return self._with(
            findings.base_border_findings(self.scenario, self.base_border),
            findings.mobile_border_findings(self.scenario, self.mobile_borders),
            compatibility_finding(self.compatibility),
        )

    @property
    def verdict_so_far(self) -> Verdict:
        return verdict_of(self.findings_so_far)

    @cached_property
    def verdict(self) -> Verdict:
        if self.abroad or not bfv.applies(self.scenario.frequency_mhz):
            return verdict_of(self.findings)
        answers = [check.coordination for check in self.borders.values()]
        spared = ""
        if self.scenario.power_w and set(answers) == {"no"}:
            all_checked = self.mobile_borders or not self.scenario.mobile_parties
            spared = "Keine Koordinierung nötig." if all_checked else "Die Basisstation braucht keine Koordinierung."
        due = coordination_summary(self.borders, gravest(self.findings))
        return verdict_of(self.findings, [due, (Status.PASSED, spared)])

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
        if self.both_ways:
            used.append(BOTH_WAYS)
        if self.scenario.protected_is_guide:
            used.append(notes.ANALOGUE_GUIDE)
        for check in (self.base_border, *self.mobile_borders.values()):
            used += border_readings(check)
        if self.general and self.scenario.power_w:
            used.append(FREE_SPACE_AT_FINDERS)
        return used + (self.compatibility.readings if isinstance(self.compatibility, Compatibility) else [])
