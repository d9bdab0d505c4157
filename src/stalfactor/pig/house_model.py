"""The whole model: from a batch of scenarios to the emission of each source."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stalfactor.errors import BalanceError, finite
from stalfactor.messages import notice
from stalfactor.modelling.trace import Trace
from stalfactor.pig import air, body, excretion, feed, floor, growth, pit
from stalfactor.pig.batch import Batch, total
from stalfactor.pig.models import MODELS, HouseModel
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import DAYS_PER_YEAR, Array

BALANCE_TOLERANCE = 1e-8


@dataclass(frozen=True)
class Emission:
    """The house's emission before any scrubber, in kg NH3 per animal place per year, for each member."""

    nh3_kg: Array
    dry_matter_g_kg: Array | None  # of the drained slurry, where the model goes by it
    trace: Trace


def simulate(
    houses: Sequence[Scenario], p: Coefficients, recording: bool = True, model: HouseModel = MODELS["wlr"]
) -> Emission:
    """Run scenarios of one layout, or one scenario under drawn coefficients, or both member by member.

    Measures must have been applied: the model sees only the house.
    """
    with finite("round"), np.errstate(divide="raise", over="raise", invalid="raise", under="ignore"):
        return _simulate(Batch(houses, Trace("pig", p, recording), model), p)


def _simulate(batch: Batch, p: Coefficients) -> Emission:
    put = batch.trace.put
    members = max(
        len(batch.houses), *(value.size for value in vars(p).values() if isinstance(value, np.ndarray)), 1
    )
    course = growth.grow(batch, p)
    ration = feed.digest(batch, p)
    room = air.condition(batch, p)
    animal = body.metabolise(batch, p, course, ration, room.temperature_c)
    excreta = excretion.excrete(batch, p, course, ration, animal)
    puddles = floor.wet(batch, p, ration, excreta, room)
    channels = pit.store(batch, p, excreta, puddles, room, members)
    dry_matter = pit.drained_dry_matter(batch, channels) if batch.model.solves_water else None

    def summed(symbol: str) -> str:
        return " + ".join(f"total({symbol}_{number + 1})" for number in range(len(channels)))

    floor_n = put("R_floor", total(puddles.emitted_n_kg))
    pit_n = put("R_pit", sum(channel.surface_n_kg for channel in channels), formula=summed("N_surface"))
    wall_n = put("R_walls", sum(channel.wall_n_kg for channel in channels), formula=summed("N_wall"))
    intake_n = put("R_intake", total(excreta.intake_n_kg))
    retained_n = put("R_retained", total(excreta.retained_n_kg))
    slurry_n = put("R_slurry", sum(channel.slurry_n_kg for channel in channels))
    leak = np.abs(intake_n - retained_n - floor_n - pit_n - wall_n - slurry_n)
    if not (leak <= BALANCE_TOLERANCE * (1 + intake_n)).all():
        raise BalanceError(
            notice(
                "nitrogen_balance_leaks",
                "the nitrogen balance leaks {leak:.3g} kg per round",
                leak=float(leak.max()),
            )
        )

    yearly = put(
        "y", DAYS_PER_YEAR / batch.first.round.days * p.occupancy * p.nh3_molar_mass / p.n_molar_mass
    )
    nh3 = put("E_floor", floor_n * yearly) + put("E_pit", pit_n * yearly) + put("E_walls", wall_n * yearly)
    return Emission(put("E_house", nh3), dry_matter, batch.trace)
