"""Everything that the BFV asks of a link, with or without a relay."""

from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass, field, replace

from ..border import BorderCheck, border_findings, border_readings, check_border
from ..explanation import Finding, Outcome, Reading
from ..lazy import cached_property
from ..methods import bfv
from ..procedure import FREE_SPACE_AT_FINDERS, Emitter, Finders, general_findings
from ..scenario import LinkScenario
from ..terrain import Terrain
from .compute import LinkResult
from .findings import level_finding
from .notes import MEASUREMENT_DUE, tangent_warning
from .opinion import Opinion, opinion_finding, second_opinion
from .result import RELAY_ROLE, LinkEnd
from .route import Route, compute_route, route_warnings

BOTH_ENDS_SEND = Reading(
    "Für §§ 7 und 8 senden beide Enden einer Strecke mit derselben Leistung: der beantragten, sonst der nach § 10 "
    "zulässigen. Das Dämpfungsglied wirkt nur beim Empfang."
)
BORDER_PENDING = Finding("§ 8", "Feldstärke an der Staatsgrenze", remedy="Wird gerade geprüft …", stated=Outcome.OPEN)
_OUTSIDE = Finding("BFV", "Alle Paragraphen", remedy="Die BFV gilt von 29,7 bis 925 MHz.", stated=Outcome.UNCHECKED)


_SURVEYED: deque[Hashable] = deque(maxlen=8)
"""The last sites whose paths to the border were sampled, and so are still cached."""


def facing(hop: LinkResult, end: LinkEnd, *, named: bool = True) -> str:
    """Tells an antenna from the others; a relay has two. Without the user's names it may go on a button."""
    other = hop.rx if end is hop.tx else hop.tx
    return (end.title if named else end.role) + (f" zum {other.role}" if end.role == RELAY_ROLE else "")


def _beside_findings(hop: LinkResult) -> tuple[str, ...]:
    """A hop's warnings, less what its level's finding says, and less the tangents where nothing depends on them."""
    spared = [MEASUREMENT_DUE] if hop.output_w else []
    if (tangents := tangent_warning(hop)) and not hop.tangents_decide:
        spared.append(tangents)
    return tuple(text for text in hop.warnings if text not in spared)


@dataclass(frozen=True)
class LinkAssessment:
    """Each part is computed when it is first asked for; only `borders`, and so `findings`, takes long."""

    scenario: LinkScenario
    hops: Route
    terrain: Terrain = field(repr=False)
    finders: Finders = None

    @classmethod
    def of(cls, scenario: LinkScenario, terrain: Terrain, finders: Finders = None) -> "LinkAssessment":
        """Raises UnknownTerrainError if a hop meets unknown ground."""
        return cls(scenario, compute_route(scenario, terrain), terrain, finders)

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
        emitters = [Emitter(facing(hop, end), end.station, end.pattern, hop.output_w) for hop, end in self.antennas]
        found = general_findings(self.scenario, emitters, self.terrain, self.finders)
        keyed = (replace(f, key=facing(*at, named=False)) for f, at in zip(found, self.antennas, strict=False))
        return [*keyed, *found[len(emitters) :]]

    def check_borders(self, *, skip_distant: bool) -> list[BorderCheck]:
        """One for each of `antennas`, within the BFV's range."""
        frequency_mhz, continuous = self.scenario.frequency_mhz, self.scenario.continuous
        return [
            check_border(end.aimed, frequency_mhz, hop.output_w, continuous, self.terrain, skip_distant=skip_distant)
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

    def _with(self, at_border: list[Finding]) -> tuple[Finding, ...]:
        by_hop = zip(self.levels, self.second_levels, self.hops, strict=True)
        own = [finding for level, second, hop in by_hop for finding in (level, second, *hop.findings)]
        return tuple(dict.fromkeys([*own, *(at_border if self.regulated else [_OUTSIDE]), *self.general]))

    @property
    def findings_so_far(self) -> tuple[Finding, ...]:
        """With § 8 left open."""
        return self._with([BORDER_PENDING])

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        at_border = [
            replace(found, key=facing(hop, end, named=False))
            for (hop, end), check in zip(self.antennas, self.borders, strict=False)
            for found in border_findings(check, facing(hop, end), hop.needed_power_w)
        ]
        return self._with(at_border)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        scenario, found = self.scenario, route_warnings(self.hops, _beside_findings)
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
        return found + [reading for check in self.borders for reading in border_readings(check)]
