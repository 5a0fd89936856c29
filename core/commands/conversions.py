"""Columns that state an input in another form: a downtilt, an E.I.R.P., an E.R.P. for each plane or without a unit."""

import re
from collections.abc import Mapping

from ..files.columns import Columns
from ..files.rows import Cell, Formatted, is_number
from ..files.tables import Table
from ..files.title_words import parse_title
from ..files.titles import BY_HAND, ERP_PLANES, ERP_UNITS, LOSS_PARTS, split_end
from ..scenario.fields import Choice, Spec
from ..text.numbers import readings
from ..text.quantities import converted, fits, split_unit, unit_named
from ..units import DIPOLE_GAIN_DBI, db_to_power

_TOTALS = (
    dict.fromkeys(LOSS_PARTS, "loss_db")
    | dict.fromkeys([*ERP_PLANES, *ERP_UNITS], "erp_w")
    | {"downtilt_deg": "elevation_deg"}
)
_BROADCAST_MHZ = ((47, 68), (87.5, 108), (174, 230), (470, 790))
_MIXED = re.compile(r"(?i)M|H ?[+/&]? ?V|V ?[+/&]? ?H|(mix|gemischt|dual)\w*")


def total_of(name: str) -> str:
    """The input that a column gives, or adds to."""
    end, base = split_end(name)
    return end + _TOTALS.get(base, base)


def as_input(name: str, title: str, value: float, warnings: list[str]) -> float:
    """What a column's value adds to its input."""
    if name.endswith("downtilt_deg"):
        if value < 0:
            warnings.append(f"{title}: Eine negative Absenkung ist als Anhebung gelesen.")
        return 0.0 - value
    if name in ERP_UNITS:
        value = converted(value, ERP_UNITS[name], "W")
    if total_of(name) == "erp_w" and "eirp" in parse_title(title).words:
        return value / db_to_power(DIPOLE_GAIN_DBI)
    return value


def polarisation_of_planes(parts: Mapping[str, float]) -> str:
    """The plane of the only E.R.P. that a row states; nothing if it states both or neither."""
    planes = [plane for name, plane in ERP_PLANES.items() if parts.get(name)]
    return planes[0] if len(planes) == 1 else ""


def without_mixed(spec: Spec, cell: Cell, warnings: list[str]) -> str:
    """The plane to compute with, if the cell names both and the input knows only one; else nothing."""
    if isinstance(spec, Choice) and set(spec.options) == {"horizontal", "vertical"} and _MIXED.fullmatch(str(cell)):
        warnings.append("Die gemischte Polarisation ist als horizontale gerechnet.")
        return "horizontal"
    return ""


def _is_broadcast(frequency: Cell, unit: str) -> bool:
    if isinstance(frequency, str):
        number, own = split_unit(frequency)
        values, unit = list(readings(number).values()), unit_named(own) or unit
    else:
        values = [frequency]
    values_mhz = [converted(value, unit, "MHz") for value in values if not unit or fits(unit, "MHz")]
    return any(low < value_mhz < high for value_mhz in values_mhz for low, high in _BROADCAST_MHZ)


def _lacks_unit(cell: Cell) -> bool:
    return is_number(cell) and not isinstance(cell, Formatted) and not split_unit(str(cell))[1]


def ask_for_erp_unit(table: Table, columns: Columns) -> None:
    """Leaves a broadcast list's E.R.P. unread if nothing gives its unit."""
    if (frequency_at := columns.at.get("frequency_mhz")) is None:
        return
    unit = columns.meanings[frequency_at].unit
    for name in ("erp_w", *ERP_PLANES):
        position = columns.at.get(name)
        if position is None or f"{name}_unit" in columns.at:
            continue
        meaning, rows = columns.meanings[position], (row for row in table.rows if _lacks_unit(row.at(position)))
        if not meaning.unit and meaning.rank != BY_HAND and any(_is_broadcast(r.at(frequency_at), unit) for r in rows):
            why = "Die Einheit fehlt, und Rundfunklisten nennen die E.R.P. oft in kW oder dBW. Bitte im Titel ergänzen."
            columns.drop(name, why)
            if name == "erp_w":
                columns.meanings[position] = columns.meanings[position]._replace(options=(*ERP_UNITS, name))
