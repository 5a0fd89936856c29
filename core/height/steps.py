"""The Rechenweg of one direction, and of the verdict."""

from ..border import suggested_power
from ..explanation import Step, term
from ..methods import bfv
from ..propagation.height_steps import effective_height_steps, roughness_steps
from ..scenario import HeightScenario
from ..text.numbers import brief, german
from ..units import db_to_power, power_to_db
from .assessment import HeightAssessment
from .limits import Limits
from .result import Direction
from .service import NEEDED_SHARE, Need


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
            f"{german(max_erp_dbw, 2, 'dBW')} = {suggested_power(db_to_power(max_erp_dbw))}",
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


def height_steps(result: Direction) -> list[Step]:
    steps = effective_height_steps(result) + roughness_steps(result)
    if result.limit:
        steps += _limit_steps(result, result.limit)
    return steps


def _power_step(limits: Limits, title: str, degree: int, limit_dbw: float, power_w: float) -> Step:
    tx = limits.scenario.tx
    pattern_db = tx.erp_dbw_at(1) - limits.gains_db[degree]
    inserted = f"{term(limit_dbw)} − {term(tx.gain_dbd)} + {term(tx.loss_db)} + {term(pattern_db)}"
    result = f"{german(power_to_db(power_w), 2, 'dBW')} = {suggested_power(power_w)}"
    return Step(
        "§ 11", f"{title} (Richtung {degree}°)", "zulässig − Gewinn + Kabel + Diagrammdämpfung", inserted, result
    )


def _need_steps(scenario: HeightScenario, need: Need) -> list[Step]:
    source, ground = "§ 11 Abs. 1", "der bekannten Fläche" if need.partial else "des Einsatzgebiets"
    title = f"Feldstärke bei 1 W E.R.P., die auf {brief(100 * NEEDED_SHARE, '%')} {ground} erreicht wird"
    inserted = f"{term(scenario.protected_dbuv_m or 0)} − {term(need.field_dbuv_m)}"
    return [
        Step(source, title, "aus der Karte nach P.1812", "", german(need.field_dbuv_m, 2, "dBµV/m")),
        Step(source, "Nötige E.R.P.", "Schutzwert − E", inserted, german(need.erp_dbw, 2, "dBW")),
    ]


def verdict_steps(assessment: HeightAssessment) -> list[Step]:
    """The binding direction, the highest output, and what the service area needs."""
    steps = []
    if binding := assessment.binding:
        steps.append(Step("§ 11", f"Maßgebliche Richtung {brief(binding.azimuth_deg, '°')}", "", "", ""))
        steps += height_steps(binding)
    if limits := assessment.limits:
        degree, doubtful = limits.binding_deg, limits.doubtful_deg
        steps.append(
            _power_step(limits, "Höchste Senderleistung", degree, limits.highest_dbw[degree], limits.most_power_w)
        )
        if limits.max_power_w is None:
            title = "Sicher zulässig, mit der kleinsten möglichen Grenze"
            steps.append(_power_step(limits, title, doubtful, limits.lowest_dbw[doubtful], limits.safe_power_w))
    return steps + (_need_steps(assessment.scenario, assessment.need) if isinstance(assessment.need, Need) else [])
