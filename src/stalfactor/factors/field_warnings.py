"""Warnings on the water, the feed and the trials of a weighed factor."""

import math
from collections.abc import Iterator, Sequence

from stalfactor import paths
from stalfactor.factors import built_in_measures, own_findings
from stalfactor.factors.design_steps import SetAside
from stalfactor.factors.weighed import Step, Weighed
from stalfactor.factors.weights import Tried, Weight, reduction_pct
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.pig import water
from stalfactor.pig.balances import channels
from stalfactor.pig.batch import mean_content
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.scenario import Scenario

_SAME_PCT = 1  # a difference in water or dry matter that is not worth a word
_MOST_KEYS = 3
_CIRCUMSTANCES = {
    "round.water_kg": msg("the drinking water"),
    "round": msg("the round"),
    "climate": msg("the climate"),
    "room": msg("the size of the room"),
    "diet": msg("other contents of the feed"),
    "floor": msg("a smaller wet floor"),
    "slurry": msg("the slurry's composition"),
    "channel": msg("the draining of upright channels"),
    "measured": msg("measured values"),
}


def _named(circumstances: Sequence[SetAside]) -> Message:
    """Some circumstances in words, each with its keys if those are few."""
    groups: dict[Message, dict[str, None]] = {}
    for each in circumstances:
        key = paths.spell(tuple(part for part in each.path if isinstance(part, str)))
        groups.setdefault(_CIRCUMSTANCES.get(key) or _CIRCUMSTANCES[str(each.path[0])], {})[key] = None
    return joined(
        ", ",
        *(
            joined(" ", name, f"({', '.join(keys)})") if len(keys) <= _MOST_KEYS else name
            for name, keys in groups.items()
        ),
    )


def _differs(first: float, second: float) -> bool:
    return not math.isclose(first, second, rel_tol=_SAME_PCT / 100)


def of_water(scenario: Scenario, bare: Trace, reference: Scenario) -> Iterator[Notice]:
    """About the water and the slurry of a scenario. `bare` is its run without measures."""
    p, given, stated = bare.coefficients, scenario.round.water_kg, scenario.slurry.dry_matter_g_kg
    used, found = bare.number("DWI_total"), bare.number("DM_drained")
    if scenario.states_water and stated is not None:
        yield notice(
            "water_and_dry_matter",
            "Both the water and the dry matter are given. The water counts, and gives {found:.0f} g/kg of "
            "dry matter instead of {stated:g}.",
            found=found,
            stated=stated,
        )
    if not scenario.states_water:
        if given not in (None, reference.round.water_kg) and _differs(given or 0, used):
            yield notice(
                "assumed_water_solved",
                "The {given:g} kg of drinking water is marked as assumed, so {used:.4g} kg is solved for "
                "instead. Take it out of ‘assumed’ if it was measured.",
                given=given,
                used=used,
            )
        if stated is None and used in water.bounds_kg(scenario, p):
            yield notice(
                "water_held_at_bound",
                "No water intake gives this house the standard {standard:g} g/kg of dry matter, so the water "
                "is held at {ratio:.1f} kg per kg of feed. Check the climate and the channels.",
                standard=p.standard_dry_matter,
                ratio=used / water.feed_kg(scenario),
            )
    if not p.valid_dry_matter_low <= found <= p.valid_dry_matter_high:
        yield notice(
            "unlikely_dry_matter",
            "The slurry has {found:.0f} g/kg of dry matter, where {low:g} to {high:g} is plausible. Check "
            "the drinking water and the dry matter, or leave both out.",
            found=found,
            low=p.valid_dry_matter_low,
            high=p.valid_dry_matter_high,
        )


def of_house(house: Scenario, run: Trace) -> Iterator[Notice]:
    """About the feed conversion of a house with its measures, and the clean water that it uses."""
    p, given = run.coefficients, house.round
    if "valid_feed_conversion_low" in p.parameters:
        conversion = water.feed_kg(house) / (given.end_weight_kg - given.start_weight_kg)
        if not p.valid_feed_conversion_low <= conversion <= p.valid_feed_conversion_high:
            yield notice(
                "unlikely_feed_conversion",
                "The feed conversion is {conversion:.2f} kg per kg of growth, where {low:g} to {high:g} is "
                "plausible. Check the feed and the weights.",
                conversion=conversion,
                low=p.valid_feed_conversion_low,
                high=p.valid_feed_conversion_high,
            )
    clean_kg = sum(
        channel.refill_water_kg * own.series("drained").sum()
        for channel, own in zip(house.channel, channels(run), strict=True)
        if channel.kind == "manure"
    )
    if clean_kg > (excreted_kg := run.series("S_W").sum()):
        yield notice(
            "much_clean_water",
            "The manure channels take {clean:.0f} kg of clean water a round, which is more than the "
            "{excreted:.0f} kg that the animal excretes. Check the water and how often they drain.",
            clean=float(clean_kg),
            excreted=float(excreted_kg),
        )


