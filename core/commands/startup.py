"""What the server says at start-up about each configured file.

Each reader is imported only if its file is configured, since the dashboard loads its own copy of `core`.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

from ..errors import PlanningError
from ..settings import settings
from ..text.numbers import german


def _terrain(path: Path) -> str:
    from ..terrain import open_terrain

    terrain = open_terrain(path)
    cells = ", ".join(dict.fromkeys(german(cell_m, 0, "m") for cell_m in sorted(terrain.cell_sizes_m)))
    return " ".join([f"Rasterweite {cells}, Kennung {terrain.info.identity}.", *terrain.warnings])


def _sites(path: Path) -> str:
    from ..files.site_lists import stored_site_list

    found = stored_site_list(path, "Liste des Servers")
    return " ".join([f"{_counted(len(found.sites), 'Standort', 'Standorte')}.", *found.warnings])


def _cover(path: Path) -> str:
    from ..terrain.cover_sources import open_cover

    info = open_cover(path, settings().cover_values, settings().cover_credit).info
    return f"Kennung {info.identity}, Quelle: {info.credit}."


def _register(path: Path) -> str:
    from .register import stored_register

    found = stored_register(path)
    unreadable = len({each.row for each in found.unreadable})
    said = f"{_counted(found.row_count, 'Zeile', 'Zeilen')}, davon {german(unreadable, 0)} nicht lesbar."
    return " ".join([said, f"Kennung {found.identity}.", *found.questions, *found.notes])


def _border(path: Path) -> str:
    from ..border.sources import operator_border

    border = operator_border(path)
    codes = ", ".join(sorted({stretch.code for stretch in border.stretches}))
    return f"{_counted(len(border.stretches), 'Abschnitt', 'Abschnitte')} zu {codes}, Kennung {border.identity}."


def _finders(path: Path) -> str:
    """Their number, and never a name or a place."""
    from ..files.finders import office_finders
    from ..procedure import UnsureFinders

    found = office_finders()
    if isinstance(found, UnsureFinders):
        raise PlanningError(f"{found.cause} Sicher gelesen: {len(found.sure)}. Einzelheiten zeigt „funkplaner sites“.")
    return f"{_counted(len(found or ()), 'Peilstelle', 'Peilstellen')}."


def _population(path: Path) -> str:
    from ..broadcast.population import population_on
    from ..geodesy import Box, MapGrid

    found = population_on(MapGrid.covering(Box(46.3, 9.5, 49.1, 17.2), 1000), path)
    if not found.cells.size:
        raise PlanningError("In und um Österreich nennt das Raster keinen Einwohner.")
    return f"{german(float(found.people.sum()), 0)} Einwohner in und um Österreich."


def _transmitters(path: Path) -> str:
    from .register import stored_register

    found = stored_register(path)
    unread = [f"Nicht lesbar: {_counted(len(found.unreadable), 'Zeile', 'Zeilen')}."] if found.unreadable else []
    return " ".join([f"{_counted(len(found.entries), 'Sender', 'Sender')}.", *unread, *found.questions])


def _counted(count: int, one: str, many: str) -> str:
    return f"{german(count, 0)} {one if count == 1 else many}"


def _files() -> dict[str, tuple[Path | None, Callable[[Path], str]]]:
    """By variable: the file, and a function that says what it holds or raises a PlanningError."""
    chosen = settings()
    return {
        "TERRAIN": (chosen.terrain, _terrain),
        "TRANSMITTERS": (chosen.transmitters, _transmitters),
        "COVER": (chosen.cover, _cover),
        "REGISTER": (chosen.register, _register),
        "BORDER": (chosen.border, _border),
        "DIRECTION_FINDERS": (chosen.direction_finders, _finders),
        "POPULATION": (chosen.population, _population),
        "SITES": (chosen.sites, _sites),
    }


def file_lines() -> Iterator[str]:
    """One line for each configured file: what was read, or what is wrong with it."""
    try:
        files = _files()
    except PlanningError as error:
        yield f"FEHLER: {error}"
        return
    for variable, (path, describe) in files.items():
        if path:
            try:
                said = describe(path)
            except PlanningError as error:
                said = f"FEHLER: {error}"
            yield f"FUNKPLANER_{variable} ({path}): {' '.join(said.split())}"
