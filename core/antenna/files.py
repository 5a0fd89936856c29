"""A pattern file of any format, told by its content. Whatever is not a whole pattern is refused."""

import os
import re
from pathlib import Path

from ..errors import InputError, quoted
from ..scenario import PatternFile
from ..text.encodings import check_size, decode, read_file
from ..text.numbers import tidy
from ..text.xlsx import sheet_texts
from . import atoll, edx, erp_list, msi, radio_mobile, splat, tia
from .erp_list import ErpList
from .reading import Line

MAX_FILE_MB, _UNPACKED_MB = 2, 20
FORMATS = "MSI/Planet, Radio Mobile, SPLAT!, TIA-804, EDX, Atoll oder 36 Werte"
_COMMENT = re.compile("#|//|!|[;, ]*$")


def _sheet(content: bytes) -> str:
    sheets = sheet_texts(content, _UNPACKED_MB).items()
    tables = {name: text for name, text in sheets if atoll.matches(text) or erp_list.resembles(text)}
    tables = {name: text for name, text in tables.items() if atoll.matches(text) or erp_list.matches(text)} or tables
    if not tables:
        raise InputError(
            "Arbeitsmappen werden nur als Atoll-Tabelle mit der Spalte „Pattern“ gelesen, oder mit 36 Werten."
        )
    if len(tables) > 1:
        first, second, *_ = map(quoted, tables)
        raise InputError(f"Die Blätter {first} und {second} enthalten beide Antennen. Bitte eines einzeln speichern.")
    return tables.popitem()[1]


def _text(content: bytes) -> str:
    check_size(len(content), MAX_FILE_MB)
    if content.startswith(b"PK\x03\x04") and b"xl/workbook" in content:
        return _sheet(content)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(
            "Archive und alte Arbeitsmappen werden nicht gelesen. Bitte entpacken oder als Text speichern."
        )
    return decode(content)


def _lines(text: str) -> list[Line]:
    numbered = ((number, tidy(line)) for number, line in enumerate(text.split("\n"), start=1))
    return [(number, line) for number, line in numbered if not _COMMENT.match(line)]


def takes_elevation_file(content: bytes) -> bool:
    return not content.startswith(b"PK") and splat.matches(_lines(_text(content)))


def read_pattern(
    content: bytes, file_name: str, *, elevation: bytes | None = None, entry: str = ""
) -> PatternFile | ErpList:
    """`elevation` is the .el to SPLAT!'s .az; `entry` names one antenna of Atoll's table."""
    text = _text(content)
    if atoll.matches(text):
        return atoll.read(text, file_name, entry)
    if entry:
        raise InputError(f"Die Datei ist keine Atoll-Tabelle, aus der sich {quoted(entry)} wählen ließe.")
    lines = _lines(text) or [(1, "")]
    # 36 lines may also be all that is left of another format
    foreign = file_name.lower().endswith((".ant", ".az", ".el")) or any(each.matches(lines) for each in (tia, msi, edx))
    if not foreign and erp_list.matches(text):
        return erp_list.parse_erp_list(text)
    if splat.matches(lines):
        return splat.read(lines, file_name, None if elevation is None else _lines(_text(elevation)))
    for reader in (tia, msi, edx, radio_mobile):
        if reader.matches(lines):
            file: PatternFile = reader.read(lines, file_name)
            return file
    if splat.is_elevation(lines):
        raise InputError("Das ist wohl die .el-Datei von SPLAT!. Bitte zuerst die zugehörige .az-Datei angeben.")
    if not foreign and erp_list.resembles(text):
        return erp_list.parse_erp_list(text)  # which says what is amiss
    raise InputError(f"Zeile {lines[0][0]}: {quoted(lines[0][1])} beginnt keine vollständige Datei von {FORMATS}.")


def _beside(path: Path, suffix: str) -> Path | None:
    """A link is followed only within the folder, so that a companion reaches no further than the file itself."""
    for other in (path.with_suffix(suffix), path.with_suffix(suffix.upper())):
        if other.is_file() and other.resolve().parent in (path.parent.resolve(), path.resolve().parent):
            return other
    return None


def read_pattern_file(path: Path) -> PatternFile | ErpList:
    """The pattern in the file, and in SPLAT!'s other file beside it. `table.txt#NAME` is one antenna of Atoll's."""
    entry = ""
    if "#" in path.name[1:] and not os.path.exists(path):  # noqa: PTH110, which raises for an overlong name
        name, _, entry = path.name.partition("#")
        path = path.with_name(name or "#")
    content = read_file(path, MAX_FILE_MB)
    if path.suffix.lower() == ".el" and (azimuth_path := _beside(path, ".az")):
        return read_pattern(read_file(azimuth_path, MAX_FILE_MB), azimuth_path.name, elevation=content)
    elevation_path = _beside(path, ".el") if takes_elevation_file(content) else None
    elevation = read_file(elevation_path, MAX_FILE_MB) if elevation_path else None
    try:
        return read_pattern(content, path.name, elevation=elevation, entry=entry)
    except atoll.SeveralPatternsError as error:
        raise InputError(f"{error} Dazu den Namen anhängen: {path.name}#{error.names[0]}") from None
