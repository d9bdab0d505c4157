"""The proposed annex V, and the comparison with annex VI, as sheets of an edition's workbook."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from stalfactor.editions.grounds import GROUNDS, MEANINGS, System
from stalfactor.editions.proposed_annex import Annex
from stalfactor.messages import Message, joined, msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.sheet_columns import (
    factor_field,
    high,
    low,
    lower_end_field,
    percent_field,
    printed_field,
)
from stalfactor.schemas.base import Text
from stalfactor.schemas.legal_list import Entry
from stalfactor.schemas.manifest import SheetSource

_CODE = Field("code", msg("Code"), width=12)
_SYSTEM_FIELDS = [
    _CODE,
    Field("description", msg("Description"), width=52, wraps=True),
    Field("systems", msg("System numbers"), width=17, wraps=True),
    replace(printed_field("listed", msg("Listed factor")), width=17),
    replace(printed_field("proposed", msg("Proposed factor")), width=17),
    Field("ground", msg("Ground"), words=dict(GROUNDS.items()), width=18),
    factor_field("computed", msg("Computed factor")),
    lower_end_field("computed_low", msg("Computed factor, lower end")),
    factor_field("computed_high", msg("Computed factor, upper end")),
    Field("rows", msg("Calculations"), width=30, wraps=True),
    Field("reason", msg("Reason"), width=80, wraps=True),
    Field("odour", msg("Odour"), "ouE/s", width=10),
    Field("dust", msg("Fine dust"), "g PM₁₀/year", width=14),
    Field("category", msg("Category"), width=30),
]
_TECHNIQUE_FIELDS = [
    _CODE,
    Field("description", msg("Description"), width=52, wraps=True),
    Field("housing", msg("On housing system"), width=20),
    Field("listed_pct", msg("Listed reduction"), "%"),
    percent_field("computed_pct", msg("Computed reduction")),
    percent_field("computed_low_pct", msg("Computed reduction, lower end")),
    percent_field("computed_high_pct", msg("Computed reduction, upper end")),
    Field("row", msg("Calculation"), width=30),
    Field("indicative", msg("Only indicative, because"), width=44, wraps=True),
]
# Where `verify` finds a column's value in the JSON. The other columns are held by their hashes.
_PATHS = {
    "computed_low": "interval[1]",
    "computed_high": "interval[2]",
    "computed_low_pct": "interval_pct[1]",
    "computed_high_pct": "interval_pct[2]",
    **{key: key for key in ("code", "listed", "proposed", "computed")},
    **{key: key for key in ("housing", "listed_pct", "computed_pct", "row")},
}


def _description(entry: Entry, annex: Annex) -> str | Text:
    """The law's words after those of the headings above, so that a row can be read alone. Else our label."""
    if not entry.description:
        return entry.label
    above = (each for each in annex.law.headings if entry.code.startswith(f"{each.code}."))
    return " – ".join(filter(None, (each.description for each in (*above, entry))))


def _figure(printed: str) -> Decimal | str:
    """Odour or dust as a number, unless the law prints a dash."""
    return Decimal(printed.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", printed) else printed


def _system_cells(system: System, annex: Annex) -> list[object]:
    housing = system.housing
    return [
        system.code,
        _description(housing, annex),
        ", ".join(housing.systems),
        system.listed,
        system.proposed,
        system.ground,
        system.computed,
        low(system.uncut_interval),
        high(system.interval),
        ", ".join(each.id for each in system.rows),
        system.reason,
        _figure(housing.odour),
        _figure(housing.dust),
        next(each.label for each in annex.law.categories if each.code == housing.category),
    ]


def _source(records: str, named_by: str, fields: list[Field]) -> SheetSource:
    columns = {each.key: _PATHS.get(each.key, "") for each in fields}
    return SheetSource(records=records, named_by=named_by, columns=columns)


def systems(annex: Annex) -> Sheet:
    """A row for each housing system, in the law's order."""
    rows = [_system_cells(each, annex) for each in annex.systems]
    return Sheet(msg("Annex V, proposed"), _SYSTEM_FIELDS, rows, _source("annex", "code", _SYSTEM_FIELDS))


def techniques(annex: Annex) -> Sheet:
    """The listed reduction of a technique beside the computed one."""
    rows = [
        [
            each.technique.code,
            _description(each.technique, annex),
            each.housing.code,
            each.technique.reduction_pct,
            each.computed_pct,
            low(each.interval_pct),
            high(each.interval_pct),
            each.row.id,
            each.row.weakness,
        ]
        for each in annex.techniques
    ]
    source = _source("techniques", "row", _TECHNIQUE_FIELDS)
    return Sheet(msg("Annex VI, compared"), _TECHNIQUE_FIELDS, rows, source)


def legend(annex: Annex) -> Iterator[tuple[Message, object]]:
    """What the reader of those sheets must know."""
    yield msg("List"), annex.law.described
    if annex.lacks_legal_words:
        yield msg("Description"), words.OWN_LABELS
    for ground, name in GROUNDS.items():
        yield msg("Ground"), joined(": ", name, MEANINGS[ground])
    yield msg("Lower and upper end"), msg("Those of the 95% interval.")
    if annex.techniques:
        yield (
            msg("Computed reduction"),
            msg("Against the proposed factor of the housing system. Annex VI itself does not change."),
        )
    yield from ((msg("Warning"), each) for each in annex.warnings)
