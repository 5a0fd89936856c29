"""A record's inputs as German labels and texts."""

import zlib
from collections.abc import Collection
from typing import Any

from ..text.numbers import NO_VALUE, brief
from ..units import DIPOLE_GAIN_DBI
from .common import PaperProfile
from .fields import Spec
from .particulars import Particulars
from .record import Record, spec_at
from .stations import Antenna, PatternFile, Site

_TITLES = {"tx": "Sender T", "rx": "Empfänger R", "transmitters": "Sender", "application": "Antragsdaten"}
_AIM = {"azimuth_deg", "elevation_deg"}
_FIELDS_OF_KIND = {
    "omni": set(),
    "beam": {"beamwidth_h_deg", "beamwidth_v_deg", "front_to_back_db", *_AIM},
    "codes": {"pattern_h", "pattern_v", *_AIM},
    "file": {"pattern_file", *_AIM},
    "erp_list": {"erp_list_dbw"},
}


def _label(record: Record, name: str) -> str:
    return next((entry.label for entry in type(record).model_fields[name].metadata if isinstance(entry, Spec)), "")


def _parts(record: Record) -> dict[str, list[Record]]:
    """The stations within a record, and the application's data."""
    found = {name: list(value) if isinstance(value, tuple) else [value] for name, value in record}
    return {name: items for name, items in found.items() if items and isinstance(items[0], Site | Particulars)}


def describe(record: Record, skip: Collection[str] = ()) -> list[tuple[str, str]]:
    """The fields that are filled and in force; records within it are left to `described_groups`.

    A field without a label only arranges the page.
    """
    skipped = {*skip, "gain_unit", *_parts(record)}
    if isinstance(record, Antenna):
        skipped |= set().union(*_FIELDS_OF_KIND.values()) - _FIELDS_OF_KIND[record.kind]
    lines = []
    for name, value in sorted(record, key=lambda field: field[0] not in Site.model_fields):
        if name in skipped or not _label(record, name) or value is None or value in ("", ()):
            continue
        spec = spec_at(type(record), name)
        if isinstance(value, PatternFile):
            text = f"{value.name} (Prüfsumme {zlib.crc32(value.model_dump_json().encode()):08x})"
        elif isinstance(value, PaperProfile):
            points = zip(value.distances_m, value.heights_m, strict=True)
            text = "; ".join(f"{brief(x_m / 1000, 'km')}: {brief(height_m, 'm')}" for x_m, height_m in points)
        elif isinstance(value, tuple):
            text = "; ".join(_listed(item) for item in value)
        elif name == "gain_dbd":
            text = f"{brief(value, 'dBd')} ({brief(round(value + DIPOLE_GAIN_DBI, 9), 'dBi')})"
        else:
            text = spec.as_text(value)
        lines.append((spec.label, text))
    return lines


def _listed(item: Any) -> str:
    if isinstance(item, tuple):
        return " / ".join(map(_listed, item))
    return item if isinstance(item, str) else brief(item, significant=8)


def described_groups(scenario: Record, skip: Collection[str] = ()) -> dict[str, list[tuple[str, str]]]:
    """Each record within the scenario under its title, then the scenario's own fields."""
    groups = {}
    for name, records in _parts(scenario).items():
        alone = name == "tx" and not hasattr(scenario, "rx")
        title = "Station" if alone else _label(scenario, name) or _TITLES.get(name, name.capitalize())
        for number, record in enumerate(() if name in skip else records, start=1):
            groups[f"{title} {number}" if isinstance(getattr(scenario, name), tuple) else title] = describe(record)
    return {title: lines for title, lines in (groups | {"Berechnung": describe(scenario, skip)}).items() if lines}


def _texts(record: Record) -> dict[str, str]:
    return {
        label if title == "Berechnung" else f"{title}, {label}": text
        for title, lines in described_groups(record).items()
        for label, text in lines
    }


def differences(first: Record, second: Record) -> list[tuple[str, str, str]]:
    """Label and both texts of every input in force that differs."""
    one, other = _texts(first), _texts(second)
    for name, value in second:  # a polygon's text does not tell its corners
        if (
            (label := _label(second, name)) in other
            and one.get(label) == other[label]
            and getattr(first, name) != value
        ):
            other[label] += ", geändert"
    found = [(label, one.get(label, NO_VALUE), other.get(label, NO_VALUE)) for label in one | other]
    return [(label, a, b) for label, a, b in found if a != b]
