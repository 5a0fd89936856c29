"""A table of distance and height, read from a paper map."""

from pydantic import ValidationError

from ..errors import InputError
from ..scenario import PaperProfile
from ..scenario.fields import Number, folded
from ..scenario.record import problems
from ..scenario.stations import ALTITUDE
from ..text.numbers import exact
from .cells import CellReader
from .tables import read_table

HEADER = "Entfernung (km); Seehöhe (m)"
_SPECS = {"km": Number("Entfernung", "km", 0, 1000), "m": Number("Entfernung", "m", 0, 1e6), "height": ALTITUDE}
_NAMES = {
    f"{word}{unit}": unit for word in ("entfernung", "distanz", "distance", "entfernungin") for unit in ("km", "m")
} | {f"{word}{unit}": "height" for word in ("seehoehe", "hoehe", "height", "ground") for unit in ("", "m", "inm")}


def read_paper_profile(content: bytes) -> PaperProfile:
    try:
        table = read_table(content, lambda title: _NAMES.get(folded(title)))
    except InputError as error:
        raise InputError(f"{error} Ein Profil beginnt mit der Zeile „{HEADER}“.") from None
    units = table.columns.keys() - {"height"}
    if len(units) != 1 or "height" not in table.columns:
        raise InputError(f"Die Kopfzeile muss Entfernung (in km oder m) und Seehöhe nennen: „{HEADER}“.")
    unit, reader = units.pop(), CellReader(table, _SPECS)
    distances_m: list[float] = []
    heights_m = []
    for row in table.rows:
        try:
            doubts = reader.check_shape(row)
            distance, height_m = (reader.value(row, name, doubts) for name in (unit, "height"))
            distances_m.append(round(distance * (1000 if unit == "km" else 1), 3))
            heights_m.append(height_m)
            if doubts:
                raise InputError(f"{doubts[0]} Bitte eindeutig schreiben.")
            if len(distances_m) > 1 and distances_m[-1] <= distances_m[-2]:
                raise InputError("Die Entfernung muss größer sein als in der Zeile davor.")
        except InputError as error:
            raise InputError(f"Zeile {row.line}: {error}") from None
    try:
        return PaperProfile(distances_m=tuple(distances_m), heights_m=tuple(heights_m))
    except ValidationError as error:
        raise InputError(" ".join(problems(error).values())) from None


def paper_profile_text(profile: PaperProfile) -> str:
    points = zip(profile.distances_m, profile.heights_m, strict=True)
    return "\n".join([HEADER, *(f"{exact(x_m / 1000)}; {exact(height_m)}" for x_m, height_m in points)])
