"""The hashes of the pages of a PDF that WeasyPrint has drawn, and pydyf is about to write."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from typing import Any

from stalfactor.audit.pdf import drawing_hashes

# A choice of font, a string of glyphs, or the placing of a form.
_WRITING = re.compile(rb"/(\w+) [\d.]+ Tf|<([0-9a-f]+)>|/(\w+) Do")
_GLYPH = re.compile(rb"....")


def bytes_of(stream: Any) -> bytes:
    """The content of a stream, which is joined once and kept."""
    import pydyf

    data = pydyf.Stream(stream.stream).data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
    stream.stream = [data]
    return data


def page_hashes(pdf: Any, fonts: Iterable[Any]) -> dict[str, list[str]]:
    """The three hashes of each page and one of each font file, under their keys in the manifest."""
    letters = {
        font.hash.encode(): {b"%04x" % code: text for code, text in font.to_unicode.items()} for font in fonts
    }

    def numbered(reference: Any) -> Any:
        return pdf.objects[int(reference.split()[0])] if isinstance(reference, bytes) else reference

    def written(content: bytes, resources: Any) -> Iterator[str]:
        known: dict[bytes, str] = {}
        for font, glyphs, name in _WRITING.findall(content):
            if font:
                known = letters[font]
            elif glyphs:
                yield from (known.get(glyph, "") for glyph in _GLYPH.findall(glyphs))
            elif "Resources" in (form := numbered(numbered(resources)["XObject"][name.decode()])).extra:
                yield from written(bytes_of(form), form.extra["Resources"])

    pages = [numbered(page) for page in pdf.page_references]
    contents = [bytes_of(numbered(page["Contents"])).strip() for page in pages]
    texts = ("".join(written(own, page["Resources"])) for own, page in zip(contents, pages, strict=True))
    descriptors = [each for each in pdf.objects if isinstance(each, dict) and "FontName" in each]
    files = [own[key] for own in descriptors for key in ("FontFile2", "FontFile3") if key in own]
    return {
        "fonts": sorted({hashlib.sha256(bytes_of(numbered(file))).hexdigest() for file in files}),
        "pages": [hashlib.sha256(content).hexdigest() for content in contents],
        "drawings": [drawing_hashes.meaning(content) for content in contents],
        "numbers": [drawing_hashes.numbers(text) for text in texts],
    }
