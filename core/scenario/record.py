"""The base of all scenario records, and access to their fields by dotted path."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic.fields import FieldInfo

from ..errors import InputError
from .fields import Spec

_MESSAGES = {"missing": "Die Angabe fehlt.", "extra_forbidden": "Dieses Feld ist unbekannt."}


class Record(BaseModel):
    """A frozen, validated set of inputs."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def taken_from(cls, *others: "Record", **changes: Any) -> Self:
        """A record filled from the fields of the same name in other records."""
        return cls(**{name: value for other in others for name, value in other if name in cls.model_fields} | changes)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return self.taken_from(self, **changes)

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """A validated copy with JSON values set by dotted path."""
        values = self.model_dump(mode="json", warnings=False)
        for path, value in changes.items():
            parent, _, name = path.rpartition(".")
            (value_at(values, parent) if parent else values)[name] = value
        return self.model_validate(values)


@cache
def field_at(record: type[Record], path: str) -> FieldInfo:
    name, _, rest = path.partition(".")
    info = record.model_fields[name]
    if not rest:
        return info
    inner: Any = info.annotation
    if rest.partition(".")[0].isdigit():
        inner, rest = get_args(inner)[0], rest.partition(".")[2]
    return field_at(inner, rest)


@cache
def spec_at(record: type[Record], path: str) -> Spec:
    return next(entry for entry in field_at(record, path).metadata if isinstance(entry, Spec))


def value_at(values: Any, path: str) -> Any:
    """A value of nested dictionaries and lists."""
    for name in path.split("."):
        values = values[int(name) if name.isdigit() else name]
    return values


def nested(flat: Mapping[str, Any]) -> dict[str, Any]:
    """{"tx.lat": 1} as {"tx": {"lat": 1}}."""
    values: dict[str, Any] = {}
    for path, value in flat.items():
        *parents, name = path.split(".")
        level = values
        for parent in parents:
            level = level.setdefault(parent, {})
        level[name] = value
    return values


def problems(error: ValidationError) -> dict[str, str]:
    """German messages by dotted path."""
    found = {}
    for entry in error.errors():
        path = [str(part) for part in entry["loc"]]
        cause = entry.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            found[".".join(filter(None, [*path, cause.field]))] = str(cause)
        else:
            found[".".join(path)] = _MESSAGES.get(entry["type"], "Der Wert hat nicht die erwartete Form.")
    return found
