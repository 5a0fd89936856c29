"""A base station's directions: h_eff and Δh (BFV Anlage 3), its ranges (§§ 8, 9) and its E.R.P. limit (§ 11)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..antenna.pattern import antenna_warnings, pattern_loss_db, pattern_of
from ..errors import InputError, UnknownTerrainError
from ..explanation.reach import Reach, reach
from ..explanation.readings import Reading
from ..methods import bfv
from ..methods import p1546 as curves
from ..methods.anlage3 import ROUGHNESS_END_M, Roughness, mean_terrain_m, roughness, roughness_correction_db
from ..scenario import HeightScenario
from ..terrain import Terrain, profiles
from ..terrain.profiles import Ground, Profile
from ..text.numbers import brief, german, watts
from ..units import FloatArray, Floats, db_to_power

CURVE_DISTANCES_KM = np.geomspace(1, 1000, 301)


@dataclass(frozen=True)
class DirectionResult:
    scenario: HeightScenario
    profile: Profile
    ground: Ground
    terrain_warnings: tuple[str, ...]

    @property
    def azimuth_deg(self) -> float:
        return self.profile.azimuth_deg

    @property
    def antenna_m(self) -> float:
        """h_n, above sea level."""
        return self.ground.used_m + self.scenario.tx.height_m

    @cached_property
    def mean_terrain_m(self) -> float | None:
        return mean_terrain_m(self.profile.ground_m)

    @property
    def effective_height_m(self) -> float:
        return self.scenario.tx.height_m if self.mean_terrain_m is None else self.antenna_m - self.mean_terrain_m

    @cached_property
    def roughness(self) -> Roughness | None:
        return roughness(self.profile.ground_m, self.scenario.distance_m)

    @property
    def roughness_m(self) -> float | None:
        return self.roughness.delta_m if self.roughness else None

    @cached_property
    def roughness_correction_db(self) -> float:
        if self.roughness_m is None:
            return 0.0
        return float(
            roughness_correction_db(self.roughness_m, self.scenario.distance_m / 1000, self.scenario.frequency_mhz)
        )

    @cached_property
    def limit(self) -> bfv.ErpLimit | None:
        scenario = self.scenario
        return bfv.erp_limit(
            self.effective_height_m,
            self.roughness_correction_db,
            scenario.frequency_mhz,
            digital=scenario.digital,
            priority=scenario.priority,
        )

    @property
    def max_erp_dbw(self) -> float | None:
        return self.limit.max_erp_dbw if self.limit else None

    @cached_property
    def pattern_loss_db(self) -> float:
        return pattern_loss_db(self.scenario.tx, self.azimuth_deg, 0)

    @property
    def erp_dbw(self) -> float | None:
        """The applied-for E.R.P., level in this direction."""
        power_w = self.scenario.power_w
        return self.scenario.tx.erp_dbw_at(power_w) - self.pattern_loss_db if power_w else None

    @property
    def margin_db(self) -> float | None:
        return None if self.max_erp_dbw is None or self.erp_dbw is None else self.max_erp_dbw - self.erp_dbw

    @property
    def max_power_w(self) -> float | None:
        """The transmitter output that reaches the limit in this direction."""
        if self.max_erp_dbw is None:
            return None
        return db_to_power(self.max_erp_dbw + self.pattern_loss_db - self.scenario.tx.erp_dbw_at(1))

    def field_dbuv_m(
        self, time_pct: int, rx_height_m: float, distance_km: Floats = CURVE_DISTANCES_KM
    ) -> FloatArray | None:
        """With this direction's h_eff and Δh at every distance; None without a power or outside the curves."""
        fields = _fields_dbuv_m([self], time_pct, rx_height_m, distance_km)
        return None if fields is None else fields.reshape(np.shape(distance_km))

    @property
    def protected_dbuv_m(self) -> float | None:
        scenario = self.scenario
        return bfv.protected_field_dbuv_m(scenario.frequency_mhz, digital=scenario.digital, priority=scenario.priority)

    @property
    def border_dbuv_m(self) -> float | None:
        return bfv.border_field_dbuv_m(self.scenario.frequency_mhz)

    @property
    def interference_time_pct(self) -> int:
        return 1 if self.scenario.continuous else 10

    @property
    def end_fields_dbuv_m(self) -> tuple[float | None, float | None]:
        """The wanted and the interfering field at the end point."""
        kinds = (50, bfv.PROTECTED_HEIGHT_M), (self.interference_time_pct, bfv.BORDER_HEIGHT_M)
        wanted, interfering = (self.field_dbuv_m(*kind, self.scenario.distance_m / 1000) for kind in kinds)
        return (None, None) if wanted is None or interfering is None else (float(wanted), float(interfering))

    @cached_property
    def wanted_reach(self) -> Reach | None:
        return wanted_reaches([self]).get(self.azimuth_deg)

    @cached_property
    def interference_reach(self) -> Reach | None:
        return interference_reaches([self]).get(self.azimuth_deg)

    @property
    def readings(self) -> tuple[Reading, ...]:
        scenario = self.scenario
        has_fields = self.end_fields_dbuv_m[0] is not None
        used = {
            Reading.SHORT_PATH: self.mean_terrain_m is None,
            Reading.LONG_PATH: scenario.distance_m > 2 * ROUGHNESS_END_M,
            Reading.CORRECTION_VALUES: self.roughness,
            Reading.ROUGHNESS_PERMITS: self.roughness and self.limit,
            Reading.PRIORITY_BONUS: self.limit and scenario.priority and not scenario.digital,
            Reading.NOMINAL_RANGE: scenario.distance_km is None,
            Reading.HORIZONTAL_ERP: scenario.tx.kind != "omni",
            Reading.CURVES: has_fields,
            Reading.RANGES: has_fields,
        }
        return tuple(reading for reading, in_use in used.items() if in_use)

    @property
    def warnings(self) -> tuple[str, ...]:
        found = self.ground.warnings("Standort")
        if self.mean_terrain_m is None:
            found.append("Unter 1 km gibt es keine mittlere Geländehöhe; es gilt die Antennenhöhe über Grund.")
        return (*found, *self.terrain_warnings)


