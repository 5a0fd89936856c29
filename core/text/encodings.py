"""Bytes of a user's text file to lines, and the files themselves."""

import codecs
import re
from pathlib import Path

from ..errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TELLING_WORDS = ("höhe", "länge", "dämpf", "empfänger")
CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    head = content[:400]
    if head.count(0) > len(head) / 4:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    # Excel also saves "CSV (MS-DOS)" and "CSV (Macintosh)". Only a word that we know tells these from Windows.
    top = content[:4000].lower()
    older = [name for name in ("cp850", "mac_roman") if any(word.encode(name) in top for word in _TELLING_WORDS)]
    return ["utf-8", *older, "cp1252"]


def decode(content: bytes) -> str:
    """UTF-8, UTF-16 or 8-bit text with \\n line ends."""
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding).replace("\ufeff", "").rstrip("\x1a\x00")
        except UnicodeDecodeError:
            continue
        if not text.strip():
            raise InputError("Die Datei ist leer.")
        if "\x00" not in text and len(CONTROL_CHARACTERS.findall(text[:2000])) < 10:
            return re.sub("\r*\n|\r", "\n", text)
    raise InputError("Die Datei ist kein lesbarer Text (UTF-8, UTF-16 oder Windows-1252) oder ist abgeschnitten.")


def check_size(size_bytes: int, limit_mb: int) -> None:
    if size_bytes > limit_mb * 2**20:
        raise InputError(f"Die Datei ist größer als {limit_mb} MB.")


def read_file(path: Path, limit_mb: int) -> bytes:
    """The file's content, reading no more than the limit allows."""
    try:
        with path.open("rb") as file:
            content = file.read(limit_mb * 2**20 + 1)
    except FileNotFoundError:
        raise InputError(f"Die Datei {quoted(path.name)} gibt es nicht.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"Die Datei {quoted(path.name)} lässt sich nicht lesen: {error}") from None
    check_size(len(content), limit_mb)
    return content
