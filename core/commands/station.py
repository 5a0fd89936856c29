"""The table command `station`: a base station as the page Wirksame Höhe judges it."""

import math
from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

from ..border import BorderCheck, border_findings, neighbour_codes
from ..border.check import DISTANT_KM
from ..explanation import Outcome, Verdict
from ..height.assessment import HeightAssessment
from ..height.findings import no_limit
from ..height.limits import Limits
from ..interference.check import Compatibility
from ..office import Office
from ..scenario.height import StationCase
from ..terrain import Terrain
from ..text.numbers import rounded_down
from .command import ANTENNA_COLUMNS, SITE_COLUMNS, STATED, VERDICT, Command, Result, same


class StationRow(NamedTuple):
    verdict: Verdict
    limits: Limits | None
    border: BorderCheck
    warnings: list[str]


def _judge(case: StationCase, terrain: Terrain, office: Office) -> StationRow:
    scenario = case.as_scenario()
    assessment = HeightAssessment(scenario, terrain, office)
    assessment.require_ground()
    limits, border = assessment.limits, assessment.base_border
    warnings = ([] if limits else [no_limit(scenario)]) + assessment.warnings
    undecided = (Outcome.OPEN, Outcome.UNCHECKED)
    warnings += [f"{f.paragraph}: {f.remedy}" for f in border_findings(border) if f.outcome in undecided]
    if names := [n.name for n in border.neighbours if n.at_border.incomplete and n.coordination != "no"]:
        warnings.append(f"Richtung {', '.join(names)} fehlt Gelände; die Feldstärke ist dort die höchste bekannte.")
    if isinstance(assessment.compatibility, Compatibility):
        warnings += assessment.compatibility.warnings
    return StationRow(assessment.verdict, limits, border, warnings)


class Exact(Result):
    """Printed without padding or further rounding."""

    @property
    def digits(self) -> int:
        return 15


class Power(Exact):
    """A highest output, rounded down to five digits so that it keeps its limit."""

    def of(self, result: Any) -> float | None:
        if not (power_w := super().of(result)) or math.isinf(power_w):
            return None
        return rounded_down(power_w, 5)


def _neighbour_names(row: StationRow) -> str | None:
    return ", ".join(n.name for n in row.border.neighbours if n.coordination == "yes") or None


def _of_limits(value: Callable[[Limits], Any]) -> Callable[[StationRow], Any]:
    return lambda row: value(row.limits) if row.limits else None


def _binding_deg(limits: Limits) -> int | None:
    return limits.binding_deg if limits.max_power_w or limits.known[limits.binding_deg] else None


def _border_dbuv_m(code: str, row: StationRow) -> float | None:
    neighbour = row.border.neighbour(code)
    return neighbour.at_border.field_dbuv_m if neighbour else None


def _range_dbuv_m(code: str, row: StationRow) -> float | None:
    neighbour = row.border.neighbour(code)
    if not neighbour or (neighbour.coordination == "no" and neighbour.distance_km > DISTANT_KM):
        return None
    return neighbour.range_field_dbuv_m


def _neighbour_columns() -> list[Result]:
    kinds = ("border", "Grenze", _border_dbuv_m), ("range", "Jenseits der Grenze", _range_dbuv_m)
    return [
        Result(f"{name}_{code.lower()}_dbuv_m", f"{title} {code.upper()} (dBµV/m)", partial(field, code))
        for code in neighbour_codes()
        for name, title, field in kinds
    ]


_KEPT = {True: "yes", False: "no", None: "open"}
STATION = Command(
    "station",
    StationCase,
    {name: f"tx.{name}" for name in [*SITE_COLUMNS, "gain_dbd", "loss_db", *ANTENNA_COLUMNS]}
    | same("frequency_mhz", "power_w", "digital", "priority", "continuous", "service_radius_km", "service_area_file")
    | {f"mobile_{name}": f"mobiles.{name}" for name in ("power_w", "gain_dbd", "height_m", "frequency_mhz")}
    | STATED,
    _judge,
    [
        *VERDICT,
        Result("limit_kept", "§ 11 eingehalten", _of_limits(lambda limits: _KEPT[limits.kept]), main=True),
        Result("limit_margin_db", "Reserve zu § 11 (dB)", _of_limits(attrgetter("margin_db")), main=True),
        Power("max_power_w", "Höchste Senderleistung (W)", _of_limits(attrgetter("max_power_w")), main=True),
        Exact("binding_azimuth_deg", "Maßgebliche Richtung (°)", _of_limits(_binding_deg), main=True),
        Power("safe_power_w", "Sicher zulässig (W)", _of_limits(attrgetter("safe_power_w"))),
        Power("most_power_w", "Nach den bekannten Richtungen zulässig (W)", _of_limits(attrgetter("most_power_w"))),
        Result("coordination", "Koordinierung nötig", "border.coordination", main=True),
        Result("neighbours", "Zu koordinieren mit (Kürzel)", lambda v: " ".join(v.border.coordinate_with) or None),
        Result("neighbour_names", "Zu koordinieren mit", _neighbour_names, main=True),
        Power("uncoordinated_power_w", "Ohne Koordinierung bis (W)", "border.uncoordinated_power_w", main=True),
        Result("range_kept", "Reichweite jenseits eingehalten", "border.range_kept"),
    ],
    needs_terrain=True,
    needs_office=True,
    more_results=_neighbour_columns,
)
