"""Temperature and air speed at the floor and in the pit (Aarnink et al. 2018, eq. 36–39, 53 and 56)."""

from dataclasses import dataclass

import numpy as np

from stalfactor.pig import volatilisation as physics
from stalfactor.pig.batch import Batch
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import PERCENT, SECONDS_PER_HOUR, Array


@dataclass(frozen=True)
class Surface:
    """What the air does to a wet surface, by day."""

    exchange_kg_m2_d: Array
    ionisation: Array
    evaporation_kg_m2_d: Array


@dataclass(frozen=True)
class Air:
    """The room's climate as the surfaces feel it."""

    temperature_c: Array
    bulk_temperature_c: Array
    floor: Surface
    pit: Surface
    wall: Surface  # that of the pit, unless the slurry is cooled


def condition(batch: Batch, p: Coefficients) -> Air:
    """Apply the regressions, or the measured values that replace them."""
    put, category = batch.trace.put, batch.first.category
    room = batch.daily("T", "climate.temperature_c")
    humidity = batch.daily("RH", "climate.relative_humidity_pct", PERCENT)
    air_kpa = put("p_air", humidity * physics.saturation_kpa(room, p))
    flow = (
        batch.daily("vent", "climate.ventilation_m3_h")
        / SECONDS_PER_HOUR
        / batch.number("A_room", "room.area_m2")
    )

    def either(symbol: str, key: str, regression: Array) -> Array:
        measured = batch.measured(symbol, key)
        return put(symbol, regression, category) if measured is None else measured

    def surface(name: str, temperature: Array, speed: Array) -> Surface:
        transfer = put(f"k_{name}", physics.mass_transfer_m_s(speed, temperature, p))
        henry = put(f"H_{name}", physics.henry(temperature, p))
        vapour_kpa = put(f"p_{name}", physics.saturation_kpa(temperature, p))
        return Surface(
            put(f"x_{name}", physics.exchange_kg_m2_d(transfer, henry, p)),
            put(f"K_{name}", physics.ionisation(temperature, p)),
            put(f"e_{name}", physics.evaporation_kg_m2_d(speed, vapour_kpa, air_kpa, p)),
        )

    floor = surface(
        "floor",
        either("T_floor", "floor_temperature_c", p.floor_temperature_base + p.floor_temperature_slope * room),
        either("v_floor", "floor_air_speed_m_s", p.floor_air_speed * np.ones_like(batch.day)),
    )
    pit_c = either("T_pit", "slurry_temperature_c", p.pit_temperature_base + p.pit_temperature_slope * room)
    speed = either("v_pit", "pit_air_speed_m_s", p.pit_air_speed_base + p.pit_air_speed_slope * flow)
    pit, bulk_c = surface("pit", pit_c, speed), p.bulk_temperature_base + p.bulk_temperature_slope * room
    if batch.first.slurry.cooling_c is None:
        return Air(room, put("T_bulk", bulk_c), floor, pit, pit)
    drop = batch.number("dT", "slurry.cooling_c")
    cooled = surface("cooled", put("T_cooled", pit_c - drop), speed)
    return Air(room, put("T_bulk", bulk_c - drop, "cooled"), floor, cooled, pit)
