"""Lists of named sites: a table, a GIS file's points, or a GeoNames dump."""

import io
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

from ..errors import InputError, quoted
from ..geodesy import Point
from ..places.gazetteer import NamedSite, SiteList
from ..scenario import Site
from ..scenario.fields import folded
from ..scenario.record import spec_at
from ..settings import settings
from ..text.encodings import CONTROL_CHARACTERS, check_size, decode, read_file
from ..text.numbers import german, tidy
from .cells import CellReader
from .columns import Columns
from .geodata import MAX_FILE_MB, is_geodata, read_geodata, unpacked
from .positions import PositionReader
from .rows import MAX_ROWS, Cell, is_number
from .tables import read_table
from .titles import Vocabulary

FORMATS = "CSV, XLSX, KML, KMZ, GPX, GeoJSON oder GeoNames"
_DISTRICT_TITLES = ("bezirk", "politischerbezirk", "district", "gemeinde", "region", "bundesland")
_NAME_TITLES = re.compile("name|ort|berg|gipfel|sender|bezeichnung|kennung|titel|title")
_DUMP_ROW = re.compile(r"\d+\t(?:[^\t\n]*\t){3}-?[\d.]+\t-?[\d.]+\t[A-Z]?\t")
_DUMP_CODES = {"MT": "Berg", "PK": "Gipfel", "HLL": "Hügel", "PASS": "Pass", "HUT": "Hütte", "TOWR": "Turm"}
_DUMP_CLASSES = {"A": "Gebiet", "H": "Gewässer", "L": "Flur", "P": "Ort", "S": "Bauwerk", "T": "Gelände", "V": "Wald"}
_MOST_FAULTS = 3


class _Collector:
    def __init__(self) -> None:
        self.sites: list[NamedSite] = []
        self.warnings: list[str] = []
        self.faults: list[str] = []

    def add(self, site: NamedSite) -> None:
        if len(self.sites) >= MAX_ROWS:
            raise InputError("Die Liste hat mehr als 100 000 Standorte. Bitte aufteilen.")
        name = _plain(site.name) or f"Standort {len(self.sites) + 1}"
        self.sites.append(site._replace(name=name, district=_plain(site.district)))

    def finish(self, source: str) -> SiteList:
        some = " ".join(self.faults[:_MOST_FAULTS])
        if not self.sites:
            raise InputError(f"Die Datei enthält keinen lesbaren Standort. {some}".strip())
        count = "Eine Zeile ist" if len(self.faults) == 1 else f"{german(len(self.faults), 0)} Zeilen sind"
        warnings = ([f"{count} übergangen. {some}"] if self.faults else []) + list(dict.fromkeys(self.warnings))[:5]
        return SiteList(_plain(source) or "Standortliste", self.sites, warnings, len(self.faults))


def _plain(cell: Cell) -> str:
    text = cell if isinstance(cell, str) else f"{cell:.12g}"
    return tidy(CONTROL_CHARACTERS.sub(" ", text[:400]))[:80]


def _first(titles: Iterable[str]) -> int | None:
    """The position of the title that names a district best."""
    keys = [folded(title[:60]) for title in titles]
    return next((keys.index(key) for key in _DISTRICT_TITLES if key in keys), None)


def read_site_list(content: bytes, source: str) -> SiteList:
    """The format is told by the content. A row that cannot be read is left out and named in the warnings."""
    check_size(len(content), MAX_FILE_MB)
    found = _Collector()
    if (dump := _dump_in(content)) is not None:
        _read_dump(dump, found)
        source += ", GeoNames (CC BY 4.0)"
    elif is_geodata(content):
        data = read_geodata(content)
        for name, point, properties in data.points:
            place = _first(properties)
            found.add(NamedSite(name, point, "" if place is None else list(properties.values())[place]))
        found.warnings += data.warnings + (
            ["Linien und Flächen sind übergangen."] if data.lines or data.polygons else []
        )
    else:
        _read_rows(content, found)
    return found.finish(source)


