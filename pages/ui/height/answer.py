"""What the page and the report say first. The verdict is read off the findings."""

from core.border import suggested_power
from core.border.findings import AMPLE_W, listed, power_or_ample
from core.explanation import DISCLAIMER, Finding, Outcome
from core.height import Survey
from core.height.assessment import HeightAssessment
from core.height.findings import CHECKING, MOBILES, no_limit
from core.height.service import AreaService
from core.methods import bfv
from core.text.numbers import NO_VALUE, brief, german
from core.units import db_to_power

from ..markup import Answer, Figure, Tone

_UNDECIDED = "Ob zu koordinieren ist (§ 8), bleibt offen."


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


def _border_figure(assessment: HeightAssessment) -> Figure:
    label = "Basis ohne Koordinierung, § 8"
    if not assessment.borders:
        return Figure(label, "…", "wird geprüft")
    check = assessment.borders.base
    if not check.at_border:
        return Figure(label, NO_VALUE, "offen" if check.coordination else "nicht geprüft")
    if (power_w := check.at_border.max_power_w) > AMPLE_W:
        return Figure(label, power_or_ample(power_w), "die Grenze ist fern genug")
    name = min(check.neighbours, key=lambda neighbour: neighbour.uncoordinated_power_w).name
    detail = f"sicher; Gelände fehlt ({name})" if check.at_border.incomplete else f"maßgeblich: {name}"
    return Figure(label, f"bis {suggested_power(power_w)}", detail)


def _last_figure(assessment: HeightAssessment) -> Figure:
    """The service area if there is one, else the limit behind the highest output."""
    if assessment.scenario.service_area.stated:
        label, service = "Einsatzgebiet versorgt, § 9", assessment.service
        if not isinstance(service, AreaService):
            return Figure(label, NO_VALUE, "nicht geprüft")
        return Figure(label, service.share_text, f"von {brief(service.area_km2, 'km²', 3)}, nach P.1812")
    if not (binding := assessment.binding) or binding.max_erp_dbw is None:
        return Figure("Zulässige E.R.P.", NO_VALUE, "Gelände fehlt" if assessment.limits else "keine Grenze")
    detail = f"{german(binding.max_erp_dbw, 2, 'dBW')} in Richtung {brief(binding.azimuth_deg, '°')}"
    most = (
        "≤\u00a0" if assessment.limits and assessment.limits.max_power_w is None else ""
    )  # unknown ground may allow less
    return Figure("Zulässige E.R.P.", most + suggested_power(db_to_power(binding.max_erp_dbw)), detail)


def _erp_sentence(assessment: HeightAssessment, finding: Finding) -> str:
    scenario, limits = assessment.scenario, assessment.limits
    if not limits:
        return no_limit(scenario)
    if not scenario.power_w:
        return "Für die Prüfung bitte die Senderleistung eintragen."
    power, margin = brief(scenario.power_w, "W"), german(abs(finding.margin or 0), 1, "dB")
    about = "mindestens " if limits.max_power_w is None else ""
    if finding.passed is None:
        return f"§ 11 ist nicht beurteilbar: In {limits.unknown_count} von 360 Richtungen fehlt Gelände."
    if finding.passed:
        return f"{power} halten § 11 rundum ein, mit {about}{margin} Reserve."
    return f"{power} überschreiten § 11 in Richtung {limits.binding_deg}° um {about}{margin}."


def _coordination_sentence(assessment: HeightAssessment, *, refused: bool) -> str:
    if not assessment.borders:
        return "§ 8 wird geprüft …"
    base, mobiles = assessment.borders
    checks = {"": base if assessment.scenario.power_w else None, "für die Mobilstationen ": mobiles}
    needed = [
        f"{who}mit {listed(n for n in check.neighbours if n.coordination == 'yes')}"
        for who, check in checks.items()
        if check and check.coordination == "yes"
    ]
    if needed:
        step = "" if refused else ": ein Verfahrensschritt, keine Ablehnung"
        return f"Koordinierung nötig {' und '.join(needed)}{step}."
    answers = {check.coordination for check in checks.values() if check}
    if "open" in answers:
        return _UNDECIDED
    if answers == {"no"} and checks[""] and (mobiles or not assessment.scenario.mobiles.power_w):
        return "Keine Koordinierung nötig."
    if not checks[""]:
        return ""
    return "Für die Basisstation ist keine Koordinierung nötig." if base.coordination else "§ 8 ist nicht geprüft."


def _failure_sentence(finding: Finding) -> str:
    if finding.margin is None or finding.margin_unit != "dB":
        return f"{finding.paragraph} ist nicht eingehalten: {finding.subject}."
    excess = f"um {'mindestens ' if finding.actual.startswith('mindestens') else ''}{german(-finding.margin, 1, 'dB')}"
    if MOBILES in finding.subject:
        return f"Die {MOBILES} überschreiten {finding.paragraph} {excess}."
    return f"{finding.paragraph} ist {excess} überschritten ({finding.subject})."


def _service_sentence(assessment: HeightAssessment) -> str:
    if not assessment.scenario.service_area.stated or not isinstance(service := assessment.service, AreaService):
        return ""
    if service.share > 1 - 1e-9:
        return ""
    share = service.share_text.replace("≥", "mindestens")
    return f"Versorgt sind {share} des Einsatzgebiets."


def _verdict(assessment: HeightAssessment) -> tuple[Tone, str]:
    """The gravest comes first. Green needs § 11 passed, § 8 done, and nothing failed, open or due."""
    erp, *others = (finding for finding in assessment.findings if finding.remedy != CHECKING)
    outcomes = {finding.outcome for finding in (erp, *others)}
    coordination = _coordination_sentence(assessment, refused=Outcome.FAILED in outcomes) if others else ""
    undecided = [
        finding
        for finding in others
        if finding.outcome is Outcome.OPEN and not (coordination == _UNDECIDED and finding.paragraph.startswith("§ 8"))
    ]
    pending = Outcome.OPEN if coordination == _UNDECIDED else Outcome.PASSED
    parts = [
        (erp.outcome, _erp_sentence(assessment, erp)),
        *((f.outcome, _failure_sentence(f)) for f in others if f.outcome is Outcome.FAILED),
        (Outcome.STEP if Outcome.STEP in outcomes else pending, coordination),
        (Outcome.OPEN, _named("Offen", undecided)),
        (Outcome.PASSED, _service_sentence(assessment)),
    ]
    sentence = " ".join(text for outcome in Outcome for kind, text in parts if kind is outcome and text)
    if Outcome.FAILED in outcomes:
        return "bad", sentence
    if outcomes & {Outcome.OPEN, Outcome.STEP}:
        return "warning", sentence
    return "good" if erp.passed and assessment.borders else "info", sentence


def _named(words: str, findings: list[Finding]) -> str:
    return f"{words}: {', '.join(dict.fromkeys(finding.paragraph for finding in findings))}." if findings else ""


def answer(survey: Survey, assessment: HeightAssessment) -> Answer:
    figures = [_power_figure(assessment), _border_figure(assessment), _last_figure(assessment)]
    figures.insert(0 if survey.scenario.height_first else 1, _height_figure(survey))
    return Answer(figures, *_verdict(assessment), DISCLAIMER if bfv.applies(survey.scenario.frequency_mhz) else "")
