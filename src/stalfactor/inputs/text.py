"""From a path to bytes and text, within the size limits."""

import codecs
import io
import zipfile
from pathlib import Path

from stalfactor import limits
from stalfactor.errors import InputError

_READ: set[tuple[Path, int]] = set()
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def was_read(path: Path) -> bool:
    """Whether this process has read a file as it now stands, so that writing there would destroy an input."""
    return path.is_file() and _identity(path) in _READ


def _identity(path: Path) -> tuple[Path, int]:
    return path.resolve(), path.stat().st_mtime_ns


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        limits.enforce(path.stat().st_size, limit, "bytes", "Split the file.", path)
        _READ.add(_identity(path))
        with path.open("rb") as stream:
            data = stream.read() if path.is_file() else stream.read(limit + 1)
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        problem = f"the file cannot be read ({getattr(error, 'strerror', None) or error})"
        raise InputError(
            problem, "Check the path, and close the file in other programs.", file=path
        ) from None
    limits.enforce(len(data), limit, "bytes", "Split the file.", path)
    return data


def _detect(data: bytes) -> list[str]:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return [name]
    head = data[:200]
    if head.count(0) > len(head) / 4:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252"]


def decode(data: bytes, path: Path, encoding: str | None = None) -> str:
    """Text by its byte-order mark, else as UTF-8, else as Windows-1252."""
    for name in [encoding] if encoding else _detect(data):
        try:
            text = data.decode(name)
        except UnicodeError:
            continue
        except LookupError:
            raise InputError(
                f"the encoding '{name}' is unknown", "Use a name such as utf-8 or cp1252.", file=path
            ) from None
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a")
    remedy = "Save it as UTF-8 text or as .xlsx, or name a table's encoding with --encoding."
    raise InputError("this is not text in a known encoding", remedy, file=path)


def open_zip(data: bytes, path: Path) -> zipfile.ZipFile:
    """An archive whose members are few and small enough to unpack."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError("the file is damaged", "Save or export it again.", file=path) from None
    members = archive.infolist()
    limits.enforce(len(members), limits.ZIP_MEMBERS, "files in one archive", "Split the archive.", path)
    size = sum(member.file_size for member in members)
    limits.enforce(size, limits.UNZIPPED_BYTES, "bytes unzipped", "Split the file, or save it as CSV.", path)
    return archive
