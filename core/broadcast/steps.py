"""The Rechenweg of the verdict, and of Kathrein's method."""

from collections.abc import Sequence

import numpy as np

from ..explanation import Step, term
from ..methods.kathrein import (
    AREAS,
    TABLE_DISTANCES_KM,
    TABLE_HEIGHTS_M,
    TABLE_LOSS_DB,
    band_loss_db,
    surcharge_db,
    table_loss_db,
)
from ..propagation import MODELS
from ..propagation.height_steps import effective_height_steps
from ..propagation.p1812_steps import field_step, loss_steps
from ..propagation.paths import Path
from ..propagation.points import path_near
from ..text.numbers import brief, german, watts
from ..units import db_to_power, db_to_voltage, power_to_db
from .compute import BroadcastResult, Reception
from .extents import SERVED_PCT, PlaceService
from .findings import interferer_name, share_text
from .nuisance import NuisancePath
from .service import Broadcasters, PointService, sufficient_db, sufficient_w


def _needed_erp(erp_dbw: float, margin_db: float) -> str:
    """The result, and the figures that the answer shows for it."""
    dbkw = erp_dbw - 30 - margin_db
    shown = german(sufficient_db(dbkw, 1), 1, "dBkW"), watts(sufficient_w(erp_dbw, margin_db))
    return f"{german(dbkw, 2, 'dBkW')}, aufgerundet {' oder '.join(shown)}"


def _field_steps(result: BroadcastResult) -> list[Step]:
    case, erp_w = result.case, db_to_power(result.erp_dbw - result.pattern_loss_db)
    weights = result.table_weights
    cells = " + ".join(f"{term(weight, 4)} · {term(TABLE_LOSS_DB[cell])}" for cell, weight in weights.items())
    distances = " und ".join(brief(km) for km in sorted({TABLE_DISTANCES_KM[row] for row, _ in weights}))
    heights = " und ".join(brief(m) for m in sorted({TABLE_HEIGHTS_M[col] for _, col in weights}))
    return [
        Step(
            "Kathrein 1.2",
            "E.R.P. zum Empfangsort",
            "E.R.P. = P · 10^((Gewinn − Kabel − Diagrammdämpfung) / 10)",
            f"{term(case.power_w, 6)} · 10^(({term(case.gain_dbd)} − {term(case.loss_db)} − "
            f"{term(result.pattern_loss_db)}) / 10)",
            brief(erp_w, "W"),
        ),
        Step(
            "Kathrein 2.1",
            "Freiraumfeldstärke",
            "E* = 7000 · √(E.R.P.) / d",
            f"7000 · √{brief(erp_w)} / {term(case.distance_km, 3)}",
            f"{brief(db_to_voltage(result.free_space_dbuv_m), 'µV/m', 5)} = "
            f"{german(result.free_space_dbuv_m, 2, 'dBµV/m')}",
        ),
        Step(
            "Kathrein 2.4",
            f"Zusatzdämpfung aus den Tabellenwerten für {distances} km, {heights} m",
            "a = Σ Gewicht · Tabellenwert + Zuschlag Band IV/V",
            f"{cells} + {term(result.band_loss_db)}",
            german(result.extra_loss_db, 2, "dB"),
        ),
        Step(
            "Kathrein 2.4",
            "Feldstärke",
            "E = E* − a",
            f"{term(result.free_space_dbuv_m)} − {term(result.extra_loss_db)}",
            german(result.field_dbuv_m, 2, "dBµV/m"),
        ),
    ]


