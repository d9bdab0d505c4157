"""The tables of each result, for CSV and XLSX."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from stalfactor import paths
from stalfactor.audit.explain import step_of
from stalfactor.factors.result import BASES, METHODS, Factor
from stalfactor.jobs.results import Result
from stalfactor.messages import Message, msg
from stalfactor.pig.balances import daily_nh3_g
from stalfactor.reports import vocabulary as words
from stalfactor.reports.sheets import Field, Sheet
from stalfactor.reports.vocabulary import FACTOR_UNIT
from stalfactor.schemas.categories import LABELS
from stalfactor.schemas.jobs import ValidationJob
from stalfactor.version import __version__

ID = Field("id", msg("Id"), width=30)
HOUSE = Field("house", msg("House"))
DATE = Field("date", msg("Date"))
CATEGORY = Field("category", msg("Category"), words=LABELS, width=22)
TITLE = Field("title", msg("System"), width=46)
BASIS = Field("basis", msg("Basis"), words=BASES, width=22)
WARNINGS = Field("warnings", msg("Warnings"), width=80)


def factor_field(key: str, label: Message) -> Field:
    """A column of factors."""
    return Field(key, label, FACTOR_UNIT, width=20, shown="0.000")


def _percent(key: str, label: Message) -> Field:
    return Field(key, label, "%", shown="0.0")


_FACTOR, _ANCHORED = (factor_field(key, words.OUTCOMES[key]) for key in ("factor", "anchored_factor"))
_REDUCTION = _percent("reduction_pct", msg("Reduction"))
_INTERVALS = {
    "interval.factor[1]": factor_field("factor_low", msg("Model factor, lower end")),
    "interval.factor[2]": factor_field("factor_high", msg("Model factor, upper end")),
    "interval.reduction_pct[1]": _percent("reduction_low_pct", msg("Reduction, lower end")),
    "interval.reduction_pct[2]": _percent("reduction_high_pct", msg("Reduction, upper end")),
}
# Each column with the path of its value in the JSON of a row; None for words that follow the language.
_EDITION: list[tuple[Field, str | None]] = [
    (ID, "id"),
    (Field("code", msg("Code")), "code"),
    (CATEGORY, None),
    (TITLE, None),
    (Field("method", msg("Method"), words=METHODS, width=24), None),
    (BASIS, None),
    (_FACTOR, "factor"),
    (factor_field("rounded", msg("Model factor, rounded")), "rounded"),
    (_ANCHORED, "anchored_factor"),
    (factor_field("recommended", msg("Recommended factor")), "recommended"),
    (factor_field("listed_factor", msg("Listed factor")), "listed_text"),
    (_REDUCTION, "reduction_pct"),
    *((column, path) for path, column in _INTERVALS.items()),
    (factor_field("floor", msg("From the floor")), "sources.floor"),
    (factor_field("pit", msg("From the pit")), "sources.pit"),
    (factor_field("walls", msg("From the walls")), "sources.walls"),
    (factor_field("slurry_model_factor", msg("Slurry model")), "slurry_model.factor"),
    (
        _percent("slurry_model_reduction_pct", msg("Reduction by the slurry model")),
        "slurry_model.reduction_pct",
    ),
    (Field("rav_code", msg("Rav code"), width=26), "rav_code"),
    (Field("omgevingsregeling_code", msg("Omgevingsregeling code"), width=22), "omgevingsregeling_code"),
    (Field("list", msg("List"), width=44), None),
    (WARNINGS, None),
]
EDITION_SOURCES = {column.key: path or "" for column, path in _EDITION}


def _picked(title: Message, fields: Sequence[Field], records: Iterable[dict[str, Any]]) -> Sheet:
    return Sheet(title, fields, [[record.get(each.key) for each in fields] for record in records])


def about(result: Result, *more: tuple[Message, Any]) -> Sheet:
    """What a workbook was computed with."""
    conditions = result.conditions()
    rows = [
        (msg("Program"), f"stalfactor {__version__}"),
        (msg("Parameter set"), f"{conditions['parameter_set']} (SHA-256 {conditions['parameter_hash']})"),
        (
            msg("Draws"),
            msg("{draws}, with seed {seed}", draws=conditions["draws"], seed=str(conditions["seed"])),
        ),
        *more,
        (msg("Status"), words.DISCLAIMER),
    ]
    return Sheet(
        msg("About"), [Field("key", msg("About"), width=20), Field("value", msg("Value"), width=110)], rows
    )


def _edition_row(factor: Factor) -> Iterator[Any]:
    data, listed = factor.plain(), factor.row.listed
    data |= {key: data[key] and Decimal(data[key]) for key in ("rounded", "recommended", "listed_text")}
    data |= {"warnings": factor.warnings, "list": listed and listed.origin.described}
    return (paths.find(data, paths.parse(path or column.key)) for column, path in _EDITION)


def edition(result: Result) -> list[Sheet]:
    """The factor table."""
    rows = [list(_edition_row(factor)) for factor in result.value.rows]
    return [
        Sheet(msg("Factors"), [column for column, _ in _EDITION], rows),
        about(result, (msg("Edition"), result.value.edition.name)),
    ]


def daily(factor: Factor) -> Sheet:
    """The emission by day and source before any scrubber, then every daily value under its symbol."""
    run, emitted = factor.model, daily_nh3_g(factor.model)
    days = int(run.number("D"))
    fields = [Field("day", msg("Day")), Field("nh3_g", msg("Emission"), "g NH₃/d")]
    fields += [Field(f"{name}_nh3_g", words.SOURCES[name], "g NH₃/d") for name in emitted]
    columns = [
        range(1, days + 1),
        np.sum(list(emitted.values()), axis=0).tolist(),
        *(series.tolist() for series in emitted.values()),
    ]
    for name, entry in run.entries.items():
        if np.ndim(entry.value) == 2 and name != "d":
            step = step_of(run, name)
            fields.append(
                Field(name, msg("{symbol}: {label}", symbol=name, label=step.label), step.unit, width=22)
            )
            columns.append(np.broadcast_to(run.series(name), days).tolist())
    return Sheet(msg("Days"), fields, list(zip(*columns, strict=True)))


def sweep(rows: list[dict[str, Any]]) -> Sheet:
    """The results of many scenarios, after the inputs that were varied."""
    keys = list(dict.fromkeys(key for row in rows for key in row.get("inputs", {})))
    drawn = _INTERVALS if any("interval" in row for row in rows) else {}
    fields = [
        ID,
        *(Field(key, key, width=26) for key in keys),
        _FACTOR,
        _ANCHORED,
        _REDUCTION,
        *drawn.values(),
        BASIS,
        WARNINGS,
    ]
    flat = (
        row
        | row.get("inputs", {})
        | {each.key: paths.find(row, paths.parse(path)) for path, each in drawn.items()}
        for row in rows
    )
    return _picked(msg("Scenarios"), fields, flat)


def differences(result: Result) -> list[Sheet]:
    """The causes, and the rows that they belong to. A row without a cause has one line too."""
    rows = result.value["rows"]
    status = Field("status", msg("Status"), words=words.STATUSES)
    totals = [factor_field("old", msg("Old")), factor_field("new", msg("New"))]
    anchored = [
        factor_field("old_anchored", msg("Old, anchored")),
        factor_field("new_anchored", msg("New, anchored")),
    ]
    effects = [
        factor_field("effect", msg("Effect")),
        factor_field("anchored_effect", msg("Effect, anchored")),
    ]
    cause = [
        Field("input", msg("Input"), width=50),
        Field("old_value", msg("Was")),
        Field("new_value", msg("Becomes")),
    ]
    lines = [
        row
        | {"old_value": paths.shown(each.get("old")), "new_value": paths.shown(each.get("new"))}
        | {key: each.get(key) for key in ("input", "effect", "anchored_effect")}
        for row in rows
        for each in row["causes"] or [{"input": ", ".join(row["other_changes"])}]
    ]
    return [
        _picked(msg("Causes"), [ID, status, *totals, *cause, *effects], lines),
        _picked(
            msg("Rows"),
            [ID, CATEGORY, TITLE, status, *totals, *anchored, Field("other_changes", msg("Also changed"))],
            rows,
        ),
        about(result, (msg("Old"), result.value["old"]), (msg("New"), result.value["new"])),
    ]


def measured(result: Result, data: dict[str, Any]) -> list[Sheet]:
    """The emission by day and by house, and the remarks on the data. `data` is the result's JSON."""
    gases = [
        factor_field("nh3_kg", msg("Ammonia")),
        Field("ch4_kg", msg("Methane"), "kg/place/year"),
        Field("n2o_g", msg("Nitrous oxide"), "g/place/year"),
    ]
    names = [HOUSE, Field("treatment", msg("Room"), words=words.TREATMENTS)]
    kind = Field(
        "from", msg("Data"), words={"reference": msg("reference days"), "continuous": msg("continuous")}
    )
    days = [house | day for house in data["houses"] if house["from"] == "reference" for day in house["daily"]]
    days += [
        house | day | {"from": "continuous"}
        for house in data["houses"]
        if house["continuous"]
        for day in house["continuous"]["daily"]
    ]
    return [
        _picked(
            msg("Days"), [*names, kind, DATE, Field("day_in_round", msg("Day of the round")), *gases], days
        ),
        _picked(msg("Houses"), [*names, CATEGORY, kind, Field("days", msg("Days")), *gases], data["houses"]),
        Sheet(
            msg("Remarks"),
            [HOUSE, DATE, Field("left_out", msg("Left out")), Field("what", msg("Remarks"), width=80)],
            [
                (each.house, each.date.isoformat(), each.left_out, each.what)
                for each in result.analysis.remarks
            ],
        ),
        about(result),
    ]