def _dump_in(content: bytes) -> str | None:
    """GeoNames offers its dumps zipped, beside a readme."""
    parts = unpacked(content, "txt") if content.startswith(b"PK\x03\x04") else [content]
    starts = (part for part in parts if _DUMP_ROW.match(part[:20_000].replace(b"\0", b"").decode("ascii", "ignore")))
    return next(map(decode, starts), None)


def _read_dump(text: str, found: _Collector) -> None:
    for number, line in enumerate(io.StringIO(text), start=1):
        try:
            _, name, _, aliases, lat, lon, feature_class, code, *rest = line.split("\t")
            point, height = Point(float(lat), float(lon)), rest[7] or rest[8]
            if not (abs(point.lat) <= 90 and abs(point.lon) <= 180):
                raise ValueError
            ground_m = float(height) if height and -500 <= float(height) <= 9000 else None
        except (ValueError, IndexError):
            if line.strip():
                found.faults.append(f"Zeile {number} ist kein Eintrag von GeoNames.")
            continue
        kind = _DUMP_CODES.get(code) or _DUMP_CLASSES.get(feature_class, "")
        found.add(NamedSite(name, point, "", ground_m, kind, aliases[:150]))


@cache
def _vocabulary() -> Vocabulary:
    specs = {name: spec_at(Site, name) for name in ("name", "lat", "lon", "ground_m")}
    return Vocabulary(specs, {folded(name): name for name in specs}, {})


def _read_rows(content: bytes, found: _Collector) -> None:
    table = read_table(content, _vocabulary().meaning)
    columns = Columns(table, _vocabulary(), {}, ())
    positions = PositionReader(columns, "")
    if columns.conflict or not positions.sources["lat"]:
        doubts = [f"{columns.title(at)}: {each.why}" for at, each in enumerate(columns.meanings) if each.options]
        needed = "Die Kopfzeile muss Name, Breite und Länge nennen, oder Rechts- und Hochwert mit ihrem System."
        raise InputError(columns.conflict or " ".join([needed, *doubts[:2]]))
    units = {meaning.name: meaning.unit for meaning in columns.meanings}
    cells = CellReader(table, _vocabulary().specs, columns.at, units)
    district_at = _first(table.header)
    unread = [at for at, meaning in enumerate(columns.meanings) if not meaning.name and at != district_at]
    titled = [at for at in unread if _NAME_TITLES.search(folded(table.header[at][:60]))]
    wordy = [at for at in unread if not is_number(next(columns.cells(at), 0))]
    name_at = columns.at.get("name", next(iter(titled + wordy), None))
    for row in table.rows:
        try:
            cells.check_shape(row)
            point, remark = positions.read(row)
        except InputError as error:
            found.faults.append(f"Zeile {row.line}: {error}")
            continue
        if remark:
            found.warnings.append(remark)
        try:
            doubts = []
            ground_m = cells.value(row, "ground_m", doubts) if row.at(columns.at.get("ground_m")) != "" else None
        except InputError:
            ground_m = None  # it is only shown, and only where the terrain is unknown
        found.add(NamedSite(_plain(row.at(name_at)), point, _plain(row.at(district_at)), None if doubts else ground_m))
    if others := [quoted(name) for name, cases in table.sheets.items() if cases and name != table.sheet.name]:
        found.warnings.append(f"Gelesen ist nur das Blatt {quoted(table.sheet.name)}, nicht {', '.join(others[:5])}.")


@lru_cache(8)
def _stored(path: Path, source: str, _version: tuple[int, int] | None) -> SiteList | str:
    try:
        return read_site_list(read_file(path, MAX_FILE_MB), source)
    except InputError as error:
        return str(error)


def stored_site_list(path: Path, source: str) -> SiteList:
    """An operator's file, read again only when it has changed."""
    try:
        status = path.stat()
        version = status.st_mtime_ns, status.st_size
    except OSError:
        version = None
    if isinstance(found := _stored(path, source, version), str):
        raise InputError(found)
    return found


def operator_sites() -> SiteList | None:
    """What FUNKPLANER_SITES names."""
    path = settings().sites
    return stored_site_list(path, "Liste des Servers") if path else None
