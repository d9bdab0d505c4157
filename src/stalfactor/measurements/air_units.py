"""The conversions that reading needs: normal cubic metres, and a day that is logged in two units."""

from functools import cache

import numpy as np

from stalfactor.built_in_files import locate
from stalfactor.inputs.parameter_files import NEWEST_SET, read_parameters
from stalfactor.measurements.timelines import Timeline
from stalfactor.plausible.ranges import quantities
from stalfactor.schemas.campaign import CONCENTRATIONS, mg_m3_per_ppm
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import SECONDS_PER_DAY, ZERO_CELSIUS_K, Array


@cache
def _constants() -> Coefficients:
    return read_parameters(locate(NEWEST_SET, "parameters")).coefficients()


def expansion(temperature_c: Array | None) -> Array:
    """The m³ in the room of one m³ at 0 °C. Without a possible temperature, the standard one counts."""
    given = np.array(np.nan) if temperature_c is None else temperature_c
    least, most = quantities()["temperature"].bounds("possible", None)
    celsius = np.where((given >= least) & (given <= most), given, _constants().default_air_temperature)
    return 1 + celsius / ZERO_CELSIUS_K


def join_units(columns: dict[str, Timeline]) -> None:
    """Where a logger went from ppm to mg/m³ or back within a day, give all of that day in mg/m³."""
    for name in CONCENTRATIONS:
        ppm, mass = columns.get(f"{name}_ppm"), columns.get(f"{name}_mg_m3")
        if not ppm or not mass or (ppm.times[0] <= mass.times[-1] and mass.times[0] <= ppm.times[-1]):
            continue
        moved = np.isin(ppm.times // SECONDS_PER_DAY, mass.times[[0, -1]] // SECONDS_PER_DAY)
        celsius = columns["temperature_c"].at(ppm) if "temperature_c" in columns else None
        values = ppm.values * mg_m3_per_ppm(name[:3], 0, _constants()) / expansion(celsius)
        converted = Timeline(ppm.times[moved], values[moved], ppm.steps[moved])
        columns[f"{name}_mg_m3"] = Timeline.joined([converted, mass])[0]
        columns[f"{name}_ppm"] = Timeline(ppm.times[~moved], ppm.values[~moved], ppm.steps[~moved])
        if moved.all():
            del columns[f"{name}_ppm"]
