"""A factor from a measuring campaign."""

from dataclasses import dataclass

import numpy as np

from stalfactor.answers import Json, Told
from stalfactor.campaigns.analysis import Analysis, System
from stalfactor.campaigns.estimates import TWO_HOUSES
from stalfactor.campaigns.house_means import LINE_BY_LINE, mean_of
from stalfactor.campaigns.protocol import NOT_MET
from stalfactor.errors import InputError
from stalfactor.factors import final_steps
from stalfactor.factors.factor import Factor
from stalfactor.messages import msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.categories import label
from stalfactor.schemas.job import Row
from stalfactor.schemas.legal_list import Listed
from stalfactor.schemas.setup import Setup
from stalfactor.units import PERCENT


@dataclass(kw_only=True)
class MeasuredFactor(Factor):
    """A factor with the analysis that it comes from, and any listed reference that it reduces."""

    analysis: Analysis
    applied_to: Listed | None = None

    @property
    def reference_factor(self) -> None:
        """No house is computed without its measures."""
        return None

    @property
    def reduction_pct(self) -> float | None:
        """The reduction against the control rooms, if there are any."""
        found = self.analysis.systems[0].reduction_pct()
        return found.mean if found else None

    @property
    def is_of_one_house(self) -> bool:
        """Whether it rests on one house. Any interval is then that of its days, and not of the system."""
        system = self.analysis.systems[0]
        return len(system.pairs() if self.applied_to else system.houses()) == 1

    def method_plain(self) -> Json:
        """The analysis, and how the factor follows from it."""
        listed = self.applied_to
        return {
            **self.analysis.plain(),
            "gives_level": self.gives_level,
            "applied_to": {"code": listed.code, "factor": float(listed.factor_kg)} if listed else None,
            LINE_BY_LINE: self.analysis.systems[0].line_by_line,
        }

    def messages(self) -> list[Told]:
        """Its warnings, which include those of the analysis, and the findings of that."""
        return [*super().messages(), *self.analysis.findings()]


def _mean(symbol: str, numbers: list[int]) -> str:
    return f"({' + '.join(f'{symbol}_{number}' for number in numbers)}) / {len(numbers)}"


def trace_of(system: System, campaign: Campaign, setup: Setup) -> Trace:
    """The values that gave a system's ammonia emission and its reduction, with one scope for each house."""
    trace = Trace("measured", setup.parameters.coefficients(system.cases[0].first.category))
    if campaign.vacancy_pct is not None:
        trace.given("vacancy", campaign.vacancy_pct, "vacancy_pct")
    trace.put("occupancy", system.cases[0].occupancy, "standard" if campaign.vacancy_pct is None else "")
    pairs, measured, paired = {pair.house: pair for pair in system.pairs()}, [], []
    for number, room in enumerate(system.cases, start=1):
        if not (mean := mean_of(days := room.counted())):
            continue
        own, house = trace.numbered(number), room.first.house
        values = np.array(
            [
                (each.day.places, each.flow_m3_h, each.room_mg_m3, each.inlet_mg_m3, each.value)
                for each in days
            ]
        )
        for column, symbol in enumerate(("places", "flow", "C_room", "C_inlet")):
            own.given(symbol, values[:, column : column + 1], house)
        own.put("E_day", values[:, -1:])
        own.put("E_mean", mean.mean)
        measured.append(number)
        if pair := pairs.get(house):
            own.given("E_case", pair.case_kg, house)
            own.given("E_control", pair.control_kg, house)
            own.put("R_house", pair.reduction_pct)
            paired.append(number)
    if not (overall := system.mean()):
        raise InputError(
            notice("no_ammonia_measured", "no day has an ammonia emission"),
            msg("Give nh3_ppm or nh3_mg_m3, with an inlet value."),
        )
    trace.put("E_house", overall.mean, formula=_mean("E_mean", measured))
    if reduction := system.reduction_pct():
        trace.put("R_mean", reduction.mean, formula=_mean("R_house", paired))
    return trace


def only_system(analysis: Analysis) -> System:
    """The one system that a campaign must have to give a factor."""
    analysis.refuse_guessed_rooms()
    if len(analysis.systems) != 1:
        raise InputError(
            notice(
                "campaign_of_several_systems",
                "the campaign covers {count} systems or categories",
                count=len(analysis.systems),
            ),
            msg("Give each its own campaign file."),
        )
    return analysis.systems[0]


def as_level(row: Row, campaign: Campaign, analysis: Analysis, setup: Setup) -> MeasuredFactor:
    """The mean of the houses of one system. A campaign that misses the protocol is only indicative."""
    system = only_system(analysis)
    run, met = trace_of(system, campaign, setup), not analysis.unmet
    trace = final_steps.conclude({"E_with": run, "E_without": run}, [], setup.rounding)
    basis = final_steps.basis("measured", [], row.indicative or not met)
    estimates = {"factor": system.mean(), "reduction_pct": system.reduction_pct()}
    return MeasuredFactor(
        row,
        "measured",
        system.cases[0].first.category,
        basis,
        trace,
        run,
        interval={key: found.interval for key, found in estimates.items() if found and found.interval},
        warnings=[*analysis.warnings, *([] if met else [NOT_MET])],
        analysis=analysis,
    )


def _apply_reduction(result: MeasuredFactor, listed: Listed, setup: Setup) -> None:
    """Recommend the listed reference less the measured reduction (Groenestein et al. 2014, section 4.4)."""
    trace, run, rounding = result.trace, result.model, setup.rounding
    del trace.entries["EF_recommended"]  # it is recorded again, after what it now follows from
    reduction = trace.link("reduction", run.number("R_mean"), run, "R_mean")
    level = trace.given("EF_listed", float(listed.factor_kg), f"{listed.origin.cited}, {listed.code}")
    factor = trace.put(
        "EF_anchored", level * (1 - reduction / PERCENT), formula="EF_listed * (1 - reduction / 100)"
    )
    rounded = trace.entries["EF_rounded"].formula.replace("(EF,", "(EF_anchored,")
    trace.put("EF_recommended", rounding.apply(factor), formula=rounded)
    if interval := result.interval.get("reduction_pct"):
        high, low = (max(0.0, level * (1 - each / PERCENT)) for each in interval)
        result.interval["anchored_factor"] = low, high
    result.applied_to = listed


def measured_factor(row: Row, campaign: Campaign, analysis: Analysis, setup: Setup) -> MeasuredFactor:
    """The factor of one system. Enough houses give a level; fewer, with control rooms, give a reduction."""
    result = as_level(row, campaign, analysis, setup)
    system, category = analysis.systems[0], analysis.systems[0].cases[0].first.category
    needed = result.model.coefficients.protocol_houses
    result.gives_level = system.locations >= needed
    if result.gives_level:
        return result
    listed = setup.listed.get(category) or campaign.listed.get(category)
    if system.pairs() and listed:
        _apply_reduction(result, listed, setup)
        return result
    result.basis = "indicative"
    if len(system.houses()) == 2:
        result.warnings.append(TWO_HOUSES)
    if system.pairs():
        result.warnings.append(
            notice(
                "no_listed_reference_to_reduce",
                "{category}: there is no listed reference to apply the reduction to. The measured level is "
                "only indicative, because a level needs {houses:g} houses.",
                category=label(category),
                houses=needed,
            )
        )
    return result


def analysis_of(answer: MeasuredFactor | Analysis) -> Analysis:
    """The analysis of a campaign, whether or not that gave a factor."""
    return answer.analysis if isinstance(answer, MeasuredFactor) else answer
