"""Each table command: its input columns, its calculation and its result columns. These names are released."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from ..antenna.pattern import antenna_warnings, pattern_loss_db
from ..broadcast import compute_broadcast
from ..curves import compute_curves, curve_warnings
from ..height import compute_height
from ..link import compute_link
from ..link.result import ROLES
from ..scenario import AntennaCase, BroadcastCase, CoverageCase, CurvesCase, HeightScenario, LinkScenario
from ..scenario.fields import Spec, folded
from ..scenario.record import Record, field_at, spec_at
from ..terrain import Terrain
from ..terrain.profiles import model_height_m, site_ground

NOTE_COLUMNS = {"warnings": "Hinweise", "error": "Fehler"}
_SITE = ["name", "lat", "lon", "height_m", "ground_m"]
_ANTENNA = ["pattern_h", "pattern_v", "pattern_file", "azimuth_deg", "elevation_deg"]


class Result(NamedTuple):
    """A result column; `source` is the attribute of the result, if it has another name."""

    name: str
    heading: str
    source: str = ""
    main: bool = False
    """Shown first on screen."""

    def of(self, result: Any) -> Any:
        return attrgetter(self.source or self.name)(result)


@dataclass(frozen=True)
class Command:
    """`inputs` maps a column to the path of its field. `compute` gives an object with the results and `warnings`."""

    name: str
    record: type[Record]
    inputs: dict[str, str]
    compute: Callable[[Any, Terrain], Any]
    results: Sequence[Result] = ()
    needs_terrain: bool = False

    @cached_property
    def specs(self) -> dict[str, Spec]:
        return {column: spec_at(self.record, path) for column, path in self.inputs.items()}

    @cached_property
    def required(self) -> list[str]:
        return [column for column, path in self.inputs.items() if field_at(self.record, path).is_required()]

    def _role(self, column: str) -> str:
        role = ROLES.get(column.partition("_")[0]) if self.record is LinkScenario else None
        return f"{role} " if role else ""

    def heading(self, column: str) -> str:
        """The German title of an input column."""
        return self._role(column) + self.specs[column].heading

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Columns by their folded name and German titles, with and without the unit."""
        found: dict[str, str] = {}
        for column, spec in self.specs.items():
            titles = [self._role(column) + title for title in (spec.heading, spec.label, *spec.aliases)]
            found |= dict.fromkeys(map(folded, [column, *titles]), column)
        return found

    def recognise(self, title: str) -> str | None:
        return self.spellings.get(folded(title))


class _Field(NamedTuple):
    field_dbuv_m: float
    warnings: list[str]


class _PatternLoss(NamedTuple):
    pattern_loss_db: float
    max_gain_dbd: float | None
    warnings: list[str]


class _Transmitter(NamedTuple):
    warnings: list[str]


def _curves(case: CurvesCase, _: Terrain) -> _Field:
    return _Field(compute_curves(case), curve_warnings(case.distance_km, case.effective_height_m))


def _antenna(case: AntennaCase, _: Terrain) -> _PatternLoss:
    loss_db = pattern_loss_db(case, case.to_azimuth_deg, case.to_elevation_deg)
    return _PatternLoss(loss_db, case.pattern_file.gain_dbd if case.pattern_file else None, antenna_warnings(case))


def _transmitter(case: CoverageCase, terrain: Terrain) -> _Transmitter:
    """Checks the row; the command then makes one map from all rows."""
    site_ground(case.point, case.ground_m, model_height_m(terrain, case.point), "Sender")
    return _Transmitter(antenna_warnings(case, case.frequency_mhz))


def _same(*names: str) -> dict[str, str]:
    return {name: name for name in names}


LINK = Command(
    "link",
    LinkScenario,
    {f"{end}_{name}": f"{end}.{name}" for end in ROLES for name in [*_SITE, "gain_dbd", "loss_db", *_ANTENNA]}
    | _same("frequency_mhz", "power_w", "priority", "tangents"),
    compute_link,
    [
        Result("distance_m", "Funkfeldlänge (m)"),
        Result("azimuth_deg", "Richtung zum Empfänger (°)", "path.azimuth_deg"),
        Result("tx_path_elevation_deg", "Abstrahlwinkel (°)", "tx.path_elevation_deg"),
        Result("rx_path_elevation_deg", "Einfallswinkel (°)", "rx.path_elevation_deg"),
        Result("fresnel_free", "Fresnelzone frei"),
        Result("diffraction_loss_db", "Beugungsdämpfung (dB)"),
        Result("system_loss_db", "Systemdämpfung (dB)", main=True),
        Result("max_power_w", "Zulässige Leistung (W)", main=True),
        Result("limit_margin_db", "Reserve zu § 10 (dB)", main=True),
    ],
    needs_terrain=True,
)
BROADCAST = Command(
    "broadcast",
    BroadcastCase,
    _same("service", "area", "power_w", "gain_dbd", "loss_db", "height_m", "distance_km", "rx_height_m"),
    lambda case, _: compute_broadcast(case),
    [
        Result("free_space_dbuv_m", "Freiraumfeldstärke (dBµV/m)"),
        Result("extra_loss_db", "Zusatzdämpfung (dB)"),
        Result("field_dbuv_m", "Feldstärke (dBµV/m)", main=True),
        Result("margin_db", "Reserve (dB)", main=True),
        Result("required_erp_dbkw", "Nötige E.R.P. (dBkW)", main=True),
        Result("required_gain_dbd", "Nötiger Gewinn (dBd)"),
        Result("horizon_km", "Radiohorizont (km)"),
    ],
)
HEIGHT = Command(
    "height",
    HeightScenario,
    {name: f"tx.{name}" for name in [*_SITE, "gain_dbd", "loss_db"]}
    | {"azimuth_deg": "direction_deg"}
    | _same("distance_km", "frequency_mhz", "power_w", "digital", "priority"),
    compute_height,
    [
        Result("ground_m", "Seehöhe (m)", "ground.used_m"),
        Result("mean_terrain_m", "Mittlere Geländehöhe (m)"),
        Result("effective_height_m", "Wirksame Höhe (m)", main=True),
        Result("roughness_m", "Rauigkeit Δh (m)"),
        Result("roughness_correction_db", "Δh-Korrektur (dB)"),
        Result("max_erp_dbw", "Zulässige E.R.P. (dBW)", main=True),
        Result("limit_margin_db", "Reserve zu § 11 (dB)", "margin_db", main=True),
    ],
    needs_terrain=True,
)
ANTENNA = Command(
    "antenna",
    AntennaCase,
    _same(*_ANTENNA, "to_azimuth_deg", "to_elevation_deg"),
    _antenna,
    [Result("pattern_loss_db", "Diagrammdämpfung (dB)"), Result("max_gain_dbd", "Gewinn laut Datei (dBd)")],
)
CURVES = Command(
    "curves",
    CurvesCase,
    _same(*CurvesCase.model_fields),
    _curves,
    [Result("field_dbuv_m", "Feldstärke (dBµV/m)")],
)
COVERAGE = Command(
    "coverage",
    CoverageCase,
    _same(*_SITE, "frequency_mhz", "erp_w", "radius_km", "model", "rx_height_m", "time_pct", *_ANTENNA),
    _transmitter,
    needs_terrain=True,
)
COMMANDS = {command.name: command for command in (LINK, BROADCAST, HEIGHT, ANTENNA, CURVES, COVERAGE)}
