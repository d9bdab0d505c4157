"""The listed systems that share most steps with a design. Their factors are shown, and never weighed in."""

from collections.abc import Sequence

from stalfactor.factors.factor import Factor
from stalfactor.schemas.advice import AdviceInputs, ListedSystem
from stalfactor.schemas.measures import KINDS, scrubber_among
from stalfactor.schemas.pit_channel import Channel, surface_m2

_MOST = 3


def design_of(kinds: Sequence[str], has_less_surface: bool) -> list[str]:
    """The steps of some kinds of measure. A scrubber counts as one."""
    steps: list[str] = [step for kind in kinds if kind in KINDS and (step := KINDS[kind].evidence)]
    steps += ["emitting_surface"] * has_less_surface + ["air_scrubber"] * ("air_scrubber" in kinds)
    return list(dict.fromkeys(steps))


def _is_sloped(channels: Sequence[Channel]) -> bool:
    return any(each.kind == "manure" and each.is_sloped for each in channels)


def comparable(factor: Factor, steps: Sequence[str], inputs: AdviceInputs) -> list[ListedSystem]:
    """Most shared steps first, then fewest other steps, then the nearest walls, surface and removal.

    Where none shares a step, the reference housing is the nearest.
    """
    if inputs.letterhead.comparable:
        return inputs.systems
    scrubber = scrubber_among(factor.row.measures)
    own = {*steps, *["air_scrubber"] * bool(scrubber)}
    channels = factor.houses["E_with"].channel if factor.houses else []

    def distance(system: ListedSystem) -> tuple[float, ...]:
        return (
            -len(own.intersection(system.steps)),
            len(set(system.steps) - own),
            ("sloped_pit_walls" in system.measures) != _is_sloped(channels),
            abs(system.surface_m2 - surface_m2(channels)) if system.surface_m2 else 0,
            abs(system.removal_pct - scrubber.removal_pct) if system.removal_pct and scrubber else 0,
        )

    alike = sorted((each for each in inputs.systems if own.intersection(each.steps)), key=distance)
    reference = inputs.reference and inputs.reference.code
    return alike[:_MOST] or [each for each in inputs.systems if each.code == reference]
