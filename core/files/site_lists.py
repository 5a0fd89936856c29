"""Lists of named sites: a table, a GIS file's points, or a GeoNames dump."""

import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path

from ..errors import InputError, quoted
from ..geodesy import Point
from ..places.gazetteer import NamedSite, SiteList, SkippedRow
from ..scenario import Site
from ..scenario.fields import folded
from ..scenario.record import spec_at
from ..settings import settings
from ..text.coordinates import swapped_onto
from ..text.encodings import CONTROL_CHARACTERS, check_size, decode, read_file
from ..text.grids import near_austria
from ..text.numbers import german, tidy
from ..text.shapes import left_out
from ..text.site_names import UNTOLD, name_rank
from .cells import CellReader
from .columns import Columns
from .geodata import MAX_FILE_MB, is_geodata, read_geodata, unpacked
from .positions import PositionReader
from .rows import MAX_ROWS, Cell, is_number
from .tables import Table, holds_position, read_table
from .titles import PARTS, Vocabulary

FORMATS = "CSV, XLSX, KML, KMZ, GPX, GeoJSON oder GeoNames"
_DISTRICT_TITLES = (
    *("bezirk", "politischerbezirk", "district", "gemeinde", "region", "regionname"),
    *("bundesland", "funkstbundesland"),
)
_OLD_DATUM = re.compile(r"(?i)\b(MGI|Bessel|Ferro)\b")
_DUMP_ROW = re.compile(r"\d+\t(?:[^\t\n]*\t){3}-?[\d.]+\t-?[\d.]+\t[A-Z]?\t")
_DUMP_CODES = {"MT": "Berg", "PK": "Gipfel", "HLL": "Hügel", "PASS": "Pass", "HUT": "Hütte", "TOWR": "Turm"}
_DUMP_CLASSES = {"A": "Gebiet", "H": "Gewässer", "L": "Flur", "P": "Ort", "S": "Bauwerk", "T": "Gelände", "V": "Wald"}
_MOST_REMARKS = 5
_SAMPLE = 200


class _Collector:
    def __init__(self) -> None:
        self.sites: list[NamedSite] = []
        self.skipped: list[SkippedRow] = []
        self.warnings: list[str] = []
        self.doubts: list[str] = []

    def warn(self, warning: str, doubt: str = "") -> None:
        """`doubt` replaces a warning that quotes the file."""
        self.warnings.append(warning)
        self.doubts.append(doubt or warning)

    def skip(self, name: str, cause: str) -> None:
        self.skipped.append(SkippedRow(len(self.sites), name, cause))

    def add(self, site: NamedSite) -> None:
        if len(self.sites) >= MAX_ROWS:
            raise InputError("Die Liste hat mehr als 100 000 Standorte. Bitte aufteilen.")
        name, remark = _plain(site.name) or f"Standort {len(self.sites) + 1}", site.remark
        if 0 in site.point:
            remark = f"Bei {quoted(name)} ist eine Koordinate genau 0 und fehlt wohl. {remark}".strip()
        elif swapped_onto(site.point, near_austria):
            remark = f"{quoted(name)} läge nur bei Österreich, wenn Breite und Länge vertauscht sind. {remark}".strip()
        self.sites.append(site._replace(name=name, district=_plain(site.district), remark=remark))

    def finish(self, source: str) -> SiteList:
        for warning in left_out([row.cause for row in self.skipped], "Eine Zeile", "Zeilen"):
            self.warn(warning, _without_position(len(self.skipped)))
        if not self.sites:
            raise InputError(" ".join(["Die Datei enthält keinen lesbaren Standort.", *self.warnings]))
        remarks = list(dict.fromkeys(site.remark for site in self.sites if site.remark))[:_MOST_REMARKS]
        return SiteList(
            _plain(source) or "Standortliste", self.sites, self.warnings + remarks, self.doubts, self.skipped
        )


def _without_position(count: int) -> str:
    return f"Bei {'einem Eintrag' if count == 1 else f'{german(count, 0)} Einträgen'} fehlt ein lesbarer Standort."


def _plain(cell: Cell) -> str:
    text = cell if isinstance(cell, str) else f"{cell:.12g}"
    return tidy(CONTROL_CHARACTERS.sub(" ", unicodedata.normalize("NFC", text[:400])))[:80]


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
        _read_points(content, found)
    else:
        _read_rows(content, found)
    return found.finish(source)