def _of_step(step: Step) -> Iterator[Notice]:
    p, name, trials = step.run.coefficients, STEPS[step.kind], step.weight.trials
    if step.is_untried:
        yield notice(
            "untried_step_earns_nothing",
            "No trial weighs {step}, so it earns nothing. Only the indicative factor has the model's "
            "{reduction:.0f}% for it.",
            step=name,
            reduction=step.model_reduction_pct,
        )
    elif not trials:
        yield notice(
            "step_without_trials", "No trial weighs {step}, so that step rests on the model alone.", step=name
        )
    elif abs(step.x) > step.reach:
        yield notice(
            "step_beyond_trials",
            "For {step} the design goes far beyond the trials: the model gives {reduction:.0f}%, and "
            "{largest:.0f}% for the largest trial.",
            step=name,
            reduction=step.model_reduction_pct,
            largest=reduction_pct(-step.largest_tried),
        )
    if step.kind == "protein":
        before, after = (mean_content(each, "crude_protein_g_kg") for each in (step.before, step.after))
        yield from built_in_measures.protein_warnings(round(before - after, 1), p)
        if step.after.category == "gestating_sows":
            yield notice(
                "protein_effect_in_sows",
                "Report 1086 (Aarnink et al. 2018) could not confirm the model's protein effect for sows, "
                "and no trial here had sows.",
            )
    if step.kind == "acidifying_feed":
        if step.after.category == "weaned_piglets":
            yield notice(
                "benzoic_acid_in_piglets",
                "In piglets the trial of Aarnink et al. (2018) found no effect of 5 g/kg benzoic acid.",
            )
        if step.after.measured != step.before.measured:
            yield notice(
                "ph_drops_as_given",
                "The drops in pH are taken as they are given. They must be measured against a control.",
            )
    yield from of_own_trials(step.weight)


def _distance(each: Tried, weight: Weight) -> float:
    return abs(each.y - weight.value * each.x) / math.hypot(weight.spread(each.x), each.s)


def of_own_trials(weight: Weight) -> Iterator[Notice]:
    """About the trials that a user added to a weight."""
    own = [each for each in weight.trials if each.trial.own]
    if own:
        yield notice(
            "own_trials_move_weight",
            "Added trials ({ids}) move the weight for {step} from {old:.3f} to {new:.3f}.",
            ids=", ".join(each.trial.id for each in own),
            step=STEPS[weight.kind],
            old=weight.built_in.value,
            new=weight.value,
        )
    for each in own:
        trial = each.trial
        if _distance(each, weight.built_in) > weight.p.valid_trial_distance:
            yield notice(
                "own_trial_outlying",
                "Trial '{id}' found {found:g}%, where the other trials lead to {expected:.0f}%. Check it.",
                id=trial.id,
                found=trial.reduction_pct,
                expected=reduction_pct(weight.built_in.value * each.x),
            )
        if each.unlike:
            yield notice(
                "own_trial_confounded",
                "In trial '{id}' the control and the case also differ in {inputs}. The whole reduction is "
                "credited to {step} all the same.",
                id=trial.id,
                inputs=_named(each.unlike),
                step=STEPS[weight.kind],
            )
        if 0 < trial.reduction_pct < 1:
            yield notice(
                "own_trial_fraction",
                "Trial '{id}' has a reduction of {found:g}%. Is that a fraction for a percentage?",
                id=trial.id,
                found=trial.reduction_pct,
            )


def of_weighing(weighed: Weighed) -> Iterator[Notice]:
    """About the steps of a weighed factor, its scrubber, and what was set aside."""
    yield from own_findings.warnings(weighed)
    yield from weighed.doubts
    yield from weighed.idle
    for step in () if weighed.stands_alone else weighed.steps:
        yield from _of_step(step)
    if weighed.is_held_by_channels:
        yield notice(
            "held_to_channels_share",
            "Treating the slurry removes no more than the channels emit, so it earns their share of "
            "{share:.1f}% and no more.",
            share=weighed.channels_pct,
        )
    if any(each.path[0] == "channel" for each in weighed.set_aside) and not weighed.stands_alone:
        yield notice(
            "draining_not_judged",
            "In an upright manure channel the draining and the residue per m² are taken from the reference "
            "housing. The model cannot judge frequent removal, on which trials disagree even in sign. That "
            "takes a measure of kind other, with a measurement of the whole system as [[own_trial]].",
        )
    if (scrubber := weighed.scrubber) and scrubber.removal_pct and not scrubber.removal_range_pct:
        yield notice(
            "scrubber_without_range",
            "The scrubber's removal has no range, so the interval takes it as certain. Give "
            "removal_range_pct.",
        )
    if weighed.set_aside:
        yield set_aside(weighed.set_aside)


def set_aside(circumstances: Sequence[SetAside]) -> Notice:
    """The names of the circumstances that earn nothing."""
    return notice(
        "circumstances_set_aside",
        "These circumstances are set aside, and neither earn nor cost anything: {inputs}.",
        inputs=_named(circumstances),
    )


def not_told_apart(circumstances: Sequence[SetAside]) -> Notice:
    """Why the slurry model recommends nothing for a design in other circumstances."""
    return notice(
        "slurry_model_credits_circumstances",
        "No factor is recommended, because the slurry model would also credit these circumstances: {inputs}. "
        "Use the pig-house model.",
        inputs=_named(circumstances),
    )
