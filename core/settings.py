"""What an operator sets through the environment. docs/operation.md lists the variables."""

import os
from dataclasses import dataclass
from pathlib import Path

import platformdirs

from .errors import PlanningError, quoted


@dataclass(frozen=True)
class Settings:
    terrain: Path | None
    terrain_credit: str
    fill: bool
    downloads: str
    mirror: str
    tile_folder: Path
    street_maps: bool
    public_url: str
    border: Path | None
    direction_finders: Path | None
    population: Path | None
    cover: Path | None
    cover_values: str
    cover_credit: str
    transmitters: Path | None
    register: Path | None
    register_names: bool
    sites: Path | None


def _variable(name: str) -> str:
    return os.environ.get(f"FUNKPLANER_{name}", "").strip()


def _path(name: str) -> Path | None:
    return Path(_variable(name)).expanduser() if _variable(name) else None


def _choice(name: str, *options: str) -> str:
    value = _variable(name).lower() or options[0]
    if value not in options:
        raise PlanningError(f"FUNKPLANER_{name} ist {quoted(value)}; möglich sind {', '.join(options)}.")
    return value


def settings() -> Settings:
    return Settings(
        terrain=_path("TERRAIN"),
        terrain_credit=_variable("TERRAIN_CREDIT"),
        fill=_choice("FILL", "off", "on") == "on",
        downloads=_choice("DOWNLOADS", "ask", "auto", "off"),
        mirror=_variable("MIRROR"),
        tile_folder=Path(_variable("CACHE") or platformdirs.user_cache_dir("funkplaner")).expanduser() / "copernicus",
        street_maps=_choice("STREET_MAPS", "on", "off") == "on",
        public_url=_variable("URL").rstrip("/"),
        border=_path("BORDER"),
        direction_finders=_path("DIRECTION_FINDERS"),
        population=_path("POPULATION"),
        cover=_path("COVER"),
        cover_values=_variable("COVER_VALUES"),
        cover_credit=_variable("COVER_CREDIT"),
        transmitters=_path("TRANSMITTERS"),
        register=_path("REGISTER"),
        register_names=_choice("REGISTER_NAMES", "off", "on") == "on",
        sites=_path("SITES"),
    )
