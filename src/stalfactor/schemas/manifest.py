"""What a build or a PDF says about itself."""

import hashlib
from typing import Annotated

from pydantic import Field

from stalfactor.notation import FORMATS
from stalfactor.schemas.base import Language, Model

MANIFEST = "manifest.json"
INPUTS = "inputs.json"
RESULTS = "results.json"
PRINTED = "printed.json"
FACTORS = "factors"
REPORT = "report"
AMENDMENT = "annex.docx"
LISTS = "lists"  # the only folder in a build
ANNEX_LINE = "system {}"  # the name of a system's line in printed.json
FileName = Annotated[str, Field(pattern=rf"^({LISTS}/)?\w[\w.-]{{0,99}}$")]


def sha256(data: bytes) -> str:
    """The hash that manifests hold."""
    return hashlib.sha256(data).hexdigest()


class Cells(Model):
    """A sheet: its number of rows, and a hash of the values in each column."""

    rows: int
    columns: list[str]


class SheetSource(Model):
    """The list in the JSON that a sheet shows, the key that names a record, and each column's path there."""

    records: str
    named_by: str
    columns: dict[str, str]


class Manifest(Model):
    """The hashes of a result's files and pages, and what made them.

    `columns` gives, for each column of the CSV and XLSX, the path of its value in a row of the JSON.
    `sheets` does so for the sheets of an annex, by their titles.
    `cells` has hashes of the values in those files, `drawings` one of what each page draws, and `numbers`
    one of the numbers on each page, and `fonts` one of each font file. These outlast saving in another
    program. Release 1.0.0 wrote none.
    """

    program: str
    version: str
    libraries: dict[str, str]
    lang: Language
    parameter_set: str
    parameter_hash: str
    draws: int
    seed: int
    files: dict[FileName, str]
    columns: dict[str, str] = {}
    sheets: dict[str, SheetSource] = {}
    cells: dict[str, Cells] = {}
    pages: list[str] = []
    drawings: list[str] = []
    numbers: list[str] = []
    fonts: list[str] = []


class Figure(Model):
    """A printed number: where it is in the results, and how it is written."""

    path: list[str | int]
    form: Annotated[str, Field(pattern=f"^{FORMATS.pattern}$")]


class Block(Model):
    """A line of a report, as its words and its figures in reading order."""

    name: str
    parts: list[str | Figure]


class Printed(Model):
    """The file printed.json."""

    blocks: list[Block]
