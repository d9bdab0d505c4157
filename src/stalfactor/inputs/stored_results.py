"""Builds and PDFs that this program wrote."""

import json
from dataclasses import dataclass
from pathlib import Path

from stalfactor import limits
from stalfactor.errors import InputError, located
from stalfactor.file_access import is_file, is_folder, read_bytes
from stalfactor.inputs.toml_files import Data, Schema, check_format, check_nesting
from stalfactor.messages import msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import Job, StoredJob, under
from stalfactor.schemas.manifest import FACTORS, INPUTS, MANIFEST, RESULTS, Manifest

_ORIGINAL = msg("Ask for the original, or build it again.")


def _parsed(content: bytes, file: str) -> Data:
    try:
        data = json.loads(content)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise InputError(notice("stored_file_damaged", "the file is damaged"), _ORIGINAL, file=file)
    check_nesting(data, file)
    if type(data.get("format")) is not int:
        raise InputError(
            notice("stored_file_foreign", "stalfactor did not write this file"), _ORIGINAL, file=file
        )
    check_format(data, file)
    return data


@dataclass(frozen=True)
class Stored:
    """A build folder or a PDF, with those files of its manifest that it holds."""

    path: Path
    manifest: Manifest
    files: dict[str, bytes]
    is_pdf: bool = False

    @property
    def results_name(self) -> str:
        """The file that holds the results."""
        return RESULTS if self.is_pdf else f"{FACTORS}.json"

    def json(self, name: str) -> Data:
        """The data of one of its files."""
        if name not in self.files:
            raise InputError(
                notice("stored_file_missing", "{name} is missing", name=name), _ORIGINAL, file=self.path
            )
        return _parsed(self.files[name], str(self.path / name))

    def read(self, schema: type[Schema], name: str) -> Schema:
        """One of its files as an instance of a schema."""
        with located(self.path / name):
            return checked(schema, self.json(name))

    def job(self) -> Job:
        """Everything that the result was computed from, under the rules of its time."""
        stored = self.read(StoredJob, INPUTS)
        return under(stored.rules, stored.job)


def is_stored(path: Path) -> bool:
    """Whether a path names a build folder or a PDF."""
    return is_file(path / MANIFEST) or (path.suffix.casefold() == ".pdf" and is_file(path))


def _manifest(content: bytes, file: Path) -> Manifest:
    data = _parsed(content, str(file))
    with located(file):
        return checked(Manifest, data)


def read_manifest(folder: Path) -> Manifest:
    """The manifest of a build folder."""
    if not is_file(folder / MANIFEST):
        raise InputError(
            notice("manifest_missing", "the folder has no {manifest}", manifest=MANIFEST),
            msg("Name a folder that stalfactor build wrote."),
            file=folder,
        )
    return _manifest(read_bytes(folder / MANIFEST, limits.STORED_BYTES), folder / MANIFEST)


def read_stored(path: Path) -> Stored:
    """A build folder or a PDF."""
    if is_folder(path):
        manifest = read_manifest(path)
        present = (name for name in manifest.files if is_file(path / name))
        return Stored(
            path, manifest, {name: read_bytes(path / name, limits.STORED_BYTES) for name in present}
        )
    from stalfactor.inputs.pdf_attachments import opened_pdf, own_attachments  # brings in pypdf

    with opened_pdf(path) as reader:
        files = own_attachments(reader, path)
    return stored_pdf(path, files)


def stored_pdf(path: Path, attachments: dict[str, bytes]) -> Stored:
    """A PDF that has been opened."""
    files = {name: content for name, content in attachments.items() if name != MANIFEST}
    return Stored(path, _manifest(attachments[MANIFEST], path / MANIFEST), files, is_pdf=True)
