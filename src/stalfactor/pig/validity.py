"""Warnings for a run that uses a regression outside its range, or reaches one of the model's limits."""

from collections.abc import Iterator

import numpy as np

from stalfactor.messages import Notice, notice
from stalfactor.modelling.trace import Trace
from stalfactor.pig.balances import channels
from stalfactor.pig.excretion import MINERALS
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import Array


def warnings(house: Scenario, trace: Trace) -> list[Notice]:
    """The warnings of one member's run."""
    return [*_animal(house, trace), *_room(house, trace), *_channels(trace)]


def notes(house: Scenario, trace: Trace) -> Iterator[Notice]:
    """The stops that an ordinary run meets."""
    p, free = trace.coefficients, trace.series("Bp_free")
    if house.category == "gestating_sows" and house.round.days > p.sow_water_last_day:
        yield notice(
            "water_ratio_held",
            "Eq. 54 (water per kg of feed) is held at its value for day {day:g}.",
            day=p.sow_water_last_day,
        )
    if days := int((free > p.max_protein_gain).sum()):
        yield notice(
            "protein_deposition_held",
            "On {days} days protein deposition is held at its maximum of {most:g} kg/d.",
            days=days,
            most=p.max_protein_gain,
        )
    if house.slurry.acidified_ph is not None and house.slurry.acidified_ph < p.valid_ph_low:
        yield notice(
            "acidified_slurry_underrated",
            "Eq. 47 gives acidified slurry too high a surface pH, so the model alone underrates its effect.",
        )


def _outside(values: Array, low: float, high: float) -> int:
    return int(((values < low) | (values > high)).sum())


def _animal(house: Scenario, trace: Trace) -> Iterator[Notice]:
    p = trace.coefficients
    if days := _outside(trace.series("W"), p.valid_weight_low, p.valid_weight_high):
        yield notice(
            "weight_outside_range",
            "On {days} days the weight is outside {low:g}–{high:g} kg, the range for this category's curves.",
            days=days,
            low=p.valid_weight_low,
            high=p.valid_weight_high,
        )
    if "FI_plan" in trace and house.round.feed_kg is not None:
        planned = float(trace.series("FI_plan").sum())
        if not np.isclose(planned, house.round.feed_kg, rtol=0.005):
            yield notice(
                "feed_schedule_scaled",
                "The feed schedule adds up to {planned:.1f} kg and is scaled to the given total of "
                "{given:g} kg.",
                planned=planned,
                given=house.round.feed_kg,
            )
    free = trace.series("Bp_free")
    if days := int((trace.series("U_N") <= 0).sum()):
        yield notice(
            "protein_limits_growth",
            "On {days} days all digested protein is laid down, so the feed may not support this growth.",
            days=days,
        )
    if days := int((free < 0).sum()):
        yield notice(
            "energy_exceeds_growth",
            "On {days} days the feed gives more energy than this growth can hold; no protein is laid down.",
            days=days,
        )
    for symbol in MINERALS:
        if f"S_{symbol}" in trace and (trace.series(f"S_{symbol}") < 0).any():
            yield notice(
                "mineral_retention_exceeds_feed",
                "The animal retains more {mineral} than the feed gives (eq. 27–29).",
                mineral=symbol,
            )


def _room(house: Scenario, trace: Trace) -> Iterator[Notice]:
    p = trace.coefficients
    if days := _outside(trace.series("T"), p.valid_temperature_low, p.valid_temperature_high):
        yield notice(
            "temperature_outside_range",
            "On {days} days the room is outside {low:g}–{high:g} °C, so the temperature regressions (eq. "
            "19, 38, 39, 53, 56) are extrapolated.",
            days=days,
            low=p.valid_temperature_low,
            high=p.valid_temperature_high,
        )
    fastest = float(trace.series("v_pit").max())
    if house.measured.pit_air_speed_m_s is None and fastest > p.valid_pit_air_speed:
        yield notice(
            "pit_air_speed_high",
            "Eq. 36 gives up to {speed:.2f} m/s over the pit and overshoots at such high ventilation; "
            "measure the air speed.",
            speed=fastest,
        )
    if _outside(trace.series("pH_urine"), p.valid_ph_low, p.valid_ph_high):
        yield notice(
            "urine_ph_outside_range",
            "The urine pH is outside {low:g}–{high:g}, where eq. 47 underrates the effect of pH.",
            low=p.valid_ph_low,
            high=p.valid_ph_high,
        )
    potential = trace.series("U_pot")
    if days := int(((trace.series("N_floor") >= potential) & (potential > 0)).sum()):
        yield notice(
            "floor_emits_all_ammonium",
            "On {days} days the floor emits all the ammonium in the urine; check the wet area.",
            days=days,
        )


def _channels(trace: Trace) -> Iterator[Notice]:
    p = trace.coefficients
    for number, channel in enumerate(channels(trace), start=1):
        days = _outside(channel.series("pH_bulk"), p.valid_ph_low, p.valid_ph_high)
        if days and "pH_held" not in channel:
            yield notice(
                "channel_ph_outside_range",
                "Channel {number}: on {days} days the pH is outside {low:g}–{high:g}, where eq. 46 and 47 "
                "are extrapolated; acidified slurry is underrated.",
                number=number,
                days=days,
                low=p.valid_ph_low,
                high=p.valid_ph_high,
            )
        if days := int((channel.series("M") >= channel.number("M_max")).sum()):
            yield notice(
                "channel_runs_full",
                "Channel {number} runs full and is drained on {days} days.",
                number=number,
                days=days,
            )
        if not channel.number("settled"):
            yield notice(
                "channel_not_settled",
                "Channel {number} has not settled after {rounds:g} rounds; the last round is used.",
                number=number,
                rounds=p.max_rounds,
            )
