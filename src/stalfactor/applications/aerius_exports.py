"""The GML documents in what AERIUS exports: one alone, a PDF that carries them, or a ZIP of either."""

import codecs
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
from stalfactor.tables.grids import is_pdf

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


def _zipped(data: bytes, path: Path, remarks: list[Remark], *, pdfs: bool = True) -> Iterator[Gml]:
    """The GML in an archive, also that in its PDFs. Other XML, as of a case file, is named with the rest."""
    others, found, carried = [], [], []
    with open_zip(data, path) as archive:
        for member in archive.infolist():
            name = member.filename.casefold()
            if member.is_dir() or "__macosx" in name:
                continue
            own = _unpacked(archive, member, path) if name.endswith((".gml", ".xml", ".pdf")) else None
            if own and name.endswith(".pdf"):
                inside = _in_zipped_pdf(own, remarks) if pdfs else []
                carried += inside
                others += [] if inside else [member.filename]
            elif own and (name.endswith(".gml") or _NAMESPACE in own.content[:_HEAD].replace(b"\0", b"")):
                found.append(own)
            else:
                others.append(member.filename)
    # A PDF often comes with its own GML, and two calculations often share their reference.
    seen = {_essence(each) for each in found}
    for each in carried:
        found += [] if _essence(each) in seen else [each]
        seen.add(_essence(each))
    if carried:
        remarks.append(_pages_unread())
    yield from found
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


def _essence(document: Gml) -> bytes:
    return b"".join(document.content.removeprefix(codecs.BOM_UTF8).split())


def _pages_unread() -> Remark:
    text = notice("pdf_pages_unread", "The GML inside the PDF was checked. Its printed pages were not read.")
    return Remark(text=Text.said(text))


def _carried(data: bytes, path: Path) -> list[tuple[str, bytes]]:
    """The texts among a PDF's properties, and its attachments."""
    from stalfactor.tables.documents.pdf_opening import opened

    with opened(data, path) as reader:
        values = {str(key).lstrip("/"): value.get_object() for key, value in (reader.metadata or {}).items()}
        texts = [
            (key, value.encode() if isinstance(value, str) else bytes(value))
            for key, value in values.items()
            if isinstance(value, str | bytes)
        ]
        return texts + [(each.name, each.content) for each in reader.attachment_list]


def _in_pdf(data: bytes, path: Path, remarks: list[Remark]) -> list[Gml]:
    found: dict[bytes, Gml] = {}
    for name, content in _carried(data, path):
        inner = Path(f"{path}:{name}")
        if content.startswith(b"PK") and name.casefold().endswith(".zip"):
            found |= {each.content: each for each in _zipped(content, inner, remarks, pdfs=False)}
        elif _NAMESPACE in content and content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            found[content] = Gml(name, inner, content)
    return list(found.values())


def _in_zipped_pdf(pdf: Gml, remarks: list[Remark]) -> list[Gml]:
    """The GML of a PDF in an archive. One that cannot be opened may hold a situation, and is a doubt."""
    try:
        found = _in_pdf(pdf.content, pdf.path, remarks)
    except InputError as error:
        remarks.append(
            Remark(
                text=Text.said(error.coded_problem.at(pdf.name).then(error.remedy, separator=". ")),
                weight="doubt",
            )
        )
        return []
    return [each._replace(name=f"{pdf.name}:{each.name}") for each in found]


def carries_gml(path: Path) -> bool:
    """Whether a PDF holds GML. What is wrong with one that cannot be opened is said when it is read."""
    try:
        data = read_bytes(path, limits.XML_BYTES)
        return is_pdf(data) and bool(_in_pdf(data, path, []))
    except InputError:
        return False


def documents(path: Path, remarks: list[Remark]) -> Iterator[Gml]:
    """The documents in a file. What is passed over is added to `remarks`."""
    data = read_bytes(path, limits.XML_BYTES)
    if data.startswith(b"PK"):
        yield from _zipped(data, path, remarks)
    elif is_pdf(data) or path.suffix.casefold() == ".pdf":
        if not (found := _in_pdf(data, path, remarks)):
            raise InputError(
                notice("pdf_without_gml", "this PDF holds no GML"),
                msg("Import it in AERIUS Calculator and export the GML, or ask the applicant for that file."),
                file=path,
            )
        remarks.append(_pages_unread())
        yield from found
    else:
        yield Gml(path.name, path, data)