def _fields_dbuv_m(
    results: Sequence[DirectionResult], time_pct: int, rx_height_m: float, distance_km: Floats
) -> FloatArray | None:
    """One row for each direction of one station."""
    first, frequency_mhz = results[0], results[0].scenario.frequency_mhz
    if first.erp_dbw is None or not curves.MIN_MHZ <= frequency_mhz <= curves.MAX_MHZ:
        return None
    columns = np.array([(r.effective_height_m, r.erp_dbw, r.roughness_m) for r in results], float).T[..., None]
    heights_m, erps_dbw, roughness_m = columns
    return curves.field_dbuv_m(
        frequency_mhz,
        distance_km,
        heights_m,
        erps_dbw,
        time_pct=time_pct,
        rx_height_m=rx_height_m,
        roughness_m=roughness_m if first.roughness else None,
    )


def _reaches(
    results: Sequence[DirectionResult], time_pct: int, rx_height_m: float, threshold_dbuv_m: float | None
) -> dict[float, Reach]:
    fields = _fields_dbuv_m(results, time_pct, rx_height_m, CURVE_DISTANCES_KM)
    if fields is None or threshold_dbuv_m is None:
        return {}
    return {
        r.azimuth_deg: reach(CURVE_DISTANCES_KM, field, threshold_dbuv_m)
        for r, field in zip(results, fields, strict=True)
    }


def wanted_reaches(results: Sequence[DirectionResult]) -> dict[float, Reach]:
    """§ 9, by azimuth; empty where it does not apply."""
    return _reaches(results, 50, bfv.PROTECTED_HEIGHT_M, results[0].protected_dbuv_m)


def interference_reaches(results: Sequence[DirectionResult]) -> dict[float, Reach]:
    """§ 8, by azimuth; empty where it does not apply."""
    return _reaches(results, results[0].interference_time_pct, bfv.BORDER_HEIGHT_M, results[0].border_dbuv_m)


def _direction(scenario: HeightScenario, profile: Profile, terrain_warnings: tuple[str, ...]) -> DirectionResult:
    ground = profiles.site_ground(scenario.tx, profile.ground_m[0], "Standort")
    profile.require_known(slice(1, None))
    return DirectionResult(scenario, profile, ground, terrain_warnings)


def _on_terrain(scenario: HeightScenario, terrain: Terrain, azimuth_deg: float) -> DirectionResult:
    profile = profiles.radial(terrain, scenario.tx.point, azimuth_deg, scenario.distance_m)
    return _direction(scenario, profile, terrain.warnings)


def compute_height(scenario: HeightScenario, terrain: Terrain) -> DirectionResult:
    """The scenario's own direction. Raises UnknownTerrainError if it meets unknown ground."""
    paper, azimuth_deg = scenario.paper_profile, scenario.direction_deg % 360
    if not paper:
        return _on_terrain(scenario, terrain, azimuth_deg)
    if paper.distances_m[-1] < scenario.distance_m:
        raise InputError(
            f"Das eigene Profil endet bei {brief(paper.distances_m[-1] / 1000, 'km')}, die Entfernung beträgt "
            f"{brief(scenario.distance_m / 1000, 'km')}. Bitte das Profil verlängern oder die Entfernung kürzen.",
            "distance_km",
        )
    x_m = profiles.radial_distances_m(scenario.distance_m)
    warnings = profiles.paper_warnings(paper.heights_m[0], terrain, scenario.tx.point, "Standort")
    return _direction(scenario, profiles.from_paper(paper, scenario.tx.point, azimuth_deg, x_m), tuple(warnings))


