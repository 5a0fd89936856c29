"""What belongs to a place, and what becomes of it when a site moves.

A site is named by the prefix of its fields: `tx.`, `rx.`, `relay.` or `transmitters.0.`. The rules take a scenario's
JSON values, so that they also serve a form whose entries do not fit together yet.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

from ..geodesy import Point, course, destination
from ..text.numbers import brief
from .common import DISTANCE, Scenario
from .record import value_at

NO_RELAY_SITE: dict[str, Any] = {"relay.name": "", "relay.lat": None, "relay.lon": None, "relay.ground_m": None}
NO_RELAY_SITE["application.relay_address"] = ""
_SAME_SPOT_M = 20  # more than rounding to whole seconds of arc shifts a point
_SAME_ADDRESS_M = 200
_SAME_HOP_M, _SAME_HOP_SHARE = 1000, 0.25
_ADDRESSES = {"tx.": "address", "rx.": "rx_address"}
_FIRST = "transmitters.0."

_Values = Mapping[str, Any]
_AnyScenario = TypeVar("_AnyScenario", bound=Scenario)


class SiteMove(NamedTuple):
    """`changes` are by dotted path. `notices` tell the user what went, and hold none of the user's text."""

    changes: dict[str, Any]
    notices: list[str]


def point_at(values: _Values, prefix: str) -> Point | None:
    """None for a relay without a place."""
    lat, lon = value_at(values, f"{prefix}lat"), value_at(values, f"{prefix}lon")
    return None if lat is None or lon is None else Point(lat, lon)


def aim_changes(start: Point, target: Point) -> dict[str, float]:
    """The distance and direction that lead to the target. Raises InputError if no scenario can hold that distance."""
    path = course(start, target)
    distance_km = DISTANCE.check(round(path.distance_m / 1000, 3))
    return {"distance_km": distance_km, "direction_deg": round(path.azimuth_deg, 3)}


def _keeping_receiver(values: _Values, first: Point) -> SiteMove:
    """A receiving point is stored from the first transmitter, and stays where it is when that comes to be at `first`.

    Kathrein's table on a plain knows no places, so there the distance stays.
    """
    before = point_at(values, _FIRST)
    if not before or before == first or (values["model"] == "table" and not values["use_terrain"]):
        return SiteMove({}, [])
    receiver = destination(before, values["direction_deg"], 1000 * values["distance_km"])
    if DISTANCE.low <= course(first, receiver).distance_m / 1000 <= DISTANCE.high:
        return SiteMove(aim_changes(first, receiver), [])
    limits = f"{brief(1000 * DISTANCE.low, 'm')} bis {brief(DISTANCE.high, 'km')}"
    return SiteMove({}, [f"Der Empfangsort ist mitgewandert, da er {limits} vom Sender entfernt sein muss."])


def _left_behind(values: _Values, prefix: str, before: Point, moved_m: float) -> dict[str, dict[str, Any]]:
    """The changes that remove each such thing, by its German name."""
    gone: dict[str, dict[str, Any]] = {}
    if moved_m <= _SAME_SPOT_M:
        return gone
    if (ground_m := value_at(values, f"{prefix}ground_m")) is not None:
        gone[f"die eingetragene Seehöhe von {brief(ground_m, 'm')}"] = {f"{prefix}ground_m": None}
    if prefix == "relay." and values["application"]["relay_address"] and moved_m > _SAME_ADDRESS_M:
        gone["die Anschrift"] = {"application.relay_address": ""}
    if prefix not in _ADDRESSES:
        return gone
    if (loss_db := values.get("measured_loss_db")) is not None:
        gone[f"die gemessene Systemdämpfung von {brief(loss_db, 'dB')}"] = {"measured_loss_db": None}
    if values["paper_profile"]:
        gone["das eigene Profil"] = {"paper_profile": None}
    if values["application"][_ADDRESSES[prefix]] and moved_m > _SAME_ADDRESS_M:
        gone["die Anschrift"] = {f"application.{_ADDRESSES[prefix]}": ""}
    relay = point_at(values, "relay.") if "relay" in values else None
    if relay and moved_m > max(_SAME_HOP_M, _SAME_HOP_SHARE * course(before, relay).distance_m):
        gone["das Relais"] = NO_RELAY_SITE
    return gone


def site_move(values: _Values, prefix: str, point: Point) -> SiteMove:
    """What puts a site at the point. Its name, mast and antenna go with it."""
    before = point_at(values, prefix)
    gone = _left_behind(values, prefix, before, course(before, point).distance_m) if before else {}
    changes, notices = _keeping_receiver(values, point) if prefix == _FIRST else SiteMove({}, [])
    for removal in gone.values():
        changes |= removal
    if gone:
        notices.append(f"Gelöscht, weil es zum alten Ort gehörte: {', '.join(gone)}.")
    return SiteMove(changes | {f"{prefix}lon": point.lon, f"{prefix}lat": point.lat}, notices)


def transmitter_removal(values: _Values, index: int) -> SiteMove:
    """What removes one of several transmitters."""
    others = [tx for number, tx in enumerate(values["transmitters"]) if number != index]
    changes, notices = _keeping_receiver(values, Point(others[0]["lat"], others[0]["lon"]))
    return SiteMove(changes | {"transmitters": others}, notices)


def with_site_at(scenario: _AnyScenario, prefix: str, point: Point) -> tuple[_AnyScenario, list[str]]:
    """The scenario after `site_move`, and the notices. Raises ValidationError if its sites no longer fit together."""
    changes, notices = site_move(scenario.model_dump(mode="json", warnings=False), prefix, point)
    return scenario.with_changes(changes), notices
