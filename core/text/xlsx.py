"""Opening an XLSX file within bounds, and a small one as text."""

import csv
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from ..errors import InputError

_MOST_ROWS, _MOST_COLUMNS = 5000, 200
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}
_NAMES = re.compile(rb"(?s)<(\w{1,20}:|)definedNames>.*?(</\1definedNames>|\Z)")
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f])_")


@contextmanager
def readable() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML parsers raise
        raise InputError("Die Datei ist keine lesbare XLSX-Arbeitsmappe. Bitte als XLSX oder CSV speichern.") from error


def checked_sheets(content: bytes, unpacked_mb: int) -> Iterator[bytes]:
    """Each sheet's XML. Refuses what is too large, or would grow, before anything is parsed."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > unpacked_mb * 2**20:
            raise InputError(f"Die Arbeitsmappe ist entpackt größer als {unpacked_mb} MB.")
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(member) as file:
                xml = file.read(member.file_size + 1)
            if b"<!ENTITY" in xml.replace(b"\0", b""):
                raise zipfile.BadZipFile
            if "worksheets/" in member.filename:
                yield xml


def for_openpyxl(content: bytes) -> bytes:
    """A checked workbook without what openpyxl fails on: Strict Open XML's namespaces, and print titles and areas."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:

        def xml_of(member: zipfile.ZipInfo) -> bytes:
            with archive.open(member) as file:
                return file.read(member.file_size + 1)

        books = {member: xml_of(member) for member in archive.infolist() if member.filename.endswith("workbook.xml")}
        if not any(mark in xml for xml in books.values() for mark in (*_STRICT, b"_xlnm.Print_")):
            return content
        with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for member in archive.infolist():
                xml = _NAMES.sub(b"", books[member]) if member in books else xml_of(member)
                for strict, usual in _STRICT.items():
                    xml = xml.replace(strict, usual)
                copy.writestr(member.filename, xml)
    return buffer.getvalue()


def unescaped(text: str) -> str:
    """A cell's text with the control characters that Excel writes like `_x000D_` as white space."""
    if "_x" not in text:
        return text
    return _ESCAPED.sub(lambda code: "\n" if int(code[1], 16) in (10, 13) else " ", text).replace("\n\n", "\n")


def sheet_texts(content: bytes, unpacked_mb: int) -> dict[str, str]:
    """Each sheet by its name, with tabs between the cells."""
    import openpyxl  # slow to import

    texts, room = {}, unpacked_mb * 2**20
    with readable():
        if sum(1 for _ in checked_sheets(content, unpacked_mb)) > 50:
            raise InputError("Die Arbeitsmappe hat mehr als 50 Blätter. Bitte das Blatt einzeln speichern.")
        book = openpyxl.load_workbook(io.BytesIO(for_openpyxl(content)), read_only=True, data_only=True)
        for sheet in book.worksheets[:50]:
            sheet.reset_dimensions()
            text = io.StringIO()
            writer = csv.writer(text, delimiter="\t", lineterminator="\n")
            for line, row in enumerate(islice(sheet.iter_rows(values_only=True), 2 * _MOST_ROWS), start=1):
                room -= writer.writerow(row[:_MOST_COLUMNS])  # cells can share one long text
                if room < 0 or (line > _MOST_ROWS and any(row)):
                    raise InputError("Die Arbeitsmappe ist zu groß. Bitte nur die nötigen Zeilen speichern.")
            texts[sheet.title] = unescaped(text.getvalue())
    return texts
