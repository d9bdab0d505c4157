"""Replacing an attachment of a finished PDF by an incremental update (ISO 32000-1, 7.5.6).

pypdf's writer does not serve. Its own increment leaves out the document's title and fails `qpdf --check`,
and a rewrite unpacks the tags, which makes a report four times as large.
"""

import hashlib
import io
import struct

import pypdf
from pypdf.generic import ArrayObject, ByteStringObject, NameObject, NumberObject, PdfObject, StreamObject

from stalfactor.audit.pdf.glyphs import entry


def _numbers(*values: int) -> ArrayObject:
    return ArrayObject(map(NumberObject, values))


def _append(file: io.BytesIO, number: int, content: PdfObject) -> None:
    file.write(b"%d 0 obj\n" % number)
    content.write_to_stream(file)
    file.write(b"\nendobj\n")


def with_attachment_replaced(original: bytes, pdf: pypdf.PdfReader, name: str, content: bytes) -> bytes:
    """`original`, which `pdf` reads, followed by new content for one attachment."""
    attachment = next(each for each in pdf.attachment_list if each.name == name)
    stream = entry(attachment.pdf_object, "/EF")["/F"]
    stream.set_data(content)
    checksum = ByteStringObject(hashlib.md5(content, usedforsecurity=False).digest())
    stream["/Params"].update(
        {NameObject("/Size"): NumberObject(len(content)), NameObject("/CheckSum"): checksum}
    )

    file = io.BytesIO()
    file.write(original)
    stream_number, index_number = stream.indirect_reference.idnum, entry(pdf.trailer, "/Size")
    _append(file, stream_number, stream)
    start = file.tell()

    # The cross-reference stream (7.5.8) says where the attachment and it itself start.
    index = StreamObject()
    index.set_data(b"".join(struct.pack(">BIB", 1, offset, 0) for offset in (len(original), start)))
    keys = {key: pdf.trailer.raw_get(key) for key in ("/Root", "/Info", "/ID") if key in pdf.trailer} | {
        "/Type": NameObject("/XRef"),
        "/Size": NumberObject(index_number + 1),
        "/Prev": NumberObject(int(original.rpartition(b"startxref")[2].split()[0])),
        "/Index": _numbers(stream_number, 1, index_number, 1),
        "/W": _numbers(1, 4, 1),
    }
    index.update({NameObject(key): value for key, value in keys.items()})
    _append(file, index_number, index)
    file.write(b"startxref\n%d\n%%%%EOF\n" % start)
    return file.getvalue()
