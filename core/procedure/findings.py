"""§§ 4, 5 and 10 (3) BFV, where they apply to what an application states."""

from collections.abc import Sequence
from functools import partial

from ..datafiles import read_toml
from ..explanation import Finding, Outcome, Rule
from ..scenario import HeightScenario, LinkScenario
from ..scenario.particulars import MODES
from ..text.numbers import brief
from .area_class import AREA_CLASSES, inhabitants_within, suggested_area_class

_BUSY_MINUTES = 10
_RASTERS_HZ = 5000, 6250
_CONTINUOUS = {
    "exclusive": ("exklusiv", Outcome.PASSED, "", ""),
    "shared": (
        "gemeinschaftlich",
        Outcome.FAILED,
        "Ohne Dauerträger oder mit Exklusivfrequenz beantragen.",
        "Auf einer Gemeinschaftsfrequenz ist kein Dauerträger erlaubt (§ 4).",
    ),
    "": (
        "",
        Outcome.OPEN,
        "Bitte bei den Antragsdaten die Frequenzbelegung angeben.",
        "Für den Dauerträger fehlt die Frequenzbelegung (§ 4).",
    ),
}
"""By occupancy: the actual value, outcome, remedy and sentence."""


def exclusive_findings(members: Sequence[LinkScenario | HeightScenario], *, real: bool) -> list[Finding]:
    """§ 4 (1) for a network of these members, which share their operating data; nothing for a shared frequency."""
    stated = members[0].application
    if stated.occupancy != "exclusive":
        return []
    bases = [member for member in members if isinstance(member, HeightScenario)]
    area_class = stated.area_class or suggested_area_class(inhabitants_within(bases, real=real))
    fixed = sum(1 if isinstance(member, HeightScenario) else 3 if member.relay.point else 2 for member in members)
    count = round(fixed + (stated.mobile_count or 0) + (stated.portable_count or 0))
    least, minutes = AREA_CLASSES[area_class]["transmitters"], stated.busy_minutes or 0
    actual = f"{count} Sender" + ("" if stated.busy_minutes is None else f", {brief(minutes, 'min')}")
    found = partial(Finding, Rule.EXCLUSIVE, "Grund für eine Exklusivfrequenz", f"{least} Sender oder 10\u00a0min")
    if any(member.priority for member in members):
        return [found("Netz mit Vorrang", stated=Outcome.PASSED)]
    if count >= least or minutes >= _BUSY_MINUTES:
        return [found(actual, stated=Outcome.PASSED)]
    if stated.reasons.strip():
        return [found(actual, remedy="Die Begründung des Antrags beurteilt die Behörde.", stated=Outcome.NOTE)]
    remedy = (
        "Sonst gibt es sie nur bei Anschluss an ein öffentliches Netz oder wenn eine Gemeinschaftsfrequenz nicht mehr "
        "genügt. Bitte begründen."
    )
    return [found(actual, remedy=remedy, stated=Outcome.NOTE, said="Die Exklusivfrequenz ist zu begründen (§ 4).")]


def _raster_findings(scenario: LinkScenario | HeightScenario) -> list[Finding]:
    """A note if a frequency is a multiple of neither 5 nor 6.25 kHz."""
    if isinstance(scenario, LinkScenario):
        others_mhz = [scenario.return_frequency_mhz]
    else:
        others_mhz = [mobiles.frequency_mhz for mobiles in scenario.mobile_classes]
    stated_mhz = dict.fromkeys(filter(None, [scenario.frequency_mhz, *others_mhz]))
    off = [brief(mhz, "MHz", 10) for mhz in stated_mhz if all(round(mhz * 1e6) % hz for hz in _RASTERS_HZ)]
    if not off or scenario.application.frequency_pending:
        return []
    remedy = "Kein Vielfaches von 5 oder 6,25 kHz. Bitte prüfen; die Frequenz teilt die Behörde zu."
    return [Finding(Rule.RASTER, "Frequenz im Kanalraster", "", ", ".join(off), remedy=remedy, stated=Outcome.NOTE)]


def procedure_findings(scenario: LinkScenario | HeightScenario, *, real: bool) -> list[Finding]:
    stated, found = scenario.application, exclusive_findings([scenario], real=real)
    if scenario.continuous:
        actual, outcome, remedy, said = _CONTINUOUS[stated.occupancy]
        check = Rule.CONTINUOUS, "Frequenz für Dauerträger", "exklusiv", actual
        found.append(Finding(*check, remedy=remedy, stated=outcome, said=said))
    mobile_modes = [mobiles.mode for mobiles in scenario.mobile_classes] if isinstance(scenario, HeightScenario) else []
    if modes := [MODES[mode] for mode in dict.fromkeys([stated.mode, *mobile_modes]) if mode not in ("", "simplex")]:
        remedy = "Die Begründung beurteilt die Behörde." if stated.reasons.strip() else "Bitte begründen."
        check = Rule.MODE, "Betriebsart", "Simplex", ", ".join(modes)
        found.append(Finding(*check, remedy=f"Simplex ist die Regel. {remedy}", stated=Outcome.NOTE))
    found += _raster_findings(scenario)
    low_mhz, high_mhz = read_toml("procedure.toml")["television_band_mhz"]
    if isinstance(scenario, LinkScenario) and low_mhz <= scenario.frequency_mhz <= high_mhz:
        remedy = f"Von {brief(low_mhz)} bis {brief(high_mhz, 'MHz')} kann die Leistung weiter beschränkt werden."
        actual = brief(scenario.frequency_mhz, "MHz")
        found.append(
            Finding(Rule.TELEVISION, "Schutz des Fernsehempfangs", "", actual, remedy=remedy, stated=Outcome.NOTE)
        )
    return found
