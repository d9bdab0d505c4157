"""The shape of a channel: its level, surface and wet wall for a mass of slurry."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stalfactor.modelling.elementwise import root, smaller
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import PERCENT, Array

Reader = Callable[..., Array]


@dataclass(frozen=True)
class Trapezoid:
    """A channel's cross-section."""

    length_m: Array
    depth_m: Array
    bottom_m: Array
    spread: Array  # metres of width gained per metre of level
    wet_wall_m: Array  # square metres of wet wall per metre of free height
    kg_per_m2: Array  # mass per square metre of cross-section
    capacity_kg: Array

    def level_m(self, mass_kg: Array) -> Array:
        """The root of the trapezoid's area, in a form that holds for straight walls too."""
        section = mass_kg / self.kg_per_m2
        width = root(self.bottom_m * self.bottom_m + 2 * self.spread * section)
        return smaller(self.depth_m, 2 * section / (self.bottom_m + width))

    def surface_m2(self, level_m: Array) -> Array:
        """The surface of the slurry."""
        return self.length_m * (self.bottom_m + self.spread * level_m)

    def wall_m2(self, level_m: Array) -> Array:
        """The wetted share of the walls above the slurry."""
        return self.wet_wall_m * (self.depth_m - level_m)


def trapezoid(read: Reader, p: Coefficients, trace: Trace) -> Trapezoid:
    """The shape of a channel whose inputs `read` gives."""
    length, top, depth = read("L", "length_m"), read("w", "width_m"), read("h_max", "depth_m")
    angles = read("a_front", "wall_angles_deg", 0), read("a_back", "wall_angles_deg", 1)
    wetted = (
        read("wet_front", "wetted_wall_pct", 0) / PERCENT * p.front_wall_wetting_scale,
        read("wet_back", "wetted_wall_pct", 1) / PERCENT * p.back_wall_wetting_scale,
    )
    spread = trace.put("s", np.tan(np.radians(90 - angles[0])) + np.tan(np.radians(90 - angles[1])))
    bottom = trace.put("b", np.maximum(0, top - spread * depth))
    front, back = (
        np.minimum(1, share) / np.sin(np.radians(angle)) for share, angle in zip(wetted, angles, strict=True)
    )
    return Trapezoid(
        length_m=length,
        depth_m=depth,
        bottom_m=bottom,
        spread=spread,
        wet_wall_m=trace.put("L_wall", length * (front + back)),
        kg_per_m2=length * p.liquid_density,
        capacity_kg=trace.put("M_max", (top + bottom) / 2 * depth * length * p.liquid_density),
    )
