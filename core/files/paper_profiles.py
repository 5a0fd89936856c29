"""A table of distance and height, read from a paper map or exported from a GIS."""

import re
from typing import NamedTuple

import numpy as np
from pydantic import ValidationError

from ..errors import InputError, quoted
from ..scenario import PaperProfile
from ..scenario.common import MAX_PATH_M, MAX_PROFILE_POINTS
from ..scenario.fields import Number
from ..scenario.record import problems
from ..scenario.stations import ALTITUDE
from ..text.encodings import check_size, decode
from ..text.numbers import brief, exact, german
from ..text.quantities import fits
from ..units import FloatArray
from .cells import CellReader
from .rows import Row
from .tables import MAX_TABLE_MB, Table, read_table
from .title_words import parse_title
from .titles import Meaning, Title

HEADER = "Entfernung (km); Seehöhe (m)"
_SPECS = {"distance": Number("Entfernung", "m", 0, MAX_PATH_M), "height": ALTITUDE}
_TITLES = {
    "distance": re.compile(
        r"(entfernung|distanz|distance|(first)?dist|abstand|strecke|station|stationierung|chainage|cngmeters)"
        r"((vom|zum|ab)(sender|standort|start))?(in)?"
    ),
    "height": re.compile(
        r"((see|gelaende|boden)?hoehe(d[gh]m|1)?|(ground|terrain)?(height|elevation|elev|altitude)|ground|(first)?z"
        r"|(sample|rvalue|d[ght]m|dem)1?)(in)?(ue(ber)?(a|adria|nn|meer)|am?sl)?"
    ),
    "layer": re.compile("layer"),
}
_FROM_GIS = re.compile(r"(?i)(distance|cngmeters|first_dist);(elevation|first_z|\w+1)")  # in metres
_ADDS_HEIGHT = re.compile(r"(?i)bewuchs|wald|geb(ä|ae)ude|bebauung|hindernis|clutter|oberfl|surface|\bd[os]m\b")
_LONGEST_TYPED_KM = 200
_UNKNOWN = ("", "none", "nan", "null")
_NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
# The Profile Tool copies distance and height, perhaps with x and y between them, as Python prints them.
_PROFILE_TOOL = re.compile(rf"0\.0\t(?:{_NUMBER}\t{_NUMBER}\t)?(?:{_NUMBER}|None|nan)\n")


class ReadProfile(NamedTuple):
    profile: PaperProfile
    remarks: list[str]


def _meaning(title: Title) -> Meaning:
    words, unit, _ = parse_title(" ".join(title)[:120])
    names = [name for name, pattern in _TITLES.items() if pattern.fullmatch("".join(words))]
    if not names:  # a mere unit can tell
        names = {("", "km"): ["distance"], ("uea", "m"): ["height"]}.get(("".join(words), unit), [])
    return Meaning(names[0], unit) if names and (not unit or fits(unit, "m")) else Meaning()


def _with_header(content: bytes) -> tuple[bytes, int]:
    """A text that begins with numbers gets titles; also gives the number of lines added."""
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf")):
        return content, 0
    check_size(len(content), MAX_TABLE_MB)
    text = decode(content).strip("\n").removeprefix(f"{HEADER}\n")
    first, last = _PROFILE_TOOL.match(text), re.match(_NUMBER, text.rpartition("\n")[2])
    if first and (first[0].count("\t") > 1 or not last or float(last[0]) > _LONGEST_TYPED_KM):
        return ("distance\t" + ("x\ty\t" if first[0].count("\t") > 1 else "") + f"elevation\n{text}").encode(), 1
    if text.lstrip()[:1].isdigit():  # cells pasted from a spreadsheet come with tabs
        if not re.search("[;\t]", text):
            text = re.sub(r"(?m)^ *([\d.,]*\d),? +(-?[\d.,]+) *$", r"\1;\2", text)
        return f"{HEADER}\n{text}".replace("\t", ";").encode(), int(not decode(content).lstrip().startswith(HEADER))
    return content, 0


def _reader(table: Table, remarks: list[str]) -> CellReader:
    meanings = list(map(_meaning, table.titles))
    names = [meaning.name for meaning in meanings]
    if names.count("height") > 1:  # the geometry's Z repeats the height
        names = ["" if title == "Z" else name for name, title in zip(names, table.header, strict=True)]
    if names.count("distance") != 1 or names.count("height") != 1:
        raise InputError(f"Die Kopfzeile muss je einmal Entfernung (in km oder m) und Seehöhe nennen: „{HEADER}“.")
    at = {name: position for position, name in enumerate(names) if name}
    units = {name: meanings[position].unit for name, position in at.items()}
    reader = CellReader(table, _SPECS, at, units)
    if not (units["distance"] or all(reader.own_unit(row, "distance") for row in table.rows)):
        if not _FROM_GIS.fullmatch(";".join(table.header[at[name]] for name in _SPECS)):
            raise InputError(f"Die Kopfzeile muss sagen, ob die Entfernung in km oder m steht: „{HEADER}“.")
        if len(table.rows) > 1 and re.match(r"0[.,]\d", str(reader.cell(table.rows[-1], "distance"))):
            raise InputError(
                "Die Entfernungen stehen wohl in Grad. Bitte in QGIS ein System in Metern wählen, etwa UTM."
            )
        remarks.append(
            "Die Entfernungen sind als Meter gelesen. QGIS misst im Koordinatensystem des Projekts; "
            "in Web-Mercator (EPSG:3857) wären sie um die Hälfte zu lang."
        )
    if len(layers := {str(reader.cell(row, "layer")) for row in table.rows}) > 1:
        named = ", ".join(map(quoted, sorted(layers)[:5]))
        raise InputError(f"Die Tabelle enthält mehrere Layer ({named}). Bitte nur das Gelände exportieren.")
    if others := [quoted(name) for name, cases in table.sheets.items() if cases and name != table.sheet.name]:
        remarks.append(f"Gelesen ist nur das Blatt {quoted(table.sheet.name)}, nicht {', '.join(others[:10])}.")
    for position, title in enumerate(table.header):
        if position not in at.values() and _ADDS_HEIGHT.search(title):
            remarks.append(f"Die Spalte {quoted(title)} wird nicht gelesen.")
    if any(row.hidden for row in table.rows):
        remarks.append("Ausgeblendete Zeilen sind mitgelesen.")
    return reader