def _need_steps(result: BroadcastResult) -> list[Step]:
    case, needed = result.case, term(result.required_erp_dbkw)
    surcharge, horizon = term(result.surcharge_db), "8493 · arccos(8493 / (8493 + {}))"
    return [
        Step(
            "Kathrein 2.3, 2.5",
            "Reserve",
            "E − (Mindestfeldstärke + Aufschlag)",
            f"{term(result.field_dbuv_m)} − ({term(result.min_field_dbuv_m)} + {surcharge})",
            german(result.margin_db, 2, "dB"),
        ),
        Step(
            "Kathrein 2.5, Blatt 7",
            "Nötige E.R.P. im Freiraum",
            "E.R.P.* = (E_min · d / 7000)²",
            f"({brief(db_to_voltage(result.min_field_dbuv_m))} · {term(case.distance_km, 3)} / 7000)²",
            f"{watts(db_to_power(result.free_space_erp_dbkw + 30))} = {german(result.free_space_erp_dbkw, 2, 'dBkW')}",
        ),
        Step(
            "Kathrein 2.5",
            "Nötige E.R.P. in Hauptstrahlrichtung",
            "E.R.P. = E.R.P.* + a + Aufschlag + Diagrammdämpfung",
            f"{term(result.free_space_erp_dbkw)} + {term(result.extra_loss_db)} + {surcharge} + "
            f"{term(result.pattern_loss_db)}",
            _needed_erp(result.erp_dbw, result.margin_db),
        ),
        Step(
            "Kathrein 2.5",
            "Nötiger Gewinn bei dieser Leistung",
            "G = E.R.P. − 10 log(P / kW) + Kabel",
            f"{needed} − 10 log {term(case.power_w / 1000, 9)} + {term(case.loss_db)}",
            f"{german(result.required_gain_dbd, 2, 'dBd')}, aufgerundet "
            f"{german(sufficient_db(result.required_gain_dbd, 1), 1, 'dBd')}",
        ),
        Step(
            "Kathrein 1.2, 1.3",
            "Nötige Leistung bei diesem Gewinn",
            "P = 10^((E.R.P. − Gewinn + Kabel) / 10) kW",
            f"10^(({needed} − {term(case.gain_dbd)} + {term(case.loss_db)}) / 10)",
            f"{brief(result.required_power_w, 'W', 5)}, aufgerundet "
            f"{watts(sufficient_w(power_to_db(case.power_w), result.margin_db))}",
        ),
        Step(
            "Kathrein 2.2",
            "Radiohorizont (Bogenmaß, Höhen in km)",
            "X = R · arccos(R / (R + H_SA)) + R · arccos(R / (R + H_EA))",
            " + ".join(
                horizon.format(term(max(0, h_m) / 1000, 5)) for h_m in (result.table_height_m, case.rx_height_m)
            ),
            german(result.horizon_km, 2, "km"),
        ),
    ]


def broadcast_steps(reception: Reception) -> list[Step]:
    on_terrain = effective_height_steps(reception.direction) if reception.direction else []
    return on_terrain + _field_steps(reception.result) + _need_steps(reception.result)


def _table_step(path: Path, field_dbuv_m: float) -> Step:
    """The model `Tabelle` has no steps of its own, since it mostly repeats Kathrein's."""
    height_m = path.radial.effective_height_m
    losses_db = path.pattern_loss_db(), float(table_loss_db(path.distance_km, height_m))
    return Step(
        "Kathrein 2.4",
        f"Feldstärke für {german(path.distance_km, 1, 'km')} und {german(height_m, 0, 'm')}",
        "E = E* − Diagrammdämpfung − Tabellenwert − Zuschlag ab 470 MHz",
        " − ".join(map(term, (path.free_space_dbuv_m, *losses_db, band_loss_db(path.case.frequency_mhz)))),
        german(field_dbuv_m, 2, "dBµV/m"),
    )


def _nuisance_step(path: NuisancePath) -> Step:
    sums = (f"{term(field)} + {term(ratio)}" for field, ratio in zip(path.fields_dbuv_m, path.ratios_db, strict=True))
    unknown = "" if path.losses else "; das Gelände ist unbekannt, also höchstens wie im Freiraum"
    return Step(
        "ITU-R BS.412",
        f"Störfeldstärke von {interferer_name(path.interferer)}, {brief(path.offset_khz, 'kHz')} daneben{unknown}",
        "max(E(50 %) + Schutzabstand dauernd; E(1 %) + Schutzabstand troposphärisch)",
        f"max({'; '.join(sums)})",
        german(path.level_dbuv_m, 2, "dBµV/m"),
    )


