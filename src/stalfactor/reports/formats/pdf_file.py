"""A report as PDF/A-3, carrying what it was computed from."""

from typing import Any

from stalfactor.audit.printed_lines import collect
from stalfactor.jobs.results import Result, inputs_json, to_json
from stalfactor.reports.formats.drafts import Draft
from stalfactor.reports.formats.provenance import manifest, now
from stalfactor.reports.formats.typesetting import Enclosures, Typesetter
from stalfactor.schemas.job import FORMAT
from stalfactor.schemas.manifest import INPUTS, MANIFEST, PRINTED, RESULTS, Printed


def carried(result: Result[Any, Any]) -> dict[str, bytes]:
    """The inputs and the results, as a PDF and a build hold them."""
    return {INPUTS: inputs_json(result.job), RESULTS: to_json(result.plain())}


def _enclosures(html: str, files: dict[str, bytes], result: Result[Any, Any], lang: str) -> Enclosures:
    lines = {"format": FORMAT} | Printed(blocks=collect(html)[0]).plain()
    files = files | {PRINTED: to_json(lines, compact=True)}
    return Enclosures(files, INPUTS, MANIFEST, manifest(result, lang, files), now())


class Pdf:
    """A PDF in the making. Where a second core lays out its pages, other work fits in before `content`."""

    def __init__(self, draft: Draft, result: Result[Any, Any], lang: str) -> None:
        self._draft, self._result, self._lang = draft, result, lang
        self._sizes = {name: picture.size for name, picture in draft.pictures.items()}
        self._typesetter = Typesetter()
        self._typesetter.lay_out(draft.html, self._sizes)

    def content(self, files: dict[str, bytes]) -> bytes:
        """The PDF, carrying some files.

        A character that no installed font has is spelt out. As an empty box it would change the encoding
        of the whole font, and the printed figures could not be read back.
        """
        html, result, lang = self._draft.html, self._result, self._lang
        pictures = {name: picture.svg for name, picture in self._draft.pictures.items()}
        content, missing = self._typesetter.write(pictures, _enclosures(html, files, result, lang))
        if not missing:
            return content
        numbers = {code: f"[U+{code:04X}]" for code in missing}
        html, self._typesetter = html.translate(numbers), Typesetter()
        pictures = {name: svg.decode().translate(numbers).encode() for name, svg in pictures.items()}
        self._typesetter.lay_out(html, self._sizes)
        return self._typesetter.write(pictures, _enclosures(html, files, result, lang))[0]


def to_pdf(page: Draft | str, result: Result[Any, Any], lang: str) -> bytes:
    """The PDF of a rendered report."""
    return Pdf(Draft(page) if isinstance(page, str) else page, result, lang).content(carried(result))
