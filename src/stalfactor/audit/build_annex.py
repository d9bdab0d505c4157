"""What a build holds of its annex beside the results, against the annex that is recomputed."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path

from defusedxml import ElementTree

from stalfactor import limits
from stalfactor.answers import Json
from stalfactor.audit.stored_figures import compare_json
from stalfactor.editions.factor_table import Table
from stalfactor.editions.proposed_annex import Annex
from stalfactor.errors import InputError
from stalfactor.inputs.list_files import read_list
from stalfactor.messages import Notice, notice
from stalfactor.schemas.job import EditionJob, Row
from stalfactor.schemas.manifest import AMENDMENT
from stalfactor.tables.workbooks.sheet_grid import damage

_AMMONIA = 2  # the cell after the code, the description and the system numbers


def _levels(edition: EditionJob) -> Json:
    def of_row(row: Row) -> Json:
        listed = row.campaign.listed if row.campaign else {}
        own = {"reference": row.derivation.reference.factor_kg} if row.derivation else {}
        return {"id": row.id} | own | {each.code: float(each.factor_kg) for each in listed.values()}

    levels = {each.code: float(each.factor_kg) for each in edition.setup.listed.values()}
    return {"reference": levels, "rows": list(map(of_row, edition.row))}


def check_levels(stored: EditionJob, table: Table) -> Iterator[Notice]:
    """The references that the stored rows rest on must be those that follow from the list and decisions."""
    return (each.what for each in compare_json(_levels(stored), _levels(table.edition)))


def check_list(folder: Path, annex: Annex) -> Iterator[Notice]:
    """The list in a folder, as `check --lists` reads it. A later release may word its source differently."""
    try:
        found = read_list(folder)
    except InputError as error:
        yield error.coded_problem
    else:
        stored, computed = (
            each.model_dump(mode="json", exclude={"source"}) for each in (found, annex.proposal)
        )
        yield from (each.what for each in compare_json(stored, computed))


def _table_rows(content: bytes) -> list[list[str]]:
    with (
        damage(Path(AMENDMENT)),
        zipfile.ZipFile(io.BytesIO(content)) as archive,
        archive.open("word/document.xml") as stream,
    ):
        body = ElementTree.fromstring(stream.read(limits.STORED_BYTES))
    cells = (row.iterfind("{*}tc") for row in body.iterfind(".//{*}tr"))
    return [["".join(each.text or "" for each in cell.iterfind(".//{*}t")) for cell in own] for own in cells]


def check_docx(content: bytes, annex: Annex) -> Iterator[Notice]:
    """Every system must have a row in the tables of the Word file, and each such row its proposed factor."""
    try:
        found = _table_rows(content)
    except InputError:
        yield notice("stored_file_damaged", "the file is damaged")
        return
    rows: dict[str, list[list[str]]] = {}
    for code, *cells in filter(None, found):
        rows.setdefault(code.strip(), []).append([cell.strip().replace(",", ".") for cell in cells])
    for each in annex.systems:
        if not all(cells[_AMMONIA:][:1] == [f"{each.proposed:f}"] for cells in rows.get(each.code, [[]])):
            yield notice(
                "amendment_factor_differs",
                "{code} does not stand there with the recomputed factor {factor}",
                code=each.code,
                factor=each.proposed,
            )