def _by_likeness_to_names(columns: Sequence[tuple[str, Sequence[Cell]]]) -> list[int]:
    """The positions of the columns that may name the sites, the likeliest first: by title, then by differing words."""
    merits = {}
    for position, (title, cells) in enumerate(columns):
        rank, words = name_rank(title), {cell for cell in map(str, cells) if re.search(r"[^\W\d]{3}", cell)}
        if any(cell != "" and (rank < UNTOLD or not is_number(cell)) for cell in cells):
            numbered = all(cell == "" or is_number(cell) for cell in cells)
            merits[position] = numbered, rank, -len(words), -sum(not word.isupper() for word in words)
    return sorted(merits, key=merits.__getitem__)


def _read_points(content: bytes, found: _Collector) -> None:
    data = read_geodata(content)
    nameless = [point.properties for point in data.points if not point.name][:_SAMPLE]
    keys = list(nameless[0])[:_SAMPLE] if nameless else []
    likely = _by_likeness_to_names([(key, [each.get(key, "") for each in nameless]) for key in keys])
    for name, point, properties in data.points:
        place = _first(properties)
        stand_in = properties.get(keys[likely[0]], "") if likely else ""
        found.add(NamedSite(name or stand_in, point, "" if place is None else list(properties.values())[place]))
    for warning in data.warnings:
        found.warn(warning, _without_position(len(data.faults)) if data.faults else "")
    if data.lines or data.polygons:
        found.warn("Linien und Flächen sind übergangen; gelesen werden nur Punkte.")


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
                found.skip("", f"Zeile {number} ist kein Eintrag von GeoNames.")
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
    unread = [at for at, meaning in enumerate(columns.meanings) if meaning.name in ("", "name") and at != district_at]
    likely = _by_likeness_to_names([(table.header[at], [row.at(at) for row in table.rows[:_SAMPLE]]) for at in unread])
    names_at = [unread[at] for at in likely if at == likely[0] or name_rank(table.header[unread[at]]) < UNTOLD]
    for row in table.rows:
        if not (row.fault or any(str(cell).strip("-–—=`") for cell in row.cells)):  # a mere rule
            continue
        name, *aliases = [text for at in names_at if (text := _plain(row.at(at)))] or [""]
        try:
            cells.check_shape(row)
            point, remark = positions.read(row)
        except InputError as error:
            found.skip(name, f"Zeile {row.line}{f', {quoted(name)}' if name else ''}: {error}")
            continue
        try:
            doubts = []
            ground_m = cells.value(row, "ground_m", doubts) if row.at(columns.at.get("ground_m")) != "" else None
        except InputError:
            ground_m = None  # it is only shown, and only where the terrain is unknown
        district = _plain(row.at(district_at))
        found.add(NamedSite(name, point, district, None if doubts else ground_m, "", " ".join(aliases), remark))
    _name_the_unread(table, columns, found)


def _name_the_unread(table: Table, columns: Columns, found: _Collector) -> None:
    """Whatever else in the file could be a site, or move one."""
    if others := [quoted(name) for name, cases in table.sheets.items() if cases and name != table.sheet.name]:
        found.warn(
            f"Gelesen ist nur das Blatt {quoted(table.sheet.name)}, nicht {', '.join(others[:5])}.",
            "Gelesen ist nur ein Blatt der Arbeitsmappe, doch ein weiteres hat Einträge.",
        )
    if lines := [str(row.line) for row in table.above if holds_position(row)]:
        found.warn(f"Über der Kopfzeile stehen wohl Standorte, die nicht gelesen sind (Zeile {', '.join(lines[:5])}).")
    for at, meaning in enumerate(columns.meanings):
        if not meaning.name and not set(meaning.options).isdisjoint(("lat", "lon", *PARTS["lat"])):
            found.warn(f"Die Spalte {columns.title(at)} ist nicht gelesen. {meaning.why}")
    stated = "system" in columns.at or any(meaning.system for meaning in columns.meanings if meaning.name)
    if not stated and any(_OLD_DATUM.search(str(cell)) for row in table.above for cell in row.cells):
        found.warn("Über der Kopfzeile steht ein anderes Bezugssystem; gelesen ist WGS84. Bitte es im Titel nennen.")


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
