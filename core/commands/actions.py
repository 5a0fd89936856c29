"""What the table commands, `check`, `sites` and `fetch` do."""

import sys
import threading
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np

from ..errors import InputError, TerrainError, quoted
from ..files.output import write_file
from ..files.spreadsheets import Rows, german_csv, with_terrain, write_plain_csv, xlsx
from ..files.tables import MAX_TABLE_MB
from ..geodesy import Box, travel
from ..scenario import CoverageCase
from ..terrain import Terrain, copernicus
from ..terrain.cover_sources import covered
from ..terrain.sources import NO_TERRAIN, command_terrain, tile_store
from ..text.coordinates import parse_coordinate
from ..text.encodings import read_file
from .coverage import COVERAGE
from .reading import CaseList
from .running import ListRun


def _say(text: str) -> None:
    print(text, file=sys.stderr)


def _download(store: copernicus.TileStore, tiles: Iterable[copernicus.Tile]) -> None:
    if missing := store.missing(tiles):
        _say(f"Lade {copernicus.amount(len(missing))} nach {store.folder}")
        store.fetch(missing, lambda done, total: _say(f"{done} von {total}") if done else None)


def fetch(south: str, west: str, north: str, east: str, folder: Path | None) -> int:
    box = Box(
        *(
            parse_coordinate(text, "lon" if index % 2 else "lat")
            for index, text in enumerate((south, west, north, east))
        )
    )
    if box.south > box.north or (box.east - box.west) % 360 > 180:
        raise InputError("Das Gebiet ist in der Reihenfolge Süd, West, Nord, Ost anzugeben.")
    store = copernicus.TileStore(folder, tile_store().url) if folder else tile_store()
    tiles = copernicus.tiles_in(box._replace(east=box.west + (box.east - box.west) % 360))
    _download(store, tiles)
    _say(f"Das Gebiet liegt vollständig in {store.folder}")
    return 0


def _try_download(tiles: set[copernicus.Tile]) -> None:
    try:
        _download(tile_store(), tiles)
    except TerrainError as error:
        _say(str(error))


def _terrain(cases: CaseList) -> Terrain:
    """Never the practice terrain."""
    if not cases.command.needs_terrain:
        return NO_TERRAIN
    return covered(command_terrain((case.record for case in cases if case.record), _try_download))


def check(file: Path) -> int:
    from ..files import saved
    from .check import HEADER, checked_rows, terrain_of

    stored = saved.from_file(read_file(file, saved.MAX_FILE_MB))
    terrain = terrain_of(stored, _try_download)
    rows = checked_rows(stored, terrain)
    write_plain_csv([HEADER, *rows], sys.stdout)
    if remark := terrain.info.notice if terrain.info.real else f"Gerechnet auf: {terrain.info.name}":
        _say(remark)
    return int(any(row[-1] for row in rows))


def sites(file: Path) -> int:
    from ..files.geodata import MAX_FILE_MB
    from ..files.site_lists import read_site_list
    from .sites import HEADER, site_rows

    found = read_site_list(read_file(file, MAX_FILE_MB), file.name)
    write_plain_csv([HEADER, *site_rows(found)], sys.stdout)
    in_rows = {site.remark for site in found.sites}
    for warning in found.warnings:
        if warning not in in_rows:
            _say(warning)
    return int(bool(found.skipped))


def _assigned(
    columns: Iterable[str], option: str = "--column", form: str = "TITEL=NAME, etwa Höhe=height_m"
) -> dict[str, str]:
    assigned = {}
    for text in columns:
        title, equals, name = text.rpartition("=")
        if not equals:
            raise InputError(f"{option} {quoted(text)}: Erwartet ist {form}.")
        assigned[" ".join(title.split())] = name.strip()
    return assigned


def _check_out(out: Path | None, table: Path, suffixes: tuple[str, ...] = (".xlsx", ".csv")) -> None:
    if out and out.suffix.lower() not in suffixes:
        raise InputError(f"--out muss auf {' oder '.join(suffixes)} enden.")
    if out and out.resolve() == table.resolve():
        raise InputError("--out würde die Eingabetabelle überschreiben.")
    if out and not out.parent.is_dir():
        raise InputError(f"Den Ordner {quoted(out.parent)} gibt es nicht.")


