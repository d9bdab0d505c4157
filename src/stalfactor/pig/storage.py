"""A channel through the round: draining, and the stock that one round leaves to the next."""

from dataclasses import dataclass, is_dataclass, replace
from typing import Any

import numpy as np

from stalfactor.modelling.elementwise import anywhere, smaller, where
from stalfactor.modelling.trace import Trace
from stalfactor.pig.channel import ChannelDay, Setting, Stock, advance
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import Array

_TRACE_KG = 1e-30  # keeps an empty channel from dividing by zero
# Skipping ahead saves rounds. Whether a stock has settled is always judged on a real round.
_LEAP_AFTER = (3, 5)
_SLOWEST = 0.8
_STOCK_SYMBOLS = ("water", "dry", "faecal", "N_org", "TAN", "refill")


@dataclass(frozen=True)
class Draining:
    """When a channel is drained and what stays in it. A rule that does not apply is infinite."""

    every_days: Array
    at_surface_m2: Array
    residual_kg: Array
    refill_kg: Array


@dataclass(frozen=True)
class Outcome:
    """The totals of one round, in kg."""

    surface_n_kg: Array
    wall_n_kg: Array
    slurry_n_kg: Array  # drained, plus the change in stock
    drained_dry_kg: Array
    drained_kg: Array
    carried: Stock
    diary: list[tuple[Stock, ChannelDay, Array, Array]]


def _drained(stock: Stock, kept: Array, refill_kg: Array) -> Stock:
    water, dry, faecal, organic_n, tan, refill = (part * kept for part in stock)
    return Stock(water + refill_kg + _TRACE_KG, dry, faecal, organic_n, tan, refill + refill_kg)


def _round(start: Stock, setting: Setting, draining: Draining, p: Coefficients, recording: bool) -> Outcome:
    stock, days = start, len(setting.ph_base)
    surface, wall, slurry, drained_dry, drained = (start.tan * 0.0 for _ in range(5))
    next_due = draining.every_days
    by_interval, by_surface = np.isfinite(next_due).any(), np.isfinite(draining.at_surface_m2).any()
    diary: list[tuple[Stock, ChannelDay, Any, Any]] = []
    for day in range(days):
        morning = stock
        stock, today = advance(morning, day, setting, p)
        surface += today.N_surface
        if setting.has_wet_walls:
            wall += today.N_wall
        due = (setting.shape.capacity_kg if day < days - 1 else 0.0) <= today.M
        if by_interval:
            due |= next_due <= day + 1
        if by_surface:
            due |= today.A_surface >= draining.at_surface_m2
        kept: Any = 1.0
        if anywhere(due):
            kept = where(due, smaller(1.0, draining.residual_kg / today.M_end), 1.0)
            slurry += (stock.tan + stock.organic_n) * (1 - kept)
            drained_dry += stock.dry * (1 - kept)
            drained += today.M_end * (1 - kept)
            stock = _drained(stock, kept, draining.refill_kg * due)
            next_due = where(due, day + 1 + draining.every_days, next_due)
        if recording:
            diary.append((morning, today, due * 1.0, kept))
    slurry += stock.tan + stock.organic_n - start.tan - start.organic_n
    return Outcome(surface, wall, slurry, drained_dry, drained, stock, diary)


def _floats(value: Any) -> Any:
    """The arrays of a single member as floats, and its daily values as lists of them."""
    if isinstance(value, np.ndarray):
        return value[:, 0].tolist() if value.ndim == 2 else float(value.item())
    if isinstance(value, Stock):
        return Stock(*map(_floats, value))
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{name: _floats(part) for name, part in vars(value).items()})
    return value


def _first_stock(setting: Setting, draining: Draining, members: int) -> Stock:
    """A first guess: the residue is the fresh slurry of the middle of the round."""
    middle = len(setting.ph_base) // 2
    fresh = Stock(*(np.broadcast_to(part[middle], members) for part in setting.load))
    return _drained(fresh, draining.residual_kg / (fresh.water + fresh.dry + _TRACE_KG), draining.refill_kg)


def _leap(first: Array, second: Array, third: Array) -> Array:
    """Where three stocks in a row are heading, if they close in steadily (Aitken's extrapolation)."""
    before, after = second - first, third - second
    steady = (before * after > 0) & (np.abs(after) < _SLOWEST * np.abs(before))
    ahead = third + np.divide(after * after, before - after, out=np.zeros_like(after), where=steady)
    return np.maximum(ahead, third / 2)


def settle(
    setting: Setting, draining: Draining, p: Coefficients, members: int, trace: Trace, forms: dict[str, str]
) -> Outcome:
    """Repeat the round, each time from what the last one left, until it repeats itself.

    A member that has settled keeps its starting stock, so its result does not depend on the others.
    `forms` names the variants of the equations that the setting stands for.
    """
    start = _first_stock(setting, draining, members)
    earlier = np.full(members, np.inf)
    settled, rounds = np.zeros(members, dtype=bool), np.zeros(members)
    previous = start
    alone = members == 1 and not any(isinstance(value, np.ndarray) for value in vars(p).values())
    if alone:
        setting, draining = _floats(setting), _floats(draining)
    for number in range(1, max(1, int(p.max_rounds)) + 1):
        outcome = _round(_floats(start) if alone else start, setting, draining, p, trace.recording)
        rounds += ~settled
        emitted = outcome.surface_n_kg + outcome.wall_n_kg
        drift = np.abs(outcome.carried.tan - start.tan) + np.abs(outcome.carried.organic_n - start.organic_n)
        steady = np.abs(emitted - earlier) <= p.settle_tolerance * emitted
        settled |= steady & (drift <= p.settle_tolerance * (emitted + outcome.slurry_n_kg))
        if settled.all():
            break
        carried = (
            Stock(*map(_leap, previous, start, outcome.carried)) if number in _LEAP_AFTER else outcome.carried
        )
        previous = start
        start = Stock(*(np.where(settled, old, new) for old, new in zip(start, carried, strict=True)))
        earlier = emitted
    if trace.recording:
        _record(outcome, trace, forms, alone)
        trace.put("rounds", rounds)
        trace.put("settled", settled.astype(float))
    return outcome


def _record(outcome: Outcome, trace: Trace, forms: dict[str, str], alone: bool) -> None:
    def stacked(values: tuple[Array, ...]) -> Array:
        return np.array(values)[:, None] if alone else np.array(np.broadcast_arrays(*values, np.ones(1))[:-1])

    mornings, days, drained, kept = zip(*outcome.diary, strict=True)
    for symbol, values in zip(_STOCK_SYMBOLS, zip(*mornings, strict=True), strict=True):
        trace.put(symbol, stacked(values))
    for symbol, values in zip(ChannelDay._fields, zip(*days, strict=True), strict=True):
        trace.put(symbol, stacked(values), forms.get(symbol, ""))
    trace.put("drained", stacked(drained))
    trace.put("kept", stacked(kept))
