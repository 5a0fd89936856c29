"""A scenario while it is being edited. A wrong entry is kept beside the values, and costs no other entry."""

import copy
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from pydantic import ValidationError

from core.errors import InputError
from core.files.saved import Saved
from core.geodesy import Point, course, destination
from core.link.result import ROLES
from core.scenario import Scenario
from core.scenario.fields import Spec, Text
from core.scenario.record import field_at, problems, spec_at, value_at
from core.text.coordinates import parse_position
from core.text.numbers import brief

from .history import History

_FIRST = "transmitters.0."
_SAME_SITE_M = 1000


class Form:
    """Fields are named by dotted path, such as `tx.lat`."""

    values: dict[str, Any]
    origin: Saved | None

    def __init__(self, scenario: Scenario, origin: Saved | None = None) -> None:
        self.revision = 0
        """Counts wholesale changes; maps fit their view anew and uploaders start empty."""
        self.remark = ""
        """Something that the user should be told once."""
        self.typed_distances = 0
        self._last_coordinate = ""
        self.history = History()
        self.variant: dict[str, Any] | None = None
        """The values of variant A."""
        self.comparing = False
        self.borrowed_names: set[str] = set()
        """Those of examples and search hits. Unlike a user's own, they do not follow typed coordinates."""
        self.origin = None
        self.load(scenario, origin)

    def load(self, scenario: Scenario, origin: Saved | None = None) -> None:
        """A link or file brings its own variant A, or none; an example leaves the present one."""
        if origin and origin is not self.origin:
            self.variant = origin.variant.model_dump(mode="json", warnings=False) if origin.variant else None
            self.comparing = bool(self.variant)
        self.record = type(scenario)
        self.values = scenario.model_dump(mode="json", warnings=False)
        self.rejected: dict[str, tuple[str, str]] = {}
        """What was typed, and why it was not taken."""
        self.origin = origin
        self.untouched_example = False
        self.revision += 1
        self.remember()

    def remember(self) -> None:
        """Everything since the last call is one step for undo."""
        self.history.record((self.values, self.variant), self.origin)

    def go(self, step: int) -> None:
        """Undo (−1) or redo (1). A wrong entry is the first thing to be undone."""
        self.remember()
        if not (self.rejected and step < 0):
            (self.values, self.variant), self.origin = self.history.go(step)
        self.rejected, self.untouched_example = {}, False

    def keep_as_variant(self) -> None:
        self.variant, self.untouched_example = copy.deepcopy(self.values), False

    def _in_this_file(self, variant: dict[str, Any]) -> dict[str, Any]:
        """Both variants belong to one applicant and one file number."""
        return variant | {name: self.values[name] for name in Scenario.model_fields}

    def swap_variants(self) -> None:
        if self.variant:
            self.values, self.variant, self.rejected = self._in_this_file(self.variant), self.values, {}

    def drop_variant(self) -> None:
        self.variant, self.comparing = None, False

    def variant_scenario(self) -> Scenario | None:
        return self.record.model_validate(self._in_this_file(self.variant)) if self.variant else None

    def spec(self, path: str) -> Spec:
        return spec_at(self.record, path)

    def title(self, path: str) -> str:
        owner, _, rest = path.partition(".")
        role = (
            f"Sender {int(rest[0]) + 1}"
            if owner == "transmitters" and rest
            else (ROLES | {"relay": "Relais"}).get(owner)
        )
        return f"{role}, {self.spec(path).label}" if role and self.record.page != "height" else self.spec(path).label

    def __contains__(self, path: str) -> bool:
        """Whether the path is a field with a label, rather than a helper's entry or a group."""
        try:
            self.spec(path)
        except (KeyError, StopIteration):
            return False
        return True

    def __getitem__(self, path: str) -> Any:
        return value_at(self.values, path)

    def __setitem__(self, path: str, value: Any) -> None:
        parent, _, name = path.rpartition(".")
        (value_at(self.values, parent) if parent else self.values)[name] = value
        self.rejected.pop(path, None)
        self.untouched_example = False
        if name in ("lat", "lon"):
            self._last_coordinate = path

    def point(self, prefix: str) -> Point:
        return Point(self[f"{prefix}lat"], self[f"{prefix}lon"])

    @contextmanager
    def keeping_receiver(self) -> Iterator[None]:
        """A receiving point is stored from the first transmitter, but stays where it is while that moves nearby."""
        if not self.values.get("use_terrain"):
            yield
            return
        site, distance_km = self.point(_FIRST), self["distance_km"]
        receiver = destination(site, self["direction_deg"], 1000 * distance_km)
        yield
        moved_km = course(self.point(_FIRST), receiver).distance_m / 1000
        if self.point(_FIRST) != site and 0.01 < moved_km < min(200, 2 * max(distance_km, self["radius_km"])):
            self.aim(_FIRST, receiver)

    def move(self, prefix: str, point: Point, name: str = "") -> None:
        """Put a site elsewhere. Its stated ground height belonged to the old place, and beyond 1 km its name too."""
        if name or course(self.point(prefix), point).distance_m > _SAME_SITE_M:
            self[f"{prefix}name"] = name
            self.borrowed_names.add(name)
        if self[f"{prefix}ground_m"] is not None:
            self.remark = (
                f"Die eingetragene Seehöhe von {brief(self[f'{prefix}ground_m'], 'm')} galt für den alten "
                "Ort und ist gelöscht."
            )
        with self.keeping_receiver():
            self[f"{prefix}lon"], self[f"{prefix}lat"] = round(point.lon, 7), round(point.lat, 7)
        self[f"{prefix}ground_m"] = None

    def aim(self, prefix: str, target: Point) -> None:
        """Set direction and distance so that they lead from a site to a target."""
        path = course(self.point(prefix), target)
        self["distance_km"] = self.spec("distance_km").check(round(path.distance_m / 1000, 3))
        self["direction_deg"] = round(path.azimuth_deg, 3)

    def enter(self, path: str, text: str) -> None:
        """Take typed text, or keep it with a message."""
        self.typed_distances += path == "distance_km"
        prefix = path[:-3]
        named = path.endswith((".lat", ".lon")) and f"{prefix}name" in self and None not in self.point(prefix)
        before = self.point(prefix) if named and self[f"{prefix}name"] in self.borrowed_names else None
        try:
            with self.keeping_receiver():
                self._take(path, text)
        except InputError as error:
            self.reject(path, text, error)
        if path.endswith(".name"):
            self.borrowed_names.discard(self[path])
        if before and (None in self.point(prefix) or course(before, self.point(prefix)).distance_m > _SAME_SITE_M):
            self[f"{prefix}name"] = ""

    def _take(self, path: str, text: str) -> None:
        if path.endswith((".lat", ".lon")) and (found := parse_position(text)):
            self[f"{path[:-3]}lon"], self[f"{path[:-3]}lat"] = found.point.lon, found.point.lat
            self.remark = found.remark or self.remark
        elif text.strip() or isinstance(self.spec(path), Text):
            self[path] = self.spec(path).parse_typed(text)
        elif field_at(self.record, path).default is None:
            self[path] = None
        else:
            raise InputError("Bitte einen Wert eingeben.")

    def reject(self, path: str, text: str, error: Exception) -> None:
        self.rejected[path] = text, str(error)

    def discard(self, paths: Iterable[str]) -> None:
        """Give up wrong entries, and say so: the results go back to the values before them."""
        for path in sorted(paths):
            del self.rejected[path]
            where = f" bei „{self.title(path)}“" if path in self else ""
            self.remark += f" Die ungültige Eingabe{where} ist verworfen; es gilt der vorige Stand."

    def text(self, path: str) -> str:
        if path in self.rejected:
            return self.rejected[path][0]
        return "" if self[path] is None else self.spec(path).as_input(self[path])

    def validate(self) -> tuple[Scenario | None, dict[str, str]]:
        """The scenario of the values taken so far, if they fit together, and all messages by path."""
        errors = {path: message for path, (_, message) in self.rejected.items()}
        try:
            return self.record.model_validate(self.values), errors
        except ValidationError as error:
            found = problems(error)
            if "rx.lat" in found:  # the ends do not fit together, which is due to the one changed last
                found[self._last_coordinate or "rx.lat"] = found.pop("rx.lat")
            return None, found | errors
