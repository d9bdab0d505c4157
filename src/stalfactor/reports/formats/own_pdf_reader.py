"""Reading a few objects of a PDF that was just typeset."""

import io

import pypdf
from pypdf.generic import IndirectObject, PdfObject, StreamObject, read_object


class OwnPdfReader(pypdf.PdfReader):
    """Parses only the packed objects that are asked for.

    pypdf parses all that share a stream with one, and WeasyPrint packs the tag of every cell in the same.
    """

    def __init__(self, content: bytes) -> None:
        self._packs: dict[int, tuple[io.BytesIO, dict[int, int]]] = {}
        super().__init__(io.BytesIO(content))

    def _pack(self, number: int) -> tuple[io.BytesIO, dict[int, int]]:
        """An object stream, and where each object starts in it (ISO 32000-1, 7.5.7)."""
        if number not in self._packs:
            stream = super().get_object(number)
            assert isinstance(stream, StreamObject)
            data, first = stream.get_data(), int(str(stream["/First"]))
            index = list(map(int, data[:first].split()))
            starts = {own: first + offset for own, offset in zip(index[::2], index[1::2], strict=True)}
            self._packs[number] = io.BytesIO(data + b"\n"), starts
        return self._packs[number]

    def get_object(self, indirect_reference: int | IndirectObject) -> PdfObject | None:
        """An object by its number."""
        number = indirect_reference if isinstance(indirect_reference, int) else indirect_reference.idnum
        if number in self.xref_objStm and self.cache_get_indirect_object(0, number) is None:
            data, starts = self._pack(self.xref_objStm[number][0])
            data.seek(starts[number])
            found = read_object(data, self)
            assert isinstance(found, PdfObject)
            self.cache_indirect_object(0, number, found)
        return super().get_object(indirect_reference)
