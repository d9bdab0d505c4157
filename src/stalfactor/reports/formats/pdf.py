"""A report as PDF/A-3, carrying what it was computed from."""

import base64
import contextlib
import hashlib
import io
import logging
import re
from typing import Any

from stalfactor.audit.printed import collect
from stalfactor.errors import MissingPartError
from stalfactor.jobs.results import Result, inputs_json, to_json
from stalfactor.reports.formats.provenance import manifest_json, now
from stalfactor.schemas.jobs import FORMAT
from stalfactor.schemas.stored import INPUTS, MANIFEST, PRINTED, RESULTS, Printed, sha256

NO_PANGO = """No PDF was written: it needs the Pango library, which was not found. Install it with:
  Linux (Debian, Ubuntu)  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Linux (Fedora)          sudo dnf install pango
  macOS                   brew install pango
  Windows                 install MSYS2, and in its shell run: pacman -S mingw-w64-x86_64-pango
A report as .html needs no Pango."""
_PLACEHOLDER = b"the manifest follows once the pages are drawn"


def _weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints a banner when Pango is missing
            import weasyprint
    except OSError:
        raise MissingPartError(NO_PANGO) from None
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    return weasyprint


def _page_hashes(pdf: Any) -> list[str]:
    import pydyf

    def numbered(reference: bytes) -> Any:
        return pdf.objects[int(reference.split()[0])]

    streams = (pydyf.Stream(numbered(numbered(page)["Contents"]).stream).data for page in pdf.page_references)
    return [sha256(data.partition(b"\nstream\n")[2].removesuffix(b"endstream").strip()) for data in streams]


def _spelt_out(html: str, codes: set[int]) -> str:
    """A report with some characters as their Unicode numbers, in its charts too."""
    numbers = {code: f"[U+{code:04X}]" for code in codes}

    def chart(found: re.Match[str]) -> str:
        return base64.b64encode(base64.b64decode(found[0]).decode().translate(numbers).encode()).decode()

    return re.sub(r'(?<=src="data:image/svg\+xml;base64,)[^"]+', chart, html.translate(numbers))


def to_pdf(html: str, result: Result, lang: str) -> bytes:
    """The PDF of a rendered report. It fetches nothing: its font and charts are in the HTML.

    A character that no installed font has is spelt out. As an empty box it would change the encoding of
    the whole font, and the printed figures could not be read back.
    """
    content, missing = _drawn(html, result, lang)
    return _drawn(_spelt_out(html, missing), result, lang)[0] if missing else content


def _drawn(html: str, result: Result, lang: str) -> tuple[bytes, set[int]]:
    weasyprint, moment = _weasyprint(), now()
    missing: set[int] = set()
    files = {
        INPUTS: inputs_json(result.job),
        RESULTS: to_json(result.plain()),
        PRINTED: to_json({"format": FORMAT} | Printed(blocks=collect(html)[0]).plain(), compact=True),
    }

    def add_manifest(document: Any, pdf: Any) -> None:
        missing.update(code for font in document.fonts.values() for code in font.missing)
        content = manifest_json(result, lang, files, pages=_page_hashes(pdf))
        stream = next(each for each in pdf.objects if getattr(each, "stream", None) == [_PLACEHOLDER])
        stream.stream = [content]
        checksum = hashlib.md5(content, usedforsecurity=False).hexdigest()
        stream.extra["Params"].update({"Size": len(content), "CheckSum": f"<{checksum}>"})

    attachments = [
        weasyprint.Attachment(
            file_obj=io.BytesIO(content),
            name=name,
            description=name,
            created=moment,
            modified=moment,
            relationship="Source" if name == INPUTS else "Data",
        )
        for name, content in (files | {MANIFEST: _PLACEHOLDER}).items()
    ]
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    page = weasyprint.HTML(string=html, url_fetcher=fetcher)
    return page.write_pdf(pdf_variant="pdf/a-3a", attachments=attachments, finisher=add_manifest), missing
