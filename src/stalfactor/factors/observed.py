"""A factor from a measuring campaign."""

from dataclasses import dataclass

import numpy as np

from stalfactor.errors import InputError
from stalfactor.factors import conclusion
from stalfactor.factors.result import Factor
from stalfactor.measured.campaign import Analysis, System, analyse, mean_of
from stalfactor.messages import msg
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.jobs import Row
from stalfactor.schemas.setup import Setup
from stalfactor.trace import Trace


@dataclass(kw_only=True)
class MeasuredFactor(Factor):
    """A factor with the analysis that it comes from."""

    analysis: Analysis


def analysis_of(campaign: Campaign, setup: Setup) -> Analysis:
    """The analysis of a campaign, by the rules of a setup."""
    return analyse(campaign, setup.parameters)


def trace_of(system: System, campaign: Campaign, setup: Setup) -> Trace:
    """The values that gave a system's ammonia emission, with one scope for each house."""
    trace = Trace("measured", setup.parameters.coefficients(system.cases[0].first.category))
    if campaign.vacancy_pct is not None:
        trace.given("vacancy", campaign.vacancy_pct, "vacancy_pct")
    trace.put("occupancy", system.cases[0].occupancy, "standard" if campaign.vacancy_pct is None else "")
    names = []
    for number, room in enumerate(system.cases, start=1):
        if not (mean := mean_of(days := room.counted())):
            continue
        own = trace.numbered(number)
        values = np.array(
            [
                (each.day.places, each.flow_m3_h, each.room_mg_m3, each.inlet_mg_m3, each.value)
                for each in days
            ]
        )
        for column, symbol in enumerate(("places", "flow", "C_room", "C_inlet")):
            own.given(symbol, values[:, column : column + 1], room.first.house)
        own.put("E_day", values[:, -1:])
        own.put("E_mean", mean.mean)
        names.append(f"E_mean_{number}")
    if not (overall := system.mean()):
        raise InputError("no day has an ammonia emission", "Give nh3_ppm or nh3_mg_m3, with an inlet value.")
    trace.put("E_house", overall.mean, formula=f"({' + '.join(names)}) / {len(names)}")
    return trace


def observed(row: Row, campaign: Campaign, analysis: Analysis, setup: Setup) -> MeasuredFactor:
    """The mean of the houses of one system. A campaign that misses the protocol is only indicative."""
    if len(analysis.systems) > 1:
        raise InputError(
            f"the campaign covers {len(analysis.systems)} systems or categories",
            "Give each its own campaign file.",
        )
    system = analysis.systems[0]
    run, details = trace_of(system, campaign, setup), analysis.plain()
    met = details["protocol"]["met"]
    trace = conclusion.conclude({"E_with": run, "E_without": run}, [], setup.rounding)
    basis = conclusion.basis("measured", [], row.indicative or not met)
    warnings = [
        *analysis.warnings,
        *([] if met else [msg("The campaign does not meet the measuring protocol.")]),
    ]
    result = MeasuredFactor(
        row,
        "measured",
        system.cases[0].first.category,
        basis,
        trace,
        run,
        warnings=warnings,
        details=details,
        analysis=analysis,
    )
    summary = details["systems"][0]
    result.interval = {
        key: summary[name]
        for key, name in (("factor", "interval"), ("reduction_pct", "reduction_interval"))
        if summary[name]
    }
    result.details |= {"reduction_pct": summary["reduction_pct"], "reference_factor": None}
    return result
