"""What a page tells the comparison about one variant."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from core.coverage.change import ServedArea
from core.explanation import Finding
from core.scenario import Scenario
from core.terrain import Terrain

from ..charts.base import Chart
from ..maps.scene import Scene
from ..markup import Answer


@dataclass(frozen=True)
class Side:
    """`charts` hold only what is to be laid over the other variant's chart at the same place, the main curve first.

    `scene` has the sites and paths. `served_means` completes "Versorgt heißt: …". `summary` is HTML for
    below the answer.
    """

    answer: Answer
    findings: Sequence[Finding]
    warnings: Sequence[str]
    charts: Sequence[Chart]
    scene: Scene
    area: ServedArea | None = None
    served_means: str = ""
    summary: str = ""


MakeSide = Callable[[Scenario, Terrain, Scenario], Side]
"""The last argument is the other variant, whose ground the map shares. Raises PlanningError without a result."""
