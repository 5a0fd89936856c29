"""Files that may hold terrain, wherever they lie: in a folder, in an archive or in memory."""

import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from ..errors import TerrainError, quoted
from ..lazy import cached_property

READ_ERRORS = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error)
MAX_UPLOAD_FILES, MAX_UNPACKED_MB = 300, 200
_HEAD_BYTES = 2048
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_LEFTOVER = re.compile(r"\.(ovr|msk|aux|rrd|bak|old|orig|part|tmp)$|~$", re.IGNORECASE)

Stamp = tuple[int, int, int] | None


def file_stamp(path: Path) -> Stamp:
    """Size and times of a file or folder, which differ once it is written to or replaced. None if it is gone."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


@dataclass(frozen=True, eq=False)
class TerrainFile:
    """`path` is the file on disk that is or holds this one, and `address` how GDAL reaches it; uploads have neither."""

    name: str
    size: int
    opener: Callable[[], AbstractContextManager[Any]]
    path: Path | None = None
    address: str = ""
    archive: str = ""
    compressed: bool = False
    neighbours: dict[str, "TerrainFile"] = field(default_factory=dict, repr=False)
    """The files of the same folder, by their names in lower case."""
    stamp: Stamp = None
    """That of `path` when it was listed."""

    @property
    def label(self) -> str:
        return quoted(self.name) + (f" in {quoted(self.archive)}" if self.archive else "")

    @property
    def folder(self) -> str:
        """The name of the one that it lies in, on disk or in its archive."""
        return PurePosixPath(self.address.replace("\\", "/")).parent.name.removesuffix("}")

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @property
    def leftover(self) -> bool:
        """An overview, a mask or a spare copy, which may have a raster's format."""
        return bool(_LEFTOVER.search(self.name))

    @property
    def changed(self) -> bool:
        """Whether the file on disk is no longer the one that was listed."""
        return bool(self.path and file_stamp(self.path) != self.stamp)

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with self.opener() as file:
                yield file
        except READ_ERRORS as error:
            raise TerrainError(f"{self.label} ist beschädigt, verschlüsselt oder nicht lesbar.") from error

    def read(self, most_bytes: int) -> bytes:
        with self.open() as file:
            return file.read(most_bytes)

    @cached_property
    def head(self) -> bytes:
        return self.read(_HEAD_BYTES)

    def beside(self, *suffixes: str) -> "TerrainFile | None":
        """The neighbour that has one of the suffixes after this file's name, or in place of its own."""
        stems = self.name.lower(), PurePosixPath(self.name).stem.lower()
        names = (stem + suffix for stem in stems for suffix in suffixes)
        return next((self.neighbours[name] for name in names if name in self.neighbours), None)


def in_memory(content: bytes, name: str) -> TerrainFile:
    return TerrainFile(name, len(content), partial(io.BytesIO, content))


def _on_disk(path: Path, neighbours: dict[str, TerrainFile]) -> TerrainFile:
    stamp = file_stamp(path)
    size = stamp[0] if stamp else 0  # a broken link, which fails with its name when it is read
    opener, address = partial(path.open, "rb"), str(path.absolute())
    entry = TerrainFile(path.name, size, opener, path, address, neighbours=neighbours, stamp=stamp)
    neighbours[path.name.lower()] = entry
    return entry


def single_file(path: Path) -> TerrainFile:
    """The file, with those of its neighbours that can be its side files."""
    neighbours: dict[str, TerrainFile] = {}
    stem = path.name.split(".")[0].lower()
    for other in path.parent.iterdir() if os.access(path.parent, os.R_OK) else ():
        if other.name.lower().startswith(stem) and other.name != path.name:
            _on_disk(other, neighbours)
    return _on_disk(path, neighbours)


def in_folder(folder: Path) -> list[TerrainFile]:
    """The files in the folder and in all subfolders, linked ones too."""
    found, seen = [], set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        if (real := os.path.realpath(parent)) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = [name for name in folders if name != "__MACOSX"]
        neighbours: dict[str, TerrainFile] = {}
        found += [_on_disk(Path(parent, name), neighbours) for name in names if name[0] != "."]
    return sorted(found, key=lambda entry: entry.path or "")


@contextmanager
def _member(archive: TerrainFile, member: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    if member.compress_type not in _METHODS:
        raise TerrainError(f"{archive.label} ist kein lesbares ZIP-Archiv. Bitte entpacken oder mit Deflate packen.")
    with archive.opener() as file, zipfile.ZipFile(file) as opened, opened.open(member) as inner:
        yield inner


@contextmanager
def _gunzipped(packed: TerrainFile) -> Iterator[gzip.GzipFile]:
    with packed.opener() as file, gzip.GzipFile(fileobj=file) as inner:
        yield inner


def unpacked(entry: TerrainFile) -> list[TerrainFile] | None:
    """The files in a ZIP or gzip archive of any name; None if the entry is neither."""
    members = _members(entry)
    sizes = [] if entry.path else [member.size for member in members or ()]
    if len(sizes) > MAX_UPLOAD_FILES or sum(sizes) > MAX_UNPACKED_MB * 2**20:
        raise TerrainError(f"{entry.label} enthält mehr als {MAX_UPLOAD_FILES} Dateien oder {MAX_UNPACKED_MB} MB.")
    return members


def _members(entry: TerrainFile) -> list[TerrainFile] | None:
    if entry.head.startswith(b"\x1f\x8b"):
        with entry.open() as file:
            file.seek(max(0, entry.size - 4))
            size = int.from_bytes(file.read(4), "little")
        name, address = re.sub(r"(?i)\.gz$", "", entry.name), entry.address and f"/vsigzip/{entry.address}"
        return [
            replace(entry, name=name, size=size, opener=partial(_gunzipped, entry), address=address, compressed=True)
        ]
    if not entry.head.startswith(b"PK") and entry.suffix != ".zip":
        return None
    try:
        with entry.opener() as file, zipfile.ZipFile(file) as archive:
            members = archive.infolist()
    except (*READ_ERRORS, ValueError) as error:
        raise TerrainError(f"{entry.label} ist kein lesbares ZIP-Archiv.") from error
    found = []
    folders: dict[PurePosixPath, dict[str, TerrainFile]] = {}
    for member in sorted(members, key=lambda member: member.filename):
        inner = PurePosixPath(member.filename.replace("\\", "/"))
        if member.is_dir() or inner.name[:1] in ("", ".") or "__MACOSX" in inner.parts:
            continue
        neighbours = folders.setdefault(inner.parent, {})
        neighbours[inner.name.lower()] = TerrainFile(
            inner.name,
            member.file_size,
            partial(_member, entry, member),
            entry.path,
            entry.address and f"/vsizip/{{{entry.address}}}/{inner}",
            entry.name,
            member.compress_type != zipfile.ZIP_STORED,
            neighbours,
            entry.stamp,
        )
        found.append(neighbours[inner.name.lower()])
    return found
