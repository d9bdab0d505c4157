"""Recomputing a build or a PDF from what it carries, and naming what differs."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from stalfactor.audit import printed
from stalfactor.audit.comparison import compare_json, compare_table
from stalfactor.errors import InputError, located
from stalfactor.inputs.stored import Stored, read_stored
from stalfactor.jobs.results import compute
from stalfactor.schemas.stored import FACTORS, INPUTS, PRINTED, REPORT, RESULTS, Block, Printed, sha256
from stalfactor.version import __version__

Mismatch = tuple[str, str]  # a file, and what differs in it


def _hashes(stored: Stored) -> Iterator[Mismatch]:
    needed = (INPUTS, stored.results_name, *(() if stored.path.is_dir() else (PRINTED,)))
    for name in dict.fromkeys([*needed, *stored.manifest.files]):
        if name not in stored.files:
            yield name, "the file is missing"
        elif sha256(stored.files[name]) != stored.manifest.files.get(name):
            yield name, "the file does not have the hash in the manifest"


def _lines(blocks: Sequence[Block], text: str, results: dict[str, Any], lang: str) -> Iterator[str]:
    """Each marked line must read as the results say, and every row of the results must have one."""
    text = printed.essence(text)
    for block in blocks:
        try:
            line = printed.expected(block, results, lang)
        except (LookupError, TypeError, ValueError, ArithmeticError):
            yield f"{block.name}: it prints a figure that the results do not have"
            continue
        if printed.essence(line) not in text:
            yield f"{block.name}: the printed line is not the recomputed '{line:.400}'"
    covered = {tuple(part.path[:2]) for block in blocks for part in block.parts if not isinstance(part, str)}
    key = next((key for key in ("recommended", "rows", "groups", "houses") if key in results), "")
    wanted = [(key,)] if key == "recommended" else [(key, index) for index in range(len(results[key]))]
    if absent := [place for place in wanted if place not in covered]:
        yield f"{len(absent)} of the results are not printed"


def _pages(stored: Stored, results: dict[str, Any]) -> Iterator[str]:
    if len(stored.pages) != len(stored.manifest.pages):
        yield f"it has {len(stored.pages)} pages instead of {len(stored.manifest.pages)}"
    for number, (page, digest) in enumerate(zip(stored.pages, stored.manifest.pages, strict=False), start=1):
        if page.digest != digest:
            yield f"page {number} does not have the hash in the manifest"
        if page.annotated:
            yield f"page {number} has a note or a stamp on top of it"
    text = "".join(page.text for page in stored.pages)
    yield from _lines(stored.read(Printed, PRINTED).blocks, text, results, stored.manifest.lang)


def _html(content: bytes, results: dict[str, Any], lang: str) -> Iterator[str]:
    try:
        blocks, text = printed.collect(content.decode())
    except (ValueError, TypeError, AssertionError):
        yield "the file is damaged"
    else:
        yield from _lines(blocks, text, results, lang)


def _inner_pdf(build: Stored, name: str, results: dict[str, Any]) -> Iterator[str]:
    pdf = read_stored(build.path / name, with_pages=True)
    yield from (f"{inner}: {what}" for inner, what in _hashes(pdf))
    if pdf.files.get(INPUTS) != build.files[INPUTS]:
        yield f"its {INPUTS} is not that of the build"
    yield from (f"{RESULTS}: {what}" for what in compare_json(pdf.json(RESULTS), results))
    yield from _pages(pdf, results)


def _contents(stored: Stored, results: dict[str, Any]) -> Iterator[Mismatch]:
    manifest = stored.manifest
    claimed = manifest.model_dump(include={"parameter_set", "parameter_hash", "draws", "seed"})
    yield from (("manifest.json", what) for what in compare_json(claimed, results))
    if not stored.path.is_dir():
        yield from ((stored.path.name, what) for what in _pages(stored, results))
    for name, content in stored.files.items():
        found: Iterator[str] = iter(())
        try:
            if name == stored.results_name:
                found = compare_json(stored.json(name), results)
            elif name in (f"{FACTORS}.csv", f"{FACTORS}.xlsx"):
                found = compare_table(stored.path / name, manifest.columns, results.get("rows", []))
            elif name == f"{REPORT}.html":
                found = _html(content, results, manifest.lang)
            elif name == f"{REPORT}.pdf":
                found = _inner_pdf(stored, name, results)
            yield from ((name, what) for what in found)
        except InputError as error:
            yield name, error.problem


def _recomputed(stored: Stored) -> dict[str, Any]:
    with located(stored.path / INPUTS):
        try:
            return compute(stored.job()).plain()
        except LookupError as error:  # a part that this program would have written was taken out
            raise InputError(f"the inputs lack {error}", "Ask for the original.") from None


def verify(path: Path) -> dict[str, Any]:
    """The JSON of a verification. A file that cannot be read at all is an input error."""
    stored = read_stored(path, with_pages=True)
    found = list(_hashes(stored))
    try:
        found += _contents(stored, _recomputed(stored))
    except InputError as error:
        if not found:
            raise
        found.append(
            (
                Path(error.file).name,
                f"the check stops here: {error.place}: {error.problem}".replace(": :", ":"),
            )
        )
    return {
        "ok": not found,
        "mismatches": [f"{file}: {what}" for file, what in found],
        "files": sorted(stored.files),
        "pages": len(stored.pages),
        "written_by": stored.manifest.version,
        "verified_by": __version__,
    }