def _point(reader: CellReader, row: Row) -> tuple[float, float]:
    doubts = reader.check_shape(row)
    if len(row.cells) == 1 and re.search(r"\d[, ].*\d", str(row.cells[0])):
        raise InputError("Bitte Entfernung und Seehöhe mit Strichpunkt trennen, etwa „3,5; 780“.")
    if str(reader.cell(row, "height")).lower() in _UNKNOWN:
        raise InputError("Die Seehöhe fehlt. Das Profil muss ganz auf bekanntem Gelände liegen.")
    distance_m, height_m = (reader.value(row, name, doubts) for name in _SPECS)
    if doubts:
        raise InputError(f"{doubts[0]} Bitte eindeutig schreiben.")
    return round(distance_m, 3), height_m


def _thinned(x_m: FloatArray, heights_m: FloatArray) -> list[int]:
    """Both ends, then always the point farthest from the line through those kept, so summits come first."""
    kept, off_m = [0, len(x_m) - 1], np.zeros(len(x_m))
    changed = [(0, len(x_m) - 1)]
    while len(kept) < MAX_PROFILE_POINTS:
        for start, stop in changed:
            part, ends = slice(start, stop + 1), [start, stop]
            above_m = heights_m[part] - np.interp(x_m[part], x_m[ends], heights_m[ends])
            off_m[part] = np.maximum(above_m, -above_m / 4)  # a lost ridge matters more than a lost ditch
        worst = int(off_m.argmax())
        if off_m[worst] < 1e-6:
            break
        place = int(np.searchsorted(kept, worst))
        kept.insert(place, worst)
        changed = [(kept[place - 1], worst), (worst, kept[place + 1])]
    return kept


def read_profile(content: bytes) -> ReadProfile:
    """The profile, and what the user must be told about how it was read."""
    remarks: list[str] = []
    content, added_lines = _with_header(content)
    table = read_table(content, _meaning)
    reader, points = _reader(table, remarks), [(-1.0, 0.0)]
    for row in table.rows:
        try:
            point = _point(reader, row)
            if point[0] <= points[-1][0] and point != points[-1]:  # a line's corner comes twice
                raise InputError("Die Entfernung muss größer sein als in der Zeile davor.")
        except InputError as error:
            raise InputError(f"Zeile {row.line - added_lines}: {error}") from None
        if point != points[-1]:
            points.append(point)
    x_m, heights_m = np.array(points)[1:].T
    if added_lines and not remarks and x_m[-1] > 1000 * _LONGEST_TYPED_KM:
        remarks.append("Ohne Kopfzeile sind die Entfernungen als km gelesen. Für Meter bitte „Entfernung (m)“ angeben.")
    if len(x_m) > 20 and 0 < x_m[0] <= min(np.median(np.diff(x_m)), 50):  # QGIS samples at cell centres
        remarks.append(f"Das Profil beginnt bei {brief(x_m[0], 'm', 3)}; bis dorthin gilt die erste Höhe.")
        x_m, heights_m = np.r_[0, x_m], np.r_[heights_m[0], heights_m]
    if len(x_m) > MAX_PROFILE_POINTS:
        kept = _thinned(x_m, heights_m)
        lost_m = (heights_m - np.interp(x_m, x_m[kept], heights_m[kept])).max()
        remarks.append(
            f"Das Profil ist von {german(len(x_m), 0)} auf {german(len(kept), 0)} Punkte ausgedünnt. "
            f"Kein Kamm ist dadurch um mehr als {german(np.ceil(lost_m * 10) / 10, 1, 'm')} niedriger."
        )
        x_m, heights_m = x_m[kept], heights_m[kept]
    try:
        return ReadProfile(PaperProfile(distances_m=x_m.tolist(), heights_m=heights_m.tolist()), remarks)
    except ValidationError as error:
        raise InputError(" ".join(problems(error).values())) from None


def paper_profile_text(profile: PaperProfile) -> str:
    points = zip(profile.distances_m, profile.heights_m, strict=True)
    return "\n".join([HEADER, *(f"{exact(x_m / 1000)}; {exact(height_m)}" for x_m, height_m in points)])
