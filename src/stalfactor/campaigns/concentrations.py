"""Concentrations in mg/m³, inlet values that were not measured, and the correction of sensors."""

import bisect
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stalfactor.schemas.campaign import MeasuringDay, mg_m3_per_ppm
from stalfactor.schemas.parameters import Coefficients


def mg_m3(day: MeasuringDay, name: str, per_ppm: float) -> float | None:
    """The concentration `name` (such as nh3_inlet) of a day, in whichever unit it was given."""
    given, ppm = getattr(day, f"{name}_mg_m3"), getattr(day, f"{name}_ppm")
    return given if given is not None else None if ppm is None else ppm * per_ppm


class Inlets:
    """The days on which a gas was measured in the inlet air, in order of date."""

    def __init__(self, days: Sequence[MeasuringDay], gas: str) -> None:
        self._name = f"{gas}_inlet"
        self._days = [day for day in days if mg_m3(day, self._name, 1) is not None]
        self._dates = [day.date for day in self._days]

    def around(self, day: MeasuringDay, per_ppm: float) -> float | None:
        """That date's value, else the mean of the days before and after, else the one that exists."""
        index = bisect.bisect_left(self._dates, day.date)
        same = self._dates[index : index + 1] == [day.date]
        near = self._days[index if same else max(0, index - 1) : index + 1]
        return float(np.mean([mg_m3(other, self._name, per_ppm) or 0.0 for other in near])) if near else None


@dataclass(frozen=True)
class Calibration:
    """The straight line from a sensor's daily mean to the reference value, in the sensor's unit."""

    intercept: float
    slope: float
    r2: float
    days: int
    unit: str

    def correct(self, value_mg_m3: float, per_ppm: float) -> float:
        """A sensor's value on the reference scale."""
        return self.intercept * (per_ppm if self.unit == "ppm" else 1) + self.slope * value_mg_m3


def calibrate(
    pairs: Sequence[tuple[MeasuringDay, MeasuringDay]], gas: str, p: Coefficients
) -> Calibration | None:
    """Fit sensor days to their reference days. Too few pairs, or a line that does not rise, give nothing."""
    in_ppm = all(getattr(sensor, f"{gas}_mg_m3") is None for sensor, _ in pairs)
    points = []
    for sensor, reference in pairs:
        per_ppm = mg_m3_per_ppm(gas, sensor.temperature_c, p)
        point = mg_m3(sensor, gas, per_ppm), mg_m3(reference, gas, per_ppm)
        if None not in point:
            points.append(np.array(point) / (per_ppm if in_ppm else 1))
    if len(points) < max(2, p.min_calibration_days):
        return None
    x, y = np.array(points).T
    if np.ptp(x) <= 1e-6 * np.abs(x).max() or not np.ptp(y):
        return None
    slope, intercept = np.polyfit(x, y, 1)
    fit = Calibration(
        float(intercept),
        float(slope),
        float(np.corrcoef(x, y)[0, 1] ** 2),
        len(x),
        "ppm" if in_ppm else "mg/m³",
    )
    return fit if slope > 0 else None
