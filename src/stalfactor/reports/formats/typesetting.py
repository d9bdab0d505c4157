"""From HTML to PDF/A-3 with WeasyPrint. It knows no results, so it can run in a process of its own."""

import contextlib
import ctypes.util
import datetime
import functools
import gc
import hashlib
import io
import json
import logging
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any
from xml.etree import ElementTree

from stalfactor.errors import MissingPartError
from stalfactor.messages import notice
from stalfactor.reports.formats import fonts
from stalfactor.reports.formats.page_hashes import bytes_of, page_hashes
from stalfactor.reports.formats.ruling import plain_rules
from stalfactor.reports.formats.shortcuts import replaced, shortcuts

NO_PANGO = notice(
    "pango_missing",
    "No PDF was written: it needs the Pango library, which was not found. Install it with:\n"
    "  Linux (Debian, Ubuntu)  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    "  Linux (Fedora)          sudo dnf install pango\n"
    "  macOS                   brew install pango\n"
    "  Windows                 install MSYS2, and in its shell run: pacman -S mingw-w64-x86_64-pango\n"
    "A report as .html needs no Pango.",
)
_VARIANT = "pdf/a-3a"
_PLACEHOLDER = b"the manifest follows once the pages are drawn"
_LEVEL = 6  # of compression
_PIXELS_PER_POINT = 96 / 72
_MARK = re.compile(r'<span data-figure="[^"]*">([^<]*)</span>| data-printed="[^"]*"')


@dataclass(frozen=True)
class Enclosures:
    """What a PDF carries. The manifest still lacks the hashes of the pages."""

    files: dict[str, bytes]
    source: str
    manifest_name: str
    manifest: dict[str, Any]
    moment: datetime.datetime


def library() -> Any:
    """WeasyPrint."""
    # It first tries each library's names on other systems, and for each miss Python starts a compiler.
    # On Linux its last name is that of the file itself, which needs no search.
    unsearched = [(ctypes.util, "find_library", lambda _: None)] if sys.platform == "linux" else []
    try:
        # It prints a banner when Pango is missing.
        with contextlib.redirect_stdout(io.StringIO()), replaced(unsearched):
            import weasyprint
    except OSError:
        raise MissingPartError(NO_PANGO) from None
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    return weasyprint


@contextlib.contextmanager
def _without_collection() -> Iterator[None]:
    """Pages are millions of lasting objects, among which a search for cycles finds next to nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _unmarked(html: str) -> str:
    """Without the marks for reading figures back. Each would be a box of its own to lay out and draw."""
    return _MARK.sub(lambda found: found[1] or "", html)


class _LateImage:
    """An image for WeasyPrint, which takes its room on the page before its content is there."""

    def __init__(self, width: float, height: float) -> None:
        self._size = (width * _PIXELS_PER_POINT, height * _PIXELS_PER_POINT, width / height)
        self.content: Any = None

    def get_intrinsic_size(self, *_: Any) -> tuple[float, float, float]:
        return self._size

    def draw(self, *arguments: Any) -> None:
        self.content.draw(*arguments)


def _compress(pdf: Any) -> None:
    """Compress each stream once. Left to itself pydyf does so twice, and at its slowest level."""
    for each in pdf.objects:
        if getattr(each, "compress", False):
            each.stream, each.compress = [zlib.compress(bytes_of(each), _LEVEL)], False
            each.extra["Filter"] = "/FlateDecode"


def _compressing_faster() -> AbstractContextManager[None]:
    """The same level for the streams that pydyf makes last, among them the large one of all the tags."""
    import pydyf

    lighter = SimpleNamespace(compress=zlib.compress, compressobj=lambda level: zlib.compressobj(_LEVEL))
    return replaced([(pydyf, "zlib", lighter)])


def _spell_out(pdf: Any) -> None:
    """Turn each dictionary into its bytes. pydyf asks for those twice, the second time for the file's ID."""
    import pydyf

    class Spelt(pydyf.Object):  # type: ignore[misc]
        data = b""

    for number, each in enumerate(pdf.objects):
        if type(each) is pydyf.Dictionary:
            spelt = pdf.objects[number] = Spelt()
            spelt.number, spelt.free, spelt.data = each.number, each.free, each.data


class Typesetter:
    """The two steps to a PDF. It fetches nothing: the font is in the HTML, and the charts are handed in."""

    def lay_out(self, html: str, sizes: dict[str, tuple[float, float]]) -> None:
        """Break the HTML into pages, leaving room for the named pictures."""
        with _without_collection():
            weasyprint = library()
        with _without_collection(), shortcuts():
            self._images = {name: _LateImage(*size) for name, size in sizes.items()}
            self._fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
            self._document = weasyprint.HTML(string=_unmarked(html), url_fetcher=self._fetcher).render(
                pdf_variant=_VARIANT, cache=dict(self._images)
            )

    def write(self, pictures: dict[str, bytes], enclosures: Enclosures) -> tuple[bytes, set[int]]:
        """The PDF, and the characters that no installed font has."""
        from weasyprint import DEFAULT_OPTIONS
        from weasyprint.images import SVGImage, get_image_from_uri
        from weasyprint.layout import LayoutContext

        missing: set[int] = set()

        def finish(document: Any, pdf: Any) -> None:
            missing.update(code for font in document.fonts.values() for code in font.missing)
            _add_manifest(pdf, enclosures.manifest | page_hashes(pdf, document.fonts.values()))
            _compress(pdf)
            _spell_out(pdf)

        with _without_collection(), shortcuts(), plain_rules(), _compressing_faster():
            nested = functools.partial(get_image_from_uri, {}, self._fetcher, DEFAULT_OPTIONS)
            context = LayoutContext(None, nested, self._document.font_config, None, None)
            for name, svg in pictures.items():
                tree = ElementTree.fromstring(svg)
                self._images[name].content = SVGImage(tree, name, self._fetcher, context)
            attachments = _attachments(enclosures)
            content = self._document.write_pdf(pdf_variant=_VARIANT, attachments=attachments, finisher=finish)
        return content, missing


def rehearse() -> None:
    """Make a PDF of one word, which loads all that WeasyPrint and fontTools load only when they need it."""
    face = f"@font-face {{ font-family: own; src: url({fonts.addresses()[400]}) }}"
    html = f'<style>{face}</style><table lang="en" style="font-family: own"><tr><td>word</table>'
    typesetter = Typesetter()
    typesetter.lay_out(html, {})
    typesetter.write({}, Enclosures({}, "", "manifest", {}, datetime.datetime.now(datetime.UTC)))


def _attachments(enclosures: Enclosures) -> list[Any]:
    """In the order of their names, which a name tree must have (ISO 32000-1, 7.9.6)."""
    return [
        library().Attachment(
            file_obj=io.BytesIO(content),
            name=name,
            description=name,
            created=enclosures.moment,
            modified=enclosures.moment,
            relationship="Source" if name == enclosures.source else "Data",
        )
        for name, content in sorted((enclosures.files | {enclosures.manifest_name: _PLACEHOLDER}).items())
    ]


def _add_manifest(pdf: Any, manifest: dict[str, Any]) -> None:
    content = json.dumps(manifest, indent=1).encode() + b"\n"
    stream = next(each for each in pdf.objects if getattr(each, "stream", None) == [_PLACEHOLDER])
    stream.stream = [content]
    checksum = hashlib.md5(content, usedforsecurity=False).hexdigest()
    stream.extra["Params"].update({"Size": len(content), "CheckSum": f"<{checksum}>"})
