"""Scenarios as files and share links. docs/sharing.md describes the format."""

import base64
import json
import re
import zlib
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError

from ..errors import InputError, quoted
from ..interference.register import Register
from ..scenario import BroadcastScenario, HeightScenario, LinkScenario, Scenario
from ..scenario.application import Application
from ..scenario.record import problems
from ..terrain import TerrainInfo, practice
from ..terrain.cover import CoverInfo
from ..terrain.cover_sources import offered_cover
from ..text.encodings import check_size, decode
from .migration import FORMAT_VERSION, migrated

MAX_FILE_MB = 4
MAX_LINK_CHARACTERS = 30_000
MAILABLE_CHARACTERS = 2000
RECORDS: dict[str, type[Scenario]] = {
    record.page: record for record in (LinkScenario, BroadcastScenario, HeightScenario, Application)
}
_DAMAGED_LINK = "Der Link ist beschädigt oder unvollständig. Bitte ihn ganz kopieren oder neu anfordern."


class RegisterName(NamedTuple):
    """All that a link or file holds of a register."""

    name: str
    identity: str


@dataclass(frozen=True)
class Saved:
    scenario: Scenario
    terrain_name: str
    terrain_identity: str
    variant: Scenario | None = None
    """Variant A, which `scenario` is compared with."""
    cover: CoverInfo | None = None
    """The raster of ground cover that the scenario was computed with."""
    register: RegisterName | None = None

    def register_warning(self, in_use: Register | None) -> str | None:
        if not self.register or (in_use and in_use.identity == self.register.identity):
            return None
        here = f"gilt {quoted(in_use.name)} (Kennung {in_use.identity})" if in_use else "fehlt es"
        return (
            f"Dieses Szenario wurde gegen das Register {quoted(self.register.name)} (Kennung "
            f"{self.register.identity[:20]}) geprüft. Hier {here}; Verträglichkeit und Beurteilung können abweichen."
        )

    def _cover_warning(self, in_use: CoverInfo | None) -> str | None:
        if not self.cover or (in_use and in_use.identity == self.cover.identity):
            return None
        here = f"gilt {quoted(in_use.name)} (Kennung {in_use.identity})" if in_use else "ist ohne Raster gerechnet"
        return (
            f"Dieses Szenario wurde mit Bewuchs und Bebauung aus {quoted(self.cover.name)} (Kennung "
            f"{self.cover.identity[:20]}) erstellt. Hier {here}; die Ergebnisse nach P.1812 können abweichen."
        )

    def terrain_warning(self, in_use: TerrainInfo) -> str | None:
        neither_real = in_use.kind == "none" and self.terrain_identity == practice.INFO.identity
        if in_use.identity == self.terrain_identity or neither_real:
            return self._cover_warning(in_use.cover)
        return (
            f"Dieses Szenario wurde auf anderem Gelände erstellt: {quoted(self.terrain_name)} (Kennung "
            f"{self.terrain_identity[:20]}). Hier gilt {quoted(in_use.name)} (Kennung "
            f"{in_use.identity}); die Ergebnisse "
            "können abweichen. Für dieselben Zahlen bitte dasselbe Gelände wählen."
        )


def _document(
    scenario: Scenario, terrain: TerrainInfo, variant: Scenario | None, register: Register | None
) -> dict[str, Any]:
    cover = {"name": terrain.cover.name, "identity": terrain.cover.identity} if terrain.cover else None
    return {
        "format": "funkplaner",
        "version": FORMAT_VERSION,
        "page": scenario.page,
        "terrain": {"name": terrain.name, "identity": terrain.identity, "cover": cover},
        "register": {"name": register.name, "identity": register.identity} if register else None,
        "scenario": scenario.model_dump(mode="json", warnings=False),
        "variant": variant.model_dump(mode="json", warnings=False) if variant else None,
    }


def to_file(
    scenario: Scenario, terrain: TerrainInfo, variant: Scenario | None = None, register: Register | None = None
) -> bytes:
    text = json.dumps(_document(scenario, terrain, variant, register), ensure_ascii=False, indent=2)
    # A list of numbers stays on one line.
    return (re.sub(r"\[\n[-+.,e\d\s]+\]", lambda numbers: json.dumps(json.loads(numbers[0])), text) + "\n").encode()


def to_link(
    scenario: Scenario, terrain: TerrainInfo, variant: Scenario | None = None, register: Register | None = None
) -> str:
    """The value of the query parameter `s`."""
    text = json.dumps(_document(scenario, terrain, variant, register), ensure_ascii=False, separators=(",", ":"))
    token = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
    if len(token) > MAX_LINK_CHARACTERS:
        raise InputError("Das Szenario ist für einen Link zu groß. Bitte als Datei speichern und weitergeben.")
    return token


