"""From HTML to PDF/A-3 with WeasyPrint."""

import contextlib
import datetime
import gc
import io
import logging
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from types import ModuleType

from stalfactor.errors import MissingPartError
from stalfactor.messages import notice
from stalfactor.reports.formats.lean_html import lean
from stalfactor.schemas.manifest import INPUTS

NO_PANGO = notice(
    "pango_missing",
    "No PDF was written: it needs the Pango library, which was not found. Install it with:\n"
    "  Linux (Debian, Ubuntu)  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    "  Linux (Fedora)          sudo dnf install pango\n"
    "  macOS                   brew install pango\n"
    "  Windows                 install MSYS2, and in its shell run: pacman -S mingw-w64-x86_64-pango\n"
    "A report as .html needs no Pango.",
)


def load_weasyprint() -> ModuleType:
    """WeasyPrint, or an error that says how to install Pango."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints a banner when Pango is missing
            import weasyprint
    except OSError:
        raise MissingPartError(NO_PANGO) from None
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    return weasyprint


@contextlib.contextmanager
def loading_weasyprint() -> Iterator[None]:
    """Load it meanwhile: part of that time it waits for the system to find Pango. Errors come later."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(load_weasyprint)
        yield


@contextlib.contextmanager
def without_garbage_collection() -> Iterator[None]:
    """Pages are millions of lasting objects, among which a search for cycles finds next to nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def typeset(html: str, files: Mapping[str, bytes], moment: datetime.datetime) -> bytes:
    """The PDF, with some files attached. Nothing is fetched: the font and the charts are in the HTML."""
    weasyprint = load_weasyprint()
    attachments = [
        weasyprint.Attachment(
            file_obj=io.BytesIO(content),
            name=name,
            description=name,
            created=moment,
            modified=moment,
            relationship="Source" if name == INPUTS else "Data",
        )
        for name, content in sorted(files.items())  # a name tree must be sorted (ISO 32000-1, 7.9.6)
    ]
    html, parts = lean(html)

    class OwnParts(weasyprint.URLFetcher):  # type: ignore[name-defined, misc]
        def fetch(self, url: str, headers: object = None) -> object:
            kind = "image/svg+xml" if url.startswith("part:chart") else "font/ttf"
            return weasyprint.urls.URLFetcherResponse(url, parts[url], {"Content-Type": kind})

    page = weasyprint.HTML(string=html, url_fetcher=OwnParts(fail_on_errors=True))
    return page.write_pdf(pdf_variant="pdf/a-3a", attachments=attachments)
