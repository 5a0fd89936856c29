"""Whether the BFV applies to a case: by its frequency, and by the side of the border that its sites are on."""

from contextlib import suppress
from dataclasses import replace

from ..errors import PlanningError
from ..explanation import Finding, Outcome, Party, Rule
from ..geodesy import Point
from ..terrain import Terrain
from .lines import Border
from .sources import border_for

UNSURE_M = 100
"""So far outside the line, a site may still be within the country."""
_BANDS = "Außerhalb von 29,7 bis 925 MHz gibt es keine Beurteilung nach der BFV."
OUTSIDE_THE_BANDS = Finding(Rule.SCOPE, "Alle Paragraphen", remedy=_BANDS, stated=Outcome.UNCHECKED, said=_BANDS)


def is_abroad(point: Point, border: Border) -> bool:
    return not border.holds(point) and border.distance_m(point) > UNSURE_M


def abroad_findings(sites: dict[Party, Point], terrain: Terrain) -> list[Finding]:
    """One for each site that is surely outside the country. An unusable border is named by § 8."""
    found = []
    with suppress(PlanningError):
        border = border_for(terrain)
        for party in (party for party, point in sites.items() if is_abroad(point, border)):
            site = "Der Standort" if party is Party.BASE else f"Der Standort „{party}“"
            text = f"{site} liegt außerhalb von {border.country}; dort gilt die BFV nicht."
            found.append(Finding(Rule.SCOPE, "Standort", remedy=text, stated=Outcome.UNCHECKED, party=party, said=text))
    return found


def without_force(finding: Finding) -> Finding:
    """The finding of a party abroad: its figures stay, for information."""
    return replace(finding, remedy="Im Ausland ohne Belang.", stated=Outcome.UNCHECKED, said="")
