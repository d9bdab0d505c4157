"""A report as PDF/A-3, carrying what it was computed from."""

import contextlib
import hashlib
import io
import logging
from typing import Any

from stalfactor.audit.printed import collect
from stalfactor.errors import MissingPartError
from stalfactor.jobs.results import Result, inputs_json, to_json
from stalfactor.reports.provenance import manifest_json, now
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


def to_pdf(html: str, result: Result, lang: str) -> bytes:
    """The PDF of a rendered report. It fetches nothing: its font and charts are in the HTML."""
    weasyprint, moment = _weasyprint(), now()
    files = {
        INPUTS: inputs_json(result.job),
        RESULTS: to_json(result.plain()),
        PRINTED: to_json({"format": FORMAT} | Printed(blocks=collect(html)[0]).plain(), compact=True),
    }

    def add_manifest(_: Any, pdf: Any) -> None:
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
    document = weasyprint.HTML(string=html, url_fetcher=fetcher)
    return document.write_pdf(pdf_variant="pdf/a-3a", attachments=attachments, finisher=add_manifest)
