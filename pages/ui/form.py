"""A scenario while it is being edited. A wrong entry is kept beside the values, and costs no other entry."""

import copy
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import ValidationError

from core.errors import InputError
from core.files.saved import Saved
from core.geodesy import Point, course
from core.link.result import ROLES
from core.scenario import Scenario
from core.scenario.fields import Spec, Text
from core.scenario.moves import SiteMove, aim_changes, point_at, site_move
from core.scenario.record import field_at, problems, spec_at, value_at
from core.text.coordinates import parse_position
from core.text.numbers import brief

from .history import History

_BORROWED_NAME_M, _OWN_NAME_M = 1000, 10_000  # how far a name goes with its site


class VanishedFieldError(LookupError):
    """The field is no longer part of the scenario, though a browser may still show it."""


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
        self.member: str | None = None
        """The name of the open application's member that the form holds."""
        self.agreed: Scenario | None = None
        """That member, as the form and the application last had it in common."""
        self.closed = False
        """An application that was put away, and can be opened again."""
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
        self.before_relay: tuple[float | None, list[float]] | None = None
        """The link's output before a relay was searched, and those that the search has set."""
        self.untouched_example, self.member, self.closed = False, None, False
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
        if self.messages():
            self.remark = "Nicht gemerkt: Bitte zuerst die Eingabe berichtigen."
        else:
            self.variant, self.untouched_example = copy.deepcopy(self.values), False

    def _in_this_file(self, variant: dict[str, Any]) -> dict[str, Any]:
        """Both variants belong to one applicant and one file number."""
        return variant | {name: self.values[name] for name in Scenario.model_fields}

    def swap_variants(self) -> None:
        if self.variant and not self.messages():
            self.values, self.variant = self._in_this_file(self.variant), self.values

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
        try:
            return value_at(self.values, path)
        except IndexError:
            raise VanishedFieldError(path) from None

    def __setitem__(self, path: str, value: Any) -> None:
        parent, _, name = path.rpartition(".")
        (self[parent] if parent else self.values)[name] = value
        self.rejected.pop(path, None)
        self.untouched_example = False
        if name in ("lat", "lon"):
            self._last_coordinate = path

    def point(self, prefix: str) -> Point:
        return Point(self[f"{prefix}lat"], self[f"{prefix}lon"])

    def say(self, text: str) -> None:
        """Add to the remark."""
        self.remark = f"{self.remark} {text}".strip()

    def apply(self, changes: Mapping[str, Any]) -> None:
        """Set fields by path. A relay that goes with that takes its outputs along."""
        had_relay = self.values.get("relay", {}).get("lat") is not None
        for path, value in changes.items():
            self[path] = value
        if had_relay and self["relay.lat"] is None and self.before_relay:
            direct_w, fitted_w = self.before_relay
            if self["relay.power_w"] in fitted_w:
                self["relay.power_w"] = None
            if self["power_w"] in fitted_w and self["power_w"] != direct_w:
                self["power_w"] = direct_w
                self.say(f"Die Senderleistung ist wieder {brief(direct_w, 'W')}, wie vor dem Relais.")

    def follow(self, move: SiteMove) -> None:
        if move.notices:
            self.say(f"{' '.join(move.notices)} „Rückgängig“ nimmt das zurück.")
        self.apply(move.changes)

    def move(self, prefix: str, point: Point, name: str = "", *, typed: bool = False) -> None:
        """Put a site elsewhere. Typed coordinates may follow the user's own name, so they keep it however far off."""
        before, old_name = point_at(self.values, prefix), self[f"{prefix}name"]
        move = site_move(self.values, prefix, Point(round(point.lat, 7), round(point.lon, 7)))
        own = bool(old_name) and old_name not in self.borrowed_names
        far = before and course(before, point).distance_m > (_OWN_NAME_M if own else _BORROWED_NAME_M)
        if name != old_name and (name or (far and not (own and typed))):
            move.changes[f"{prefix}name"] = name
            self.borrowed_names.add(name)
            if own and not name:
                move.notices.append("Der Name galt für den alten Ort und ist gelöscht.")
        self.follow(move)

    def aim(self, prefix: str, target: Point) -> None:
        """Set direction and distance so that they lead from a site to a target."""
        self.apply(aim_changes(self.point(prefix), target))

    def enter(self, path: str, text: str) -> None:
        """Take typed text, or keep it with a message."""
        self.typed_distances += path == "distance_km"
        try:
            self._take(path, text)
        except InputError as error:
            self.reject(path, text, error)
        if path.endswith(".name"):
            self.borrowed_names.discard(self[path])

    def _take_coordinate(self, path: str, text: str) -> None:
        prefix, axis = path[:-3], path[-3:]
        if found := parse_position(text):
            point, changed = found.point, {"lon": found.point.lon, "lat": found.point.lat}
            self.say(found.remark)
        else:
            changed = {axis: self.spec(path).parse_typed(text)}
            point = self.point(prefix)._replace(**changed)
        other = prefix + ("lon" if axis == "lat" else "lat")
        refused = self.rejected.get(other)
        if f"{prefix}name" in self and None not in point:
            self.move(prefix, point, typed=True)
        self.apply({prefix + name: value for name, value in changed.items()})
        if refused and not found:
            self.rejected[other] = refused

    def _take(self, path: str, text: str) -> None:
        if path.endswith((".lat", ".lon")) and text.strip():
            self._take_coordinate(path, text)
        elif text.strip() or isinstance(self.spec(path), Text):
            self[path] = self.spec(path).parse_typed(text)
        elif field_at(self.record, path).default is None:
            self.apply({path: None})
        else:
            raise InputError("Bitte einen Wert eingeben.")

    def reject(self, path: str, text: str, error: Exception) -> None:
        self.rejected[path] = text, str(error)

    def discard(self, paths: Iterable[str]) -> None:
        """Give up wrong entries, and say so: the results go back to the values before them."""
        for path in sorted(paths):
            del self.rejected[path]
            where = f" bei „{self.title(path)}“" if path in self else ""
            self.say(f"Die ungültige Eingabe{where} ist verworfen; es gilt der vorige Stand.")

    def text(self, path: str) -> str:
        if path in self.rejected:
            return self.rejected[path][0]
        return "" if self[path] is None else self.spec(path).as_input(self[path])

    def messages(self) -> list[str]:
        """What is wrong, each with the title of its field."""
        return [f"{self.title(path)}: {text}" if path in self else text for path, text in self.validate()[1].items()]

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
