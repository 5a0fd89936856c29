"""Whether what an application states can be true. A doubt leaves the verdict open, since the figures rest on it."""

from ..errors import InputError
from ..explanation import Finding, Outcome, Party, Rule
from ..scenario import Site
from ..terrain import Terrain, profiles
from ..text.emissions import parse_emissions
from ..text.numbers import brief, german


def _contradiction(text: str, *, digital: bool | None) -> str:
    """Why the emission cannot stand as it is; empty if it can. A network of both kinds keeps the analogue limits."""
    try:
        emissions = parse_emissions(text)
    except InputError as error:
        return str(error)
    if digital and (analogue := [each.designation for each in emissions if each.digital is False]):
        return f"Die Aussendung {analogue[0]} ist analog, gerechnet ist aber „Digital“. Bitte eines berichtigen."
    if digital is False and all(each.digital for each in emissions):
        return (
            f"Die Aussendung {emissions[0].designation} ist digital, gerechnet ist aber analog. Bitte „Digital“ prüfen."
        )
    return ""


def emission_findings(text: str, *, digital: bool | None, party: Party = Party.WHOLE) -> list[Finding]:
    """Nothing for an emission that is not stated, or is sound. `digital` is None where no limit depends on it."""
    if not text.strip() or not (cause := _contradiction(text, digital=digital)):
        return []
    return [Finding(Rule.EMISSION, "Bezeichnung der Aussendung", remedy=cause, party=party, said=cause)]


def ground_findings(site: Site, party: Party, terrain: Terrain, paper_m: float | None = None) -> list[Finding]:
    """Nothing unless a typed ground height puts the antenna below the terrain model or a paper profile."""
    if site.ground_m is None:
        return []
    antenna_m = site.ground_m + site.height_m
    grounds_m = [profiles.model_height_m(terrain, site.point), *([] if paper_m is None else [paper_m])]
    if not (above_m := [ground_m for ground_m in grounds_m if ground_m > antenna_m + 0.5]):
        return []
    limit, actual = f"≥ {german(above_m[0], 0, 'm')}", german(antenna_m, 0, "m")
    cause = (
        f"{party}: Mit der Seehöhe von {brief(site.ground_m, 'm')} läge die Antenne "
        f"{german(above_m[0] - antenna_m, 0, 'm')} unter dem Gelände. Bitte Seehöhe und Koordinaten prüfen."
    )
    subject = f"Seehöhe der Antenne, {party}"
    return [Finding(Rule.GROUND, subject, limit, actual, remedy=cause, stated=Outcome.OPEN, party=party, said=cause)]


def wish_findings(coordination_wanted: str, at_border: list[Finding]) -> list[Finding]:
    """A note where coordination is due and the application does not want it."""
    if coordination_wanted != "no" or all(found.outcome is not Outcome.STEP for found in at_border):
        return []
    note = "Laut Antrag ist keine Koordinierung gewünscht, § 8 verlangt sie aber."
    return [
        Finding(
            Rule.COORDINATION_WISH,
            "Wunsch nach Koordinierung",
            "gewünscht",
            "nicht gewünscht",
            remedy=f"{note} Bitte den Antrag ändern oder die Feldstärke an der Grenze senken.",
            stated=Outcome.NOTE,
            said=note,
        )
    ]
