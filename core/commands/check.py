"""The command `check`: the findings and the verdict of a saved file."""

from collections.abc import Callable

from ..errors import TerrainError
from ..explanation import Outcome
from ..files.saved import Saved
from ..files.spreadsheets import Value
from ..network.assessment import NetworkAssessment
from ..network.judgement import judge
from ..scenario.application import Application
from ..settings import settings
from ..terrain import Terrain, practice
from ..terrain.copernicus import Tile
from ..terrain.sources import NO_TERRAIN, command_terrain, terrain_for
from .office import configured_office

HEADER = [
    *("member", "paragraph", "outcome", "margin", "verdict"),
    *("margin_unit", "subject", "limit", "actual", "remedy", "verdict_text", "warnings", "error"),
]


def terrain_of(stored: Saved, download: Callable[[set[Tile]], None]) -> Terrain:
    """The configured terrain. The practice terrain only for a file that was made on it and lies on it."""
    scenario = stored.scenario
    if stored.terrain_identity == practice.INFO.identity and practice.holds(scenario.site):
        return practice.practice_terrain()
    try:
        return terrain_for(scenario, command_terrain([scenario], download))
    except TerrainError:
        if terrain_for(scenario, practice.practice_terrain()) is NO_TERRAIN and not settings().terrain:
            return NO_TERRAIN
        raise


def checked_rows(stored: Saved, terrain: Terrain) -> list[list[Value]]:
    """One for each finding, in the order of `HEADER`. Variant A is not judged.

    The findings of an application's whole network have no member.
    """
    scenario, office = stored.scenario, configured_office()
    if isinstance(scenario, Application):
        network = NetworkAssessment(scenario, terrain, office)
        members, findings, verdict = network.members, network.findings, network.verdict
    else:
        judged = judge(scenario, terrain, office)
        members, findings, verdict = {scenario.title: judged}, {scenario.title: list(judged.findings)}, judged.verdict
    register = office.readable_register(terrain) if stored.register else None
    origin = stored.terrain_warning(terrain.info), stored.register_warning(register)
    return [
        [
            name,
            found.paragraph,
            "coordination" if found.outcome is Outcome.STEP else found.outcome.name.lower(),
            None if found.margin is None else round(float(found.margin), 4),
            str(verdict.status),
            "" if found.margin is None else found.margin_unit,
            *(found.subject, found.limit, found.actual, found.remedy, verdict.sentence),
            " | ".join(filter(None, [*origin, *(member.warnings if member else ())])),
            found.remedy if member and not member.assessment else "",
        ]
        for name, own in findings.items()
        for member in [members.get(name)]
        for found in own
    ]
