"""What the page and the report say first: four figures and the verdict."""

from core.border import BorderCheck, suggested_power
from core.border.findings import AMPLE_W, power_or_ample
from core.explanation import DISCLAIMER
from core.height import Survey
from core.height.assessment import HeightAssessment
from core.height.service import AreaService
from core.methods import bfv
from core.text.numbers import NO_VALUE, brief, german
from core.units import db_to_power

from ..markup import Answer, Figure


def shows_binding(survey: Survey, assessment: HeightAssessment) -> bool:
    """Whether the profile looked at is the one that § 11's highest output rests on."""
    binding, looking = assessment.binding, survey.scenario
    if not binding or looking.paper_profile:
        return False
    return (looking.azimuth_deg, looking.distance_m) == (binding.azimuth_deg, binding.scenario.distance_m)


def _height_figure(survey: Survey) -> Figure:
    chosen, where = survey.chosen, f"Richtung {brief(survey.scenario.direction_deg, '°', 4)}"
    if isinstance(chosen, str):
        return Figure("Wirksame Höhe h_eff", NO_VALUE, f"{where}: unbekannt")
    roughness = f" · Δh {german(chosen.roughness_m, 0, 'm')}" if chosen.roughness else ""
    return Figure("Wirksame Höhe h_eff", german(chosen.effective_height_m, 1, "m"), where + roughness)


def _power_figure(assessment: HeightAssessment) -> Figure:
    label, limits = "Höchste Senderleistung, § 11", assessment.limits
    if not limits:
        return Figure(label, NO_VALUE, "keine Grenze in diesem Band")
    if limits.max_power_w is None:
        most = f"Gelände fehlt; höchstens {suggested_power(limits.most_power_w)} ({limits.binding_deg}°)"
        return Figure("Sicher zulässig, § 11", suggested_power(limits.safe_power_w), most)
    return Figure(label, suggested_power(limits.max_power_w), f"maßgeblich: Richtung {limits.binding_deg}°")


def _border_figure(check: BorderCheck | None) -> Figure:
    label = "Basis ohne Koordinierung, § 8"
    if not check:
        return Figure(label, "…", "wird geprüft")
    if not check.at_border:
        return Figure(label, NO_VALUE, "offen" if check.coordination else "nicht geprüft")
    if (power_w := check.at_border.max_power_w) > AMPLE_W:
        return Figure(label, power_or_ample(power_w), "die Grenze ist fern genug")
    name = min(check.neighbours, key=lambda neighbour: neighbour.uncoordinated_power_w).name
    detail = f"maßgeblich: {name}"
    if check.at_border.incomplete:
        detail = f"Gelände fehlt ({name}); nach dem bekannten {power_or_ample(check.at_border.most_power_w)}"
    return Figure(label, f"bis {suggested_power(power_w)}", detail)


def _last_figure(assessment: HeightAssessment) -> Figure:
    """The service area if there is one, else the limit behind the highest output."""
    if assessment.scenario.service_area.stated:
        label, service = "Einsatzgebiet versorgt, § 9", assessment.service
        if not isinstance(service, AreaService):
            return Figure(label, NO_VALUE, "nicht geprüft")
        method = "Richtwert nach P.1812" if assessment.scenario.protected_is_guide else "nach P.1812"
        detail = f"von {brief(service.area_km2, 'km²', 3)}, {method}"
        if weakest := min(assessment.both_ways.values(), key=lambda ways: min(ways.shares), default=None):
            detail = f"beide Wege: {weakest.share_text} ({weakest.party})"
        return Figure(label, service.share_text, detail)
    if not (binding := assessment.binding) or binding.max_erp_dbw is None:
        return Figure("Zulässige E.R.P.", NO_VALUE, "Gelände fehlt" if assessment.limits else "keine Grenze")
    detail = f"{german(binding.max_erp_dbw, 2, 'dBW')} in Richtung {brief(binding.azimuth_deg, '°')}"
    may_be_less = assessment.limits and assessment.limits.max_power_w is None
    most = "≤\u00a0" if may_be_less else ""
    return Figure("Zulässige E.R.P.", most + suggested_power(db_to_power(binding.max_erp_dbw)), detail)


def answer(survey: Survey, assessment: HeightAssessment, *, so_far: bool = False) -> Answer:
    """`so_far` does not wait for § 8."""
    border = _border_figure(None if so_far else assessment.base_border)
    figures = [_power_figure(assessment), border, _last_figure(assessment)]
    figures.insert(0 if survey.scenario.height_first else 1, _height_figure(survey))
    verdict = assessment.verdict_so_far if so_far else assessment.verdict
    return Answer(figures, verdict, DISCLAIMER if bfv.applies(survey.scenario.frequency_mhz) else "")
