"""The factors of an edition."""

from collections import Counter
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import cached_property

from stalfactor.answers import Json, Told
from stalfactor.editions.proposed_annex import Annex
from stalfactor.editions.regeneration import carried_through, regenerate
from stalfactor.errors import InputError
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor, messages_by_row
from stalfactor.factors.factor_rules import FactorRules
from stalfactor.factors.methods import evaluate, prepare
from stalfactor.messages import msg
from stalfactor.schemas.job import DEFAULT_DRAWS, EditionJob, Row


def evaluate_in(edition: EditionJob, row: Row, calculator: Calculator, rules: FactorRules) -> Factor:
    """The factor of an edition's row. An error names the row.

    An annex holds listed factors against intervals, so there a derivation is drawn whatever was asked for.
    """
    if edition.annex and row.derivation and calculator.setup.draws < DEFAULT_DRAWS:
        calculator = Calculator(calculator.setup.changed(draws=DEFAULT_DRAWS))
    try:
        return evaluate(row, calculator, rules, edition.find(row.anchor) if row.anchor else None)
    except InputError as error:
        error.within(msg("row '{id}'", id=row.id))
        raise


@dataclass(frozen=True)
class Summary:
    """The rows of an edition, counted. The fields are the keys of the JSON's `summary`."""

    rows: int
    categories: int
    rows_by_category: dict[str, int]
    not_recommended: int
    compared: int  # rows with both a listed factor and an interval
    listed_outside: int
    listed_below: int
    listed_above: int
    bases: dict[str, int]


@dataclass(frozen=True)
class Table:
    """An edition's factors, and the annex that follows from them if it names one."""

    edition: EditionJob
    rows: list[Factor]
    annex: Annex | None = None

    @cached_property
    def summary(self) -> Summary:
        """Its rows, counted."""
        outside = [row.listed_outside for row in self.rows]
        return Summary(
            rows=len(self.rows),
            categories=len({row.category for row in self.rows}),
            rows_by_category=dict(Counter(row.category or "" for row in self.rows)),
            not_recommended=sum(not row.recommends for row in self.rows),
            compared=sum(bool(row.row.listed and row.recommended_interval) for row in self.rows),
            listed_outside=len(outside) - outside.count(None),
            listed_below=outside.count("below"),
            listed_above=outside.count("above"),
            bases=dict(Counter(row.basis for row in self.rows)),
        )

    def messages(self) -> list[Told]:
        """Those of its rows and of its annex."""
        return messages_by_row(self.rows) + (self.annex.messages() if self.annex else [])

    def plain(self) -> Json:
        """The JSON."""
        annex = self.annex
        data: Json = {
            "edition": self.edition.name,
            "title": self.edition.title.plain(),
            "summary": asdict(self.summary) | (annex.counts() if annex else {}),
            "rows": [row.plain() for row in self.rows],
        }
        return data | (annex.plain() if annex else {})


def with_references(edition: EditionJob, rules: FactorRules) -> EditionJob:
    """An edition whose rows rest on the references that it proposes."""

    def evaluated(so_far: EditionJob, row: Row) -> Factor:
        draws = so_far.setup.draws if row.derivation else 0
        return evaluate_in(so_far, row, Calculator(so_far.setup.changed(draws=draws)), rules)

    return carried_through(edition, evaluated)


def tabulate(edition: EditionJob, rules: FactorRules, advance: Callable[[int], None] | None = None) -> Table:
    """Compute every row, and from them any annex. `advance` is told of each finished row."""
    edition = with_references(edition, rules)
    calculator = Calculator(edition.setup)
    prepare(edition.row, calculator)
    rows = []
    for row in edition.row:
        rows.append(evaluate_in(edition, row, calculator, rules))
        if advance:
            advance(1)
    return Table(edition, rows, regenerate(edition, edition.annex, rows) if edition.annex else None)
