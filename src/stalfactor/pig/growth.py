"""Weight, feed and drinking water through the round (Aarnink et al. 2018, eq. 2, 49 and 54)."""

from dataclasses import dataclass

import numpy as np

from stalfactor.pig.batch import Batch, by_phase, total
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import Array


@dataclass(frozen=True)
class Growth:
    """The animal's daily course."""

    midday: Array
    weight_kg: Array
    gain_kg: Array
    feed_kg: Array
    drinking_kg: Array


def gompertz(age_d: Array, rate: Array, turning_age_d: Array) -> Array:
    """The share of the asymptote that is reached at an age (eq. 2)."""
    return np.exp(-np.exp(-rate * (age_d - turning_age_d)))


def exponential_share(day: Array, days: Array, acceleration: Array) -> Array:
    """The share of a piglet's total that is reached at the end of a day (eq. 49)."""
    return (acceleration**day - 1) / (acceleration**days - 1)


def water_to_feed(day: Array, p: Coefficients) -> Array:
    """A sow's drinking water per kg of feed (eq. 54), held beyond the days it was fitted on."""
    t = np.minimum(day, p.sow_water_last_day)
    return (
        p.sow_water_4 * t**4 + p.sow_water_3 * t**3 + p.sow_water_2 * t**2 + p.sow_water_1 * t + p.sow_water_0
    )


def grow(batch: Batch, p: Coefficients) -> Growth:
    """Follow the curves of the batch's category."""
    trace, category = batch.trace, batch.first.category
    day = trace.put("d", batch.day)
    midday = trace.put("t", day - 0.5)
    days = batch.number("D", "round.days")
    start = batch.number("W_start", "round.start_weight_kg")
    end = batch.number("W_end", "round.end_weight_kg")
    if category == "fattening_pigs":
        shape = trace.put("u", np.log(end / start) / (1 - np.exp(-p.growth_rate * days)))
        mature = trace.put("W_m", start * np.exp(shape))
        age = trace.put("age_0", p.growth_turning_age - np.log(shape) / p.growth_rate)
        ends = [mature * gompertz(age + at, p.growth_rate, p.growth_turning_age) for at in (day - 1, day)]
        feed, water = _gompertz_intake(batch, p, age, days)
    elif category == "weaned_piglets":
        ends = [
            start + (end - start) * exponential_share(at, days, p.growth_acceleration)
            for at in (day - 1, day)
        ]
        feed, water = _piglet_intake(batch, p, days)
    else:
        ends = [start + (end - start) * at / days for at in (day - 1, day)]
        feed, water = _sow_intake(batch, p, midday, days)
    before, after = trace.put("W_0", ends[0], category), trace.put("W_1", ends[1], category)
    return Growth(midday, trace.put("W", (before + after) / 2), trace.put("G", after - before), feed, water)


def _gompertz_intake(batch: Batch, p: Coefficients, age: Array, days: Array) -> tuple[Array, Array]:
    def intake(symbol: str, place: str, rate: Array, turning: Array) -> Array:
        span = gompertz(age + days, rate, turning) - gompertz(age, rate, turning)
        asymptote = batch.trace.put(f"{symbol}_m", batch.number(f"{symbol}_total", place) / span)
        share = gompertz(age + batch.day, rate, turning) - gompertz(age + batch.day - 1, rate, turning)
        return batch.trace.put(symbol, asymptote * share)

    return (
        intake("FI", "round.feed_kg", p.feed_rate, p.feed_turning_age),
        intake("DWI", "round.water_kg", p.water_rate, p.water_turning_age),
    )


def _piglet_intake(batch: Batch, p: Coefficients, days: Array) -> tuple[Array, Array]:
    def intake(symbol: str, place: str, acceleration: Array) -> Array:
        share = exponential_share(batch.day, days, acceleration) - exponential_share(
            batch.day - 1, days, acceleration
        )
        return batch.trace.put(symbol, batch.number(f"{symbol}_total", place) * share, "weaned_piglets")

    return intake("FI", "round.feed_kg", p.feed_acceleration), intake(
        "DWI", "round.water_kg", p.water_acceleration
    )


def _sow_intake(batch: Batch, p: Coefficients, midday: Array, days: Array) -> tuple[Array, Array]:
    trace, given = batch.trace, batch.first.round
    if not given.feed_schedule:
        feed = trace.put(
            "FI", batch.number("FI_total", "round.feed_kg") / days * np.ones_like(midday), "flat"
        )
    else:
        plan = batch.gather(lambda house: by_phase(house.round.feed_schedule, "kg_d", given.days))
        trace.given("FI_plan", plan, "round.feed_schedule")
        if given.feed_kg is None:
            feed = trace.put("FI", plan, "schedule")
        else:
            feed = trace.put("FI", plan * batch.number("FI_total", "round.feed_kg") / total(plan), "scaled")
    water = trace.put("WtoF", water_to_feed(midday, p)) * feed
    if given.water_kg is None:
        return feed, trace.put("DWI", water, "gestating_sows")
    trace.put("DWI_curve", water)
    return feed, trace.put(
        "DWI", water * batch.number("DWI_total", "round.water_kg") / total(water), "scaled"
    )
