"""The Rechenweg of a link."""

from ..explanation.steps import Step, term
from ..methods import bfv
from ..methods.anlage2 import MAX_NU, Obstacle
from ..text.coordinates import format_point
from ..text.numbers import brief, german, watts
from .result import End, LinkResult


def link_steps(result: LinkResult) -> list[Step]:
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
        steps.append(
            Step(
                "Anl. 2, 4.1",
                f"Antenne am {end.role}",
                f"h_{letter} = Seehöhe + Höhe über Grund",
                inserted,
                german(antenna_m, 2, "m"),
            )
        )
    steps += _zone_steps(result)
    if result.obstacle:
        steps += obstacle_steps(result, result.obstacle)
    return [*steps, _gain_step("T", result.tx), _gain_step("R", result.rx), *_loss_steps(result)]


def _frequency(result: LinkResult) -> str:
    return f"{term(result.scenario.frequency_mhz, 6)}·10⁶"


def _zone_steps(result: LinkResult) -> list[Step]:
    section, index = result.section, result.section.tightest
    x, d = term(section.x_m[index], 1), term(result.distance_m, 1)
    radius_m, bulge_m, over_m = section.radius_m[index], section.bulge_m[index], section.over_line_m[index]
    allowance_m = section.surface_m[index] - section.ground_m[index] - bulge_m
    return [
        Step(
            "Gl. (1)",
            "Fresnelradius an der engsten Stelle",
            "r(x) = 1,73·10⁴ · √(x (d − x) / (f d))",
            f"1,73·10⁴ · √({x} · ({d} − {x}) / ({_frequency(result)} · {d}))",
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


def obstacle_steps(result: LinkResult, obstacle: Obstacle) -> list[Step]:
    a, b, d, h = term(obstacle.a_m, 1), term(obstacle.b_m, 1), term(result.distance_m, 1), term(obstacle.h_m)
    h_t, h_r, nu = term(result.section.tx_m), term(result.section.rx_m), term(obstacle.nu, 3)
    s_t, s_r = (f"({brief(obstacle.h_m / side_m)})" for side_m in (obstacle.a_m, obstacle.b_m))
    place = "a = d · s_R / (s_T + s_R), mit den Steigungen s der Tangenten gegen T–R", f"{d} · {s_r} / ({s_t} + {s_r})"
    if obstacle.h_m == 0 or (result.scenario.tangents == "deepest" and obstacle.h_m < 0):
        place = "a = Stelle mit dem größten ν", ""
    loss = "a_m = 6,4 + 20 log(√(ν² + 1) + ν)", f"6,4 + 20 log(√({nu}² + 1) + {nu})"
    if obstacle.nu <= -1:
        loss = "a_m = −1,26 für ν ≤ −1", f"ν = {german(obstacle.nu, 3)}"
    elif obstacle.nu > MAX_NU:
        loss = "a_m = 40 für ν > 23,92", f"ν = {nu}"
    return [
        Step("Anl. 2, 4", "Ort des Ersatzhindernisses M", *place, f"a = {a}\u00a0m, b = {b}\u00a0m"),
        Step(
            "Gl. (5)",
            "Höhe von M über der Linie",
            "h = h_M − (h_T + (h_R − h_T) · a / (a + b))",
            f"{term(obstacle.top_m)} − ({h_t} + ({h_r} − {h_t}) · {a} / {d})",
            german(obstacle.h_m, 2, "m"),
        ),
        Step(
            "Gl. (4)",
            "Beugungsparameter",
            "ν = 8,16·10⁻⁵ · h · √(f (1/a + 1/b))",
            f"8,16·10⁻⁵ · {h} · √({_frequency(result)} · (1/{a} + 1/{b}))",
            german(obstacle.nu, 3),
        ),
        Step("Gl. (6)", "Beugungsdämpfung", *loss, german(obstacle.loss_db, 2, "dB")),
    ]


def _gain_step(letter: str, end: End) -> Step:
    direction = f"Azimut {german(end.path_azimuth_deg, 1, '°')}, Elevation {german(end.path_elevation_deg, 2, '°')}"
    inserted = f"{term(end.station.gain_dbd)} − {term(end.pattern_loss_db)}"
    return Step(
        "Anl. 2, 3",
        f"Gewinn am {end.role} ({direction})",
        f"G_{letter} = Gewinn − Diagrammdämpfung",
        inserted,
        german(end.gain_dbd, 2, "dBd"),
    )


def _loss_steps(result: LinkResult) -> list[Step]:
    scenario, loss = result.scenario, term(result.system_loss_db)
    steps = [
        Step(
            "Gl. (3)",
            "Systemdämpfung",
            "a_sys = −152 + 20 log d + 20 log f − G_T − G_R + a_T + a_R + a_m",
            f"−152 + 20 log {term(result.distance_m, 1)} + 20 log({_frequency(result)}) − {term(result.tx.gain_dbd)} − "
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
            f"{german(result.needed_power_dbm, 2, 'dBm')} = {watts(result.needed_power_w)}",
        )
    )
    if result.max_power_w:
        table = "; ".join(f"{f'bis {top} dB' if top else 'darüber'}: {watts(w)}" for top, w in bfv.link_power_steps())
        bonus_db = bfv.link_priority_db(scenario.priority)
        inserted = f"{loss} + {term(bonus_db)} (Vorrang) = {german(result.system_loss_db + bonus_db, 2, 'dB')}"
        steps.append(
            Step(
                "§ 10",
                "Zulässige Senderleistung",
                table,
                inserted if bonus_db else f"{loss}\u00a0dB",
                watts(result.max_power_w),
            )
        )
    return steps
