"""The Rechenweg of a link."""

from ..explanation import Step, term
from ..methods import bfv
from ..propagation.diffraction import frequency_term, obstacle_steps
from ..text.coordinates import format_point
from ..text.numbers import german, watts
from .result import LinkEnd, LinkLoss
from .summaries import as_entered, loss_text, needed_w


def link_steps(result: LinkLoss) -> list[Step]:
    scenario, section = result.scenario, result.section
    steps = [
        Step(
            "Anl. 2, 2",
            "Funkfeldlänge",
            "d = Länge des eigenen Profils" if scenario.paper_profile else "d = Geodäte T–R auf WGS84",
            f"{format_point(scenario.tx.point)} → {format_point(scenario.rx.point)}",
            german(result.distance_m, 1, "m"),
        )
    ]
    for letter, end, antenna_m in (("T", result.tx, section.tx_m), ("R", result.rx, section.rx_m)):
        inserted = f"{term(end.ground.used_m)} + {term(end.station.height_m)}"
        formula = f"h_{letter} = Seehöhe + Höhe über Grund"
        steps.append(Step("Anl. 2, 4.1", f"Antenne am {end.role}", formula, inserted, german(antenna_m, 2, "m")))
    steps += _zone_steps(result)
    if result.obstacle:
        steps += obstacle_steps(section, result.obstacle, scenario.tangents)
    return [*steps, _gain_step("T", result.tx), _gain_step("R", result.rx), *_loss_steps(result)]


def _zone_steps(result: LinkLoss) -> list[Step]:
    section, index = result.section, result.section.tightest
    x, d = term(section.x_m[index], 1), term(result.distance_m, 1)
    radius_m, bulge_m, over_m = section.radius_m[index], section.bulge_m[index], section.over_line_m[index]
    allowance_m = section.surface_m[index] - section.ground_m[index] - bulge_m
    return [
        Step(
            "Gl. (1)",
            "Fresnelradius an der engsten Stelle",
            "r(x) = 1,73·10⁴ · √(x (d − x) / (f d))",
            f"1,73·10⁴ · √({x} · ({d} − {x}) / ({frequency_term(result.section)} · {d}))",
            german(radius_m, 2, "m"),
        ),
        Step(
            "Gl. (2)",
            "Erdüberhöhung dort",
            "h_o(x) = x (d − x) / (17·10⁶)",
            f"{x} · ({d} − {x}) / (17·10⁶)",
            german(bulge_m, 2, "m"),
        ),
        Step(
            "Anl. 2, 2",
            "Gelände über der Linie T–R; die Zone ist frei, wenn h(x) ≤ −r(x)",
            "h(x) = Seehöhe + Zuschlag + h_o(x) − Linie",
            f"{term(section.ground_m[index])} + {term(allowance_m)} + {term(bulge_m)} − {term(section.line_m[index])}",
            f"{german(over_m, 2, 'm')}: {'frei' if result.fresnel_free else 'nicht frei'}",
        ),
    ]


def _gain_step(letter: str, end: LinkEnd) -> Step:
    direction = f"Azimut {german(end.path_azimuth_deg, 1, '°')}, Elevation {german(end.path_elevation_deg, 2, '°')}"
    inserted = f"{term(end.station.gain_dbd)} − {term(end.pattern_loss_db)}"
    title, formula = f"Gewinn am {end.role} ({direction})", f"G_{letter} = Gewinn − Diagrammdämpfung"
    return Step("Anl. 2, 3", title, formula, inserted, german(end.gain_dbd, 2, "dBd"))


def _loss_steps(result: LinkLoss) -> list[Step]:
    scenario, loss, f = result.scenario, term(result.system_loss_db), frequency_term(result.section)
    steps = [
        Step(
            "Gl. (3)",
            "Systemdämpfung",
            "a_sys = −152 + 20 log d + 20 log f − G_T − G_R + a_T + a_R + a_m",
            f"−152 + 20 log {term(result.distance_m, 1)} + 20 log({f}) − {term(result.tx.gain_dbd)} − "
            f"{term(result.rx.gain_dbd)} + {term(scenario.tx.loss_db)} + {term(result.rx_loss_db)} + "
            f"{term(result.diffraction_loss_db)}",
            german(result.computed_loss_db, 2, "dB"),
        )
    ]
    if scenario.measured_loss_db is not None:
        steps.append(
            Step("Anl. 2, 4.2", "Der Messwert ersetzt die Rechnung", "a_sys = Messwert", "", f"{loss}\u00a0dB")
        )
    steps.append(
        Step(
            "Anl. 2, 1",
            "Nötige Senderleistung",
            "P = Empfangspegel + Schwundreserve + a_sys",
            f"{term(scenario.receive_level_dbm)} + {term(scenario.fade_margin_db)} + {loss}",
            f"{german(result.needed_power_dbm, 2, 'dBm')} = {as_entered(needed_w(result))}",
        )
    )
    if result.max_power_w:
        table = "; ".join(f"{f'bis {top} dB' if top else 'darüber'}: {watts(w)}" for top, w in bfv.link_power_steps())
        bonus_db = bfv.link_priority_db(scenario.priority)
        inserted = f"{loss} + {term(bonus_db)} (Vorrang) = {german(result.system_loss_db + bonus_db, 2, 'dB')}"
        inserted = inserted if bonus_db else f"{loss_text(result, 2)}\u00a0dB"
        steps.append(Step("§ 10", "Zulässige Senderleistung", table, inserted, as_entered(result.max_power_w)))
    return steps
