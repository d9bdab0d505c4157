"""One day in a channel: filling, evaporation, decay, pH and emission (Aarnink et al. 2018, eq. 30–47).

The order of these steps is an assumption. Emitted nitrogen leaves the stock, which departs from eq. 30–32.
"""

from dataclasses import dataclass
from typing import NamedTuple

from stalfactor.modelling import organic_decay
from stalfactor.modelling.elementwise import larger, smaller
from stalfactor.pig import volatilisation as physics
from stalfactor.pig.air import Surface
from stalfactor.pig.channel_shape import Trapezoid
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import G_PER_KG, Array


class Stock(NamedTuple):
    """What a channel holds, in kg. `refill` is the part of the water that was let in clean."""

    water: Array
    dry: Array
    faecal: Array
    organic_n: Array
    tan: Array
    refill: Array


class ChannelDay(NamedTuple):
    """The values of one day. Each field is named after its symbol in the equation file."""

    M: Array
    h: Array
    A_surface: Array
    A_wall: Array
    evap: Array
    k_decay: Array
    biogas: Array
    N_mineralised: Array
    N_wall: Array
    M_end: Array
    C_bulk: Array
    C_acetic: Array
    pH_bulk: Array
    pH_surface: Array
    f: Array
    N_surface: Array


@dataclass(frozen=True)
class Setting:
    """Everything about a channel that does not depend on its stock. Daily values are indexed by day."""

    shape: Trapezoid
    load: Stock
    air: Surface
    wall_n_kg_m2: Array
    decay_thin: Array
    decay_thick: Array
    ph_base: Array
    acetic_mol_kg: Array
    acid_dry_share: Array | None  # the dry matter at which that acid holds, if it follows the dry matter
    top_layer: Array
    measured_ph: Array | None
    measured_tan: Array | None
    # The three switches only skip arithmetic whose outcome is known: they change no result.
    follows_level: bool
    has_wet_walls: bool
    has_refill: bool


def bulk_ph(base: Array, tan_kg_kg: Array, acetic_mol_kg: Array, p: Coefficients) -> Array:
    """The pH of the slurry (eq. 46). `base` holds the constant and the chalk term."""
    return base + p.slurry_ph_tan * G_PER_KG / p.n_molar_mass * tan_kg_kg - p.slurry_ph_acetic * acetic_mol_kg


def advance(stock: Stock, day: int, setting: Setting, p: Coefficients) -> tuple[Stock, ChannelDay]:
    """The stock at the end of a day, before any draining, and the values that led to it."""
    load, shape = setting.load, setting.shape
    water, dry = stock.water + load.water[day], stock.dry + load.dry[day]
    faecal, organic_n = stock.faecal + load.faecal[day], stock.organic_n + load.organic_n[day]
    tan = stock.tan + load.tan[day]

    mass = water + dry
    level = shape.level_m(mass) if setting.follows_level else shape.depth_m
    area = shape.surface_m2(level)
    wall = shape.wall_m2(level)

    free_water = larger(0.0, water - dry * (1 / p.max_dry_share - 1))
    evaporated = smaller(free_water, setting.air.evaporation_kg_m2_d[day] * area)
    water -= evaporated

    thickened = mass - evaporated
    decay = organic_decay.rate(dry / thickened, setting.decay_thin[day], setting.decay_thick[day], p)
    biogas, mineralised = faecal * decay, organic_n * decay
    dry -= biogas
    faecal -= biogas
    organic_n -= mineralised
    tan += mineralised

    from_wall = wall
    if setting.has_wet_walls:
        from_wall = smaller(tan, wall * setting.wall_n_kg_m2[day])
        tan -= from_wall

    left = thickened - biogas
    content = tan / left if setting.measured_tan is None else setting.measured_tan[day]
    acetic = setting.acetic_mol_kg
    if setting.acid_dry_share is not None:
        acetic = acetic * (dry / left / setting.acid_dry_share)
    elif setting.has_refill:
        acetic = acetic * larger(0.0, 1 - stock.refill / left)
    ph = (
        bulk_ph(setting.ph_base[day], content, acetic, p)
        if setting.measured_ph is None
        else setting.measured_ph[day]
    )
    top_ph = physics.surface_ph(ph, p)
    share = physics.free_ammonia_share(top_ph, setting.air.ionisation[day])
    from_surface = smaller(
        tan, setting.air.exchange_kg_m2_d[day] * area * share * content * setting.top_layer
    )
    tan -= from_surface

    values = ChannelDay(
        mass,
        level,
        area,
        wall,
        evaporated,
        decay,
        biogas,
        mineralised,
        from_wall,
        left,
        content,
        acetic,
        ph,
        top_ph,
        share,
        from_surface,
    )
    return Stock(water, dry, faecal, organic_n, tan, stock.refill), values
