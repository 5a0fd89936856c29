"""Points, lines and polygons from GeoJSON, KML, KMZ and GPX. Nothing that a file refers to is ever opened."""

import io
import re
import zipfile
import zlib

from ..errors import InputError
from ..text.encodings import check_size, decode
from ..text.geojson import read_geojson
from ..text.kml import read_xml
from ..text.shapes import Geodata, left_out

MAX_FILE_MB = 20
MAX_UNPACKED_MB = 50


def is_geodata(content: bytes) -> bool:
    """Whether the content is one of these formats rather than a table."""
    if content.startswith(b"PK\x03\x04"):
        return b"xl/workbook" not in content and b"mimetype" not in content[:100]
    return content[:400].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] in (b"<", b"{")


def read_geodata(content: bytes) -> Geodata:
    """The format is told by the content. An object that cannot be read is left out and named in the warnings."""
    check_size(len(content), MAX_FILE_MB)
    data = Geodata()
    if not (parts := unpacked(content, "kml") if content.startswith(b"PK\x03\x04") else [content]):
        raise InputError("Das Archiv enthält keine KML-Datei. Ein Shapefile bitte als GeoJSON exportieren.")
    for part in parts:
        text = decode(part).lstrip()
        if text.startswith("{"):
            read_geojson(text, data)
        elif text.startswith("<"):
            read_xml(text, data)
        else:
            raise InputError("Die Datei ist weder GeoJSON noch KML, KMZ oder GPX.")
    data.warnings = [*left_out(data.faults), *dict.fromkeys(data.warnings)]
    if not (data.points or data.lines or data.polygons):
        raise InputError(" ".join(["Die Datei enthält keine Punkte, Linien oder Flächen.", *data.warnings]))
    return data


def unpacked(content: bytes, suffix: str) -> list[bytes]:
    """The files of one kind in a ZIP archive."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [m for m in archive.infolist() if re.fullmatch(rf"(?i)(?!__MACOSX/).*\.{suffix}", m.filename)]
            if sum(member.file_size for member in members) > MAX_UNPACKED_MB * 2**20 or len(members) > 1000:
                raise InputError(f"Das Archiv ist entpackt größer als {MAX_UNPACKED_MB} MB oder hat über 1000 Teile.")
            parts = []
            for member in members:
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise zipfile.BadZipFile
                with archive.open(member) as file:
                    parts.append(file.read(member.file_size + 1))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise InputError("Das Archiv ist beschädigt oder verschlüsselt. Bitte neu speichern.") from None
    return parts
