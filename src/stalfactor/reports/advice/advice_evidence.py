"""The section of an advice that says how strong the evidence is."""

from collections.abc import Iterator, Sequence

from stalfactor.advice.factor_advice import Advice
from stalfactor.campaigns.estimates import ONE_HOUSE
from stalfactor.factors.by_measurement import MeasuredFactor
from stalfactor.factors.factor import METHODS
from stalfactor.factors.weighed import Weighed
from stalfactor.messages import Message, joined, msg
from stalfactor.reports.advice.advice_blocks import (
    Block,
    Clipped,
    Figure,
    Paragraph,
    heading,
    sentences,
)
from stalfactor.reports.formats.figure_references import Ref
from stalfactor.reports.parts.sources import citation
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.trials import DESIGNS

_MOST_TRIALS = 2  # that are named one by one
_SOURCE = 110  # the most characters of a trial's source


def _by_trials(weighed: Weighed) -> Iterator[Message]:
    tried = [step for step in weighed.steps if not step.is_untried and step.weight.trials]
    if tried:
        counts = [
            msg("{step}: {count}", step=STEPS[each.kind], count=len(each.weight.studies)) for each in tried
        ]
        yield msg(
            "The reduction was computed with a model and weighed by published studies (their number for "
            "{counts}). That evidence is thin, and mostly read as an abstract or second-hand.",
            counts=joined("; ", *counts),
        )
    elif not weighed.steps:
        yield msg("The design of the house is that of the reference housing, whose factor is taken as given.")
    else:
        yield msg("No trial weighs the design, so the house keeps the factor of the reference housing.")


def _by_own_trials(weighed: Weighed, r: Ref) -> Iterator[Message]:
    trials = weighed.own_trials
    if not trials:
        return
    if len(trials) > _MOST_TRIALS:
        yield msg(
            "Together, {count} trials of the system itself found a reduction of {reduction}%.",
            count=len(trials),
            reduction=Figure(r["combined"]["own_reduction_pct"], "f0"),
        )
    for each, own in zip(trials if len(trials) <= _MOST_TRIALS else (), r["own_trials"], strict=False):
        yield msg(
            "A reduction of {reduction}% was measured on the system itself (houses: {houses}; {design}; "
            "source: {cited}).",
            reduction=Figure(own["reduction_pct"], "f0"),
            houses=Figure(own["houses"]),
            design=DESIGNS[each.design],
            cited=Clipped(each.source, _SOURCE),
        )
    if weighed.stands_alone:
        yield msg("The factor rests on those measurements alone.")
    else:
        share = Figure(r["combined"]["own_share_pct"], "f0")
        yield msg("Those measurements count for {share}% in the factor.", share=share)
    if all(each.is_checked for each in trials):
        yield msg("They meet the measuring protocol.")


def _grounds(advice: Advice, r: Ref) -> Iterator[Message]:
    factor = advice.factor
    if isinstance(factor, MeasuredFactor):
        own = factor.analysis.systems[0]
        yield msg(
            "The factor rests on measurements (houses: {houses}; with a control room: {paired}).",
            houses=Figure(r["systems"][0]["houses"]),
            paired=len(own.pairs()),
        )
        yield (
            msg("They do not meet the measuring protocol.")
            if factor.analysis.unmet
            else msg("They meet the measuring protocol.")
        )
        yield (
            msg("The interval covers the spread of the measurements, not an error that all of them share.")
            if advice.interval
            else ONE_HOUSE
            if factor.is_of_one_house
            else msg("They give no interval.")
        )
    elif factor.row.derivation:
        yield msg(
            "The factor was not measured, but follows by {method} from that of another category "
            "(Groenestein et al. 2014). That assumes that both emit alike per kg of ammoniacal nitrogen "
            "(TAN) and per m² of pit. The interval covers only the ranges on the inputs, so the true "
            "uncertainty is larger.",
            method=METHODS[factor.method],
        )
        target = factor.row.derivation.target
        yield msg(
            "It takes an excretion of {tan:.4g} kg TAN a year ({cited}), and a vacancy of {vacancy:g}%.",
            tan=target.tan_kg,
            cited=Clipped(citation(target.tan_source), _SOURCE)
            if target.tan_source
            else msg("given without a source"),
            vacancy=target.vacancy_pct or 0,
        )
    elif factor.weighed:
        if factor.weighed.lacks_own_trial:
            yield msg("A factor needs a measurement of the whole system, as in the measuring plan below.")
        elif not factor.weighed.stands_alone:
            yield from _by_trials(factor.weighed)
        yield from _by_own_trials(factor.weighed, r["weighed"])
        if advice.interval:
            yield msg(
                "The interval covers the reduction, not the reference's factor or the spread between farms."
            )
    else:
        yield msg(
            "The factor follows from the {method} alone. No trial weighs it, so its interval is too narrow.",
            method=METHODS[factor.method],
        )
    if any(each.step in ("air_scrubber", "declared_reduction") for each in advice.conditions):
        yield msg("A declared removal or reduction was taken as given.")
    if advice.lacks_scrubber_floor:
        yield msg(
            "The legal floor under a scrubber (Omgevingsregeling art. 4.6) was not applied, and would raise "
            "the factor."
        )


def evidence(advice: Advice, r: Ref, points: Sequence[Message], left_out: int) -> Iterator[Block]:
    """How strong the evidence is, with its doubts. `left_out` counts the remarks that had no room."""
    yield heading(msg("Strength of the evidence"))
    yield sentences(*_grounds(advice, r))
    yield from (Paragraph(each, "point") for each in points)
    if left_out:
        yield Paragraph(msg("The annexes have {count} more remark(s).", count=left_out), "point")
