"""A link as one hop, or as two by way of its relay. Each hop is a link of its own."""

from collections.abc import Callable

from ..errors import UnknownTerrainError
from ..geodesy import Point
from ..scenario import LinkScenario
from ..terrain import Terrain
from .compute import LinkResult, compute_hop, compute_link
from .result import RELAY_ROLE, ROLES

Route = tuple[LinkResult, ...]


def hops_through(scenario: LinkScenario, point: Point, terrain: Terrain) -> Route:
    """A measurement and a paper profile belong to the direct path, and the attenuator to the receiver."""
    relay = scenario.relay.station_at(point)
    bare = {"relay": scenario.relay.replace(lat=None, lon=None), "measured_loss_db": None, "paper_profile": None}
    legs = {
        (ROLES["tx"], RELAY_ROLE): scenario.replace(rx=relay, attenuator_db=0, **bare),
        (RELAY_ROLE, ROLES["rx"]): scenario.replace(tx=relay, power_w=scenario.relay.power_w, **bare),
    }
    hops = []
    for roles, leg in legs.items():
        try:
            hops.append(compute_hop(leg, terrain, roles))
        except UnknownTerrainError as error:
            raise UnknownTerrainError(f"Teilstrecke {' – '.join(roles)}: {error}") from None
    return tuple(hops)


def compute_route(scenario: LinkScenario, terrain: Terrain) -> Route:
    """Raises UnknownTerrainError if a hop meets unknown ground."""
    point = scenario.relay.point
    return hops_through(scenario, point, terrain) if point else (compute_link(scenario, terrain),)


def route_warnings(
    hops: Route, of: Callable[[LinkResult], tuple[str, ...]] = lambda hop: hop.warnings
) -> tuple[str, ...]:
    """What holds for one of two hops only is marked with it, unless it names its site."""
    each, roles = [of(hop) for hop in hops], (*ROLES.values(), RELAY_ROLE)
    marked = (
        text if text.startswith(roles) or all(text in other for other in each) else f"Teilstrecke {number}: {text}"
        for number, own in enumerate(each, start=1)
        for text in own
    )
    return tuple(dict.fromkeys(marked))
