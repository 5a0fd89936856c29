"""Everything that the BFV asks of a link, with or without a relay."""

from collections import deque
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from ..border import BORDER_PENDING, BorderCheck, border_findings, border_readings, check_border, coordination_summary
from ..border.scope import OUTSIDE_THE_BANDS, abroad_findings, without_force
from ..explanation import Finding, Outcome, Party, Reading, Rule, Verdict, gravest, verdict_of
from ..hcm import HcmEnd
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
from ..scenario import LinkScenario
from ..scenario.entries import Entry
from ..terrain import Terrain
from ..units import db_to_power
from . import summaries
from .compute import LinkResult
from .findings import level_finding, return_findings
from .notes import MEASUREMENT_DUE, tangent_warning
from .opinion import Opinion, opinion_finding, second_opinion
from .result import LinkEnd
from .route import Route, compute_route, route_warnings

BOTH_ENDS_SEND = Reading(
    "Für §§ 7 und 8 senden beide Enden einer Strecke mit derselben Leistung: der beantragten, sonst der nach § 10 "
    "zulässigen. Das Dämpfungsglied wirkt nur beim Empfang."
)
_OF_THE_PATH = Rule.LEVEL, Rule.RETURN_LEVEL, Rule.SECOND_OPINION
"""These hold abroad too."""
_RELAY_ANTENNAS = {Party.TX: Party.RELAY_TO_TX, Party.RX: Party.RELAY_TO_RX}
_SURVEYED: deque[Hashable] = deque(maxlen=8)
"""The last sites whose paths to the border were sampled, and so are still cached."""


def party_of(hop: LinkResult, end: LinkEnd) -> Party:
    """The end's antenna on this hop; a relay has two."""
    other = hop.rx if end is hop.tx else hop.tx
    return _RELAY_ANTENNAS[other.role] if end.role is Party.RELAY else end.role


def sending_mhz(hop: LinkResult, end: LinkEnd) -> float:
    """The frequency on which the end sends over this hop."""
    scenario = hop.scenario
    return scenario.frequency_mhz if end is hop.tx else scenario.return_frequency_mhz or scenario.frequency_mhz


def _title(hop: LinkResult, end: LinkEnd) -> str:
    """The same with the user's name for the site."""
    other = hop.rx if end is hop.tx else hop.tx
    return f"{end.title} zum {other.role}" if end.role is Party.RELAY else end.title


def _beside_findings(hop: LinkResult) -> tuple[str, ...]:
    """A hop's warnings, less what its level's finding says, and less the tangents where nothing depends on them."""
    spared = [MEASUREMENT_DUE] if hop.output_w else []
    if (tangents := tangent_warning(hop)) and not hop.tangents_decide:
        spared.append(tangents)
    return tuple(text for text in hop.warnings if text not in spared)


