"""The columns that several tables share, and the sheet that says what a workbook was computed with."""

from collections.abc import Iterable, Mapping, Sequence

from stalfactor.factors.factor import BASES
from stalfactor.jobs.results import AnyResult
from stalfactor.messages import Message, msg
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.vocabulary import FACTOR_UNIT
from stalfactor.schemas.categories import LABELS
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


def lower_end_field(key: str, label: Message) -> Field:
    """A column of lower ends of a factor. A cell holds the JSON's value, and shows none below zero."""
    return Field(key, label, FACTOR_UNIT, width=20, shown='0.000;"0"')


def printed_field(key: str, label: Message) -> Field:
    """A column of rounded factors. Each is shown with its own decimals, so that 13 is not 13.000."""
    return Field(key, label, FACTOR_UNIT, width=20)


def percent_field(key: str, label: Message) -> Field:
    """A column of percentages."""
    return Field(key, label, "%", width=20, shown="0.0")


FACTOR, ANCHORED = (factor_field(key, words.OUTCOMES[key]) for key in ("factor", "anchored_factor"))
REDUCTION = percent_field("reduction_pct", msg("Unweighed reduction, against the house without measures"))
FACTOR_LOW = lower_end_field("factor_low", msg("Model factor, lower end"))
FACTOR_HIGH = factor_field("factor_high", msg("Model factor, upper end"))
REDUCTION_LOW = percent_field("reduction_low_pct", msg("Unweighed reduction, lower end"))
REDUCTION_HIGH = percent_field("reduction_high_pct", msg("Unweighed reduction, upper end"))


def low(interval: Sequence[float] | None) -> float | None:
    """The lower end of an interval, if there is one."""
    return interval[0] if interval else None


def high(interval: Sequence[float] | None) -> float | None:
    """The upper end of an interval, if there is one."""
    return interval[1] if interval else None


def picked(title: Message, fields: Sequence[Field], records: Iterable[Mapping[str, object]]) -> Sheet:
    """A sheet with the values that some records have under the keys of its fields."""
    return Sheet(title, fields, [[record.get(each.key) for each in fields] for record in records])


def about(result: AnyResult, *more: tuple[Message, object]) -> Sheet:
    """What a workbook was computed with."""
    setup = result.job.setup
    rows = [
        (msg("Program"), f"stalfactor {__version__}"),
        (msg("Parameter set"), f"{setup.parameters.name} (SHA-256 {setup.parameters.digest()})"),
        (msg("Draws"), msg("{draws:,}, with seed {seed}", draws=setup.draws, seed=str(setup.seed))),
        *more,
        (msg("Status"), words.DISCLAIMER),
    ]
    return Sheet(
        msg("About"), [Field("key", msg("About"), width=20), Field("value", msg("Value"), width=110)], rows
    )
