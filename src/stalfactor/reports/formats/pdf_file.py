"""A report as PDF/A-3, carrying what it was computed from."""

import base64
import hashlib
import io
import re

import pikepdf
import pypdf

from stalfactor.answers import Answer
from stalfactor.audit.printed_lines import collect
from stalfactor.jobs.results import Result, inputs_json, to_json
from stalfactor.reports.formats.lean_html import CHART
from stalfactor.reports.formats.page_hashes import fonts_of, page_hashes
from stalfactor.reports.formats.provenance import manifest, now
from stalfactor.reports.formats.typesetting import typeset, without_garbage_collection
from stalfactor.schemas.job import FORMAT, Job
from stalfactor.schemas.manifest import INPUTS, MANIFEST, PRINTED, RESULTS, Printed

_PLACEHOLDER = b'"The manifest follows once the pages are drawn."'


def carried(result: Result[Job, Answer]) -> dict[str, bytes]:
    """The inputs and the results, as a PDF and a build hold them."""
    return {INPUTS: inputs_json(result.job), RESULTS: to_json(result.plain())}


def _spelt_out(html: str, letters: set[str]) -> str:
    """With some characters as their numbers in Unicode, in the charts too."""
    numbers = {ord(char): f"[U+{ord(char):04X}]" for letter in letters for char in letter}

    def chart(found: re.Match[str]) -> str:
        svg = base64.b64decode(found[1]).decode().translate(numbers)
        return found[0].replace(found[1], base64.b64encode(svg.encode()).decode())

    return CHART.sub(chart, html).translate(numbers)


def _pages_of(content: bytes) -> pypdf.PdfReader:
    """A PDF as `verify` reads it, but without its tags: pypdf would parse them all to reach one page."""
    with pikepdf.open(io.BytesIO(content)) as pdf:
        del pdf.Root.StructTreeRoot
        pdf.save(
            bare := io.BytesIO(),
            object_stream_mode=pikepdf.ObjectStreamMode.disable,
            fix_metadata_version=False,
        )
    return pypdf.PdfReader(bare)


def _with_manifest(content: bytes, listed: bytes) -> bytes:
    """A PDF with its manifest in the place that was kept for it."""
    with pikepdf.open(io.BytesIO(content)) as pdf:
        stream = pdf.attachments[MANIFEST].get_file().obj
        stream.write(listed)
        stream.Params.Size = len(listed)
        stream.Params.CheckSum = pikepdf.String(hashlib.md5(listed, usedforsecurity=False).digest())
        pdf.save(whole := io.BytesIO(), deterministic_id=True, fix_metadata_version=False)
    return whole.getvalue()


@without_garbage_collection()
def to_pdf(html: str, result: Result[Job, Answer], lang: str) -> bytes:
    """The PDF of a rendered report.

    A character that no installed font has is spelt out. As an empty box it would change the encoding
    of the whole font, and the printed figures could not be read back.
    """
    lines = {"format": FORMAT} | Printed(blocks=collect(html)[0]).plain()
    files = carried(result) | {PRINTED: to_json(lines, compact=True)}
    content = typeset(html, files | {MANIFEST: _PLACEHOLDER}, now())
    pdf = _pages_of(content)
    fonts = fonts_of(pdf)
    lacking = {letter for font in fonts.values() for letter in font.lacking}
    if lacking and (spelt := _spelt_out(html, lacking)) != html:
        return to_pdf(spelt, result, lang)
    listed = manifest(result, lang, files, **page_hashes(pdf, fonts))
    return _with_manifest(content, to_json(listed))
