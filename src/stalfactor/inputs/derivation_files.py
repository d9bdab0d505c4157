"""Derivation files, and the excretion tables that they take their TAN figures from."""

from dataclasses import dataclass
from pathlib import Path

from stalfactor.built_in_files import locate
from stalfactor.errors import InputError, located, suggest
from stalfactor.inputs.scenario_files import table_options
from stalfactor.inputs.toml_files import Data, extend, read_chain
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Model, Name
from stalfactor.schemas.categories import normalise
from stalfactor.schemas.checking import checked
from stalfactor.schemas.derivation import Derivation, ExcretionFigure
from stalfactor.tables.columns import Column
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.table_reader import read_table

DEFAULT_TABLE = "cattle"
_SIDES = ("reference", "target")
_COLUMNS = (
    Column("year", "count", "jaar", required=True),
    Column("category", "text", "categorie diercategorie", required=True),
    Column("tan_kg", "number"),
    Column("n_kg", "number"),
    Column("tan_pct", "number"),
    Column("source", "text", "bron", required=True),
)


class _Choice(Model):
    table: Name = DEFAULT_TABLE
    year: int | None = None


@dataclass(frozen=True)
class Excretion:
    """An excretion table, and the year to read it for."""

    path: Path
    figures: list[ExcretionFigure]
    year: int | None

    def tan(self, category: object) -> Data:
        """The latest TAN figure of a category that is not later than the year, with its source."""
        own = [figure for figure in self.figures if figure.category == normalise(str(category))]
        if not own:
            raise InputError(
                notice(
                    "excretion_category_missing",
                    "{name} has no category '{category}'",
                    name=self.path.name,
                    category=str(category),
                ),
                suggest(str(category), {figure.category for figure in self.figures}),
            )
        usable = [figure for figure in own if self.year is None or figure.year <= self.year]
        if not usable:
            raise InputError(
                notice(
                    "excretion_year_missing",
                    "{name} has no figure for '{category}' in or before {year}",
                    name=self.path.name,
                    category=category,
                    year=self.year,
                ),
                msg("Add one, or choose a later year."),
            )
        figure = max(usable, key=lambda figure: figure.year)
        tan_kg = figure.tan_kg or (figure.n_kg or 0) * (figure.tan_pct or 0) / 100
        return {"tan_kg": tan_kg, "tan_source": f"{figure.source} ({figure.category}, {figure.year})"}


def read_excretion(path: Path, year: int | None, options: TableOptions | None = None) -> Excretion:
    """An excretion table with one figure for each category and year."""
    table = read_table(path, _COLUMNS, options)
    figures = table.build(ExcretionFigure)
    seen = set()
    for index, figure in enumerate(figures):
        if (figure.category, figure.year) in seen:
            table.fail(
                index,
                InputError(
                    notice(
                        "excretion_year_twice",
                        "{category} has two figures for {year}",
                        category=figure.category,
                        year=figure.year,
                    ),
                    msg("Keep one."),
                ),
            )
        seen.add((figure.category, figure.year))
    return Excretion(path, figures, year)


def excretion_named(entry: object, beside: Path) -> Excretion:
    """The table that an [excretion] entry names."""
    with located(beside, "excretion"):
        options = table_options(entry) if isinstance(entry, dict) else None
        choice = checked(_Choice, entry)
        return read_excretion(locate(choice.table, "excretion", beside=beside), choice.year, options)


def _extend(base: Data, own: Data) -> Data:
    """A TAN figure replaces an inherited look-up, and the other way round."""
    for side in _SIDES:
        if (
            isinstance(own.get(side), dict)
            and isinstance(base.get(side), dict)
            and own[side].keys() & {"tan_kg", "excretion"}
        ):
            base = base | {
                side: {
                    key: value
                    for key, value in base[side].items()
                    if key not in ("tan_kg", "tan_source", "excretion")
                }
            }
    return extend(base, own)


def read_derivation(path: Path, excretion: Excretion | None = None, year: int | None = None) -> Derivation:
    """A derivation. A given table or year takes the place of the file's own."""
    chain = read_chain(path, "derivations")
    data = {"title": path.stem} | chain.merged(_extend)
    entry = data.pop("excretion", {})
    for side in _SIDES:
        given = data.get(side)
        if isinstance(given, dict) and "excretion" in given:
            table = excretion or excretion_named(entry, chain.holder("excretion"))
            excretion = Excretion(table.path, table.figures, year or table.year)
            with located(chain.holder(f"{side}.excretion"), f"{side}.excretion"):
                if "tan_kg" in given:
                    raise InputError(
                        notice("tan_given_twice", "the TAN figure is given twice"),
                        msg("Keep either tan_kg or excretion."),
                    )
                data[side] = {
                    key: value for key, value in given.items() if key != "excretion"
                } | excretion.tan(given["excretion"])
    return chain.build(Derivation, data)
