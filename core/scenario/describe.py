"""A record's inputs as German labels and texts."""

from collections.abc import Collection

from ..text.numbers import brief
from ..units import DIPOLE_GAIN_DBI
from .common import PaperProfile
from .record import Record, spec_at
from .stations import Antenna, PatternFile, Site

_AIM = {"azimuth_deg", "elevation_deg"}
_FIELDS_OF_KIND = {
    "omni": set(),
    "beam": {"beamwidth_h_deg", "beamwidth_v_deg", "front_to_back_db", *_AIM},
    "codes": {"pattern_h", "pattern_v", *_AIM},
    "file": {"pattern_file", *_AIM},
    "erp_list": {"erp_list_dbw"},
}


def describe(record: Record, skip: Collection[str] = ()) -> list[tuple[str, str]]:
    """The fields that are filled and in force; nested stations are left to the caller."""
    skipped = {*skip, "tx", "rx", "transmitters", "gain_unit", "application"}
    if isinstance(record, Antenna):
        skipped |= set().union(*_FIELDS_OF_KIND.values()) - _FIELDS_OF_KIND[record.kind]
    lines = []
    for name, value in sorted(record, key=lambda field: field[0] not in Site.model_fields):
        if name in skipped or value is None or value == "":
            continue
        spec = spec_at(type(record), name)
        if isinstance(value, PatternFile):
            text = value.name
        elif isinstance(value, PaperProfile):
            points = zip(value.distances_m, value.heights_m, strict=True)
            text = "; ".join(f"{brief(x_m / 1000, 'km')}: {brief(height_m, 'm')}" for x_m, height_m in points)
        elif isinstance(value, tuple):
            text = "; ".join(map(brief, value))
        elif name == "gain_dbd":
            text = f"{brief(value, 'dBd')} ({brief(round(value + DIPOLE_GAIN_DBI, 9), 'dBi')})"
        else:
            text = spec.as_text(value)
        lines.append((spec.label, text))
    return lines
