"""Derivation files, and the excretion tables that they take their TAN figures from."""

import itertools
from dataclasses import dataclass, field, replace
from pathlib import Path

from stalfactor.built_in_files import locate
from stalfactor.errors import InputError, located, suggest
from stalfactor.inputs.list_files import read_lists
from stalfactor.inputs.scenario_files import table_options
from stalfactor.inputs.toml_files import Chain, Data, extend, read_chain
from stalfactor.law.lookup import Law
from stalfactor.messages import msg, notice
from stalfactor.paths import is_under
from stalfactor.schemas.base import Model, Name
from stalfactor.schemas.categories import normalise
from stalfactor.schemas.checking import checked
from stalfactor.schemas.derivation import Derivation, ExcretionFigure
from stalfactor.schemas.legal_list import LegalList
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
    asked: set[str] = field(default_factory=set)  # the categories that were looked for

    def has(self, category: object) -> bool:
        """Whether there is a figure for a category that is not later than the year."""
        self.asked.add(name := normalise(str(category)))
        return any(each.category == name and each.year <= (self.year or each.year) for each in self.figures)

    def tan(self, category: object) -> Data:
        """The latest TAN figure of a category that is not later than the year, with its source."""
        self.asked.add(normalise(str(category)))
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


# The ways to give one value. Any of them replaces an inherited other.
_EITHER = (("tan_kg", "tan_source", "excretion", "stand_in"), ("factor_kg", "factor_source", "code"))


def _extend(base: Data, own: Data) -> Data:
    """A figure replaces an inherited look-up, and the other way round. Its side no longer has the source."""
    assumed = own.get("assumed")
    for side in _SIDES:
        old, new = base.get(side), own.get(side)
        if isinstance(old, dict) and isinstance(new, dict):
            typed = (
                key for key, value in new.items() if isinstance(value, int | float) and value != old.get(key)
            )
            if not all(isinstance(assumed, list) and is_under(f"{side}.{key}", assumed) for key in typed):
                base = base | {side: {key: value for key, value in old.items() if key != "source"}}
    for side, keys in itertools.product(_SIDES, _EITHER):
        old, new = base.get(side), own.get(side)
        if isinstance(old, dict) and isinstance(new, dict) and new.keys() & {keys[0], keys[2]}:
            base = base | {side: {key: value for key, value in old.items() if key not in keys}}
    return extend(base, own)


def _listed_factor(reference: Data, home: LegalList) -> Data:
    """The factor of the system that a reference names by its code."""
    if "factor_kg" in reference:
        raise InputError(
            notice("reference_given_twice", "the reference's factor is given twice"),
            msg("Keep either factor_kg or code."),
        )
    code = str(reference["code"])
    if not (housing := Law([home]).housing(code)):
        raise InputError(
            notice("reference_not_listed", "{list} has no housing system {code}", list=home.cited, code=code),
            suggest(code, [each.code for each in home.housing]),
        )
    return {
        "code": housing.code,
        "factor_kg": float(housing.factor_kg),
        "factor_source": f"{home.cited}, {housing.code}",
    }


def _look_up_tan(data: Data, chain: Chain, table: Excretion) -> None:
    """Where the table lacks a side's own figure, both take their stand-in: a ratio needs like figures."""
    sides = {side: dict(data[side]) for side in _SIDES if isinstance(data.get(side), dict)}
    lacking = [each for each in sides.values() if "stand_in" in each and not table.has(each.get("excretion"))]
    data |= sides | ({"indicative": True} if lacking else {})
    for side, given in sides.items():
        stand_in = given.pop("stand_in", None)
        if (category := given.pop("excretion", None)) is None:
            continue
        with located(chain.holder(f"{side}.excretion"), f"{side}.excretion"):
            if "tan_kg" in given:
                raise InputError(
                    notice("tan_given_twice", "the TAN figure is given twice"),
                    msg("Keep either tan_kg or excretion."),
                )
            given |= table.tan(stand_in if lacking and stand_in else category)


def read_derivation(
    path: Path, excretion: Excretion | None = None, year: int | None = None, home: LegalList | None = None
) -> Derivation:
    """A derivation. A given table or year replaces the file's own, and `home` the newest list."""
    chain = read_chain(path, "derivations")
    data = {"title": path.stem} | chain.merged(_extend)
    entry = data.pop("excretion", {})
    if any(isinstance(data.get(side), dict) and "excretion" in data[side] for side in _SIDES):
        table = excretion or excretion_named(entry, chain.holder("excretion"))
        _look_up_tan(data, chain, replace(table, year=year or table.year))
    if isinstance(reference := data.get("reference"), dict) and "code" in reference:
        with located(chain.holder("reference.code"), "reference.code"):
            home = home or read_lists(families=["omgevingsregeling"])[0]
            data["reference"] = reference | _listed_factor(reference, home)
    return chain.build(Derivation, data)
