"""The Rechenweg of one direction."""

from ..explanation import Step, term
from ..methods import bfv
from ..propagation.curves import curve_terms
from ..propagation.height_steps import effective_height_steps, roughness_steps
from ..text.numbers import brief, german, watts
from ..units import db_to_power
from .result import Direction


def _limit_steps(result: Direction, limit: bfv.ErpLimit) -> list[Step]:
    tx, power_w = result.scenario.tx, result.scenario.power_w
    table_w, max_erp_dbw = float(limit.table_w), float(limit.max_erp_dbw)
    steps = [
        Step(
            "§ 11",
            "E.R.P. nach Tabelle",
            "P_Tab linear in W über h_eff",
            f"h_eff = {german(result.effective_height_m, 2, 'm')}",
            brief(table_w, "W", 4),
        ),
        Step(
            "§ 11",
            "Zulässige E.R.P.",
            "min(10 log P_Tab + K + Zuschlag; 10 log Obergrenze)",
            f"min(10 log {term(table_w, 4)} + {term(result.roughness_correction_db)} + {term(limit.bonus_db)}; 10 "
            f"log {term(limit.cap_w)})",
            f"{german(max_erp_dbw, 2, 'dBW')} = {watts(db_to_power(max_erp_dbw), round_down=True)}",
        ),
    ]
    if power_w and result.erp_dbw is not None:
        inserted = (
            f"10 log {term(power_w, 6)} + {term(tx.gain_dbd)} − {term(tx.loss_db)} − {term(result.pattern_loss_db)}"
        )
        erp, margin = german(result.erp_dbw, 2, "dBW"), german(result.margin_db, 2, "dB")
        difference = f"{term(max_erp_dbw)} − {term(result.erp_dbw)}"
        steps += [
            Step("§ 11", "Beantragte E.R.P.", "10 log P + Gewinn − Kabel − Diagrammdämpfung", inserted, erp),
            Step("§ 11", "Reserve", "zulässig − beantragt", difference, margin),
        ]
    return steps


def height_steps(result: Direction, *, with_ranges: bool = True) -> list[Step]:
    steps = effective_height_steps(result) + roughness_steps(result)
    if result.limit:
        steps += _limit_steps(result, result.limit)
    border = result.interference_time_pct, bfv.BORDER_HEIGHT_M
    ranges = (
        ("§ 9", "Nutzreichweite", result.protected_dbuv_m, result.wanted_reach, 50, bfv.PROTECTED_HEIGHT_M),
        ("§ 8", "Störweite", result.border_dbuv_m, result.interference_reach, *border),
    )
    for source, title, threshold, reach, time_pct, rx_height_m in ranges:
        if with_ranges and reach and result.erp_dbw is not None:
            terms = curve_terms(result, reach.km, result.erp_dbw, time_pct, rx_height_m)
            steps.append(Step(source, f"{title}: wo E auf {brief(threshold, 'dBµV/m')} fällt", *terms, str(reach)))
    return steps
