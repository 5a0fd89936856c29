"""§§ 4, 5 and 10 (3) BFV, where they apply to what an application states."""

from ..datafiles import read_toml
from ..explanation import Finding, Outcome, Rule
from ..scenario import HeightScenario, LinkScenario
from ..scenario.particulars import MODES
from ..text.numbers import brief

_EXCLUSIVE_FOR = (
    "Nur mit Vorrang, für Sprechfunknetze ab 40 Sendern (örtlich; 100 in größerem Gebiet, 300 bundesweit), bei "
    "mindestens 10 Minuten Belegung in der Hauptverkehrsstunde, bei Anschluss an ein öffentliches Netz oder wenn eine "
    "Gemeinschaftsfrequenz nicht mehr genügt. Bitte begründen."
)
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


def _occupancy(occupancy: str, *, continuous: bool, priority: bool) -> list[Finding]:
    found = []
    if occupancy == "exclusive":
        outcome, remedy = (Outcome.PASSED, "") if priority else (Outcome.NOTE, _EXCLUSIVE_FOR)
        actual = "Netz mit Vorrang" if priority else "beantragt"
        found.append(Finding(Rule.EXCLUSIVE, "Exklusivfrequenz", "mit Grund", actual, remedy=remedy, stated=outcome))
    if continuous:
        actual, outcome, remedy, said = _CONTINUOUS[occupancy]
        check = Rule.CONTINUOUS, "Frequenz für Dauerträger", "exklusiv", actual
        found.append(Finding(*check, remedy=remedy, stated=outcome, said=said))
    return found


def procedure_findings(scenario: LinkScenario | HeightScenario) -> list[Finding]:
    stated = scenario.application
    found = _occupancy(stated.occupancy, continuous=scenario.continuous, priority=scenario.priority)
    if stated.mode not in ("", "simplex"):
        remedy = "Simplex ist die Regel; eine andere Betriebsart bitte begründen."
        found.append(
            Finding(Rule.MODE, "Betriebsart", "Simplex", MODES[stated.mode], remedy=remedy, stated=Outcome.NOTE)
        )
    low_mhz, high_mhz = read_toml("procedure.toml")["television_band_mhz"]
    if isinstance(scenario, LinkScenario) and low_mhz <= scenario.frequency_mhz <= high_mhz:
        remedy = f"Von {brief(low_mhz)} bis {brief(high_mhz, 'MHz')} kann die Leistung weiter beschränkt werden."
        actual = brief(scenario.frequency_mhz, "MHz")
        found.append(
            Finding(Rule.TELEVISION, "Schutz des Fernsehempfangs", "", actual, remedy=remedy, stated=Outcome.NOTE)
        )
    return found