def register(table: Path, out: Path | None, sheet: str | None, columns: Iterable[str], for_all: Iterable[str]) -> int:
    from .register import MAX_REGISTER_MB, read_register, register_table

    _check_out(out, table)
    stated = _assigned(for_all, "--all", "NAME=WERT, etwa height_m=20")
    content = read_file(table, MAX_REGISTER_MB)
    found = read_register(content, table.name, table.parent, sheet=sheet, assigned=_assigned(columns), for_all=stated)
    for remark in (*found.questions, *found.notes):
        _say(remark)
    rows = register_table(found, german=bool(out))
    if out:
        write_file(out, lambda: xlsx(rows) if out.suffix.lower() == ".xlsx" else german_csv(rows))
    else:
        write_plain_csv(rows, sys.stdout)
    return int(bool(found.unreadable))


def run_table(name: str, table: Path, out: Path | None, sheet: str | None = None, columns: Iterable[str] = ()) -> int:
    command = getattr(import_module(f".{name}", __package__), name.upper())
    _check_out(out, table, (".tif", ".tiff") if command is COVERAGE else (".xlsx", ".csv"))
    cases = CaseList(command, read_file(table, MAX_TABLE_MB), table.parent, sheet=sheet, assigned=_assigned(columns))
    terrain = _terrain(cases)
    for remark in (*cases.header_warnings, *cases.notes):
        _say(remark)
    run = ListRun(cases, german=bool(out) and command is not COVERAGE)
    rows = list(run.rows(terrain))
    if out and command is COVERAGE:
        good = [case.record for case, row in zip(cases, rows, strict=True) if not row[-1]]
        notes = _write_map([record for record in good if isinstance(record, CoverageCase)], terrain, out, len(rows))
        for row in rows:
            row[-2] = " | ".join(filter(None, [str(row[-2]), *([] if row[-1] else notes)]))
    if not out or command is COVERAGE:
        write_plain_csv([run.header, *rows], sys.stdout)
        sys.stdout.flush()
    else:
        about = terrain.info.about() if command.needs_terrain else []
        written: Rows = run.with_notes(rows)
        if command.needs_terrain and terrain.info.notice and out.suffix.lower() != ".xlsx":
            written = with_terrain(written, terrain.info)  # a CSV file has no other place for the licence's notices
        write_file(out, lambda: xlsx(written, about) if out.suffix.lower() == ".xlsx" else german_csv(written))
    if command.needs_terrain and terrain.info.notice:
        _say(terrain.info.notice)
    return int(any(row[-1] for row in rows))


def _read_ahead(case: CoverageCase, terrain: Terrain, enough: threading.Event) -> None:
    """Fills the terrain's cache sector by sector. An error here is met again by the map."""
    for azimuths_deg in np.arange(0.0, 360, 7.5).reshape(-1, 4, 1):
        if not enough.is_set():
            terrain.sample(*travel(case.point, azimuths_deg, np.linspace(0, 1000 * case.radius_km, 8)))


def _write_map(cases: list[CoverageCase], terrain: Terrain, out: Path, row_count: int) -> tuple[str, ...]:
    """One map from the good rows; returns its warnings."""
    if row_count and not cases:
        return ()
    begun = threading.Event()
    with ThreadPoolExecutor(1) as reader:  # uses a second core while numba is imported and its kernels are loaded
        for case in cases[:1]:
            reader.submit(_read_ahead, case, terrain, begun)
        from ..coverage import compute_coverage
        from ..files.coverage_maps import geotiff

        coverage = compute_coverage(cases, terrain, lambda share: begun.set())
    if len(cases) < row_count:
        left_out = f"Die Karte enthält nur {len(cases)} von {row_count} Sendern."
        coverage = replace(coverage, warnings=(*coverage.warnings, left_out))
    write_file(out, lambda: geotiff(coverage, terrain.info))
    return coverage.warnings
