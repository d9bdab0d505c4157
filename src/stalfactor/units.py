"""Conversions between units. Scientific coefficients are in the parameter sets."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

DAYS_PER_YEAR = 365
HOURS_PER_DAY = 24
SECONDS_PER_HOUR = 3_600
SECONDS_PER_DAY = 86_400
ZERO_CELSIUS_K = 273.15
G_PER_KG = 1_000
MG_PER_KG = 1_000_000
PERCENT = 100
