"""What the BFV asks of every application, a link's as well as a base station's: §§ 3, 4, 5, 7 and 10 (3)."""

from collections.abc import Sequence

from ..explanation import Finding
from ..methods import bfv
from ..scenario import HeightScenario, LinkScenario
from ..terrain import Terrain
from .finders import FREE_SPACE_AT_FINDERS, Emitter, Finders, UnsureFinders, finder_finding
from .findings import procedure_findings
from .statements import emission_findings, ground_findings, wish_findings

__all__ = [
    "FREE_SPACE_AT_FINDERS",
    "Emitter",
    "Finders",
    "UnsureFinders",
    "emission_findings",
    "general_findings",
    "ground_findings",
    "wish_findings",
]


def general_findings(
    scenario: LinkScenario | HeightScenario, emitters: Sequence[Emitter], terrain: Terrain, finders: Finders
) -> list[Finding]:
    if not bfv.applies(scenario.frequency_mhz):
        return []
    at_finders = [finder_finding(emitter, terrain, finders) for emitter in emitters]
    return at_finders + procedure_findings(scenario, real=terrain.info.real)
