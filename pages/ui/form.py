"""A scenario while it is being edited. A wrong entry is kept beside the values, and costs no other entry."""

from typing import Any

from pydantic import ValidationError

from core.errors import InputError
from core.formats.coordinates import parse_pair
from core.formats.saved import Saved
from core.geodesy import Point, course
from core.link import ROLES
from core.scenario import Scenario
from core.scenario.fields import Spec, Text
from core.scenario.record import field_at, problems, spec_at, value_at


class Form:
    """Fields are named by dotted path, such as `tx.lat`."""

    def __init__(self, scenario: Scenario) -> None:
        self.revision = 0
        """Counts wholesale changes; maps fit their view anew and uploaders start empty."""
        self.load(scenario)

    def load(self, scenario: Scenario, origin: Saved | None = None) -> None:
        self.record = type(scenario)
        self.values = scenario.model_dump(mode="json", warnings=False)
        self.rejected: dict[str, tuple[str, str]] = {}
        """What was typed, and why it was not taken."""
        self.origin = origin
        self.untouched_example = False
        self.revision += 1

    def spec(self, path: str) -> Spec:
        return spec_at(self.record, path)

    def title(self, path: str) -> str:
        owner, _, rest = path.partition(".")
        role = f"Sender {int(rest[0]) + 1}" if owner == "transmitters" and rest else ROLES.get(owner)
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

    def point(self, prefix: str) -> Point:
        return Point(self[f"{prefix}lat"], self[f"{prefix}lon"])

    def move(self, prefix: str, point: Point, name: str = "") -> None:
        """Put a site elsewhere. Its name and stated ground height belonged to the old place."""
        self[f"{prefix}lat"], self[f"{prefix}lon"] = round(point.lat, 7), round(point.lon, 7)
        self[f"{prefix}name"], self[f"{prefix}ground_m"] = name, None

    def aim(self, prefix: str, target: Point) -> None:
        """Set direction and distance so that they lead from a site to a target."""
        path = course(self.point(prefix), target)
        self["distance_km"] = self.spec("distance_km").check(round(path.distance_m / 1000, 3))
        self["direction_deg"] = round(path.azimuth_deg, 3)

    def enter(self, path: str, text: str) -> None:
        """Take typed text, or keep it with a message."""
        try:
            if path.endswith((".lat", ".lon")) and (pair := parse_pair(text)):
                self[f"{path[:-3]}lat"], self[f"{path[:-3]}lon"] = pair
            elif text.strip() or isinstance(self.spec(path), Text):
                self[path] = self.spec(path).parse_typed(text)
            elif field_at(self.record, path).default is None:
                self[path] = None
            else:
                raise InputError("Bitte einen Wert eingeben.")
        except InputError as error:
            self.reject(path, text, error)

    def reject(self, path: str, text: str, error: Exception) -> None:
        self.rejected[path] = text, str(error)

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
            return None, problems(error) | errors