@dataclass(frozen=True)
class Survey:
    """All directions by rising azimuth; one over unknown ground has its reason instead of a result."""

    scenario: HeightScenario
    directions: dict[float, DirectionResult | str]
    nominal: "Survey | None" = None
    """The same at the nominal range of § 11 (7), if the scenario has another distance."""

    @property
    def chosen(self) -> DirectionResult | str:
        return self.directions[self.scenario.direction_deg % 360]

    @cached_property
    def known(self) -> list[DirectionResult]:
        return [result for result in self.directions.values() if isinstance(result, DirectionResult)]

    @property
    def unknown_count(self) -> int:
        return len(self.directions) - len(self.known)

    @cached_property
    def binding(self) -> DirectionResult | None:
        """The known direction that allows the least output."""
        return min((r for r in self.known if r.limit), key=lambda r: r.max_power_w or 0, default=None)

    @property
    def max_power_w(self) -> float | None:
        """The highest output that passes everywhere; there is none while a direction is unknown."""
        return self.binding.max_power_w if self.binding and not self.unknown_count else None

    @property
    def verdict(self) -> bfv.Verdict | None:
        binding = self.binding
        if not binding or binding.margin_db is None:
            return None
        open_question = self.unknown_count and bfv.keeps_limit(binding.margin_db)
        return bfv.Verdict(
            "§ 11",
            f"E.R.P. in Richtung {brief(binding.azimuth_deg, '°', 4)}",
            f"≤ {german(binding.max_erp_dbw, 2, 'dBW')}",
            german(binding.erp_dbw, 2, "dBW"),
            None if open_question else binding.margin_db,
        )

    @property
    def readings(self) -> tuple[Reading, ...]:
        return self.known[0].readings if self.known else ()

    @property
    def warnings(self) -> tuple[str, ...]:
        scenario, tx = self.scenario, self.scenario.tx
        found = [self.chosen] if isinstance(self.chosen, str) else list(self.chosen.warnings)
        if self.unknown_count:
            found.append(
                f"In {self.unknown_count} von {len(self.directions)} Richtungen ist das Gelände unbekannt; sie gelten "
                "nie als bestanden. Bitte ein Geländemodell verwenden, das den ganzen Umkreis abdeckt."
            )
        if (nominal := self.nominal) and bfv.names_band(scenario.frequency_mhz):
            outcome = (
                f"eine Senderleistung bis {watts(nominal.max_power_w, round_down=True)} zulässig"
                if nominal.max_power_w
                else "keine Beurteilung möglich"
            )
            found.append(
                f"§ 11 ist in allen Richtungen für {brief(scenario.distance_m / 1000, 'km', 4)} geprüft. Bei "
                "der Nennreichweite von "
                f"{brief(nominal.scenario.distance_m / 1000, 'km')} wäre {outcome}; dafür bitte die Entfernung leeren."
            )
        if self.known:
            found += self.known[0].warnings + self.known[-1].warnings
        if scenario.paper_profile:
            found.append(
                "Das eigene Profil gilt für die gewählte Richtung, jetzt "
                f"{brief(scenario.direction_deg, '°', 4)}, auch wenn Sie Standort oder Richtung ändern. Alle "
                "anderen nutzen das Geländemodell."
            )
        aim_deg = tx.azimuth_deg or 0
        tilt_db = pattern_loss_db(tx, aim_deg, 0) - float(
            pattern_of(tx).loss_db(aim_deg, np.arange(-45, 45, 0.25)).min()
        )
        if tilt_db > 1:
            found.append(
                f"Die Hauptkeule ist geneigt: In der Horizontalen, die hier zählt, ist die E.R.P. um "
                f"{german(tilt_db, 1, 'dB')} kleiner. Bitte prüfen, ob die Neigung angerechnet werden darf."
            )
        found += antenna_warnings(
            tx, scenario.frequency_mhz, tx.erp_dbw_at(scenario.power_w) if scenario.power_w else None
        )
        return tuple(dict.fromkeys(found))


def compute_survey(scenario: HeightScenario, terrain: Terrain) -> Survey:
    """Every `step_deg`, and also the chosen direction and the antenna's strongest, which may lie between."""
    chosen_deg = scenario.direction_deg % 360
    azimuths_deg = {chosen_deg, *map(float, range(0, 360, scenario.step_deg))}
    pattern = pattern_of(scenario.tx)
    around_deg = (pattern.azimuth_deg + np.arange(360)) % 360
    if scenario.tx.kind != "omni":
        azimuths_deg.add(float(around_deg[pattern.loss_db(around_deg, 0).round(6).argmin()]))
    directions: dict[float, DirectionResult | str] = {}
    for azimuth_deg in sorted(azimuths_deg):
        try:
            directions[azimuth_deg] = (
                compute_height(scenario, terrain)
                if azimuth_deg == chosen_deg
                else _on_terrain(scenario, terrain, azimuth_deg)
            )
        except UnknownTerrainError as error:
            directions[azimuth_deg] = str(error)
    if bfv.nominal_range_km(scenario.frequency_mhz) in (None, scenario.distance_m / 1000):
        return Survey(scenario, directions)
    return Survey(scenario, directions, compute_survey(scenario.replace(distance_km=None, paper_profile=None), terrain))
