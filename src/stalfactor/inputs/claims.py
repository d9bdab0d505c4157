"""Claims from a table."""

from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from stalfactor import limits
from stalfactor.errors import InputError
from stalfactor.inputs.cells import as_text, slug
from stalfactor.inputs.columns import Column, Table
from stalfactor.inputs.grids import Grid, TableOptions
from stalfactor.inputs.tables import read_table
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.reading import Reading

COLUMNS = (
    Column("id", "text", "nr nummer regel kenmerk"),
    Column("farm", "name", "bedrijf locatie"),
    Column("house", "name", "stal gebouw"),
    Column("situation", "text", "situatie"),
    Column(
        "housing_code",
        "text",
        "stalcode huisvestingscode code rav_code stalsysteem huisvestingssysteem housing",
        required=True,
    ),
    Column("techniques", "text", "technieken techniek technique aanvullende_technieken aanvullende_techniek"),
    Column(
        "feed_measures",
        "text",
        "voermaatregelen voermaatregel feed_measure voer_en_managementmaatregelen pas_maatregelen",
    ),
    Column(
        "places",
        "count",
        "dierplaatsen plaatsen aantal aantal_dieren aantal_dierplaatsen animal_places animals",
        required=True,
    ),
    Column(
        "claimed_factor",
        "decimal",
        "opgegeven_factor geclaimde_factor emissiefactor opgegeven_emissiefactor geclaimde_emissiefactor "
        "factor",
    ),
    Column("claimed_kg", "decimal", "opgegeven_kg opgegeven_emissie"),
    Column(
        "claimed_reduction_pct",
        "decimal",
        "opgegeven_reductie opgegeven_reductie_pct claimed_reduction reductie_pct",
    ),
    Column("built", "period", "opgericht gebouwd bouwdatum bouwjaar oprichtingsdatum building_date"),
    Column("permitted", "period", "vergund vergund_op vergunningsdatum vergunningdatum permit_date"),
    Column("ippc", "flag", "ippc_installatie"),
    Column("grazing", "flag", "beweiden beweiding weidegang"),
    Column("variant", "text", "soort"),
    Column("scenario", "text", "scenario_file scenariobestand"),
)
_WORDS = {
    "situation": {
        "permitted": "permitted vergund vergunde_situatie referentie reference bestaand",
        "requested": "requested aangevraagd aanvraag beoogd beoogde_situatie proposed",
    },
    "variant": {
        "grazing": "grazing beweid",
        "not_grazing": "not_grazing niet_beweid",
        "layers": "layers legkippen",
        "breeders": "breeders ouderdieren",
        "mechanical": "mechanical mechanisch",
        "natural": "natural natuurlijk",
    },
}
_NONE = ("geen", "none")


def claim_from(record: dict[str, Any], problems: list[InputError]) -> Claim:
    """A claim from a row's values. What is wrong with it becomes its problems."""
    if "grazing" in record:
        record.setdefault("variant", "grazing" if record.pop("grazing") else "not_grazing")
    for key, choices in _WORDS.items():
        if key in record:
            word = record.pop(key)
            if meaning := next(
                (name for name, words in choices.items() if slug(word) in words.split()), None
            ):
                record[key] = meaning
            else:
                problems.append(
                    InputError(f"'{word:.60}' is unknown", f"Use one of: {', '.join(choices)}.", place=key)
                )
    for key in ("techniques", "feed_measures"):
        if record.get(key, "").casefold() in _NONE:
            del record[key]
    for key in ("places", "claimed_factor", "claimed_kg", "claimed_reduction_pct"):
        if key in record and (record[key] < 0 or (key == "claimed_reduction_pct" and record[key] > 100)):
            problems.append(InputError(f"{record.pop(key)} is out of range", "Correct it.", place=key))
    if "places" in record:
        record["places"] = Decimal(record["places"])
    return Claim(**record, problems=tuple(map(Text.said, problems)))


def typed_claim(values: Mapping[str, str], options: TableOptions) -> Claim:
    """A claim from the command line, read as a line of a table is. Whatever is wrong with it is an error."""
    columns, grid = {column.key: column for column in COLUMNS}, Grid(iter(()), delimiter=",")
    table = Table(Path(), columns, options, grid, True, [1], {key: [value] for key, value in values.items()})
    record = next(table.records())
    problems = table.problems.get(0, [])
    claim = claim_from({"id": "1"} | record, problems)
    if problems:
        raise problems[0]
    return claim


def read_claims(path: Path, options: TableOptions | None = None) -> tuple[list[Claim], Reading]:
    """A claim for every line, legible or not, and how the file was understood."""
    table = read_table(path, COLUMNS, options, tolerant=True, max_rows=limits.CLAIM_LINES)
    claims = []
    for index, record in enumerate(table.records()):
        problems = table.problems.get(index, [])
        # A fault of the whole line may have moved its numbers to other columns.
        if any(not problem.place for problem in problems):
            record = {key: value for key, value in record.items() if isinstance(value, str)}
        record.setdefault("id", str(index + 1))
        record["place"] = table.place(index)
        if table.others:
            record["others"] = tuple((name, as_text(store[index])) for name, store in table.others.items())
        claims.append(claim_from(record, problems))
    return claims, table.reading()