def tan(data: dict[str, Any]) -> Sheet:
    """The TAN of each record."""
    fields = [
        *(ID, CATEGORY, HOUSE, DATE, Field("animals", msg("Animals"))),
        Field("digested_n_g_d", msg("Digested"), "g N/d"),
        Field("growth_n_g_d", msg("In growth"), "g N/d"),
        Field("product_n_g_d", msg("In milk or eggs"), "g N/d"),
        Field("tan_g_d", "TAN", "g N/d"),
        Field("tan_kg_year", "TAN", "kg N/year"),
        Field("herd_tan_kg_d", msg("TAN of the herd"), "kg N/d"),
        _percent("nh3_n_pct_of_tan", msg("NH₃-N of the TAN")),
    ]
    return _picked(msg("Records"), fields, data["rows"])


def excretion(data: dict[str, Any], year: int, source: str) -> Sheet:
    """Yearly TAN figures as an excretion table, under the headers that `derive` reads."""
    rows = [(year, each["category"], each["tan_kg_year"], source) for each in data["categories"]]
    return Sheet(msg("Records"), [Field(key, key) for key in ("year", "category", "tan_kg", "source")], rows)


def validation(result: Result) -> list[Sheet]:
    """The houses, their days, and the published figures."""
    houses, observed = result.value["houses"], factor_field("measured_kg", msg("Measured"))
    estimates = [factor_field(f"{key}_kg", label) for key, label in words.ESTIMATES.items()]
    assert isinstance(result.job, ValidationJob)
    sources = {case.source: msg("{source}", source=case.source) for case in result.job.published}
    printed = [
        Field("source", msg("Source"), words=sources, width=44),
        replace(TITLE, key="label", label=msg("Figure"), words=result.job.labels),
        Field("published", msg("Published")),
        Field("computed", msg("Recomputed")),
        Field("matches", msg("Matches")),
    ]
    return [
        _picked(msg("Houses"), [HOUSE, CATEGORY, observed, *estimates], houses),
        _picked(
            msg("Days"),
            [HOUSE, DATE, observed, estimates[0]],
            (house | day for house in houses for day in house["days"]),
        ),
        _picked(msg("Published"), printed, result.value["published"]),
        about(result),
    ]
