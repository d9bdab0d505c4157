"""A factor without its feed steps. Annex VI lists no feed measure, so those count for no maximum value."""

import math

from stalfactor.factors import design_steps, weighed
from stalfactor.factors.calculator import Calculator
from stalfactor.factors.factor import Factor
from stalfactor.factors.methods import computed
from stalfactor.schemas.measures.measure import FEED


def _scrubbed(found: weighed.Weighed, house: float, upper: float) -> tuple[float, float]:
    scrubber = found.scrubber
    if not (scrubber and scrubber.removal_pct):
        return house, upper
    least = (scrubber.removal_range_pct or [scrubber.removal_pct])[0]
    return weighed.scrubbed(found.trace, house, scrubber.removal_pct), weighed.scrubbed(
        found.trace, upper, least
    )


def _weighed(factor: Factor, found: weighed.Weighed, calculator: Calculator) -> tuple[float, float] | None:
    if not any(step.kind in FEED for step in found.steps):
        return None
    point, reference = found.trace.coefficients.normal_point, factor.houses["E_reference"]
    if found.combined:  # the houses were measured with their feed
        fed = [step for step in found.steps if step.kind in FEED and step.effect < 0]
        feed, whole = sum(step.effect for step in fed), sum(step.effect for step in found.steps)
        if not found.others and all(step.kind in FEED for step in found.steps):
            return _scrubbed(found, found.level, found.level)
        # The feed gets its weighed effect, or its share of what was measured if that is more.
        share = 0 if found.others or whole >= 0 else min(feed / whole, 1)
        effect = found.combined.effect - min(feed, share * found.combined.effect)
        reach = point * math.hypot(found.combined.spread, *(step.spread for step in fed))
        return _scrubbed(found, found.level * math.exp(effect), found.level * math.exp(effect + reach))
    house = factor.houses["E_with"].changed(diet=reference.diet, measured=reference.measured)
    steps = list(weighed.steps_of(house, reference, calculator))
    own, upper = (found.level * math.exp(weighed.effect_of(steps, reach)) for reach in (0, point))
    return _scrubbed(found, own, upper)


def without_feed(factor: Factor, calculator: Calculator) -> tuple[float, float | None] | None:
    """The factor with the reference's feed, and the upper end of its interval. None if it has that feed."""
    if factor.weighed:
        return _weighed(factor, factor.weighed, calculator)
    row = factor.row
    if row.scenario and factor.method == "pig_model":
        house, reference = factor.houses["E_with"], factor.houses["E_reference"]
        if not design_steps.steps(house, reference).keys() & FEED:
            return None
        fed = calculator.emission(house.changed(diet=reference.diet, measured=reference.measured))
        scaled = factor.trace.number("EF_listed") * fed / calculator.emission(reference)
        if "floor_share" not in factor.trace:
            return scaled, None
        return weighed.scrubbed(factor.trace, scaled, factor.trace.number("removal")), None
    subject = row.scenario or row.slurry
    if not subject or not any(each.evidence in FEED for each in subject.measure):
        return None
    bare = subject.changed(measure=[each for each in subject.measure if each.evidence not in FEED])
    other = computed(row.changed(**{"scenario" if row.scenario else "slurry": bare}), calculator)
    return other.best, other.recommended_interval and other.recommended_interval[1]
