"""Stored scenarios of an older format, brought up to today's."""

from typing import Any, get_args

from ..scenario.record import Record


def _record_in(annotation: Any) -> type[Record] | None:
    if isinstance(annotation, type) and issubclass(annotation, Record):
        return annotation
    return next(filter(None, map(_record_in, get_args(annotation))), None)


def from_version_1(record: type[Record], values: Any) -> Any:
    """Adds what the record, its bases and the records in it name as `added_in_2`. Damage is left for validation."""
    if isinstance(values, list):
        return [from_version_1(record, item) for item in values]
    if not isinstance(values, dict):
        return values
    added = {name: value for base in record.__mro__[::-1] for name, value in vars(base).get("added_in_2", {}).items()}
    inner = {name: _record_in(field.annotation) for name, field in record.model_fields.items()}
    return added | {
        name: from_version_1(kind, value) if (kind := inner.get(name)) else value for name, value in values.items()
    }
