"""A campaign on the terminal."""

from collections import defaultdict

from stalfactor.campaigns.analysis import Analysis, System
from stalfactor.campaigns.estimates import from_zero
from stalfactor.campaigns.house_means import House
from stalfactor.campaigns.rooms import Remark
from stalfactor.factors.by_measurement import MeasuredFactor, analysis_of
from stalfactor.jobs.results import Result
from stalfactor.measurements.measured_columns import COLUMNS
from stalfactor.messages import joined, msg
from stalfactor.notation import past_bound
from stalfactor.reports.formats.terminal import _, digits, fixed, number, say, span, spoken, table
from stalfactor.reports.parts import columns_read
from stalfactor.reports.parts.terminal_figures import percents
from stalfactor.schemas.categories import label
from stalfactor.schemas.job import FactorJob

_MOST_REMARKS = 25
_MOST_DATES = 4


def _emission(value: float | None) -> str:
    return past_bound(value or 0, "m") or number(value, 3)


def _interval(ends: tuple[float, float] | None) -> str:
    return span(from_zero(ends))


def _houses(houses: list[House]) -> None:
    """Columns that no house has are left out."""
    by_line, days = ">" + _("Line by line") + ", kg", ">" + _("Days")
    optional = {
        by_line: [each.counted.line_by_line for each in houses],
        ">CH₄, kg": [each.counted.gases.ch4_kg for each in houses],
        ">N₂O, g": [each.counted.gases.n2o_g for each in houses],
    }
    columns = {head: values for head, values in optional.items() if set(values) != {None}}
    table(
        [_("House"), days, ">NH₃, kg", _("95% interval"), *columns],
        (
            (
                each.room.name,
                each.counted.days,
                _emission(each.counted.gases.nh3_kg),
                _interval(each.counted.interval),
                *(_emission(values[row]) for values in columns.values()),
            )
            for row, each in enumerate(houses)
        ),
    )
    both = [
        (
            each.room.name,
            each.continuous.days,
            _emission(each.continuous.gases.nh3_kg),
            _emission(each.continuous.line_by_line),
            fixed(each.difference_pct, 1, "+"),
        )
        for each in houses
        if each.continuous and each.source == "reference"
    ]
    if both:
        against = ">" + _("Against the reference days") + ", %"
        table([_("Continuous data"), days, ">NH₃, kg", by_line, against], both)


def _system(system: System) -> tuple[object, ...]:
    first, nh3, reduction = system.cases[0].first, system.mean(), system.reduction_pct()
    return (
        first.system or label(first.category),
        len(system.cases),
        number(nh3.mean if nh3 else None, 3),
        _interval(nh3.interval if nh3 else None),
        number(system.sd_within_houses, 2),
        number(nh3.sd if nh3 else None, 2),
        fixed(reduction.mean if reduction else None),
        percents([float(past_bound(end, "p") or end) for end in reduction.interval])
        if reduction and reduction.interval
        else "",
    )


def _systems(systems: list[System]) -> None:
    heads = [_("System"), ">" + _("Houses"), ">NH₃, kg", _("95% interval")]
    heads += [">" + _("SD within"), ">" + _("SD between")]
    if any(each.pairs() for each in systems):
        heads += [">" + _("Reduction") + ", %", _("95% interval")]
    table(heads, (_system(each)[: len(heads)] for each in systems))


def _factor(factor: MeasuredFactor) -> None:
    name = msg("Indicative factor") if factor.basis == "indicative" else msg("Recommended factor")
    value = digits(str(factor.recommended))
    if listed := factor.applied_to:
        say(
            msg(
                "{name}: {listed:g} × (1 − {reduction}%) = {value} kg, from the listed reference {code}.",
                name=name,
                listed=float(listed.factor_kg),
                reduction=fixed(factor.trace.number("reduction")),
                value=value,
                code=listed.code,
            )
        )
    else:
        say(joined(": ", name, f"{value} kg"))


def _remarks(remarks: list[Remark]) -> None:
    """Each remark once, with its dates. What was left out comes first."""
    dates = defaultdict(list)
    for each in sorted(remarks, key=lambda each: not each.left_out):
        dates[spoken(each.room), each.what, each.left_out].append(each.date.isoformat())
    for (house, what, left_out), own in list(dates.items())[:_MOST_REMARKS]:
        shown = ", ".join(own[:_MOST_DATES]) + f", … ({len(own)})" * (len(own) > _MOST_DATES)
        say(joined(": ", f"  {house} {shown}", msg("{what} (left out)", what=what) if left_out else what))
    if len(dates) > _MOST_REMARKS or any(len(own) > _MOST_DATES for own in dates.values()):
        say(_("--json, --report and a workbook from --out list all remarks."))


def campaign(result: Result[FactorJob, MeasuredFactor | Analysis]) -> None:
    """The columns, the houses and systems, the factor, the protocol and the remarks."""
    analysis = analysis_of(result.value)
    columns_read.show(analysis.readings, {column.key: column.name for column in COLUMNS})
    say(_("Emissions are per animal place per year, with vacancy.") + "\n")
    _houses(analysis.houses)
    if any(len(each.cases) > 1 or each.pairs() for each in analysis.systems):
        _systems(analysis.systems)
    if notes := analysis.on_intervals():
        say(joined(" ", *notes))
        say()
    if isinstance(result.value, MeasuredFactor):
        _factor(result.value)
    if analysis.questions:
        say(_("No factor: each sampling point is shown as a room of its own, until you say which is which."))
    elif not analysis.unmet:
        say(_("The campaign meets the protocol."))
    else:
        say(_("The campaign does not meet the protocol:"))
    for reason in () if analysis.questions else analysis.unmet:
        say(joined("", "  ", reason))
    if analysis.remarks:
        say("\n" + _("Days handled by rule") + ":")
    _remarks(analysis.remarks)
