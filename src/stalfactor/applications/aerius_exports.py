"""The GML documents in what AERIUS exports: one alone, a ZIP of them, or an older PDF that holds them."""

import io
import logging
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.file_access import open_zip, read_bytes
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.reading import Remark

_NAMESPACE = b"imaer.aerius.nl"
_HEAD = 100_000  # bytes in which a document names its namespace


class Gml(NamedTuple):
    """A document with its own name, and the path by which an error names it."""

    name: str
    path: Path
    content: bytes


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: Path) -> Gml:
    inner = Path(f"{path}:{member.filename}")
    limits.enforce(member.file_size, limits.XML_BYTES, msg("bytes"), msg("Export fewer sources."), inner)
    try:
        return Gml(member.filename, inner, archive.read(member))
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError):
        raise InputError(
            notice("damaged_export", "the file is damaged or has a password"),
            msg("Export it again."),
            file=inner,
        ) from None


def _zipped(data: bytes, path: Path, remarks: list[Remark]) -> Iterator[Gml]:
    """The GML files of an archive. Other XML, such as that of a case file, is named with the other files."""
    others, found = [], False
    with open_zip(data, path) as archive:
        for member in archive.infolist():
            name = member.filename.casefold()
            if member.is_dir() or "__macosx" in name:
                continue
            own = _unpacked(archive, member, path) if name.endswith((".gml", ".xml")) else None
            if own and (name.endswith(".gml") or _NAMESPACE in own.content[:_HEAD].replace(b"\0", b"")):
                found = True
                yield own
            else:
                others.append(member.filename)
    if not found:
        raise InputError(
            notice("archive_without_gml", "the archive holds no GML file"),
            msg("Unpack it and name the files, or export GML from AERIUS Calculator."),
            file=path,
        )
    if others:
        text = notice(
            "archive_files_unread",
            "These files in the archive were not read: {names}.",
            names=", ".join(others)[:1_000],
        )
        nested = any(name.casefold().endswith(".zip") for name in others)
        remarks.append(Remark(text=Text.said(text), weight="doubt" if nested else "note"))


def _carried(data: bytes, path: Path) -> dict[str, bytes]:
    """The texts among a PDF's properties, and its attachments."""
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        reader = pypdf.PdfReader(io.BytesIO(data))
        values = {str(key).lstrip("/"): value.get_object() for key, value in (reader.metadata or {}).items()}
        texts = {
            key: value.encode() if isinstance(value, str) else bytes(value)
            for key, value in values.items()
            if isinstance(value, str | bytes)
        }
        return texts | {each.name: each.content for each in reader.attachment_list}
    except Exception:  # pypdf raises many kinds of error on a damaged file
        raise InputError(
            notice("damaged_aerius_pdf", "the PDF is damaged or protected"),
            msg("Ask for the original file."),
            file=path,
        ) from None


def _in_pdf(data: bytes, path: Path, remarks: list[Remark]) -> Iterator[Gml]:
    found: dict[bytes, Gml] = {}
    for name, content in _carried(data, path).items():
        inner = Path(f"{path}:{name}")
        if content.startswith(b"PK") and name.casefold().endswith(".zip"):
            found |= {each.content: each for each in _zipped(content, inner, remarks)}
        elif _NAMESPACE in content and content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            found[content] = Gml(name, inner, content)
    if not found:
        raise InputError(
            notice("pdf_without_gml", "this PDF holds no GML"),
            msg("Import it in AERIUS Calculator and export the GML, or ask the applicant for that file."),
            file=path,
        )
    text = notice("pdf_pages_unread", "The GML inside the PDF was checked. Its printed pages were not read.")
    remarks.append(Remark(text=Text.said(text)))
    yield from found.values()


def documents(path: Path, remarks: list[Remark]) -> Iterator[Gml]:
    """The documents in a file. What is passed over is added to `remarks`."""
    data = read_bytes(path, limits.XML_BYTES)
    if data.startswith(b"PK"):
        yield from _zipped(data, path, remarks)
    elif b"%PDF-" in data[:1024] or path.suffix.casefold() == ".pdf":
        yield from _in_pdf(data, path, remarks)
    else:
        yield Gml(path.name, path, data)
