"""From HTML to PDF/A-3 with WeasyPrint."""

import contextlib
import datetime
import gc
import io
import logging
import re
from collections.abc import Iterator, Mapping
from types import ModuleType

from stalfactor.errors import MissingPartError
from stalfactor.messages import notice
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
_MARK = re.compile(r'<span data-figure="[^"]*">([^<]*)</span>| data-printed="[^"]*"')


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
def without_garbage_collection() -> Iterator[None]:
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
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    page = weasyprint.HTML(string=_unmarked(html), url_fetcher=fetcher)
    return page.write_pdf(pdf_variant="pdf/a-3a", attachments=attachments)