def from_link(token: str) -> Saved:
    if len(token) > MAX_LINK_CHARACTERS:
        raise InputError("Der Link ist länger, als Funkplaner ihn je erzeugt, und wird nicht geöffnet.")
    unpacker = zlib.decompressobj()
    try:
        packed = base64.b64decode(token + "=" * (-len(token) % 4), b"-_", validate=True)
        content = unpacker.decompress(packed, MAX_FILE_MB * 2**20)
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED_LINK) from None
    if unpacker.unconsumed_tail:
        raise InputError(f"Der Link ist entpackt größer als {MAX_FILE_MB} MB und wird nicht geöffnet.")
    if not unpacker.eof:
        raise InputError(_DAMAGED_LINK)
    return from_file(content)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"Das Szenario ist beschädigt: {quoted(key)} steht zweimal darin.")
        found[key] = value
    return found


def from_file(content: bytes) -> Saved:
    check_size(len(content), MAX_FILE_MB)
    try:
        document = json.loads(decode(content), object_pairs_hook=_unique)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        where = f" (Zeile {error.lineno})" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"Die Datei ist beschädigt oder kein JSON{where}.") from None
    if not isinstance(document, dict) or document.get("format") != "funkplaner":
        raise InputError("Das ist kein Szenario von Funkplaner.")
    version = document.get("version")
    if type(version) is int and version > FORMAT_VERSION:
        raise InputError(f"Das Szenario stammt aus einem neueren Funkplaner (Format {version}). Bitte aktualisieren.")
    match migrated(document) if type(version) is int and version > 0 else None:
        case {
            "format": _,
            "version": _,
            "page": str(page),
            "terrain": {"name": str(name), "identity": str(identity), "cover": cover, **unknown_of_terrain},
            "register": register,
            "scenario": dict(values),
            **others,
        } if page in RECORDS:
            kept = others.pop("variant", None)
            if unknown := [*others, *(f"terrain.{key}" for key in unknown_of_terrain)]:
                raise InputError(f"Das Szenario enthält Unbekanntes: {', '.join(map(quoted, unknown[:5]))}.")
            scenario, variant = (
                _scenario(RECORDS[page], values),
                None if kept is None else _scenario(RECORDS[page], kept),
            )
            if cover is None and scenario.use_cover and identity != practice.INFO.identity and offered_cover():
                # It was made where no raster was on offer, and keeps its result.
                scenario, variant = scenario.replace(use_cover=False), variant and variant.replace(use_cover=False)
            return Saved(scenario, *_printable(name, identity), variant, _cover(cover), _register(register))
    raise InputError("Das Szenario ist beschädigt: Version, Seite, Gelände oder Eingaben fehlen.")


def _printable(name: str, identity: str) -> tuple[str, str]:
    return name.encode(errors="replace").decode(), ascii(identity)[1:-1]


def _named(values: object, whose: str) -> tuple[str, str]:
    match values:
        case {"name": str(name), "identity": str(identity), **unknown} if not unknown:
            return _printable(name, identity)
    raise InputError(f"Das Szenario ist beschädigt: Name oder Kennung {whose} fehlen.")


def _cover(values: object) -> CoverInfo | None:
    return None if values is None else CoverInfo(*_named(values, "des Rasters für Bewuchs und Bebauung"), "")


def _register(values: object) -> RegisterName | None:
    return None if values is None else RegisterName(*_named(values, "des Registers"))


def _scenario(record: type[Scenario], values: object) -> Scenario:
    try:
        scenario = record.model_validate_json(json.dumps(values), strict=True)
        faults = dict.fromkeys(_left_out(scenario), "Die Angabe fehlt.")
    except ValidationError as error:
        faults = problems(error)
    if faults:
        listed = " ".join(f"{path[:60]}: {message}" for path, message in list(faults.items())[:3])
        raise InputError(f"Das Szenario ist beschädigt. {listed}")
    return scenario


def _left_out(value: object, prefix: str = "") -> list[str]:
    """The fields that would silently take today's default."""
    if isinstance(value, tuple):
        return [path for index, item in enumerate(value) for path in _left_out(item, f"{prefix}{index}.")]
    if not isinstance(value, BaseModel):
        return []
    missing = [prefix + name for name, _ in value if name not in value.model_fields_set]
    return missing + [path for name, item in value for path in _left_out(item, f"{prefix}{name}.")]