def interferer_steps(path: NuisancePath) -> list[Step]:
    """P.1812 for the share of time that gives the greater nuisance field, on known ground."""
    ruling = int(np.argmax(path.fields_dbuv_m + path.ratios_db))
    losses, erp_dbw = path.losses[ruling], power_to_db(path.interferer.erp_w)
    return [*loss_steps(losses), field_step(losses, erp_dbw, path.pattern_db[ruling]), _nuisance_step(path)]


def _usable_step(title: str, minimum_dbuv_m: float, paths: Sequence[NuisancePath], result_dbuv_m: float) -> Step:
    levels = " + ".join(f"10^({term(db)} / 10)" for db in (minimum_dbuv_m, *(path.level_dbuv_m for path in paths)))
    formula = "E_u = 10 log(10^((Mindestfeldstärke + Aufschlag) / 10) + Σ 10^(Störfeldstärke / 10))"
    return Step("Leistungssumme", title, formula, f"10 log({levels})", german(result_dbuv_m, 2, "dBµV/m"))


def _margin_steps(source: str, at: PointService, margin_db: float, title: str) -> list[Step]:
    assert at.field_dbuv_m is not None
    surcharge, against_dbuv_m = surcharge_db(at.area), at.field_dbuv_m - margin_db
    formula, needed = "E − E_u", term(against_dbuv_m)
    if at.at_most_dbuv_m == at.minimum_dbuv_m:
        formula = "E − (Mindestfeldstärke + Aufschlag)"
        needed = f"({term(against_dbuv_m - surcharge)} + {term(surcharge)})"
    return [
        Step(source, title, formula, f"{term(at.field_dbuv_m)} − {needed}", german(margin_db, 2, "dB")),
        Step(
            source,
            "Nötige E.R.P. in Hauptstrahlrichtung",
            "E.R.P./dBkW − Reserve",
            f"{term(at.erp_dbw - 30)} − {term(margin_db)}",
            _needed_erp(at.erp_dbw, margin_db),
        ),
    ]


def model_steps(network: Broadcasters, service: PointService, place: PlaceService | None = None) -> list[Step]:
    """The chosen model's field, the usable field, and the margin and needed E.R.P. of the point or of its place."""
    if service.field_dbuv_m is None:
        return []
    path = path_near(network.cases[service.transmitter], service.point, network.terrain)
    model = MODELS[path.case.model]
    steps, source = model.steps(path) or [_table_step(path, service.field_dbuv_m)], f"Modell {model.label}"
    if paths := list(network.nuisance_paths(service.point, service.transmitter).values()):
        known = [each for each in paths if each.losses]
        steps += map(_nuisance_step, paths)
        steps.append(_usable_step("Nutzbare Feldstärke", service.minimum_dbuv_m, known, service.needed_dbuv_m))
        if len(known) < len(paths):
            steps.append(
                _usable_step("Nutzbare Feldstärke, höchstens", service.minimum_dbuv_m, paths, service.at_most_dbuv_m)
            )
    at, title = service, f"Reserve im Gebiet {AREAS[service.area]['label']}"
    if place:
        at, cells = place.at, len(place.undecided)
        title = f"Reserve in der Kartenzelle, mit der {SERVED_PCT} % des Ortes erreicht sind"
        inserted = f"100 · {place.served_cells} / {cells}"
        formula = "100 · versorgte Zellen / alle Zellen"
        steps.append(Step(source, "Versorgter Anteil des Ortes, abgerundet", formula, inserted, share_text(place)))
    return steps if at.sure_margin_db is None else steps + _margin_steps(source, at, at.sure_margin_db, title)