@dataclass(frozen=True)
class LinkAssessment:
    """Each part is computed when it is first asked for; `borders` and `compatibility` take long."""

    scenario: LinkScenario
    hops: Route
    terrain: Terrain = field(repr=False)
    office: Office

    @classmethod
    def of(cls, scenario: LinkScenario, terrain: Terrain, office: Office) -> "LinkAssessment":
        """Raises UnknownTerrainError if a hop meets unknown ground."""
        return cls(scenario, compute_route(scenario, terrain), terrain, office)

    @property
    def regulated(self) -> bool:
        return bfv.applies(self.scenario.frequency_mhz)

    @property
    def antennas(self) -> list[tuple[LinkResult, LinkEnd]]:
        return [(hop, end) for hop in self.hops for end in (hop.tx, hop.rx)]

    @cached_property
    def opinions(self) -> tuple[Opinion | str, ...]:
        return tuple(second_opinion(hop, self.terrain) for hop in self.hops)

    @cached_property
    def levels(self) -> list[Finding]:
        return [level_finding(hop) for hop in self.hops]

    @cached_property
    def second_levels(self) -> list[Finding]:
        return [opinion_finding(*pair) for pair in zip(self.hops, self.opinions, strict=True)]

    @property
    def doubted(self) -> bool:
        """Whether a hop reaches its level by Anlage 2 only."""
        return any(found.outcome is Outcome.OPEN for found in self.second_levels)

    @cached_property
    def excesses_db(self) -> list[float]:
        """What each hop loses more by P.1812; 0 if it loses less, is measured or has no second opinion."""
        return [
            max(0, given.system_loss_db - hop.system_loss_db)
            if isinstance(given, Opinion) and hop.scenario.measured_loss_db is None
            else 0
            for hop, given in zip(self.hops, self.opinions, strict=True)
        ]

    @cached_property
    def general(self) -> list[Finding]:
        """§ 7 for each of `antennas`, then the notes."""
        emitters = [
            Emitter(party_of(hop, end), _title(hop, end), end.station, end.pattern, hop.output_w)
            for hop, end in self.antennas
        ]
        return general_findings(self.scenario, emitters, self.terrain, self.office.finders)

    @cached_property
    def abroad(self) -> list[Finding]:
        """One for each site outside the country."""
        return abroad_findings({end.role: end.station.point for _, end in self.antennas}, self.terrain)

    @cached_property
    def _returning(self) -> list[Finding]:
        """Level and § 10 on the second frequency, if there is one."""
        if (frequency_mhz := self.scenario.return_frequency_mhz) in (None, self.scenario.frequency_mhz):
            return []
        hops = compute_route(self.scenario.replace(frequency_mhz=frequency_mhz), self.terrain)
        return [found for hop in hops for found in return_findings(hop)]

    @cached_property
    def _doubts(self) -> list[Finding]:
        """About what the application states, and a ground cover that the second opinion lacks."""
        scenario = self.scenario
        found = emission_findings(scenario.application.emission, digital=None)
        on_model = not scenario.paper_profile and any(isinstance(given, Opinion) for given in self.opinions)
        if (fault := self.terrain.info.cover_fault) and on_model and scenario.measured_loss_db is None:
            found.append(Finding(Rule.COVER, "Bewuchs und Bebauung", remedy=fault, said=fault))
        for _, end in self.antennas:
            found += ground_findings(end.station, end.role, self.terrain, end.ground.model_m)
        return found

    def check_borders(self, *, skip_distant: bool) -> list[BorderCheck]:
        """One for each of `antennas`, within the BFV's range."""
        continuous, terrain = self.scenario.continuous, self.terrain
        return [
            check_border(end.aimed, sending_mhz(hop, end), hop.output_w, continuous, terrain, skip_distant=skip_distant)
            for hop, end in self.antennas
            if self.regulated and hop.output_w
        ]

    @cached_property
    def borders(self) -> list[BorderCheck]:
        checks = self.check_borders(skip_distant=True)
        _SURVEYED.extend(set(self._sites) - set(_SURVEYED.copy()))
        return checks

    @property
    def _sites(self) -> list[Hashable]:
        range_km = bfv.border_range_km(self.scenario.frequency_mhz)
        return [(self.terrain.cache_key, end.station.point, range_km) for _, end in self.antennas if range_km]

    @property
    def border_is_quick(self) -> bool:
        """Whether `findings` is likely to come at once."""
        return set(self._sites) <= set(_SURVEYED.copy())

    def _in_force(self, finding: Finding) -> bool:
        """Whether it concerns the path, or a party within the country."""
        foreign = {found.party for found in self.abroad}
        if Party.RELAY in foreign:
            foreign |= set(_RELAY_ANTENNAS.values())
        at_home = any(end.role not in foreign for _, end in self.antennas)
        if finding.rule is Rule.LINK_POWER:  # both ends send
            hop = next(hop for hop in self.hops if hop.tx.role is finding.party)
            return not {hop.tx.role, hop.rx.role} <= foreign
        return finding.rule in _OF_THE_PATH or (at_home and finding.party not in foreign)

    @cached_property
    def entries(self) -> list[Entry]:
        """One for each of `antennas`, to set against the register; none unless each hop has an output."""
        scenario, stated = self.scenario, self.scenario.application
        return [
            Entry(
                end.station.point,
                end.station.height_m,
                sending_mhz(hop, end),
                sending_mhz(hop, hop.rx if end is hop.tx else hop.tx),
                stated.emission,
                db_to_power(end.station.erp_dbw_at(hop.output_w or 1)),
                name=party_of(hop, end),
                network=stated.network,
                ground_m=end.station.ground_m,
                gain_dbd=end.station.gain_dbd,
                antenna=HcmEnd.of(end.aimed).antenna,
                polarisation=stated.polarisation,
                continuous=scenario.continuous,
                shared=stated.occupancy == "shared",
                busy_minutes=stated.busy_minutes,
            )
            for hop, end in self.antennas
            if all(each.output_w for each in self.hops)
        ]

    @cached_property
    def compatibility(self) -> RegisterCheck:
        if not self.regulated:
            return OUTSIDE_THE_BANDS
        register = self.office.register_on(self.terrain)
        return check_register(self.entries, register, self.terrain, self.scenario.application.own_rows)

    def _with(self, at_border: list[Finding], among_others: Finding) -> tuple[Finding, ...]:
        """All findings, with those of § 8 and of the register as given."""
        by_hop = zip(self.levels, self.second_levels, self.hops, strict=True)
        own = [finding for level, second, hop in by_hop for finding in (level, second, *hop.findings)]
        own += self._returning
        if not self.regulated:
            return tuple(dict.fromkeys([*own, OUTSIDE_THE_BANDS, *self._doubts]))
        wish = wish_findings(self.scenario.application.coordination_wanted, at_border)
        found = dict.fromkeys([*own, *at_border, among_others, *self.general, *self._doubts, *wish])
        return *self.abroad, *(each if self._in_force(each) else without_force(each) for each in found)

    @cached_property
    def findings_so_far(self) -> tuple[Finding, ...]:
        """The findings with § 8 and the register still pending."""
        among_others = REGISTER_PENDING if self.office.register else compatibility_finding(self.compatibility)
        return self._with([BORDER_PENDING], among_others)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        at_border = [
            found
            for (hop, end), check in zip(self.antennas, self.borders, strict=False)
            for found in border_findings(check, party_of(hop, end), _title(hop, end), hop.needed_power_w)
        ]
        return self._with(at_border, compatibility_finding(self.compatibility))

    def _verdict(self, findings: Sequence[Finding], borders: Sequence[BorderCheck]) -> Verdict:
        checks = {party_of(*antenna): check for antenna, check in zip(self.antennas, borders, strict=False)}
        said = [
            summaries.ground_summary(self.hops, borders),
            summaries.level_summary(self.hops, self.levels, self.second_levels),
            coordination_summary(checks, gravest(findings)),
            *summaries.closing_summaries(self.hops, findings),
        ]
        return verdict_of(findings, said)

    @property
    def verdict_so_far(self) -> Verdict:
        return self._verdict(self.findings_so_far, ())

    @cached_property
    def verdict(self) -> Verdict:
        return self._verdict(self.findings, self.borders)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        scenario, found = self.scenario, route_warnings(self.hops, _beside_findings)
        found += tuple(text for given in self.opinions if isinstance(given, Opinion) for text in given.warnings)
        if len(self.hops) > 1 and (scenario.paper_profile or scenario.measured_loss_db is not None):
            note = (
                "Messwert und eigenes Profil gehören zur direkten Strecke und gelten nicht, solange ein Relais steht."
            )
            return (note, *found)
        return found

    @property
    def readings(self) -> list[Reading]:
        found = [reading for hop in self.hops for reading in hop.readings]
        found += [reading for given in self.opinions if isinstance(given, Opinion) for reading in given.readings]
        if self.regulated:
            found += [BOTH_ENDS_SEND, FREE_SPACE_AT_FINDERS]
        if isinstance(self.compatibility, Compatibility):
            found += self.compatibility.readings
        return found + [reading for check in self.borders for reading in border_readings(check)]
