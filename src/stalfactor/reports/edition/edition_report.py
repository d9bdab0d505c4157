"""What the report of an edition shows beside its results."""

from collections.abc import Sequence

from stalfactor.editions.factor_table import Table
from stalfactor.editions.grounds import GROUNDS, MEANINGS
from stalfactor.factors.factor import Factor
from stalfactor.factors.weighed import field_figures
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.messages import Notice, notice
from stalfactor.reports.edition import annex_summary, edition_charts
from stalfactor.reports.edition.rows_by_method import methods
from stalfactor.reports.parts import input_tables, remarks
from stalfactor.reports.parts.annexes import (
    Context,
    annexes,
    as_run,
    bare,
    converted,
    evidence,
    house_changes,
    legal_lists,
    runs_of,
)
from stalfactor.reports.parts.factor_charts import course, influence
from stalfactor.reports.parts.forest import forests
from stalfactor.schemas.base import Document
from stalfactor.schemas.categories import label
from stalfactor.schemas.job import EditionJob
from stalfactor.schemas.manifest import ANNEX_LINE
from stalfactor.schemas.scenario import Scenario

FILTERS = {
    "row_numbers": lambda indices: remarks.ranges([index + 1 for index in indices]),
    "codes": lambda systems: ", ".join(each.code for each in systems),
}


def _extremes(rows: Sequence[Factor], indices: list[int]) -> tuple[int | None, ...]:
    """A category's first row without measures, its first that scales the listed reference, and its lowest."""
    bare = next((index for index in indices if not getattr(rows[index].row.subject, "measure", None)), None)
    recommending = [index for index in indices if rows[index].recommends]
    scaled = next(
        (index for index in indices if rows[index].weighed and "EF_listed" in rows[index].trace), None
    )
    return bare, scaled, min(recommending, key=lambda index: rows[index].best, default=None)


def _notes(row: Factor) -> list[Notice]:
    aside = [notice("circumstances_set_aside", "Circumstances are set aside; annex B names them.")]
    return remarks.on(row).notes + (aside if row.weighed and row.weighed.set_aside else [])


def _variants(inputs: dict[str, Document]) -> dict[str, tuple[str, list[input_tables.Line]]]:
    """The scenarios that a row has changed, each with the first of its title and the tables that differ."""
    first: dict[object, str] = {}
    found = {}
    for digest, each in inputs.items():
        if (
            isinstance(each, Scenario)
            and (base := first.setdefault((each.category, each.title.en), digest)) != digest
        ):
            found[digest] = base, input_tables.departures(inputs[base], each)
    return {digest: (base, lines) for digest, (base, lines) in found.items() if lines}


def _annex(table: Table, _: Language) -> Context:
    """What the opening page and the annex need."""
    annex, given = table.annex, table.edition.annex
    if not (annex and given):
        return {"annex": None, "supports": {}}
    sides = [each.derivation.reference for each in table.edition.row if each.derivation]
    levels = {(each.code, each.factor_kg) for each in sides}
    levels |= {(each.code, float(each.factor_kg)) for each in table.edition.setup.listed.values()}
    return {
        "annex": annex,
        "front": annex_summary,
        "GROUNDS": GROUNDS,
        "MEANINGS": MEANINGS,
        "ANNEX_LINE": ANNEX_LINE,
        "categories": {each.code: each for each in annex.law.categories},
        "decisions": {each.code: each for each in given.decision},
        "taken_as_given": {each.code for each in annex.taken_as_given},
        "reasons": annex_summary.reasons(annex, {code for each in given.no_row for code in each.codes}, _),
        "moved_levels": [each.code for each in annex.moved if (each.code, float(each.proposed)) in levels],
        "row_places": {each.row.id: index for index, each in enumerate(table.rows)},
        "supports": {row.id: row for system in annex.systems for row in system.rows},
    }


def _model_charts(rows: Sequence[Factor], _: Language) -> Context:
    """Where the model's ammonia comes from. No factor of an annex depends on these."""
    if not rows:
        return dict.fromkeys(("shares", "course", "influence"))
    first: dict[str | None, Factor] = {}
    for row in rows:
        if row.method == "pig_model":
            first.setdefault(row.category, row)
    titled = [(label(category or ""), row) for category, row in first.items()]
    return {
        "shares": edition_charts.shares(_, rows),
        "course": course(_, [(title, runs_of(row)["E_without"]) for title, row in titled])
        if titled
        else None,
        "influence": influence(_, [(title, row.influence.get("factor", {})) for title, row in titled]),
    }


def context(result: Result[EditionJob, Table], _: Language) -> Context:
    """The factor table."""
    rows, annex = result.value.rows, result.value.annex
    setup = result.job.setup
    subjects: list[Document] = [
        *(bare(row.row.subject) for row in rows),
        *setup.reference_housing.values(),
        *(row.row.anchor_scenario for row in rows if row.row.anchor_scenario),
        *filter(None, (converted(row, setup) for row in rows)),
    ]
    distinct = {subject.digest(): subject for subject in subjects}
    inputs = {digest: as_run(subject, setup) for digest, subject in distinct.items()}
    variants = _variants(inputs)
    whole = {digest: each for digest, each in inputs.items() if digest not in variants}
    numbers = {digest: number for number, digest in enumerate([*whole, *variants], start=1)}
    by_category: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        by_category.setdefault(row.category or "", []).append(index)
    found = forests(rows, setup)
    return (
        annexes(rows, setup)
        | evidence(found, setup, _)
        | _annex(result.value, _)
        | _model_charts([] if annex else rows, _)
        | {
            "rows": rows,
            "by_category": by_category,
            "extremes": {category: _extremes(rows, indices) for category, indices in by_category.items()},
            "inputs": list(whole.values()),
            "variants": [
                (numbers[digest], numbers[base], lines) for digest, (base, lines) in variants.items()
            ],
            "input_number": lambda subject: numbers[
                bare(subject).digest() if bare(subject).digest() in numbers else subject.digest()
            ],
            "house_changes": [house_changes(row, setup) for row in rows],
            "lists": legal_lists(rows, setup, found) + ([annex.law.origin()] if annex else []),
            "methods": methods(rows),
            "level_findings": {
                category: field_figures(category, setup)
                for category in dict.fromkeys(row.category or "" for row in rows if row.weighed)
            },
            "warnings": remarks.by_row([remarks.on(row).warnings for row in rows]),
            "notes": remarks.by_row([_notes(row) for row in rows]),
            "reductions": None if found or annex else edition_charts.reductions(_, rows),
        }
    )
