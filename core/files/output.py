"""Writing a result to a file, whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Callable
from pathlib import Path

from ..errors import PlanningError

_CAUSES = {
    errno.ENOSPC: "Der Datenträger ist voll.",
    errno.EDQUOT: "Der zugeteilte Speicherplatz ist aufgebraucht.",
    errno.EFBIG: "Sie würde größer als erlaubt.",
    errno.EACCES: "Das Schreibrecht fehlt, oder sie ist in einem anderen Programm geöffnet.",
    errno.EROFS: "Der Datenträger ist schreibgeschützt.",
    errno.EISDIR: "Das ist ein Ordner.",
}


def _replace(target: Path, content: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "")
    # Not a temporary folder, whose private rights a file keeps on Windows.
    part = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with part.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, part)
        part.replace(target)
    finally:
        part.unlink(missing_ok=True)


def write_file(path: Path, content: Callable[[], bytes]) -> None:
    """An earlier file stays as it is if anything fails, even making the content, which may need temporary files."""
    try:
        if path.exists() and not path.is_file():  # such as a named pipe
            path.write_bytes(content())
        else:
            _replace(path.resolve(), content())
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0, f"{error.strerror or error}.")
        kept = " Die bisherige Datei ist unverändert." if path.is_file() else ""
        raise PlanningError(f"Die Datei „{path}“ lässt sich nicht schreiben. {cause}{kept}") from error
