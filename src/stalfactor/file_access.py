"""From a path or an upload's name to bytes and text, within the size limits."""

import codecs
import io
import os
import sys
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.messages import Message, msg, notice
from stalfactor.shipped import EXAMPLES, TABLES, TEMPLATES

_READ: set[tuple[Path, int]] = set()
_NAMED: ContextVar[Mapping[str, bytes] | None] = ContextVar("named_files", default=None)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def only_files(files: Mapping[str, bytes]) -> Iterator[list[Path]]:
    """Let every reader see these named bytes and the built-in files, and no other file of the machine.

    Gives the path of each, which is its name without any folder. This holds for the current thread only.
    """
    named: dict[str, bytes] = {}
    for given, data in files.items():
        name = given.replace("\\", "/").rpartition("/")[2].rpartition(":")[2]
        if not name.strip(". ") or "\0" in name or name in named:
            problem = notice(
                "upload_name_unusable", "'{name}' cannot be the name of a file here", name=name[:100]
            )
            raise InputError(problem, msg("Give each file a name of its own."))
        named[name] = data
    token = _NAMED.set(named)
    try:
        yield [Path(name) for name in named]
    finally:
        _NAMED.reset(token)


def _on_disk(path: Path) -> bool:
    """Whether a path may be looked for on the disk."""
    if _NAMED.get() is None:
        return True
    return os.pardir not in path.parts and any(map(path.is_relative_to, (TABLES, TEMPLATES, EXAMPLES)))


def is_file(path: Path) -> bool:
    """Whether there is such a file. A name that no file can have is simply not there."""
    try:
        return path.is_file() if _on_disk(path) else str(path) in (_NAMED.get() or ())
    except (OSError, ValueError):
        return False


def is_folder(path: Path) -> bool:
    """Whether there is such a folder. Named bytes have none."""
    try:
        return _on_disk(path) and path.is_dir()
    except (OSError, ValueError):
        return False


def resolved(path: Path) -> Path:
    """The path by which two names of one file are equal."""
    return path.resolve() if _on_disk(path) else path


def was_read(path: Path) -> bool:
    """Whether this process has read a file as it now stands, so that writing there would destroy an input."""
    return path.is_file() and _identity(path) in _READ


def _identity(path: Path) -> tuple[Path, int]:
    return path.resolve(), path.stat().st_mtime_ns


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    data = _from_disk(path, limit) if _on_disk(path) else (_NAMED.get() or {}).get(str(path))
    if data is None:
        raise InputError(
            notice("file_not_given", "the file is not among those given"), msg("Add it to them."), file=path
        )
    limits.enforce(len(data), limit, msg("bytes"), msg("Split the file."), path)
    return data


def _reason(error: Exception) -> Message | str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return msg("No such file or directory")
    if isinstance(error, IsADirectoryError):
        return msg("Is a directory")
    if isinstance(error, PermissionError):
        return msg("Permission denied")
    return getattr(error, "strerror", None) or str(error)


@lru_cache(maxsize=1)
def _piped(stream: BinaryIO) -> bytes:
    """A stream can be read only once, and a file is read again once its kind is known."""
    return stream.read(limits.TABLE_BYTES + 1)


def _from_disk(path: Path, limit: int) -> bytes:
    try:
        if str(path) == "-" and sys.stdin and not path.is_file():
            return _piped(sys.stdin.buffer)
        limits.enforce(path.stat().st_size, limit, msg("bytes"), msg("Split the file."), path)
        _READ.add(_identity(path))
        with path.open("rb") as stream:
            return stream.read() if path.is_file() else stream.read(limit + 1)
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        problem = notice("file_unreadable", "the file cannot be read ({reason})", reason=_reason(error))
        raise InputError(
            problem, msg("Check the path, and close the file in other programs."), file=path
        ) from None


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
                notice("unknown_encoding", "the encoding '{name}' is unknown", name=name),
                msg("Use a name such as utf-8 or cp1252."),
                file=path,
            ) from None
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a")
    remedy = notice(
        "set_reading_option", "Save it as UTF-8 text or as .xlsx, or name a table's encoding with --encoding."
    )
    raise InputError(notice("text_not_decodable", "this is not text in a known encoding"), remedy, file=path)


def open_zip(data: bytes, path: Path) -> zipfile.ZipFile:
    """An archive whose members are few and small enough to unpack."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(
            notice("archive_damaged", "the file is damaged"), msg("Save or export it again."), file=path
        ) from None
    members = archive.infolist()
    limits.enforce(
        len(members), limits.ZIP_MEMBERS, msg("files in one archive"), msg("Split the archive."), path
    )
    size = sum(member.file_size for member in members)
    limits.enforce(
        size, limits.UNZIPPED_BYTES, msg("bytes unzipped"), msg("Split the file, or save it as CSV."), path
    )
    return archive
