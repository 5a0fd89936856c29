"""A register from its file, and the command `register`, which shows how its rows were understood."""

import hashlib
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

from ..errors import InputError
from ..files.exchange import MAX_EXCHANGE_MB, is_exchange_file, read_exchange_file
from ..files.spreadsheets import Value
from ..interference.register import Register, UnreadableRow
from ..scenario.entries import NO_RECEIVER, Entry
from ..text.encodings import CONTROL_CHARACTERS, read_file
from .command import BEAM_FIELDS, NOTE_COLUMNS
from .entries import ENTRY_COLUMNS
from .register_list import REGISTER_COLUMNS, RegisterList

MAX_REGISTER_MB = MAX_EXCHANGE_MB
_SHOWN = [column for column in (*ENTRY_COLUMNS, *BEAM_FIELDS, "status") if column not in ("power_w", "loss_db")]
_READING = Lock()


def _register(name: str, source: Iterable[bytes], rows: Iterable[Entry | UnreadableRow], **said: Any) -> Register:
    found = list(rows)
    if not found:
        raise InputError("Das Register enthält keine Einträge.")
    entries = [row for row in found if isinstance(row, Entry)]
    unreadable = [row for row in found if isinstance(row, UnreadableRow)]
    identity = hashlib.sha256(b"".join(source)).hexdigest()[:12]
    return Register(CONTROL_CHARACTERS.sub(" ", name)[:120], identity, entries, unreadable, **said)


def register_of(cases: RegisterList, content: bytes, name: str) -> Register:
    """The register of a table whose header suffices."""
    specs = REGISTER_COLUMNS.specs
    assumptions = [
        f"Für alle Zeilen des Registers ist angenommen: {specs[column].label} {specs[column].as_text(value)}."
        for column, value in cases.for_all.items()
    ]
    how = cases.table.sheet.name, [meaning.name for meaning in cases.columns.meanings], sorted(cases.questions)
    questions, rows = list(cases.questions.values()), list(cases.understood())
    return _register(
        name,
        [content, repr((how, assumptions)).encode()],
        rows,
        questions=list(dict.fromkeys(questions + cases.header_warnings)),
        notes=[*cases.notes, *list(cases.bad_emissions.values())[:5]],
        assumptions=assumptions,
    )


def read_register(
    content: bytes,
    name: str,
    folder: Path | None = None,
    *,
    sheet: str | None = None,
    assigned: Mapping[Any, str] | None = None,
    for_all: Mapping[str, str] | None = None,
) -> Register:
    """From a table or an exchange file, told by the content. Without a `folder`, no pattern file is opened."""
    if is_exchange_file(content):
        rows, notes = read_exchange_file(content)
        return _register(name, [content], rows, notes=notes)
    return register_of(RegisterList(content, folder, sheet=sheet, assigned=assigned, for_all=for_all), content, name)


@lru_cache(4)
def _stored(path: Path, _version: tuple[int, int] | None) -> Register | str:
    try:
        return read_register(read_file(path, MAX_REGISTER_MB), path.name, path.parent)
    except InputError as error:
        return str(error)


def stored_register(path: Path) -> Register:
    """The register in a file, read again only when that has changed."""
    try:
        status = path.stat()
        version = status.st_mtime_ns, status.st_size
    except (OSError, ValueError):
        version = None
    with _READING:
        found = _stored(path, version)
    if isinstance(found, str):
        raise InputError(found)
    return found


def _antenna_cells(entry: Entry) -> dict[str, Value]:
    if not (antenna := entry.antenna):
        return {}
    if antenna.kind == "erp_list":
        return {"pattern_file": " ".join(["dBW", *(f"{value:g}" for value in antenna.erp_list_dbw)])}
    aim: dict[str, Value] = {"azimuth_deg": antenna.azimuth_deg, "elevation_deg": antenna.elevation_deg}
    if antenna.pattern_file:
        return aim | {"pattern_file": antenna.pattern_file.name}
    fields = BEAM_FIELDS if antenna.kind == "beam" else {name: name for name in ("pattern_h", "pattern_v")}
    return aim | {column: getattr(antenna, field) for column, field in fields.items()}


def _cells(row: Entry | UnreadableRow, said: list[str]) -> list[Value]:
    values: dict[str, Any] = row._asdict() | (row.point._asdict() if row.point else {})
    if isinstance(row, UnreadableRow):
        values["frequency_mhz"] = "; ".join(f"{each:.6f}" for each in row.frequencies_mhz)
        notes = [" | ".join(said), f"Zeile {row.row}: {row.reason}"]
    else:
        values |= _antenna_cells(row) | {"rx_frequency_mhz": row.rx_frequency_mhz or NO_RECEIVER}
        values |= {name: values[name] or None for name in ("radius_km", "service_radius_km")}
        unknown = [] if row.emission else ["Ohne Aussendung bleibt die Verträglichkeit mit dieser Zeile offen."]
        notes = [" | ".join([*said, *row.remarks, *unknown]), ""]
    return [str(row.row), *(values.get(column) for column in _SHOWN), *notes]


def register_table(register: Register, *, german: bool) -> list[list[Value]]:
    """A header, and a row for each station or unreadable row. It can be read as a register again."""
    header: list[Value] = ["row", *_SHOWN, *NOTE_COLUMNS]
    if german:
        header = ["Zeile", *map(REGISTER_COLUMNS.heading, _SHOWN), *NOTE_COLUMNS.values()]
    rows: list[Entry | UnreadableRow] = [*register.entries, *register.unreadable]
    said = [*register.questions, *register.assumptions]
    return [header, *(_cells(row, said) for row in sorted(rows, key=lambda row: row.row))]


def register_template() -> list[list[Value]]:
    """German titles and two invented rows."""
    rows: dict[str, tuple[Value, Value]] = {
        "name": ("Beispiel: Basis mit Mobilstationen", "Beispiel: Ende einer Strecke"),
        "network": ("Musternetz 1", "Musternetz 2"),
        "lat": (47.0897, 47.4055),
        "lon": (15.3853, 15.3595),
        "height_m": (25.0, 30.0),
        "frequency_mhz": (164.7, 457.45),
        "rx_frequency_mhz": (160.1, None),
        "emission": ("11K0F3E", "7K60FXE"),
        "erp_w": (6.0, 1.0),
        "gain_dbd": (0.0, 10.0),
        "pattern_h": (None, "025EA10"),
        "azimuth_deg": (None, 262.0),
        "polarisation": ("V", "H"),
        "continuous": (False, False),
        "shared": (True, False),
        "busy_minutes": (4.0, None),
        "service_radius_km": (10.0, None),
        "status": ("bewilligt", "geplant"),
    }
    return [list(map(REGISTER_COLUMNS.heading, rows)), *map(list, zip(*rows.values(), strict=True))]
