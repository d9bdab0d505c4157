"""Monte Carlo draws, with their 95% interval and the influence of each input.

Each uncertain quantity has its own stream, named after it. So a system and its reference get the same
draws, the first n draws do not depend on how many follow, and a new parameter changes no other's draws.
numpy promises that the streams of `RandomState` never change, which a stored report relies on.
"""

import zlib
from collections.abc import Mapping

import numpy as np

from stalfactor.schemas.parameters import Parameter
from stalfactor.units import Array

_TAILS_PCT = (2.5, 97.5)
_NOISE_SIGMAS = 3


def _stream(name: str, seed: int) -> np.random.RandomState:
    return np.random.RandomState([seed, zlib.crc32(name.encode())])


def uniform(name: str, low: float, high: float, count: int, seed: int) -> Array:
    """Draws spread evenly over a range."""
    return low + (high - low) * _stream(name, seed).random_sample(count)


def of_parameter(name: str, parameter: Parameter, count: int, seed: int) -> Array:
    """The draws of a parameter. A normal draw outside the bounds is drawn again."""
    low, high = parameter.low or 0.0, parameter.high or 0.0
    if parameter.draw == "uniform":
        return uniform(name, low, high, count, seed)
    stream, kept = _stream(name, seed), np.empty(0)
    while kept.size < count:
        values = stream.normal(parameter.value, parameter.se or 0.0, count)
        kept = np.concatenate([kept, values[(values >= low) & (values <= high)]])
    return kept[:count]


def interval(values: Array | float) -> tuple[float, float]:
    """The middle 95% of the draws."""
    low, high = np.percentile(values, _TAILS_PCT)
    return float(low), float(high)


def _ranks(values: Array) -> Array:
    ranks = np.empty(values.size)
    ranks[np.argsort(values, kind="stable")] = np.arange(values.size)
    return ranks - ranks.mean()


def influence(inputs: Mapping[str, Array], outcome: Array | float) -> dict[str, float]:
    """The rank correlation of each input with the outcome, strongest first, without what chance explains."""
    values = np.ravel(outcome)
    if values.size < 3 or np.ptp(values) <= 1e-9 * np.abs(values).max():
        return {}
    ranks = _ranks(values)
    found = {
        name: float((_ranks(drawn) * ranks).sum() / (ranks * ranks).sum())
        for name, drawn in inputs.items()
        if np.ptp(drawn)
    }
    noise = min(0.5, _NOISE_SIGMAS / values.size**0.5)
    return {
        name: found[name]
        for name in sorted(found, key=lambda name: -abs(found[name]))
        if abs(found[name]) >= noise
    }
